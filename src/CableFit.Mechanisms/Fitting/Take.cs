using CableFit.Core.Dynamics;
using CableFit.Core.Estimation;
using CableFit.Core.Observation;
using CableFit.Mechanisms.Dynamics;
using CableFit.Mechanisms.Kinematics;

namespace CableFit.Mechanisms.Fitting;

/// <summary>A recording lies wholly before the time 0 of the laws that move its mechanism.</summary>
internal sealed record EndsBeforeLaws : Refusal;

/// <summary>One recording in the fit of a mechanism: the rows that are compared, and its own unknowns.</summary>
internal sealed record Take(Recording Recording, Tracks Compared, TakeStart Start, Viewpoint View)
{
    // Of a check's rows, as for a cable: the part from which its start is taken.
    private const int ChecksBeginning = 5;

    public Survey Survey => View.Survey;

    public double Periods => (Compared.Times[^1] - Start.Time) / Survey.Period;

    public double[] Coordinates => [.. Start.Coordinates, .. View.Coordinates];

    public Axis[] Axes => [.. Start.Axes, .. View.Axes];

    /// <inheritdoc cref="Dataset.PriorResiduals"/>
    public double[] PriorResiduals => [.. Start.Coordinates, .. View.PriorResiduals];

    /// <summary>Each way in which geometry lets a recording begin, likeliest first.</summary>
    /// <param name="assembly">With a guess at every value.</param>
    /// <param name="recording">Of its points.</param>
    /// <param name="motion">Of the recording.</param>
    public static Take[] Guesses(Assembly assembly, Recording recording, Survey motion)
    {
        bool isForced = assembly.Mechanism.IsForced;
        bool isWaiting = isForced && motion.Release is { WasHeld: true };
        double from = isWaiting ? motion.Tracks.Times[0] : FirstRowOfMotion(motion, isForced);
        MechanismState likeliest = isForced && !isWaiting ? StateAt(assembly, from) : assembly.Start;
        var registration = new Registration(assembly, likeliest, recording, motion, from);
        var finder = new PoseFinder(assembly, motion.Tracks.Dimensions);
        double time = isWaiting ? motion.Release!.Time - Delay(assembly, motion) : from;

        Tracks rows = Surveyor.Thinned(recording.Tracks).From(from);
        int beginning = rows.RowsBefore(time) + Math.Max(Survey.FewestRows, rows.From(time).Rows / ChecksBeginning);
        Tracks compared = recording.Source.IsCheck ? rows.Slice(0, Math.Min(rows.Rows, beginning)) : rows;
        IEnumerable<Take> Through(Viewpoint view)
        {
            Tracks world = motion.Tracks.With(view.ToWorld(motion.Tracks.Points));
            var points = Numbers.Generate(world.Markers, point => LocalMotion.Of(world, point, from, motion.Period));
            Point[] places =
            [
                .. points.Select(
                    (point, i) => isWaiting ? Point.Median(world.Until(motion.Release!.Time).Path(i)) : point.Position
                ),
            ];
            foreach (
                MechanismState pose in isForced ? [finder.Nearest(likeliest, places)] : registration.PosesAt(places)
            )
            {
                MechanismState state = isWaiting
                    ? pose
                    : finder.Moving(pose, Array.ConvertAll(points, point => point.Velocity));
                var start = new TakeStart(state, finder.Movements(state), time, Math.Tau / motion.Period, isWaiting);
                yield return new Take(recording, compared, start, view with { Estimate = view.Estimate.WithTilt() });
            }
        }
        return [.. registration.Views().SelectMany(Through)];
    }

    /// <summary>The inverse of <see cref="Coordinates"/>.</summary>
    public Take With(double[] coordinates) =>
        this with
        {
            Start = Start with { Coordinates = coordinates[..Start.Coordinates.Length] },
            View = View.With(coordinates[Start.Coordinates.Length..]),
        };

    // After any hold, and not before the laws begin.
    private static double FirstRowOfMotion(Survey motion, bool isForced)
    {
        Tracks rows = isForced ? motion.Tracks.From(0) : motion.Moving;
        if (rows.Rows < Survey.FewestRows)
            throw new RefusalException(new EndsBeforeLaws());
        bool IsSeen(int row) => rows.Row(row).ToArray().Any(point => point.IsSeen);
        return rows.Times[Enumerable.Range(0, rows.Rows).FirstOrDefault(IsSeen)];
    }

    // The guess's own, which also tells how many turns a driven joint has made.
    private static MechanismState StateAt(Assembly assembly, double time)
    {
        MechanismState state = MechanismRun
            .Finished(new(assembly, assembly.Start), [time], new SimulationOptions { KeepStates = true })
            .States[0];
        return state with { Work = 0 };
    }

    // From the beginning of the laws to the instant that would be taken for the release.
    private static double Delay(Assembly assembly, Survey motion)
    {
        double[] times = Array.ConvertAll(motion.Tracks.Times, time => time - motion.Release!.Time);
        IMechanismRun run = MechanismRun.Begin([new(assembly, assembly.Start)], times, new SimulationOptions());
        run.AdvanceTo(1);
        return run.Motions()[0] is { } guess ? Release.Find(guess.Markers, noise: 0)?.Time ?? 0 : 0;
    }
}
