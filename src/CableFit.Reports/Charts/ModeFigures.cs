using System.Numerics;
using CableFit.Core.Vibration;

namespace CableFit.Reports.Charts;

/// <summary>Mode shapes, drawn as the sideways movement along the cable, and an arm's Bode plots.</summary>
internal static class ModeFigures
{
    // More shapes than this cannot be told apart in one chart.
    private const int Shown = 4;

    // Of the largest movement. The first that is clearly away from the axis decides a shape's sign.
    private const double ClearShare = 0.2;

    // In degrees: the lag from which phases are unwrapped, and a jump that is half a turn but for rounding.
    private const double FirstPhase = -90;
    private const double HalfTurnJump = 179.99;

    public static Figure Shapes(Modes modes)
    {
        Chart Draw()
        {
            Chart chart = Empty();
            foreach (var (number, mode) in modes.All.Take(Shown).Index())
                chart.Line(Shape(modes, mode), Ink.Numbered(number), $"{Number(mode.Frequency, 3)} Hz", width: 2);
            return chart;
        }
        return new("modes", "The lowest modes.", Draw);
    }

    public static Figure Compared(Modes fine, Modes reduced)
    {
        Chart Draw()
        {
            Chart chart = Empty();
            foreach (var (number, (ofFine, ofReduced)) in fine.All.Zip(reduced.All).Take(Shown).Index())
            {
                chart.Line(Shape(fine, ofFine), Ink.Numbered(number), Invariant($"mode {number + 1}"));
                chart.Line(Shape(reduced, ofReduced), Ink.Numbered(number), width: 0, dots: 6);
            }
            return chart;
        }
        return new("modes", "The lowest modes: the fine model's as lines, the reduced model's joints as dots.", Draw);
    }

    public static Figure Convergence(ElementStudy[] studies)
    {
        Chart Draw()
        {
            string label = Invariant($"Largest error of {ElementStudy.Compared} frequencies (%)");
            var chart = new Chart("Unknowns", label, logX: true, logY: true);
            foreach (var (number, (element, unknowns, errors)) in studies.Index())
            {
                Point[] points = [.. unknowns.Zip(errors, (count, error) => new Point(count, 100 * error))];
                chart.Line(points, Ink.Numbered(number), Name(element), width: 2, dots: 7);
            }
            return chart;
        }
        return new("elements", "Each model's error against the exact frequencies.", Draw);
    }

    public static Figure[] Bode(ArmResponse arm) =>
        [.. Bode(arm, "hub", "rad", at => at.Hub), .. Bode(arm, "tip", "m", at => at.Tip)];

    private static Figure[] Bode(ArmResponse arm, string name, string unit, Func<Response, Complex> output)
    {
        double[] frequencies = [.. arm.Bode.Select(at => at.Rate / Math.Tau)];
        Chart Draw(string label, bool logY, Func<IEnumerable<Complex>, IEnumerable<double>> part) =>
            new Chart("Frequency (Hz)", label, logX: true, logY)
                .Line(frequencies, part(arm.Bode.Select(output)), Ink.Measured, "whole model", width: 2.6f)
                .Line(
                    frequencies,
                    part(arm.CutBode.Select(output)),
                    Ink.Model,
                    Invariant($"{arm.Cut.A.RowCount / 2} modes")
                );
        return
        [
            new($"bode-{name}-magnitude", "", () =>
                Draw($"{name} for a unit torque ({unit}/N m)", logY: true, Magnitudes)
            ),
            new($"bode-{name}-phase", "", () => Draw($"{name}'s phase (degrees)", logY: false, Phases)),
        ];
    }

    private static IEnumerable<double> Magnitudes(IEnumerable<Complex> values) =>
        values.Select(value => value.Magnitude);

    // Unwrapped. A jump of half a turn, which an undamped mode gives, keeps to the same two levels.
    private static IEnumerable<double> Phases(IEnumerable<Complex> values)
    {
        double phase = FirstPhase;
        foreach (Complex value in values)
        {
            double step = Math.IEEERemainder(double.RadiansToDegrees(value.Phase) - phase, 360);
            if (Math.Abs(step) > HalfTurnJump)
                step = phase > FirstPhase ? -180 : 180;
            phase += step;
            yield return phase;
        }
    }

    private static Chart Empty() => new("Distance from the root (m)", "Sideways movement");

    // Signed so that every shape leaves the root on the same side.
    private static Point[] Shape(Modes modes, Mode mode)
    {
        Rig rig = modes.Rig;
        Point[] movements = modes.Movements(mode);
        double[] middles = rig.Middles();
        Point[] turns = [.. rig.Directions(modes.Pose).Select((along, i) => along.Cross(movements[i + 1]))];

        // Sideways is about one axis all along the cable: that of the joint which moves most.
        Point axis = rig.Dimensions == 2 ? Point.Out : turns.MaxBy(turn => turn.Length).Unit;
        Point[] shape =
        [
            default,
            .. rig.Links.Select((link, i) => new Point(middles[i] + link.Length / 2, turns[i].Dot(axis))),
        ];
        double side = shape.FirstOrDefault(point => Math.Abs(point.Y) > ClearShare).Y < 0 ? -1 : 1;
        return Array.ConvertAll(shape, point => point with { Y = side * point.Y });
    }
}
