using System.Text.RegularExpressions;

namespace CableFit.Formats.Tables;

/// <summary>DLTdv's points: a plain table with the pixels of one camera or of several.</summary>
/// <remarks>Which way y points has differed between its versions, so the cable has to show it.</remarks>
internal static partial class Dltdv
{
    /// <summary>Null unless a table's columns are named as DLTdv names them.</summary>
    /// <param name="plain">As any table is read.</param>
    /// <param name="camera">Whose points to take. Null takes the first's, and lets the user name others.</param>
    public static Layout? LayoutOf(Layout plain, int? camera)
    {
        if (!plain.Markers.All(marker => CameraPattern().IsMatch(marker.Name)))
            return null;
        static string CameraOf(MarkerColumns marker) => CameraPattern().Match(marker.Name).Value;
        string[] cameras = [.. plain.Markers.Select(CameraOf).Distinct(StringComparer.OrdinalIgnoreCase)];
        bool IsOf(int wanted, MarkerColumns marker) =>
            CameraOf(marker).Equals(cameras[wanted], StringComparison.OrdinalIgnoreCase);

        // Under the first camera's names, so that one list of columns chooses the same points in each.
        IEnumerable<MarkerColumns> markers = camera is { } own
            ? plain
                .Markers.Where(marker => IsOf(own, marker))
                .Select(marker => marker with { Name = CameraPattern().Replace(marker.Name, cameras[0]) })
            : plain.Markers.Select(marker => marker with { IsOptional = !IsOf(0, marker) });
        return plain with
        {
            Format = "DLTdv",
            Cameras = cameras.Length,
            Markers = [.. markers.Select(marker => marker.InUnit("px"))],
        };
    }

    [GeneratedRegex("_cam_?[0-9]+$", RegexOptions.IgnoreCase)]
    private static partial Regex CameraPattern();
}
