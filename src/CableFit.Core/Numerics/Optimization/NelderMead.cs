namespace CableFit.Core.Numerics;

/// <summary>The simplex method of Lagarias et al. (1998), with bounds and restarts.</summary>
/// <remarks>
/// The function takes several points at once, because in lanes the four candidates of an iteration cost no more than
/// one.
/// It answers infinity or NaN for a point that has no value.
/// </remarks>
internal sealed class NelderMead(Func<double[][], double[]> function, Axis[] axes, StopRule rule)
{
    // Along the line from the worst vertex through the centre of the others.
    private const double Reflection = 1,
        Expansion = 2,
        Contraction = 0.5,
        Shrinkage = 0.5;

    // In point tolerances. A restart that ends nearer to the last one has found the same minimum.
    private const double SameMinimum = 10;

    private readonly List<double> history = [];

    public Optimum Minimize(double[] start)
    {
        Vertex best = Evaluate([start])[0];

        // A simplex can collapse short of the minimum, above all against a bound. Only a fresh one that finds nothing
        // proves it.
        (Vertex found, StopReason? stop) = Descend(best, direction: 1);
        bool needsRestart = true;
        for (int direction = -1; stop is null && needsRestart; direction = -direction)
        {
            best = found;
            (found, stop) = Descend(best, direction);
            needsRestart = IsClearlyBetter(found, best);
        }
        return new Optimum(found.Point, found.Value, stop ?? ReasonAt(found), history);
    }

    private bool IsClearlyBetter(Vertex found, Vertex last) =>
        found.Value < last.Value
        && !Alike(found.Value, last.Value)
        && Distance(found, last) > SameMinimum * rule.PointTolerance;

    private StopReason ReasonAt(Vertex best)
    {
        if (double.IsInfinity(best.Value))
            return StopReason.Rejected;
        return IsOnPlateau(best) ? StopReason.Plateau : StopReason.Converged;
    }

    private (Vertex Best, StopReason? Stop) Descend(Vertex start, int direction)
    {
        Vertex[] simplex =
        [
            start,
            .. Evaluate(Numbers.Generate(axes.Length, axis => Neighbour(start.Point, axis, direction))),
        ];
        while (true)
        {
            simplex = [.. simplex.OrderBy(vertex => vertex.Value)];
            Vertex best = simplex[0];
            history.Add(best.Value);
            rule.Watcher?.Invoke(best.Value);
            if (rule.Interruption.IsCancellationRequested)
                return (best, StopReason.Interrupted);

            // Equal values alone prove nothing: the vertices may lie either side of the minimum.
            if (simplex.All(vertex => Distance(vertex, best) <= rule.PointTolerance))
                return (best, null);
            if (history.Count >= rule.Iterations)
                return (best, StopReason.IterationLimit);
            if (Replacement(simplex) is { } better)
                simplex[^1] = better;
            else
                simplex =
                [
                    best,
                    .. Evaluate([.. simplex.Skip(1).Select(vertex => Along(best.Point, vertex.Point, Shrinkage))]),
                ];
        }
    }

    private Vertex? Replacement(Vertex[] simplex)
    {
        Vertex best = simplex[0];
        Vertex nextWorst = simplex[^2];
        Vertex worst = simplex[^1];
        double[] center = Numbers.Generate(axes.Length, axis =>
            simplex.SkipLast(1).Average(vertex => vertex.Point[axis])
        );
        double[] stretches = [Reflection, Reflection * Expansion, Reflection * Contraction, -Contraction];
        Vertex[] tried = Evaluate(Array.ConvertAll(stretches, stretch => Along(center, worst.Point, -stretch)));
        Vertex reflected = tried[0];
        Vertex expanded = tried[1];
        Vertex outside = tried[2];
        Vertex inside = tried[3];
        if (reflected.Value < best.Value)
            return expanded.Value < reflected.Value ? expanded : reflected;
        if (reflected.Value < nextWorst.Value)
            return reflected;
        if (reflected.Value < worst.Value)
            return outside.Value <= reflected.Value ? outside : null;
        return inside.Value < worst.Value ? inside : null;
    }

    private bool IsOnPlateau(Vertex best) =>
        Evaluate(Numbers.Generate(2 * axes.Length, i => Neighbour(best.Point, i / 2, i % 2 == 0 ? 1 : -1)))
            .Any(neighbour => Distance(neighbour, best) > 0 && Alike(neighbour.Value, best.Value));

    // One stride along an axis, the other way if a bound is in the way.
    private double[] Neighbour(double[] point, int axis, int direction)
    {
        double[] moved = [.. point];
        double forward = axes[axis].Clamp(point[axis] + direction * axes[axis].Stride);
        double back = axes[axis].Clamp(point[axis] - direction * axes[axis].Stride);
        moved[axis] = Math.Abs(forward - point[axis]) >= Math.Abs(back - point[axis]) / 2 ? forward : back;
        return moved;
    }

    private Vertex[] Evaluate(double[][] points)
    {
        double[][] inside = Array.ConvertAll(points, point =>
            Numbers.Generate(axes.Length, axis => axes[axis].Clamp(point[axis]))
        );
        return
        [
            .. inside.Zip(function(inside), (point, value) =>
                new Vertex(point, double.IsNaN(value) ? double.PositiveInfinity : value)
            ),
        ];
    }

    private bool Alike(double a, double b) =>
        double.IsFinite(a - b) && Math.Abs(a - b) <= rule.ValueTolerance * Math.Abs(b);

    private static double[] Along(double[] from, double[] to, double share) =>
        Numbers.Generate(from.Length, i => from[i] + share * (to[i] - from[i]));

    private static double Distance(Vertex a, Vertex b) => a.Point.Zip(b.Point, (x, y) => Math.Abs(x - y)).Max();

    private sealed record Vertex(double[] Point, double Value);
}
