using CableFit.Core.Estimation;

namespace CableFit.Core.Choice;

/// <summary>The markers are not quite where they are said to be, as when tape is put on by eye.</summary>
internal sealed class ShiftedMarkers(FitSettings settings) : Change
{
    // Each costs a simulation in every Jacobian. So many are close enough for their spacing alone to place them.
    private const int MostMarkers = 40;

    // A picture's origin and scale take up the offsets of so few, and leave an error that only shows in the swing.
    private const int FewMarkers = 6;

    // It can also take up a tracker's bias, or the straightness of the links.
    public override int Weight => 4;

    public override Turn Turn => Turn.First;

    public override bool CanMimicLinks(Hypothesis made) => true;

    // With no sign of it, it would too often be taken in place of another root.
    public override bool IsPutOff(Candidate current) => !current.Residuals.Promises.AreOffsetsWorthTrying;

    public override bool IsIn(Hypothesis hypothesis) => hypothesis.HasShiftedMarkers;

    public override IEnumerable<Hypothesis> Made(Hypothesis hypothesis, ResidualStatistics residuals)
    {
        bool mayBeHidden = !residuals.AreOnlyNoise && hypothesis.Datasets.Any(HidesOffsets);
        if (residuals.AreOutOfStep || !(mayBeHidden || residuals.Promises.AreOffsetsWorthTrying))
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

    private static bool HidesOffsets(Dataset dataset) =>
        dataset.Recording is { LacksScale: true, Tracks.Markers: <= FewMarkers };

    // A bare cable's points are put where they are wanted, and a free length is measured by the markers' places.
    private bool MayShift(Dataset dataset, CableModel model) =>
        model is { RigidLinks: null, Markers.Count: > 1 and <= MostMarkers }
        && !dataset.Recording.IsLine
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
        return isPossible && residuals.Promises.AreOffsetsWorthTrying ? [With(hypothesis, default(Point))] : [];
    }

    public override Hypothesis Undone(Hypothesis hypothesis) => With(hypothesis, shift: null);

    private static Hypothesis With(Hypothesis hypothesis, Point? shift) =>
        hypothesis.With(dataset =>
            dataset.Recording.Origin is null ? dataset : dataset with { View = dataset.View with { Shift = shift } }
        );
}
