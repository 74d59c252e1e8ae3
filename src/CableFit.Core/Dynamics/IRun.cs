namespace CableFit.Core.Dynamics;

/// <summary>A batch of simulations that is under way.</summary>
internal interface IRun
{
    /// <summary>With which a new run takes the very same steps.</summary>
    SimulationOptions Options { get; }

    /// <summary>How many rows the first trial has so far.</summary>
    int RowsDone { get; }

    /// <summary>Steps on until a share of the time has passed. Pauses do not change the steps.</summary>
    void AdvanceTo(double share);

    /// <summary>Takes the motion as chaotic from now on, unless it does already.</summary>
    void Loosen();

    /// <summary>Each trial's, with the rows that are still to come at zero; null for one that was rejected.</summary>
    Motion?[] Motions();
}
