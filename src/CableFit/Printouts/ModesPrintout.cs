using System.Numerics;
using CableFit.Core.Vibration;
using CableFit.Formats;
using static CableFit.Presentation.Quantity;

namespace CableFit.Printouts;

/// <summary>The lowest modes, and an arm's poles and zeros.</summary>
internal static class ModesPrintout
{
    // The file has them all.
    private const int ModesListed = 8;

    // Enough to compare with an exact solution.
    private const int Digits = 5;

    public static Printout Of(ModalStudy study, string folder)
    {
        var printout = new Printout();
        printout.Table(Frequencies(study));
        if (study.Stuck is not null)
            printout.Line(
                "Wide swings make the cable's layers slip, and tiny ones leave them stuck. "
                    + "The damping ratios leave the friction out."
            );
        if (study.Arm is { } arm)
        {
            if (arm.RotorStuck is [_, ..] stuck)
            {
                IEnumerable<string> lowest = stuck.Take(ElementStudy.Compared).Select(one => Number(one, Digits));
                printout.Line($"While friction holds the rotor, the lowest are {string.Join(", ", lowest)} Hz.");
            }
            printout.Line();
            printout.Table(PolesAndZeros(arm));
            printout.Line();
            printout.Written("Bode plots", folder, ResultNames.Figures);
        }
        if (study.Exact.Length > 0)
            printout.Written(
                "Each kind of model against the exact beam",
                folder,
                ResultNames.Figures + "/elements.svg"
            );
        printout.Written("Modes", folder, ResultNames.Modes);
        return printout;
    }

    private static string[][] Frequencies(ModalStudy study)
    {
        Mode[] modes = study.Modes.All;
        List<(string Heading, Func<int, string> Cell)> columns =
        [
            ("mode", i => Invariant($"{i + 1}")),
            (study.Stuck is null ? "frequency (Hz)" : "slipping (Hz)", i => Number(modes[i].Frequency, Digits)),
        ];
        if (study.Stuck is { } stuck)
            columns.Add(("stuck (Hz)", i => Number(stuck.All[i].Frequency, Digits)));
        if (study.Exact.Length > 0)
            columns.Add(("exact beam (Hz)", i => Number(study.Exact.ElementAtOrDefault(i), Digits)));
        columns.Add(("damping ratio", i => Number(modes[i].DampingRatio, 3)));

        string[] Row(int mode) => [.. columns.Select(column => column.Cell(mode))];
        return
        [
            [.. columns.Select(column => column.Heading)],
            .. Numbers.Generate(Math.Min(modes.Length, ModesListed), Row),
        ];
    }

    private static string[][] PolesAndZeros(ArmResponse arm)
    {
        static string Text(Complex root) =>
            Number(root.Real, Digits) + (root.Imaginary > 0 ? $" ± {Number(root.Imaginary, Digits)}j" : "");

        // A complex pair takes one row.
        static string Cell(Complex[] roots, int row) =>
            roots.Where(root => root.Imaginary >= 0).Skip(row).Select(Text).FirstOrDefault("");
        string[] Row(int row) => [Cell(arm.Poles, row), Cell(arm.HubZeros, row), Cell(arm.TipZeros, row)];
        IEnumerable<string[]> rows = Numbers.Generate(ModesListed, Row).Where(row => row[0].Length > 0);
        return
        [
            ["poles (rad/s)", "zeros, torque to hub", "zeros, torque to tip"],
            .. rows,
        ];
    }
}
