namespace CableFit.Presentation;

/// <summary>
/// Every key that an experiment may have. Files, flags, fields and messages all take their names from here.
/// </summary>
internal static class Keys
{
    /// <summary>The tables that may be repeated, as [[recording]].</summary>
    public const string Recording = "recording",
        Link = "link";

    /// <summary>Before a physical key, for its bounds in a fit.</summary>
    public const string BoundsPrefix = "fit.bounds.";

    /// <summary>Before a physical key, for how well its stated value is known.</summary>
    public const string UncertaintyPrefix = "uncertainty.";

    /// <summary>Before a physical or a marker key, for one recording's own value of it.</summary>
    public const string OwnPrefix = "recording.";

    // Filled by the declarations below, in their order.
    private static readonly List<Key> Declared = [];

    public static readonly Key Format = Add(new("format", "The version of the file's format: 1"));
    public static readonly Key Name = Add(new("name", "A title for the report"));

    public static readonly Key CableLength = Add(
        Parameter.Length,
        "cable.length",
        "Length",
        "The length from the root to the tip"
    );
    public static readonly Key CableMassPerLength = Add(
        Parameter.MassPerLength,
        "cable.mass_per_length",
        "Mass per length",
        "The mass of one metre of the cable"
    );
    public static readonly Key CableMass = Add(
        Parameter.Mass,
        "cable.mass",
        "Cable mass",
        "The mass of the whole cable"
    );
    public static readonly Key CableTipMass = Add(
        Parameter.TipMass,
        "cable.tip_mass",
        "Tip mass",
        "The mass of the load on the tip"
    );
    public static readonly Key CableBendingStiffness = Add(
        Parameter.BendingStiffness,
        "cable.bending_stiffness",
        "Bending stiffness EI"
    );
    public static readonly Key CableBendingDamping = Add(
        Parameter.BendingDamping,
        "cable.bending_damping",
        "Bending damping"
    );
    public static readonly Key CableFrictionMoment = Add(
        Parameter.FrictionMoment,
        "cable.friction_moment",
        "Friction moment"
    );
    public static readonly Key CableStickStiffness = Add(
        Parameter.StickStiffness,
        "cable.stick_stiffness",
        "Stick stiffness"
    );
    public static readonly Key CableDrag = Add(Parameter.Drag, "cable.drag", "Drag");
    public static readonly Key CableRestCurvature = Add(
        Parameter.RestCurvature,
        "cable.rest_curvature",
        "Rest curvature"
    );
    public static readonly Key CableDiameter = Add(Parameter.Diameter, "cable.diameter", "Diameter");
    public static readonly Key CableTwistStiffness = Add(
        Parameter.TwistStiffness,
        "cable.twist_stiffness",
        "Twist stiffness GJ"
    );
    public static readonly Key CableTwistDamping = Add(Parameter.TwistDamping, "cable.twist_damping", "Twist damping");
    public static readonly Key RootStiffness = Add(Parameter.RootStiffness, "root.stiffness", "Root stiffness");
    public static readonly Key RootDamping = Add(Parameter.RootDamping, "root.damping", "Root damping");
    public static readonly Key RootAngle = Add(Parameter.RootAngle, "root.angle", "Root rest angle");
    public static readonly Key RootAzimuth = Add(Parameter.RootAzimuth, "root.azimuth", "Root azimuth");
    public static readonly Key RootInertia = Add(Parameter.RootInertia, "root.inertia", "Rotor inertia");
    public static readonly Key RootFriction = Add(Parameter.RootFriction, "root.friction", "Root dry friction");
    public static readonly Key FarEndAt = Add(Parameter.FarPlace, "far_end.at", "Far end's place");
    public static readonly Key FarEndAngle = Add(Parameter.FarAngle, "far_end.angle", "Far clamp's angle");
    public static readonly Key FarEndAzimuth = Add(Parameter.FarAzimuth, "far_end.azimuth", "Far clamp's azimuth");
    public static readonly Key JointsStiffness = Add(Parameter.JointStiffness, "joints.stiffness", "Joint stiffness");
    public static readonly Key JointsDamping = Add(Parameter.JointDamping, "joints.damping", "Joint damping");
    public static readonly Key EnvironmentGravity = Add(Parameter.Gravity, "environment.gravity", "Gravity");
    public static readonly Key FluidDensity = Add(Parameter.Density, "fluid.density", "Fluid density");
    public static readonly Key FluidDragCoefficient = Add(
        Parameter.DragCoefficient,
        "fluid.drag_coefficient",
        "Drag coefficient"
    );
    public static readonly Key FluidAddedMassCoefficient = Add(
        Parameter.AddedMassCoefficient,
        "fluid.added_mass_coefficient",
        "Added-mass coefficient"
    );
    public static readonly Key LoadOffset = Add(
        Parameter.LoadOffset,
        "load.offset",
        "Load offset",
        "The distance from the tip to the load's centre"
    );
    public static readonly Key LoadInertia = Add(Parameter.LoadInertia, "load.inertia", "Load inertia");
    public static readonly Key LoadVolume = Add(Parameter.LoadVolume, "load.volume", "Load volume");
    public static readonly Key LoadDragArea = Add(Parameter.LoadDragArea, "load.drag_area", "Load drag area");
    public static readonly Key LoadAddedMass = Add(Parameter.LoadAddedMass, "load.added_mass", "Load added mass");
    public static readonly Key CameraReadoutTime = Add(
        Parameter.ReadoutTime,
        "camera.readout_time",
        "Shutter readout time"
    );

    public static readonly Key CableLinks = Add(new("cable.links", "The number of links, or auto"));

    public static readonly Key RootType = Add(
        new("root.type", "joint, clamped, pinned or hub; if it is left out, a fit that chooses its model finds it")
    );
    public static readonly Key RootTorque = Add(
        new("root.torque", "A torque on the root, N m, as [[time, value], ...]")
    );
    public static readonly Key RootFollow = Add(new("root.follow", "true: the root moves as its marker did"));
    public static readonly Key RootPath = Add(new("root.path", "A tracks file that moves the root") { IsFile = true });

    public static readonly Key FarEndType = Add(new("far_end.type", "free, pinned or clamped"));
    public static readonly Key FarEndForce = Add(
        new("far_end.force", "A force on the tip, N, as x,y or as [[time, x, y], ...]")
    );
    public static readonly Key FarEndCouple = Add(
        new("far_end.couple", "A couple on the tip, N m, as a value or as [[time, value], ...]")
    );
    public static readonly Key FarEndTwist = Add(
        new("far_end.twist", "A torque about the tip's own axis, N m, as a value or as [[time, value], ...]")
    );
    public static readonly Key FarEndFollow = Add(new("far_end.follow", "true: the far end moves as its marker did"));
    public static readonly Key FarEndPath = Add(
        new("far_end.path", "A tracks file that moves the far end") { IsFile = true }
    );

    public static readonly Key EnvironmentDimensions = Add(new("environment.dimensions", "2 or 3"));

    public static readonly Key FluidCurrent = Add(
        new("fluid.current", "The fluid's velocity, m/s, as x,y or as [[depth, x, y], ...]")
    );

    public static readonly Key LinkLength = Add(new("link.length", "A rigid link's length, m"));
    public static readonly Key LinkMass = Add(new("link.mass", "Its mass, kg"));
    public static readonly Key LinkCenter = Add(new("link.center", "Its centre of mass from its own joint, m"));
    public static readonly Key LinkInertia = Add(new("link.inertia", "Its inertia about that centre, kg m^2"));

    public static readonly Key MarkersKind = Add(
        new("markers.kind", "auto, color, feature (what you click), none (the cable's own line) or manual")
    );
    public static readonly Key MarkersCount = Add(
        new("markers.count", "The number of evenly spaced markers, the last on the tip; found if left out")
    );
    public static readonly Key MarkersAt = Add(
        new("markers.at", "Each marker's distance from the root, m, as a list; instead of their number")
        {
            IsList = true,
        }
    );
    public static readonly Key MarkersColor = Add(
        new("markers.color", "A colour's name or #rrggbb, or one for each marker; found from the footage if left out")
    );

    public static readonly Key StartShape = Add(
        new("start.shape", "settled, catenary, straight, plucked, hanging, angles or measured")
    );
    public static readonly Key StartTip = Add(new("start.tip", "Where the tip is held, m, as x,y"));
    public static readonly Key StartTipVelocity = Add(new("start.tip_velocity", "The tip's velocity, m/s, as x,y"));
    public static readonly Key StartPluck = Add(new("start.pluck", "How far one point is held to the side, m, as x,y"));
    public static readonly Key StartPluckForce = Add(
        new("start.pluck_force", "The force that holds that point, N; instead of how far it is held")
    );
    public static readonly Key StartPluckAt = Add(new("start.pluck_at", "That point's distance from the root, m"));
    public static readonly Key StartTwist = Add(new("start.twist", "The twist between two clamps, rad"));
    public static readonly Key StartTime = Add(
        new("start.time", "The time of the start in paths and load histories, s")
    );
    public static readonly Key StartAngles = Add(new("start.angles", "Each link's angle, rad, as a list"));
    public static readonly Key StartRates = Add(new("start.rates", "Each link's rate, rad/s, as a list"));
    public static readonly Key StartFriction = Add(
        new("start.friction", "With given angles, the friction's moment in each joint, N m, as a list")
    );

    public static readonly Key CameraCalibration = Add(
        new("camera.calibration", "An OpenCV lens file") { IsFile = true }
    );
    public static readonly Key CameraLensModel = Add(
        new("camera.lens_model", "standard or fisheye, for a lens file that does not say")
    );
    public static readonly Key CameraCaptureRate = Add(
        new("camera.capture_rate", "The true frame rate of slow motion")
    );

    public static readonly Key RecordingFile = Add(
        new("recording.file", "A video, a folder of frames or a tracks file") { IsFile = true }
    );
    public static readonly Key RecordingRate = Add(new("recording.rate", "Frames per second, for input without times"));
    public static readonly Key RecordingTimes = Add(
        new("recording.times", "A CSV of the frames' times, in a column t; instead of a rate") { IsFile = true }
    );
    public static readonly Key RecordingFrom = Add(new("recording.from", "Use the recording from this time, s"));
    public static readonly Key RecordingTo = Add(new("recording.to", "Use the recording up to this time, s"));
    public static readonly Key RecordingOrigin = Add(
        new("recording.origin", "The root in the recording's own coordinates, as x,y") { IsList = true }
    );
    public static readonly Key RecordingRootNear = Add(
        new("recording.root_near", "A pixel near the root in the video, as u,v; it picks the cable and its end")
        {
            IsList = true,
        }
    );
    public static readonly Key RecordingPoints = Add(
        new("recording.points", "A pixel on each marker from the root, or a bare cable's root and tip, as u,v,u,v")
        {
            IsList = true,
        }
    );
    public static readonly Key RecordingPointsTime = Add(
        new("recording.points_time", "The time of the frame that those pixels are in, s; the first if left out")
    );
    public static readonly Key RecordingRegion = Add(
        new("recording.region", "Track only inside these pixels, as left,top,right,bottom") { IsList = true }
    );
    public static readonly Key RecordingCorrections = Add(
        new("recording.corrections", "A CSV of corrected points: frame,marker,x,y") { IsFile = true }
    );
    public static readonly Key RecordingUnits = Add(
        new("recording.units", "A tracks file's units, such as cm, px or ms,cm")
    );
    public static readonly Key RecordingColumns = Add(
        new("recording.columns", "The markers to take, from the root; or what each column is, as t,x1,y1")
        {
            IsList = true,
        }
    );
    public static readonly Key RecordingUp = Add(new("recording.up", "The axis that points up: y, -y, z and so on"));
    public static readonly Key RecordingLikelihood = Add(
        new("recording.likelihood", "The least likelihood at which a point counts as seen")
    );
    public static readonly Key RecordingUse = Add(new("recording.use", "fit or check"));
    public static readonly Key RecordingFree = Add(
        new("recording.free", "The keys that each recording has its own fitted value of, as a list") { IsList = true }
    );

    public static readonly Key FitFree = Add(
        new("fit.free", "The keys whose values the fit finds, as a list; or auto, which lets the fit choose")
        {
            IsList = true,
        }
    );
    public static readonly Key FitMethod = Add(new("fit.method", "auto, nelder-mead or least-squares"));
    public static readonly Key FitObjective = Add(
        new("fit.objective", "robust, squares, mean-distance or mid-and-tip")
    );

    public static readonly Key ModesKeep = Add(new("modes.keep", "How many modes an arm's modal model keeps"));

    public static readonly Key SimulationDuration = Add(new("simulation.duration", "How long to simulate, s"));
    public static readonly Key SimulationRate = Add(new("simulation.rate", "Rows per second"));
    public static readonly Key SimulationTolerance = Add(
        new("simulation.tolerance", "The position error aimed for, m")
    );

    /// <summary>
    /// Those of the numbers that a technician measures, which have flags. Any physical key may have one.
    /// </summary>
    public static readonly Key[] Uncertainties =
    [
        .. new[] { CableLength, CableMassPerLength, CableMass, CableTipMass }.Select(key =>
            Add(
                new(
                    UncertaintyPrefix + key,
                    $"How well the {key.Label.ToLowerInvariant()} is known, as ±{key.Parameter!.Unit} or as ±2%; 0 "
                        + $"makes it exact"
                )
            )
        ),
    ];

    // Those that may also stand in a [[recording]], as its own.
    private static readonly string[] Ownable =
    [
        .. Declared.Where(key => key.Parameter is not null || key.Table == MarkersCount.Table).Select(key => key.Name),
    ];

    private static readonly string[] Names =
    [
        .. Declared.Select(key => key.Name),
        .. Parameter.All.Select(parameter => BoundsPrefix + parameter.Key),
        .. Parameter.All.Select(parameter => UncertaintyPrefix + parameter.Key),
        .. Ownable.Select(key => OwnPrefix + key),
    ];

    public static IReadOnlyList<Key> All => Declared;

    /// <summary>Pairs that say the same thing, of which only one may be given.</summary>
    public static (Key First, Key Second)[] Alternatives { get; } =
    [
        (CableMassPerLength, Of(Parameter.MassPerLength.Alternative!)),
        (MarkersCount, MarkersAt),
        (RecordingRate, RecordingTimes),
        (StartPluck, StartPluckForce),
    ];

    extension(Parameter parameter)
    {
        public string Key => Of(parameter).Name;

        public string Label => Of(parameter).Label;
    }

    /// <summary>The key that a recording's own key replaces; null for any other.</summary>
    public static string? SharedKeyOf(string key) => Array.Find(Ownable, shared => key == OwnPrefix + shared);

    public static Key Of(Parameter parameter) => Declared.First(key => key.Parameter == parameter);

    /// <summary>Null if there is none of that name.</summary>
    public static Key? Named(string name) => Declared.Find(key => key.Name == name);

    /// <summary>The key that this one replaces, if any.</summary>
    public static string? AlternativeTo(string key)
    {
        if (SharedKeyOf(key) is { } shared)
            return AlternativeTo(shared)?.Insert(0, OwnPrefix);
        var (first, second) = Array.Find(Alternatives, pair => pair.First.Name == key || pair.Second.Name == key);
        return (first?.Name == key ? second : first)?.Name;
    }

    /// <summary>The line that opens a table in a file.</summary>
    public static string HeaderOf(string table) => IsRepeated(table) ? $"[[{table}]]" : $"[{table}]";

    public static bool IsRepeated(string table) => table is Recording or Link;

    public static bool IsFile(string name) => Named(name)?.IsFile == true;

    public static void RequireKnown(string name)
    {
        if (Names.Contains(name))
            return;
        if (Declared.Find(key => name == OwnPrefix + key.Name) is { } shared)
            throw new InputException($"{shared} is the same for all recordings. Move it out of [[recording]].");
        throw new InputException($"unknown key {name}. Did you mean {Spelling.Nearest(name, Names)}?")
        {
            Fault = KeyFault.Unknown,
        };
    }

    public static void RequireKnownTable(string name)
    {
        string[] tables =
        [
            .. Names.Where(known => known.Contains('.')).Select(known => known[..known.LastIndexOf('.')]),
            BoundsPrefix.TrimEnd('.'),
            UncertaintyPrefix.TrimEnd('.'),
        ];
        if (!tables.Contains(name))
            throw new InputException($"unknown table [{name}]. Did you mean [{Spelling.Nearest(name, tables)}]?");
    }

    private static Key Add(Key key)
    {
        Declared.Add(key);
        return key;
    }

    private static Key Add(Parameter parameter, string name, string label, string? meaning = null)
    {
        string unit = parameter.Unit == "1" ? "" : $", {parameter.Unit}";
        string list = parameter.IsList ? ", as a list" : "";
        return Add(new Key(name, (meaning ?? label) + unit + list) { Parameter = parameter, Label = label });
    }
}
