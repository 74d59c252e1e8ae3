using CableFit.Core.Observation;
using CableFit.Vision.Frames;
using OpenCvSharp;

namespace CableFit.Vision;

/// <summary>Pictures that let the user check the tracking with their own eyes.</summary>
internal static class Evidence
{
    // A contact sheet that fills a screen, and a video that any player shows.
    private const int Tiles = 6,
        Columns = 3,
        TileSide = 640,
        OverlaySide = 1920,
        FastestOverlayRate = 60;

    // Its frames lie at least a fiftieth of the clip apart, so that one event does not fill the sheet.
    private const int SeparateEvents = 50;

    // Lettering of size 1 suits a picture of this many pixels, and is unreadable below the least. A ring is a letter
    // high.
    private const double SideForFullText = 2200,
        LeastTextSize = 0.4,
        RingRadius = 18;

    // More would merge into one blot.
    private const int MostPathDots = 600;

    // Drawing takes coordinates in 16ths of a pixel.
    private const int Subpixel = 4;

    private static readonly Scalar Bright = new(0, 230, 255),
        PathColor = new(255, 200, 0),
        Dark = new(20, 20, 20);

    public static byte[] ToJpeg(Mat picture, int quality = 85) =>
        picture.ImEncode(".jpg", new ImageEncodingParam(ImwriteFlags.JpegQuality, quality));

    /// <summary>A frame with every patch that was found in it circled.</summary>
    public static byte[] Found(Still still, int frameWidth, IEnumerable<Point> patches)
    {
        using Mat picture = Cv2.ImDecode(still.Jpeg, ImreadModes.Color);
        Point[] rings = [.. patches];
        Draw(
            picture,
            frameWidth,
            rings,
            Invariant($"{rings.Length} patches found in frame {still.Row + 1}"),
            isNumbered: false
        );
        return ToJpeg(picture);
    }

    /// <summary>
    /// A contact sheet of the most doubtful frames. If no frame is in doubt, that shows the stills, which saves
    /// decoding the clip again.
    /// </summary>
    public static byte[] ContactSheet(Recording recording, Clip clip, IReadOnlyList<Still> stills)
    {
        int[] doubtful = DoubtfulRows(recording.Tracks);
        List<(int Row, Mat Picture)> tiles =
            doubtful.Length > 0
                ? [.. Replay(clip, doubtful.Max(), doubtful.Contains, TileSide)]
                :
                [
                    .. stills
                        .Take(Tiles)
                        .Select(still => (still.Row, Cv2.ImDecode(still.Jpeg, ImreadModes.ReducedColor2))),
                ];
        Size tile = tiles[0].Picture.Size();
        using var sheet = new Mat(
            (tiles.Count + Columns - 1) / Columns * tile.Height,
            Math.Min(Columns, tiles.Count) * tile.Width,
            MatType.CV_8UC3,
            Scalar.White
        );
        foreach (var (i, (row, picture)) in tiles.Index())
        {
            using (picture)
            using (
                var place = new Mat(
                    sheet,
                    new Rect(i % Columns * tile.Width, i / Columns * tile.Height, tile.Width, tile.Height)
                )
            )
            {
                DrawPath(picture, recording, row);
                DrawRow(picture, recording, row);
                picture.CopyTo(place);
            }
        }
        return ToJpeg(sheet);
    }

    /// <summary>Writes the clip again with its markers circled and numbered.</summary>
    public static void WriteOverlay(Recording recording, Clip clip, string path)
    {
        VideoWriter? writer = null;
        try
        {
            foreach (var (row, picture) in Replay(clip, recording.Tracks.Rows - 1, _ => true, OverlaySide))
            {
                using (picture)
                {
                    writer ??= new VideoWriter(
                        OpenCv.PathFor(path),
                        VideoCaptureAPIs.FFMPEG,
                        FourCC.FromString("mp4v"),
                        Math.Clamp(Math.Round(1 / recording.Tracks.Interval), 1, FastestOverlayRate),
                        picture.Size()
                    );
                    DrawRow(picture, recording, row);
                    writer.Write(picture);
                }
            }
        }
        finally
        {
            writer?.Dispose();
        }
    }

    // The rows with the most markers unseen or jumping. A jump is worse than a gap, and counts twice.
    private static int[] DoubtfulRows(Tracks tracks)
    {
        bool[] jumps = TrackNoise.Jumps(tracks, isPicture: true);
        int Doubt(int row) =>
            Enumerable
                .Range(row * tracks.Markers, tracks.Markers)
                .Sum(i => (jumps[i] ? 2 : 0) + (tracks.Points[i].IsSeen ? 0 : 1));
        var rows = new List<int>();
        foreach (int row in Enumerable.Range(0, tracks.Rows).Where(row => Doubt(row) > 0).OrderByDescending(Doubt))
        {
            if (rows.Count < Tiles && rows.TrueForAll(other => Math.Abs(other - row) > tracks.Rows / SeparateEvents))
                rows.Add(row);
        }
        return [.. rows];
    }

    private static IEnumerable<(int Row, Mat Picture)> Replay(
        Clip clip,
        int lastRow,
        Func<int, bool> isWanted,
        int longestSide
    )
    {
        using FrameReader source = FrameReader.Open(clip);
        int reached = -1;
        bool IsNextWanted(double time)
        {
            if (clip.IsBeforeRange(time))
                return false;
            reached++;
            return isWanted(reached);
        }
        IEnumerable<int> rows = Enumerable.Range(0, lastRow + 1).Where(isWanted);
        foreach (var (row, (_, frame)) in rows.Zip(source.Read(IsNextWanted, _ => reached >= lastRow)))
            yield return (row, source.Upright(frame.Whole(), longestSide));
    }

    // One frame may look right by chance, but a path that is no swing shows at once.
    private static void DrawPath(Mat picture, Recording recording, int row)
    {
        double scale = (double)picture.Width / recording.Footage!.Width;
        Tracks tracks = recording.Tracks.Thinned(MostPathDots);
        foreach (Point point in tracks.Path(tracks.Tip).Where(point => point.IsSeen))
        {
            var (x, y) = Footage.Rescaled(recording.ToFrame(row, point), scale);
            picture.Circle(new OpenCvSharp.Point(x, y), 1, PathColor, thickness: -1);
        }
    }

    private static void DrawRow(Mat picture, Recording recording, int row)
    {
        Point[] pixels = Array.ConvertAll(recording.Tracks.Row(row).ToArray(), point => recording.ToFrame(row, point));
        string[] unseen =
        [
            .. Enumerable
                .Range(0, pixels.Length)
                .Where(marker => !pixels[marker].IsSeen)
                .Select(marker => Invariant($"{marker + 1}")),
        ];
        Draw(
            picture,
            recording.Footage!.Width,
            pixels,
            Invariant($"{recording.Tracks.Times[row]:F3} s")
                + (unseen.Length > 0 ? $"  not seen: {string.Join(' ', unseen)}" : ""),
            isNumbered: true
        );
    }

    private static void Draw(Mat picture, int frameWidth, Point[] pixels, string caption, bool isNumbered)
    {
        double scale = (double)picture.Width / frameWidth;
        double size = Math.Max(LeastTextSize, Math.Max(picture.Width, picture.Height) / SideForFullText);
        double radius = RingRadius * size;
        void Text(string text, Point at)
        {
            // A dark outline keeps it readable on any background.
            var place = new OpenCvSharp.Point(at.X, at.Y);
            picture.PutText(text, place, HersheyFonts.HersheySimplex, size, Dark, thickness: 3, LineTypes.AntiAlias);
            picture.PutText(text, place, HersheyFonts.HersheySimplex, size, Bright, thickness: 1, LineTypes.AntiAlias);
        }
        foreach (var (marker, pixel) in pixels.Index().Where(item => item.Item.IsSeen))
        {
            Point at = Footage.Rescaled(pixel, scale);
            picture.Circle(
                new OpenCvSharp.Point(at.X * (1 << Subpixel), at.Y * (1 << Subpixel)),
                (int)(radius * (1 << Subpixel)),
                Bright,
                1,
                LineTypes.AntiAlias,
                Subpixel
            );
            if (isNumbered)
                Text(Invariant($"{marker + 1}"), at + new Point(1.3 * radius, 0.5 * radius));
        }
        Text(caption, new Point(radius, 2.2 * radius));
    }
}
