using System.Diagnostics;
using CableFit.Core.Dynamics;
using CableFit.Core.Results;
using CableFit.Core.Vibration;
using CableFit.Core.Views;

namespace CableFit.Core.Fitting;

/// <summary>Fits models of few links to the motion of an experiment's own, fine one.</summary>
internal sealed class Reducer
{
    // How much of the first release, drive or load the other one has.
    private const double OtherDrive = 0.7;

    private readonly Experiment experiment;
    private readonly SimulationOptions options;
    private readonly Rig fine;
    private readonly (Recording Recording, KnownStart Start)[] releases;
    private readonly Modes fineModes;

    public Reducer(Experiment experiment, CancellationToken cancellation)
    {
        this.experiment = experiment with
        {
            Model = experiment.Model with
            {
                Markers = experiment.Model.Markers ?? new MarkerLayout(experiment.Model.LinkCount),
            },
        };
        options = new SimulationOptions { Tolerance = experiment.Tolerance, Cancellation = cancellation };
        fine = this.experiment.Model.ToRig();

        // Few links may not reach as far aside as many, but they can bear the same force.
        Start start = (experiment.Start ?? new Start(StartShape.Hanging)).ByForce(fine);
        releases = Numbers.GenerateInParallel(2, i =>
            i == 0
                ? Release("fine", new KnownStart(start), isCheck: false)
                : Release("other-release", new KnownStart(OtherRelease(start), OtherDrive), isCheck: true)
        );
        if (
            experiment.Times.Length < Survey.FewestRows
            || !Survey.Moves(releases[0].Recording.Tracks, experiment.Tolerance, isPicture: false)
        )
            throw new InputException(
                "the fine model never moves, so there is nothing to fit. Give a start or a drive, and a simulation.duration of a few swings."
            );
        fineModes = Modes.Of(fine.FrozenAt(start.Clock));
    }

    public static void RequirePossible(Experiment experiment, int[] linkCounts)
    {
        if (experiment.Model.RigidLinks is not null)
            throw new InputException(
                "only a uniform cable can be reduced, not [[link]] tables. Describe it under [cable]."
            );
        foreach (int links in linkCounts)
        {
            if (links < 2 || links >= experiment.Model.LinkCount)
                throw new InputException(
                    Invariant(
                        $"--links {links} must be at least 2, and fewer than the {experiment.Model.LinkCount} of the fine model. Change it, or raise cable.links."
                    )
                );
            FreeValue.RequireFewEnough(experiment.Fit.Free, experiment.Model with { LinkCount = links });
        }
    }

    public FitResult Reduce(int links, IProgress<FitProgress>? progress, CancellationToken interruption)
    {
        CableModel model = Coarsened(links);
        Rig rig = model.ToRig();
        var reduced = experiment with
        {
            Model = model,
            Fit = experiment.Fit with
            {
                Method = experiment.Fit.Method == FitMethod.Auto ? FitMethod.LeastSquares : experiment.Fit.Method,
            },
        };
        FitResult result = new Fitter(reduced, progress, interruption: interruption).Fit(
            Array.ConvertAll(releases, release =>
                (release.Recording, release.Start with { Start = Coarsened(release.Start.Start, rig) })
            )
        );
        Trial trial = result.Recordings[0].Trial;
        return result with
        {
            Reduction = new Reduction(
                fineModes,
                Modes.Of(trial.Rig.FrozenAt(trial.Clock)),
                Seconds(experiment.ToTrial()),
                Seconds(trial)
            ),
        };
    }

    private (Recording, KnownStart) Release(string name, KnownStart start, bool isCheck)
    {
        Tracks tracks = Simulator.RunChecked(start.ToTrial(experiment.Model), experiment.Times, options).Motion.Markers;
        return (
            new Recording(
                new RecordingSource(name, name) { Origin = default(Point), IsCheck = isCheck },
                tracks,
                IsPicture: false
            ),
            start
        );
    }

    // To the other side, less far out and less slack: a mirror image alone would test nothing.
    private Start OtherRelease(Start start)
    {
        if (start.Shape == StartShape.Plucked)
            return start with { Pluck = new Pluck(OtherDrive * start.Pluck.At, OtherDrive * start.Pluck.Force) };
        double[] hanging = (start with { Shape = StartShape.Hanging, Given = null, TipVelocity = default })
            .Pose(fine)
            .Angles;
        if (start.Given is { } state)
        {
            return start with
            {
                Given = new ChainState(
                    [.. hanging.Zip(state.Angles, (rest, angle) => double.Lerp(rest, angle, -OtherDrive))],
                    Array.ConvertAll(state.Rates, rate => -OtherDrive * rate)
                ),
            };
        }
        var (rest, held) = (Lean.Of(fine.Nodes(hanging)[^1]), Lean.Of(start.Tip));
        Point direction = new Lean(
            double.Lerp(rest.X, held.X, -OtherDrive),
            double.Lerp(rest.Z, held.Z, -OtherDrive)
        ).Direction;
        return start with
        {
            Tip = double.Lerp(fine.Length, Math.Min(start.Tip.Length, fine.Length), OtherDrive) * direction,
            TipVelocity = -OtherDrive * start.TipVelocity.Across(direction),
        };
    }

    // The fine model's values, as far as they carry over. They are the first guess for what is free.
    private CableModel Coarsened(int links)
    {
        CableModel model = experiment.Model with { LinkCount = links };
        foreach (JointKeys keys in JointKeys.Both)
        {
            bool wantsBending = experiment.Fit.Free.Contains(keys.Bending) || experiment.Fit.Free.Contains(keys.Root);
            if (experiment.Model.Values.TryGetValue(keys.PerJoint, out double[]? given))
            {
                double share = (double)links / given.Length;
                double[] places = Numbers.Generate(given.Length, joint => (double)joint);
                model = wantsBending
                    ? (fine.HasHub ? model : model.With(keys.Root, given[0]))
                        .Without(keys.PerJoint)
                        .With(keys.Bending, given[1..].Average() * fine.Links[^1].Length)
                    : model.With(
                        keys.PerJoint,
                        Numbers.Generate(links, joint =>
                            joint == 0 ? given[0] : share * Numbers.Interpolate(places, given, joint / share)
                        )
                    );
            }
            else if (experiment.Fit.Free.Contains(keys.PerJoint))
            {
                model = model.With(keys.PerJoint, model.JointConstants(keys));
            }
        }
        return model;
    }

    private Start Coarsened(Start start, Rig rig) =>
        start.Given is { } state
            ? start with
            {
                Given = MeasuredStart.Through(fine, state, fine.Count, 0, 1).ToStart(rig).Given,
            }
            : start;

    // The quickest of a few runs, since anything else on the machine can only slow one down.
    private double Seconds(Trial trial) =>
        Enumerable
            .Range(0, 3)
            .Min(_ =>
            {
                long started = Stopwatch.GetTimestamp();
                Simulator.Run(trial, experiment.Times, options with { Cancellation = default });
                return Stopwatch.GetElapsedTime(started).TotalSeconds;
            });
}
