using CableFit.Core.Observation;

namespace CableFit.Formats.Tables;

/// <summary>
/// Turns a file's own coordinates into a recording: in one vertical plane or in space, the right way up, and with the
/// root's end first.
/// </summary>
/// <param name="raw">The file's content.</param>
/// <param name="source">What the user said about it.</param>
/// <param name="model">The cable, whose hanging shows which way is down.</param>
internal sealed class TracksInterpreter(RawTracks raw, RecordingSource source, CableModel model)
{
    // Coordinates this many times too large for metres, with y pointing down, can only be pixels.
    private const double FarTooLarge = 20;

    // A cable hangs along an axis if its mean direction is within about 35° of it.
    private const double AlongAnAxis = 0.8;

    // Of the markers' movement.
    private const double NoticeablyOutOfPlane = 0.05;

    private readonly SpatialTracks inFileOrder = raw.Positions.Between(source.From, source.To);
    private readonly List<Finding> findings = [.. raw.Findings];
    private readonly string name = Path.GetFileName(source.Path);

    /// <summary>In pixels; 0 if it is not known.</summary>
    public int PictureHeight { get; init; }

    // One of several cameras sees only a picture of the space that the model is in.
    private int Dimensions => source.IsOneOfSeveral ? 2 : model.Dimensions;

    public Recording ToRecording()
    {
        if (model.Markers is { } markers && markers.Count != raw.Names.Length)
        {
            throw new InputException(
                Invariant(
                    $"{source.Path} has {raw.Names.Length} markers ({Excerpt.Of(raw.Names)}), but the experiment has "
                        + $"{markers.Count}. Correct {Keys.MarkersCount}, or name the cable's own in "
                        + $"{Keys.RecordingColumns}."
                ),
                Keys.MarkersCount,
                Keys.RecordingColumns
            );
        }
        if (inFileOrder.Times.Length < 2)
            throw new InputException(
                Invariant(
                    $"{source.Path} has {inFileOrder.Times.Length} rows of tracks to use. "
                        + $"Check the file, and {Keys.RecordingFrom} and {Keys.RecordingTo}."
                ),
                Keys.RecordingFrom,
                Keys.RecordingTo
            );

        SpatialTracks tracks = InCableOrder();
        double[]? origin = Origin();
        double[] hanging = tracks.MeanExtent(origin);
        bool isPixels = raw.IsPixels || (source.IsOneOfSeveral ? RequirePixels() : LooksLikePixels(hanging));
        if (Dimensions > raw.Dimensions)
            throw new InputException(
                $"{source.Path} has two coordinates for each marker, and {Keys.EnvironmentDimensions} = 3 needs three. "
                    + $"Add z, or set it to 2.",
                Keys.EnvironmentDimensions
            );
        Direction up = Up(hanging, isPixels);
        SwingPlane plane = Dimensions == 3 ? SwingPlane.Upright(up) : SwingPlane.Through(tracks, up, isPixels);
        Tracks flat = plane.Project(tracks);

        // A lens file counts rows from the top.
        if (source.IsOneOfSeveral && up == new Direction(1, 1) && PictureHeight > 0)
            flat = flat.Map(point => point + new Point(0, PictureHeight - 1));
        double[]? depths = raw.Dimensions > Dimensions ? plane.Departures(tracks) : null;
        ErrorSummary? offPlane = depths is null ? null : ErrorSummary.Of(depths.Select(Math.Abs));
        if (offPlane is { } off && off.Rms > NoticeablyOutOfPlane * ErrorSummary.OfTravel(flat).Rms)
            findings.Add(new OutOfPlane(name, off));
        return new Recording(source with { Origin = origin is null ? null : plane.Project(origin) }, flat, isPixels)
        {
            FirstFrame = Array.BinarySearch(raw.Times, inFileOrder.Times[0]),
            OutOfPlane = offPlane,
            Depths = depths,
            Findings = findings,
        };
    }

    private SpatialTracks InCableOrder()
    {
        // With an end that is held or moved, the one that moves least need not be the root.
        bool isGiven =
            (source.Columns.Length > 0 && !ColumnName.AreRoles(source.Columns)) || model.Ends.IsHeld || model.IsDriven;
        if (isGiven || inFileOrder.OrderAlongCable() is not { } order)
            return inFileOrder;
        findings.Add(new MarkersReordered(name, Array.ConvertAll(order, i => raw.Names[i])));
        return inFileOrder.InOrder(order);
    }

    private double[]? Origin()
    {
        if (source.Origin is not { } given)
            return null;
        if (source.HasOriginDepth != (raw.Dimensions == 3))
            throw new InputException(
                Invariant(
                    $"{source.Path} has {raw.Dimensions} coordinates for each marker, so {Keys.RecordingOrigin} needs "
                        + $"{raw.Dimensions} too."
                ),
                Keys.RecordingOrigin
            );
        double unit = source.IsOriginInMetres ? 1 : raw.Unit ?? 1;
        return (unit * given).Coordinates(raw.Dimensions);
    }

    // What states no unit can be nothing else here.
    private bool RequirePixels() =>
        raw is { Unit: null, Dimensions: 2 }
            ? true
            : throw new InputException(
                $"{source.Path} is one camera's part of a swing, so its tracks must be in pixels. Export "
                    + $"them without a scale, or make it a recording of its own.",
                Keys.RecordingUnits
            );

    private bool LooksLikePixels(double[] hanging)
    {
        bool looksSo =
            raw is { Unit: null, Dimensions: 2 }
            && source.Up is null
            && model.Length > 0
            && hanging[1] > FarTooLarge * model.Length;
        if (looksSo)
            findings.Add(new AssumedPixels(name));
        return looksSo;
    }

    private Direction Up(double[] hanging, bool isPixels)
    {
        if (source.Up?.Axis >= raw.Dimensions)
            throw new InputException(
                $"{source.Path} has no z, which {Keys.RecordingUp} names. Use \"y\" or \"-y\".",
                Keys.RecordingUp
            );
        if (source.Up is { } given)
            return given;

        Direction usual = raw.Up ?? new Direction(1, isPixels ? -1 : 1);
        int longest = Enumerable.Range(0, hanging.Length).MaxBy(axis => Math.Abs(hanging[axis]));
        bool hangs = model.HangsStraight && Math.Abs(hanging[longest]) > AlongAnAxis * Numbers.Norm(hanging);
        var shown = new Direction(longest, hanging[longest] > 0 ? -1 : 1);
        if (hangs && (raw.Dimensions == 3 || (isPixels && longest == 1)))
            return shown;
        if (hangs && longest == 1 && shown != usual)
        {
            throw new InputException(
                $"{source.Path}: the cable hangs towards y, which is taken as up. "
                    + $"Set {Keys.RecordingUp} to \"-y\", or to \"y\" if it really stands upright; "
                    + $"if the numbers are pixels, set {Keys.RecordingUnits} to \"px\".",
                Keys.RecordingUp,
                Keys.RecordingUnits
            );
        }
        if (raw.Dimensions == Dimensions || raw.Up is not null)
            return usual;
        throw new InputException(
            $"{source.Path} does not show which axis is up. Set {Keys.RecordingUp} to \"y\" or \"z\".",
            Keys.RecordingUp
        );
    }
}
