namespace CableFit.Formats.Experiments;

/// <summary>A key of the experiment file.</summary>
internal sealed record Key(string Name, string Help)
{
    private static readonly string[] ImpliedTables =
    [
        "cable",
        "environment",
        "camera",
        "recording",
        "fit",
        "simulation",
    ];

    public string Table => Name.Split('.')[0];

    /// <summary>The command-line flag: the key's own name, with its table only where that is needed to understand it.</summary>
    public string Flag =>
        "--"
        + (
            Name switch
            {
                "markers.count" => "markers",
                "markers.color" => "color",
                Keys.OwnFree => Name,
                _ => ImpliedTables.Contains(Table) ? Name[(Table.Length + 1)..] : Name,
            }
        )
            .Replace('.', '-')
            .Replace('_', '-');
}

/// <summary>Every key that an experiment may have. Any other is refused.</summary>
internal static class Keys
{
    public const string Recording = "recording",
        Link = "link",
        BoundsPrefix = "fit.bounds.",
        OwnPrefix = "recording.",
        OwnFree = "recording.free";

    public static IReadOnlyList<Key> All { get; } =
    [
        new("format", "The version of the file's format: 1"),
        new("name", "A title for the report"),
        .. Parameter.All.Select(parameter => new Key(
            parameter.Key,
            $"{parameter.Label}{(parameter.Unit == "1" ? "" : $", {parameter.Unit}")}{(parameter.IsList ? ", as a list" : "")}"
        )),
        new("cable.links", "The number of links, or auto"),
        new("root.type", "joint, clamped, pinned or hub; a fit with fit.free = auto finds it if left out"),
        new("root.torque", "A torque on the root, N m, as [[time, value], ...]"),
        new("root.follow", "true: the root moves as its marker did"),
        new("root.path", "A tracks file that moves the root"),
        new("far_end.type", "free, pinned or clamped"),
        new("far_end.force", "A force on the tip, N, as x,y or as [[time, x, y], ...]"),
        new("far_end.couple", "A couple on the tip, N m, likewise"),
        new("far_end.twist", "A torque about the tip's own axis, N m, likewise"),
        new("far_end.follow", "true: the far end moves as its marker did"),
        new("far_end.path", "A tracks file that moves the far end"),
        new("environment.dimensions", "2 or 3"),
        new("fluid.current", "The fluid's velocity, m/s, as x,y or as [[depth, x, y], ...]"),
        new("link.length", "A rigid link's length, m"),
        new("link.mass", "Its mass, kg"),
        new("link.center", "Its centre of mass from its own joint, m"),
        new("link.inertia", "Its inertia about that centre, kg m^2"),
        new("markers.count", "The number of evenly spaced markers, the last on the tip"),
        new("markers.at", "Or each marker's distance from the root, m, as a list"),
        new("markers.color", "A colour's name or #rrggbb, or one for each marker; found from the footage if left out"),
        new("start.shape", "settled, catenary, straight, plucked, hanging, angles or measured"),
        new("start.tip", "Where the tip is held, m, as x,y"),
        new("start.tip_velocity", "The tip's velocity, m/s, as x,y"),
        new("start.pluck", "How far one point is held aside, m, as x,y"),
        new("start.pluck_force", "Or the force that holds it, N"),
        new("start.pluck_at", "That point's distance from the root, m"),
        new("start.twist", "The twist between two clamps, rad"),
        new("start.time", "The time of the start in paths and load histories, s"),
        new("start.angles", "Each link's angle, rad, as a list"),
        new("start.rates", "Each link's rate, rad/s, as a list"),
        new("start.friction", "With those, the moment of the friction in each joint, N m, as a list"),
        new("camera.calibration", "An OpenCV lens file"),
        new("camera.capture_rate", "The true frame rate of slow motion"),
        new("recording.file", "A video, a folder of frames or a tracks file"),
        new("recording.rate", "Frames a second, for input without times"),
        new("recording.times", "Or a CSV of the frames' times, in a column t"),
        new("recording.from", "Use the recording from this time, s"),
        new("recording.to", "Use the recording up to this time, s"),
        new("recording.origin", "The root in the recording's own coordinates, as x,y"),
        new("recording.root_near", "Or a place near the root in the footage, as u,v; the root is then still estimated"),
        new("recording.corrections", "A CSV of corrected points: frame,marker,x,y"),
        new("recording.units", "A tracks file's units, such as cm, px or ms,cm"),
        new("recording.columns", "The markers to take, from the root; or what each column is, as t,x1,y1"),
        new("recording.up", "The axis that points up: y, -y, z and so on"),
        new("recording.likelihood", "The least likelihood at which a point counts as seen"),
        new("recording.use", "fit or check"),
        new(OwnFree, "The keys that each recording has its own fitted value of, as a list"),
        new("fit.free", "The keys to identify, as a list; or auto, which lets the data choose"),
        new("fit.method", "auto, nelder-mead or least-squares"),
        new("fit.objective", "robust, squares, mean-distance or mid-and-tip"),
        new("modes.keep", "How many modes an arm's modal model keeps"),
        new("simulation.duration", "How long to simulate, s"),
        new("simulation.rate", "Rows a second"),
        new("simulation.tolerance", "The position error aimed for, m"),
    ];

    // Those that may also stand in a [[recording]], as its own.
    private static string[] Ownable { get; } =
    [
        .. Parameter.All.Select(parameter => parameter.Key),
        .. All.Where(key => key.Table == "markers").Select(key => key.Name),
    ];

    private static string[] Names { get; } =
    [
        .. All.Select(key => key.Name),
        .. Parameter.All.Select(parameter => BoundsPrefix + parameter.Key),
        .. Ownable.Select(key => OwnPrefix + key),
    ];

    /// <summary>The key that a recording's own key replaces; null for any other.</summary>
    public static string? SharedKeyOf(string key) => Array.Find(Ownable, shared => key == OwnPrefix + shared);

    /// <summary>Whether the table may be repeated, as [[recording]].</summary>
    public static bool IsRepeated(string table) => table is Recording or Link;

    /// <summary>Whether the key's value names a file.</summary>
    public static bool IsFile(string key) =>
        key
            is "recording.file"
                or "recording.times"
                or "recording.corrections"
                or "camera.calibration"
                or "root.path"
                or "far_end.path";

    public static void RequireKnown(string name)
    {
        if (!Names.Contains(name) && All.Any(key => name == OwnPrefix + key.Name))
            throw new InputException(
                $"{name[OwnPrefix.Length..]} is the same for all recordings. Move it out of [[recording]]."
            );
        if (!Names.Contains(name))
            throw new InputException($"unknown key {name}. Did you mean {Nearest(name, Names)}?");
    }

    public static void RequireKnownTable(string name)
    {
        string[] tables =
        [
            .. Names.Where(known => known.Contains('.')).Select(known => known[..known.LastIndexOf('.')]),
            BoundsPrefix.TrimEnd('.'),
        ];
        if (!tables.Contains(name))
            throw new InputException($"unknown table [{name}]. Did you mean [{Nearest(name, tables)}]?");
    }

    /// <summary>The most alike. The last part counts most, so that a key in the wrong table finds its own. Of equals, the first is taken.</summary>
    public static string Nearest(string name, IEnumerable<string> known)
    {
        static string Leaf(string key) => key[(key.LastIndexOf('.') + 1)..];
        name = name[..Math.Min(name.Length, 100)].ToLowerInvariant();
        bool IsShortFor(string other) => Leaf(other).Contains(Leaf(name), StringComparison.Ordinal);
        bool IsInSameTable(string other) => other.Split('.')[0] == name.Split('.')[0];
        return known.MinBy(other =>
            IsShortFor(other) && IsInSameTable(other)
                ? (other.StartsWith(name, StringComparison.Ordinal) ? -200 + other.Length : -100)
                : EditDistance(name, other) + 2 * EditDistance(Leaf(name), Leaf(other)) - (IsShortFor(other) ? 20 : 0)
        )!;
    }

    private static int EditDistance(string a, string b)
    {
        int[] row = [.. Enumerable.Range(0, b.Length + 1)];
        foreach (char letter in a)
        {
            int diagonal = row[0]++;
            for (int j = 1; j <= b.Length; j++)
                (row[j], diagonal) = (
                    Math.Min(Math.Min(row[j], row[j - 1]) + 1, diagonal + (letter == b[j - 1] ? 0 : 1)),
                    row[j]
                );
        }
        return row[^1];
    }
}
