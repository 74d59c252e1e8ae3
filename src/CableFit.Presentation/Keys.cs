namespace CableFit.Presentation;

/// <summary>
/// Every key that an experiment may have, with <see cref="MechanismKeys"/>. Files, flags, fields and messages all take
/// their names from here.
/// </summary>
internal static partial class Keys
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

    public static readonly Key Format = Add(
        new("format", "File format", KeyKind.Whole, "The version of the file's format: 1") { Default = "1" }
    );
    public static readonly Key Name = Add(
        new("name", "Name", KeyKind.Text, "A title for the report") { Default = "the file's" }
    );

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
        "The mass of the load on the tip",
        "0"
    );
    public static readonly Key CableBendingStiffness = Add(
        Parameter.BendingStiffness,
        "cable.bending_stiffness",
        "Bending stiffness EI",
        "The moment for each unit of curvature"
    );
    public static readonly Key CableBendingDamping = Add(
        Parameter.BendingDamping,
        "cable.bending_damping",
        "Bending damping",
        "The moment for each unit of the curvature's rate"
    );
    public static readonly Key CableFrictionMoment = Add(
        Parameter.FrictionMoment,
        "cable.friction_moment",
        "Friction moment",
        "The moment at which the cable's layers slip",
        "found if needed"
    );
    public static readonly Key CableStickStiffness = Add(
        Parameter.StickStiffness,
        "cable.stick_stiffness",
        "Stick stiffness",
        "The stiffness that is added while the layers stick",
        "found if needed"
    );
    public static readonly Key CableDrag = Add(
        Parameter.Drag,
        "cable.drag",
        "Drag",
        "The air's force on each metre, over the speed squared",
        "found if needed"
    );
    public static readonly Key CableRestCurvature = Add(
        Parameter.RestCurvature,
        "cable.rest_curvature",
        "Rest curvature",
        "A permanent bend, at even points from root to tip",
        "found if needed"
    );
    public static readonly Key CableDiameter = Add(
        Parameter.Diameter,
        "cable.diameter",
        "Diameter",
        "The cable's outer diameter"
    );
    public static readonly Key CableTwistStiffness = Add(
        Parameter.TwistStiffness,
        "cable.twist_stiffness",
        "Twist stiffness GJ",
        "The stiffness against twist, in 3D"
    );
    public static readonly Key CableTwistDamping = Add(
        Parameter.TwistDamping,
        "cable.twist_damping",
        "Twist damping",
        "The damping of twist, in 3D"
    );
    public static readonly Key RootStiffness = Add(
        Parameter.RootStiffness,
        "root.stiffness",
        "Root stiffness",
        "The root's own spring"
    );
    public static readonly Key RootDamping = Add(
        Parameter.RootDamping,
        "root.damping",
        "Root damping",
        "The root's own damper",
        "found if needed"
    );
    public static readonly Key RootAngle = Add(
        Parameter.RootAngle,
        "root.angle",
        "Root rest angle",
        "The root's direction, from straight down towards the right",
        "0"
    );
    public static readonly Key RootAzimuth = Add(
        Parameter.RootAzimuth,
        "root.azimuth",
        "Root azimuth",
        "The way that the root leans in 3D, from x towards z",
        "0"
    );
    public static readonly Key RootInertia = Add(
        Parameter.RootInertia,
        "root.inertia",
        "Rotor inertia",
        "The inertia of a hub's rotor"
    );
    public static readonly Key RootFriction = Add(
        Parameter.RootFriction,
        "root.friction",
        "Root dry friction",
        "The friction in the root's bearing",
        "found if needed"
    );
    public static readonly Key RootCouplingStiffness = Add(
        Parameter.CouplingStiffness,
        "root.coupling_stiffness",
        "Coupling stiffness",
        "The spring between a hub's rotor and the beam",
        "rigid"
    );
    public static readonly Key RootCouplingDamping = Add(
        Parameter.CouplingDamping,
        "root.coupling_damping",
        "Coupling damping",
        "The damper beside that spring",
        "0"
    );
    public static readonly Key RootGearRatio = Add(
        Parameter.GearRatio,
        "root.gear_ratio",
        "Gear ratio",
        "The motor's turns for one of the hub; the root's inertia, damping, friction and torque are then the motor's",
        "1"
    );
    public static readonly Key FarEndAt = Add(
        Parameter.FarPlace,
        "far_end.at",
        "Far end's place",
        "The held far end's x and y, from the root",
        "found by a fit"
    );
    public static readonly Key FarEndAngle = Add(
        Parameter.FarAngle,
        "far_end.angle",
        "Far clamp's angle",
        "The far clamp's direction, from straight down",
        "mirrors the root's"
    );
    public static readonly Key FarEndAzimuth = Add(
        Parameter.FarAzimuth,
        "far_end.azimuth",
        "Far clamp's azimuth",
        "The way that the far clamp leans in 3D"
    );
    public static readonly Key JointsStiffness = Add(
        Parameter.JointStiffness,
        "joints.stiffness",
        "Joint stiffness",
        "Each joint's spring, the root's first"
    );
    public static readonly Key JointsDamping = Add(
        Parameter.JointDamping,
        "joints.damping",
        "Joint damping",
        "Each joint's damper, the root's first"
    );
    public static readonly Key EnvironmentGravity = Add(
        Parameter.Gravity,
        "environment.gravity",
        "Gravity",
        "Gravity; 0 for motion in a level plane",
        "9.81"
    );
    public static readonly Key FluidDensity = Add(
        Parameter.Density,
        "fluid.density",
        "Fluid density",
        "The density of the water or other fluid",
        "no fluid"
    );
    public static readonly Key FluidDragCoefficient = Add(
        Parameter.DragCoefficient,
        "fluid.drag_coefficient",
        "Drag coefficient",
        "The fluid's drag coefficient, across the cable",
        "0"
    );
    public static readonly Key FluidAddedMassCoefficient = Add(
        Parameter.AddedMassCoefficient,
        "fluid.added_mass_coefficient",
        "Added-mass coefficient",
        "The fluid that moves with the cable, over what it displaces",
        "0"
    );
    public static readonly Key LoadOffset = Add(
        Parameter.LoadOffset,
        "load.offset",
        "Load offset",
        "The distance from the tip to the load's centre",
        "0"
    );
    public static readonly Key LoadInertia = Add(
        Parameter.LoadInertia,
        "load.inertia",
        "Load inertia",
        "A large load's inertia about its own centre",
        "0"
    );
    public static readonly Key LoadVolume = Add(
        Parameter.LoadVolume,
        "load.volume",
        "Load volume",
        "The load's volume, in a fluid",
        "0"
    );
    public static readonly Key LoadDragArea = Add(
        Parameter.LoadDragArea,
        "load.drag_area",
        "Load drag area",
        "The load's drag coefficient times its area",
        "0"
    );
    public static readonly Key LoadAddedMass = Add(
        Parameter.LoadAddedMass,
        "load.added_mass",
        "Load added mass",
        "The mass of the fluid that moves with the load",
        "0"
    );
    public static readonly Key CameraReadoutTime = Add(
        Parameter.ReadoutTime,
        "camera.readout_time",
        "Shutter readout time",
        "A rolling shutter's time from its first row to its last",
        "found if needed"
    );

    public static readonly Key CableLinks = Add(
        new("cable.links", "Links in the model", KeyKind.Text, "The number of links, or auto")
        {
            Default = "10 or more",
        }
    );

    public static readonly Key RootType = Add(
        new(
            "root.type",
            "Root type",
            KeyKind.Choice,
            "joint, clamped, pinned or hub; if it is left out, a fit that chooses its model finds it"
        )
        {
            Default = "Found from the recording",
            Choices =
            [
                new("joint", "Joint: like the others"),
                new("clamped", "Clamped: gripped"),
                new("pinned", "Pinned: free to turn"),
                new("hub", "Hub: on a rotor"),
            ],
        }
    );
    public static readonly Key RootTorque = Add(
        new("root.torque", "Torque on the root", KeyKind.History, "A torque on the root, as [[time, value], ...]")
        {
            Unit = "N m",
        }
    );
    public static readonly Key RootFollow = Add(
        new(
            "root.follow",
            "Root follows its marker",
            KeyKind.Flag,
            "Whether the root moves as its marker did: true or false"
        )
    );
    public static readonly Key RootPath = Add(
        new("root.path", "Root's path", KeyKind.File, "A tracks file that moves the root")
    );

    public static readonly Key RootPoint = Add(
        new(
            "root.point",
            "Root's point",
            KeyKind.Numbers,
            "The number of the mechanism's point that carries the root; with another before it, they also turn it"
        )
    );

    public static readonly Key FarEndType = Add(
        new("far_end.type", "Far end", KeyKind.Choice, "free, pinned or clamped")
        {
            Default = "Free, unless it has a place",
            Choices = [new("free", "Free"), new("pinned", "Pinned: free to turn"), new("clamped", "Clamped: gripped")],
        }
    );
    public static readonly Key FarEndForce = Add(
        new(
            "far_end.force",
            "Force on the tip",
            KeyKind.Numbers,
            "A force on the tip, as x,y or as [[time, x, y], ...]"
        )
        {
            Unit = "N",
        }
    );
    public static readonly Key FarEndCouple = Add(
        new(
            "far_end.couple",
            "Couple on the tip",
            KeyKind.History,
            "A couple on the tip, as a value or as [[time, value], ...]"
        )
        {
            Unit = "N m",
        }
    );
    public static readonly Key FarEndTwist = Add(
        new(
            "far_end.twist",
            "Twist on the tip",
            KeyKind.History,
            "A torque about the tip's own axis, as a value or as [[time, value], ...]"
        )
        {
            Unit = "N m",
        }
    );
    public static readonly Key FarEndFollow = Add(
        new(
            "far_end.follow",
            "Far end follows its marker",
            KeyKind.Flag,
            "Whether the far end moves as its marker did: true or false"
        )
    );
    public static readonly Key FarEndPath = Add(
        new("far_end.path", "Far end's path", KeyKind.File, "A tracks file that moves the far end")
    );

    public static readonly Key EnvironmentDimensions = Add(
        new("environment.dimensions", "Dimensions", KeyKind.Choice, "2 or 3")
        {
            Default = "One plane",
            Choices = [new("2", "2: one plane"), new("3", "3: in space")],
        }
    );

    public static readonly Key FluidCurrent = Add(
        new("fluid.current", "Current", KeyKind.Numbers, "The fluid's velocity, as x,y or as [[depth, x, y], ...]")
        {
            Unit = "m/s",
            Default = "still",
        }
    );

    public static readonly Key LinkLength = Add(
        new("link.length", "Rod length", KeyKind.Number, "A rigid link's length") { Unit = "m" }
    );
    public static readonly Key LinkMass = Add(Parameter.LinkMass, "link.mass", "Rod mass", "Its mass");
    public static readonly Key LinkCenter = Add(
        Parameter.LinkCenter,
        "link.center",
        "Rod centre",
        "Its centre of mass from its own joint",
        "the middle"
    );
    public static readonly Key LinkInertia = Add(
        Parameter.LinkInertia,
        "link.inertia",
        "Rod inertia",
        "Its inertia about that centre",
        "as a uniform rod"
    );

    public static readonly Key MarkersKind = Add(
        new(
            "markers.kind",
            "Follow",
            KeyKind.Choice,
            "auto, color, feature (what you click), none (the cable's own line) or manual"
        )
        {
            Default = "Whatever is found",
            Input = KeyInput.Footage,
            Choices =
            [
                new("auto", "Whatever is found"),
                new("color", "Coloured markers"),
                new("none", "The bare cable"),
                new("feature", "Clicked features"),
                new("manual", "Points placed by hand"),
            ],
        }
    );
    public static readonly Key MarkersCount = Add(
        new(
            "markers.count",
            "Markers",
            KeyKind.Whole,
            "The number of evenly spaced markers, the last on the tip; found if left out"
        )
        {
            Default = "as many as are found",
        }
    );
    public static readonly Key MarkersAt = Add(
        new(
            "markers.at",
            "Marker places",
            KeyKind.Numbers,
            "Instead of their number, a list of each marker's distance from the root"
        )
        {
            Unit = "m",
            Default = "evenly spaced",
        }
    );
    public static readonly Key MarkersColor = Add(
        new(
            "markers.color",
            "Colour",
            KeyKind.Text,
            "A colour's name or #rrggbb, or one for each marker; found from the footage if left out"
        )
        {
            Default = "found from the footage",
            Input = KeyInput.Footage,
        }
    );

    public static readonly Key StartShape = Add(
        new(
            "start.shape",
            "Starting shape",
            KeyKind.Choice,
            "settled, catenary, straight, plucked, hanging, angles or measured"
        )
        {
            Default = "Found from the recording",
            Choices =
            [
                new("settled", "Settled: held by the tip"),
                new("catenary", "Catenary"),
                new("straight", "Straight"),
                new("plucked", "Plucked"),
                new("hanging", "Hanging at rest"),
                new("angles", "Angles, as given"),
                new("measured", "Measured"),
            ],
        }
    );
    public static readonly Key StartTip = Add(
        new("start.tip", "Tip held at", KeyKind.Numbers, "The x,y at which the tip is held") { Unit = "m" }
    );
    public static readonly Key StartTipVelocity = Add(
        new("start.tip_velocity", "Tip velocity", KeyKind.Numbers, "The x,y of the tip's velocity") { Unit = "m/s" }
    );
    public static readonly Key StartPluck = Add(
        new("start.pluck", "Pluck", KeyKind.Numbers, "The x,y by which one point is held to the side") { Unit = "m" }
    );
    public static readonly Key StartPluckForce = Add(
        new(
            "start.pluck_force",
            "Pluck force",
            KeyKind.Numbers,
            "Instead of how far that point is held, the force that holds it"
        )
        {
            Unit = "N",
        }
    );
    public static readonly Key StartPluckAt = Add(
        new("start.pluck_at", "Plucked at", KeyKind.Number, "That point's distance from the root")
        {
            Unit = "m",
            Default = "the middle",
        }
    );
    public static readonly Key StartTwist = Add(
        new("start.twist", "Starting twist", KeyKind.Number, "The twist between two clamps")
        {
            Unit = "rad",
            Default = "0",
        }
    );
    public static readonly Key StartTime = Add(
        new("start.time", "Starting time", KeyKind.Number, "The time of the start in paths and load histories")
        {
            Unit = "s",
            Default = "0",
        }
    );
    public static readonly Key StartAngles = Add(
        new("start.angles", "Starting angles", KeyKind.Numbers, "A list of each link's angle") { Unit = "rad" }
    );
    public static readonly Key StartRates = Add(
        new("start.rates", "Starting rates", KeyKind.Numbers, "A list of each link's rate") { Unit = "rad/s" }
    );
    public static readonly Key StartFriction = Add(
        new(
            "start.friction",
            "Starting friction",
            KeyKind.Numbers,
            "With given angles, a list of the friction's moment in each joint"
        )
        {
            Unit = "N m",
        }
    );

    public static readonly Key CameraCalibration = Add(
        new("camera.calibration", "Lens file", KeyKind.File, "An OpenCV lens file") { Default = "none" }
    );
    public static readonly Key CameraLensModel = Add(
        new("camera.lens_model", "Lens model", KeyKind.Choice, "standard or fisheye, for a lens file that does not say")
        {
            Default = "The lens file's",
            Choices = [new("standard", "Standard"), new("fisheye", "Fisheye")],
        }
    );
    public static readonly Key CameraCaptureRate = Add(
        new("camera.capture_rate", "True frame rate", KeyKind.Number, "The true frame rate of slow motion")
        {
            Unit = "Hz",
            Default = "the file's",
            Input = KeyInput.Footage,
        }
    );

    public static readonly Key RecordingFile = Add(
        new(
            "recording.file",
            "Recording file",
            KeyKind.File,
            "A video, a folder of frames or a tracks file; or a list of several cameras' clips of one swing"
        )
    );
    public static readonly Key RecordingSwing = Add(
        new(
            "recording.swing",
            "Name of its swing",
            KeyKind.Text,
            "Recordings with the same name here are clips of one swing, from several cameras"
        )
        {
            Default = "none",
        }
    );
    public static readonly Key RecordingCalibration = Add(
        new(
            "recording.calibration",
            "Own lens file",
            KeyKind.File,
            "The lens file of this recording's camera, or a list with one for each camera"
        )
        {
            Default = "the shared one",
        }
    );
    public static readonly Key RecordingCaptureRate = Add(
        new(
            "recording.capture_rate",
            "Own true frame rate",
            KeyKind.Number,
            "The true frame rate of this recording's slow motion"
        )
        {
            Unit = "Hz",
            Default = "the shared one",
            Input = KeyInput.Footage,
        }
    );
    public static readonly Key RecordingRate = Add(
        new("recording.rate", "Rate", KeyKind.Number, "The rate of frames or rows that have no times") { Unit = "Hz" }
    );
    public static readonly Key RecordingTimes = Add(
        new(
            "recording.times",
            "Times file",
            KeyKind.File,
            "A CSV of the frames' times, in a column t; instead of a rate"
        )
        {
            Default = "none",
        }
    );
    public static readonly Key RecordingFrom = Add(
        new("recording.from", "Start", KeyKind.Number, "Use the recording from this time")
        {
            Unit = "s",
            Default = "first frame",
        }
    );
    public static readonly Key RecordingTo = Add(
        new("recording.to", "End", KeyKind.Number, "Use the recording up to this time")
        {
            Unit = "s",
            Default = "last frame",
        }
    );
    public static readonly Key RecordingOrigin = Add(
        new("recording.origin", "Origin", KeyKind.Numbers, "The root in the recording's own coordinates, as x,y")
        {
            Default = "found by the fit",
        }
    );
    public static readonly Key RecordingRootNear = Add(
        new(
            "recording.root_near",
            "Root near",
            KeyKind.Numbers,
            "A pixel near the root in the video, as u,v; it picks the cable and its end"
        )
        {
            Default = "found from the footage",
            Input = KeyInput.Footage,
        }
    );
    public static readonly Key RecordingPoints = Add(
        new(
            "recording.points",
            "Clicked points",
            KeyKind.Pixels,
            "A pixel on each marker from the root, or a bare cable's root and tip, as u,v,u,v"
        )
        {
            Default = "none",
            Input = KeyInput.Footage,
        }
    );
    public static readonly Key RecordingPointsTime = Add(
        new(
            "recording.points_time",
            "Clicked at",
            KeyKind.Number,
            "The time of the frame that those pixels are in, if it is not the first"
        )
        {
            Unit = "s",
            Default = "first frame",
            Input = KeyInput.Footage,
        }
    );
    public static readonly Key RecordingRegion = Add(
        new("recording.region", "Region", KeyKind.Numbers, "Track only inside these pixels, as left,top,right,bottom")
        {
            Default = "the whole picture",
            Input = KeyInput.Footage,
        }
    );
    public static readonly Key RecordingCorrections = Add(
        new("recording.corrections", "Corrections", KeyKind.File, "A CSV of corrected points: frame,marker,x,y")
        {
            Default = "none",
        }
    );
    public static readonly Key RecordingUnits = Add(
        new("recording.units", "Unit of the tracks", KeyKind.Choice, "A tracks file's units, such as cm, px or ms,cm")
        {
            Default = "The file's",
            Input = KeyInput.Table,
            Choices =
            [
                new("m", "m"),
                new("cm", "cm"),
                new("mm", "mm"),
                new("in", "in"),
                new("ft", "ft"),
                new("px", "px: pixels"),
                new("ms, m", "m, with times in ms"),
                new("ms, cm", "cm, with times in ms"),
                new("ms, mm", "mm, with times in ms"),
                new("ms, px", "px, with times in ms"),
            ],
        }
    );
    public static readonly Key RecordingColumns = Add(
        new(
            "recording.columns",
            "Columns",
            KeyKind.Words,
            "The markers to take, from the root; or what each column is, as t,x1,y1"
        )
        {
            Default = "all",
            Input = KeyInput.Table,
        }
    );
    public static readonly Key RecordingUp = Add(
        new("recording.up", "Axis that points up", KeyKind.Choice, "The axis that points up: y, -y, z and so on")
        {
            Default = "Find it",
            Input = KeyInput.Table,
            Choices = [new("y", "y"), new("-y", "-y"), new("z", "z"), new("-z", "-z"), new("x", "x"), new("-x", "-x")],
        }
    );
    public static readonly Key RecordingLikelihood = Add(
        new(
            "recording.likelihood",
            "Least likelihood",
            KeyKind.Number,
            "The least likelihood at which a point counts as seen"
        )
        {
            Default = "0.6",
            Input = KeyInput.Table,
        }
    );
    public static readonly Key RecordingUse = Add(
        new("recording.use", "Used to", KeyKind.Choice, "fit or check")
        {
            Default = "Fit the values",
            Choices = [new("fit", "Fit the values"), new("check", "Check the result")],
        }
    );
    public static readonly Key RecordingFree = Add(
        new(
            "recording.free",
            "Fitted for it alone",
            KeyKind.Keys,
            "The keys that each recording has its own fitted value of, as a list"
        )
    );

    public static readonly Key FitFree = Add(
        new(
            "fit.free",
            "What to fit",
            KeyKind.Keys,
            "The keys whose values the fit finds, as a list; or auto, which lets the fit choose"
        )
        {
            Default = "Whatever the recording calls for (auto)",
        }
    );
    public static readonly Key FitMethod = Add(
        new("fit.method", "Method", KeyKind.Choice, "auto, nelder-mead or least-squares")
        {
            Default = "Auto",
            Choices = [new("auto", "Auto"), new("nelder-mead", "Nelder-Mead"), new("least-squares", "Least squares")],
        }
    );
    public static readonly Key FitObjective = Add(
        new("fit.objective", "Objective", KeyKind.Choice, "robust, squares, mean-distance or mid-and-tip")
        {
            Default = "Robust",
            Choices =
            [
                new("robust", "Robust"),
                new("squares", "Squares"),
                new("mean-distance", "Mean distance"),
                new("mid-and-tip", "Middle and tip"),
            ],
        }
    );

    public static readonly Key ModesKeep = Add(
        new("modes.keep", "Modes to keep", KeyKind.Whole, "How many modes an arm's modal model keeps") { Default = "4" }
    );

    public static readonly Key ModesElement = Add(
        new("modes.element", "Beam element", KeyKind.Choice, "link, cubic, quintic or assumed")
        {
            Default = "Rigid links",
            Choices =
            [
                new("link", "Rigid links"),
                new("cubic", "Cubic elements"),
                new("quintic", "Quintic elements"),
                new("assumed", "Assumed modes"),
            ],
        }
    );
    public static readonly Key ModesElements = Add(
        new("modes.elements", "Beam elements", KeyKind.Whole, "How many elements, or how many bending modes to assume")
        {
            Default = "4, or the cable's links",
        }
    );

    public static readonly Key SimulationDuration = Add(
        new("simulation.duration", "Duration", KeyKind.Number, "How long to simulate") { Unit = "s", Default = "10" }
    );
    public static readonly Key SimulationRate = Add(
        new("simulation.rate", "Rows per second", KeyKind.Number, "The rate of the simulated rows")
        {
            Unit = "Hz",
            Default = "30",
        }
    );
    public static readonly Key SimulationTolerance = Add(
        new("simulation.tolerance", "Tolerance", KeyKind.Number, "The position error aimed for")
        {
            Unit = "m",
            Default = "1e-5",
        }
    );

    /// <summary>
    /// Those of the numbers that a technician measures, which have flags. Any physical key may have one.
    /// </summary>
    public static readonly Key[] Uncertainties =
    [
        .. new[] { CableLength, CableMassPerLength, CableMass, CableTipMass }.Select(key => Add(UncertaintyOf(key))),
    ];

    public static IReadOnlyList<Key> All { get; } = [.. Declared, .. MechanismKeys.All];

    /// <summary>Pairs that say the same thing, of which only one may be given.</summary>
    public static (Key First, Key Second)[] Alternatives { get; } =
    [
        (CableMassPerLength, Of(Parameter.MassPerLength.Alternative!)),
        (MarkersCount, MarkersAt),
        (RecordingRate, RecordingTimes),
        (StartPluck, StartPluckForce),
    ];

    private static Key Add(Key key)
    {
        Declared.Add(key);
        return key;
    }

    private static Key Add(Parameter parameter, string name, string label, string meaning, string otherwise = "") =>
        Add(Key.Of(parameter, name, label, meaning, otherwise));
}
