namespace CableFit.Formats;

/// <summary>The names of the files and folders in a result.</summary>
internal static class ResultNames
{
    /// <summary>After an input's name, for the folder of its results.</summary>
    public const string FolderEnding = "-results";

    public const string FittedExperiment = "fitted.toml";
    public const string Fit = "fit.json";
    public const string Report = "report.html";
    public const string Figures = "figures";
    public const string SummaryTable = "summary.csv";
    public const string SummaryPage = "summary.html";
    public const string Tracks = "tracks.csv";
    public const string Pixels = "pixels.csv";
    public const string Model = "model.csv";
    public const string Modes = "modes.json";
    public const string Supplied = "supplied.csv";
    public const string Forces = "forces.csv";
    public const string Joints = "joints.csv";
    public const string Mobility = "mechanism.json";

    /// <summary>The folder for the files of a mechanism that carries a cable.</summary>
    public const string Carrier = "mechanism";
    public const string RootPath = "root-path.csv";
    public const string FarPath = "far-end-path.csv";
    public const string SimulationPage = "simulation.html";
    public const string Lens = "lens.yml";
    public const string Mjcf = "model.xml";

    /// <summary>The folder for a command's last results, once a later run of it has failed.</summary>
    public const string Earlier = "earlier";

    public static readonly string[] Matrices = ["stiffness.csv", "damping.csv", "mass.csv"];
}
