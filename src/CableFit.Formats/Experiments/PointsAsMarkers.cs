using CableFit.Core.Observation;
using CableFit.Formats.Tables;
using CableFit.Mechanisms.Parts;

namespace CableFit.Formats.Experiments;

/// <summary>
/// Describes a mechanism's points to the readers and trackers, which know only markers along a chain.
/// </summary>
internal static class PointsAsMarkers
{
    // In metres. Points that lie on each other still get places of their own.
    private const double LeastGap = 1e-3;

    /// <param name="settings">Of a mechanism that carries no cable.</param>
    /// <param name="recordings">That are to be read; none for a simulation.</param>
    public static CableModel Of(Settings settings, RecordingSource[] recordings)
    {
        RequireNoCable(settings);
        Mechanism mechanism = MechanismReader.Read(settings);
        Point[] places =
        [
            .. mechanism.Joints.Take(1).Select(joint => joint.At).DefaultIfEmpty(),
            .. mechanism.Points.Select(point => point.At),
        ];
        double[] along = Numbers.RunningSums(
            places.Zip(places.Skip(1), (near, far) => Math.Max(LeastGap, near.DistanceTo(far)))
        );
        bool isFlat = ModelReader.DimensionsOf(settings, otherwise: 3) == 2 || recordings.Any(IsFlat);

        // Their order is the experiment's, and they do not show which way is down.
        return new CableModel(1, RootType.Joint, new MarkerLayout(along.Length, along))
        {
            Dimensions = isFlat ? 2 : 3,
            FollowsRoot = true,
        }
            .With(Parameter.Length, along[^1])
            .With(Parameter.Gravity, 0);
    }

    // A file that cannot be read is refused when it is loaded.
    private static bool IsFlat(RecordingSource recording)
    {
        try
        {
            return InputFiles.KindOf(recording) != InputKind.Table || TracksReader.ReadRaw(recording).Dimensions == 2;
        }
        catch (InputException)
        {
            return true;
        }
    }

    private static void RequireNoCable(Settings settings)
    {
        if (
            settings
                .All.Select(one => one.Setting)
                .FirstOrDefault(given => !KeyGroups.SuitsMechanism(Keys.Named(given.Key)!)) is
            { } extra
        )
            throw extra.Refusal(
                $"is a key of a cable, and this experiment is a mechanism. Remove it, or hang a cable from "
                    + $"the mechanism with {Keys.RootPoint}."
            );
        if (settings[Keys.MarkersKind] is { } kind && kind.Choice<MarkerKind>() == MarkerKind.None)
            throw kind.Refusal(
                "is \"none\", which follows a bare cable. Use \"color\" or \"feature\" for a mechanism's points."
            );
    }
}
