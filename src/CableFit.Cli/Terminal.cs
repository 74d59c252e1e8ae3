using CableFit.Printouts;
using Spectre.Console;

namespace CableFit.Cli;

/// <summary>Standard output for results, and standard error for progress, warnings and refusals.</summary>
internal sealed class Terminal(TextWriter output, TextWriter errors, bool showsProgress)
{
    public TextWriter Output { get; } = output;

    public TextWriter Errors { get; } = errors;

    public void Line(string text = "") => Output.WriteLine(Printable(text));

    public void Note(string progress) => Errors.WriteLine(Printable(progress));

    public void Error(string message) => Errors.WriteLine($"cablefit: {Printable(message)}");

    public void Print(Printout printout)
    {
        foreach (Warning warning in printout.Warnings)
            Errors.WriteLine($"warning ({warning.Code}): {Printable(warning.Message)}");
        foreach (string line in printout.Lines)
            Line(line);
    }

    /// <summary>Runs work under a live status line, if there is a terminal to show one.</summary>
    public T WithProgress<T>(Func<IProgress<FitProgress>?, T> work) =>
        showsProgress ? WithStatusLine(work) : work(null);

    // A name from a file must not be able to send commands to the terminal.
    private static string Printable(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));

    private T WithStatusLine<T>(Func<IProgress<FitProgress>?, T> work)
    {
        var settings = new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(Errors),
            Interactive = InteractionSupport.Yes,
        };
        return AnsiConsole.Create(settings).Status().Start("Starting", status => work(new StatusLine(status)));
    }

    private sealed class StatusLine(StatusContext status) : IProgress<FitProgress>
    {
        public void Report(FitProgress value)
        {
            string error = $": error {Quantity.Millimetres(value.Error)} (Ctrl-C keeps the best so far)";
            status.Status = Markup.Escape(Printable(value.Stage + (double.IsFinite(value.Error) ? error : "")));
        }
    }
}
