namespace CableFit.Workflows;

/// <summary>The simulated footage that comes with the program.</summary>
internal static class Demo
{
    public static string Experiment => Path.Combine(AppContext.BaseDirectory, "demo", "rope.toml");

    /// <summary>Of a cable with no markers.</summary>
    public static string BareExperiment => Path.Combine(Path.GetDirectoryName(Experiment)!, "bare-cable.toml");

    public static string Video => Path.ChangeExtension(Experiment, ".mp4");
}
