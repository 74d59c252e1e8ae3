using CableFit.Formats;
using CableFit.Formats.Experiments;

namespace CableFit.Editing;

/// <summary>Writes an experiment that has no recording, as a model to be reduced.</summary>
internal static class FineModelText
{
    // Fine enough for most cables, and quick to simulate.
    private const int UsualLinks = 60;

    // A few swings.
    private const int UsualSeconds = 3;

    public static string New()
    {
        var toml = new TomlWriter();
        toml.Add(Keys.Format, ExperimentReader.Format);
        toml.Add(Keys.CableLinks, UsualLinks);
        toml.Add(Keys.SimulationDuration, UsualSeconds);
        return toml.ToString();
    }

    /// <summary>The model of a fit's first recording, with its start unless that was measured.</summary>
    /// <param name="fitted">The fit's fitted.toml.</param>
    /// <param name="folder">That the text is for.</param>
    public static string Of(Settings fitted, string folder)
    {
        if (fitted.Entries(Keys.Link) > 0)
            throw new InputException("Only a uniform cable can be reduced, and this is a chain of rods.");
        Settings first = fitted.AsIn(0, flagsWin: false);

        // Measured angles hold the tracking's noise, and suit only their own number of links.
        bool isMeasured = first[Keys.StartAngles] is not null;
        bool IsKept(Key key) =>
            IsOfModel(key) && (!isMeasured || key.Table != Keys.StartAngles.Table || key == Keys.StartTime);
        var toml = new TomlWriter();
        toml.Comment($"The model that was fitted in {Paths.Relative(folder, fitted.Source)}.".ReplaceLineEndings(" "));
        foreach (Key key in Keys.All.Where(IsKept).GroupBy(key => key.Table).SelectMany(table => table))
        {
            if (first[key] is { } setting)
                toml.Add(key, key.IsFile ? Paths.Relative(folder, first.PathOf(setting)) : setting.Value);
        }
        return toml.ToString();
    }

    // The others are about filming and fitting.
    private static bool IsOfModel(Key key) =>
        key is { About: null, Input: KeyInput.Any }
        && key != Keys.Name
        && !new[] { Keys.Recording, Keys.CameraCalibration.Table, Keys.FitFree.Table }.Contains(key.Table);
}
