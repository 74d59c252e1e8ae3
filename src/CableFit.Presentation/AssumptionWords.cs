using CableFit.Core.Assessment;
using CableFit.Core.Results;
using CableFit.Mechanisms.Fitting;

namespace CableFit.Presentation;

/// <summary>What a result rests on that its recordings cannot check, in words.</summary>
internal static class AssumptionWords
{
    // Enough to recognise the number that was typed.
    private const int Digits = 3;

    /// <summary>Empty if there is nothing.</summary>
    public static string Of(ModelFit fit)
    {
        if (fit is not FitResult result)
            return MechanismWords.Assumptions((MechanismFit)fit);
        string[] assumed = Array.ConvertAll(Assumptions.Of(result), assumption => Of(assumption, result.Model));
        return assumed.Length == 0 ? "" : $"Assumed, and not checked by the motion: {string.Join("; ", assumed)}.";
    }

    private static string Of(Assumption assumption, CableModel cable) =>
        assumption switch
        {
            Assumption.Masses =>
                $"{(cable.Value(Parameter.TipMass) > 0 ? "cable and load weigh" : "the cable weighs")} "
                    + $"{Quantity.Of(cable.TotalMass, Parameter.Mass, Digits)}",
            Assumption.Length => $"the length is {Quantity.Of(cable.Length, Parameter.Length, Digits)}",
            Assumption.Clock => "the times are true, with no slow motion",
            Assumption.Root => $"the root is \"{Quantity.Name(cable.Root)}\"",
            Assumption.NoLoad => "there is no small load on the tip",
            _ => "the cable swings in one plane",
        };
}
