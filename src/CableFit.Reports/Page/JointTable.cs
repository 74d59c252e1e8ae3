using CableFit.Core.Results;
using CableFit.Core.Uncertainty;

namespace CableFit.Reports.Page;

/// <summary>The table of each joint's constants. Joints that are alike share a row.</summary>
internal sealed class JointTable(FitResult result)
{
    private readonly CableModel model = result.Model;
    private readonly Rig rig = WithoutHub(result.Model.ToRig());

    // Whether a joint's constants can also be given as the cable's.
    private bool ShowsBending => model.RigidLinks is null && rig.Count > 1;

    public Html Write()
    {
        string links = Invariant($"{rig.Count} link{(rig.Count == 1 ? "" : "s")}");
        string length = model.RigidLinks is null ? $" of {Number(rig.Links[0].Length)} m" : "";
        string whose = result.HasSetUps ? $", as in {result.Recordings[0].Name}" : "";
        string[] asBending = ShowsBending ? ["As EI (N m²)", "As bending damping (N m² s)"] : [];
        return Html.Join(
            Html.Of($"<h3>As joint constants of {links}{length}{whose}</h3>"),
            Html.Table(["Joint", "Stiffness (N m/rad)", "Damping (N m s/rad)", .. asBending], Rows(), "numbers")
        );
    }

    // A hub's own constants are among the values above this table.
    private static Rig WithoutHub(Rig whole) =>
        whole.HasHub ? whole with { Links = whole.Links[1..], Joints = whole.Joints[1..] } : whole;

    private IEnumerable<Html[]> Rows()
    {
        Html[][] cells = Numbers.Generate(rig.Count, Cells);
        yield return [Html.Text("1 (root)"), .. cells[0]];
        int first = 1;
        while (first < rig.Count)
        {
            int alike = cells.Skip(first).TakeWhile(cells[first].SequenceEqual).Count();
            string joints = alike == 1 ? Invariant($"{first + 1}") : Invariant($"{first + 1} to {first + alike}");
            yield return [Html.Text(joints), .. cells[first]];
            first += alike;
        }
    }

    private Html[] Cells(int joint)
    {
        bool standsForHalfLink = joint == 0 && model.Root is RootType.Clamped or RootType.Hub;
        double length = rig.Links[joint].Length * (standsForHalfLink ? 0.5 : 1);
        Html AsBending(JointKeys keys) => IsMounting(joint, keys) ? Html.Text("–") : Cell(joint, keys, length);
        return
        [
            .. JointKeys.Both.Select(keys => Cell(joint, keys, 1)),
            .. ShowsBending ? JointKeys.Both.Select(AsBending) : [],
        ];
    }

    // Whether a joint's constant is the mounting's, and not the cable's.
    private bool IsMounting(int joint, JointKeys keys) =>
        joint == 0
        && (
            (model.Has(keys.Root) && model.Root != RootType.Hub)
            || model.Has(keys.PerJoint)
            || model.Root == RootType.Pinned
            || model.Has(Parameter.CouplingStiffness)
        );

    private Html Cell(int joint, JointKeys keys, double factor)
    {
        double value = factor * (keys == JointKeys.Stiffness ? rig.Joints[joint].Stiffness : rig.Joints[joint].Damping);
        if (joint == 0 && model.Has(Parameter.CouplingStiffness))
            return Html.Of($"{Number(value)}<small>with the coupling</small>");
        FittedValue? source = SourceOf(joint, keys);
        FittedValue? fitted = source?.Scaled(value / source.Value);
        string note = fitted switch
        {
            null => "given",
            { HasInterval: false } => "no interval",
            { IsDetermined: false } => "not determined",
            _ => ValueWords.Range(fitted),
        };
        string number = fitted is { IsDetermined: true } ? Number(value, ValueWords.Digits(fitted)) : Number(value);
        return Html.Of($"{number}<small>{note}</small>");
    }

    // The fitted value that a joint's constant comes from; null if it was given.
    private FittedValue? SourceOf(int joint, JointKeys keys)
    {
        Parameter uniform = IsMounting(joint, keys) ? keys.Root : keys.Bending;
        var (source, index) = model.Has(keys.PerJoint) ? (keys.PerJoint, joint) : (uniform, 0);
        int? owner = result.Recordings[0].Dataset.SetUp.Replaces(source) ? 0 : null;
        return Array.Find(result.Values, value => value.Identity == (source, index, owner));
    }
}
