using CableFit.Core.Observation;

namespace CableFit.Formats.Tables;

/// <summary>Gathers markers that each have their own list of times, and lays them out on one clock.</summary>
internal sealed class Series(RecordingSource source, int dimensions)
{
    /// <summary>Between the parts of a name, such as a track's and its marker's.</summary>
    public const char Joiner = '/';

    private OrderedDictionary<string, (List<double> Times, List<double> Values)> markers = [];
    private long points;

    public bool Has(string name) => markers.ContainsKey(name);

    /// <summary>The name with a number after it, if a marker has it already.</summary>
    public string Unused(string name)
    {
        string unused = name;
        for (int copy = 2; Has(unused) || Has(unused + Joiner + "0"); copy++)
            unused = Invariant($"{name} {copy}");
        return unused;
    }

    /// <summary>The time of a marker's last point so far.</summary>
    public double LastTime(string name) =>
        markers.TryGetValue(name, out var marker) ? marker.Times[^1] : double.NegativeInfinity;

    public void Add(string name, double time, ReadOnlySpan<double> position)
    {
        if (!markers.TryGetValue(name, out var marker))
        {
            marker = ([], []);
            markers[name] = marker;
        }
        marker.Times.Add(time);
        marker.Values.AddRange(position);
        points++;
        RawTracks.RequireWithinLimits(source.Path, Math.Max(marker.Times.Count, points / markers.Count), markers.Count);
    }

    /// <summary>A track that all markers belong to need not be in their names.</summary>
    public void DropSharedLabels()
    {
        static string FirstPart(string name) => name[..(name.IndexOf(Joiner) + 1)];
        while (markers.Keys.Select(FirstPart).Distinct().ToArray() is [{ Length: > 0 } shared])
            markers = new(markers.Select(marker => KeyValuePair.Create(marker.Key[shared.Length..], marker.Value)));
    }

    public RawTracks ToTracks(string format)
    {
        // Markers that are only numbered go in the order of their numbers.
        string[] names = [.. markers.Keys];
        if (names.All(name => int.TryParse(name, CultureInfo.InvariantCulture, out _)))
            names = [.. names.OrderBy(name => int.Parse(name, CultureInfo.InvariantCulture))];
        names = Array.ConvertAll(RawTracks.Choose(source, names, _ => true), i => names[i]);
        double[] times = [.. names.SelectMany(name => markers[name].Times).Distinct().Order()];
        RawTracks.RequireWithinLimits(source.Path, times.Length, names.Length);
        var values = new double[times.Length * names.Length * dimensions];
        Array.Fill(values, double.NaN);
        foreach (var (column, name) in names.Index())
        {
            var (own, positions) = markers[name];
            var isTaken = new bool[times.Length];
            for (int i = 0; i < own.Count; i++)
            {
                int row = Array.BinarySearch(times, own[i]);
                if (isTaken[row])
                    throw new InputException(
                        Invariant(
                            $"{source.Path} has two points of \"{Excerpt.Of(name)}\" at {own[i]:G10} s. Keep one, or "
                                + $"give them different names or track numbers."
                        )
                    );
                isTaken[row] = true;
                positions.CopyTo(i * dimensions, values, (row * names.Length + column) * dimensions, dimensions);
            }
        }
        return new RawTracks(format, names, dimensions, times, values);
    }
}
