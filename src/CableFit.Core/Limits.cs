namespace CableFit.Core;

/// <summary>Sizes past which input is refused at once. docs/experiment-file.md lists them.</summary>
internal static class Limits
{
    public const int Links = 2000;

    /// <summary>For work that builds dense matrices: fit, modes and reduce.</summary>
    public const int DenseLinks = 1000;

    /// <summary>The same in 3D, where each link has two or three freedoms.</summary>
    public const int DenseSpatialLinks = 300;

    /// <summary>Past these, rounding spoils the highest modes, and the lowest gain nothing.</summary>
    public const int BeamElements = 100,
        AssumedModes = 40;

    /// <summary>Rows times links in a table of forces. A longer one is thinned.</summary>
    public const int Forces = 5_000_000;

    /// <summary>Of a mechanism. Its matrices are dense, and their cost grows as the cube.</summary>
    public const int Bodies = 100;

    /// <summary>Of a mechanism's joints, its springs or its points.</summary>
    public const int MechanismParts = 200;

    public const int FormulaLetters = 1000;

    public const int Markers = 2000;

    public const int VideoMarkers = 100;

    public const int FreeValues = 130;

    /// <summary>Of a load history or a current.</summary>
    public const int TableRows = 10_000;

    public const int Recordings = 100;

    /// <summary>Of one swing.</summary>
    public const int Cameras = 4;

    public const int BatchRuns = 10_000;

    public const int Rows = 2_000_000;

    /// <summary>Rows times markers.</summary>
    public const long Points = 30_000_000;

    public const double Seconds = 100_000;

    public const long ExperimentBytes = 1 << 20;

    public const long LensBytes = 8 << 20;

    /// <summary>A Tracker or Kinovea project is XML, and is held whole. So is an .xls workbook.</summary>
    public const long ProjectBytes = 128 << 20;

    /// <summary>Of the numbers in an HDF5, MATLAB or NumPy file, at eight bytes each. They are held whole.</summary>
    public const long ArrayBytes = 512 << 20;

    public const long TracksBytes = 1 << 30;

    /// <summary>In pixels, across or down a page of a TIFF stack. It takes in an 8K frame.</summary>
    public const int PageSide = 8192;

    /// <summary>Of a file dropped on the workbench.</summary>
    public const long UploadBytes = 8L << 30;

    /// <summary>Rows times markers that the workbench shows.</summary>
    public const int ShownPoints = 1_000_000;

    public const int LineLength = 1 << 20;
}
