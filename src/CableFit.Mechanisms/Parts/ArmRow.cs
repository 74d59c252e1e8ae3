namespace CableFit.Mechanisms.Parts;

/// <summary>
/// One row of a Denavit-Hartenberg table. Its link's frame follows from the last by Rz(θ) Tz(d) Tx(a) Rx(α).
/// </summary>
internal readonly record struct ArmRow(double A, double Alpha, double D, double Theta)
{
    /// <summary>The base of an arm whose z points up, in a world whose y does.</summary>
    public static Pose Upright => new(new Rotation(new Point(1, 0), new Point(0, 0, -1), Point.Up), default);

    /// <summary>The base's frame and then each link's, with every coordinate at zero.</summary>
    /// <remarks>Each joint acts along the z axis of the frame before its link's.</remarks>
    public static Pose[] Frames(ArmRow[] rows, Pose first)
    {
        var frames = new Pose[rows.Length + 1];
        frames[0] = first;
        foreach (var (i, row) in rows.Index())
            frames[i + 1] =
                frames[i]
                * new Pose(Rotation.About(Point.Out, row.Theta), row.D * Point.Out)
                * new Pose(Rotation.About(new Point(1, 0), row.Alpha), new Point(row.A, 0));
        return frames;
    }
}
