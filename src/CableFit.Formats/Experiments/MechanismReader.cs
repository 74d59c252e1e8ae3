using System.Collections.Immutable;
using CableFit.Mechanisms.Dynamics;
using CableFit.Mechanisms.Parts;
using static CableFit.Presentation.MechanismKeys;

namespace CableFit.Formats.Experiments;

/// <summary>Reads an experiment's mechanism.</summary>
internal static class MechanismReader
{
    public static bool IsPresent(Settings settings) =>
        settings[ArmTable] is not null
        || settings[ArmUp] is not null
        || RepeatedTables.Any(table => settings.Entries(table) > 0);

    /// <summary>Whether there is one, and it carries no cable.</summary>
    public static bool IsAlone(Settings settings) => IsPresent(settings) && settings[Keys.RootPoint] is null;

    public static Mechanism Read(Settings settings)
    {
        RequireWithinLimits(settings);
        var bodies = new BodyReader(settings);
        Dictionary<Parameter, double[]> ofBodies = bodies.Values();
        var jointReader = new JointReader(settings, bodies);
        Pair[] joints = jointReader.Read();
        Entry[] springEntries = Entry.AllOf(settings, SpringTable);
        Dictionary<string, int> measures = LawReader.MeasuresOf(joints, springEntries.Length);
        LineSpring[] springs = Array.ConvertAll(springEntries, entry => ReadSpring(entry, bodies, measures));
        BodyPoint[] points = Array.ConvertAll(Entry.AllOf(settings, PointTable), entry => ReadPoint(entry, bodies));

        double[] OfSprings(Parameter key, Func<LineSpring, double> otherwise) =>
            [.. springEntries.Zip(springs, (entry, spring) => entry.Value(key) ?? otherwise(spring))];
        double[] Places(Key key, int count) =>
            [
                .. Entry
                    .AllOf(settings, key.Table, count)
                    .SelectMany(entry => (entry[key]?.Point(dimensions: 3) ?? Point.Unseen).Coordinates(3)),
            ];
        var mechanism = new Mechanism(
            bodies.Bodies,
            jointReader.WithMotors(joints, measures, points.Any(point => point.Path.Length > 0)),
            points,
            springs
        )
        {
            Values = ofBodies
                .Concat(jointReader.Values(joints))
                .ToImmutableDictionary()
                .Add(MechanismParameter.JointPlace, Places(JointAt, joints.Length))
                .Add(MechanismParameter.PointPlace, Places(PointAt, points.Length))
                .Add(MechanismParameter.SpringStiffness, OfSprings(MechanismParameter.SpringStiffness, _ => 0))
                .Add(MechanismParameter.SpringDamping, OfSprings(MechanismParameter.SpringDamping, _ => 0))
                .Add(
                    MechanismParameter.SpringLength,
                    OfSprings(MechanismParameter.SpringLength, spring => spring.From.At.DistanceTo(spring.To.At))
                )
                .Add(
                    Parameter.Gravity,
                    [new Entry(settings, 0).Value(Parameter.Gravity) ?? CableModel.StandardGravity]
                ),
        };

        // With no points, the markers are the origins of an arm's frames, and the other bodies' centres.
        BodyPoint Usual(int body) =>
            new(body, body < bodies.ArmLinks ? bodies.Bodies[body].Frame.Shift : mechanism.CenterOf(body));
        return points.Length > 0
            ? mechanism
            : mechanism with
            {
                Points = Numbers.Generate(bodies.Bodies.Length, Usual),
            };
    }

    /// <summary>What the mechanism does to the root of the cable that it carries; null if it carries none.</summary>
    public static Drive? Carried(Settings settings, int dimensions)
    {
        if (settings[Keys.RootPoint] is not { } given)
            return null;
        if (!IsPresent(settings))
            throw given.Refusal($"needs a mechanism. Add its {Keys.HeaderOf(BodyTable)} tables, or remove it.");
        new Entry(settings, 0).Forbid($"and {Keys.RootPoint} both move the root", Keys.RootPath, Keys.RootFollow);
        Mechanism mechanism = Read(settings);
        int[] points = Array.ConvertAll(given.Wholes(int.MaxValue), number => number - 1);
        if (
            points.Length > 2
            || points.Max() >= mechanism.Points.Length
            || points.DistinctBy(point => mechanism.Points[point].At).Count() < points.Length
        )
            throw given.Refusal(
                Invariant(
                    $"must be the number of one of the {mechanism.Points.Length} points, or of two that lie "
                        + $"apart. They count from 1."
                )
            );
        double until = (settings[Keys.StartTime]?.Number("s", Sign.Any) ?? 0) + ExperimentReader.DurationOf(settings);
        return Refusals.Within(settings.Source, () => Carrying.Of(mechanism, points, until, dimensions));
    }

    private static void RequireWithinLimits(Settings settings)
    {
        foreach (string table in RepeatedTables)
        {
            int most = table == BodyTable ? Limits.Bodies : Limits.MechanismParts;
            if (settings.Entries(table) > most)
                throw new InputException(
                    Invariant(
                        $"{settings.Source} has {settings.Entries(table)} {Keys.HeaderOf(table)} tables, "
                            + $"past the limit of {most}. Use fewer."
                    )
                );
        }
    }

    private static BodyPoint ReadPoint(Entry entry, BodyReader bodies) =>
        bodies.PointOn(bodies.Named(entry.Needed(PointBody)), entry.Place(PointAt)) with
        {
            Path = entry[PointPath] is { } path ? LawReader.Path(path) : [],
        };

    private static LineSpring ReadSpring(Entry entry, BodyReader bodies, Dictionary<string, int> measures)
    {
        var (first, second) = bodies.TwoNamed(entry.Needed(SpringBodies));
        return new LineSpring(
            bodies.PointOn(first, entry.Place(SpringFrom)),
            bodies.PointOn(second, entry.Place(SpringTo)),
            entry[SpringPull] is { } pull ? LawReader.Effort(pull, "N", measures) : null
        );
    }
}
