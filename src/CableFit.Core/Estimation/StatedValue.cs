namespace CableFit.Core.Estimation;

/// <summary>
/// A number that the user has measured. A fit may move it a little, against a prior of its uncertainty.
/// </summary>
/// <remarks>
/// Its coordinate is 0 at the stated value. It is a logarithm if that is positive, and else the difference from it.
/// </remarks>
/// <param name="Parameter">Its kind.</param>
/// <param name="Index">Its place, if the parameter is a list.</param>
/// <param name="Stated">As it was given.</param>
/// <param name="HalfWidth">Of its 95% interval, in its own unit.</param>
internal sealed record StatedValue(Parameter Parameter, int Index, double Stated, double HalfWidth)
{
    /// <summary>In half of a 95% interval of the normal distribution.</summary>
    public const double Deviations = 1.96;

    // In half-widths. An error of the model must not pull a measured number farther than its measuring could have.
    private const double Reach = 2;

    // In coordinates. Longer steps cross valleys, since a length or a mass changes the timing.
    private const double LongestStride = 0.5;

    // A bare cable's misjudged ends leave no error, but move its length and masses tens of times as far as noise does.
    private const double BareEmphasis = 20;

    // A value that is there at all is above 0, since a model without it may be built in another way.
    private const double LeastPresent = 1e-9;

    /// <inheritdoc cref="FreeValue.Owner"/>
    public int? Owner { get; init; }

    /// <summary>If present, the fit ignores the prior, and may take any value within these, in its own unit.</summary>
    public Interval? FreeWithin { get; init; }

    /// <summary>
    /// A factor on its prior's weight, where the recordings say less about it than their errors suggest.
    /// </summary>
    public double Emphasis { get; init; } = 1;

    public bool IsOverruled => FreeWithin is not null;

    /// <summary>The half-width in coordinates.</summary>
    public double CoordinateWidth => IsLogarithm ? HalfWidth / Stated : HalfWidth;

    /// <summary>How fast its prior's residual, in standard deviations, grows with its coordinate.</summary>
    public double PriorSlope => IsOverruled ? 0 : Deviations / CoordinateWidth;

    public Axis Axis
    {
        get
        {
            var (low, high) = FreeWithin is { } range
                ? (ToCoordinate(range.Low), ToCoordinate(range.High))
                : (-Reach * CoordinateWidth, Reach * CoordinateWidth);
            bool staysAboveZero = Parameter.IsLogarithmic && !IsLogarithm;
            return new Axis(staysAboveZero ? Math.Max(low, LeastPresent) : low, high, LongestStride, IsLogarithm);
        }
    }

    /// <summary>Which value it is, whatever is done with it.</summary>
    public (Parameter Parameter, int Index, int? Owner) Identity => (Parameter, Index, Owner);

    private bool IsLogarithm => Parameter.IsLogarithmic && Stated > 0;

    /// <summary>Those of a hypothesis's values that are neither free nor exact, and have an effect.</summary>
    public static StatedValue[] AllOf(Hypothesis hypothesis, StatedUncertainty uncertainty)
    {
        double emphasis = hypothesis.Datasets.Any(one => one.Recording.EndDoubt > 0) ? BareEmphasis : 1;
        IEnumerable<StatedValue> Of(IReadOnlyDictionary<Parameter, double[]> given, int? owner) =>
            from parameter in Parameter.All
            where given.ContainsKey(parameter)
            where !hypothesis.Free.Any(free => free.Parameter == parameter && free.Owner == owner)
            let values = given[parameter]
            from index in Enumerable.Range(0, values.Length)
            let size = parameter == Parameter.FarPlace ? Numbers.Norm(values) : Math.Abs(values[index])
            select new StatedValue(parameter, index, values[index], uncertainty.Of(parameter, size))
            {
                Owner = owner,
                Emphasis = emphasis,
            };
        bool HasEffect(StatedValue value) =>
            hypothesis.Datasets.Any(one => value.AppliesTo(one) && one.ModelOf(hypothesis.Model).Uses(value.Parameter));

        IEnumerable<StatedValue> own = hypothesis.Datasets.SelectMany(one => Of(one.SetUp.Values, one.Index));
        return
        [
            .. Of(hypothesis.Model.Values, null).Concat(own).Where(value => value.HalfWidth > 0 && HasEffect(value)),
        ];
    }

    public bool AppliesTo(Dataset dataset) => dataset.Takes(Parameter, Owner);

    public double ValueIn(SearchPoint estimate) => estimate.ValuesOf(Owner).GetValueOrDefault(Parameter)?[Index] ?? 0;

    public double Read(SearchPoint estimate) => Axis.Clamp(ToCoordinate(ValueIn(estimate)));

    public double ToValue(double coordinate) => IsLogarithm ? Stated * Math.Exp(coordinate) : Stated + coordinate;

    /// <summary>Some values with this one at a coordinate.</summary>
    public double[] Written(double[]? values, double coordinate)
    {
        double[] written = [.. values ?? [0]];
        written[Index] = ToValue(coordinate);
        return written;
    }

    /// <summary>An estimate with this in the place of the same value's entry, or added, and at some value.</summary>
    public Estimate PutIn(Estimate estimate, double value)
    {
        estimate = estimate with { Stated = [.. estimate.Stated.Where(other => other.Identity != Identity), this] };
        var layout = new UnknownLayout(estimate, []);
        double[] point = layout.PointOf(estimate);
        point[estimate.Stated.Length - 1] = Axis.Clamp(ToCoordinate(value));
        return layout.At(point);
    }

    private double ToCoordinate(double value) => IsLogarithm ? Math.Log(value / Stated) : value - Stated;
}
