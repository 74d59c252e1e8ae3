using CableFit.Core.Statics;

namespace CableFit.Core.Model;

internal enum StartShape
{
    /// <summary>At rest, as the cable hangs by itself.</summary>
    Hanging,
    Catenary,
    Settled,
    Straight,
    Angles,

    /// <summary>Estimated from a recording.</summary>
    Measured,
}

/// <summary>How a swing begins.</summary>
internal sealed record Start(StartShape Shape, Point Tip = default, ChainState? Given = null)
{
    /// <summary>Whether the cable begins at rest with its tip held.</summary>
    public bool IsHeld => Shape is StartShape.Catenary or StartShape.Settled or StartShape.Straight;

    public ChainState Pose(Rig rig) =>
        Shape switch
        {
            StartShape.Hanging => ChainState.AtRest(Equilibrium.Hanging(rig)),
            StartShape.Catenary => ChainState.AtRest(LinkCatenary.Angles(rig, Tip)),
            StartShape.Settled => ChainState.AtRest(Equilibrium.Held(rig, Tip)),
            StartShape.Straight => ChainState.AtRest([.. Enumerable.Repeat(Tip.Angle, rig.Count)]),
            _ => Given ?? throw new InvalidOperationException("A measured start has no pose before it is fitted."),
        };
}
