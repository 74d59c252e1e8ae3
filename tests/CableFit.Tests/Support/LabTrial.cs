using CableFit.Core.Estimation;
using CableFit.Core.Observation;
using CableFit.Core.Results;
using CableFit.Core.Uncertainty;
using CableFit.Core.Vibration;

namespace CableFit.Tests.Support;

/// <summary>A mistake in what a user states.</summary>
internal enum Slip
{
    None,
    LoadInGrams,
    CableInGrams,
    BothInGrams,
    LengthInCentimetres,
    LengthTenPercentOff,
    WrongRoot,
    ForgottenLoad,
}

/// <summary>A simulated cable, and its experiment as a user with a tape and kitchen scales would state it.</summary>
internal sealed record LabTrial(CableModel Truth, Experiment Experiment, Recording Recording)
{
    /// <summary>The values whose intervals are judged.</summary>
    public static readonly Parameter[] Judged = [Parameter.BendingStiffness, Parameter.BendingDamping];

    // Far more than any fit begins with.
    private const int TrueLinks = 120;

    /// <summary>The same seed gives the same cable with every slip, but for a load where the slip needs one.</summary>
    public static LabTrial Of(int seed, Slip slip = Slip.None, bool isTapedByEye = false)
    {
        var random = new Random(seed);
        CableModel truth = RandomCable(random, needsLoad: slip is Slip.LoadInGrams or Slip.ForgottenLoad);
        Recording recording = Film(isTapedByEye ? TapedByEye(truth, new Random(~seed)) : truth, random);
        CableModel stated = Measured(truth, random);
        stated = WithSlip(stated, slip, truth.Root, isTooLong: random.Next(2) == 0);
        var settings = new FitSettings
        {
            ChoosesTerms = true,
            ChoosesRoot = slip != Slip.WrongRoot,
            ChoosesLinks = true,
        };
        return new LabTrial(truth, new Experiment("", stated) { Fit = settings, HasUsualLinks = true }, recording);
    }

    /// <summary>
    /// Whether a seed's cable is fitted in a few seconds, as one with friction or a sharp bend is not.
    /// </summary>
    public static bool IsQuick(int seed)
    {
        CableModel cable = RandomCable(new Random(seed), needsLoad: false);
        double weightMoment = CableModel.StandardGravity * cable.TotalMass * cable.Length * cable.Length;
        return !cable.Has(Parameter.FrictionMoment) && cable.Value(Parameter.BendingStiffness) > 0.01 * weightMoment;
    }

    public FitResult Fit() => Experiment.FitTo(Recording);

    public bool IsHeldBy(FittedValue value) =>
        (value.IsLowOpen || value.TotalLow <= Truth.Value(value.Parameter))
        && (value.IsHighOpen || Truth.Value(value.Parameter) <= value.TotalHigh);

    /// <summary>Whether an interval that people are shown leaves the truth out.</summary>
    public bool IsMissedBy(FitResult result) =>
        result.MainValues.Any(value => Judged.Contains(value.Parameter) && !IsHeldBy(value));

    // From a rope to a rod. A third have friction, a third drag, and a third of the loads lie beyond the tip.
    private static CableModel RandomCable(Random random, bool needsLoad)
    {
        double length = random.Between(0.4, 3);
        double mass = length * Math.Pow(10, random.Between(-1.5, 0));
        double load = mass * Math.Pow(10, random.Between(-1, 0.4));
        load = random.Next(3) == 0 && !needsLoad ? 0 : load;
        double weight = CableModel.StandardGravity * (mass + load);
        double stiffness = weight * length * length * Math.Pow(10, random.Between(-3, 0));
        RootType root = random.Next(3) == 0 ? RootType.Pinned : RootType.Clamped;
        CableModel cable = Rigs.Cable(
            TrueLinks,
            root,
            length,
            mass / length,
            load,
            stiffness,
            0,
            random.GetItems([3, 4, 6, 12], 1)[0]
        );

        double rate = Math.Tau * Modes.LowestFrequency((cable with { LinkCount = 24 }).ToRig());
        double damping = stiffness / rate * random.Between(0.02, 0.12);
        cable = cable.With(Parameter.BendingDamping, damping);
        if (root == RootType.Pinned)
            cable = cable.With(Parameter.RootDamping, weight * length / rate * random.Between(0.005, 0.03));

        var (friction, stick) = (stiffness / length * random.Between(0.03, 0.2), stiffness * random.Between(2, 10));
        if (random.Next(3) == 0)
            cable = cable.With(Parameter.FrictionMoment, friction).With(Parameter.StickStiffness, stick);
        double drag = (mass + load) / (length * length) * random.Between(0.03, 0.3);
        if (random.Next(3) == 0)
            cable = cable.With(Parameter.Drag, drag);
        double offset = Math.Min(0.05 * length, 0.06 * Math.Cbrt(load)) * random.NextDouble();
        return random.Next(3) == 0 && load > 0 ? cable.With(Parameter.LoadOffset, offset) : cable;
    }

    // Each marker but the tip's is up to 15 mm or a fifth of a gap from its even place.
    private static CableModel TapedByEye(CableModel cable, Random random)
    {
        double[] even = cable.Markers!.Distances(cable.Length);
        double reach = Math.Min(0.015, even[0] / 5);
        double[] at = [.. even[..^1].Select(place => place + random.Between(-reach, reach)), even[^1]];
        return cable with { Markers = new(at.Length, at) };
    }

    // Five swings, half of them in pixels, with the noise of a good tracker to a poor one.
    private static Recording Film(CableModel truth, Random random)
    {
        double length = truth.Length;
        double period = 1 / Modes.LowestFrequency((truth with { LinkCount = 24 }).ToRig());
        var start = new Start(
            StartShape.Settled,
            random.Between(0.9, 0.97) * length * Point.Along(random.Between(0.4, 0.8))
        );
        double[] times = Rigs.Times(5.3 * period, rate: 30 / period);
        Tracks tracks = Simulator
            .Run(truth.From(start, release: 0.31 * period), times, new SimulationOptions { Tolerance = 1e-6 })
            .Markers.WithNoise(length * random.Between(2e-4, 8e-4), random);
        View view =
            random.Next(2) == 0
                ? new View(new Point(900, 60), 900 / length, random.Between(-0.05, 0.05), IsPicture: true)
                : new View(new Point(0.2, 1), 1, 0, IsPicture: false);
        return new Recording(new RecordingSource("swing", "swing"), tracks.Map(view.ToRecording), view.IsPicture);
    }

    private static CableModel Measured(CableModel truth, Random random)
    {
        CableModel stated = new(MarkerLayout.UsualLinks(truth.Markers!.Count), RootType.Joint, truth.Markers);
        foreach (Parameter key in new[] { Parameter.Length, Parameter.MassPerLength, Parameter.TipMass })
        {
            double value = truth.Value(key);
            stated = stated.With(
                key,
                value + StatedUncertainty.Usual.Of(key, value) / StatedValue.Deviations * random.Gaussian().X
            );
        }
        return stated;
    }

    private static CableModel WithSlip(CableModel stated, Slip slip, RootType root, bool isTooLong)
    {
        static CableModel Times(CableModel model, Parameter key, double factor) =>
            model.With(key, factor * model.Value(key));
        return slip switch
        {
            Slip.LoadInGrams => Times(stated, Parameter.TipMass, 1000),
            Slip.CableInGrams => Times(stated, Parameter.MassPerLength, 1000),
            Slip.BothInGrams => Times(Times(stated, Parameter.TipMass, 1000), Parameter.MassPerLength, 1000),
            Slip.LengthInCentimetres => Times(stated, Parameter.Length, 100),
            Slip.LengthTenPercentOff => Times(stated, Parameter.Length, isTooLong ? 1.1 : 0.9),
            Slip.WrongRoot => stated with { Root = root == RootType.Pinned ? RootType.Clamped : RootType.Pinned },
            Slip.ForgottenLoad => stated.Without(Parameter.TipMass),
            _ => stated,
        };
    }
}
