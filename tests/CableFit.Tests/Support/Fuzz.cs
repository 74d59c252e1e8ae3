using System.Diagnostics;

namespace CableFit.Tests.Support;

/// <summary>Damages a binary file in many ways, and checks that each is read or refused at small cost.</summary>
internal static class Fuzz
{
    // The samples are kilobytes. A reader that believed a damaged size would fill gigabytes.
    private const long MostBytes = 200 << 20;

    // Not a speed target: only so that a reader that goes round in a circle fails the test rather than hangs it.
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    public static int Trials { get; } =
        int.Parse(Environment.GetEnvironmentVariable("CABLEFIT_FUZZ_TRIALS") ?? "150", CultureInfo.InvariantCulture);

    /// <summary>How many were refused.</summary>
    public static async Task<int> Refusals(byte[] whole, string path, Action read)
    {
        var random = new Random(1);
        int refused = 0;
        void Try(int trial)
        {
            File.WriteAllBytes(path, Damaged(whole, random));
            long before = GC.GetAllocatedBytesForCurrentThread();
            refused += Check.IsRefused(path, read) ? 1 : 0;
            long used = GC.GetAllocatedBytesForCurrentThread() - before;
            used = used < MostBytes ? used : PeakMemoryApart(path);
            Assert.True(used < MostBytes, Invariant($"Trial {trial} took {used >> 20} MB."));
        }
        for (int trial = 0; trial < Trials; trial++)
            await Task.Run(() => Try(trial)).WaitAsync(Patience);
        return refused;
    }

    // A library may make much garbage, or reserve a size that it never touches. Neither fills the memory.
    private static long PeakMemoryApart(string path)
    {
        using Process process = Scratch.Start(["track", path, "--rate", "10", "--out", path + "-results"]);
        long peak = 0;
        while (!process.WaitForExit(5))
        {
            process.Refresh();
            Record.Exception(() => peak = Math.Max(peak, process.PeakWorkingSet64));
        }
        return peak;
    }

    private static byte[] Damaged(byte[] whole, Random random)
    {
        if (random.Next(10) == 0)
            return whole[..random.Next(whole.Length)];
        byte[] bytes = [.. whole];

        // Much of such a file is padding, in which damage would change nothing.
        int[] places = [.. Enumerable.Range(0, whole.Length).Where(i => whole[i] != 0)];
        for (int edits = random.Next(1, 4); edits > 0; edits--)
        {
            int at = Math.Min(places[random.Next(places.Length)] + random.Next(4), whole.Length - 1);
            bytes[at] = random.GetItems<byte>([0, 1, 0x7F, 0x80, 0xFF, (byte)random.Next(256)], 1)[0];
        }
        return bytes;
    }
}
