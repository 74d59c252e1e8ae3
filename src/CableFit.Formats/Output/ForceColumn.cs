using CableFit.Core.Dynamics;

namespace CableFit.Formats.Output;

/// <summary>One column of forces.csv.</summary>
internal sealed record ForceColumn(string Name, Func<ForceRow, double> Value)
{
    public static ForceColumn[] AllOf(ForceHistory history)
    {
        Rig rig = history.Rig;
        var (forces, moments) = rig.Dimensions == 2 ? ("xy", "z") : ("xyz", "xyz");
        ForceColumn[] twist = rig.HasTwist ? [new("twist", row => row.Twist)] : [];
        return
        [
            new("t", row => row.Time),
            .. Components("root_f", forces, row => row.Root),
            .. Components("root_m", moments, row => row.RootMoment),
            .. Components("far_f", rig.Ends.IsHeld ? forces : "", row => row.Far),
            .. Components("far_m", rig.Ends.Far == FarEnd.Clamped ? moments : "", row => row.FarMoment),
            .. Numbers.Generate(history.Rows[0].Tensions.Length, Tension),
            .. twist,
            new("energy", row => row.Energy),
            new("energy_residual", row => row.EnergyResidual),
            new("constraint_residual", row => row.Gap),
        ];
    }

    private static IEnumerable<ForceColumn> Components(string name, string axes, Func<ForceRow, Point> vector) =>
        axes.Select(axis => new ForceColumn(name + axis, row => vector(row)[axis - 'x']));

    private static ForceColumn Tension(int joint) => new(Invariant($"tension{joint + 1}"), row => row.Tensions[joint]);
}
