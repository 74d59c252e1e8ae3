using CableFit.Core.Observation;

namespace CableFit.Core.Estimation;

/// <summary>
/// Where a recording's markers are along the cable. As shares of its length, they stay in step when a fit moves that.
/// </summary>
/// <param name="Shares">Before any shift; empty to leave the model's markers as they are.</param>
internal sealed record MarkerPlaces(double[] Shares)
{
    // Of the gap to a neighbour. Under half, so that the markers keep their order.
    private const double ReachShare = 0.45;

    // Of the length: the standard deviation of tape that is put on by eye.
    private const double UsualShift = 0.01;

    public static MarkerPlaces AsStated { get; } = new([]);

    /// <summary>The markers whose places are unknowns.</summary>
    public int[] Shifted { get; private init; } = [];

    /// <summary>How far each of those lies beyond its share.</summary>
    public double[] Coordinates { get; init; } = [];

    /// <summary>As they were before they were freed; null if they were not.</summary>
    public MarkerPlaces? Unshifted { get; private init; }

    public Axis[] Axes => Array.ConvertAll(Shifted, AxisOf);

    /// <param name="recording">May have shown other places than the stated ones.</param>
    /// <param name="model">With its stated markers.</param>
    /// <param name="isLengthFree">Stated distances then set the scale, and do not follow the length.</param>
    public static MarkerPlaces Of(Recording recording, CableModel model, bool isLengthFree)
    {
        if (recording.Places is { } found)
            return new MarkerPlaces(found);
        return model.Markers!.At is null || isLengthFree ? AsStated : Fixed(model);
    }

    public CableModel Applied(CableModel model)
    {
        if (Shares.Length == 0)
            return model;
        double[] shares = [.. Shares];
        foreach (var (marker, shift) in Shifted.Zip(Coordinates))
            shares[marker] += shift;
        return model.WithMarkersAt(shares);
    }

    /// <summary>With an unknown shift for each marker that is not on the root, on a support or on a grip.</summary>
    /// <param name="model">With these places.</param>
    public MarkerPlaces Freed(CableModel model)
    {
        double[] shares = Shares.Length > 0 ? Shares : SharesIn(model);
        bool MayShift(int marker) =>
            shares[marker] > 0 && (shares[marker] < MarkerLayout.NearTipShare || !model.Ends.IsHeld);

        int[] shifted = [.. Enumerable.Range(0, shares.Length).Where(MayShift)];
        return new MarkerPlaces(shares)
        {
            Shifted = shifted,
            Coordinates = new double[shifted.Length],
            Unshifted = this,
        };
    }

    /// <summary>Where they are now, with no unknowns.</summary>
    public static MarkerPlaces Fixed(CableModel model) => new(SharesIn(model));

    /// <summary>The shifts in units of their usual size.</summary>
    public IEnumerable<double> PriorResiduals() => Coordinates.Select(shift => shift / UsualShift);

    private static double[] SharesIn(CableModel model) =>
        Array.ConvertAll(model.Markers!.Distances(model.Length), distance => distance / model.Length);

    private Axis AxisOf(int marker)
    {
        double before = Shares[marker] - (marker == 0 ? 0 : Shares[marker - 1]);
        double after =
            marker == Shares.Length - 1
                ? Math.Max(0, 1 - Shares[marker])
                : ReachShare * (Shares[marker + 1] - Shares[marker]);
        return new Axis(-ReachShare * before, after, Stride: before);
    }
}
