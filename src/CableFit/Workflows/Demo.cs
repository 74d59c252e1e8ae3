namespace CableFit.Workflows;

/// <summary>The simulated rope that comes with the program.</summary>
internal static class Demo
{
    public static string Experiment => Path.Combine(AppContext.BaseDirectory, "demo", "rope.toml");

    public static string Video => Path.ChangeExtension(Experiment, ".mp4");
}
