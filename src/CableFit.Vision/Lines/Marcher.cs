using System.Runtime.CompilerServices;

namespace CableFit.Vision.Lines;

/// <summary>Walks along a cable from one place, by beam search for the most coverage with the least turning.</summary>
/// <remarks>
/// A path keeps its heading, so it goes straight over a crossing and through a gap. It needs no earlier frame, so one
/// bad frame cannot spoil the next.
/// </remarks>
/// <param name="expectsLoop">Slower, and for a cable that crosses itself.</param>
internal sealed class Marcher(bool expectsLoop = false)
{
    // Enough paths to fan out behind a post. On a clear cable only a few stay within the margin of the best.
    private const int MostPaths = 40,
        StartHeadings = 40;
    private const float Margin = 1.2f;

    // A path that has lost this much since its best has ended. It is less than turning back would cost.
    private const float MostLoss = 4;

    // In pixels: paths that are nearer to each other than this are one.
    private const float LeastCell = 1.5f;

    // In radians for each step, the gentlest first. The sharpest costs most of what a step can earn.
    private static readonly float[] Turns = [0, 0.07f, -0.07f, 0.2f, -0.2f, 0.5f, -0.5f];
    private const float TurnCost = 2.4f;

    // It is cheaper to cut across a loop than to go round it. So where one is expected, turning costs less, but far
    // more at a crossing, and a path may fall farther behind.
    private const float LoopTurnCost = 0.6f,
        CrossingTurnCost = 30,
        LoopMargin = 3.5f;

    // In radians. A path that has turned less cannot meet itself, and one that meets itself at a smaller angle does not
    // cross but follows itself.
    private const float LoopTurn = MathF.PI,
        SameHeading = 0.3f;

    private static readonly (float Sin, float Cos)[] Rotations = Array.ConvertAll(Turns, MathF.SinCos);

    private static readonly int MostOptions = Math.Max(MostPaths, StartHeadings) * Turns.Length;

    private readonly float margin = expectsLoop ? LoopMargin : Margin;
    private readonly List<Node> nodes = [];
    private readonly Node[] options = new Node[MostOptions];
    private readonly Shortlist shortlist = new(MostOptions);

    /// <summary>The best path, which is only its start if there is no cable.</summary>
    /// <param name="coverage">Of the frame.</param>
    /// <param name="start">Where it begins.</param>
    /// <param name="heading">A unit vector; null for any.</param>
    /// <param name="longest">In pixels.</param>
    /// <param name="level">The coverage from which a step is worth taking.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Point[] March(Coverage coverage, Point start, Point? heading, double longest, double level)
    {
        int steps = (int)Math.Ceiling(longest / StepOf(coverage));
        float step = (float)(longest / steps);
        float cell = Math.Max(LeastCell, (float)coverage.Look.Width / 3);
        nodes.Clear();
        for (int i = 0; i < (heading is null ? StartHeadings : 1); i++)
        {
            var (dx, dy) = heading ?? Point.Along(Math.Tau * i / StartHeadings);
            nodes.Add(new Node((float)start.X, (float)start.Y, (float)dx, (float)dy, 0, 0, -1));
        }
        var (first, best) = (0, 0);
        for (int taken = 0; taken < steps; taken++)
        {
            var (count, highest) = Expand(coverage, first, step, (float)level);
            if (count == 0)
                break;
            first = nodes.Count;
            Keep(count, highest, taken == 0 && heading is null ? cell / 2 : cell);
            if (nodes[first].Score > nodes[best].Score)
                best = first;
            else if (nodes[first].Score < nodes[best].Score - MostLoss)
                break;
        }
        var path = new List<Point>();
        for (int node = best; node >= 0; node = nodes[node].Previous)
            path.Add(new Point(nodes[node].X, nodes[node].Y));
        path.Reverse();
        return [.. path];
    }

    /// <summary>In pixels: short enough for a tight bend, and too long to turn round within the cable.</summary>
    public static double StepOf(Coverage coverage)
    {
        const double Shortest = 4,
            DiagonalInSteps = 220,
            WidthShare = 0.7;
        return Math.Max(
            Math.Max(Shortest, coverage.Picture.Diagonal / DiagonalInSteps),
            WidthShare * coverage.Look.Width
        );
    }

    // Gives how many options there are, and the highest score. One that cannot come within the margin is not measured.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Count, float Highest) Expand(Coverage coverage, int first, float step, float level)
    {
        var (count, highest) = (0, float.NegativeInfinity);
        for (int i = first; i < nodes.Count; i++)
        {
            Node from = nodes[i];
            if (Math.Abs(from.Turned) > LoopTurn && Retraces(from, step))
                continue;
            float turnCost = expectsLoop
                ? float.Lerp(LoopTurnCost, CrossingTurnCost, Beside(coverage, from))
                : TurnCost;
            for (int turn = 0; turn < Turns.Length; turn++)
            {
                float cost = turnCost * Turns[turn] * Turns[turn];
                float needed = highest - margin - (from.Score - cost);
                if (1 - level < needed)
                    break;
                var (sin, cos) = Rotations[turn];
                var (dx, dy) = (cos * from.Dx - sin * from.Dy, sin * from.Dx + cos * from.Dy);
                var (x, y) = (from.X + step * dx, from.Y + step * dy);
                float atEnd = coverage.Near(x, y);
                if (needed > 0 && (atEnd + 1) / 2 - level < needed)
                    continue;
                float covered = (atEnd + coverage.Near((from.X + x) / 2, (from.Y + y) / 2)) / 2;

                // Nothing is known of a cable that is out of the picture.
                float gain = float.IsNaN(covered) ? 0 : covered - level;
                float score = from.Score + gain - cost;
                highest = float.MaxNative(highest, score);
                options[count++] = new Node(x, y, dx, dy, from.Turned + Turns[turn], score, i);
            }
        }
        return (count, highest);
    }

    // Nothing else would keep a path from going round a loop for ever.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Retraces(Node last, float step)
    {
        for (int i = last.Previous; i >= 0; i = nodes[i].Previous)
        {
            var (x, y) = (nodes[i].X - last.X, nodes[i].Y - last.Y);
            if (x * x + y * y < step * step && Math.Abs(last.Turned - nodes[i].Turned) > Math.Tau - SameHeading)
                return true;
        }
        return false;
    }

    // How plainly another part of the cable lies beside this one. A shadow or a blur is too faint to count much.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Beside(Coverage coverage, Node node)
    {
        float aside = (float)coverage.Look.Width + 1;
        var (x, y) = (-aside * node.Dy, aside * node.Dx);
        float most = float.MaxNumber(coverage.Near(node.X + x, node.Y + y), coverage.Near(node.X - x, node.Y - y));
        return most > 0 ? most * most : 0;
    }

    // Adds the best options, the very best first.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Keep(int count, float highest, float cell)
    {
        shortlist.Clear();
        for (int i = 0; i < count; i++)
            shortlist.Offer(i, options[i].X, options[i].Y, highest - options[i].Score, margin);
        int best = shortlist.Best();
        for (int kept = 0; best >= 0 && kept < MostPaths; kept++)
        {
            nodes.Add(options[best]);
            best = shortlist.BestApartFrom(options[best].X, options[best].Y, cell);
        }
    }

    private readonly record struct Node(float X, float Y, float Dx, float Dy, float Turned, float Score, int Previous);
}
