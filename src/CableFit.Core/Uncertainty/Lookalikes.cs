using CableFit.Core.Dynamics;
using CableFit.Core.Estimation;
using MathNet.Numerics.LinearAlgebra;

namespace CableFit.Core.Uncertainty;

/// <summary>Free values that can change together and leave the equations of motion as they are.</summary>
/// <remarks>No recording can tell such changes apart, however long and clean it is.</remarks>
/// <param name="Values">Their places among the free values.</param>
/// <param name="Excess">How many of them must be measured in some other way.</param>
internal sealed record Lookalikes(int[] Values, int Excess)
{
    // In the values' coordinates. A central difference is then good to about eight digits.
    private const double Difference = 1e-4;

    // Of a value's own effect: a change of several that leaves less than this is rounding.
    private const double Unseen = 1e-6;

    // A correlation within such changes. Two values with less belong to separate ones.
    private const double Linked = 1e-3;

    // Of the accelerations, for a unit of its coordinate. A value that does less has no effect at all.
    private const double NoEffect = 1e-9;

    /// <summary>States enough to give so many values several equations each, however few the freedoms.</summary>
    public static int StatesFor(int values) => 3 * values + 10;

    /// <summary>For each value, how the accelerations change with it; null for one that has no effect.</summary>
    /// <param name="accelerations">In many unrelated states, one after the other, for the values' coordinates.</param>
    /// <param name="point">Those coordinates.</param>
    public static double[]?[] Effects(Func<double[], double[]> accelerations, double[] point)
    {
        double size = Numbers.Norm(accelerations(point));
        double[]? Of(int value)
        {
            double[] At(double shift) => accelerations([.. point.Select((one, i) => i == value ? one + shift : one)]);
            double[] slopes =
            [
                .. At(Difference).Zip(At(-Difference), (above, below) => (above - below) / (2 * Difference)),
            ];
            return Numbers.Norm(slopes) > NoEffect * size ? slopes : null;
        }
        return Numbers.GenerateInParallel(point.Length, Of);
    }

    /// <param name="effects">As <see cref="Effects"/> gives them.</param>
    public static Lookalikes[] Of(double[]?[] effects)
    {
        int[] acting = [.. Enumerable.Range(0, effects.Length).Where(i => effects[i] is not null)];
        if (acting.Length < 2)
            return [];
        static int RankOf(Matrix<double> some) => some.Svd(computeVectors: false).S.Count(value => value > Unseen);
        var columns = CreateMatrix.DenseOfColumnArrays(acting.Select(i => effects[i]!)).NormalizeColumns(2).QR().R;
        int rank = RankOf(columns);
        if (rank == acting.Length)
            return [];
        Matrix<double> unseen = columns.Svd().VT.SubMatrix(rank, acting.Length - rank, 0, acting.Length);
        Matrix<double> together = unseen.TransposeThisAndMultiply(unseen);

        // A value has a part in them if the others can do all that it does. Its share would not tell: a weak damper's
        // is tiny, however far it moves.
        bool HasPart(int value) => RankOf(columns.RemoveColumn(value)) == rank;
        bool AreLinked(int one, int other) =>
            Math.Abs(together[one, other]) > Linked * Math.Sqrt(together[one, one] * together[other, other]);
        List<int[]> groups = [];
        foreach (int value in Enumerable.Range(0, acting.Length).Where(HasPart))
        {
            int[][] linked = [.. groups.Where(group => group.Any(other => AreLinked(value, other)))];
            groups = [.. groups.Except(linked), [.. linked.SelectMany(group => group).Append(value).Order()]];
        }
        Lookalikes Described(int[] group) =>
            new(Array.ConvertAll(group, i => acting[i]), (int)Math.Round(group.Sum(i => together[i, i])));
        return [.. groups.Select(Described)];
    }

    /// <summary>Those of a chain with a free tip, if its links' own values are among the free ones.</summary>
    public static Lookalikes[] OfChain(Hypothesis hypothesis)
    {
        if (!hypothesis.Free.Any(value => value.Parameter.IsPerEntry) || hypothesis.Model.Ends.IsHeld)
            return [];
        var layout = new UnknownLayout(hypothesis.Estimate, hypothesis.Free);
        double[] origin = layout.PointOf(hypothesis.Estimate);
        int count = hypothesis.Free.Length;
        double[] Accelerations(double[] values)
        {
            double[] point = [.. values, .. origin[count..]];
            IEnumerable<double> Of(Dataset dataset, int i) =>
                Probed(layout.DatasetAt(point, i).ModelOf(layout.ModelAt(point)).ToRig(), dataset, StatesFor(count));
            return [.. hypothesis.Datasets.SelectMany(Of)];
        }
        return Of(Effects(Accelerations, origin[..count]));
    }

    // The same states at every call, under each of the loads in turn.
    private static IEnumerable<double> Probed(Rig rig, Dataset dataset, int states)
    {
        var random = new Random(states);
        double[] Draw(double size) => Numbers.Generate(rig.AngleCount, _ => size * (2 * random.NextDouble() - 1));
        double[] clocks = [.. rig.Ends.Changes.Append(dataset.Start.ToStart(rig).Clock)];
        for (int i = 0; i < states; i++)
        {
            var state = new ChainState(Draw(1), Draw(Math.Tau / dataset.Survey.Period));
            Kernel<Lanes1> kernel = Kernel.Of<Lanes1>([
                new Trial(rig, state) { Clock = clocks[^(1 + i % clocks.Length)] },
            ]);
            var (angles, rates, found) = (new Lanes1[kernel.Size], new Lanes1[kernel.Size], new Lanes1[kernel.Size]);
            kernel.Load([state], angles, rates);
            kernel.AccelerateAfresh(angles, rates, found);
            foreach (Lanes1 acceleration in found)
                yield return acceleration.Value;
        }
    }
}
