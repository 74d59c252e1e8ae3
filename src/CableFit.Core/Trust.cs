namespace CableFit;

/// <summary>How far a result can be relied on.</summary>
public enum Trust
{
    /// <summary>The model matches, and every value is determined.</summary>
    Good,

    /// <summary>
    /// A stated number is in doubt, a value is not determined, the match is only rough, or the fit or a prediction fell
    /// short. The warnings say which.
    /// </summary>
    Limited,

    /// <summary>The model is wrong for the recording, or the fit was interrupted. Use none of the values.</summary>
    None,
}
