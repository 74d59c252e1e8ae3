using System.Numerics;
using CableFit.Vision.Background;

namespace CableFit.Vision.Features;

/// <summary>How well a patch fits at one place.</summary>
/// <param name="Pose">Where it fits best.</param>
/// <param name="Mismatch">From 0 for a perfect fit to 1 where nothing is like it.</param>
/// <param name="Beside">
/// The least mismatch of the patch half its radius away, or of the bare cable. With no mark there, it is no greater.
/// </param>
internal readonly record struct Match(Pose Pose, double Mismatch, double Beside)
{
    public Point Place => Pose.Place;

    /// <summary>The plain colour that stood for the background, if one did.</summary>
    public Vector4? Plain { get; init; }

    /// <summary>The share of its step since the last frame by which the feature is blurred.</summary>
    public double Exposure { get; init; }
}

/// <summary>Fits patches of one size to frames, near where it is told to.</summary>
internal sealed class Matcher(Scenery scenery, int cell)
{
    // In cells. A patch that is farther off hardly overlaps its feature's detail.
    private const int Reach = 5;

    // In cells: room for the alignment to move, and for the blur and the blends at the closeup's edge.
    private const int Slack = 3;

    // Mismatch for each radian from the first angle, so that a symmetric thing is not taken to have spun.
    private const double TurnCost = 0.02;

    // This far out along its radius, a mark's patch shows the bare cable. Against a frame with the mark, a patch of
    // that is wrong in one place where a shifted patch is wrong in two, so its mismatch counts more.
    private const double BareShare = 0.8,
        BareRatio = 1.5;

    private readonly Closeup closeup = new(scenery, cell);

    /// <param name="frame">On the canvas.</param>
    /// <param name="patch">What to fit.</param>
    /// <param name="guess">Where to begin.</param>
    /// <param name="turns">From the guess's angle, to begin with.</param>
    /// <param name="plain">A colour in place of the background.</param>
    public Match Near(Raster frame, Patch patch, Pose guess, ReadOnlySpan<double> turns, Vector4? plain)
    {
        int aside = (patch.Radius + 1) / 2;
        closeup.Cut(frame, guess.Place, patch.Radius + aside + Reach + Slack, plain);
        var (start, least) = (guess, double.PositiveInfinity);
        foreach (double turn in turns)
        {
            var (place, own) = Descend(patch.Turned(guess.Angle + turn));
            if (own + TurnCost * Math.Abs(turn) < least)
                (start, least) = (new Pose(place, guess.Angle + turn), own + TurnCost * Math.Abs(turn));
        }
        var (pose, mismatch) = Alignment.Refine(closeup, patch, start);
        return new Match(pose, mismatch, Rival(patch.Turned(pose.Angle), pose.Place, aside)) { Plain = plain };
    }

    /// <summary>What a frame shows at a pose.</summary>
    public Patch Take(Raster frame, Pose pose, int radius, Vector4? plain)
    {
        closeup.Cut(frame, pose.Place, (int)(Math.Sqrt(2) * radius) + Slack, plain);
        return Cutout.Take(closeup, pose, radius, Cutout.ClearChange(scenery));
    }

    private (Point Place, double Mismatch) Descend(Patch turned)
    {
        var (x, y, least) = (0, 0, closeup.Mismatch(turned, 0, 0));
        for (int step = 0; step < Reach; step++)
        {
            var (fromX, fromY) = (x, y);
            foreach (var (across, down) in (ReadOnlySpan<(int, int)>)[(1, 0), (-1, 0), (0, 1), (0, -1)])
            {
                double mismatch = closeup.Mismatch(turned, fromX + across, fromY + down);
                if (mismatch < least)
                    (x, y, least) = (fromX + across, fromY + down, mismatch);
            }
            if ((x, y) == (fromX, fromY))
                break;
        }
        return (closeup.PlaceOf(x, y), least);
    }

    private double Rival(Patch turned, Point place, int distance)
    {
        var (middleX, middleY) = closeup.CellOf(place);
        if (Math.Max(Math.Abs(middleX), Math.Abs(middleY)) > Reach + Slack)
            return 0;
        var (least, along) = (1.0, new Point(1, 0));
        for (int y = -distance; y <= distance; y++)
        {
            for (int x = -distance; x <= distance; x++)
            {
                if (Math.Abs(x * x + y * y - distance * distance - 0.5) > distance)
                    continue;
                double mismatch = closeup.Mismatch(turned, middleX + x, middleY + y);
                if (mismatch < least)
                    (least, along) = (mismatch, new Point(x, y));
            }
        }
        Point end = BareShare * turned.Radius * along.Unit;
        double Bare(Point offset) => BareRatio * closeup.Mismatch(turned.DrawnOut(offset), middleX, middleY);
        return Math.Min(least, Math.Min(Bare(end), Bare(-1 * end)));
    }
}
