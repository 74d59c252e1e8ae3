using CableFit.Core.Dynamics;
using CableFit.Core.Observation;
using CableFit.Core.Results;
using CableFit.Mechanisms.Dynamics;
using CableFit.Mechanisms.Kinematics;

namespace CableFit.Mechanisms.Fitting;

/// <summary>No pose of the mechanism is near to the first row of a recording.</summary>
internal sealed record StartNotFound : Refusal;

/// <summary>One recording beside the fitted mechanism, in the mechanism's own axes.</summary>
internal sealed record MechanismMatch : RecordingMatch
{
    private readonly Take take;

    private MechanismMatch(Take take, MechanismMotion motion, Tracks measured)
        : base(
            measured,
            motion.Points.In(measured.Dimensions),
            motion.Trial.StartTime,
            MostMoving(measured),
            motion.Options.Tolerance
        ) => (this.take, Motion) = (take, motion);

    public MechanismMotion Motion { get; }

    public override Recording Recording => take.Recording;

    public override Survey Survey => take.Survey;

    public override View View => take.View.View;

    /// <summary>From the mechanism's axes to the recording's, about the vertical.</summary>
    public double Yaw => take.View.Yaw ?? 0;

    public static MechanismMatch Of(Take take, Assembly assembly, SimulationOptions options)
    {
        Tracks recorded = take.Recording.Tracks;
        MechanismTrial trial = take.Start.ToTrial(assembly) ?? throw new RefusalException(new StartNotFound());
        var motion = new MechanismMotion(trial, MechanismRun.Points(trial, recorded.Times, options), options);
        return new MechanismMatch(take, motion, recorded.With(take.View.ToWorld(recorded.Points)))
        {
            Shape = motion.Shape.In(recorded.Dimensions),
        };
    }

    private static int[] MostMoving(Tracks tracks) =>
        [.. Enumerable.Range(0, tracks.Markers).OrderByDescending(tracks.Travel).Take(2).Order()];
}
