using CableFit.Printouts;
using Spectre.Console;

namespace CableFit.Cli;

/// <summary>Standard output for results, and standard error for progress, warnings and refusals.</summary>
/// <param name="output">Standard output.</param>
/// <param name="errors">Standard error.</param>
/// <param name="isLive">Whether that is a terminal, on which one line can be written again and again.</param>
/// <param name="clock">Times the plain lines of progress.</param>
internal sealed class Terminal(TextWriter output, TextWriter errors, bool isLive, TimeProvider clock)
{
    private readonly HashSet<string> earlyWarnings = [];

    // While there is a status line, other lines must go through its console.
    private IAnsiConsole? live;

    public TextWriter Output { get; } = output;

    public TextWriter Errors { get; } = errors;

    public void Line(string text = "") => Output.WriteLine(Printable(text));

    public void Note(string progress)
    {
        if (live is not null)
            live.WriteLine(Printable(progress));
        else
            Errors.WriteLine(Printable(progress));
    }

    public void Error(string message) => Errors.WriteLine($"cablefit: {Printable(message)}");

    /// <summary>While the work goes on. It is then left out of the printout.</summary>
    public void WarnEarly(Finding finding)
    {
        string line = LineOf(Warnings.Of(finding));
        earlyWarnings.Add(line);
        Note(line);
    }

    public void Print(Printout printout)
    {
        foreach (string line in printout.Warnings.Select(LineOf).Where(line => !earlyWarnings.Contains(line)))
            Note(line);
        foreach (string line in printout.Lines)
            Line(line);
    }

    /// <summary>Runs work under a live status line on a terminal, and else with plain lines.</summary>
    public T WithProgress<T>(Func<IProgress<FitProgress>, T> work)
    {
        if (isLive)
            return WithStatusLine(work);
        using var heartbeat = new Heartbeat(Note, clock);
        return work(heartbeat);
    }

    private static string LineOf(Warning warning) => $"warning ({warning.Code}): {warning.Message}";

    // A name from a file must not be able to send commands to the terminal.
    private static string Printable(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));

    private T WithStatusLine<T>(Func<IProgress<FitProgress>, T> work)
    {
        live = AnsiConsole.Create(
            new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Errors), Interactive = InteractionSupport.Yes }
        );
        try
        {
            return live.Status().Start("Starting", status => work(new StatusLine(status)));
        }
        finally
        {
            live = null;
        }
    }

    private sealed class StatusLine(StatusContext status) : IProgress<FitProgress>
    {
        public void Report(FitProgress value)
        {
            string error = $"; error {Quantity.Millimetres(value.Error)} (Ctrl-C keeps the best so far)";
            status.Status = Markup.Escape(
                Printable(ProgressWords.Of(value) + (double.IsFinite(value.Error) ? error : ""))
            );
        }
    }
}
