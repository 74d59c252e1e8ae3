namespace CableFit.Formats.Experiments;

/// <summary>Checks the markers' places against the cable and its ends.</summary>
internal sealed class MarkerCheck(Settings settings, IReadOnlyList<Parameter> free)
{
    // Of the length. A marker that misses the tip by no more than this is on it.
    private const double Rounding = 1e-4;

    /// <summary>The model, with a marker that misses the tip only by rounding put on it.</summary>
    public CableModel FittedToLength(CableModel model)
    {
        double[]? at = model.Markers?.At;
        if (model.FollowsRoot && at?.Contains(0) != true)
            throw settings["root.follow"]!.Refusal(
                "needs a marker on the root. List the markers in markers.at, with a 0 among them."
            );
        if (at is null)
            return model;
        Setting places = settings["markers.at"]!;
        if (at.Count(distance => distance < 0) > (model.FollowsRoot || model.Ends.RootDrive?.Grip is not null ? 1 : 0))
            throw places.Refusal(
                "must be 0 or more. Only a root that follows its marker can have one before it, on its grip."
            );
        if (model.FollowsFarEnd && free.Contains(Parameter.Length))
            throw settings["fit.free"]!.Refusal(
                "cannot free cable.length when markers.at says where a followed far end is. Take it out."
            );
        if (model.Length == 0 || free.Contains(Parameter.Length))
            return model;

        double length = model.Length;
        int onTip = Array.FindLastIndex(at, distance =>
            Math.Abs(distance - length) <= Rounding * length && (distance > length || model.Ends.IsHeld)
        );
        at = Numbers.Generate(at.Length, i => i == onTip ? length : at[i]);
        if (model.FollowsFarEnd && onTip < 0)
            throw settings["far_end.follow"]!.Refusal(
                "needs a marker on the far end. Give one in markers.at at the cable's length."
            );
        return
            at.Count(distance => distance > length)
            <= (model.FollowsFarEnd || model.Ends.FarDrive?.Grip is not null ? 1 : 0)
            ? model with
            {
                Markers = model.Markers! with { At = at },
            }
            : throw places.Refusal(
                Invariant(
                    $"reaches {at[^1]:G6} m, beyond the cable's length of {length:G6} m. Check both, and their units."
                )
            );
    }
}
