using CableFit.Core.Estimation;
using CableFit.Core.Observation;

namespace CableFit.Core.Stereo;

/// <summary>
/// Some cameras, and how well they agree on a cable that does not stretch. It needs no model of the motion.
/// </summary>
/// <remarks>
/// Their rays must meet, and the markers that they meet at must keep their distances: the cable is the calibration
/// wand. The first camera stays as it is, the swing lies about the origin, and the marked length is 1.
/// </remarks>
internal sealed class Bundle
{
    // A rough fit only has to find its valley.
    private const int RoughTimes = 16,
        RoughPoints = 64,
        FineTimes = 60;

    // The losses' scales have settled after these.
    private const int FineRounds = 2;

    // The misses and the strains of a fair first guess. They stand until there are some to scale the losses to.
    private const double UsualMiss = 0.05,
        UsualStrain = 0.1;

    // Below these, neither says which of two fits is the better.
    private const double LeastMiss = 1e-4,
        LeastStrain = 1e-3;

    // Errors last from row to row, and a chord shortens as the cable bends. So beside the priors, each marker's rows
    // count as only this many.
    private const double IndependentMisses = 20,
        IndependentStrains = 12;

    // The scale of the misses is one and a half times the noise if there is nothing else. Blur adds as much again.
    private const double ClearMissInNoise = 8;

    // In standard deviations for each unit. Nothing else fixes the scale, so any weight would do.
    private const double ScaleWeight = 100;

    // Of each unknown's curvature. It keeps the scale, which the tracks do not fix, from dividing by rounding.
    private const double Ridge = 1e-9;

    private static readonly StopRule Rough = new(15) { ValueTolerance = 1e-2, Patience = 2 };
    private static readonly StopRule Fine = new(20) { ValueTolerance = 1e-3, Patience = 2 };

    private readonly double[] shares;
    private readonly bool isRough;
    private readonly int[] markers;
    private readonly double[] times;

    // Those of the markers that are surely the same point of the cable in every picture.
    private readonly int[] matching;

    // By time, marker and camera. Those that only one camera sees are unseen.
    private readonly Point[] pixels;
    private readonly double[] phases;

    private double? misfitByChance;

    /// <param name="witnesses">One for each camera.</param>
    /// <param name="cameras">As they are guessed.</param>
    /// <param name="shares">Of the markers along the cable.</param>
    /// <param name="isRough">Whether few points will do, with the clocks and the lenses as they are.</param>
    public Bundle(Witness[] witnesses, PlacedCamera[] cameras, double[] shares, bool isRough)
    {
        (Witnesses, Cameras, this.shares, this.isRough) = (witnesses, cameras, shares, isRough);
        markers = witnesses[0].Asked;
        IsOfLine = witnesses.Any(witness => witness.Clip.Recording.IsLine);
        matching = IsOfLine ? [0, markers.Length - 1] : [.. Enumerable.Range(0, markers.Length)];
        Odometer first = witnesses[0].Odometer;
        int count = isRough ? Math.Max(RoughTimes, RoughPoints / matching.Length) : FineTimes;
        IEnumerable<double> SharedTimes(int other) =>
            first.SpreadWith(witnesses[other].Odometer, cameras[other].Offset, count / (cameras.Length - 1));
        times = [.. Enumerable.Range(1, cameras.Length - 1).SelectMany(SharedTimes)];
        Point[] Seen(double time, int marker)
        {
            Point[] each = Numbers.Generate(cameras.Length, i => witnesses[i].PixelAt(time, marker, cameras[i]));
            return each.Count(pixel => pixel.IsSeen) > 1 ? each : Array.ConvertAll(each, _ => Point.Unseen);
        }
        pixels = [.. times.SelectMany(time => markers.SelectMany(marker => Seen(time, marker)))];
        phases = Numbers.Generate(pixels.Length, i => witnesses[i % cameras.Length].Clip.ReadoutPhase(pixels[i]));
        (Miss, Strain) = Scales(PixelsFor(cameras));
    }

    public Witness[] Witnesses { get; }

    public PlacedCamera[] Cameras { get; }

    /// <summary>Whether some camera follows a bare cable. Only its ends and its whole length then count.</summary>
    public bool IsOfLine { get; }

    /// <summary>
    /// The scale of the distances between a marker's pixels and where the rays put it, in cable lengths.
    /// </summary>
    public double Miss { get; }

    /// <summary>The same for the changes of the gaps between markers, as shares of them.</summary>
    public double Strain { get; }

    /// <summary>Whether the rays miss each other by far more than their noise.</summary>
    public bool MissesClearly => Miss > ClearMissInNoise * Witnesses.Max(one => one.Clip.Noise / one.Clip.Extent);

    /// <summary>Of two fits, that with the less is the likelier.</summary>
    public double Misfit => Math.Sqrt(Miss * Strain);

    /// <summary>That, over what the same cameras leave by <see cref="Chance"/>.</summary>
    public double MisfitOverChance => Misfit / (misfitByChance ??= MisfitByChance());

    private CameraSetUnknowns Unknowns =>
        new(Cameras, Array.ConvertAll(Witnesses, one => one.Clip), middle: default, isRough);

    /// <summary>Fitted from a guess that may be far off.</summary>
    public Bundle Approached() => Adjusted(UsualMiss, UsualStrain, Rough);

    /// <summary>Fitted again, with each kind of error counted by its own size.</summary>
    public Bundle Improved() => double.IsFinite(Strain) ? Adjusted(Miss, Strain, isRough ? Rough : Fine) : this;

    /// <summary>With more points, and with the clocks and the lenses among the unknowns.</summary>
    public Bundle InFull(Witness[]? matched = null) => new(matched ?? Witnesses, Cameras, shares, isRough: false);

    /// <summary>A rough fit, or pairs that are put together, fitted to the end.</summary>
    public Bundle Finished() => Enumerable.Range(0, FineRounds).Aggregate(InFull(), (bundle, _) => bundle.Improved());

    /// <summary>Every marker in space; unseen unless two cameras see it.</summary>
    public Point[] PlacesAt(double time)
    {
        Point[] PixelsOf(int marker) =>
            Numbers.Generate(Cameras.Length, i => Witnesses[i].PixelAt(time, marker, Cameras[i]));
        return Numbers.Generate(shares.Length, marker =>
            Triangulation.WhereRaysMeet(Cameras, PixelsOf(marker), guess: default)
        );
    }

    /// <summary>As <see cref="Filming.Firmness"/>.</summary>
    public Cholesky Firmness()
    {
        SmallProblem problem = Problem(Unknowns, Miss, Strain, hasPriors: false);
        ResidualBlock[] slopes = problem.Linearize(new double[problem.Axes.Length]) ?? [];
        var curvature = ResidualBlock.NormalEquations(slopes, problem.Axes.Length).Curvature;
        return new Cholesky(problem.Axes.Length, (a, b) => (a == b ? 1 + Ridge : 1) * curvature[a, b]);
    }

    private Bundle Adjusted(double missScale, double strainScale, StopRule rule)
    {
        CameraSetUnknowns unknowns = Unknowns;
        SmallProblem problem = Problem(unknowns, missScale, strainScale, hasPriors: true);
        double[] best = new LevenbergMarquardt(problem, rule).Minimize(new double[unknowns.Axes.Length]).Point;
        return new Bundle(Witnesses, unknowns.At(best), shares, isRough);
    }

    private SmallProblem Problem(CameraSetUnknowns unknowns, double missScale, double strainScale, bool hasPriors)
    {
        var (missLoss, strainLoss) = (new Loss(Objective.Robust, missScale), new Loss(Objective.Robust, strainScale));
        double missWeight = Loss.DeviationsInScale / missScale * Math.Sqrt(IndependentMisses / times.Length);
        double strainWeight = Loss.DeviationsInScale / strainScale * Math.Sqrt(IndependentStrains / times.Length);
        double[] Residuals(double[] coordinates)
        {
            PlacedCamera[] cameras = unknowns.At(coordinates);
            var (misses, places) = Misses(cameras, PixelsFor(cameras));
            var (strains, length) = Strains(cameras, places, strainScale);
            List<double> residuals = hasPriors ? [ScaleWeight * (length - 1), .. unknowns.PriorResiduals(cameras)] : [];
            for (int i = 0; i < misses.Length; i++)
            {
                var (across, down) = Counts(i) ? missWeight * missLoss.Residual(misses[i]) : default;
                residuals.AddRange(across, down);
            }

            foreach (double strain in strains)
                residuals.Add(double.IsNaN(strain) ? 0 : strainWeight * strainLoss.Residual(new Point(strain, 0)).X);
            return [.. residuals];
        }
        return new SmallProblem(Residuals, unknowns.Axes);
    }

    private bool Counts(int pixel) =>
        pixels[pixel].IsSeen && matching.Contains(pixel / Cameras.Length % markers.Length);

    private double MisfitByChance()
    {
        var (order, inRow) = (Chance.Order(times.Length), markers.Length * Cameras.Length);
        Point Shuffled(int i) => pixels[i % Cameras.Length == 0 ? i : order[i / inRow] * inRow + i % inRow];
        var (miss, strain) = Scales(Numbers.Generate(pixels.Length, Shuffled));
        return Math.Sqrt(miss * strain);
    }

    private (double Miss, double Strain) Scales(Point[] seen)
    {
        var (misses, places) = Misses(Cameras, seen);
        double miss = Loss.ScaleOf(misses.Where((_, i) => Counts(i)).Select(miss => miss.Length));
        double strain = Loss.ScaleOf(Strains(Cameras, places, UsualStrain).Strains.Select(Math.Abs));
        return (
            double.MaxNumber(LeastMiss, miss),
            double.IsNaN(strain) ? double.PositiveInfinity : Math.Max(LeastStrain, strain)
        );
    }

    // At the instants that the cameras' clocks and shutters give.
    private Point[] PixelsFor(PlacedCamera[] cameras)
    {
        Point At(int i)
        {
            var (point, camera) = Math.DivRem(i, cameras.Length);
            var (row, marker) = Math.DivRem(point, markers.Length);
            double time = times[row] - cameras[camera].Offset - cameras[camera].Readout * phases[i];
            return pixels[i].IsSeen ? Witnesses[camera].Paths.At(time, markers[marker]) : pixels[i];
        }
        return isRough ? pixels : Numbers.Generate(pixels.Length, At);
    }

    private (Point[] Misses, Point[] Places) Misses(PlacedCamera[] cameras, Point[] seen)
    {
        var (misses, places) = (new Point[seen.Length], new Point[times.Length * markers.Length]);
        for (int point = 0; point < places.Length; point++)
        {
            int first = point * cameras.Length;
            places[point] = Triangulation.WhereRaysMeet(cameras, seen.AsSpan(first, cameras.Length), guess: default);
            for (int i = 0; i < cameras.Length; i++)
                misses[first + i] = (cameras[i].ToPixel(places[point]) - seen[first + i]) / Witnesses[i].Clip.Extent;
        }

        return (misses, places);
    }

    // Each gap is compared with its own usual length, since tape is put on by eye. Their sum is the marked length.
    private (double[] Strains, double Length) Strains(PlacedCamera[] cameras, Point[] places, double scale)
    {
        var loss = new Loss(Objective.Robust, scale);
        var strains = new double[times.Length * (matching.Length - 1)];
        double apparent = ApparentLength(cameras, places);
        var (measured, stated) = (0.0, 0.0);
        for (int gap = 0; gap < matching.Length - 1; gap++)
        {
            Span<double> chords = strains.AsSpan(gap * times.Length, times.Length);
            var (from, to) = (matching[gap], matching[gap + 1]);
            for (int row = 0; row < times.Length; row++)
            {
                for (int point = row * markers.Length + from; point < row * markers.Length + to; point++)
                    chords[row] += places[point].DistanceTo(places[point + 1]);
            }

            double share = shares[markers[to]] - shares[markers[from]];
            double mean = Mean(chords, _ => 1);
            double usual = Mean(chords, chord => loss.Weight(new Point(chord / mean - 1, 0)));
            foreach (ref double chord in chords)
                chord = (chord - usual) / Math.Min(usual, apparent * share);
            if (!double.IsNaN(usual))
                (measured, stated) = (measured + usual, stated + share);
        }

        return (strains, measured / stated);
    }

    // The marked length as the pictures show it. No gap counts as longer than its share of this, or else cameras that
    // saw a very long cable end on would make any cable steady.
    private double ApparentLength(PlacedCamera[] cameras, Point[] places)
    {
        Point[] seen = [.. places.Where((place, i) => i % markers.Length == markers.Length / 2 && place.IsSeen)];
        Point middle = seen.Length == 0 ? default : Point.Mean(seen);
        double span = shares[^1] - shares[^Witnesses[0].Clip.Clean.Markers];
        return cameras.Zip(Witnesses).Average(one => one.Second.Clip.Extent / one.First.ScaleAt(middle)) / span;
    }

    private static double Mean(ReadOnlySpan<double> values, Func<double, double> weightOf)
    {
        var (sum, weights) = (0.0, 0.0);
        foreach (double value in values)
        {
            if (!double.IsNaN(value) && weightOf(value) is var weight)
                (sum, weights) = (sum + weight * value, weights + weight);
        }

        return sum / weights;
    }
}
