namespace CableFit.Formats.Experiments;

/// <summary>Reads the cable, its root, its joints and its markers.</summary>
/// <param name="settings">As given.</param>
/// <param name="purpose">Tracking needs no masses, and only a fit may leave values out.</param>
/// <param name="free">The keys that need no value.</param>
internal sealed class ModelReader(Settings settings, Purpose purpose, IReadOnlyList<Parameter> free)
{
    private const int FewestDefaultLinks = 10;

    public bool RefinesLinks => settings["cable.links"]?.Is("auto") == true;

    /// <param name="countMarkers">Asked for the number of markers if the settings do not give it.</param>
    public CableModel Read(Func<int?> countMarkers)
    {
        foreach (var (first, second) in Settings.Alternatives)
        {
            if (settings[first] is not null && settings[second] is { } extra)
                throw extra.Refusal($"and {first} say the same thing. Keep one.");
        }
        Link[]? rigid = settings.Entries(Keys.Link) > 0 ? RigidLinks() : null;
        MarkerLayout? markers = Markers(countMarkers);
        var model = new CableModel(rigid?.Length ?? LinkCount(markers), settings["root.type"]?.Choice<RootType>() ?? RootType.Joint, markers)
        {
            RigidLinks = rigid,
        };
        foreach (Parameter parameter in Parameter.All)
        {
            if (settings[parameter.Key] is { } setting)
                model = model.With(parameter, Values(setting, parameter, model));
        }
        if (purpose != Purpose.Track)
            RequireComplete(model);
        return FittedToLength(model);
    }

    private static double[] Values(Setting setting, Parameter parameter, CableModel model)
    {
        if (model.RigidLinks is not null && !model.Uses(parameter) && !JointKeys.Both.Any(keys => keys.Contains(parameter)))
            throw setting.Refusal("describes a uniform cable, but the experiment has [[link]] tables. Keep one or the other.");
        double[] values = parameter.IsList ? setting.Numbers(parameter.Unit, parameter.Sign) : [setting.Number(parameter.Unit, parameter.Sign)];
        return !parameter.IsPerJoint || values.Length == model.LinkCount
            ? values
            : throw setting.Refusal(
                Invariant($"has {values.Length} values, but there are {model.LinkCount} joints. Give one for each, the root's first.")
            );
    }

    private Link[] RigidLinks()
    {
        int count = settings.Entries(Keys.Link);
        if (count > Limits.DenseLinks)
            throw new InputException(
                Invariant($"{settings.Source} has {count} [[link]] tables, past the limit of {Limits.DenseLinks} links. Use fewer.")
            );
        if (settings["cable.links"] is { } links && (RefinesLinks || links.Whole(Limits.Links) != count))
            throw links.Refusal("disagrees with the number of [[link]] tables. Remove it.");
        return Numbers.Generate(count, entry =>
        {
            string which = Invariant($" number {entry + 1}");
            double length = (settings["link.length", entry] ?? throw settings.Missing("link.length", which)).Number("m", Sign.Positive);
            double mass = settings["link.mass", entry]?.Number("kg", Sign.Positive)
                ?? (purpose == Purpose.Track ? 1 : throw settings.Missing("link.mass", which));
            Link rod = Link.Rod(length, mass);
            Link link = rod with
            {
                Center = settings["link.center", entry]?.Number("m", Sign.NotNegative) ?? rod.Center,
                Inertia = settings["link.inertia", entry]?.Number("kg m^2", Sign.NotNegative) ?? rod.Inertia,
            };
            return link.Center > 0 || link.Inertia > 0
                ? link
                : throw settings["link.center", entry]!.Refusal(
                    "and link.inertia are both 0, so nothing resists the link's turning. Give it an inertia."
                );
        });
    }

    private MarkerLayout? Markers(Func<int?> countMarkers)
    {
        if (settings["markers.at"] is not { } places)
            return (settings["markers.count"]?.Whole(Limits.Markers) ?? countMarkers()) is { } count ? new MarkerLayout(count) : null;
        double[] at = places.Numbers("m", Sign.NotNegative);
        return at[^1] > 0 && at.Zip(at.Skip(1)).All(pair => pair.First < pair.Second)
            ? new MarkerLayout(at.Length, at)
            : throw places.Refusal("must rise from the root towards the tip, and reach beyond the root.");
    }

    private int LinkCount(MarkerLayout? markers)
    {
        int most = purpose is Purpose.Simulate or Purpose.Track ? Limits.Links : Limits.DenseLinks;
        if (settings["cable.links"] is { } links)
        {
            if (!RefinesLinks)
                return links.Whole(most);
            if (purpose is not (Purpose.Fit or Purpose.Track))
                throw links.Refusal("can be \"auto\" only in a fit. Give a number, or use the fitted.toml that a fit wrote.");
            if (JointKeys.Both.FirstOrDefault(keys => free.Contains(keys.PerJoint) || settings[keys.PerJoint.Key] is not null) is { } perJoint)
                throw links.Refusal($"cannot be \"auto\" together with {perJoint.PerJoint.Key}, which has one value for each joint. Give a number.");
        }
        int spans = markers?.At?.Count(distance => distance > 0) ?? markers?.Count ?? 1;
        int count = (settings["joints.stiffness"] ?? settings["joints.damping"] ?? (purpose == Purpose.Fit ? null : settings["start.angles"]))
            ?.Items()
            .Length
            ?? (FewestDefaultLinks + spans - 1) / spans * spans;
        return Math.Clamp(count, 1, most);
    }

    private void RequireComplete(CableModel model)
    {
        bool Known(Parameter parameter) => model.Has(parameter) || free.Contains(parameter);
        const string OrFree = ", or list it in fit.free";
        if (model.RigidLinks is null)
        {
            if (!Known(Parameter.Length))
                throw settings.Missing(Parameter.Length.Key);
            if (!Known(Parameter.MassPerLength) && !Known(Parameter.Mass))
                throw settings.Missing(Parameter.MassPerLength.Key, ", or give cable.mass");
            Parameter[] masses = [Parameter.MassPerLength, Parameter.Mass, Parameter.TipMass];
            if (!masses.Any(mass => model.Value(mass) > 0 || free.Contains(mass)))
                throw (settings[Parameter.MassPerLength.Key] ?? settings[Parameter.Mass.Key])!.Refusal(
                    "is 0 and so is cable.tip_mass. The cable may be massless only if its tip is not."
                );
        }
        CableModel whole = free.Aggregate(model, (filled, parameter) => filled.With(parameter, 1));
        foreach (JointKeys keys in JointKeys.Both.Where(keys => whole.Uses(keys.Bending) && !Known(keys.Bending)))
        {
            // Damping changes no frequency, so modes can do without it.
            if (purpose != Purpose.Modes || keys == JointKeys.Stiffness)
                throw settings.Missing(keys.Bending.Key, purpose == Purpose.Fit ? OrFree : "; 0 is allowed");
        }
    }

    // The last marker may overshoot the tip by rounding, but no more.
    private CableModel FittedToLength(CableModel model)
    {
        if (model.Markers?.At is not { } at || model.Length == 0 || free.Contains(Parameter.Length) || at[^1] <= model.Length)
            return model;
        return at[^1] <= model.Length * (1 + 1e-4)
            ? model with
            {
                Markers = model.Markers with { At = [.. at[..^1], model.Length] },
            }
            : throw settings["markers.at"]!.Refusal(
                Invariant($"reaches {at[^1]:G6} m, beyond the cable's length of {model.Length:G6} m. Check both, and their units.")
            );
    }
}
