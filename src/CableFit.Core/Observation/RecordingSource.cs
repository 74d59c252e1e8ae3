namespace CableFit.Core.Observation;

/// <summary>One recording of an experiment. Its name is unique there, and names its output folder.</summary>
internal sealed record RecordingSource(string Name, string Path)
{
    /// <summary>The cut-off that DeepLabCut itself uses.</summary>
    public const double UsualLikelihood = 0.6;

    /// <summary>
    /// Tracks that a program gave, in metres or as its unit says. There is then no file, and the path is only a name.
    /// </summary>
    public SpatialTracks? Supplied { get; init; }

    public double From { get; init; } = double.NegativeInfinity;

    public double To { get; init; } = double.PositiveInfinity;

    /// <summary>The root, in the file's own coordinates and units.</summary>
    public Point? Origin { get; init; }

    /// <summary>Whether the root was given with three coordinates.</summary>
    public bool HasOriginDepth { get; init; }

    /// <summary>Whether the root was given with a unit, and so is not in the file's.</summary>
    public bool IsOriginInMetres { get; init; }

    /// <summary>
    /// A pixel at about the root, or on the marker next to it. It shows which end that is, and is no more than a first
    /// guess.
    /// </summary>
    public Point? RootNear { get; init; }

    /// <summary>The pixels that the user has clicked: one on each marker, or a bare cable's root and tip.</summary>
    public Point[] Points { get; init; } = [];

    /// <summary>Of the frame in which they were clicked; null for the first that is used.</summary>
    public double? PointsTime { get; init; }

    /// <summary>Nothing outside it is tracked.</summary>
    public Region? Region { get; init; }

    /// <summary>A table of points that the user has corrected.</summary>
    public string? CorrectionsPath { get; init; }

    /// <summary>Of a tracks file's positions, whatever the file says.</summary>
    public string? LengthUnit { get; init; }

    /// <summary>Of a tracks file's times, whatever the file says.</summary>
    public string? TimeUnit { get; init; }

    /// <summary>The markers to take, from the root; or what each column is.</summary>
    public string[] Columns { get; init; } = [];

    public Direction? Up { get; init; }

    /// <summary>A point that its tracker was less sure of counts as not seen.</summary>
    public double LeastLikelihood { get; init; } = UsualLikelihood;

    /// <summary>Rows a second, for input that has no times of its own.</summary>
    public double? Rate { get; init; }

    /// <summary>Its own, in place of <see cref="Observation.Camera.CaptureRate"/>.</summary>
    public double? CaptureRate { get; init; }

    /// <summary>A table of times, for input that has none of its own.</summary>
    public string? TimesPath { get; init; }

    /// <summary>Whether it is only predicted, not fitted.</summary>
    public bool IsCheck { get; init; }

    public SetUp SetUp { get; init; } = SetUp.Shared;

    /// <summary>Which of the experiment's [[recording]] tables names it, from 0.</summary>
    public int Entry { get; init; }

    /// <summary>Recordings with the same name for their swing are several cameras' clips of it.</summary>
    public string? Swing { get; init; }

    /// <summary>The other cameras' clips of the same swing.</summary>
    public RecordingSource[] Others { get; init; } = [];

    /// <summary>Whether it is one camera's clip of a swing that others filmed too.</summary>
    public bool IsOneOfSeveral { get; init; }

    /// <summary>
    /// Its own lens file or, in a table of several cameras' points, each one's. Null stands for none.
    /// </summary>
    public string?[] Lenses { get; init; } = [];

    /// <summary>Whose points to take from a table of several cameras', from 0.</summary>
    public int? Camera { get; init; }

    /// <summary>Itself, and then the others.</summary>
    public IEnumerable<RecordingSource> Clips => Others.Prepend(this);

    /// <summary>The files and folders that it names.</summary>
    public IEnumerable<string> Files =>
        new[] { Supplied is null ? Path : null, TimesPath, CorrectionsPath }
            .Concat(Lenses)
            .OfType<string>()
            .Concat(Others.SelectMany(other => other.Files));
}

/// <summary>One way along one axis, counted from 0.</summary>
internal readonly record struct Direction(int Axis, int Sign)
{
    public override string ToString() => (Sign < 0 ? "-" : "") + "xyz"[Axis];
}

/// <summary>What an experiment says about its camera.</summary>
/// <param name="CalibrationPath">A lens file.</param>
/// <param name="CaptureRate">The true frame rate of slow motion.</param>
/// <param name="LensModel">For a lens file that does not say.</param>
internal sealed record Camera(string? CalibrationPath = null, double? CaptureRate = null, LensModel? LensModel = null);
