using System.Collections.Immutable;

namespace CableFit.Core.Estimation;

/// <summary>
/// An estimate's unknowns as one point for an optimiser: the free values, the stated ones, then each dataset's own.
/// </summary>
internal sealed class UnknownLayout(Estimate estimate, FreeValue[] free)
{
    // Where each dataset's unknowns begin, and then where the last one's end.
    private readonly int[] offsets = Numbers.Generate(estimate.Datasets.Length + 1, count =>
        free.Length + estimate.Stated.Length + estimate.Datasets.Take(count).Sum(dataset => dataset.Coordinates.Length)
    );

    public Estimate Estimate => estimate;

    public FreeValue[] Free => free;

    /// <summary>The inverse of <see cref="At"/>.</summary>
    public double[] PointOf(Estimate other) =>
        [
            .. free.Select(value => value.Read(other)),
            .. estimate.Stated.Select(value => value.Read(other)),
            .. other.Datasets.SelectMany(dataset => dataset.Coordinates),
        ];

    public Estimate At(double[] point) =>
        estimate with
        {
            Model = ModelAt(point),
            Datasets = Numbers.Generate(estimate.Datasets.Length, index => DatasetAt(point, index)),
        };

    public CableModel ModelAt(double[] point)
    {
        CableModel model = Written(estimate.Model, point, owner: null);
        foreach (var (key, values) in StatedAt(point, estimate.Model.Values, owner: null))
            model = model.With(key, values);
        return model;
    }

    public Dataset DatasetAt(double[] point, int index)
    {
        Dataset dataset = StartAndViewAt(point, index);
        ImmutableDictionary<Parameter, double[]> given = dataset.SetUp.Values;
        if (StatedAt(point, given, dataset.Index) is { Count: > 0 } stated)
            dataset = dataset with { SetUp = dataset.SetUp with { Values = given.SetItems(stated) } };
        if (dataset.SetUp.Free.Count == 0)
            return dataset;
        CableModel own = Written(dataset.ModelOf(estimate.Model), point, dataset.Index);
        return dataset with { SetUp = dataset.SetUp.FittedAs(own) };
    }

    /// <summary>As <see cref="DatasetAt"/>, but quicker: the dataset's own free values stay as they were.</summary>
    public Dataset StartAndViewAt(double[] point, int index) =>
        estimate.Datasets[index].With(point[offsets[index]..offsets[index + 1]]);

    /// <summary>The unknowns that change a dataset's motion, and those that change only how it is seen.</summary>
    public (int[] Moving, int[] Viewing) UnknownsOf(int index)
    {
        // The view moves no link, unless it places an end that follows its marker.
        Dataset dataset = estimate.Datasets[index];
        var (first, end) = (offsets[index], offsets[index + 1]);
        int firstViewing = dataset.FollowedEnds.IsNone ? end - dataset.View.Coordinates.Length : end;
        IEnumerable<int> values = Enumerable.Range(0, free.Length).Where(i => free[i].AppliesTo(dataset));
        IEnumerable<int> stated = Enumerable
            .Range(free.Length, estimate.Stated.Length)
            .Where(i => estimate.Stated[i - free.Length].AppliesTo(dataset));
        return (
            [.. values, .. stated, .. Enumerable.Range(first, firstViewing - first)],
            [.. Enumerable.Range(firstViewing, end - firstViewing)]
        );
    }

    /// <summary>The unknowns that correct the paths of a dataset's followed ends.</summary>
    public int[] PathCorrectionsOf(int index)
    {
        Dataset dataset = estimate.Datasets[index];
        int count = dataset.FollowedEnds.Coordinates.Length;
        return [.. Enumerable.Range(offsets[index + 1] - dataset.View.Coordinates.Length - count, count)];
    }

    private Dictionary<Parameter, double[]> StatedAt(
        double[] point,
        ImmutableDictionary<Parameter, double[]> given,
        int? owner
    )
    {
        Dictionary<Parameter, double[]> written = [];
        foreach (var (i, value) in estimate.Stated.Index().Where(one => one.Item.Owner == owner))
        {
            double[]? values = written.GetValueOrDefault(value.Parameter) ?? given.GetValueOrDefault(value.Parameter);
            written[value.Parameter] = value.Written(values, point[free.Length + i]);
        }
        return written;
    }

    private CableModel Written(CableModel model, double[] point, int? owner)
    {
        for (int i = 0; i < free.Length; i++)
        {
            if (free[i].Owner == owner)
                model = free[i].Write(model, point[i]);
        }
        return model;
    }
}
