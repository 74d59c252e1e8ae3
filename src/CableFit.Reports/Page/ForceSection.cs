using CableFit.Core.Dynamics;
using CableFit.Reports.Charts;

namespace CableFit.Reports.Page;

/// <summary>The part of a page about a model's forces and energy.</summary>
/// <param name="forces">Of one run.</param>
/// <param name="prefix">Keeps its figures' file names apart from other runs'.</param>
/// <param name="settling">The seconds at its beginning to leave out.</param>
internal sealed class ForceSection(ForceHistory forces, string prefix, double settling = 0)
{
    private readonly Rig rig = forces.Rig;
    private readonly ForceRow[] rows =
    [
        .. forces.Rows.Where(row => row.Time >= forces.Rows[0].Time + settling).DefaultIfEmpty(forces.Rows[^1]),
    ];

    private ForceRow[] Drawn =>
        field ??= [.. rows.Where((_, row) => row % (1 + rows.Length / RecordingFit.MostDrawnRows) == 0)];

    public Html Write(Gallery gallery)
    {
        double Largest(Func<ForceRow, double> value) => rows.Max(value);
        double least = rows.Min(row => row.Tensions.Min());
        string[]?[] facts =
        [
            ["Largest force on the root", $"{Number(Largest(row => row.Root.Length))} N"],
            ["Largest moment on the root", $"{Number(Largest(row => row.RootMoment.Length))} N m"],
            rig.Ends.IsHeld ? ["Largest force on the far end", $"{Number(Largest(row => row.Far.Length))} N"] : null,
            ["Tension, least to largest", $"{Number(least)} to {Number(Largest(row => row.Tensions.Max()))} N"],
            rig.HasTwist ? ["Largest twist", $"{Number(Largest(row => Math.Abs(row.Twist)))} rad"] : null,
            ["Energy residual, at most", $"{Number(Largest(row => Math.Abs(row.EnergyResidual)), 2)} J"],
            rig.Ends.IsHeld ? ["Constraint residual, at most", $"{Number(Largest(row => row.Gap), 2)} m"] : null,
        ];
        return Html.Join(
            Html.Of($"<h3>Forces in the model</h3>"),
            gallery.Show([Reactions(), Tension()]),
            Html.Table([], facts.OfType<string[]>(), "numbers"),
            Html.Paragraph(
                "The residuals check the simulation, not the model: energy that was gained or lost with no cause, and how far a held end has strayed."
                    + (
                        least < 0
                            ? " A negative tension is a push, which rigid links carry and a limp cable would not."
                            : ""
                    )
                    + (
                        settling > 0
                            ? $" The first {Number(settling, 2)} s are left out, since a start that is estimated in mid-swing begins with a jolt."
                            : ""
                    )
            ),
            Energy(forces.Flow)
        );
    }

    private Figure Reactions() => new($"{prefix}reactions", "The size of the force on each support.", () =>
        {
            var chart = new Chart("Time (s)", "Force (N)").Line(
                Drawn.Select(row => row.Time),
                Drawn.Select(row => row.Root.Length),
                Ink.Measured,
                "root"
            );
            return (
                rig.Ends.IsHeld
                    ? chart.Line(
                        Drawn.Select(row => row.Time),
                        Drawn.Select(row => row.Far.Length),
                        Ink.Model,
                        "far end"
                    )
                    : chart
            ).FromZero();
        });

    private Figure Tension() => new($"{prefix}tension", "The tension at each joint, over the whole run.", () =>
        {
            var chart = new Chart("Joint (1 is the root)", "Tension (N)").WholeNumbers();
            int[] joints = [.. Enumerable.Range(0, Drawn[0].Tensions.Length)];
            (string, Func<IEnumerable<double>, double>)[] summaries =
            [
                ("largest", Enumerable.Max),
                ("mean", Enumerable.Average),
                ("least", Enumerable.Min),
            ];
            foreach (var (number, (name, summary)) in summaries.Index())
            {
                chart.Line(
                    joints.Select(joint => joint + 1.0),
                    joints.Select(joint => summary(rows.Select(row => row.Tensions[joint]))),
                    Ink.Numbered(number),
                    name,
                    dots: joints.Length < 30 ? 5 : 0
                );
            }
            return chart;
        });

    private Html Energy(EnergyFlow energy)
    {
        if (!(energy.Lost > 0))
            return Html.Empty;
        (string Sink, double Joules)[] sinks =
        [
            (rig.RootFriction > 0 ? "Root damper and friction" : "Root damper", energy.Root),
            (rig.HasFriction ? "Other joints' dampers" : "Other joints", energy.Joints),
            .. rig.HasFriction ? [("Friction within the cable", energy.Friction)] : Array.Empty<(string, double)>(),
            (rig.Fluid == Fluid.None ? "Drag" : "The fluid", energy.Drag),
        ];
        bool rootHidesMaterial =
            energy.Root > 0.5 * energy.Lost
            && rig.Count > 1
            && rig.Joints[0].Damping == rig.Joints[1].Damping
            && rig.RootFriction == 0;
        return Html.Join(
            Html.Of($"<h3>Where the model's energy goes</h3>"),
            rig.Ends.IsDriven || rig.Ends.IsLoaded
                ? Html.Paragraph($"The loads and the ends that move supply {Number(energy.Supplied, 3)} J.")
                : Html.Empty,
            Html.Table(
                ["Into", "Energy (J)", "Share"],
                sinks.Select(sink => new[] { sink.Sink, Number(sink.Joules, 3), Percent(sink.Joules / energy.Lost) }),
                "numbers"
            ),
            rootHidesMaterial
                ? Html.Paragraph(
                    "The root takes most of it, so the bending damping says more about the mounting than about the material. In a fit, add root.damping to fit.free to tell them apart."
                )
                : Html.Empty
        );
    }
}
