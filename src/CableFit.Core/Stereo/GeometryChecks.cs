using CableFit.Core.Observation;
using MathNet.Numerics.LinearAlgebra;

namespace CableFit.Core.Stereo;

/// <summary>Finds where several cameras fix a swing in space badly, or not at all.</summary>
internal static class GeometryChecks
{
    // The sines of 15° and 2°. At the first, depth is five times as noisy as what lies across a picture.
    private const double WeakAngleSine = 0.26,
        NoAngleSine = 0.035;

    // Of the markers' movement: the rays of one swing miss by less, even through a lens that is not known.
    private const double DoubtfulMiss = 0.015,
        HopelessMiss = 0.06;

    // Slow motion is twice as slow at least, and a period is measured only roughly.
    private const double LeastSlowdown = 1.7;

    // Of the markers' movement, and in their noise: the least departure from a plane that helps to place a camera.
    private const double FlatShare = 0.02,
        FlatInNoise = 2;

    /// <summary>Refuses a clip that cannot be of the first one's swing.</summary>
    /// <param name="name">Of the recording.</param>
    /// <param name="pair">The clip beside the first one; null if no offset was found.</param>
    /// <param name="first">The first clip.</param>
    /// <param name="clip">The other.</param>
    public static WeakGeometry? OfPair(string name, CameraPair? pair, CameraClip first, CameraClip clip)
    {
        CameraClip[] both = [first, clip];
        double travel = both.Max(one => one.Survey.Travel / one.Extent);
        bool MissesBy(double share) => pair.Best.MissesClearly && pair.Best.Miss > share * travel;
        if (pair is null || MissesBy(HopelessMiss))
            throw WhyUnlike(first, clip);
        if (MissesBy(DoubtfulMiss))
            return new WeakGeometry.ClipsDisagree(name, clip.Name, pair.Best.Miss * clip.Extent, clip.Noise);
        return pair.Rival is { } rival
            ? new WeakGeometry.OffsetInDoubt(name, clip.Name, pair.Best.Cameras[1].Offset, rival.Cameras[1].Offset)
            : null;
    }

    /// <summary>Refuses cameras that show no depth at all.</summary>
    public static WeakGeometry? OfAngles(RecordingSource source, PlacedCamera[] cameras)
    {
        double angle = cameras
            .SelectMany(one => cameras.Select(other => one.AngleTo(other, place: default)))
            .MaxBy(Math.Sin);
        if (Math.Sin(angle) < NoAngleSine)
            throw new RefusalException(new NoDepth(angle), source.Path);
        return Math.Sin(angle) < WeakAngleSine ? new WeakGeometry.InLine(source.Name, angle) : null;
    }

    public static WeakGeometry? OfDepth(string name, Survey survey, Filming filming)
    {
        Point[] seen = Array.FindAll(survey.Tracks.Points, point => point.IsSeen);
        Point mean = Point.Mean(seen);
        Matrix<double> spread = CreateMatrix.Dense(3, 3, (a, b) =>
            seen.Sum(point => (point - mean)[a] * (point - mean)[b])
        );
        var normal = Point.Of(spread.Evd(Symmetricity.Symmetric).EigenVectors.Column(0).ToArray());
        double departure = seen.Select(point => Math.Abs((point - mean).Dot(normal))).Quantile(Tracks.NearlyLargest);
        double noise = filming.Noise * Triangulation.NoiseGain(filming.Cameras, filming.Middle);
        return departure < Math.Max(FlatShare * survey.Travel, FlatInNoise * noise)
            ? new WeakGeometry.FlatSwing(name, filming.Clips.All(clip => clip.Lens is not null))
            : null;
    }

    private static RefusalException WhyUnlike(CameraClip first, CameraClip clip)
    {
        var (slow, quick) = first.Survey.Period > clip.Survey.Period ? (first, clip) : (clip, first);
        double factor = slow.Survey.Period / quick.Survey.Period;
        return factor > LeastSlowdown
            ? new RefusalException(new SlowerClip(FileOf(quick), factor), slow.Recording.Source.Path)
            : new RefusalException(new OtherSwing(FileOf(first)), clip.Recording.Source.Path);
    }

    private static string FileOf(CameraClip clip) => Path.GetFileName(clip.Recording.Source.Path);
}
