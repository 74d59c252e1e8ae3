using MathNet.Numerics.LinearAlgebra;

namespace CableFit.Mechanisms.Kinematics;

/// <summary>A mechanism that has been put together, with what its start shows about its constraints.</summary>
/// <param name="Mechanism">Its values may be changed, but nothing else.</param>
/// <param name="Linkage">Of its joints.</param>
/// <param name="Start">At time 0.</param>
/// <param name="LoopRank">How many of the loops' rows are independent.</param>
/// <param name="Rank">The same with those of the drives and the paths.</param>
internal sealed record Assembly(Mechanism Mechanism, Linkage Linkage, MechanismState Start, int LoopRank, int Rank)
{
    // In radians. Steps this short keep a loop on the branch that it was given in, and each needs few corrections.
    private const double LongestStep = 0.1;
    private const int CorrectionsPerStep = 4;

    // A start that is a hundred turns away takes longer steps.
    private const int MostSteps = 6000;

    /// <summary>The freedoms that the joints leave.</summary>
    public int Mobility => Linkage.Speeds - LoopRank;

    /// <summary>Those that the drives and the paths leave too.</summary>
    public int Freedoms => Linkage.Speeds - Rank;

    /// <summary>The loops' constraints that only repeat others.</summary>
    public int Redundant => Constraints.RowsOfLoop * Linkage.Loops.Count - LoopRank;

    /// <summary>Without its drives, paths and motors.</summary>
    public Assembly Loose => this with { Mechanism = Mechanism.Unforced, Rank = LoopRank };

    public static Assembly Of(Mechanism mechanism)
    {
        var linkage = new Linkage(mechanism);
        var constraints = new Constraints(mechanism, linkage);
        var start = new MechanismState(linkage.Zero, new double[linkage.Speeds]);
        Pose(mechanism, constraints, start);
        int rank = constraints.Elimination.Rank;
        int loopRank =
            constraints.Rows == Constraints.RowsOfLoop * linkage.Loops.Count
                ? rank
                : LoopRankOf(mechanism, constraints);
        SetGoing(mechanism, constraints, start);
        return new Assembly(mechanism, linkage, start, loopRank, rank);
    }

    /// <summary>The smallest solution of some rows whose entries are of order one, or the nearest to one.</summary>
    public static Vector<double> LeastNorm(Matrix<double> rows, Vector<double> wanted)
    {
        var parts = rows.Svd();
        Vector<double> solution = CreateVector.Dense<double>(rows.ColumnCount);
        for (int i = 0; i < parts.S.Count && parts.S[i] > Elimination.LeastPivot / rows.ColumnCount; i++)
            solution += parts.U.Column(i) * wanted / parts.S[i] * parts.VT.Row(i);
        return solution;
    }

    // From the given pose, all that the start asks for is brought in little by little.
    private static void Pose(Mechanism mechanism, Constraints constraints, MechanismState state)
    {
        Linkage linkage = constraints.Frames.Linkage;
        constraints.Update(0, state.Coordinates, state.Speeds);
        if (!constraints.Gaps.Concat(constraints.Slips).Concat(constraints.Demands).All(double.IsFinite))
        {
            double[] sums = Numbers.Generate(constraints.Rows, i =>
                constraints.Gaps[i] + constraints.Slips[i] + constraints.Demands[i]
            );
            throw new RefusalException(new LawNotFinite(constraints.WorstOf(sums), 0));
        }
        Vector<double> firstGaps = CreateVector.DenseOfArray(constraints.Gaps);
        IEnumerable<double> asked = mechanism.Joints.SelectMany(joint =>
            (joint.Start ?? []).Zip(joint.Coordinates, (value, kind) =>
                kind == ScrewKind.Slide ? value / linkage.Size : value
            )
        );
        double farthest = asked.Concat(firstGaps).Append(0).Max(Math.Abs);
        int steps = (int)Math.Min(Math.Ceiling(farthest / LongestStep), constraints.Rows == 0 ? 1 : MostSteps);
        for (int step = 1; step <= steps; step++)
        {
            double share = (double)step / steps;
            foreach (var (i, joint) in mechanism.Joints.Index().Where(one => one.Item.Start is not null))
                state.SetCoordinates(linkage, i, Array.ConvertAll(joint.Start!, value => share * value));
            for (int round = 0; round < CorrectionsPerStep && constraints.Rows > 0; round++)
            {
                constraints.Update(0, state.Coordinates, state.Speeds);
                Vector<double> wanted = (1 - share) * firstGaps - CreateVector.Dense(constraints.Gaps);
                double[] move = Change(
                    constraints,
                    wanted,
                    joint => mechanism.Joints[joint].Start is null,
                    2 * LongestStep
                );
                linkage.Move(state.Coordinates, move);
            }
        }
        constraints.Update(0, state.Coordinates, state.Speeds);
        if (!constraints.Gaps.All(gap => Math.Abs(gap) < Constraints.WidestGap))
            throw new RefusalException(new NotAssembled(constraints.WorstOf(constraints.Gaps), 0));
        constraints.Close(0, state.Coordinates, new double[linkage.Speeds], rank: null);
    }

    private static void SetGoing(Mechanism mechanism, Constraints constraints, MechanismState state)
    {
        Linkage linkage = constraints.Frames.Linkage;
        foreach (var (i, joint) in mechanism.Joints.Index().Where(one => one.Item.Rate is not null))
            state.SetSpeeds(linkage, i, joint.Rate);
        constraints.Update(0, state.Coordinates, state.Speeds);
        double fastest = constraints.Slips.Concat(state.Speeds).Append(0).Max(Math.Abs);
        if (constraints.Slips.All(slip => slip == 0))
            return;
        double[] change = Change(constraints, -CreateVector.Dense(constraints.Slips), joint =>
            mechanism.Joints[joint].Rate is null
        );
        for (int i = 0; i < change.Length; i++)
            state.Speeds[i] += change[i];
        constraints.Update(0, state.Coordinates, state.Speeds);
        if (constraints.Slips.Any(slip => Math.Abs(slip) > Constraints.WidestGap * fastest))
            throw new RefusalException(new RatesDisagree(constraints.WorstOf(constraints.Slips)));
        constraints.Close(0, state.Coordinates, state.Speeds, rank: null);
    }

    // The least change of some joints' speeds that changes the rows as wanted.
    private static double[] Change(
        Constraints constraints,
        Vector<double> wanted,
        Func<int, bool> mayMove,
        double longest = double.PositiveInfinity
    )
    {
        Linkage linkage = constraints.Frames.Linkage;
        if (linkage.Speeds == 0)
            return [];
        Matrix<double> rows = constraints.Matrix;
        rows.ClearColumns([
            .. Enumerable.Range(0, linkage.Speeds).Where(i => !mayMove(linkage.Screws[linkage.ScrewOf[i]].Joint)),
        ]);
        Vector<double> change = LeastNorm(rows, wanted);
        double share = Math.Min(1, longest / change.InfinityNorm());
        return Numbers.Generate(change.Count, i => share * change[i] * linkage.Units[i]);
    }

    // Each drive must then take one more freedom away.
    private static int LoopRankOf(Mechanism mechanism, Constraints constraints)
    {
        Matrix<double> matrix = constraints.Matrix;
        int RankOf(int rows)
        {
            var elimination = new Elimination(rows, matrix.ColumnCount);
            elimination.Factor(matrix.ToRowMajorArray().AsSpan(0, rows * matrix.ColumnCount), rank: null);
            return elimination.Rank;
        }
        int loopRows = Constraints.RowsOfLoop * constraints.Frames.Linkage.Loops.Count;
        int loopRank = RankOf(loopRows);
        foreach (var (before, joint) in constraints.Driven.Index())
        {
            if (RankOf(loopRows + before + 1) <= loopRank + before)
                throw new RefusalException(new Overdriven(Culprit.Joint(mechanism, joint)));
        }
        return loopRank;
    }
}
