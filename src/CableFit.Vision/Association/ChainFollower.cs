using CableFit.Vision.Detection;

namespace CableFit.Vision.Association;

/// <summary>Carries the markers' numbers from one frame to the next, forwards or backwards in time.</summary>
/// <remarks>
/// A marker may move farther in a frame than the gap to its neighbour, so the nearest patch is not always the right
/// one.
/// The whole chain is assigned at once, by dynamic programming over nearness to the prediction and unchanged spacing.
/// </remarks>
internal sealed class ChainFollower
{
    // The nearest few patches to each prediction. The right one is rarely farther down.
    private const int MostOptions = 6;

    // Costs are squared deviations: leaving a marker unseen costs as much as three. A patch that costs half as much
    // again is no option, and a patch that belongs to the room costs that much at once.
    private const double UnseenCost = 9,
        HopelessCost = 1.5 * UnseenCost;

    // A prediction is off by a quarter of the spacing, by a tenth more for each frame unseen up to a second or so, and
    // by half of the movement that it predicts.
    private const double SpreadShare = 0.25,
        SpreadPerUnseenFrame = 0.1,
        SpreadOfTravel = 0.5;
    private const int MostUnseenFrames = 30;

    // A gap changes by 4% through noise, and by more as the cable bends if the markers are few.
    private const double ChordNoise = 0.04,
        BendToleranceTimesCount = 0.2;

    // A gap turns against its prediction by this share of its length. The cost is capped, since a whip turns it more.
    private const double UsualTurn = 0.6,
        MostTurnCost = 3;

    // Across unseen markers the cable may curve, so a shorter distance counts a third.
    private const double CurveAllowance = 3;

    // How much of each frame's mass and gap is taken over. A few markers have long gaps, which change quickly.
    private const double MassGain = 0.2,
        ChordGain = 0.3,
        LongChordGain = 0.7;
    private const int FewMarkers = 4;

    // With no marker in view, the guess at their speed fades by this in each frame.
    private const double Coasting = 0.7;

    // A single marker takes a tenth of the frame for its spacing.
    private const double SpacingsInFrame = 10;

    private readonly int count;
    private readonly Point[] positions,
        velocities;
    private readonly double[] masses,
        chords;
    private readonly int[] framesUnseen;
    private readonly byte[] labels;
    private readonly double spacing,
        chordTolerance;
    private double time;

    /// <param name="start">The markers in one frame.</param>
    /// <param name="time">That frame's time.</param>
    /// <param name="frameSize">The frame's diagonal, which sets the scale when a single marker cannot.</param>
    public ChainFollower(Blob[] start, double time, double frameSize)
    {
        (count, this.time) = (start.Length, time);
        positions = Array.ConvertAll(start, blob => blob.Position);
        masses = Array.ConvertAll(start, blob => (double)blob.Mass);
        labels = Array.ConvertAll(start, blob => blob.Label);
        velocities = new Point[count];
        framesUnseen = new int[count];
        chords = Numbers.Generate(count - 1, i => positions[i].DistanceTo(positions[i + 1]));
        spacing = count > 1 ? chords.Average() : frameSize / SpacingsInFrame;
        chordTolerance = ChordNoise + BendToleranceTimesCount / count;
    }

    /// <summary>Each marker's patch in the next frame; null where it is not seen.</summary>
    public Blob?[] Follow(Blob[] frame, double nextTime)
    {
        double elapsed = nextTime - time;
        Point[] predicted = Numbers.Generate(count, marker => positions[marker] + elapsed * velocities[marker]);
        Option[][] options = new Option[count][];
        Option? best = null;
        double bestCost = count * UnseenCost;
        for (int marker = 0; marker < count; marker++)
        {
            options[marker] =
            [
                .. frame
                    .Where(blob => blob.Label == labels[marker])
                    .Select(blob => (Blob: blob, Cost: OwnCost(marker, blob, predicted[marker])))
                    .Where(option => option.Cost < HopelessCost)
                    .OrderBy(option => option.Cost)
                    .Take(MostOptions)
                    .Select(option => Cheapest(options, predicted, marker, option.Blob, option.Cost)),
            ];
            foreach (Option option in options[marker])
            {
                double total = option.Cost + (count - 1 - marker) * UnseenCost;
                if (total < bestCost)
                    (best, bestCost) = (option, total);
            }
        }

        var assigned = new Blob?[count];
        for (Option? option = best; option is not null; option = option.Previous)
            assigned[option.Marker] = option.Blob;

        // Where the cable folds, two markers can claim one patch; then neither is known.
        assigned = Array.ConvertAll(assigned, blob =>
            assigned.Count(other => other?.Position == blob?.Position) > 1 ? null : blob
        );
        Update(assigned, predicted, elapsed);
        time = nextTime;
        return assigned;
    }

    private double OwnCost(int marker, Blob blob, Point predicted)
    {
        double travel = predicted.DistanceTo(positions[marker]);
        double error = blob.Position.DistanceTo(predicted);
        double spread =
            spacing * (SpreadShare + SpreadPerUnseenFrame * Math.Min(framesUnseen[marker], MostUnseenFrames))
            + SpreadOfTravel * travel;
        bool isAtRestHere = Math.Max(travel, error) < StillThings.LeastMovement;
        return 2 * Math.Log(1 + Numbers.Square(error / spread))
            + Math.Min(Numbers.Square(Math.Log(blob.Mass / masses[marker]) / ChainFinder.UsualMassRatio), UnseenCost)
            + (blob.IsStill && !isAtRestHere ? HopelessCost : 0);
    }

    // The best way to reach this marker's patch: from any earlier marker's, with those between unseen.
    private Option Cheapest(Option[][] options, Point[] predicted, int marker, Blob blob, double ownCost)
    {
        var best = new Option(marker, blob, ownCost + marker * UnseenCost, null);
        double arc = 0;
        for (
            int earlier = marker - 1;
            earlier >= 0 && ownCost + (marker - 1 - earlier) * UnseenCost < best.Cost;
            earlier--
        )
        {
            arc += chords[earlier];
            foreach (Option previous in options[earlier])
            {
                Point between = blob.Position - previous.Blob.Position;
                double stretch = (between.Length - arc) / (chordTolerance * arc);
                double turn = between.DistanceTo(predicted[marker] - predicted[earlier]) / (UsualTurn * arc);
                int skipped = marker - 1 - earlier;
                if (stretch < 0 && skipped > 0)
                    stretch /= CurveAllowance;
                double cost =
                    previous.Cost
                    + ownCost
                    + skipped * UnseenCost
                    + Math.Min(MostTurnCost, Numbers.Square(turn))
                    + Numbers.Square(stretch);
                if (cost < best.Cost && between.Length > 0)
                    best = new Option(marker, blob, cost, previous);
            }
        }
        return best;
    }

    private void Update(Blob?[] assigned, Point[] predicted, double elapsed)
    {
        for (int marker = 0; marker < count; marker++)
        {
            if (assigned[marker] is { } blob)
            {
                velocities[marker] =
                    framesUnseen[marker] == 0 ? (blob.Position - positions[marker]) / elapsed : velocities[marker];
                (positions[marker], framesUnseen[marker]) = (blob.Position, 0);
                masses[marker] *= Math.Pow(blob.Mass / masses[marker], MassGain);
                if (marker > 0 && assigned[marker - 1] is { } neighbour)
                    chords[marker - 1] = double.Lerp(
                        chords[marker - 1],
                        blob.Position.DistanceTo(neighbour.Position),
                        count > FewMarkers ? ChordGain : LongChordGain
                    );
            }
        }

        // An unseen marker is carried along by its nearest seen neighbour, only so as to know where to look for it.
        int[] seen = [.. Enumerable.Range(0, count).Where(marker => assigned[marker] is not null)];
        foreach (int marker in Enumerable.Range(0, count).Except(seen))
        {
            int guide = seen.Length > 0 ? seen.MinBy(other => Math.Abs(other - marker)) : -1;
            positions[marker] = predicted[marker] + (guide < 0 ? default : positions[guide] - predicted[guide]);
            velocities[marker] =
                guide < 0 ? Coasting * velocities[marker] : 0.5 * (velocities[marker] + velocities[guide]);
            framesUnseen[marker]++;
        }
    }

    private sealed record Option(int Marker, Blob Blob, double Cost, Option? Previous);
}
