using CableFit.Core.Dynamics;
using CableFit.Formats.Experiments;
using CableFit.Workflows;

namespace CableFit;

/// <summary>A cable, its recordings and what to do with them. Its keys are those of an experiment file.</summary>
/// <remarks>
/// It never changes: each <c>With</c> method gives a new experiment, so one can serve many threads. An unknown key is
/// refused at once, and a bad value when the experiment is run, both with an <see cref="InputException"/>. No method
/// here writes a file.
/// </remarks>
/// <example>
/// <code>
/// FittedCable fit = new CableExperiment()
///     .With("cable.length", 2.585).With("cable.mass_per_length", 0.1409).With("cable.tip_mass", 1.381)
///     .With("markers.count", 12).WithRecording("rope.mp4").Fit();
/// Console.WriteLine(fit.Parameter("cable.bending_stiffness"));
/// fit.Save("rope-results");
/// </code>
/// </example>
public sealed class CableExperiment
{
    private readonly Job job;
    private readonly Lazy<Rig> rig;

    /// <summary>An experiment with no keys set.</summary>
    public CableExperiment()
        : this(new Settings("experiment")) { }

    internal CableExperiment(Settings settings)
        : this(new Job(settings.Copy(isFromProgram: true)) { IsInMemory = true, MustFinish = true }) { }

    private CableExperiment(Job job) => (this.job, rig) = (job, new(() => ModelWorkflows.RigOf(job)));

    /// <summary>Reads an experiment file.</summary>
    /// <param name="path">Its name, which ends in .toml.</param>
    public static CableExperiment Load(string path) => new(Settings.Open(path, mayBeRecording: false));

    /// <summary>Sets a key to a number in SI units.</summary>
    /// <param name="key">
    /// Such as "cable.length". "recording.from" is every recording's, and "recording[2].from" the second's.
    /// </param>
    /// <param name="value">The number.</param>
    public CableExperiment With(string key, double value) => Changed(settings => settings.Set(key, value, Place(key)));

    /// <summary>
    /// Sets a key to text, as after <c>--set</c>: a choice, a quantity such as "258.5 cm", or a list with commas.
    /// </summary>
    /// <param name="key">Such as "root.type" or "fit.free".</param>
    /// <param name="value">The text. A path is relative to the working folder.</param>
    public CableExperiment With(string key, string value) =>
        Changed(settings => settings.Override(key, value, Place(key)));

    /// <summary>Sets a key to a list of numbers in SI units.</summary>
    /// <param name="key">Such as "start.tip" or "markers.at".</param>
    /// <param name="values">The numbers.</param>
    public CableExperiment With(string key, IEnumerable<double> values) =>
        Changed(settings => settings.Set(key, values.Cast<object>().ToArray(), Place(key)));

    /// <summary>Sets a key to a table in SI units.</summary>
    /// <param name="key">Such as "root.torque" or "fluid.current".</param>
    /// <param name="rows">Each a time or a depth, and then its value.</param>
    public CableExperiment WithTable(string key, IEnumerable<IEnumerable<double>> rows) =>
        Changed(settings =>
            settings.Set(key, rows.Select(object (row) => row.Cast<object>().ToArray()).ToArray(), Place(key))
        );

    /// <summary>Adds an empty table to those that may be repeated. Its keys are then set as "body[2].mass".</summary>
    /// <param name="table">"body", "joint", "point", "spring" or "link".</param>
    public CableExperiment WithEntry(string table)
    {
        string[] tables = [.. MechanismKeys.RepeatedTables, Keys.Link];
        return tables.Contains(table)
            ? Changed(settings => settings.BeginEntry(table))
            : throw new InputException(
                $"WithEntry(\"{table}\"): the table must be one of {string.Join(", ", tables)}."
            );
    }

    /// <summary>Removes a key, so that it has its default.</summary>
    /// <param name="key">The key, or "recording" for all the recordings.</param>
    public CableExperiment Without(string key) =>
        key == Keys.Recording
            ? new(job with { Settings = job.Settings.Copy(isFromProgram: true, recordings: 0) })
            : Changed(settings => settings.Set(key, null, $"Without(\"{key}\")"));

    /// <summary>Adds a recording. Set its own keys, such as "recording.from", after this.</summary>
    /// <param name="path">A video, a folder of frames, or a tracks file of any known format.</param>
    public CableExperiment WithRecording(string path) => Adding(path);

    /// <summary>
    /// Adds one swing that two to four cameras filmed. "recording.calibration" lists their lens files.
    /// </summary>
    /// <param name="paths">A video, a folder of frames or a tracks file in pixels, from each camera.</param>
    public CableExperiment WithClips(params string[] paths) => Adding(paths.ToArray<object>());

    /// <summary>
    /// Adds tracks of your own as a recording. They are in metres with y up, unless "recording.units" or "recording.up"
    /// says otherwise.
    /// </summary>
    /// <param name="tracks">The markers, the root's end first.</param>
    public CableExperiment WithRecording(MarkerTracks tracks) => Adding(tracks.Positions);

    /// <summary>
    /// Makes a fit minimise a function of your own, by Nelder-Mead from the robust fit, whose start and view it keeps.
    /// </summary>
    /// <param name="misfit">
    /// Given one recording's measured and then its modelled markers, in metres from the root. A point that was not seen
    /// is NaN.
    /// The recordings' misfits are summed, and NaN rejects the trial. It is never called from two threads at once.
    /// </param>
    public CableExperiment WithObjective(Func<MarkerTracks, MarkerTracks, double> misfit)
    {
        ArgumentNullException.ThrowIfNull(misfit);
        double Objective(Tracks measured, Tracks model) => misfit(new MarkerTracks(measured), new MarkerTracks(model));
        return new(job with { OwnObjective = Objective });
    }

    /// <summary>Identifies the keys in "fit.free" from the recordings.</summary>
    /// <param name="progress">Told of each stage and step, from any thread.</param>
    /// <param name="cancellation">Ends the work with an <see cref="OperationCanceledException"/>.</param>
    public FittedCable Fit(IProgress<FitProgress>? progress = null, CancellationToken cancellation = default) =>
        new(FitWorkflow.Run(Watched(progress, cancellation)), job);

    /// <summary>
    /// Each recording's markers, without a fit: in metres from the root, or in pixels if "cable.length" is not set.
    /// </summary>
    /// <inheritdoc cref="Fit" path="/param"/>
    public IReadOnlyList<MarkerTracks> Track(
        IProgress<FitProgress>? progress = null,
        CancellationToken cancellation = default
    ) =>
        [
            .. TrackWorkflow
                .Run(Watched(progress, cancellation))
                .Select(tracked => new MarkerTracks(tracked.World ?? tracked.Recording.Clips.First().Pixels)),
        ];

    /// <summary>The motion from the experiment's own values and start.</summary>
    /// <param name="cancellation">Ends the work with an <see cref="OperationCanceledException"/>.</param>
    public CableMotion Simulate(CancellationToken cancellation = default)
    {
        if (!MechanismReader.IsAlone(job.Settings))
            return new(ModelWorkflows.Simulate(Watched(null, cancellation)));
        var (result, tracks) = MechanismWorkflows.Simulate(Watched(null, cancellation));
        return new(result, tracks);
    }

    /// <summary>The experiment's mechanism, for its mobility and its equations of motion.</summary>
    public RigidMechanism Mechanism() => new(MechanismWorkflows.Assemble(job));

    /// <summary>The small vibrations about the static pose, slowest first.</summary>
    public IReadOnlyList<CableMode> Modes() => CableMode.AllOf(ModelWorkflows.FindModes(job));

    /// <summary>The equivalent viscous stiffness and damping, for a linear model that has no friction.</summary>
    /// <param name="amplitude">How far the point that moves most swings to each side, in metres.</param>
    public LinearCable LinearAt(double amplitude)
    {
        if (!(amplitude > 0 && double.IsFinite(amplitude)))
            throw new ArgumentOutOfRangeException(
                nameof(amplitude),
                amplitude,
                "The amplitude must be a length above 0, in metres."
            );
        return new LinearCable(ModelWorkflows.LinearAt(job, amplitude));
    }

    /// <summary>Simulates the experiment's own, fine model, and fits one of fewer links to it.</summary>
    /// <param name="links">Of the reduced model.</param>
    /// <param name="progress">Told of each stage and step, from any thread.</param>
    /// <param name="cancellation">Ends the work with an <see cref="OperationCanceledException"/>.</param>
    public FittedCable Reduce(
        int links,
        IProgress<FitProgress>? progress = null,
        CancellationToken cancellation = default
    ) => new(ReduceWorkflow.Run(Watched(progress, cancellation), [links]), job);

    /// <summary>
    /// Inverse dynamics in the plane: the torque that a motor in each joint must add for the cable to move as given.
    /// </summary>
    /// <remarks>
    /// Weight, springs, dampers, the fluid and loads on the tip count. A support at the far end is taken to carry no
    /// force, and dry friction is left out.
    /// </remarks>
    /// <param name="angles">Each link's, from straight down and positive towards +x. A hub's comes first.</param>
    /// <param name="rates">Their first derivatives.</param>
    /// <param name="accelerations">Their second.</param>
    /// <param name="time">In the experiment's paths and load histories.</param>
    /// <returns>In N m, the root's first. Each acts on its own link, and the other way on the one before.</returns>
    /// <exception cref="ArgumentException">There is not one value of each kind for each link.</exception>
    public double[] JointTorques(
        IEnumerable<double> angles,
        IEnumerable<double> rates,
        IEnumerable<double> accelerations,
        double time = 0
    )
    {
        Rig rig = this.rig.Value;
        var (state, changes) = (new ChainState([.. angles], [.. rates]), accelerations.ToArray());
        if (rig.Dimensions == 3)
            throw new InputException(
                $"{job.Settings.Source}: joint torques are found only in the plane. "
                    + $"Set {Keys.EnvironmentDimensions} to 2."
            );
        if (state.Angles.Length != rig.Count || state.Rates.Length != rig.Count || changes.Length != rig.Count)
            throw new ArgumentException(
                Invariant($"Give {rig.Count} angles, rates and accelerations, one for each link."),
                nameof(angles)
            );
        return new Balance(rig, state, ChainAcceleration.Planar(state, changes), time).MotorTorques();
    }

    private static string Place(string key) => $"With(\"{key}\")";

    private Job Watched(IProgress<FitProgress>? progress, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        return job with { Progress = progress, Interruption = cancellation };
    }

    private CableExperiment Adding(object recording) =>
        Changed(settings =>
            settings.Add(
                new Setting(Keys.RecordingFile, recording, nameof(WithRecording)) { IsFlag = true },
                settings.BeginEntry(Keys.Recording)
            )
        );

    private CableExperiment Changed(Action<Settings> change)
    {
        Settings settings = job.Settings.Copy(isFromProgram: true);
        change(settings);
        return new(job with { Settings = settings });
    }
}
