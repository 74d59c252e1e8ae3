using System.Diagnostics;
using CableFit.Core.Dynamics;
using CableFit.Core.Results;
using CableFit.Core.Statics;
using CableFit.Core.Views;

namespace CableFit.Core.Fitting;

/// <summary>Fits models of few links to the motion of an experiment's own, fine one.</summary>
internal sealed class Reducer
{
    private readonly Experiment experiment;
    private readonly SimulationOptions options;
    private readonly Rig fine;
    private readonly (Recording Recording, Start Start)[] releases;
    private readonly Modes fineModes;

    public Reducer(Experiment experiment, CancellationToken cancellation)
    {
        this.experiment = experiment with
        {
            Model = experiment.Model with { Markers = experiment.Model.Markers ?? new MarkerLayout(experiment.Model.LinkCount) },
        };
        options = new SimulationOptions { Tolerance = experiment.Tolerance, Cancellation = cancellation };
        fine = this.experiment.Model.ToRig();
        Start start = experiment.Start ?? new Start(StartShape.Hanging);
        releases = Numbers.GenerateInParallel(2, i =>
            i == 0 ? Release("fine", start, isCheck: false) : Release("other-release", OtherRelease(start), isCheck: true)
        );
        if (experiment.Times.Length < Survey.FewestRows || !Survey.Moves(releases[0].Recording.Tracks, experiment.Tolerance, isPicture: false))
            throw new InputException(
                "the fine model never moves, so there is nothing to fit. Give start.shape and start.tip, and a simulation.duration of a few swings."
            );
        fineModes = Modes.Of(fine);
    }

    public static void RequirePossible(Experiment experiment, int[] linkCounts)
    {
        if (experiment.Model.RigidLinks is not null)
            throw new InputException("only a uniform cable can be reduced, not [[link]] tables. Describe it under [cable].");
        foreach (int links in linkCounts)
        {
            if (links < 2 || links >= experiment.Model.LinkCount)
                throw new InputException(
                    Invariant(
                        $"--links {links} must be at least 2, and fewer than the {experiment.Model.LinkCount} of the fine model. Change it, or raise cable.links."
                    )
                );
            FreeValue.RequireFewEnough(experiment.Fit, experiment.Model with { LinkCount = links });
        }
    }

    public FitResult Reduce(int links, IProgress<FitProgress>? progress, CancellationToken interruption)
    {
        CableModel model = Coarsened(links);
        Rig rig = model.ToRig();
        var reduced = experiment with
        {
            Model = model,
            Fit = experiment.Fit with { Method = experiment.Fit.Method == FitMethod.Auto ? FitMethod.LeastSquares : experiment.Fit.Method },
        };
        FitResult result = new Fitter(reduced, progress, interruption: interruption).Fit(
            Array.ConvertAll(releases, release => (release.Recording, Coarsened(release.Start, rig)))
        );
        Trial trial = result.Recordings[0].Trial;
        return result with { Reduction = new Reduction(fineModes, Modes.Of(trial.Rig), Seconds(experiment.ToTrial()), Seconds(trial)) };
    }

    private (Recording, Start) Release(string name, Start start, bool isCheck)
    {
        Tracks tracks = Simulator.RunChecked(new Trial(fine, start.Pose(fine)), experiment.Times, options).Motion.Markers;
        return (new Recording(new RecordingSource(name, name) { Origin = default(Point), IsCheck = isCheck }, tracks, IsPicture: false), start);
    }

    // To the other side, less far out and less slack: a mirror image alone would test nothing.
    private Start OtherRelease(Start start)
    {
        const double Share = -0.7;
        double[] hanging = Equilibrium.Hanging(fine);
        if (start.Given is { } state)
        {
            return start with
            {
                Given = new ChainState(
                    [.. hanging.Zip(state.Angles, (rest, angle) => double.Lerp(rest, angle, Share))],
                    Array.ConvertAll(state.Rates, rate => Share * rate)
                ),
            };
        }
        double direction = double.Lerp(fine.Nodes(hanging)[^1].Angle, start.Tip.Angle, Share);
        return start with { Tip = double.Lerp(fine.Length, Math.Min(start.Tip.Length, fine.Length), -Share) * Point.Along(direction) };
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
                double share = (double)links / fine.Count;
                double[] places = Numbers.Generate(fine.Count, joint => (double)joint);
                model = wantsBending
                    ? model.Without(keys.PerJoint).With(keys.Root, given[0]).With(keys.Bending, given[1..].Average() * fine.Links[0].Length)
                    : model.With(
                        keys.PerJoint,
                        Numbers.Generate(links, joint => joint == 0 ? given[0] : share * Numbers.Interpolate(places, given, joint / share))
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
        start.Given is { } state ? MeasuredStart.Through(fine, state, fine.Count, 0, 1).ToStart(rig) : start;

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
