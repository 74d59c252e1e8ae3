using CableFit.Core.Observation;
using CableFit.Formats.Output;
using CableFit.Formats.Tables;

namespace CableFit;

/// <summary>
/// Marker positions over time. Markers count from 0 at the root's end, and NaN is a point that was not seen.
/// </summary>
public sealed class MarkerTracks
{
    /// <summary>Tracks from your own numbers, which are copied.</summary>
    /// <param name="times">In seconds, rising.</param>
    /// <param name="positions">By row, marker and axis: x and y, or x, y and z.</param>
    /// <exception cref="ArgumentException">
    /// The sizes disagree, the times do not rise, or a number is infinite.
    /// </exception>
    public MarkerTracks(IEnumerable<double> times, double[,,] positions)
    {
        double[] clock = [.. times];
        double[] values = [.. positions.Cast<double>()];
        var (markers, axes) = (positions.GetLength(1), positions.GetLength(2));
        if (
            positions.GetLength(0) != clock.Length
            || markers == 0
            || axes is not (2 or 3)
            || values.Any(double.IsInfinity)
        )
            throw new ArgumentException(
                "Give a row for each time, at least one marker, and 2 or 3 axes, with no infinite number.",
                nameof(positions)
            );
        if (clock.Length == 0 || !clock.All(double.IsFinite) || clock.Differences().Any(step => step <= 0))
            throw new ArgumentException("The times must be finite and rise.", nameof(times));
        RawTracks.RequireWithinLimits("An array of tracks", clock.Length, markers);

        // A point with one coordinate missing was not seen at all.
        double[] whole =
        [
            .. values
                .Chunk(axes)
                .SelectMany(point => point.Any(double.IsNaN) ? Enumerable.Repeat(double.NaN, axes) : point),
        ];
        Positions = new SpatialTracks(clock, markers, axes, whole);
    }

    internal MarkerTracks(Tracks tracks) => Positions = SpatialTracks.Of(tracks);

    private MarkerTracks(SpatialTracks positions) => Positions = positions;

    /// <summary>The time of each row, in seconds, as a new array.</summary>
    public double[] Times => [.. Positions.Times];

    /// <summary>The number of rows.</summary>
    public int Rows => Positions.Times.Length;

    /// <summary>The number of markers.</summary>
    public int Markers => Positions.Markers;

    /// <summary>2 or 3.</summary>
    public int Dimensions => Positions.Dimensions;

    internal SpatialTracks Positions { get; }

    /// <summary>
    /// Reads a tracks file of any known format, in its own origin and axes. Lengths become metres if the file states
    /// their unit.
    /// </summary>
    /// <param name="path">The file.</param>
    public static MarkerTracks Load(string path) => new(TracksReader.ReadRaw(new RecordingSource("", path)).Positions);

    /// <summary>One marker's x in each row, as a new array.</summary>
    /// <param name="marker">From 0; <c>^1</c> is the last.</param>
    public double[] X(Index marker) => Along(marker, 0);

    /// <summary>One marker's y in each row, as a new array.</summary>
    /// <inheritdoc cref="X" path="/param"/>
    public double[] Y(Index marker) => Along(marker, 1);

    /// <summary>One marker's z in each row, as a new array. It is 0 for tracks in a plane.</summary>
    /// <inheritdoc cref="X" path="/param"/>
    public double[] Z(Index marker) => Dimensions == 3 ? Along(marker, 2) : new double[Along(marker, 0).Length];

    /// <summary>A copy of all the positions, by row, marker and axis.</summary>
    public double[,,] ToArray()
    {
        var positions = new double[Rows, Markers, Dimensions];
        Buffer.BlockCopy(Positions.Values, 0, positions, 0, Buffer.ByteLength(positions));
        return positions;
    }

    /// <summary>Writes the columns t,x1,y1,... as CSV, whole or not at all.</summary>
    /// <param name="path">The file, which is replaced if it exists.</param>
    public void Save(string path) =>
        OutputFolder.WriteOne(path, (output, name) => output.Add(name, writer => TableWriter.Write(writer, Positions)));

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant($"{Markers} markers in {Rows} rows, from {Positions.Times[0]:G6} to {Positions.Times[^1]:G6} s");

    private double[] Along(Index marker, int axis)
    {
        int offset = marker.GetOffset(Markers);
        if (offset < 0 || offset >= Markers)
            throw new ArgumentOutOfRangeException(
                nameof(marker),
                Invariant($"There are {Markers} markers, counted from 0.")
            );
        return Numbers.Generate(Rows, row => Positions.At(row, offset)[axis]);
    }
}
