using CableFit.Core.Observation;
using CableFit.Vision.Association;
using CableFit.Vision.Detection;
using CableFit.Vision.Frames;
using OpenCvSharp;

namespace CableFit.Vision.Trackers;

/// <summary>
/// Follows markers by their colour. It keeps each frame's patches, for several colours if none was named.
/// </summary>
internal sealed class ColorTracker : ITracker
{
    // A video may open on a dark or empty scene, or with a hand over the markers. So while no colour is promising, it
    // is looked for again: often in the first seconds, and then about once a second.
    private const int EarlyRows = 60,
        EarlyRowsBetweenSearches = 5,
        LaterRowsBetweenSearches = 30;

    // A chain of things that stand still has a lower quality than this, and is the answer only if nothing else moves.
    private const double LeastQuality = 0.1;

    // Colours are looked for as if there were this many markers, until they have been counted.
    private const int UsualMarkers = 6;

    // In degrees. A patch whose hue is this far from a named one has half the merit.
    private const double HueTolerance = 15;

    // Each colour costs a search of every frame. So at this row, and whenever the rows have doubled, the colours that
    // cannot be the markers' are given up. Fewer markers than these line up by chance.
    private const int FirstSiftingRow = 120,
        FewestMarkersToSift = 4;

    private readonly TrackingRequest request;
    private readonly PixelMarks marks = new();
    private readonly List<ColorCandidate> candidates;
    private readonly bool looksForColors;
    private int nextSiftingRow = FirstSiftingRow;

    public ColorTracker(TrackingRequest request)
    {
        this.request = request;
        candidates = [.. ColorCandidate.Given(request.Colors, Count)];
        looksForColors = candidates.Count == 0;

        // The named colour may be out of view at first, while something of a like colour is not.
        if (looksForColors && request.Colors is [var named, ..])
            candidates.Add(ColorCandidate.Named(named, Count));
    }

    private int Count => request.Shares?.Length ?? (request.Colors.Length > 1 ? request.Colors.Length : UsualMarkers);

    public void Prepare(FramePixels pixels, int row)
    {
        bool isDue = row % (row < EarlyRows ? EarlyRowsBetweenSearches : LaterRowsBetweenSearches) == 0;
        if (
            looksForColors
            && isDue
            && !candidates.Exists(candidate => candidate is { IsPromising: true, IsMeasured: true })
        )
            candidates.AddRange(
                ColorCandidate.Found(pixels, marks, Count, request.Colors is [var named, ..] ? named : null, candidates)
            );
    }

    public IEnumerable<Point[]> Look(Frame frame)
    {
        if (frame.Row == nextSiftingRow)
        {
            Sift();
            nextSiftingRow *= 2;
        }
        var places = new List<Point[]>();
        foreach (ColorCandidate candidate in candidates)
        {
            Blob[] blobs = candidate.Find(frame.Pixels, marks);
            places.Add(Array.ConvertAll(blobs, blob => blob.Position));
            candidate.Add(frame.Row, frame.ToSteady is { } toSteady ? Blob.Moved(blobs, toSteady.Apply) : []);
        }
        return places;
    }

    public TrackerOutcome Finish(double[] times, Size size, Lens? lens)
    {
        Trial[] trials = Numbers.GenerateInParallel(candidates.Count, i => Try(candidates[i], times, size, lens));
        (Trial Trial, MarkerAssignment Chain)[] chains =
        [
            .. trials.SelectMany(trial => trial.Found, (trial, chain) => (trial, chain)),
        ];
        Trial? mostMoving = trials
            .Where(trial => trial.Chains.Moving > 0)
            .MaxBy(trial => trial.Chains.Moving * trial.Chains.Contrast);
        if (mostMoving is not null)
            chains = Array.FindAll(chains, one => one.Chain.Quality > LeastQuality);
        if (chains.Length == 0)
            return Failure(mostMoving);

        // Markers that were counted are the longest chain, since any part of a chain is one too.
        int most = chains.Max(one => one.Chain.Tracks.Markers);
        var ((best, taken), others) = Ranking.Choose(
            chains.Where(one => one.Chain.Tracks.Markers == most),
            one => one.Chain.Tracks,
            one => one.Chain.Merit * Likeness(one.Chain.Usual),
            request.IdealRootNear(lens)
        );
        MarkerColor[] palette = best.Candidate.Palette;
        Spare[] Spares(Blob[] blobs) => Array.ConvertAll(blobs, blob => new Spare(blob.Position, palette[blob.Label]));
        return new TrackerOutcome.Found(taken.Tracks, TrackingMethod.Color)
        {
            Colors = palette.Length > 1 ? best.Candidate.Colors : [.. Enumerable.Repeat(palette[0], most)],
            Spares = Array.ConvertAll(taken.Spares, Spares),
            KnowsRootEnd = palette.Length > 1,
            Others = others,
            Doubts = best.Chains.LongerThan(taken) is { } count ? [new Doubt.MoreMarkers(count, most)] : [],
        };
    }

    // Once one colour shows the markers swinging, another is worth following only if it shows such a chain too. A named
    // colour may still come into view, and so may the cable that the user has pointed at.
    private void Sift()
    {
        if (request is not { Shares: { Length: >= FewestMarkersToSift } shares, RootNear: null })
            return;
        ColorCandidate[] measured =
        [
            .. candidates.Where(candidate => candidate is { IsMeasured: true, Frames.Count: > 0 }),
        ];
        if (!looksForColors || measured.Length < 2)
            return;
        Showing[] shown = Array.ConvertAll(measured, candidate =>
            Showing.Of(candidate.Frames, new ChainFinder(shares, candidate.Labels))
        );
        if (Array.Exists(shown, one => one.HasSwingingChain))
            candidates.RemoveAll(measured.Where((_, i) => !shown[i].HasChain).ToHashSet().Contains);
    }

    private double Likeness(Blob blob) =>
        request.Colors is [{ Shade: Shade.Saturated } named]
            ? 1 / (1 + Numbers.Square(named.DistanceTo(new(blob.Hue)) / HueTolerance))
            : 1;

    private Trial Try(ColorCandidate candidate, double[] times, Size size, Lens? lens)
    {
        Blob[][] frames = [.. candidate.Frames.Select(blobs => Blob.Undistorted(blobs, lens))];
        StillThings.Mark(frames);
        var chains = new Chains(frames, times, double.Hypot(size.Width, size.Height));
        double[]? shares = request.Shares ?? (request.Colors.Length > 1 ? new MarkerLayout(Count).Shares() : null);
        return new Trial(
            candidate,
            chains,
            shares is null
                ? chains.Counted(label: 0, request.RootEnd?.OnlyTipIsStill == true)
                : chains.With(shares, candidate.Labels)
        );
    }

    private TrackerOutcome.Failed Failure(Trial? shown) =>
        new(new MarkersNotFound(shown?.Chains.Moving ?? 0, Count, shown?.Candidate.Palette ?? request.Colors), row =>
            (shown?.Candidate ?? candidates.MaxBy(candidate => candidate.Frames[row].Length))
                ?.Frames[row]
                .Select(blob => blob.Position) ?? []
        );

    private sealed record Trial(ColorCandidate Candidate, Chains Chains, List<MarkerAssignment> Found);
}
