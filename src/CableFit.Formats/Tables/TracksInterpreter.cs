using CableFit.Core.Results;
using CableFit.Core.Views;

namespace CableFit.Formats.Tables;

/// <summary>Turns a file's own coordinates into a recording: in one vertical plane or in space, the right way up, and with the root's end first.</summary>
/// <param name="raw">The file's content.</param>
/// <param name="source">What the user said about it.</param>
/// <param name="model">The cable, whose hanging shows which way is down.</param>
internal sealed class TracksInterpreter(RawTracks raw, RecordingSource source, CableModel model)
{
    // Coordinates so many times too large for metres, with y pointing down, can only be pixels.
    private const double FarTooLarge = 20;

    // A cable hangs along an axis if its mean direction is within about 35° of it.
    private const double AlongAnAxis = 0.8;

    // Of the markers' movement.
    private const double NoticeablyOutOfPlane = 0.05;

    private readonly SpatialTracks inFileOrder = raw.Positions.Between(source.From, source.To);
    private readonly List<Warning> warnings = [.. raw.Warnings];
    private readonly string name = Path.GetFileName(source.Path);

    public Recording ToRecording()
    {
        if (model.Markers is { } markers && markers.Count != raw.Names.Length)
        {
            throw new InputException(
                Invariant(
                    $"{source.Path} has {raw.Names.Length} markers ({RawTracks.Listed(raw.Names)}), but the experiment has {markers.Count}. Correct markers.count, or name the cable's own in recording.columns."
                )
            );
        }
        if (inFileOrder.Times.Length < 2)
            throw new InputException(
                Invariant(
                    $"{source.Path} has {inFileOrder.Times.Length} rows of tracks to use. Check the file, and recording.from and recording.to."
                )
            );

        SpatialTracks tracks = InCableOrder();
        double[]? origin = Origin();
        double[] hanging = tracks.MeanExtent(origin);
        bool isPixels = raw.IsPixels || LooksLikePixels(hanging);
        if (model.Dimensions > raw.Dimensions)
            throw new InputException(
                $"{source.Path} has two coordinates for each marker, and environment.dimensions = 3 needs three. Add z, or set it to 2."
            );
        SwingPlane plane =
            model.Dimensions == 3
                ? SwingPlane.Upright(Up(hanging, isPixels))
                : SwingPlane.Through(tracks, Up(hanging, isPixels), isPixels);
        Tracks flat = plane.Project(tracks);
        ErrorSummary? offPlane = raw.Dimensions > model.Dimensions ? ErrorSummary.Of(plane.Departures(tracks)) : null;
        if (offPlane is { } off && off.Rms > NoticeablyOutOfPlane * ErrorSummary.OfTravel(flat).Rms)
        {
            warnings.Add(
                new(
                    "out-of-plane",
                    $"The markers of {name} leave the best vertical plane by {Quantity.Millimetres(off.Rms)} RMS and {Quantity.Millimetres(off.Max)} at most, which the planar model ignores.",
                    "Release the cable so that it swings in one plane, or set environment.dimensions to 3."
                )
            );
        }
        return new Recording(source with { Origin = origin is null ? null : plane.Project(origin) }, flat, isPixels)
        {
            FirstFrame = Array.BinarySearch(raw.Times, inFileOrder.Times[0]),
            OutOfPlane = offPlane,
            Warnings = warnings,
        };
    }

    private SpatialTracks InCableOrder()
    {
        // With an end that is held or moved, the one that moves least need not be the root.
        bool isGiven =
            (source.Columns.Length > 0 && !PlainLayout.AreRoles(source.Columns)) || model.Ends.IsHeld || model.IsDriven;
        if (isGiven || inFileOrder.OrderAlongCable() is not { } order)
            return inFileOrder;
        warnings.Add(
            new(
                "markers-reordered",
                $"The markers of {name} are not in order along the cable, and were taken from the root as {RawTracks.Listed(Array.ConvertAll(order, i => raw.Names[i]))}.",
                "If that is wrong, give their order in recording.columns."
            )
        );
        return inFileOrder.InOrder(order);
    }

    private double[]? Origin()
    {
        if (source.Origin is not { } given)
            return null;
        if (source.HasOriginDepth != (raw.Dimensions == 3))
            throw new InputException(
                Invariant(
                    $"{source.Path} has {raw.Dimensions} coordinates for each marker, so recording.origin needs {raw.Dimensions} too."
                )
            );
        double unit = source.IsOriginInMetres ? 1 : raw.Unit ?? 1;
        return (unit * given).Coordinates(raw.Dimensions);
    }

    private bool LooksLikePixels(double[] hanging)
    {
        bool looksSo =
            raw is { Unit: null, Dimensions: 2 }
            && source.Up is null
            && model.Length > 0
            && hanging[1] > FarTooLarge * model.Length;
        if (looksSo)
            warnings.Add(
                new(
                    "assumed-pixels",
                    $"{name} states no unit, its numbers are far too large for metres and its y points down, so it was taken as pixels.",
                    "Set recording.units to settle it."
                )
            );
        return looksSo;
    }

    private Direction Up(double[] hanging, bool isPixels)
    {
        if (source.Up is { } given)
            return given.Axis < raw.Dimensions
                ? given
                : throw new InputException($"{source.Path} has no z, which recording.up names. Use \"y\" or \"-y\".");
        Direction usual = raw.Up ?? new Direction(1, isPixels ? -1 : 1);
        int longest = Enumerable.Range(0, hanging.Length).MaxBy(axis => Math.Abs(hanging[axis]));
        bool hangs = model.HangsStraight && Math.Abs(hanging[longest]) > AlongAnAxis * Numbers.Norm(hanging);
        var shown = new Direction(longest, hanging[longest] > 0 ? -1 : 1);
        if (hangs && (raw.Dimensions == 3 || (isPixels && longest == 1)))
            return shown;
        if (hangs && longest == 1 && shown != usual)
        {
            throw new InputException(
                $"{source.Path}: the cable hangs towards y, which is taken as up. Set recording.up to \"-y\", or to \"y\" if it really stands upright; "
                    + "if the numbers are pixels, set recording.units to \"px\"."
            );
        }
        return raw.Dimensions == model.Dimensions || raw.Up is not null
            ? usual
            : throw new InputException(
                $"{source.Path} does not show which axis is up. Set recording.up to \"y\" or \"z\"."
            );
    }
}
