namespace CableFit.Formats.Experiments;

/// <summary>What an experiment is read for, which decides the keys that it needs.</summary>
internal enum Purpose
{
    Track,
    Fit,
    Simulate,
    Modes,
    Reduce,
}

internal static class Purposes
{
    public static bool UsesRecordings(this Purpose purpose) => purpose is Purpose.Track or Purpose.Fit;
}
