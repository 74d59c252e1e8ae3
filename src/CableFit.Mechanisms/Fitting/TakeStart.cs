using CableFit.Mechanisms.Dynamics;
using CableFit.Mechanisms.Kinematics;

namespace CableFit.Mechanisms.Fitting;

/// <summary>How one recording of a mechanism begins, as corrections to a first guess.</summary>
/// <remarks>
/// The pose comes first. One that waits for its motors then has the instant at which their laws begin. Any other has
/// its speeds, and its controllers' integrals.
/// </remarks>
/// <param name="Guess">On the constraints.</param>
/// <param name="Movements">That the constraints allow there.</param>
/// <param name="GuessedTime">Of the start, among the rows.</param>
/// <param name="Rate">The angular frequency of the main swing, which makes every correction of order one.</param>
/// <param name="IsWaiting">Whether it stands as the experiment's start has it until the laws begin.</param>
internal sealed record TakeStart(
    MechanismState Guess,
    double[][] Movements,
    double GuessedTime,
    double Rate,
    bool IsWaiting
)
{
    // In radians of the pose, or of the swing. A longer step could cross a whole valley.
    private static readonly Axis CorrectionAxis = Axis.Unbounded(0.3);

    public double[] Coordinates { get; init; } =
        new double[Movements.Length + (IsWaiting ? 1 : Movements.Length + (Guess.Integrals?.Length ?? 0))];

    public Axis[] Axes => Array.ConvertAll(Coordinates, _ => CorrectionAxis);

    public double Time => GuessedTime + (IsWaiting ? Coordinates[^1] / Rate : 0);

    /// <summary>Null if the pose cannot be put together.</summary>
    public MechanismTrial? ToTrial(Assembly assembly)
    {
        var (finder, freedoms) = (new PoseFinder(assembly, dimensions: 3), Movements.Length);
        MechanismState state = Guess;
        if (!IsWaiting)
        {
            double[] faster = finder.Combined(Movements, Coordinates.AsSpan(freedoms), Rate);
            state = state with
            {
                Speeds = [.. state.Speeds.Zip(faster, (speed, more) => speed + more)],
                Integrals = state
                    .Integrals?.Select((integral, i) => integral + Coordinates[2 * freedoms + i] / Rate)
                    .ToArray(),
            };
        }
        return finder.Moved(state, finder.Combined(Movements, Coordinates)) is { } start
            ? new MechanismTrial(assembly, start, Time)
            : null;
    }
}
