namespace CableFit.Formats.Experiments;

/// <summary>Reads the cable, its root and its joints.</summary>
/// <param name="settings">As given.</param>
/// <param name="purpose">Tracking needs no masses, and only a fit may leave values out.</param>
/// <param name="free">The keys that need no value.</param>
internal sealed class ModelReader(Settings settings, Purpose purpose, IReadOnlyList<Parameter> free)
{
    private readonly MarkerReader markerReader = new(settings, free);

    public bool RefinesLinks => settings[Keys.CableLinks]?.Is("auto") == true;

    /// <summary>Whether nothing but the markers sets the number of links that a fit begins with.</summary>
    public bool HasUsualLinks(IReadOnlyList<Parameter> fitted) =>
        (settings[Keys.CableLinks] is null || RefinesLinks)
        && settings.Entries(Keys.Link) == 0
        && JointKeys.Both.All(keys => settings[keys.PerJoint.Key] is null && !fitted.Contains(keys.PerJoint));

    public EndsReader Ends => new(settings, purpose, Dimensions);

    private int Dimensions => DimensionsOf(settings, otherwise: Swings.HaveSeveralCameras(settings) ? 3 : 2);

    public static int DimensionsOf(Settings settings, int otherwise) =>
        settings[Keys.EnvironmentDimensions] switch
        {
            null => otherwise,
            { Typed: "2" } => 2,
            { Typed: "3" } => 3,
            var other => throw other.Refusal("must be 2 or 3."),
        };

    /// <param name="countMarkers">Asked for the markers if the settings do not give their number.</param>
    public CableModel Read(Func<MarkerLayout?> countMarkers)
    {
        foreach (var (first, second) in Keys.Alternatives)
        {
            if (settings[first] is not null && settings[second] is { } extra)
                throw extra.Refusal($"and {first} say the same thing. Keep one.", first);
        }

        Link[]? rigid = settings.Entries(Keys.Link) > 0 ? RigidLinks() : null;
        MarkerLayout? markers = markerReader.Read(countMarkers);
        int links = rigid?.Length ?? LinkCount(markers);
        RootType root = settings[Keys.RootType]?.Choice<RootType>() ?? RootType.Joint;
        var model = new CableModel(links, root, markers)
        {
            RigidLinks = rigid,
            Dimensions = Dimensions,
            Current = ReadCurrent(),
        };
        model = WithValues(Ends.AddTo(model));
        if (purpose != Purpose.Track)
            new ModelCheck(settings, purpose, free).RequireComplete(model);
        return markerReader.FittedToLength(model);
    }

    /// <summary>What recordings with set-ups of their own share, which need not be a whole model.</summary>
    /// <param name="first">The first recording's, for its structure.</param>
    public CableModel ReadShared(CableModel first) =>
        WithValues(first.Without(first.Values.Keys)) with
        {
            Markers = markerReader.Read(() => null),
        };

    private static double[] Values(Setting setting, Parameter parameter, CableModel model)
    {
        bool isJointConstant = JointKeys.Both.Any(keys => keys.Contains(parameter));
        if (model.RigidLinks is not null && !isJointConstant && !model.Uses(parameter) && model.Lack(parameter) is null)
            throw setting.Refusal(
                "describes a uniform cable, but the experiment has [[link]] tables. Keep one or the other."
            );
        if (parameter == Parameter.FarPlace)
            return setting.Point(model.Dimensions).Coordinates(model.Dimensions);
        if (!parameter.IsList)
            return [setting.Number(parameter.Unit, parameter.Sign)];

        double[] values = setting.Numbers(parameter.Unit, parameter.Sign);
        if (parameter.IsPerJoint && values.Length != model.LinkCount)
            throw setting.Refusal(
                Invariant(
                    $"has {values.Length} values, but there are {model.LinkCount} joints. "
                        + $"Give one for each, the root's first."
                )
            );
        return values;
    }

    private CableModel WithValues(CableModel model)
    {
        foreach (Parameter parameter in Parameter.All)
        {
            if (!parameter.IsPerEntry && settings[parameter.Key] is { } setting)
                model = model.With(parameter, Values(setting, parameter, model));
        }
        model = WithLinkValues(model, Parameter.LinkMass, link => link.Mass);
        model = WithLinkValues(model, Parameter.LinkCenter, link => link.Center);
        return WithLinkValues(model, Parameter.LinkInertia, link => link.Inertia);
    }

    // They are among the values only if a fit may move them.
    private CableModel WithLinkValues(CableModel model, Parameter parameter, Func<Link, double> value)
    {
        bool mayMove = free.Contains(parameter) || settings[Keys.UncertaintyPrefix + parameter.Key] is not null;
        return model.RigidLinks is { } links && mayMove ? model.With(parameter, [.. links.Select(value)]) : model;
    }

    private Current ReadCurrent()
    {
        Point Velocity(Setting value) => value.Point(Dimensions, "m/s");
        if (settings[Keys.FluidCurrent] is not { } given)
            return Current.Still;
        var (depths, velocities) = given.Table("m", Velocity) ?? ([0], [Velocity(given)]);
        return new Current(depths, velocities);
    }

    private Link[] RigidLinks()
    {
        int count = settings.Entries(Keys.Link);
        if (count > Limits.DenseLinks)
            throw new InputException(
                Invariant(
                    $"{settings.Source} has {count} [[link]] tables, past the limit of {Limits.DenseLinks} links. "
                        + $"Use fewer."
                )
            );
        if (settings[Keys.CableLinks] is { } links && (RefinesLinks || links.Whole(Limits.Links) != count))
            throw links.Refusal("disagrees with the number of [[link]] tables. Remove it.");
        return Numbers.Generate(count, RigidLink);
    }

    private Link RigidLink(int entry)
    {
        Setting Needed(Key key) =>
            settings[key, entry] ?? throw settings.Missing(key, Invariant($" number {entry + 1}"));
        double length = Needed(Keys.LinkLength).Number("m", Sign.Positive);
        bool mayLackMass = purpose == Purpose.Track && settings[Keys.LinkMass, entry] is null;
        Link rod = Link.Rod(length, mayLackMass ? 1 : Needed(Keys.LinkMass).Number("kg", Sign.Positive));
        Link link = rod with
        {
            Center = settings[Keys.LinkCenter, entry]?.Number("m", Sign.NotNegative) ?? rod.Center,
            Inertia = settings[Keys.LinkInertia, entry]?.Number("kg m^2", Sign.NotNegative) ?? rod.Inertia,
        };
        if (link is { Center: 0, Inertia: 0 })
            throw Needed(Keys.LinkCenter)
                .Refusal(
                    $"and {Keys.LinkInertia} are both 0, so nothing resists the link's turning. Give it an inertia."
                );
        return link;
    }

    private int LinkCount(MarkerLayout? markers)
    {
        int mostIfDense = Dimensions == 3 ? Limits.DenseSpatialLinks : Limits.DenseLinks;
        int most = purpose is Purpose.Simulate or Purpose.Track ? Limits.Links : mostIfDense;
        if (purpose == Purpose.Modes && ModesReader.Links(settings) is { } elements)
            return elements.Whole(most);
        if (settings[Keys.CableLinks] is { } links)
        {
            if (!RefinesLinks)
                return links.Whole(most);
            RequireRefinable(links);
        }

        // As many as a list has values. Or else a whole number of them from each marker to the next.
        Setting? list = settings[Keys.JointsStiffness] ?? settings[Keys.JointsDamping];
        list ??= purpose == Purpose.Fit ? null : settings[Keys.StartAngles];
        int spans = markers?.At?.Count(distance => distance > 0) ?? markers?.Count ?? 1;
        int count = list?.Items().Length ?? MarkerLayout.UsualLinks(spans);
        return Math.Clamp(count, 1, most);
    }

    private void RequireRefinable(Setting links)
    {
        if (!purpose.UsesRecordings())
            throw links.Refusal(
                "can be \"auto\" only in a fit. Give a number, or use the fitted.toml that a fit wrote."
            );
        foreach (Parameter perJoint in JointKeys.Both.Select(keys => keys.PerJoint))
        {
            if (free.Contains(perJoint) || settings[perJoint.Key] is not null)
                throw links.Refusal(
                    $"cannot be \"auto\" together with {perJoint.Key}, which has one value for each joint. "
                        + $"Give a number.",
                    perJoint.Key
                );
        }
    }
}
