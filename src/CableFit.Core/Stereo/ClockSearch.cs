namespace CableFit.Core.Stereo;

/// <summary>Finds the offsets at which two clips may show the same motion, wherever their cameras stood.</summary>
/// <remarks>
/// Two pictures of one point obey the epipolar constraint, which is bilinear in their pixels. So at the right offset,
/// a regression gives one coordinate in the second clip from the other three, and far better than by
/// <see cref="Chance"/>.
/// </remarks>
/// <param name="first">Whose clock is the recording's.</param>
/// <param name="other">Whose offset is wanted.</param>
/// <param name="markers">That are taken as the same points in both.</param>
internal sealed class ClockSearch(Witness first, Witness other, int[] markers)
{
    // Of either clip's motion. A short stretch fits almost any other.
    private const double LeastSharedMotion = 0.25;

    // Of the shorter clip, if that is less than a period. The end of a wide swing is like a part of any narrow one.
    private const double LeastSharedTime = 0.6;

    // Of a period. The higher modes make a valley about a tenth of one wide.
    private const int StepsInPeriod = 60;

    // Each halves the step. The cameras' own fit finds the rest.
    private const int Halvings = 5;

    private const int SampledTimes = 60;

    // The regression has eight terms, and each needs several points.
    private const int Terms = 8,
        FewestPoints = 5 * Terms;

    // Each round counts outliers less. A point that is this many usual errors off counts half. The usual one is
    // above the median, since half the points may be a root that never moves.
    private const int Rounds = 3;
    private const double OutlierInUsual = 2.5,
        UsualQuantile = 0.8;

    // An offset that leaves more than this many times the best one's misfit is unlikely, and so are all but the best
    // few. A smooth swing has a valley at every half period.
    private const double RivalRatio = 2.5;
    private const int MostLikely = 4,
        MostOffsets = 10;

    private double Period => Math.Min(first.Clip.Survey.Period, other.Clip.Survey.Period);

    /// <summary>What to add to the other clip's times, the likeliest first. None if they share too little.</summary>
    public (double[] Likely, double[] Unlikely) Offsets()
    {
        var (own, theirs) = (first.Odometer.Whole, other.Odometer.Whole);
        double step = Period / StepsInPeriod;
        var (earliest, latest) = (own.Low - theirs.High, own.High - theirs.Low);
        double[] offsets = Numbers.Generate((int)((latest - earliest) / step), i => earliest + i * step);
        double[] misfits = Numbers.GenerateInParallel(offsets.Length, i => Misfit(offsets[i]));
        int[] valleys =
        [
            .. Enumerable
                .Range(1, Math.Max(0, offsets.Length - 2))
                .Where(i => misfits[i] < misfits[i - 1] && misfits[i] <= misfits[i + 1]),
        ];
        (double Offset, double Misfit)[] ranked =
        [
            .. Numbers
                .GenerateInParallel(valleys.Length, i => Refined(offsets[valleys[i]], step))
                .OrderBy(one => one.Misfit),
        ];
        double[] best = [.. ranked.Take(MostOffsets).Select(one => one.Offset)];
        int likely = ranked.Take(MostLikely).Count(one => one.Misfit <= RivalRatio * ranked[0].Misfit);
        return (best[..likely], best[likely..]);
    }

    // The mean error of the regression.
    private static double Unexplained(Point[] known, double[] given, double[] wanted)
    {
        double[][] rows = Numbers.Generate<double[]>(known.Length, i =>
        {
            var (x, y) = known[i];
            return [1, x, y, given[i], x * given[i], y * given[i], x * wanted[i], y * wanted[i]];
        });
        double[] weights = Array.ConvertAll(wanted, _ => 1.0);
        double[] errors = [];
        for (int round = 0; round < Rounds; round++)
        {
            double[] factors = Regression.Of(rows, wanted, weights);
            errors = Numbers.Generate(rows.Length, i => Math.Abs(Numbers.Dot(rows[i], factors) - wanted[i]));
            double scale = OutlierInUsual * errors.Quantile(UsualQuantile) + Numbers.Tiny;
            weights = Array.ConvertAll(errors, error => 1 / (1 + Numbers.Square(error / scale)));
        }

        return Numbers.Dot(errors, weights) / weights.Sum();
    }

    // About their mean, in cable lengths, with x along their main axis.
    private static Point[] Normalized(Point[] pixels, double extent)
    {
        var (mean, axis) = (Point.Mean(pixels), Point.MainAxis(pixels));
        return Array.ConvertAll(pixels, pixel =>
            new Point((pixel - mean).Dot(axis), (pixel - mean).Dot(axis.Normal)) / extent
        );
    }

    private (double Offset, double Misfit) Refined(double offset, double step)
    {
        var best = (Offset: offset, Misfit: Misfit(offset));
        for (int halving = 0; halving < Halvings; halving++)
        {
            step /= 2;
            var (earlier, later) = (best.Offset - step, best.Offset + step);
            best = new[] { best, (earlier, Misfit(earlier)), (later, Misfit(later)) }.MinBy(one => one.Item2);
        }

        return best;
    }

    private double Misfit(double offset)
    {
        Interval shared = first.Odometer.SharedWith(other.Odometer, offset);
        double share = Math.Max(
            first.Odometer.ShareBetween(shared.Low, shared.High),
            other.Odometer.ShareBetween(shared.Low - offset, shared.High - offset)
        );
        double leastTime = Math.Min(
            Period,
            LeastSharedTime * Math.Min(first.Clip.Clean.Duration, other.Clip.Clean.Duration)
        );
        if (!(share >= LeastSharedMotion) || shared.High - shared.Low < leastTime)
            return double.PositiveInfinity;
        double[] times = first.Odometer.SpreadWith(other.Odometer, offset, SampledTimes);
        (int Marker, Point Own, Point Theirs)[] pairs =
        [
            .. from marker in markers
            from time in times
            where first.Paths.Covers(time, marker) && other.Paths.Covers(time - offset, marker)
            select (marker, first.Paths.At(time, marker), other.Paths.At(time - offset, marker)),
        ];
        if (pairs.Length < FewestPoints)
            return double.PositiveInfinity;
        Point[] known = Normalized(Array.ConvertAll(pairs, pair => pair.Own), first.Clip.Extent);
        Point[] theirs = Normalized(Array.ConvertAll(pairs, pair => pair.Theirs), other.Clip.Extent);
        var (along, across) = (Array.ConvertAll(theirs, point => point.X), Array.ConvertAll(theirs, point => point.Y));
        Point[] shuffled =
        [
            .. from path in known.Zip(pairs).GroupBy(one => one.Second.Marker, one => one.First)
            from row in Chance.Order(path.Count())
            select path.ElementAt(row),
        ];
        double OverChance(double[] given, double[] wanted) =>
            Unexplained(known, given, wanted) / Unexplained(shuffled, given, wanted);

        // The constraint may say nothing about one of the two.
        double misfit = double.MinNumber(OverChance(across, along), OverChance(along, across));

        // It also holds, for no real cameras, if one cable is at rest whenever the other moves.
        return double.MinNumber(misfit / first.Odometer.InStepWith(other.Odometer, offset), double.PositiveInfinity);
    }
}
