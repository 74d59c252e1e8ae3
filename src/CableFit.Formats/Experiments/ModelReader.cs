using CableFit.Core.Statics;

namespace CableFit.Formats.Experiments;

/// <summary>Reads the cable, its root, its joints and its markers.</summary>
/// <param name="settings">As given.</param>
/// <param name="purpose">Tracking needs no masses, and only a fit may leave values out.</param>
/// <param name="free">The keys that need no value.</param>
internal sealed class ModelReader(Settings settings, Purpose purpose, IReadOnlyList<Parameter> free)
{
    private const int FewestDefaultLinks = 10;

    public bool RefinesLinks => settings["cable.links"]?.Is("auto") == true;

    public EndsReader Ends => new(settings, purpose, Dimensions);

    private int Dimensions =>
        settings["environment.dimensions"] is not { } given ? 2
        : given.Typed is "2" or "3" ? given.Whole(3)
        : throw given.Refusal("must be 2 or 3.");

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
        var model = new CableModel(
            rigid?.Length ?? LinkCount(markers),
            settings["root.type"]?.Choice<RootType>() ?? RootType.Joint,
            markers
        )
        {
            RigidLinks = rigid,
            Dimensions = Dimensions,
            Current = CurrentOf(settings["fluid.current"]),
        };
        model = WithValues(Ends.AddTo(model));
        if (purpose != Purpose.Track)
            RequireComplete(model);
        return new MarkerCheck(settings, free).FittedToLength(model);
    }

    /// <summary>What recordings with set-ups of their own share, which need not be a whole model.</summary>
    /// <param name="first">The first recording's, for its structure.</param>
    public CableModel ReadShared(CableModel first) =>
        WithValues(first.Without(first.Values.Keys)) with
        {
            Markers = Markers(() => null),
        };

    public static MarkerColor[] Colors(Setting given, int? markers)
    {
        MarkerColor[] colors = Array.ConvertAll(given.Items(), item =>
            (item.Value is string name ? MarkerColor.Parse(name) : null)
            ?? throw item.Refusal(
                $"must be {string.Join(", ", MarkerColor.Names)} or \"#rrggbb\". Leave it out to have it found."
            )
        );
        return colors.Length == 1 || colors.Length == (markers ?? colors.Length)
            ? colors
            : throw given.Refusal(
                Invariant($"has {colors.Length} colours for {markers} markers. Give one for all, or one for each.")
            );
    }

    private CableModel WithValues(CableModel bare) =>
        Parameter.All.Aggregate(bare, (model, parameter) =>
            settings[parameter.Key] is { } setting ? model.With(parameter, Values(setting, parameter, model)) : model
        );

    private static double[] Values(Setting setting, Parameter parameter, CableModel model)
    {
        if (
            model.RigidLinks is not null
            && !model.Uses(parameter)
            && model.Lack(parameter) is null
            && !JointKeys.Both.Any(keys => keys.Contains(parameter))
        )
            throw setting.Refusal(
                "describes a uniform cable, but the experiment has [[link]] tables. Keep one or the other."
            );
        if (parameter == Parameter.FarPlace)
            return setting.Point(model.Dimensions).Coordinates(model.Dimensions);
        double[] values = parameter.IsList
            ? setting.Numbers(parameter.Unit, parameter.Sign)
            : [setting.Number(parameter.Unit, parameter.Sign)];
        return !parameter.IsPerJoint || values.Length == model.LinkCount
            ? values
            : throw setting.Refusal(
                Invariant(
                    $"has {values.Length} values, but there are {model.LinkCount} joints. Give one for each, the root's first."
                )
            );
    }

    private Current CurrentOf(Setting? given)
    {
        Point Velocity(Setting value) => value.Point(Dimensions, "m/s");
        return given is null ? Current.Still
            : given.Table("m", Velocity) is var (depths, velocities) ? new Current(depths, velocities)
            : new Current([0], [Velocity(given)]);
    }

    private Link[] RigidLinks()
    {
        int count = settings.Entries(Keys.Link);
        if (count > Limits.DenseLinks)
            throw new InputException(
                Invariant(
                    $"{settings.Source} has {count} [[link]] tables, past the limit of {Limits.DenseLinks} links. Use fewer."
                )
            );
        if (settings["cable.links"] is { } links && (RefinesLinks || links.Whole(Limits.Links) != count))
            throw links.Refusal("disagrees with the number of [[link]] tables. Remove it.");
        return Numbers.Generate(count, entry =>
        {
            string which = Invariant($" number {entry + 1}");
            double length = (settings["link.length", entry] ?? throw settings.Missing("link.length", which)).Number(
                "m",
                Sign.Positive
            );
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
            return (settings["markers.count"]?.Whole(Limits.Markers) ?? countMarkers()) is { } count
                ? new MarkerLayout(count)
                : null;
        double[] at = places.Numbers("m", Sign.Any);
        return at[^1] > 0 && at.Zip(at.Skip(1)).All(pair => pair.First < pair.Second)
            ? new MarkerLayout(at.Length, at)
            : throw places.Refusal("must rise from the root towards the tip, and reach beyond the root.");
    }

    private int LinkCount(MarkerLayout? markers)
    {
        int most =
            purpose is Purpose.Simulate or Purpose.Track ? Limits.Links
            : Dimensions == 3 ? Limits.DenseSpatialLinks
            : Limits.DenseLinks;
        if (settings["cable.links"] is { } links)
        {
            if (!RefinesLinks)
                return links.Whole(most);
            if (!purpose.UsesRecordings())
                throw links.Refusal(
                    "can be \"auto\" only in a fit. Give a number, or use the fitted.toml that a fit wrote."
                );
            if (
                JointKeys.Both.FirstOrDefault(keys =>
                    free.Contains(keys.PerJoint) || settings[keys.PerJoint.Key] is not null
                ) is
                { } perJoint
            )
                throw links.Refusal(
                    $"cannot be \"auto\" together with {perJoint.PerJoint.Key}, which has one value for each joint. Give a number."
                );
        }
        int spans = markers?.At?.Count(distance => distance > 0) ?? markers?.Count ?? 1;
        int count = (
            settings["joints.stiffness"]
            ?? settings["joints.damping"]
            ?? (purpose == Purpose.Fit ? null : settings["start.angles"])
        )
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
        CableModel whole = model.Filled(free);
        RequireUse(whole);
        if (model.Root == RootType.Hub && !Known(Parameter.RootInertia))
            throw settings.Missing(Parameter.RootInertia.Key, purpose == Purpose.Fit ? OrFree : "");
        if (
            model.Uses(Parameter.FarPlace)
            && model.Has(Parameter.FarPlace)
            && model.Length > 0
            && !free.Contains(Parameter.Length)
        )
            InputException.Within(settings[Parameter.FarPlace.Key]!.Place, () =>
                Rest.RequireSlack(model.ToRig(), Point.Of(model.Values[Parameter.FarPlace]))
            );
        else if (
            model.Uses(Parameter.FarPlace)
            && !model.Has(Parameter.FarPlace)
            && (purpose != Purpose.Fit || model.Markers?.At?[^1] < 0.999 * model.Length)
        )
            throw settings.Missing(Parameter.FarPlace.Key);
        foreach (JointKeys keys in JointKeys.Both.Where(keys => whole.Uses(keys.Bending) && !Known(keys.Bending)))
        {
            // Damping changes no frequency, so modes can do without it.
            if (purpose != Purpose.Modes || keys == JointKeys.Stiffness)
                throw settings.Missing(keys.Bending.Key, purpose == Purpose.Fit ? OrFree : "; 0 is allowed");
        }
    }

    // A key that has no effect is most likely a mistake, and would go unnoticed.
    private void RequireUse(CableModel whole)
    {
        foreach (Parameter parameter in Parameter.All)
        {
            if (settings[parameter.Key] is { } given && whole.Lack(parameter) is { } lack)
                throw given.Refusal($"needs {lack}. Give that, or remove it.");
        }
        if (
            settings["fluid.current"] is { } current
            && !whole.Has(Parameter.Drag)
            && !whole.Has(Parameter.DragCoefficient)
            && !whole.Has(Parameter.LoadDragArea)
        )
            throw current.Refusal(
                "acts only through drag. Give fluid.density and fluid.drag_coefficient, or remove it."
            );
        if (settings["far_end.twist"] is { } twist && !whole.Has(Parameter.TwistStiffness))
            throw twist.Refusal("needs cable.twist_stiffness, in 3D. Give that, or remove it.");
    }
}
