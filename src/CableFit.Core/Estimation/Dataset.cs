using CableFit.Core.Dynamics;
using CableFit.Core.Observation;

namespace CableFit.Core.Estimation;

/// <summary>One recording in a fit: the rows that are compared, and its own unknowns.</summary>
internal sealed record Dataset(Recording Recording, Tracks Compared, StartEstimate Start, ViewEstimate View)
{
    public Survey Survey => View.Survey;

    /// <summary>Its place among the experiment's recordings.</summary>
    public int Index { get; init; }

    /// <summary>The recording's, with the present values of its own free keys.</summary>
    public SetUp SetUp { get; init; } = SetUp.Shared;

    public MarkerPlaces Places { get; init; } = MarkerPlaces.AsStated;

    public FollowedEnds FollowedEnds { get; init; } = FollowedEnds.None;

    /// <summary>How many periods of the main swing follow the start.</summary>
    public double Periods => (Compared.Times[^1] - Start.Time) / Survey.Period;

    public double[] Coordinates =>
        [.. Start.Coordinates, .. Places.Coordinates, .. FollowedEnds.Coordinates, .. View.Coordinates];

    public Axis[] Axes => [.. Start.Axes, .. Places.Axes, .. FollowedEnds.Axes, .. View.Axes];

    /// <summary>
    /// Quantities of order one at most, which a fit keeps small where the markers say nothing about them.
    /// </summary>
    public double[] PriorResiduals =>
        [
            .. Start.PriorResiduals(),
            .. Places.PriorResiduals(),
            .. FollowedEnds.PriorResiduals(),
            .. View.PriorResiduals(),
        ];

    public View ViewOf(Rig rig) => View.ToView(rig.Markers[^1]);

    /// <summary>In the model's axes; null unless there are several.</summary>
    public PlacedCamera[]? CamerasOf(Rig rig) => View.Cameras?.Placed(ViewOf(rig));

    public CableModel ModelOf(CableModel shared) => Places.Applied(SetUp.Applied(shared));

    /// <summary>Whether a value is part of its model: a shared one, or some recording's own.</summary>
    public bool Takes(Parameter parameter, int? owner) => owner is null ? !SetUp.Replaces(parameter) : owner == Index;

    /// <summary>The shared model as it moves in this recording.</summary>
    /// <param name="shared">The model.</param>
    /// <param name="near">As <see cref="Start.Near"/>.</param>
    public Trial TrialOf(CableModel shared, double[]? near = null)
    {
        CableModel model = ModelOf(shared);
        return Start.ToTrial(FollowedEnds.Applied(model, View.ToWorld(model.MarkedLength)), near);
    }

    /// <summary>The inverse of <see cref="Coordinates"/>.</summary>
    public Dataset With(double[] coordinates)
    {
        int firstOfPlaces = Start.Coordinates.Length;
        int firstOfEnds = firstOfPlaces + Places.Coordinates.Length;
        int firstOfView = firstOfEnds + FollowedEnds.Coordinates.Length;
        return this with
        {
            Start = Start.With(coordinates[..firstOfPlaces]),
            Places = Places with { Coordinates = coordinates[firstOfPlaces..firstOfEnds] },
            FollowedEnds = FollowedEnds with { Coordinates = coordinates[firstOfEnds..firstOfView] },
            View = View.With(coordinates[firstOfView..]),
        };
    }

    /// <inheritdoc cref="Survey.Window"/>
    public Tracks Window(double periods) => Survey.Window(Compared, Start.Time, periods);
}
