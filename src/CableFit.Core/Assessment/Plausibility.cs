using CableFit.Core.Results;
using CableFit.Core.Uncertainty;

namespace CableFit.Core.Assessment;

/// <summary>
/// Questions numbers that hardly any cable has. A motion can fit them perfectly, so only common sense can.
/// </summary>
internal static class Plausibility
{
    // A load of 3 g or more that is typed in grams is at least this many kg, and many times any laboratory's cable.
    private const double HeavyLoad = 3,
        HeavyLoadRatio = 30;

    // In kg/m: the heaviest cables that one can bend by hand. Heavier ones are tested in lengths of over a hundred
    // diameters.
    private const double HeavyCable = 10,
        LeastSlenderness = 100;

    // In kg/m³: steel, a foam, and the densest metal.
    private const double Steel = 7850,
        LeastDensity = 15,
        MostDensity = 23_000;

    // In Pa: diamond.
    private const double MostModulus = 1.2e12;

    // EI over the mass per length squared is E/4πρ² for a solid rod of any size: 260 for steel, and 5,000 for carbon
    // fibre. A thin tube has up to twenty times as much.
    private const double MostStiffnessForMass = 1e5;

    // In metres: the shortest cable that is filmed, and the height of a tall room.
    private const double ShortestLength = 0.05,
        RoomHeight = 5;

    // Of a pendulum's period. A limp chain has 0.83, and a length in feet that is taken for metres gives 0.55 at most.
    private const double QuickSwing = 0.6;

    // In seconds: a pendulum of 900 m, and a tone that no ordinary high-speed camera follows.
    private const double LongestPeriod = 60,
        ShortestPeriod = 0.002;

    // In m/s²: more than on any planet, and less than 9.81 in feet.
    private const double MostGravity = 30;

    private static readonly Parameter[] Parts = [Parameter.Diameter, Parameter.LoadOffset];

    private static readonly Parameter[] Angles =
    [
        Parameter.RootAngle,
        Parameter.RootAzimuth,
        Parameter.FarAngle,
        Parameter.FarAzimuth,
    ];

    /// <summary>One of each kind, however many recordings share it.</summary>
    public static IEnumerable<ImplausibleInput> Of(FitResult result) =>
        result.IsOfFineModel
            ? []
            : result
                .Recordings.SelectMany(recording => Of(recording, result))
                .OfType<ImplausibleInput>()
                .DistinctBy(found => found.GetType());

    private static IEnumerable<ImplausibleInput?> Of(RecordingFit recording, FitResult result)
    {
        CableModel cable = result.AsStated(recording);
        bool isLengthFree = result.Experiment.Fit.Frees(Parameter.Length, recording.Dataset.SetUp);
        ImplausibleInput? length = isLengthFree ? OfFittedLength(recording) : OfStatedLength(cable, recording);
        ImplausibleInput? part = OfParts(cable);
        ImplausibleInput? mass = part is null ? OfCableMass(cable) : null;

        // One slip makes several numbers odd, and only the first of them names it.
        bool isExplained = (length ?? part ?? mass) is not null || result.IsWrongModel;
        return
        [
            length,
            part,
            mass,
            OfLoad(cable),
            isExplained ? null : OfStiffness(recording, result),
            OfPeriod(recording),
            OfAngles(cable),
            OfGravity(cable),
        ];
    }

    private static ImplausibleInput.HeavyLoad? OfLoad(CableModel cable)
    {
        double load = cable.Value(Parameter.TipMass);
        return cable.CableMass > 0 && load >= HeavyLoad && load > HeavyLoadRatio * cable.CableMass
            ? new(load, cable.CableMass)
            : null;
    }

    private static ImplausibleInput? OfCableMass(CableModel cable)
    {
        double perLength = cable.CableMass / cable.Length;
        if (cable.RigidLinks is not null || perLength == 0)
            return null;
        if (cable.Has(Parameter.Diameter))
        {
            double density = perLength / (Math.PI / 4 * Numbers.Square(cable.Value(Parameter.Diameter)));
            return density is < LeastDensity or > MostDensity
                ? new ImplausibleInput.Density(density, density > MostDensity)
                : null;
        }

        double diameter = Math.Sqrt(perLength / Steel / (Math.PI / 4));
        Parameter key = cable.Has(Parameter.Mass) ? Parameter.Mass : Parameter.MassPerLength;
        return perLength > HeavyCable && cable.Length < LeastSlenderness * diameter
            ? new ImplausibleInput.HeavyCable(key, cable.Value(key), diameter)
            : null;
    }

    // By the least stiffness that the recordings allow.
    private static ImplausibleInput? OfStiffness(RecordingFit recording, FitResult result)
    {
        CableModel cable = recording.Cable;
        FittedValue? fitted = Array.Find(result.MainValues, value =>
            value.Parameter == Parameter.BendingStiffness && recording.Dataset.Takes(value.Parameter, value.Owner)
        );
        double stiffness = fitted?.TotalLow ?? cable.Value(Parameter.BendingStiffness);
        double perLength = cable.CableMass / cable.Length;
        double modulus = stiffness / (Math.PI / 64 * Math.Pow(cable.Value(Parameter.Diameter), 4));
        if (cable.Has(Parameter.Diameter) && modulus > MostModulus)
            return new ImplausibleInput.Modulus(modulus);
        bool isTooStiff =
            cable.RigidLinks is null && perLength > 0 && stiffness > MostStiffnessForMass * perLength * perLength;
        return isTooStiff
            ? new ImplausibleInput.StiffForItsMass(cable.Value(Parameter.BendingStiffness), perLength)
            : null;
    }

    private static ImplausibleInput.LongForItsPeriod? OfStatedLength(CableModel cable, RecordingFit recording)
    {
        var (length, survey) = (cable.Length, recording.Dataset.Survey);
        bool isMeasured = !recording.Recording.IsPicture && survey.MarkedLength > QuickSwing * cable.MarkedLength;
        double pendulum =
            cable.Value(Parameter.Gravity, CableModel.StandardGravity) * Numbers.Square(survey.Period / Math.Tau);
        if (isMeasured || !cable.SwingsFreely || length < RoomHeight || pendulum > QuickSwing * QuickSwing * length)
            return null;

        // Stiffness only quickens a swing, so the cable is about as long as that pendulum, or longer.
        double shortest = Math.Max(ShortestLength, Math.Sqrt(QuickSwing) * pendulum);
        var unit = LengthUnits.First(inMetre => length / inMetre > shortest && length / inMetre < RoomHeight);
        return new(length, survey.Period, unit is var (name, size) ? (name, length / size) : null);
    }

    private static ImplausibleInput.FittedLength? OfFittedLength(RecordingFit recording) =>
        recording.Recording.IsPicture && recording.Cable.Length > RoomHeight ? new(recording.Cable.Length) : null;

    private static ImplausibleInput.OddPeriod? OfPeriod(RecordingFit recording)
    {
        double period = recording.Dataset.Survey.Period;
        bool isOdd = recording.Cable.SwingsFreely && period is < ShortestPeriod or > LongestPeriod;
        return isOdd ? new(period, period > LongestPeriod) : null;
    }

    private static ImplausibleInput.LargePart? OfParts(CableModel cable) =>
        Array.Find(Parts, part => cable.Value(part) > cable.Length) is { } large
            ? new(large, cable.Value(large))
            : null;

    private static ImplausibleInput.Angle? OfAngles(CableModel cable) =>
        Array.Find(Angles, angle => Math.Abs(cable.Value(angle)) > Math.Tau) is { } large
            ? new(large, cable.Value(large))
            : null;

    private static ImplausibleInput.Gravity? OfGravity(CableModel cable) =>
        cable.Value(Parameter.Gravity) > MostGravity ? new(cable.Value(Parameter.Gravity)) : null;
}
