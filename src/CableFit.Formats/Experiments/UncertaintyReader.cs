using CableFit.Core.Estimation;
using CableFit.Core.Observation;

namespace CableFit.Formats.Experiments;

/// <summary>Reads the [uncertainty] table.</summary>
internal static class UncertaintyReader
{
    public static StatedUncertainty Read(
        Settings settings,
        CableModel shared,
        RecordingSource[] recordings,
        Purpose purpose
    )
    {
        bool IsStated(Parameter key) =>
            shared.Has(key) || recordings.Any(recording => recording.SetUp.Values.ContainsKey(key));
        var given = new Dictionary<Parameter, HalfWidth>();
        foreach (Parameter parameter in Parameter.All)
        {
            if (settings[Keys.UncertaintyPrefix + parameter.Key] is not { } setting)
                continue;
            HalfWidth width = HalfWidthOf(setting, parameter);

            // A share of the cable's mass is the same, whichever way that is given.
            bool isOfOther =
                !IsStated(parameter)
                && (width.IsShare || width.Size == 0)
                && parameter.Alternative is { } other
                && IsStated(other);
            given[isOfOther ? parameter.Alternative! : parameter] = width;
            if (purpose == Purpose.Fit && !IsStated(parameter) && !isOfOther && width.Size > 0)
                throw setting.Refusal(
                    $"is about a number that the experiment does not state. Give {parameter.Key} too, or remove it."
                );
        }
        return new StatedUncertainty(given);
    }

    /// <summary>Each holds for that key in every body, joint or spring.</summary>
    public static StatedUncertainty OfMechanism(Settings settings) =>
        new(
            Keys.Parameters.Where(key => settings[Keys.UncertaintyPrefix + key.Key] is not null)
                .ToDictionary(key => key, key => HalfWidthOf(settings[Keys.UncertaintyPrefix + key.Key]!, key))
        );

    private static HalfWidth HalfWidthOf(Setting setting, Parameter parameter)
    {
        if (setting.Value is not string typed)
            return new HalfWidth(setting.Number(parameter.Unit, Sign.NotNegative), IsShare: false);
        string text = typed
            .Replace("+/-", "", StringComparison.Ordinal)
            .Replace("+-", "", StringComparison.Ordinal)
            .Trim()
            .TrimStart('±')
            .Trim();
        if (!text.EndsWith('%'))
            return new HalfWidth(
                (setting with { Value = text }).Number(parameter.Unit, Sign.NotNegative),
                IsShare: false
            );
        if (Units.TryNumber(text.AsSpan(..^1).Trim(), out double percent) && percent is >= 0 and < 100)
            return new HalfWidth(percent / 100, IsShare: true);
        throw setting.Refusal(
            $"must be a share from 0% to under 100%, such as \"2%\", or a number in {parameter.Unit}."
        );
    }
}
