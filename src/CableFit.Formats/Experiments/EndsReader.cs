using CableFit.Formats.Tables;

namespace CableFit.Formats.Experiments;

/// <summary>Reads what holds, moves and loads the cable's ends.</summary>
internal sealed class EndsReader(Settings settings, Purpose purpose, int dimensions)
{
    public CableModel AddTo(CableModel model)
    {
        bool followsRoot = settings["root.follow"]?.Flag() ?? false,
            followsFar = settings["far_end.follow"]?.Flag() ?? false,
            isFarDriven = followsFar || settings["far_end.path"] is not null;
        FarEnd far = settings["far_end.type"]?.Choice<FarEnd>()
            ?? (isFarDriven || settings["far_end.at"] is not null ? FarEnd.Pinned : FarEnd.Free);
        if (far == FarEnd.Free && isFarDriven)
            throw settings["far_end.type"]!.Refusal(
                "is \"free\", so nothing can move that end. Make it \"pinned\" or \"clamped\"."
            );
        if (far != FarEnd.Free && settings["far_end.force"] is { } idle)
            throw idle.Refusal(
                "would only push on the support of an end that is held. Remove it, or make far_end.type \"free\"."
            );
        if (
            dimensions == 3
            && (settings["root.torque"] ?? (model.Root == RootType.Hub ? settings["root.type"] : null)) is { } planar
        )
            throw planar.Refusal(
                "describes a motor that turns the cable in one plane. Set environment.dimensions to 2."
            );
        var ends = new Ends
        {
            Far = far,
            RootDrive = DriveOf("root", followsRoot),
            FarDrive = DriveOf("far_end", followsFar),
            Torque = FromStart(ScheduleOf("root.torque", AboutZ)),
            Force = ScheduleOf("far_end.force", value => value.Point(dimensions, "N")),
            Couple = ScheduleOf("far_end.couple", value =>
                dimensions == 2 ? AboutZ(value) : value.Point(dimensions, "N m")
            ),
            Twist = FromStart(ScheduleOf("far_end.twist", AboutZ)),
        };
        bool follows = purpose.UsesRecordings();
        return model with { Ends = ends, FollowsRoot = followsRoot && follows, FollowsFarEnd = followsFar && follows };
    }

    /// <summary>The file that drives an end, unless this is a fit in which that end follows its marker.</summary>
    public string? PathOf(string end) =>
        settings[$"{end}.path"] is { Value: not Drive } file
        && !(purpose.UsesRecordings() && settings[$"{end}.follow"]?.Flag() == true)
            ? settings.PathOf(file)
            : null;

    private static Point AboutZ(Setting value) => value.Number("N m", Sign.Any) * Point.Out;

    // No pose at rest need exist under these, so a plain number begins with the run.
    private static Schedule FromStart(Schedule schedule) =>
        schedule.IsSteady ? schedule with { Times = [0] } : schedule;

    private Schedule ScheduleOf(string key, Func<Setting, Point> value) =>
        settings[key] is not { } given ? Schedule.None
        : given.Table("s", value) is var (times, values) ? new Schedule(times, values)
        : Schedule.Always(value(given));

    private Drive? DriveOf(string end, bool follows)
    {
        if (settings[$"{end}.path"]?.Value is Drive given)
            return given;
        if (PathOf(end) is not { } path)
        {
            return
                follows
                && (purpose is Purpose.Simulate or Purpose.Reduce || (purpose == Purpose.Modes && end != "root"))
                ? throw settings[$"{end}.follow"]!.Refusal(
                    $"needs a recording to follow, which only a fit reads. Give {end}.path, or use the fitted.toml that a fit wrote."
                )
                : null;
        }
        RawTracks tracks = TracksReader.ReadRaw(new RecordingSource("", path));
        return
            tracks.IsPixels
            || tracks.Names.Length > 2
            || tracks.Dimensions > dimensions
            || tracks.Times.Length < SmoothPath.FewestPoints
            ? throw new InputException(
                Invariant(
                    $"{path} is not a path for {end}.path. That is at least {SmoothPath.FewestPoints} rows of t,x1,y1{(dimensions == 3 ? ",z1" : "")} in metres, with a second marker only if the end's grip turns."
                )
            )
            : InputException.Within(path, () => Drive.Along(tracks.Positions.ToTracks(), isRoot: end == "root"));
    }
}
