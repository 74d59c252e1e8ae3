using CableFit.Core.Observation;

namespace CableFit.Formats.Tables;

/// <summary>Reads a table of several cameras' points as one clip for each.</summary>
internal static class CameraColumns
{
    /// <summary>The table itself, unless it holds the points of two cameras or more.</summary>
    public static RecordingSource[] Of(RecordingSource table)
    {
        int cameras = TracksReader.ReadRaw(table).Cameras;
        if (cameras == 1)
            return [table];
        if (table.Lenses.Length > 0 && table.Lenses.Length != cameras)
            throw new InputException(
                Invariant(
                    $"{table.Path} holds the points of {cameras} cameras, but {Keys.RecordingCalibration} "
                        + $"names {table.Lenses.Length} lens files. Give one for each, "
                        + $"and \"\" for a lens that is not known."
                ),
                Keys.RecordingCalibration
            );
        RecordingSource Clip(int camera) =>
            table with
            {
                Name = camera == 0 ? table.Name : Invariant($"{table.Name}-camera-{camera + 1}"),
                Camera = camera,
                IsOneOfSeveral = true,
                Lenses = [.. table.Lenses.Skip(camera).Take(1)],
                CorrectionsPath = camera == 0 ? table.CorrectionsPath : null,
            };

        // DLTdv writes columns for every video that was open, digitised or not.
        static bool HasPoints(RecordingSource clip) => !TracksReader.ReadRaw(clip).Values.All(double.IsNaN);
        RecordingSource[] clips = [.. Enumerable.Range(0, cameras).Select(Clip).Where(HasPoints)];
        if (clips.Length is < 2 or > Limits.Cameras)
            throw new InputException(
                Invariant(
                    $"{table.Path} has points of {clips.Length} cameras, and a fit in 3D takes 2 to "
                        + $"{Limits.Cameras}. Export that many, or set {Keys.EnvironmentDimensions} to 2."
                ),
                Keys.EnvironmentDimensions
            );
        return [clips[0] with { Name = table.Name }, .. clips[1..]];
    }
}
