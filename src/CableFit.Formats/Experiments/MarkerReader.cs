using CableFit.Core.Observation;

namespace CableFit.Formats.Experiments;

/// <summary>Reads the [markers] table, and checks the markers' places against the cable and its ends.</summary>
internal sealed class MarkerReader(Settings settings, IReadOnlyList<Parameter> free)
{
    private bool IsBare => settings[Keys.MarkersKind]?.Choice<MarkerKind>() == MarkerKind.None;

    /// <summary>Null if none is given.</summary>
    public static MarkerColor[]? Colors(Setting? given, MarkerLayout? markers)
    {
        if (given is null)
            return null;
        MarkerColor[] colors = Array.ConvertAll(given.Items(), ColorOf);
        if (colors.Length != 1 && markers is { IsCounted: true } && colors.Length != markers.Count)
            throw given.Refusal(
                Invariant(
                    $"has {colors.Length} colours for {markers.Count} markers. Give one for all, or one for each."
                )
            );
        return colors;
    }

    /// <param name="countMarkers">Asked for them if the settings do not give their number.</param>
    public MarkerLayout? Read(Func<MarkerLayout?> countMarkers)
    {
        if (settings[Keys.MarkersAt] is not { } places)
            return settings[Keys.MarkersCount] is { } count ? new(count.Whole(Limits.Markers)) : countMarkers();
        double[] at = places.Numbers("m", Sign.Any);
        if (at[^1] <= 0 || at.Differences().Any(step => step <= 0))
            throw places.Refusal("must rise from the root towards the tip, and reach beyond the root.");
        return new MarkerLayout(at.Length, at);
    }

    /// <summary>The model, with a marker that misses the tip only by rounding put on it.</summary>
    public CableModel FittedToLength(CableModel model)
    {
        if (model is { FollowsRoot: true, Length: > 0, Markers.At: null } && IsBare)
            model = model with { Markers = WithRoot(model.Markers, model.Length) };
        if (model.FollowsRoot && model.Markers?.At?.Contains(0) != true)
            throw settings[Keys.RootFollow]!.Refusal(
                $"needs a marker on the root. List the markers in {Keys.MarkersAt}, with a 0 among them; "
                    + $"or, to follow the cable's own line, give its length and set {Keys.MarkersKind} to \"none\".",
                Keys.MarkersAt
            );
        if (model.Markers?.At is not { } at)
            return model;
        if (at.Count(distance => distance < 0) > MostOnGrip(model.FollowsRoot, model.Ends.RootDrive))
            throw settings[Keys.MarkersAt]!.Refusal(
                "must be 0 or more. Only a root that follows its marker can have one before it, on its grip."
            );
        if (model.FollowsFarEnd && free.Contains(Parameter.Length))
            throw settings[Keys.FitFree]!.Refusal(
                $"cannot free {Keys.CableLength} when {Keys.MarkersAt} says where a followed far end is. Take it out."
            );
        if (model.Length == 0 || free.Contains(Parameter.Length))
            return model;
        return model with { Markers = model.Markers with { At = UpToTip(at, model) } };
    }

    private static MarkerColor ColorOf(Setting item)
    {
        if (item.Value is string name && MarkerColor.Parse(name) is { } color)
            return color;
        throw item.Refusal(
            $"must be {string.Join(", ", MarkerColor.Names)} or \"#rrggbb\". Leave it out to have it found."
        );
    }

    // A bare cable has a point wherever one is wanted.
    private static MarkerLayout WithRoot(MarkerLayout even, double length)
    {
        double[] at = [0, .. (even.IsCounted ? even : MarkerLayout.OfBareCable).Distances(length)];
        return new MarkerLayout(at.Length, at);
    }

    private static int MostOnGrip(bool follows, Drive? drive) => follows || drive?.Grip is not null ? 1 : 0;

    private double[] UpToTip(double[] given, CableModel model)
    {
        double length = model.Length;
        bool IsOnTip(double distance) =>
            Math.Abs(distance - length) <= MarkerLayout.OnTipShare * length && (distance > length || model.Ends.IsHeld);
        int onTip = Array.FindLastIndex(given, IsOnTip);
        if (model.FollowsFarEnd && onTip < 0)
            throw settings[Keys.FarEndFollow]!.Refusal(
                $"needs a marker on the far end. Give one in {Keys.MarkersAt} at the cable's length.",
                Keys.MarkersAt
            );

        double[] at = Numbers.Generate(given.Length, i => i == onTip ? length : given[i]);
        if (at.Count(distance => distance > length) > MostOnGrip(model.FollowsFarEnd, model.Ends.FarDrive))
            throw settings[Keys.MarkersAt]!.Refusal(
                Invariant(
                    $"reaches {at[^1]:G6} m, beyond the cable's length of {length:G6} m. Check both, and their units."
                )
            );
        return at;
    }
}
