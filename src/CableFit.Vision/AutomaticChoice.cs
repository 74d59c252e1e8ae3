using CableFit.Core.Observation;
using CableFit.Vision.Association;
using CableFit.Vision.Lines;
using CableFit.Vision.Trackers;

namespace CableFit.Vision;

/// <summary>
/// Finds out what a clip shows: coloured markers, markers or a bob of no strong colour, or a bare cable. Colour is the
/// most exact and the quickest, but it is believed only where it swings as a whole cable's markers do.
/// </summary>
internal sealed class AutomaticChoice(Viewing viewing)
{
    // Three evenly spaced patches that keep together are no chance, but any two may be.
    private const int SureChain = 3;

    // Of the points. Spots and lines are more easily mistaken than colours, so more of them must be seen.
    private const double SeenByColor = 0.5,
        SeenOtherwise = 0.8;

    // Of the picture's diagonal. What swings less may be trembling in the wind of something else.
    private const double LeastSwingShare = 0.004;

    // Of the diagonal: two paths that are nearer to each other are one thing's.
    private const double SameThingShare = 0.02;

    // Of one thing's two tracks, that by colour is taken unless it is seen less, or is noisier, by these factors.
    private const double SeenFactor = 0.85,
        NoiseFactor = 1.5;

    // Of the diagonal: room around a path for the bob itself, and for a lens or a shake that has been undone.
    private const double MarginShare = 0.05;

    // Of counted markers with no line to bear them out: the stillest travels less than this share of the liveliest, and
    // that swings more than this share of what anything else does.
    private const double MostRootTravel = 0.7,
        LeastChainSwing = 0.5;

    // In gaps between markers. An end of the line that is farther from where they put it shows a marker missing.
    private const double EndTolerance = 0.6;

    /// <param name="markers">How many were stated; null if they are to be counted.</param>
    public Attempt Choose(int? markers) =>
        markers switch
        {
            null => Uncounted(viewing.Try(TrackingMethod.Color)),
            1 => Single(color: null),
            _ => Chain(viewing.Try(TrackingMethod.Color)),
        };

    private static double Seen(Attempt attempt) => attempt.Found?.Tracks.ShareOfPointsSeen ?? 0;

    private static double SwingOf(Attempt attempt) => attempt.Found is { } found ? Swing.Of(found.Tracks) : -1;

    private static double Diagonal(Attempt attempt) => double.Hypot(attempt.Scan.Size.Width, attempt.Scan.Size.Height);

    private static bool IsConvincing(Attempt attempt, double seen) =>
        Seen(attempt) >= seen && SwingOf(attempt) > LeastSwingShare * Diagonal(attempt);

    private static bool IsSureChain(Attempt color) =>
        color.Found?.Tracks.Markers >= SureChain && IsConvincing(color, SeenByColor);

    // The parts of one bob, or of a caption, all move alike.
    private static bool FansOut(Tracks tracks)
    {
        double[] travels = Numbers.Generate(tracks.Markers, marker => RootEnd.Travel(tracks, marker));
        return travels.Min() < MostRootTravel * travels.Max();
    }

    // With none found, the first one's refusal stands.
    private static Attempt Best(params Attempt[] attempts) =>
        attempts.MaxBy(attempt => attempt.Found is null ? -1 : Seen(attempt) * SwingOf(attempt))!;

    // A room of the bob's own colour is slow to search, so only the part that it swings in is.
    private static Region Around(Attempt motion)
    {
        Point[] path = [.. motion.Found!.Tracks.Points.Where(point => point.IsSeen)];
        double margin = MarginShare * Diagonal(motion);
        return new Region(
            path.Min(point => point.X) - margin,
            path.Min(point => point.Y) - margin,
            path.Max(point => point.X) + margin,
            path.Max(point => point.Y) + margin
        );
    }

    // Whether markers reach from within one gap of a line's root to its tip. A line that is shorter has missed a part.
    // One whose root moves has run out of the picture, and says nothing about that end.
    private static bool Spans(Tracks markers, TrackerOutcome.Found found)
    {
        Tracks line = found.Tracks;
        (double Root, double Tip, double Aside) Shortfall(int row)
        {
            Point[] points = line.Row(row).ToArray();
            if (!points.All(point => point.IsSeen) || !markers[row, 0].IsSeen || !markers[row, markers.Tip].IsSeen)
                return (double.NaN, double.NaN, double.NaN);
            var curve = new Curve([2 * points[0] - points[1], .. points]);
            var (first, last) = (curve.PlaceOf(markers[row, 0]), curve.PlaceOf(markers[row, markers.Tip]));
            double gap = Math.Abs(last - first) / markers.Tip;
            double aside = markers.Row(row).ToArray().Select(curve.DistanceTo).Median() / gap;
            return (Math.Min(first, last) / gap - 1, (curve.Length - Math.Max(first, last)) / gap, aside);
        }
        var rows = Numbers.Generate(markers.Rows, Shortfall);
        var (root, tip) = (rows.Select(row => row.Root).Median(), rows.Select(row => row.Tip).Median());
        if (rows.Select(row => row.Aside).Median() > EndTolerance)
            return FansOut(markers) && Swing.Of(markers) > LeastChainSwing * Swing.Of(line);
        bool isRootSeen = !found.Doubts.Any(doubt => doubt is Doubt.RootMoves);
        return !((isRootSeen && root > EndTolerance) || tip > EndTolerance);
    }

    private Attempt Chain(Attempt color)
    {
        // Markers that are there, but not as many as stated, are for the user to put right.
        if (
            IsSureChain(color)
            || color.Outcome is TrackerOutcome.Failed { Refusal: MarkersNotFound { Found: >= SureChain } }
        )
            return color;
        Attempt motion = viewing.Try(TrackingMethod.Motion);
        if (IsConvincing(color, SeenByColor) || IsConvincing(motion, SeenOtherwise))
            return Better(color, motion);
        Attempt line = viewing.Try(TrackingMethod.Line);
        return IsConvincing(line, SeenOtherwise) ? line : Best(Refusing(color, motion, line), color, motion, line);
    }

    // Many things in a room are more vivid than one bob, so colour only measures what motion has found.
    private Attempt Single(Attempt? color)
    {
        Attempt motion = viewing.Try(TrackingMethod.Motion);
        if (!IsConvincing(motion, SeenByColor))
            color ??= viewing.Try(TrackingMethod.Color);
        else if (motion.Found!.Tint is { } tint)
            color ??= viewing.Try(TrackingMethod.Color, request =>
                request with
                {
                    Colors = [tint],
                    Region = request.Region ?? Around(motion),
                }
            );
        if (color is null)
            return motion;
        return (color.Found ?? motion.Found) is null ? motion : Better(color, motion);
    }

    private Attempt Uncounted(Attempt color)
    {
        Attempt line = viewing.Try(TrackingMethod.Line);
        if (IsConvincing(line, SeenOtherwise))
            return IsSureChain(color) && Spans(color.Found!.Tracks, line.Found!) ? color : line;
        Attempt single = Single(color.Found?.Tracks.Markers > 1 ? null : color);
        if (IsSureChain(color) && FansOut(color.Found!.Tracks) && SwingOf(color) > LeastChainSwing * SwingOf(single))
            return color;
        return Best(Refusing(color, single, line), single, line);
    }

    private static Attempt Better(Attempt color, Attempt motion)
    {
        if (
            color.Found?.Tracks is not { } byColor
            || motion.Found?.Tracks is not { } byMotion
            || byColor.Markers != byMotion.Markers
        )
            return Best(color, motion);
        if (!(byColor.DistancesTo(byMotion).Median() < SameThingShare * Diagonal(color)))
            return Best(motion, color);
        bool isAsGood =
            Seen(color) > SeenFactor * Seen(motion) && TrackNoise.Of(byColor) < NoiseFactor * TrackNoise.Of(byMotion);
        return isAsGood ? color with { Outcome = color.Found with { Others = motion.Found.Others } } : motion;
    }

    // The failure that tells the user most.
    private static Attempt Refusing(Attempt color, Attempt spots, Attempt line)
    {
        if (line.Outcome is TrackerOutcome.Failed { Refusal: LineNotFound { Trouble: not LineTrouble.NothingSwings } })
            return line;
        return color.Outcome is TrackerOutcome.Failed { Refusal: MarkersNotFound { Found: > 0 } } ? color : spots;
    }
}
