using CableFit.Core.Choice;
using CableFit.Core.Results;

namespace CableFit.Core.Assessment;

/// <summary>Finds where the recordings contradict the experiment.</summary>
internal static class Disagreements
{
    // Of the length. A root is hard to point at, and a smaller miss says nothing against the user's other numbers.
    private const double OriginTolerance = 0.02;

    public static IEnumerable<InputDisagrees> Of(FitResult result)
    {
        if (result.Alternatives.FirstOrDefault(other => other.IsTakenBack && other.Change is OtherRoot) is { } root)
            yield return new InputDisagrees.Root(result.Model.Root, result.Error.Mean, Cause.Of(root, result));

        // A model that fits nothing has no say about the numbers.
        if (result.IsWrongModel)
            yield break;

        foreach (StatedNumber number in result.Stated.Where(number => number.Given.IsOverruled))
            yield return new InputDisagrees.Value(
                number,
                result.Fitted.First(fit => number.Given.AppliesTo(fit.Dataset)).Cable
            );

        foreach (var (change, finer, _) in result.Alternatives.Where(other => other.IsTakenBack))
        {
            CableModel better = finer.Hypothesis.Model;
            if (change is OtherValue length)
                yield return new InputDisagrees.Length(length.Overruled.Stated, better.Length, better.LinkCount);
        }

        foreach (RecordingFit fit in result.Fitted.Where(fit => OtherOrigin.IsMoved(fit.Dataset)))
        {
            double distance = fit.View.ToWorld(fit.Recording.Origin!.Value).Length;
            if (distance > OriginTolerance * fit.Cable.Length)
                yield return new InputDisagrees.Origin(fit.Name, distance);
        }
    }
}
