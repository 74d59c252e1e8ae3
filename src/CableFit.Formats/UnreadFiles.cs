namespace CableFit.Formats;

/// <summary>Refuses the files that labs have and CableFit does not read, each with the export that works.</summary>
internal static class UnreadFiles
{
    private const string AsCsv = "Export its table of positions as CSV.";
    private const string Unpack = "Unpack it, and name the file or the folder of frames that was in it.";
    private const string AsFrames = "Export it from the camera's own program as an MP4 video or as TIFF frames.";
    private const string FromImageJ = "Open it in Fiji, and save it as a TIFF stack.";

    private static readonly (string Extensions, string What, string Remedy)[] Named =
    [
        (".slp", "a SLEAP project", "In SLEAP, choose File, Export Analysis HDF5."),
        (".qtm", "a Qualisys measurement", "In QTM, export it as C3D, or as TSV with the data type 3D."),
        (".tak", "an OptiTrack take", "In Motive, export the tracking data as CSV or C3D."),
        (".x2d .x1d .xcp", "raw data of Vicon's cameras", "Reconstruct the trial, and export it as C3D or CSV."),
        (".tdf", "a BTS trial", "Export it as C3D."),
        (".bvh .fbx .mvnx", "a skeleton's motion", "Export the markers' positions as C3D or TRC."),
        (".cmbl .qmbl .vmbl .ambl .gambl", "a Vernier experiment", AsCsv),
        (".cap .spklab", "a PASCO experiment", AsCsv),
        (
            ".pickle .pkl",
            "a Python pickle, which cannot be opened safely",
            "Save the tracks with numpy.save, or as CSV."
        ),
        (".parquet .feather .arrow", "a table of Apache Arrow", AsCsv),
        (".rds .rdata .rda", "a file of R", "Save the tracks with write.csv."),
        (".fig", "a MATLAB figure", "Save its numbers with writematrix."),
        (".tdms", "a LabVIEW measurement", AsCsv),
        (".bag .db3 .mcap", "a ROS recording", "Export the positions as CSV, or the pictures as a video."),
        (".opj .opju", "an Origin project", AsCsv),
        (".numbers", "a Numbers spreadsheet", "Export it as an Excel workbook or as CSV."),
        (".fods", "a flat OpenDocument spreadsheet", "Save it as .ods or as CSV."),
        (".doc .docx .odt .rtf .ppt .pptx .odp", "a document", "Copy its table into a spreadsheet, and save that."),
        (".mraw .cih .cihx", "a Photron recording", AsFrames),
        (".seq", "a NorPix or FLIR sequence", AsFrames),
        (".braw .r3d .crm .ari", "raw footage of a cinema camera", AsFrames),
        (".nd2 .czi .lif .oir", "a microscope's recording", FromImageJ),
        (".cr2 .cr3 .nef .arw .dng .raf .orf .rw2", "a camera's raw photo", "Export the photos as JPEG or TIFF."),
    ];

    // Of those, the ones that are text. Text under another of their names may still be a table.
    private static readonly string[] NamedTexts = [".bvh", ".fbx", ".rtf", ".cih"];

    private static readonly (byte[] Start, string What, string Remedy)[] Signed =
    [
        ([.. "%PDF-"u8], "a PDF document", "Ask for the table or the video that it was made from."),
        ([0x1F, 0x8B, 8], "a gzip archive", Unpack),
        ([.. "7z"u8, 0xBC, 0xAF], "a 7-Zip archive", Unpack),
        ([.. "Rar!"u8, 0x1A], "a RAR archive", Unpack),
        ([0xFD, .. "7zXZ"u8], "an xz archive", Unpack),
        ([.. "SQLite format 3"u8], "an SQLite database", AsCsv),
        ([.. "version https://git-lfs"u8], "only a pointer to a file in Git LFS", "Fetch it with git lfs pull."),
    ];

    public static InputException? ByName(string path)
    {
        string extension = Path.GetExtension(path).ToLowerInvariant();
        var (_, what, remedy) = Array.Find(Named, one => one.Extensions.Split(' ').Contains(extension));
        return what is null ? null : Refusal(path, what, remedy);
    }

    public static InputException? ByContent(string path, byte[] start)
    {
        var (_, what, remedy) = Array.Find(Signed, one => start.AsSpan().StartsWith(one.Start));
        return what is null ? null : ByName(path) ?? Refusal(path, what, remedy);
    }

    /// <param name="path">Of the file.</param>
    /// <param name="text">Its beginning.</param>
    /// <param name="xmlRoot">The name of its first element, if it is XML.</param>
    public static InputException? ByText(string path, string text, string? xmlRoot) =>
        xmlRoot?.ToLowerInvariant() switch
        {
            "trackmate" or "tracks" => Refusal(path, "TrackMate's XML", "In its track table, export the Spots as CSV."),
            "opencv_storage" => Refusal(
                path,
                "a file of OpenCV",
                $"If it is a lens, give it as {Keys.CameraCalibration}."
            ),
            "html" => Refusal(path, "a web page", "If it shows a table, open it in a spreadsheet and save it as CSV."),
            not null => ByName(path) ?? Refusal(path, $"XML of the kind \"{Excerpt.Of(xmlRoot)}\"", AsCsv),
            null when NamedTexts.Contains(Path.GetExtension(path).ToLowerInvariant()) => ByName(path),
            null when IsJson(text) && !InputFiles.IsNamedAsTextTable(path) => Refusal(path, "JSON", AsCsv),
            null => null,
        };

    public static InputException Archive(string path) => Refusal(path, "a zip archive", Unpack);

    /// <summary>For a file that is not what its name says.</summary>
    public static InputException Damaged(string path) =>
        Path.GetExtension(path).Equals(".mat", StringComparison.OrdinalIgnoreCase)
            ? Refusal(path, "a MATLAB file of version 4, or a damaged one", "Save it again with the option -v7.")
            : new($"{path} does not begin as a {Path.GetExtension(path)} file does. Copy or export it again.");

    private static bool IsJson(string text) =>
        string.Concat(text.Where(letter => !char.IsWhiteSpace(letter)).Take(2)) is "{\"" or "[{" or "[[";

    private static InputException Refusal(string path, string what, string remedy) =>
        new($"{path} is {what}, and CableFit does not read that. {remedy}");
}
