using CableFit.Core.Estimation;
using CableFit.Mechanisms.Kinematics;

namespace CableFit.Mechanisms.Fitting;

/// <summary>A value that the user has freed does nothing to the motion.</summary>
/// <param name="Parameter">Its key.</param>
/// <param name="Index">Its place in the key's list; null if none of them does anything.</param>
internal sealed record FreeWithoutEffect(Parameter Parameter, int? Index) : Refusal;

/// <summary>None of the dampers and springs that are fitted by default does anything to the motion.</summary>
internal sealed record NothingToFit : Refusal;

internal sealed record TooManyMechanismValues(int Count) : Refusal;

/// <summary>The values of a mechanism that a fit moves.</summary>
/// <param name="Guess">With a value for each.</param>
/// <param name="Free">Those that are to be found.</param>
/// <param name="Stated">Those that the user has measured, and that may move within their uncertainty.</param>
internal sealed record MechanismUnknowns(Assembly Guess, FreeValue[] Free, StatedValue[] Stated)
{
    // Of the size. It is far more than the rounding that a redundant loop allows, and changes no other loop in kind.
    private const double ClearShift = 0.02;

    private static readonly Parameter[] Dampers =
    [
        MechanismParameter.Turning.Damping,
        MechanismParameter.Sliding.Damping,
        MechanismParameter.SpringDamping,
    ];
    private static readonly Parameter[] Springs =
    [
        MechanismParameter.Turning.Stiffness,
        MechanismParameter.Sliding.Stiffness,
        MechanismParameter.SpringStiffness,
    ];

    /// <summary>
    /// A key that is freed as a whole leaves out its values that have no effect, as a planar body's xx has not.
    /// </summary>
    /// <param name="assembly">As the user gave it.</param>
    /// <param name="experiment">For the keys that are free, and how well the others are known.</param>
    /// <param name="duration">Of the longest recording.</param>
    /// <param name="rate">Of its main swing.</param>
    public static MechanismUnknowns Of(Assembly assembly, Experiment experiment, double duration, double rate)
    {
        var (given, settings) = (assembly.Mechanism, experiment.Fit);
        var scales = new SwingScales(assembly.Linkage.Size, given.Mass, rate, given.Bodies.Length);
        FreeValue ValueOf((Parameter Parameter, int Index) one)
        {
            double value = given.Value(one.Parameter, one.Index);
            double natural = one.Parameter.NaturalSize(scales);
            double size = one.Parameter.IsLogarithmic && value > 0 ? value : Math.Max(natural, Math.Abs(value));
            return FreeValue.Of(one.Parameter, one.Index, size, settings);
        }
        Assembly Guessed(IEnumerable<FreeValue> free) => assembly with { Mechanism = free.Aggregate(given, WithGuess) };

        FreeValue[] asked = [.. Asked(given, settings).Select(ValueOf)];
        StatedValue[] measured =
        [
            .. Measured(assembly, experiment.Uncertainty)
                .Where(one => asked.All(free => free.Identity != one.Identity)),
        ];
        FreeValue[] probed = [.. asked, .. measured.Select(one => ValueOf((one.Parameter, one.Index)))];
        double[]?[] effects = Influence.Of(Guessed(probed), probed, duration, rate);

        // A point moves nothing, but shows wherever it is seen.
        bool HasEffect(int i) =>
            probed[i].Parameter == MechanismParameter.PointPlace
                ? probed[i].Index % probed[i].Parameter.Width < experiment.Model.Dimensions
                : effects[i] is not null && !BreaksRedundancy(assembly, probed[i]);
        FreeValue[] free = [.. asked.Where((_, i) => HasEffect(i))];
        RequireEffect(settings, free);
        return new MechanismUnknowns(Guessed(free), free, [.. measured.Where((_, i) => HasEffect(asked.Length + i))]);
    }

    // Three parallel cranks, say, move only while their joints are exactly so placed.
    private static bool BreaksRedundancy(Assembly assembly, FreeValue value)
    {
        if (value.Parameter != MechanismParameter.JointPlace || assembly.Redundant == 0)
            return false;
        Mechanism loose = assembly.Mechanism.Unforced;
        double moved = loose.Value(value.Parameter, value.Index) + ClearShift * assembly.Linkage.Size;
        MechanismState aside = new PoseFinder(assembly.Loose, dimensions: 3)
            .Wandered(assembly.Start, farthest: 1, new Random(0))
            .Copy();
        var constraints = new Constraints(loose.With(value.Parameter, value.Index, moved), assembly.Linkage);
        return !constraints.Close(0, aside.Coordinates, aside.Speeds, assembly.LoopRank)
            || constraints.Elimination.Leftover > Elimination.LeastPivot;
    }

    // Zero has no logarithm, and so is no guess.
    private static Mechanism WithGuess(Mechanism mechanism, FreeValue free)
    {
        double given = mechanism.Value(free.Parameter, free.Index);
        double coordinate =
            given > 0 || !free.Parameter.IsLogarithmic ? free.Axis.Clamp(free.ToCoordinate(given)) : free.Usual;
        return mechanism.With(free.Parameter, free.Index, free.ToValue(coordinate));
    }

    private static IEnumerable<(Parameter Parameter, int Index)> Every(
        Mechanism mechanism,
        IEnumerable<Parameter> keys
    ) =>
        from key in keys
        from index in Enumerable.Range(0, mechanism.Values[key].Length)
        where !double.IsNaN(mechanism.Value(key, index))
        where !MechanismParameter.OfJoints.Contains(key) || MechanismParameter.Suits(key, mechanism.Joints[index])
        select (key, index);

    private static IEnumerable<(Parameter Parameter, int Index)> Asked(Mechanism mechanism, FitSettings settings) =>
        settings.ChoosesTerms
            ? Every(mechanism, Springs)
                .Where(one => mechanism.Value(one.Parameter, one.Index) > 0)
                .Concat(Every(mechanism, Dampers))
            : Every(mechanism, settings.Free)
                .Where(one => settings.Entries.GetValueOrDefault(one.Parameter)?.Contains(one.Index) != false);

    // A place is as uncertain wherever the origin is. An inertia is known no better than its mass.
    private static IEnumerable<StatedValue> Measured(Assembly assembly, StatedUncertainty uncertainty) =>
        from one in Every(
            assembly.Mechanism,
            assembly.Mechanism.Values.Keys.OrderBy(key => Array.IndexOf(MechanismParameter.All, key))
        )
        let value = assembly.Mechanism.Value(one.Parameter, one.Index)
        let size = MechanismParameter.Places.Contains(one.Parameter) ? assembly.Linkage.Size : Math.Abs(value)
        let isUsualInertia = one.Parameter == MechanismParameter.Moments
            && !uncertainty.Given.ContainsKey(one.Parameter)
        let width = isUsualInertia ? StatedUncertainty.MassShare * size : uncertainty.Of(one.Parameter, size)
        where width > 0 && size > 0
        select new StatedValue(one.Parameter, one.Index, value, width);

    private static void RequireEffect(FitSettings settings, FreeValue[] free)
    {
        foreach (Parameter key in settings.ChoosesTerms ? [] : settings.Free)
        {
            int?[] named = settings.Entries.TryGetValue(key, out int[]? indices) ? [.. indices.Cast<int?>()] : [null];
            foreach (
                int? index in named.Where(index =>
                    !free.Any(one => one.Parameter == key && one.Index == (index ?? one.Index))
                )
            )
                throw new RefusalException(new FreeWithoutEffect(key, index));
        }
        if (free.Length == 0)
            throw new RefusalException(new NothingToFit());
        if (free.Length > Limits.FreeValues)
            throw new RefusalException(new TooManyMechanismValues(free.Length));
    }
}
