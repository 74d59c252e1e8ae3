namespace CableFit.Core.Estimation;

/// <summary>
/// One number to identify. The optimisers see its logarithm or, if it has a sign, its ratio to its natural size.
/// </summary>
/// <param name="Parameter">Its kind.</param>
/// <param name="Index">Its place, if the parameter is a list.</param>
/// <param name="Size">Its natural size.</param>
/// <param name="Axis">Its bounds, as coordinates.</param>
internal sealed record FreeValue(Parameter Parameter, int Index, double Size, Axis Axis)
{
    // In logarithms: a factor of 4.5. A longer step could cross a whole valley.
    private const double LongestStride = 1.5;

    // A signed value may be up to twice its natural size either way.
    private const double SignedBound = 2;

    // In logarithms: how far past its likely range a value may go on a short window, and the least room left by a
    // bound.
    private const double Margin = 1;

    // In decades. A value that is known better than this from the start needs no tighter bounds in a rough fit.
    private const double WellKnownRange = 1;

    // A list that was given no values gets one for each end of the cable.
    private const int UsualListLength = 2;

    /// <summary>The index of the recording whose own value it is; null if the recordings share it.</summary>
    public int? Owner { get; init; }

    /// <summary>Which value it is, whatever its bounds.</summary>
    public (Parameter Parameter, int Index, int? Owner) Identity => (Parameter, Index, Owner);

    /// <summary>The coordinate to begin at if the user gave no guess.</summary>
    public double Usual => Parameter.IsLogarithmic ? (Likely.Low + Likely.High) / 2 : Axis.Clamp(0);

    /// <summary>Where a search looks first, as coordinates.</summary>
    public Axis Likely
    {
        get
        {
            if (!Parameter.IsLogarithmic)
                return Axis;
            double low = Axis.Clamp(Parameter.Likely.Low * Math.Log(10));
            double high = Axis.Clamp(Parameter.Likely.High * Math.Log(10));
            return high > low ? Axis with { Low = low, High = high } : Axis;
        }
    }

    public static FreeValue[] All(CableModel model, FitSettings settings, SwingScales scales)
    {
        IEnumerable<FreeValue> ValuesOf(Parameter parameter) =>
            (settings.Entries.GetValueOrDefault(parameter) ?? Enumerable.Range(0, CountOf(parameter, model))).Select(
                index => Of(parameter, index, model, settings, scales)
            );
        return [.. settings.Free.SelectMany(ValuesOf)];
    }

    /// <summary>With the user's bounds, or else the usual ones about its size.</summary>
    public static FreeValue Of(Parameter parameter, int index, double size, FitSettings settings)
    {
        var value = new FreeValue(parameter, index, size, UsualAxis(parameter));
        return settings.Bounds.TryGetValue(parameter, out Interval bounds)
            ? value with
            {
                Axis = value.AxisWithin(bounds),
            }
            : value;
    }

    public static void RequireFewEnough(IEnumerable<Parameter> keys, CableModel model)
    {
        int count = keys.Sum(parameter => CountOf(parameter, model));
        if (count > Limits.FreeValues)
            throw new RefusalException(new TooManyFreeValues(count, model.LinkCount));
    }

    public double ToCoordinate(double value) => Parameter.IsLogarithmic ? Math.Log(value / Size) : value / Size;

    public double ToValue(double coordinate) => Size * (Parameter.IsLogarithmic ? Math.Exp(coordinate) : coordinate);

    /// <summary>The bounds in a rough fit, from some coordinate.</summary>
    /// <remarks>
    /// A short window may say nothing about a value, which must not drift to where a longer one cannot fetch it back.
    /// </remarks>
    public Axis RoughAxis(double now)
    {
        if (Parameter.Likely.High - Parameter.Likely.Low < WellKnownRange)
            return Axis;
        return Axis with
        {
            Low = Math.Min(now, Axis.Clamp(Likely.Low - Margin)),
            High = Math.Max(now, Axis.Clamp(Likely.High + Margin)),
        };
    }

    /// <summary>Whether it is part of a recording's model.</summary>
    public bool AppliesTo(Dataset dataset) => dataset.Takes(Parameter, Owner);

    public double ValueIn(SearchPoint estimate) => estimate.ValuesOf(Owner)[Parameter][Index];

    public double Read(SearchPoint estimate) => Axis.Clamp(ToCoordinate(ValueIn(estimate)));

    public double Read(CableModel model) => Axis.Clamp(ToCoordinate(model.Values[Parameter][Index]));

    public CableModel Write(CableModel model, double coordinate)
    {
        double[] values = [.. model.Values.GetValueOrDefault(Parameter) ?? new double[CountOf(Parameter, model)]];
        values[Index] = ToValue(coordinate);
        return model.With(Parameter, values);
    }

    private static int CountOf(Parameter parameter, CableModel model)
    {
        if (parameter.IsPerJoint)
            return model.LinkCount;
        return model.Values.GetValueOrDefault(parameter)?.Length ?? (parameter.IsList ? UsualListLength : 1);
    }

    private static FreeValue Of(
        Parameter parameter,
        int index,
        CableModel model,
        FitSettings settings,
        SwingScales scales
    )
    {
        // Rigid links may be of any sizes, which their first guesses tell best.
        double guess = parameter.IsPerEntry ? model.Values[parameter][index] : 0;
        double size = guess > 0 ? guess : parameter.NaturalSize(scales) / model.Gearing(parameter);
        FreeValue value = Of(parameter, index, size, settings);
        Axis axis = value.Axis;

        // The cable reaches at least to its last marker.
        if (parameter == Parameter.Length && model.Markers?.At is { } at)
            axis = axis with { Low = Math.Min(axis.High, Math.Max(axis.Low, value.ToCoordinate(at[^1]))) };
        return value with { Axis = axis };
    }

    private static Axis UsualAxis(Parameter parameter)
    {
        if (!parameter.IsLogarithmic)
            return new Axis(-SignedBound, SignedBound, parameter.Stride);
        var (low, high) = parameter.Possible;
        double stride = Math.Min(LongestStride, parameter.Likely.High - parameter.Likely.Low);
        return new Axis(low * Math.Log(10), high * Math.Log(10), stride, IsLogarithm: true);
    }

    // A bound of zero or infinity has no coordinate, and leaves the usual one in place.
    private Axis AxisWithin(Interval bounds)
    {
        var (low, high) = (ToCoordinate(bounds.Low), ToCoordinate(bounds.High));
        return Axis with
        {
            Low = double.IsFinite(low) ? low : Math.Min(Axis.Low, high - Margin),
            High = double.IsFinite(high) ? high : Math.Max(Axis.High, low + Margin),
        };
    }
}
