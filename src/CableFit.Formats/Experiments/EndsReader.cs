using CableFit.Core.Observation;
using CableFit.Formats.Tables;

namespace CableFit.Formats.Experiments;

/// <summary>The two keys that can move one end.</summary>
internal sealed record DriveKeys(Key Follow, Key Path)
{
    public static readonly DriveKeys Root = new(Keys.RootFollow, Keys.RootPath);
    public static readonly DriveKeys FarEnd = new(Keys.FarEndFollow, Keys.FarEndPath);
}

/// <summary>Reads what holds, moves and loads the cable's ends.</summary>
internal sealed class EndsReader(Settings settings, Purpose purpose, int dimensions)
{
    // The end's own, and one on its grip.
    private const int MostPathMarkers = 2;

    public CableModel AddTo(CableModel model)
    {
        var (followsRoot, followsFar) = (Follows(DriveKeys.Root), Follows(DriveKeys.FarEnd));
        FarEnd far = FarType(isDriven: followsFar || settings[Keys.FarEndPath] is not null);
        Setting? motor = settings[Keys.RootTorque] ?? (model.Root == RootType.Hub ? settings[Keys.RootType] : null);
        if (dimensions == 3 && motor is not null)
            throw motor.Refusal(
                $"describes a motor that turns the cable in one plane. Set {Keys.EnvironmentDimensions} to 2."
            );

        var ends = new Ends
        {
            Far = far,
            RootDrive = MechanismReader.Carried(settings, dimensions) ?? DriveOf(DriveKeys.Root),
            FarDrive = DriveOf(DriveKeys.FarEnd),
            Torque = FromStart(ScheduleOf(Keys.RootTorque, AboutZ)),
            Force = ScheduleOf(Keys.FarEndForce, value => value.Point(dimensions, "N")),
            Couple = ScheduleOf(Keys.FarEndCouple, value =>
                dimensions == 2 ? AboutZ(value) : value.Point(dimensions, "N m")
            ),
            Twist = FromStart(ScheduleOf(Keys.FarEndTwist, AboutZ)),
        };
        bool canFollow = purpose.UsesRecordings();
        return model with
        {
            Ends = ends,
            FollowsRoot = followsRoot && canFollow,
            FollowsFarEnd = followsFar && canFollow,
        };
    }

    /// <summary>The file that drives an end, unless this is a fit in which that end follows its marker.</summary>
    public string? PathOf(DriveKeys end)
    {
        if (settings[end.Path] is not { Value: not Drive } file)
            return null;
        return purpose.UsesRecordings() && Follows(end) ? null : settings.PathOf(file);
    }

    private static Point AboutZ(Setting value) => value.Number("N m", Sign.Any) * Point.Out;

    // No pose at rest need exist under these, so a plain number begins with the run.
    private static Schedule FromStart(Schedule schedule) =>
        schedule.IsSteady ? schedule with { Times = [0] } : schedule;

    private bool Follows(DriveKeys end) => settings[end.Follow]?.Flag() ?? false;

    private FarEnd FarType(bool isDriven)
    {
        Setting? given = settings[Keys.FarEndType];
        FarEnd usual = isDriven || settings[Keys.FarEndAt] is not null ? FarEnd.Pinned : FarEnd.Free;
        FarEnd far = given?.Choice<FarEnd>() ?? usual;
        if (far == FarEnd.Free && isDriven)
            throw given!.Refusal("is \"free\", so nothing can move that end. Make it \"pinned\" or \"clamped\".");
        if (far != FarEnd.Free && settings[Keys.FarEndForce] is { } force)
            throw force.Refusal(
                $"would only push on the support of an end that is held. "
                    + $"Remove it, or make {Keys.FarEndType} \"free\".",
                Keys.FarEndType
            );
        return far;
    }

    private Schedule ScheduleOf(Key key, Func<Setting, Point> value)
    {
        if (settings[key] is not { } given)
            return Schedule.None;
        return given.Table("s", value) is var (times, values)
            ? new Schedule(times, values)
            : Schedule.Always(value(given));
    }

    private Drive? DriveOf(DriveKeys end)
    {
        if (settings[end.Path]?.Value is Drive given)
            return given;
        if (PathOf(end) is { } path)
            return ReadDrive(path, end);

        // Modes take the root as still, wherever it is.
        bool needsPath =
            purpose is Purpose.Simulate or Purpose.Reduce || (purpose == Purpose.Modes && end != DriveKeys.Root);
        if (needsPath && Follows(end))
            throw settings[end.Follow]!.Refusal(
                $"needs a recording to follow, which only a fit reads. "
                    + $"Give {end.Path}, or use the fitted.toml that a fit wrote."
            );
        return null;
    }

    private Drive ReadDrive(string path, DriveKeys end)
    {
        RawTracks tracks = TracksReader.ReadRaw(new RecordingSource("", path));
        if (
            tracks.IsPixels
            || tracks.Names.Length > MostPathMarkers
            || tracks.Dimensions > dimensions
            || tracks.Times.Length < SmoothPath.FewestPoints
        )
        {
            string columns = dimensions == 3 ? "t,x1,y1,z1" : "t,x1,y1";
            throw new InputException(
                Invariant(
                    $"{path} is not a path for {end.Path}. That is at least {SmoothPath.FewestPoints} rows of "
                        + $"{columns} in metres, with a second marker only if the end's grip turns."
                )
            );
        }
        return Refusals.Within(path, () => Drive.Along(tracks.Positions.ToTracks(), isRoot: end == DriveKeys.Root));
    }
}
