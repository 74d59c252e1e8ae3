using System.Diagnostics;
using CableFit.Core.Dynamics;
using CableFit.Core.Estimation;
using CableFit.Core.Observation;
using CableFit.Core.Results;
using CableFit.Core.Statics;
using CableFit.Core.Vibration;

namespace CableFit.Core.Identification;

/// <summary>An experiment's own, fine model with its motions, to which models of fewer links are fitted.</summary>
/// <param name="Experiment">With markers, even if it was given none.</param>
/// <param name="Motions">One to fit, and another that is only predicted.</param>
/// <param name="Modes">About its pose at rest.</param>
internal sealed record FineModel(Experiment Experiment, KnownMotion[] Motions, Modes Modes)
{
    // How much of the first release, drive or load the other one has.
    private const double OtherShare = 0.7;

    // A single link has no bending to fit.
    private const int FewestLinks = 2;

    // The quickest of a few runs is timed, since anything else on the machine can only slow one down.
    private const int TimedRuns = 3;

    public static void RequireReducible(Experiment experiment, int[] linkCounts)
    {
        if (experiment.Model.RigidLinks is not null)
            throw new RefusalException(new FineModelNotUniform());
        foreach (int links in linkCounts)
        {
            if (links < FewestLinks || links >= experiment.Model.LinkCount)
                throw new RefusalException(new BadReducedLinks(links, FewestLinks, experiment.Model.LinkCount));
            FreeValue.RequireFewEnough(experiment.Fit.Free, experiment.Model with { LinkCount = links });
        }
    }

    public static FineModel Simulate(Experiment given, Action<CheckProgress> watcher, CancellationToken cancellation)
    {
        CableModel model = given.Model with
        {
            Markers = given.Model.Markers ?? new MarkerLayout(given.Model.LinkCount),
        };
        var options = new SimulationOptions { Tolerance = given.Tolerance, Cancellation = cancellation };
        Rig rig = model.ToRig();
        KnownMotion Run(string name, KnownStart start, bool isCheck)
        {
            Tracks tracks = CheckedRun
                .Of(start.ToTrial(model), given.Times, options, isCheck ? null : watcher)
                .Motion.Markers;
            var source = new RecordingSource(name, name) { Origin = default(Point), IsCheck = isCheck };
            return new KnownMotion(new Recording(source, tracks, IsPicture: false), start);
        }

        // Few links may not reach as far aside as many, but they can bear the same force.
        Start start = (given.Start ?? new Start(StartShape.Hanging)).ByForce(rig);
        Func<KnownMotion>[] runs =
        [
            () => Run("fine", new KnownStart(start), isCheck: false),
            () => Run("other-release", new KnownStart(OtherRelease(start, rig), OtherShare), isCheck: true),
        ];
        KnownMotion[] motions = Numbers.GenerateInParallel(runs.Length, i => runs[i]());
        Tracks first = motions[0].Recording.Tracks;
        if (first.Rows < Survey.FewestRows || !Survey.Moves(first, given.Tolerance, isPicture: false))
            throw new RefusalException(new FineModelIsStill());
        return new FineModel(given with { Model = model }, motions, Modes.Of(rig.FrozenAt(start.Clock)));
    }

    /// <summary>The modes and the speed of a reduced model, beside this one's.</summary>
    public Reduction CompareWith(FitResult reduced)
    {
        Trial trial = reduced.Recordings[0].Trial;
        return new Reduction(
            Modes,
            Modes.Of(trial.Rig.FrozenAt(trial.Clock)),
            Seconds(Experiment.ToTrial()),
            Seconds(trial)
        );
    }

    // To the other side, less far out and less slack: a mirror image alone would test nothing.
    private static Start OtherRelease(Start start, Rig rig)
    {
        static double Mirrored(double rest, double held) => double.Lerp(rest, held, -OtherShare);
        if (start.Shape == StartShape.Plucked)
            return start with { Pluck = new Pluck(OtherShare * start.Pluck.At, OtherShare * start.Pluck.Force) };
        Start atRest = start with { Shape = StartShape.Hanging, Given = null, TipVelocity = default };
        double[] hanging = atRest.Pose(rig).Angles;
        if (start.Given is { } state)
        {
            double[] rates = Array.ConvertAll(state.Rates, rate => -OtherShare * rate);
            return start with { Given = new ChainState([.. hanging.Zip(state.Angles, Mirrored)], rates) };
        }
        var (rest, held) = (Lean.Of(rig.Nodes(hanging)[^1]), Lean.Of(start.Tip));
        Point direction = new Lean(Mirrored(rest.X, held.X), Mirrored(rest.Z, held.Z)).Direction;
        double chord = double.Lerp(rig.Length, Math.Min(start.Tip.Length, rig.Length), OtherShare);
        return start with { Tip = chord * direction, TipVelocity = -OtherShare * start.TipVelocity.Across(direction) };
    }

    private double Seconds(Trial trial)
    {
        double Once()
        {
            long started = Stopwatch.GetTimestamp();
            Simulator.Run(trial, Experiment.Times, new SimulationOptions { Tolerance = Experiment.Tolerance });
            return Stopwatch.GetElapsedTime(started).TotalSeconds;
        }
        return Enumerable.Range(0, TimedRuns).Min(_ => Once());
    }
}
