using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using CableFit.Cli.Workbench;
using CableFit.Formats.Experiments;
using static CableFit.Cli.ExitStatus;

namespace CableFit.Cli;

/// <summary>The command line: thin shells over the workflows.</summary>
internal sealed class Commands(Terminal terminal, CancellationToken interruption)
{
    private static readonly string[] ModelTables =
    [
        "cable",
        "root",
        "far_end",
        "joints",
        "environment",
        "fluid",
        "load",
    ];

    private readonly Dictionary<Command, string[]> examples = [];

    public int Run(string[] arguments)
    {
        try
        {
            // An argument that begins with @ is a file's name here, not a list of more arguments.
            ParseResult parsed = Root()
                .Parse(
                    arguments.Length == 0 ? ["--help"] : arguments,
                    new ParserConfiguration { ResponseFileTokenReplacer = null, EnablePosixBundling = false }
                );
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
            terminal.Error(refusal.Message);
            return BadInput;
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
        return Failed;
    }

    private static bool IsAboutFootage(Key key) =>
        key.Table is "markers" or "camera" or Keys.Recording
        && key.Name is not ("recording.file" or "recording.use" or Keys.OwnFree);

    private static bool IsFitted(Key key) =>
        ModelTables.Contains(key.Table)
        || IsAboutFootage(key)
        || key.Table is "fit"
        || key.Name is "name" or "start.shape" or "simulation.tolerance" or Keys.OwnFree;

    private Command Root()
    {
        var batch = new BatchCommand(
            key => IsFitted(key) && key.Name is not ("name" or "recording.corrections"),
            terminal,
            interruption
        );
        examples[batch] =
        [
            "batch experiments",
            "batch videos --template rope.toml --set cable.links=24",
            "batch videos --length 2.585 --mass-per-length 0.1409 --tip-mass 1.381 --markers 12",
            "batch experiments --slurm -- -p short -t 10",
        ];
        var root = new Command("cablefit", "Measures a cable's stiffness and damping from a video of it swinging.")
        {
            Demo(),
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
        examples[root] =
        [
            "demo",
            "fit rope.mp4 --length 2.585 --mass-per-length 0.1409 --tip-mass 1.381 --markers 12",
            "fit --help",
        ];
        var help = new HelpOption { Recursive = true };
        help.Action = new HelpWithExamples((HelpAction)help.Action!, examples);
        root.Options.Add(help);
        root.Options.Add(new VersionOption());
        return root;
    }

    private ExperimentCommand Demo()
    {
        var command = new ExperimentCommand(
            "demo",
            "Fit the bundled video of a rope, which is simulated, and say where the report is.",
            _ => false
        );
        examples[command] = ["demo", "demo --out first-try"];
        command.SetAction(parsed =>
            Execute(
                command.JobFor(Settings.Load(Cli.Demo.Experiment), parsed, "demo-results"),
                Workflows.Fit,
                Summaries.Fit
            )
        );
        return command;
    }

    private ExperimentCommand Fit() =>
        Define(
            new("fit", "Identify stiffness and damping from a video or a tracks file, and write a report.", IsFitted),
            takesRecording: true,
            (job, _) => Workflows.Fit(job),
            Summaries.Fit,
            "rope.mp4 --length 2.585 --mass-per-length 0.1409 --tip-mass 1.381 --markers 12",
            "tracks.csv --length \"60 cm\" --mass \"600 g\" --root-type clamped --links auto",
            "pendulum.mp4 --markers 1 --links 1 --mass 0 --tip-mass 0.15 --root-type pinned --free cable.length,root.damping",
            "rope.toml --set cable.links=24 --out finer"
        );

    private ExperimentCommand Track() =>
        Define(
            new("track", "Track the markers in a video, without fitting. Needs no masses.", key =>
                (IsAboutFootage(key) && key.Name != Parameter.ReadoutTime.Key)
                || key.Name is "cable.length" or "far_end.type" or "far_end.at" or "root.follow"
            ),
            takesRecording: true,
            (job, _) => Workflows.Track(job),
            Summaries.Track,
            "rope.mp4 --markers 12 --length 2.585",
            "rope.mp4 --markers 12 --color green --from 1.5 --overlay",
            "frames --rate 60 --markers 2 --color red,green"
        );

    private ExperimentCommand Simulate() =>
        Define(
            new("simulate", "Compute the motion from an experiment's own values.", key =>
                ModelTables.Contains(key.Table)
                || key.Table is "start" or "simulation"
                || key.Name is "markers.count" or "markers.at"
            ),
            takesRecording: false,
            (job, _) => Workflows.Simulate(job),
            Summaries.Simulate,
            "rope.toml",
            "rope-results/fitted.toml --duration 20 --start-tip 0.5,-2.4 --out longer"
        );

    private ExperimentCommand Modes() =>
        Define(
            new("modes", "Natural frequencies, damping ratios and shapes about the static pose.", key =>
                ModelTables.Contains(key.Table) || key.Table is "modes"
            ),
            takesRecording: false,
            (job, _) => Workflows.Modes(job),
            Summaries.Modes,
            "rope.toml",
            "rope-results/fitted.toml --tip-mass 0.5 --out lighter"
        );

    private ExperimentCommand Reduce()
    {
        var links = new Option<string>("--links")
        {
            Description = "The reduced model's number of links, or several parted by commas",
            HelpName = "N",
            Required = true,
        };
        return Define(
            new("reduce", "Simulate an experiment's own, fine model and fit one of fewer links to it.", key =>
                key.Table is "fit" or "start" or "simulation"
            )
            {
                links,
            },
            takesRecording: false,
            (job, parsed) =>
                Workflows.Reduce(
                    job,
                    new Setting("the link count", parsed.GetRequiredValue(links), "--links").Wholes(Limits.DenseLinks)
                ),
            Summaries.Fit,
            "rod.toml --links 12",
            "rod.toml --links 12 --free joints.stiffness,joints.damping",
            "rod.toml --links 6,12,20"
        );
    }

    private ExperimentCommand Convert() =>
        Define(
            new("convert", "Write another program's tracks as tracks.csv.", key =>
                key.Name
                    is "recording.rate"
                        or "recording.times"
                        or "recording.units"
                        or "recording.columns"
                        or "recording.likelihood"
            ),
            takesRecording: true,
            (job, _) => Workflows.Convert(job),
            Summaries.Convert,
            "swing.trk",
            "ropeDLC.csv --rate 60 --likelihood 0.9",
            "vicon.csv --columns top,middle,tip"
        );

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
        examples[command] = ["calibrate photos --pattern 9x6", "calibrate board.mp4 --pattern 9x6 --out lens"];
        command.SetAction(parsed =>
        {
            string given = parsed.GetRequiredValue(input),
                output = parsed.GetValue(folder) ?? Job.DefaultFolder(given);
            int[] corners = Array.ConvertAll(parsed.GetRequiredValue(pattern).Split('x', 'X', '×'), side =>
                int.TryParse(side, CultureInfo.InvariantCulture, out int count) ? count : 0
            );
            if (corners is not [>= 3 and <= 100, >= 3 and <= 100])
                throw new InputException(
                    "--pattern must be the board's inner corners across and down, from 3 to 100 each, as in 9x6."
                );
            Summaries.Calibrate(
                terminal,
                terminal.WithProgress(progress =>
                    Workflows.Calibrate(given, corners[0], corners[1], output, progress, interruption)
                ),
                output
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
        examples[command] = ["init", "init rope.toml"];
        command.SetAction(parsed =>
        {
            Workflows.Init(parsed.GetRequiredValue(file));
            terminal.Line(
                $"Wrote {parsed.GetRequiredValue(file)}. Put in your own numbers and your video's name, then give it to cablefit fit."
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
        examples[command] = ["ui", "ui lab/ropes --port 8400 --no-browser"];
        command.SetAction(parsed =>
        {
            void Announce(string address)
            {
                terminal.Line($"Workbench: {address}");
                terminal.Line("Keep this window open while you work. Ctrl-C stops it; everything is saved as you go.");
                if (!parsed.GetValue(noBrowser))
                    Browser.TryOpen(address);
            }
            Server
                .Run(parsed.GetRequiredValue(folder), parsed.GetValue(port), terminal, Announce, interruption)
                .GetAwaiter()
                .GetResult();
        });
        return command;
    }

    private ExperimentCommand Define<T>(
        ExperimentCommand command,
        bool takesRecording,
        Func<Job, ParseResult, T> workflow,
        Action<Terminal, T, string> summary,
        params string[] uses
    )
    {
        var input = new Argument<string>(takesRecording ? "INPUT" : "EXPERIMENT")
        {
            Description = takesRecording
                ? "An experiment file (.toml), a video, a folder of frames or a tracks file"
                : "An experiment file (.toml)",
        };
        command.Arguments.Add(input);
        examples[command] = Array.ConvertAll(uses, use => $"{command.Name} {use}");
        command.SetAction(parsed =>
            Execute(
                command.JobFor(Settings.Open(parsed.GetRequiredValue(input), takesRecording), parsed),
                job => workflow(job, parsed),
                summary
            )
        );
        return command;
    }

    private int Execute<T>(Job job, Func<Job, T> workflow, Action<Terminal, T, string> summary)
    {
        summary(
            terminal,
            terminal.WithProgress(progress => workflow(job with { Progress = progress, Interruption = interruption })),
            job.OutputPath
        );
        return Done;
    }
}
