using CableFit.Core.Dynamics;

namespace CableFit.Core.Estimation;

/// <summary>A dataset's own model at some values of the unknowns, with the simulation that shows it.</summary>
internal sealed record Variant(CableModel Model, Trial Trial)
{
    /// <summary>Null if its links cannot reach its held tip, which is one more rejected trial.</summary>
    /// <param name="shared">The model of all the datasets.</param>
    /// <param name="dataset">With its start and its view.</param>
    /// <param name="near">One that is only a nudge away, from whose pose this one's is found.</param>
    public static Variant? Of(CableModel shared, Dataset dataset, Variant? near = null)
    {
        try
        {
            return new Variant(dataset.ModelOf(shared), dataset.TrialOf(shared, near?.Trial.Start.Angles));
        }
        catch (RefusalException)
        {
            return null;
        }
    }
}
