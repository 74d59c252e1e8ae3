namespace CableFit.Core.Model;

internal enum FarEnd
{
    Free,
    Pinned,
    Clamped,
}

/// <summary>What holds, moves and loads the ends of a cable.</summary>
internal sealed record Ends
{
    public static Ends Plain { get; } = new();

    public FarEnd Far { get; init; }

    public Drive? RootDrive { get; init; }

    public Drive? FarDrive { get; init; }

    /// <summary>On the first link, about z.</summary>
    public Schedule Torque { get; init; } = Schedule.None;

    /// <summary>On the tip.</summary>
    public Schedule Force { get; init; } = Schedule.None;

    /// <summary>On the last link, about axes that do not turn with it.</summary>
    public Schedule Couple { get; init; } = Schedule.None;

    /// <summary>On the last link about its own axis, as each value's z.</summary>
    public Schedule Twist { get; init; } = Schedule.None;

    public bool IsHeld => Far != FarEnd.Free;

    public bool IsDriven => RootDrive is not null || FarDrive is not null;

    public bool IsLoaded => Schedules.Any(schedule => !schedule.IsNone);

    /// <summary>The times at which some load changes, ascending.</summary>
    public double[] Changes =>
        [.. Schedules.SelectMany(schedule => schedule.Times).Where(double.IsFinite).Distinct().Order()];

    /// <summary>When a load first sets the cable moving; null if none does.</summary>
    public double? Onset =>
        Changes
            .Cast<double?>()
            .FirstOrDefault(time => Schedules.Any(schedule => schedule.At(time!.Value) != schedule.Steady));

    private Schedule[] Schedules => [Torque, Force, Couple, Twist];

    /// <summary>With every movement, and every load that changes, multiplied.</summary>
    public Ends Scaled(double factor) =>
        this with
        {
            RootDrive = RootDrive?.Scaled(factor),
            FarDrive = FarDrive?.Scaled(factor),
            Torque = Torque.Scaled(factor),
            Force = Force.Scaled(factor),
            Couple = Couple.Scaled(factor),
            Twist = Twist.Scaled(factor),
        };

    /// <summary>Refuses a stretch of time that a path does not cover.</summary>
    public void RequireCover(double from, double to)
    {
        void Require(SmoothPath? path, bool isRoot)
        {
            if (path is not null && (from < path.From - path.Spacing || to > path.To + path.Spacing))
                throw new RefusalException(
                    new PathTooShort(isRoot, new Interval(path.From, path.To), new Interval(from, to))
                );
        }
        Require(RootDrive?.End, isRoot: true);
        Require(FarDrive?.End, isRoot: false);
    }
}
