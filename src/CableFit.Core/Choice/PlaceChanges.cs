using CableFit.Core.Estimation;
using CableFit.Core.Observation;

namespace CableFit.Core.Choice;

/// <summary>The markers are not quite where they are said to be, as when tape is put on by eye.</summary>
internal sealed class ShiftedMarkers(FitSettings settings) : Change
{
    // Each costs a simulation in every Jacobian. So many are close enough for their spacing alone to place them.
    private const int MostMarkers = 40;

    // It can also take up a tracker's bias, or the straightness of the links.
    public override int Weight => 4;

    public override Turn Turn => Turn.First;

    public override bool CanMimicLinks(Hypothesis made) => true;

    public override bool IsIn(Hypothesis hypothesis) =>
        hypothesis.Datasets.Any(dataset => dataset.Places.Shifted.Length > 0);

    public override IEnumerable<Hypothesis> Made(Hypothesis hypothesis, ResidualStatistics residuals)
    {
        if (residuals.AreOutOfStep || !(residuals.Promises.OfOffsets() > Promises.WorthTrying))
            return [];
        Dataset Freed(Dataset dataset)
        {
            CableModel model = dataset.ModelOf(hypothesis.Model);
            return MayShift(dataset, model) ? dataset with { Places = dataset.Places.Freed(model) } : dataset;
        }
        Hypothesis made = hypothesis.With(Freed);
        return IsIn(made) ? [made] : [];
    }

    public override Hypothesis Undone(Hypothesis hypothesis) =>
        hypothesis.With(dataset => dataset with { Places = dataset.Places.Unshifted ?? dataset.Places });

    // A bare cable's points are put where they are wanted, and a free length is measured by the markers' places.
    private bool MayShift(Dataset dataset, CableModel model) =>
        model is { RigidLinks: null, Markers.Count: > 1 and <= MostMarkers }
        && dataset.Recording.Footage?.Method != TrackingMethod.Line
        && !settings.Frees(Parameter.Length, dataset.SetUp);
}

/// <summary>The root is not quite where it is said to be.</summary>
internal sealed class OtherOrigin : Change
{
    public override Turn Turn => Turn.First;

    public override bool IsBold(Hypothesis made) => true;

    public override bool IsIn(Hypothesis hypothesis) => hypothesis.Datasets.Any(IsMoved);

    /// <summary>Whether it was given a root, and has another.</summary>
    public static bool IsMoved(Dataset dataset) =>
        dataset.Recording.Origin is not null && dataset.View.Shift is not null;

    public override IEnumerable<Hypothesis> Made(Hypothesis hypothesis, ResidualStatistics residuals)
    {
        bool isPossible =
            !hypothesis.Model.FollowsRoot && hypothesis.Datasets.Any(dataset => dataset.Recording.Origin is not null);
        return isPossible && residuals.Promises.OfOffsets() > Promises.WorthTrying
            ? [With(hypothesis, default(Point))]
            : [];
    }

    public override Hypothesis Undone(Hypothesis hypothesis) => With(hypothesis, shift: null);

    private static Hypothesis With(Hypothesis hypothesis, Point? shift) =>
        hypothesis.With(dataset =>
            dataset.Recording.Origin is null ? dataset : dataset with { View = dataset.View with { Shift = shift } }
        );
}
