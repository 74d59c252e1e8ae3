using CableFit.Core.Observation;

namespace CableFit.Core.Estimation;

/// <summary>The cameras of a recording, as corrections to where its tracks alone put them.</summary>
/// <remarks>
/// They are all turned together, which is how the motion says which way is up. Then each has its own.
/// </remarks>
internal sealed record CameraEstimate
{
    // In radians: how far off a first guess at the vertical may be, and a step that keeps to its valley.
    private const double UsualTurn = 0.3,
        TurnStride = 0.1;

    // A model that is far off would bend the cameras to suit it, so they are held to where their rays meet. A model
    // that fits says that itself, and this then adds only a few percent to what the same tracks tell it.
    private const double TracksWeight = 0.5;

    private readonly CameraSetUnknowns own;
    private readonly Point root;

    /// <param name="filming">What is corrected.</param>
    /// <param name="root">In the recording's tracks.</param>
    public CameraEstimate(Filming filming, Point root)
    {
        (Filming, this.root) = (filming, root);
        own = new CameraSetUnknowns(filming.Cameras, filming.Clips, filming.Middle);
        Coordinates = new double[Turns + own.Axes.Length];
    }

    public Filming Filming { get; }

    /// <summary>The turns about x, z and perhaps y, and then each camera's own.</summary>
    public double[] Coordinates { get; init; }

    public Axis[] Axes => [.. Enumerable.Repeat(Axis.Unbounded(TurnStride), Turns), .. own.Axes];

    private int Turns => Filming.HasOwnHeading ? 3 : 2;

    /// <summary>In the model's axes.</summary>
    /// <param name="view">Has the root and the scale of the recording's tracks.</param>
    public PlacedCamera[] Placed(View view)
    {
        PlacedCamera[] cameras = own.At(Coordinates.AsSpan(Turns));
        var tilt = Rotation.By(new Point(Coordinates[0], 0, Coordinates[1]));
        double heading = Filming.HasOwnHeading
            ? Coordinates[2]
            : cameras[0].Heading - cameras[0].TurnedAbout(root, tilt).Heading;
        Rotation turn = Rotation.About(Point.Up, heading) * tilt;
        return
        [
            .. cameras
                .Select(camera => camera.TurnedAbout(root, turn))
                .Select(camera => camera with { Position = view.ToWorld(camera.Position) }),
        ];
    }

    /// <summary>
    /// Takes a point of the recording's tracks to where the same pixels put it now, in the model's axes.
    /// </summary>
    public Func<Point, Point> ToWorld(View view)
    {
        PlacedCamera[] placed = Placed(view);
        return point =>
            point.IsSeen
                ? Triangulation.Of(
                    placed,
                    Array.ConvertAll(Filming.Cameras, camera => camera.ToPixel(point)),
                    view.ToWorld(point)
                )
                : point;
    }

    /// <summary>In units of their usual sizes.</summary>
    public IEnumerable<double> PriorResiduals()
    {
        double[] corrections = Coordinates[Turns..];
        double FromTracks(int column) =>
            TracksWeight * corrections.Select((value, row) => Filming.Firmness[row, column] * value).Sum();
        return
        [
            .. Coordinates[..Turns].Select(turn => turn / UsualTurn),
            .. own.PriorResiduals(own.At(corrections)),
            .. Numbers.Generate(corrections.Length, FromTracks),
        ];
    }
}
