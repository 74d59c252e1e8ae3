using System.Numerics;
using CableFit.Core.Vibration;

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

    public static IEnumerable<Figure> Bode(ArmResponse arm) =>
        new (string Name, string Unit, Func<Response, Complex> Of)[]
        {
            ("hub", "rad", at => at.Hub),
            ("tip", "m", at => at.Tip),
        }.SelectMany(output =>
        {
            Chart Both(Chart chart, Func<IEnumerable<Complex>, IEnumerable<double>> part) =>
                chart
                    .Line(
                        arm.Bode.Select(at => at.Rate / Math.Tau),
                        part(arm.Bode.Select(output.Of)),
                        Ink.Measured,
                        "whole model",
                        2.6f
                    )
                    .Line(
                        arm.Bode.Select(at => at.Rate / Math.Tau),
                        part(arm.CutBode.Select(output.Of)),
                        Ink.Model,
                        Invariant($"{arm.Cut.A.RowCount / 2} modes")
                    );
            return new Figure[]
            {
                new($"bode-{output.Name}-magnitude", "", () =>
                    Both(
                        new Chart(
                            "Frequency (Hz)",
                            $"{output.Name} for a unit torque ({output.Unit}/N m)",
                            logX: true,
                            logY: true
                        ),
                        values => values.Select(value => value.Magnitude)
                    )
                ),
                new($"bode-{output.Name}-phase", "", () =>
                    Both(new Chart("Frequency (Hz)", $"{output.Name}'s phase (degrees)", logX: true), Phases)
                ),
            };
        });

    // Unwrapped from a lag. A jump of half a turn, which an undamped mode gives, keeps to the same two levels.
    private static IEnumerable<double> Phases(IEnumerable<Complex> values)
    {
        double last = -90;
        return values.Select(value =>
        {
            double step = Math.IEEERemainder(double.RadiansToDegrees(value.Phase) - last, 360);
            return last += Math.Abs(step) > 179.99 ? (last > -90 ? -180 : 180) : step;
        });
    }

    private static Chart Empty() => new("Distance from the root (m)", "Sideways movement");

    // Signed so that every shape leaves the root on the same side.
    private static Point[] Shape(Modes modes, Mode mode)
    {
        Point[] movements = modes.Movements(mode);
        double[] middles = modes.Rig.Middles();
        Point[] directions = modes.Rig.Directions(modes.Pose);

        // Sideways is about one axis all along the cable: that of the joint which moves most.
        Point axis =
            modes.Rig.Dimensions == 2
                ? Point.Out
                : directions.Select((along, i) => along.Cross(movements[i + 1])).MaxBy(turn => turn.Length).Unit;
        Point[] shape =
        [
            default,
            .. modes.Rig.Links.Select(
                (link, i) => new Point(middles[i] + link.Length / 2, directions[i].Cross(movements[i + 1]).Dot(axis))
            ),
        ];
        double side = shape.FirstOrDefault(point => Math.Abs(point.Y) > 0.2).Y < 0 ? -1 : 1;
        return Array.ConvertAll(shape, point => point with { Y = side * point.Y });
    }
}
