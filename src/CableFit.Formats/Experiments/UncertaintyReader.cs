using CableFit.Core.Estimation;
using CableFit.Core.Observation;

namespace CableFit.Formats.Experiments;

/// <summary>Reads the [uncertainty] table.</summary>
internal static class UncertaintyReader
{
    public static StatedUncertainty Read(Settings settings, CableModel shared, RecordingSource[] recordings, Purpose purpose)
    {
        var given = new Dictionary<Parameter, HalfWidth>();
        foreach (Parameter parameter in Parameter.All)
        {
            if (settings[Keys.UncertaintyPrefix + parameter.Key] is not { } setting)
                continue;
            given[parameter] = HalfWidthOf(setting, parameter);
            bool isStated = shared.Has(parameter) || recordings.Any(recording => recording.SetUp.Values.ContainsKey(parameter));
            if (purpose == Purpose.Fit && !isStated && given[parameter].Size > 0)
                throw setting.Refusal($"is about a number that the experiment does not state. Give {parameter.Key} too, or remove it.");
        }
        return new StatedUncertainty(given);
    }

    private static HalfWidth HalfWidthOf(Setting setting, Parameter parameter)
    {
        if (setting.Value is not string typed)
            return new HalfWidth(setting.Number(parameter.Unit, Sign.NotNegative), IsShare: false);
        string text = typed.Replace("+/-", "", StringComparison.Ordinal).Replace("+-", "", StringComparison.Ordinal).Trim().TrimStart('±').Trim();
        if (!text.EndsWith('%'))
            return new HalfWidth((setting with { Value = text }).Number(parameter.Unit, Sign.NotNegative), IsShare: false);
        if (Units.TryNumber(text.AsSpan(..^1).Trim(), out double percent) && percent is >= 0 and < 100)
            return new HalfWidth(percent / 100, IsShare: true);
        throw setting.Refusal($"must be a share from 0% to under 100%, such as \"2%\", or a number in {parameter.Unit}.");
    }
}
