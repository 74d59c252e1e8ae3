namespace CableFit.Core.Vibration;

/// <summary>How the frequencies of one kind of model near the exact ones as it grows.</summary>
/// <param name="Element">The kind.</param>
/// <param name="Unknowns">Of each model that was tried.</param>
/// <param name="Errors">For each, the largest relative error of its lowest bending frequencies.</param>
internal sealed record ElementStudy(BeamElement Element, int[] Unknowns, double[] Errors)
{
    /// <summary>The bending modes that are compared, which are those that a controller usually takes.</summary>
    public const int Compared = 3;

    /// <summary>Below this an error is rounding.</summary>
    public const double LeastError = 1e-10;

    // By then every kind shows its order.
    private const int MostUnknowns = 40;

    // About evenly spaced on a logarithmic axis.
    private static readonly int[] Counts = [1, 2, 3, 4, 6, 8, 12, 16, 24, 32];

    /// <param name="model">As a chain, with any number of links.</param>
    /// <param name="beam">The same as a beam.</param>
    public static ElementStudy[] AllOf(CableModel model, Beam beam)
    {
        int rigid = beam.TurnsFreely ? 1 : 0;
        double[] exact = new ExactBeam(beam).Frequencies(rigid + Compared)[rigid..];
        CableModel undamped = model.Without(Parameter.JointDamping);
        double[] Frequencies(BeamElement element, int count) =>
            element == BeamElement.Link
                ?
                [
                    .. Modes
                        .Of((undamped with { LinkCount = count }).ToRig().FrozenAt(0))
                        .All.Select(mode => mode.Frequency),
                ]
                : [.. BeamModel.Of(beam, element, count).Solve().Rates.Select(rate => rate / Math.Tau)];
        double ErrorOf(double[] found) =>
            exact.Zip(found[rigid..], (right, own) => Math.Abs(own / right - 1)).Append(LeastError).Max();
        ElementStudy Of(BeamElement element)
        {
            // Assumed modes have the exact frequencies, which a few of them show.
            double[][] models =
            [
                .. Counts
                    .Where(count => element != BeamElement.Assumed || count <= 2 * Compared)
                    .Select(count => Frequencies(element, count))
                    .TakeWhile(found => found.Length <= MostUnknowns)
                    .Where(found => found.Length >= rigid + Compared),
            ];
            return new ElementStudy(element, [.. models.Select(found => found.Length)], [.. models.Select(ErrorOf)]);
        }
        return Array.ConvertAll(Enum.GetValues<BeamElement>(), Of);
    }
}
