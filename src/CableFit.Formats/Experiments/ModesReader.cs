using CableFit.Core.Vibration;

namespace CableFit.Formats.Experiments;

/// <summary>Reads the [modes] table.</summary>
internal static class ModesReader
{
    public static ModalSettings Read(Settings settings)
    {
        BeamElement element = ElementOf(settings);
        int most = element switch
        {
            BeamElement.Link => Limits.DenseLinks,
            BeamElement.Assumed => Limits.AssumedModes,
            _ => Limits.BeamElements,
        };
        return new ModalSettings
        {
            Kept = settings[Keys.ModesKeep]?.Whole(Limits.DenseLinks) ?? ModalSettings.UsualKept,
            Element = element,
            Elements = settings[Keys.ModesElements]?.Whole(most) ?? ModalSettings.UsualElements,
        };
    }

    /// <summary>
    /// The setting that gives the links for the modes, in the place of the cable's own; null if none.
    /// </summary>
    public static Setting? Links(Settings settings) =>
        ElementOf(settings) == BeamElement.Link ? settings[Keys.ModesElements] : null;

    private static BeamElement ElementOf(Settings settings) =>
        settings[Keys.ModesElement]?.Choice<BeamElement>() ?? BeamElement.Link;
}
