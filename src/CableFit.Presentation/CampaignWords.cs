using System.Diagnostics;
using CableFit.Core.Assessment;
using CableFit.Core.Estimation;

namespace CableFit.Presentation;

/// <summary>What a batch's summary says about its runs.</summary>
internal static class CampaignWords
{
    /// <summary>Why a run stands out; empty if it does not.</summary>
    public static string Anomalies(Campaign campaign, CampaignRun run) =>
        string.Join(' ', campaign.AnomaliesOf(run).Select(Of));

    /// <summary>What the mean of a cable's trials must be read with.</summary>
    public static IEnumerable<string> Caveats(CampaignRun[] trials) => Campaign.SharedFaults(trials).Select(Caveat);

    /// <summary>Tells one mechanism's trials from another's, by a digest of its keys.</summary>
    public static string Mechanism(string digest)
    {
        // Enough that no two in a batch are alike.
        const int Letters = 8;
        return $"A mechanism, whose keys have the checksum {digest[..Letters]}.";
    }

    /// <summary>Tells one cable's trials from another's.</summary>
    public static string Cable(Experiment experiment)
    {
        CableModel model = experiment.For(experiment.Recordings[0]).Model;
        string links = experiment.RefinesLinks ? "auto" : Invariant($"{model.LinkCount}");
        string free = string.Join(
            ", ",
            experiment.Fit.Free.Select(parameter => parameter.Key).Order(StringComparer.Ordinal)
        );
        string others = experiment.Fit.ChoosesTerms ? ", and what else each recording calls for" : "";
        return $"{ModelWords.Given(model, experiment.Fit.Free)}; links {links}; {ModelWords.Mounting(model)}. "
            + $"Fitted: {free}{others}.";
    }

    private static string Of(Anomaly anomaly) =>
        anomaly switch
        {
            Anomaly.NoMatch => "The model does not match its recording.",
            Anomaly.HighError error => $"Its error is {Number(error.TimesUsual, 2)} times the usual one.",
            Anomaly.OutlyingValue(var value, var usual) =>
                $"Its {value.Name} of {Number(value.Value, 3)} stands out from the usual {Number(usual, 3)}.",
            _ => throw new UnreachableException(),
        };

    private static string Caveat(string code) =>
        code switch
        {
            FindingCodes.PoorFit =>
                "The model matches these trials only roughly, so their mean may be off by more than its interval.",
            FindingCodes.CoarseModel => "The values belong to a model of this many links, not to the material.",
            FindingCodes.ImplausibleInput or FindingCodes.InputDisagrees =>
                $"Most of these trials warn of a stated number ({code}). Their mean shares any error of it.",
            _ => throw new UnreachableException(),
        };
}
