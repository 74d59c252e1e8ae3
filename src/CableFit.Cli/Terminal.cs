using CableFit.Core.Results;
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

    public void Warn(IEnumerable<Warning> warnings)
    {
        foreach (Warning warning in warnings)
            Errors.WriteLine($"warning ({warning.Code}): {Printable(warning.Message)}");
    }

    /// <summary>Rows in aligned columns, never wrapped, so that they can be searched and pasted.</summary>
    public void Table(IReadOnlyList<string[]> rows)
    {
        int[] widths = Numbers.Generate(rows[0].Length, column => rows.Max(row => row[column].Length));
        foreach (string[] row in rows)
            Line("  " + string.Join("   ", row.Select((cell, column) => cell.PadRight(widths[column]))).TrimEnd());
    }

    /// <summary>Runs work under a live status line, if there is a terminal to show one.</summary>
    public T WithProgress<T>(Func<IProgress<FitProgress>?, T> work) =>
        showsProgress ? WithStatusLine(work) : work(null);

    // A name from a file must not be able to send commands to the terminal.
    private static string Printable(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));

    private T WithStatusLine<T>(Func<IProgress<FitProgress>?, T> work) =>
        AnsiConsole
            .Create(
                new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Errors), Interactive = InteractionSupport.Yes }
            )
            .Status()
            .Start("Starting", status => work(new StatusLine(status)));

    private sealed class StatusLine(StatusContext status) : IProgress<FitProgress>
    {
        public void Report(FitProgress value) =>
            status.Status = Markup.Escape(
                Printable(
                    double.IsFinite(value.Error)
                        ? $"{value.Stage}: error {Quantity.Millimetres(value.Error)} (Ctrl-C keeps the best so far)"
                        : value.Stage
                )
            );
    }
}
