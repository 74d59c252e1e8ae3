namespace CableFit;

/// <summary>One thing that a fit tried when it chose the model.</summary>
/// <param name="Term">
/// As in fit.json: a key such as "cable.friction_moment", or a setting such as "root.type=clamped".
/// </param>
/// <param name="Error">The mean error with it, in metres.</param>
/// <param name="ErrorWithout">That of the same model without it.</param>
/// <param name="IsKept">Whether the fitted model has it.</param>
public sealed record TriedChange(string Term, double Error, double ErrorWithout, bool IsKept);
