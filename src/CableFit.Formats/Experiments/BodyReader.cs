using CableFit.Mechanisms.Geometry;
using CableFit.Mechanisms.Parts;
using MathNet.Numerics.LinearAlgebra;
using static CableFit.Presentation.MechanismKeys;

namespace CableFit.Formats.Experiments;

/// <summary>Reads the [[body]] tables and an arm's frames, and finds a body by its name.</summary>
internal sealed class BodyReader
{
    // Of the largest principal inertia. A thin rod's least is zero, and with three typed digits comes out so far below.
    private const double RoundingShare = 0.01;

    private readonly Entry[] entries;

    public BodyReader(Settings settings)
    {
        ArmFrames = ReadArm(settings);
        entries = Entry.AllOf(settings, BodyTable, fewest: Math.Max(1, ArmLinks));
        Bodies = Array.ConvertAll(entries, ReadBody);
        foreach (Entry entry in entries)
        {
            string name = Bodies[entry.Index].Name;
            if (
                Bodies
                    .Take(entry.Index)
                    .Select(body => body.Name)
                    .Append(Ground)
                    .Contains(name, StringComparer.OrdinalIgnoreCase)
            )
                throw entry
                    .Needed(BodyName)
                    .Refusal($"is \"{name}\", which is taken. Give each body a name of its own.");
        }
    }

    private enum Up
    {
        Z,
        Y,
    }

    /// <summary>Of an arm's base, and then of each of its links; none if there is no arm.</summary>
    public Pose[] ArmFrames { get; }

    /// <summary>The first so many bodies and joints are the arm's.</summary>
    public int ArmLinks => Math.Max(0, ArmFrames.Length - 1);

    public Body[] Bodies { get; }

    /// <summary>The lists of their physical values.</summary>
    public Dictionary<Parameter, double[]> Values()
    {
        double[][] tensors = Array.ConvertAll(entries, ReadTensor);
        double[] masses = Array.ConvertAll(entries, entry => entry.Needed(BodyMass).Number("kg", Sign.NotNegative));
        if (masses.Sum() + tensors.Sum(tensor => tensor[..3].Sum()) == 0)
            throw entries[0].Needed(BodyMass).Refusal("is 0 for every body, and none has an inertia. Give one a mass.");
        return new()
        {
            [MechanismParameter.Mass] = masses,
            [MechanismParameter.Center] = [.. entries.SelectMany(entry => entry.Place(BodyCenter).Coordinates(3))],
            [MechanismParameter.Moments] = [.. tensors.SelectMany(tensor => tensor[..3])],
            [MechanismParameter.Products] = [.. tensors.SelectMany(tensor => tensor[3..])],
        };
    }

    public int Named(Setting given)
    {
        if (given.Is(Ground))
            return Mechanism.Ground;
        int found = Array.FindIndex(Bodies, body =>
            body.Name.Equals(given.Typed.Trim(), StringComparison.OrdinalIgnoreCase)
        );
        if (found >= 0)
            return found;
        string nearest = Spelling.Nearest(given.Typed, Bodies.Select(body => body.Name).Append(Ground));
        throw given.Refusal($"names \"{Printable(given.Typed)}\", which is no body. Did you mean \"{nearest}\"?");
    }

    public (int First, int Second) TwoNamed(Setting given) =>
        Array.ConvertAll(given.Items(), Named) is [var first, var second] && first != second
            ? (first, second)
            : throw given.Refusal($"must name two different bodies, as in [\"{Ground}\", \"{Bodies[0].Name}\"].");

    /// <summary>From a place in a body's own frame.</summary>
    public BodyPoint PointOn(int body, Point place) =>
        new(body, body == Mechanism.Ground ? place : Bodies[body].Frame * place);

    private static string Printable(string name) =>
        string.Concat(name.Trim().Select(letter => char.IsControl(letter) ? ' ' : letter));

    private static Pose[] ReadArm(Settings settings)
    {
        if (settings[ArmTable] is not { } table)
            return settings[ArmUp] is null ? [] : throw settings.Missing(ArmTable, $", or remove {ArmUp}");
        ArmRow RowOf(Setting row) =>
            row.IsList && row.Items() is [var a, var alpha, var d, var theta]
                ? new ArmRow(
                    a.Number("m", Sign.Any),
                    alpha.Number("rad", Sign.Any),
                    d.Number("m", Sign.Any),
                    theta.Number("rad", Sign.Any)
                )
                : throw table.Refusal("must have one row for each link, as in [[a, alpha, d, theta], ...].");
        if (table.Items().Length is 0 or > Limits.Bodies)
            throw table.Refusal(Invariant($"must have from 1 to {Limits.Bodies} rows. Give one for each link."));
        bool isUpright = (settings[ArmUp]?.Choice<Up>() ?? Up.Z) == Up.Z;
        return ArmRow.Frames(Array.ConvertAll(table.Items(), RowOf), isUpright ? ArmRow.Upright : Pose.None);
    }

    // As xx, yy, zz, xy, xz, yz.
    private static double[] ReadTensor(Entry entry)
    {
        double[] products = entry[BodyProducts]?.Numbers("kg m^2", Sign.Any) ?? [0, 0, 0];
        if (products.Length != 3)
            throw entry.Needed(BodyProducts).Refusal("must be three numbers, [xy, xz, yz].");
        double[] tensor = (entry[BodyInertia]?.Numbers("kg m^2", Sign.Any) ?? [0]) switch
        {
            [var same] => [same, same, same, .. products],
            { Length: 3 } moments => [.. moments, .. products],
            { Length: 6 } whole when entry[BodyProducts] is null => whole,
            { Length: 6 } => throw entry.Needed(BodyProducts).Refusal($"is also given in {BodyInertia}. Keep one."),
            _ => throw entry
                .Needed(BodyInertia)
                .Refusal("must be one number for every axis, [xx, yy, zz], or those and xy, xz, yz."),
        };
        (int Row, int Column)[] places = [(0, 0), (1, 1), (2, 2), (0, 1), (0, 2), (1, 2)];
        var principal = CreateMatrix
            .Dense(3, 3, (row, column) => tensor[Array.IndexOf(places, (Math.Min(row, column), Math.Max(row, column)))])
            .Evd(Symmetricity.Symmetric);
        double least = Math.Min(0, principal.EigenValues[0].Real);
        if (-least > RoundingShare * principal.EigenValues[2].Real || tensor[..3].Min() < 0)
            throw (entry[BodyInertia] ?? entry.Needed(BodyProducts)).Refusal(
                "is negative about some axis, as no body's is. Check the order xx, yy, zz, xy, xz, yz."
            );
        Vector<double> axis = principal.EigenVectors.Column(0);
        return [.. tensor.Zip(places, (value, place) => value - least * axis[place.Row] * axis[place.Column])];
    }

    private Body ReadBody(Entry entry)
    {
        if (entry.Index >= ArmLinks)
            return new Body(Printable(entry.Needed(BodyName).Typed), Pose.None);
        return new Body(
            Printable(entry[BodyName]?.Typed ?? Invariant($"link {entry.Index + 1}")),
            ArmFrames[entry.Index + 1]
        );
    }
}
