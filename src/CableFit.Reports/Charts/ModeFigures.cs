using CableFit.Core.Dynamics;

namespace CableFit.Reports.Charts;

/// <summary>Mode shapes, drawn as the sideways movement along the cable.</summary>
internal static class ModeFigures
{
    private const int Shown = 4;

    public static Figure Shapes(Modes modes) => new("modes", "The lowest modes.", () =>
        {
            Chart chart = Empty();
            foreach (var (number, mode) in modes.All.Take(Shown).Index())
                chart.Line(Shape(modes, mode), Ink.Numbered(number), $"{Number(mode.Frequency, 3)} Hz", 2);
            return chart;
        });

    public static Figure Compared(Modes fine, Modes reduced) =>
        new("modes", "The lowest modes: the fine model's as lines, the reduced model's joints as dots.", () =>
        {
            Chart chart = Empty();
            foreach (var (number, (ofFine, ofReduced)) in fine.All.Zip(reduced.All).Take(Shown).Index())
                chart
                    .Line(Shape(fine, ofFine), Ink.Numbered(number), Invariant($"mode {number + 1}"))
                    .Line(Shape(reduced, ofReduced), Ink.Numbered(number), "", 0, 6);
            return chart;
        });

    private static Chart Empty() => new("Distance from the root (m)", "Sideways movement");

    // Signed so that every shape leaves the root on the same side.
    private static Point[] Shape(Modes modes, Mode mode)
    {
        Point[] movements = modes.Movements(mode);
        double[] middles = modes.Rig.Middles();
        Point[] shape =
        [
            default,
            .. modes.Rig.Links.Select((link, i) => new Point(middles[i] + link.Length / 2, movements[i + 1].Dot(Point.Along(modes.Pose[i]).Normal))),
        ];
        double side = shape.FirstOrDefault(point => Math.Abs(point.Y) > 0.2).Y < 0 ? -1 : 1;
        return Array.ConvertAll(shape, point => point with { Y = side * point.Y });
    }
}
