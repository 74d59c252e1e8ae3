using CableFit.Core.Dynamics;
using CableFit.Core.Results;
using CableFit.Reports.Charts;

namespace CableFit.Reports.Page;

/// <summary>The part of a page about a model's forces and energy.</summary>
/// <param name="forces">Of one run.</param>
/// <param name="prefix">Keeps its figures' file names apart from other runs'.</param>
/// <param name="settling">The seconds at its beginning to leave out.</param>
internal sealed class ForceSection(ForceHistory forces, string prefix, double settling = 0)
{
    // With this many joints, their dots run together.
    private const int CrowdedJoints = 30;

    private readonly Rig rig = forces.Rig;
    private readonly ForceRow[] rows =
    [
        .. forces.Rows.Where(row => row.Time >= forces.Rows[0].Time + settling).DefaultIfEmpty(forces.Rows[^1]),
    ];

    private double LeastTension => rows.Min(row => row.Tensions.Min());

    public Html Write(Gallery gallery) =>
        Html.Join(
            Html.Of($"<h3>Forces in the model</h3>"),
            gallery.Show([
                new($"{prefix}reactions", "The size of the force on each support.", Reactions),
                new($"{prefix}tension", "The tension at each joint, over the whole run.", Tension),
            ]),
            Html.Table([], Facts(), "numbers"),
            Html.Paragraph(string.Join(' ', Notes())),
            Energy(forces.Flow)
        );

    private IEnumerable<string[]> Facts()
    {
        string Largest(Func<ForceRow, double> value, int digits = 4) => Number(rows.Max(value), digits);
        yield return ["Largest force on the root", $"{Largest(row => row.Root.Length)} N"];
        yield return ["Largest moment on the root", $"{Largest(row => row.RootMoment.Length)} N m"];
        if (rig.Ends.IsHeld)
            yield return ["Largest force on the far end", $"{Largest(row => row.Far.Length)} N"];
        yield return ["Tension, least to largest", $"{Number(LeastTension)} to {Largest(row => row.Tensions.Max())} N"];
        if (rig.HasTwist)
            yield return ["Largest twist", $"{Largest(row => Math.Abs(row.Twist))} rad"];
        yield return ["Energy residual, at most", $"{Largest(row => Math.Abs(row.EnergyResidual), 2)} J"];
        if (rig.Ends.IsHeld)
            yield return ["Constraint residual, at most", $"{Largest(row => row.Gap, 2)} m"];
    }

    private IEnumerable<string> Notes()
    {
        yield return "The residuals check the simulation, not the model: "
            + "energy that was gained or lost with no cause, and how far a held end has drifted.";
        if (LeastTension < 0)
            yield return "A negative tension is a push, which rigid links carry and a limp cable would not.";
        if (settling > 0)
            yield return $"The first {Number(settling, 2)} s are left out, since a start that is estimated in "
                + $"mid-swing begins with a jolt.";
    }

    private Chart Reactions()
    {
        ForceRow[] drawn = [.. rows.Where((_, row) => row % (1 + rows.Length / Outline.MostRows) == 0)];
        double[] times = Array.ConvertAll(drawn, row => row.Time);
        var chart = new Chart("Time (s)", "Force (N)");
        chart.Line(times, drawn.Select(row => row.Root.Length), Ink.Measured, "root");
        if (rig.Ends.IsHeld)
            chart.Line(times, drawn.Select(row => row.Far.Length), Ink.Model, "far end");
        return chart.FromZero();
    }

    private Chart Tension()
    {
        Chart chart = new Chart("Joint (1 is the root)", "Tension (N)").WholeNumbers();
        int joints = rows[0].Tensions.Length;
        void Add(int number, string name, Func<IEnumerable<double>, double> summary)
        {
            Point At(int joint) => new(joint + 1, summary(rows.Select(row => row.Tensions[joint])));
            chart.Line(Numbers.Generate(joints, At), Ink.Numbered(number), name, dots: joints < CrowdedJoints ? 5 : 0);
        }
        Add(0, "largest", Enumerable.Max);
        Add(1, "mean", Enumerable.Average);
        Add(2, "least", Enumerable.Min);
        return chart;
    }

    private Html Energy(EnergyFlow energy)
    {
        if (!(energy.Lost > 0))
            return Html.Empty;
        string[] Row((string Name, double Joules) sink) =>
            [sink.Name, Number(sink.Joules, 3), Percent(sink.Joules / energy.Lost)];
        List<Html> parts = [Html.Of($"<h3>Where the model's energy goes</h3>")];
        if (rig.Ends.IsDriven || rig.Ends.IsLoaded)
            parts.Add(Html.Paragraph($"The loads and the ends that move supply {Number(energy.Supplied, 3)} J."));
        parts.Add(Html.Table(["Into", "Energy (J)", "Share"], Sinks(energy).Select(Row), "numbers"));

        bool rootSharesDamping =
            rig.Count > 1 && rig.Joints[0].Damping == rig.Joints[1].Damping && rig.RootFriction == 0;
        if (rootSharesDamping && energy.Root > energy.Lost / 2)
            parts.Add(
                Html.Paragraph(
                    $"The root takes most of it, so the bending damping says more about the mounting than about the "
                        + $"material. In a fit, add {Keys.RootDamping} to {Keys.FitFree} to tell them apart."
                )
            );
        return Html.Join(parts);
    }

    private IEnumerable<(string Name, double Joules)> Sinks(EnergyFlow energy)
    {
        yield return (rig.RootFriction > 0 ? "Root damper and friction" : "Root damper", energy.Root);
        yield return (rig.HasFriction ? "Other joints' dampers" : "Other joints", energy.Joints);
        if (rig.HasFriction)
            yield return ("Friction within the cable", energy.Friction);
        yield return (rig.Fluid == Fluid.None ? "Drag" : "The fluid", energy.Drag);
    }
}
