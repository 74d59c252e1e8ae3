namespace CableFit.Core.Dynamics;

/// <summary>Equations of motion as an integrator sees them, with one system in each lane.</summary>
internal interface IEquations<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>The number of coordinates.</summary>
    int Size { get; }

    /// <summary>
    /// How many of them, from the first, say where things are. The rates of the others are what the system remembers.
    /// </summary>
    int Turns { get; }

    /// <summary>Gives the state at the start.</summary>
    void Begin(Span<T> coordinates, Span<T> rates);

    /// <summary>Moves what is driven to a time since the start.</summary>
    void MoveTo(double elapsed);

    /// <summary>Takes the loads that act at a time since the start, and keeps them until it is told another.</summary>
    void HoldLoads(double elapsed);

    /// <summary>The accelerations of a state, from a guess at them.</summary>
    void Accelerate(ReadOnlySpan<T> coordinates, ReadOnlySpan<T> rates, Span<T> accelerations);

    /// <summary>The same with no guess to go by.</summary>
    void AccelerateAfresh(ReadOnlySpan<T> coordinates, ReadOnlySpan<T> rates, Span<T> accelerations);

    /// <summary>One Newton step on the equations at (q + g²a, v + ga, a), which improves a in place.</summary>
    /// <returns>The squared largest change in any joint's acceleration.</returns>
    T Improve(ReadOnlySpan<T> coordinates, ReadOnlySpan<T> rates, Span<T> accelerations, double g);

    /// <summary>
    /// The squared largest movement of any joint for a small change of the coordinates, about the pose last used.
    /// </summary>
    T Movement(ReadOnlySpan<T> change);

    /// <summary>Forgets the sweeps since the last state that was accepted.</summary>
    void Rewind();

    /// <summary>
    /// Takes a state as the one to go on from, after moving it the least that puts it back on its constraints.
    /// </summary>
    void Accept(Span<T> coordinates, Span<T> rates);
}
