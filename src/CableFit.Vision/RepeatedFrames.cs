using CableFit.Core.Observation;

namespace CableFit.Vision;

/// <summary>
/// Frames that show the one before again. They are no measurement, and how they came about decides the other frames'
/// times.
/// </summary>
/// <param name="Tracks">With the repeats unseen, and with true times.</param>
/// <param name="Repeats">Row by row.</param>
/// <param name="Retiming">What was done about the times.</param>
internal sealed record RepeatedFrames(Tracks Tracks, bool[] Repeats, Retiming Retiming)
{
    // In pixels: a repeat's markers move less than the first through compression, and the frames around it more than
    // the second.
    private const double Unmoved = 0.4,
        Moved = 2;

    // At the clip's end no later frame can show that the motion goes on, so it must have been clearly quick.
    private const double MovedAtEnd = 3 * Moved;

    // A longer standstill is a hand that stops the cable.
    private const int LongestRun = 8;

    // Where every frame is repeated, the quick steps to a new frame are this many times those to a repeat, over at
    // least so many new frames.
    private const double QuickShare = 0.95,
        FreshOverRepeat = 5;
    private const int FewestMultiplied = 10;

    // In steps for each repeat. The motion catches up by one after a lost frame, and by none after an added one.
    private const double CatchesUp = 0.5;

    // Of the clip's own rate. A camera at nearly that rate would leave no repeats.
    private const double FastestCameraShare = 0.98;

    // Of a camera's frame. They keep clear of round shares, at which the rounding of a time would decide.
    private static readonly double[] Phases = Numbers.Spaced(0.003, 0.993, 100);

    private static readonly double[] CameraRates =
    [
        10,
        12,
        15,
        20,
        24,
        24000 / 1001.0,
        25,
        30,
        30000 / 1001.0,
        48,
        50,
        60,
        60000 / 1001.0,
        100,
        120,
    ];

    public int Count => Repeats.Count(isRepeat => isRepeat);

    /// <summary>Null if there are none.</summary>
    public static RepeatedFrames? Find(Tracks tracks)
    {
        double[] steps = Numbers.Generate(tracks.Rows, row => row == 0 ? double.NaN : Largest(tracks, row).Length);
        if (Multiplied(tracks, steps) is { } multiplied)
            return multiplied;
        var repeats = new bool[tracks.Rows];
        var catchUps = new List<double>();
        for (int first = 2; first < tracks.Rows; first++)
        {
            int end = first;
            while (end < tracks.Rows && steps[end] < Unmoved)
                end++;

            // At the top of a swing a marker also stands still for a frame, but then it turns back.
            bool Resumes() =>
                end == tracks.Rows
                    ? steps[first - 1] > MovedAtEnd
                    : steps[end] > Moved && GoesOn(tracks, first - 1, end);
            if (end > first && end - first <= LongestRun && steps[first - 1] > Moved && Resumes())
            {
                Array.Fill(repeats, true, first, end - first);
                if (end + 1 < tracks.Rows && steps[end + 1] > Moved)
                    catchUps.Add((steps[end] / steps[end + 1] - 1) / (end - first));
            }
            first = end;
        }
        if (!repeats.Contains(true))
            return null;

        // If the motion catches up after a repeat, the repeat took a lost frame's place and the clock is right.
        var inPlace = new RepeatedFrames(Retimed(tracks, repeats, tracks.Times), repeats, new Retiming.Kept());
        if (catchUps.Median() > CatchesUp)
            return inPlace;
        if (Converted(tracks, repeats, steps) is { } converted)
        {
            // On the same rows, or the repeats that slow motion hides would pass for frames without noise.
            RepeatedFrames rival = inPlace with { Repeats = converted.Repeats };
            return TrackNoise.Of(Distinct(converted)) <= TrackNoise.Of(Distinct(rival)) ? converted : inPlace;
        }
        return catchUps.Count == 0 ? inPlace : Respaced(tracks, repeats, steps);
    }

    // Every frame is shown the same number of times, which shows even where the motion is slow.
    private static RepeatedFrames? Multiplied(Tracks tracks, double[] steps)
    {
        // From the most, since frames that are shown four times are also new only in every second row.
        for (int times = Math.Min(LongestRun, tracks.Rows / FewestMultiplied); times >= 2; times--)
        {
            double[] moves = Numbers.Generate(times, phase =>
                steps.Where((_, row) => row % times == phase).Quantile(QuickShare)
            );
            int fresh = Array.IndexOf(moves, moves.Max());
            if (
                !moves
                    .Where((_, phase) => phase != fresh)
                    .All(move => move < Math.Min(Unmoved, moves[fresh] / FreshOverRepeat))
            )
                continue;
            bool[] repeats = Numbers.Generate(tracks.Rows, row => row % times != fresh);
            return new RepeatedFrames(
                Retimed(tracks, repeats, tracks.Times),
                repeats,
                new Retiming.Restored(1 / (times * tracks.Interval))
            );
        }
        return null;
    }

    // Repeats that pad out an unknown slower rate: the length of the moving part is right, and its other frames are
    // evenly spaced in it.
    private static RepeatedFrames Respaced(Tracks tracks, bool[] repeats, double[] steps)
    {
        int first = Array.FindIndex(steps, step => step > Moved);
        int last = Array.FindLastIndex(steps, step => step > Moved);
        double[] shown = new double[tracks.Rows];
        for (int row = first + 1; row <= last; row++)
            shown[row] = shown[row - 1] + (repeats[row] ? 0 : tracks.Times[row] - tracks.Times[row - 1]);
        double[] times = Numbers.Generate(tracks.Rows, row =>
            row <= first || row > last
                ? tracks.Times[row]
                : double.Lerp(tracks.Times[first], tracks.Times[last], shown[row] / shown[last])
        );
        return new RepeatedFrames(Retimed(tracks, repeats, times), repeats, new Retiming.SpreadEvenly());
    }

    private static Point Step(Tracks tracks, int row, int marker) => tracks[row, marker] - tracks[row - 1, marker];

    private static Point Largest(Tracks tracks, int row) =>
        Enumerable
            .Range(0, tracks.Markers)
            .Select(marker => Step(tracks, row, marker))
            .Where(step => step.IsSeen)
            .DefaultIfEmpty(Point.Unseen)
            .MaxBy(step => step.Length);

    private static bool GoesOn(Tracks tracks, int before, int after) =>
        Enumerable
            .Range(0, tracks.Markers)
            .Select(marker => Step(tracks, before, marker).Dot(Step(tracks, after, marker)))
            .Where(double.IsFinite)
            .Sum() > 0;

    // A slower camera's frames on a faster clock: the usual rate, and the phase, that explain every repeat and put none
    // where the cable moved.
    private static RepeatedFrames? Converted(Tracks tracks, bool[] repeats, double[] steps)
    {
        foreach (double rate in CameraRates.Where(rate => rate * tracks.Interval < FastestCameraShare))
        {
            foreach (double phase in Phases)
            {
                double Slot(int row) => Math.Floor((tracks.Times[row] - tracks.Times[0]) * rate + phase);
                bool IsRepeat(int row) => row > 0 && Slot(row) == Slot(row - 1);
                if (
                    Enumerable
                        .Range(1, tracks.Rows - 1)
                        .All(row => IsRepeat(row) ? !(steps[row] > Moved) : !repeats[row])
                )
                {
                    bool[] all = Numbers.Generate(tracks.Rows, IsRepeat);
                    double[] times = Numbers.Generate(tracks.Rows, row => tracks.Times[0] + Slot(row) / rate);
                    return new RepeatedFrames(Retimed(tracks, all, times), all, new Retiming.Restored(rate));
                }
            }
        }
        return null;
    }

    // A repeat keeps its row, at a time between its neighbours', or beyond the one that it has.
    private static Tracks Retimed(Tracks tracks, bool[] repeats, double[] times)
    {
        double[] kept = [.. Enumerable.Range(0, tracks.Rows).Where(row => !repeats[row]).Select(row => (double)row)];
        double[] keptTimes = Array.ConvertAll(kept, row => times[(int)row]);
        double TimeOf(int row) =>
            Numbers.Interpolate(kept, keptTimes, Math.Clamp(row, kept[0], kept[^1]))
            + (row - Math.Clamp(row, kept[0], kept[^1])) * tracks.Interval;
        return new Tracks(
            Numbers.Generate(tracks.Rows, TimeOf),
            tracks.Markers,
            tracks.Map((row, point) => repeats[row] ? Point.Unseen : point).Points
        );
    }

    private static Tracks Distinct(RepeatedFrames found)
    {
        int[] rows = [.. Enumerable.Range(0, found.Repeats.Length).Where(row => !found.Repeats[row])];
        return new Tracks(
            Array.ConvertAll(rows, row => found.Tracks.Times[row]),
            found.Tracks.Markers,
            [.. rows.SelectMany(row => found.Tracks.Row(row).ToArray())]
        );
    }
}
