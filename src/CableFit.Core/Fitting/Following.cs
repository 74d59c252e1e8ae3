using CableFit.Core.Views;

namespace CableFit.Core.Fitting;

/// <summary>The smoothed paths of the ends that follow their markers, in a recording's own coordinates.</summary>
internal sealed record Following(Drive? Root, Drive? Far)
{
    public static Following Nothing { get; } = new(null, null);

    public static Following Of(Recording recording, CableModel model)
    {
        if (!model.FollowsRoot && !model.FollowsFarEnd)
            return Nothing;
        double[] distances = model.Markers!.Distances(model.Length);

        // Each end has its own marker, and perhaps one beyond it on its grip.
        Drive Follow(bool isRoot, Func<double, bool> isOnEnd)
        {
            int[] markers = [.. Enumerable.Range(0, distances.Length).Where(marker => isOnEnd(distances[marker]))];
            Tracks all = recording.Tracks,
                own = new(all.Times, markers.Length, Numbers.Generate(all.Rows * markers.Length, i => all[i / markers.Length, markers[i % markers.Length]]));
            return InputException.Within(recording.Source.Path, () => Drive.Along(TrackNoise.WithoutSpikes(own, TrackNoise.Of(own)), isRoot));
        }
        return new Following(
            model.FollowsRoot ? Follow(isRoot: true, distance => distance <= 0) : null,
            model.FollowsFarEnd ? Follow(isRoot: false, distance => distance >= (1 - 1e-12) * model.Length) : null
        );
    }

    /// <summary>The model with those ends driven, as a view places them.</summary>
    public CableModel Applied(CableModel model, View view) =>
        this == Nothing
            ? model
            : model with
            {
                Ends = model.Ends with { RootDrive = Root?.Map(view.ToWorld) ?? model.Ends.RootDrive, FarDrive = Far?.Map(view.ToWorld) ?? model.Ends.FarDrive },
            };
}
