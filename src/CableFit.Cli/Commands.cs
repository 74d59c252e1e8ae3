using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using CableFit.Printouts;
using CableFit.Workbench;
using CableFit.Workflows;

namespace CableFit.Cli;

/// <summary>The command line: thin shells over the workflows.</summary>
internal sealed class Commands(Terminal terminal, CancellationToken interruption)
{
    private const string RopeFlags = "--length 2.585 --mass-per-length 0.1409 --tip-mass 1.381";

    private readonly Dictionary<Command, string[]> examples = [];

    public int Run(string[] arguments)
    {
        try
        {
            // An argument that begins with @ is a file's name here, not a list of more arguments.
            var parsing = new ParserConfiguration { ResponseFileTokenReplacer = null, EnablePosixBundling = false };
            ParseResult parsed = Root().Parse(arguments.Length == 0 ? ["--help"] : arguments, parsing);
            if (parsed.Action is ParseErrorAction)
                throw Misuse.Of(parsed, parsed.Errors[0].Message);
            return parsed.Invoke(
                new InvocationConfiguration
                {
                    Output = terminal.Output,
                    Error = terminal.Errors,
                    EnableDefaultExceptionHandler = false,
                }
            );
        }
        catch (InputException refusal)
        {
            terminal.Error(Refusals.MessageOf(refusal));
            return ExitStatus.BadInput;
        }
        catch (OperationCanceledException)
        {
            terminal.Error("interrupted before there was a result; nothing was written.");
        }
        catch (PlatformNotSupportedException missing)
        {
            terminal.Error(missing.Message);
        }
        catch (Exception fault)
        {
            terminal.Error("this is a fault in CableFit, not in your input. Please report it with the text below.");
            terminal.Errors.WriteLine(fault);
        }
        return ExitStatus.Failed;
    }

    private Command Root()
    {
        var batch = new BatchCommand(terminal, interruption);
        AddExamples(
            batch,
            "experiments",
            $"videos --template rope.toml --set {Keys.CableLinks}=24",
            $"videos {RopeFlags}",
            "experiments --slurm -- -p short -t 10"
        );
        var root = new Command("cablefit", "Measures a cable's stiffness and damping from a video of it swinging.")
        {
            FitDemo(),
            Fit(),
            Track(),
            Simulate(),
            Reduce(),
            Modes(),
            Convert(),
            Calibrate(),
            Init(),
            batch,
            batch.TaskCommand(),
            Ui(),
        };
        examples[root] = ["demo", $"fit rope.mp4 {RopeFlags}", "fit --help"];
        var help = new HelpOption { Recursive = true };
        help.Action = new Help(help, (HelpAction)help.Action!, examples);
        root.Options.Add(help);
        root.Options.Add(new VersionOption());
        return root;
    }

    private ExperimentCommand FitDemo()
    {
        var command = new ExperimentCommand(
            "demo",
            "Fit the bundled video of a rope, which is simulated, and say where the report is.",
            CommandKeys.None
        );
        var bare = new Option<bool>("--bare") { Description = "Fit a cable that has no markers, in a busy room" };
        command.Options.Add(bare);
        AddExamples(command, "", "--bare --out first-try");
        command.SetAction(parsed =>
        {
            string experiment = parsed.GetValue(bare) ? Demo.BareExperiment : Demo.Experiment;
            Job job = command.JobFor(experiment, mayBeRecording: false, parsed);
            Execute(job with { Folder = job.Folder ?? "demo-results" }, Printed.Fit);
        });
        return command;
    }

    private ExperimentCommand Fit()
    {
        var command = new ExperimentCommand(
            "fit",
            "Find stiffness and damping from a video or a tracks file, and write a report.",
            CommandKeys.Fit
        );
        AddExamples(
            command,
            $"rope.mp4 {RopeFlags}",
            "tracks.csv --length \"60 cm\" --mass \"600 g\" --root-type clamped --links auto",
            $"pendulum.mp4 --markers 1 --links 1 --mass 0 --tip-mass 0.15 --root-type pinned --free "
                + $"{Keys.CableLength},{Keys.RootDamping}",
            $"rope.toml --set {Keys.CableLinks}=24 --out finer"
        );
        return WithInput(command, takesRecording: true, (job, _) => Printed.Fit(job));
    }

    private ExperimentCommand Track()
    {
        var command = new ExperimentCommand(
            "track",
            "Track the cable or its markers in a video, without fitting. Needs no masses.",
            CommandKeys.Track
        );
        AddExamples(
            command,
            "rope.mp4 --length 2.585",
            "rope.mp4 --markers-kind none --region 400,0,1500,1080",
            "rope.mp4 --markers 12 --color green --from 1.5 --overlay",
            "frames --rate 60 --markers 2 --color red,green"
        );
        return WithInput(command, takesRecording: true, (job, _) => Printed.Track(job));
    }

    private ExperimentCommand Simulate()
    {
        var command = new ExperimentCommand(
            "simulate",
            "Compute the motion from an experiment's own values.",
            CommandKeys.Simulate
        );
        AddExamples(command, "rope.toml", "rope-results/fitted.toml --duration 20 --start-tip 0.5,-2.4 --out longer");
        return WithInput(command, takesRecording: false, (job, _) => Printed.Simulate(job));
    }

    private ExperimentCommand Modes()
    {
        var command = new ExperimentCommand(
            "modes",
            "Compute the natural frequencies, damping ratios and mode shapes of the cable at rest.",
            CommandKeys.Modes
        );
        AddExamples(command, "rope.toml", "rope-results/fitted.toml --tip-mass 0.5 --out lighter");
        return WithInput(command, takesRecording: false, (job, _) => Printed.Modes(job));
    }

    private ExperimentCommand Reduce()
    {
        var links = new Option<string>("--links")
        {
            Description = "The reduced model's number of links, or several with commas between",
            HelpName = "N",
            Required = true,
        };
        var command = new ExperimentCommand(
            "reduce",
            "Simulate a model with many links, and fit one with fewer links to it.",
            CommandKeys.Reduce
        );
        command.Options.Insert(0, links);
        AddExamples(
            command,
            "rod.toml --links 12",
            $"rod.toml --links 12 --free {Keys.JointsStiffness},{Keys.JointsDamping}",
            "rod.toml --links 6,12,20"
        );
        return WithInput(command, takesRecording: false, (job, parsed) =>
            Printed.Reduce(job, Counts.OfLinks(parsed.GetRequiredValue(links), links.Name))
        );
    }

    private ExperimentCommand Convert()
    {
        var command = new ExperimentCommand(
            "convert",
            "Write another program's tracks as tracks.csv.",
            CommandKeys.Convert
        );
        AddExamples(
            command,
            "swing.trk",
            "ropeDLC.csv --rate 60 --likelihood 0.9",
            "vicon.csv --columns top,middle,tip"
        );
        return WithInput(command, takesRecording: true, (job, _) => Printed.Convert(job));
    }

    private Command Calibrate()
    {
        var input = new Argument<string>("PHOTOS_OR_VIDEO")
        {
            Description = "A folder of photos, or a video, of a chessboard",
        };
        var pattern = new Option<string>("--pattern")
        {
            Description = "The board's inner corners, across and down",
            HelpName = "9x6",
            Required = true,
        };
        Option<string> folder = ExperimentCommand.FolderOption();
        var command = new Command("calibrate", "Make a lens file from pictures of a chessboard.")
        {
            input,
            pattern,
            folder,
        };
        AddExamples(command, "photos --pattern 9x6", "board.mp4 --pattern 9x6 --out lens");
        command.SetAction(parsed =>
        {
            string given = parsed.GetRequiredValue(input);
            string output = parsed.GetValue(folder) ?? Job.DefaultFolder(given);
            var (columns, rows) = Counts.OfCorners(parsed.GetRequiredValue(pattern));
            Print(progress =>
                Printed.Calibrate(new CalibrationJob(given, columns, rows, output, progress, interruption))
            );
        });
        return command;
    }

    private Command Init()
    {
        var file = new Argument<string>("FILE")
        {
            Description = "The file to write",
            DefaultValueFactory = _ => "experiment.toml",
        };
        var command = new Command("init", "Write a commented experiment file to start from.") { file };
        AddExamples(command, "", "rope.toml");
        command.SetAction(parsed =>
        {
            string path = parsed.GetRequiredValue(file);
            FileWorkflows.Init(path);
            terminal.Line(
                $"Wrote {path}. Put in your own numbers and your video's name, then give it to cablefit fit."
            );
        });
        return command;
    }

    private Command Ui()
    {
        var folder = new Argument<string>("FOLDER")
        {
            Description = "The folder of recordings and experiments",
            DefaultValueFactory = _ => ".",
        };
        var port = new Option<ushort>("--port")
        {
            Description = "The port on 127.0.0.1 [default: any that is free]",
            HelpName = "N",
        };
        var noBrowser = new Option<bool>("--no-browser") { Description = "Only print the address" };
        var command = new Command("ui", "Open the workbench: the whole job in a browser.") { folder, port, noBrowser };
        AddExamples(command, "", "lab/ropes --port 8400 --no-browser");
        command.SetAction(parsed =>
        {
            void Announce(string address)
            {
                terminal.Line($"Workbench: {address}");
                terminal.Line("Keep this window open while you work. Ctrl-C stops it; everything is saved as you go.");
                if (!parsed.GetValue(noBrowser))
                    Browser.TryOpen(address);
            }
            Task serving = Server.Run(
                parsed.GetRequiredValue(folder),
                parsed.GetValue(port),
                terminal.Errors,
                Announce,
                interruption
            );
            serving.GetAwaiter().GetResult();
        });
        return command;
    }

    private void AddExamples(Command command, params string[] uses) =>
        examples[command] = Array.ConvertAll(uses, use => $"{command.Name} {use}".TrimEnd());

    private ExperimentCommand WithInput(
        ExperimentCommand command,
        bool takesRecording,
        Func<Job, ParseResult, Printout> workflow
    )
    {
        Argument<string> input = takesRecording
            ? new("INPUT") { Description = "An experiment file (.toml), a video, a folder of frames or a tracks file" }
            : new("EXPERIMENT") { Description = "An experiment file (.toml)" };
        command.Arguments.Add(input);
        command.SetAction(parsed =>
        {
            Job given = command.JobFor(parsed.GetRequiredValue(input), takesRecording, parsed);
            Execute(given, job => workflow(job, parsed));
        });
        return command;
    }

    private void Execute(Job job, Func<Job, Printout> workflow) =>
        Print(progress =>
            workflow(job with { Progress = progress, EarlyWarning = terminal.WarnEarly, Interruption = interruption })
        );

    private void Print(Func<IProgress<FitProgress>, Printout> work) => terminal.Print(terminal.WithProgress(work));
}
