namespace CableFit.Core.Observation;

/// <summary>
/// Finds the free swings of a recording that also shows a hand at work. It needs no model, and only proposes them.
/// </summary>
/// <remarks>
/// The motion is cut into strokes, from one turn to the next. Free strokes follow each other without a pause, take
/// about the same time, and shrink steadily. A hand is slower, holds the cable, widens the swing or stops it short.
/// </remarks>
internal sealed class FreeSwings
{
    // A turn counts once the cable has come back by this share of its whole range, and by this many times the noise.
    private const double TurnShare = 0.03,
        TurnInNoise = 6;

    // Of the best marker's travel and sightings. One with less shows too little of the swing.
    private const double LeastMeritShare = 0.5;

    // A stroke is timed without this share at each end, where it hardly moves.
    private const double EndShare = 0.1;

    // In usual strokes' times. A sine lingers for 0.7 at each turn, and needs 0.35 to get clear of it.
    private const double LongestLinger = 1.25,
        Clearing = 0.35,
        SlowestStroke = 1.45;

    // Of the stroke before. Higher modes make a stroke up to half as wide again, but rarely the second of a swing.
    private const double MostGrowth = 1.6,
        MostFirstGrowth = 1.15;

    // Of the width that the two strokes before lead one to expect.
    private const double Collapse = 0.6;

    // Of the widest stroke. A cable that is held, or hangs, sways by less.
    private const double LeastSwingShare = 0.15;

    // One whole period.
    private const int FewestStrokes = 2;

    // In usual strokes' times: how much of a hold is kept, and the margin before a hand may have touched the cable.
    private const double HoldKept = 0.5,
        Margin = 0.2;

    // Of the time that carrying took: what its end needs to come to rest.
    private const double Settling = 0.5;

    // A swing that ends with strokes of less than this many turns' size has died down by itself.
    private const double DiedDownInTurns = 3;

    private readonly Stroke[] strokes;
    private readonly Interval whole;
    private readonly double turn,
        widest,
        usual;

    private FreeSwings(Stroke[] strokes, Interval whole, double turn)
    {
        (this.strokes, this.whole, this.turn) = (strokes, whole, turn);
        widest = strokes.Max(stroke => stroke.Width);
        usual = strokes.Where(IsWide).Select(stroke => stroke.Time).Median();
    }

    /// <summary>Their times; none if the whole recording seems free, or no part of it does.</summary>
    public static Interval[] In(Survey survey)
    {
        var (times, places) = MainMotion(survey.Tracks);
        double turn = Math.Max(TurnShare * (places.Max() - places.Min()), TurnInNoise * survey.Noise);
        int[] turns = Turns(places, turn);
        if (turns.Length <= FewestStrokes)
            return [];
        Stroke[] strokes = [.. turns.Zip(turns.Skip(1), (from, to) => Stroke.Between(times, places, from, to))];
        var whole = new Interval(double.NegativeInfinity, double.PositiveInfinity);
        Interval[] swings = [.. new FreeSwings(strokes, new Interval(times[0], times[^1]), turn).Find()];
        return swings is [var only] && only == whole ? [] : swings;
    }

    // Of the markers that move well, the one that higher modes shake least: a heavy tip, or a node of the second mode.
    private static (double[] Times, double[] Places) MainMotion(Tracks tracks)
    {
        (double[] Times, double[] Places) Motion(int marker)
        {
            int[] rows = [.. Enumerable.Range(0, tracks.Rows).Where(row => tracks[row, marker].IsSeen)];
            Point[] path = Array.ConvertAll(rows, row => tracks[row, marker]);
            return (Array.ConvertAll(rows, row => tracks.Times[row]), Array.ConvertAll(path, Point.MainAxis(path).Dot));
        }
        static double Roughness(double[] places) =>
            Numbers.Norm(places.Differences()) / MathNet.Numerics.Statistics.ArrayStatistics.StandardDeviation(places);

        double[] merits = Numbers.Generate(tracks.Markers, marker => tracks.Travel(marker) * tracks.ShareSeen(marker));
        double best = merits.Quantile(1);
        return Enumerable
            .Range(0, tracks.Markers)
            .Where(marker => merits[marker] >= LeastMeritShare * best)
            .Select(Motion)
            .MinBy(motion => Roughness(motion.Places) / Math.Sqrt(motion.Places.Length));
    }

    // The rows of the extremes, the first and the last stroke's outer ends included.
    private static int[] Turns(double[] places, double turn)
    {
        var turns = new List<int>();
        var (lowest, highest, direction) = (0, 0, 0);
        for (int row = 0; row < places.Length; row++)
        {
            lowest = places[row] < places[lowest] ? row : lowest;
            highest = places[row] > places[highest] ? row : highest;
            if (direction <= 0 && places[row] > places[lowest] + turn)
            {
                turns.Add(lowest);
                (highest, direction) = (row, 1);
            }
            else if (direction >= 0 && places[row] < places[highest] - turn)
            {
                turns.Add(highest);
                (lowest, direction) = (row, -1);
            }
        }
        return [.. turns, direction > 0 ? highest : lowest];
    }

    private IEnumerable<Interval> Find()
    {
        for (int first = 0; first < strokes.Length; first++)
        {
            if (!CanBegin(first) || !IsWide(strokes[first]))
                continue;
            int end = first + 1;
            while (end < strokes.Length && GoesOn(end) && !Collapses(first, end))
                end++;

            // A hand that ends a swing may have had a part in its last stroke.
            bool endsFreely = end == strokes.Length && EndsFreely();
            Stroke[] kept = strokes[first..(endsFreely ? end : end - 1)];
            if (kept.Count(IsWide) >= FewestStrokes)
                yield return new Interval(
                    Beginning(first),
                    endsFreely ? double.PositiveInfinity : strokes[end - 1].From - Margin * usual
                );
            first = end - 1;
        }
    }

    private bool IsWide(Stroke stroke) => stroke.Width > LeastSwingShare * widest;

    private bool IsSlow(int stroke) => strokes[stroke].Time > SlowestStroke * usual;

    private bool FollowsPause(int stroke) =>
        strokes[stroke].Leaves - strokes[stroke - 1].Arrives > LongestLinger * usual;

    private bool CanBegin(int stroke)
    {
        if (IsSlow(stroke) || stroke == strokes.Length - 1)
            return false;

        // A recording that begins in mid-swing shows only a part of its first stroke.
        bool isCutShort = stroke == 0 && strokes[0].Leaves - whole.Low < Clearing * usual;
        return isCutShort || strokes[stroke + 1].Width < MostFirstGrowth * strokes[stroke].Width;
    }

    private bool GoesOn(int stroke) =>
        !FollowsPause(stroke)
        && !IsSlow(stroke)
        && (stroke == 1 || strokes[stroke].Width < MostGrowth * strokes[stroke - 1].Width);

    private bool Collapses(int first, int stroke)
    {
        bool isCutShort = stroke == strokes.Length - 1 && whole.High - strokes[stroke].Arrives < Clearing * usual;
        return stroke - first >= 2 && !isCutShort && strokes[stroke].Width < Collapse * LeastWidth(stroke);
    }

    // After the two strokes before. Friction takes the same from each, and damping the same share, which is less.
    private double LeastWidth(int stroke)
    {
        var (before, last) = (strokes[stroke - 2].Width, strokes[stroke - 1].Width);
        return last - Math.Max(0, before - last);
    }

    private bool EndsFreely() =>
        whole.High - strokes[^1].Arrives < LongestLinger * usual
        || strokes[^1].Width < DiedDownInTurns * turn
        || LeastWidth(strokes.Length) < turn;

    private double Beginning(int first)
    {
        if (first == 0)
            return double.NegativeInfinity;
        if (!FollowsPause(first))
            return strokes[first].From + Margin * usual;
        double release = strokes[first].Leaves - Clearing * usual;
        double settled = strokes[first - 1].Arrives + Settling * strokes[first - 1].Time;
        return Math.Clamp(settled, release - HoldKept * usual, release - Margin * usual);
    }

    /// <summary>From one turn to the next.</summary>
    /// <param name="From">The time of the first.</param>
    /// <param name="Leaves">When it is clear of that.</param>
    /// <param name="Arrives">When it is near the next.</param>
    /// <param name="Width">How far apart they are.</param>
    private sealed record Stroke(double From, double Leaves, double Arrives, double Width)
    {
        public double Time => Arrives - Leaves;

        public static Stroke Between(double[] times, double[] places, int from, int to)
        {
            double Done(int row) => (places[row] - places[from]) / (places[to] - places[from]);
            double Passing(int row, double share) =>
                double.Lerp(times[row - 1], times[row], (share - Done(row - 1)) / (Done(row) - Done(row - 1)));

            int arrives = Enumerable.Range(from, to - from + 1).First(row => Done(row) >= 1 - EndShare);
            int leaves = Enumerable.Range(from, arrives - from).Last(row => Done(row) < EndShare) + 1;
            return new Stroke(
                times[from],
                Passing(leaves, EndShare),
                Passing(arrives, 1 - EndShare),
                Math.Abs(places[to] - places[from])
            );
        }
    }
}
