namespace CableFit.Core.Model;

/// <summary>
/// A load that holds each value until the next time, and is zero before the first. One that has always acted begins at
/// −∞.
/// </summary>
internal sealed record Schedule(double[] Times, Point[] Values)
{
    public static Schedule None { get; } = new([], []);

    public bool IsNone => Times.Length == 0;

    public bool IsSteady => Times is [double.NegativeInfinity];

    /// <summary>What a cable at rest already carries.</summary>
    public Point Steady => IsSteady ? Values[0] : default;

    public static Schedule Always(Point value) => value == default ? None : new([double.NegativeInfinity], [value]);

    public Point At(double time)
    {
        int found = Array.BinarySearch(Times, time);
        int last = found < 0 ? ~found - 1 : found;
        return last < 0 ? default : Values[last];
    }

    /// <summary>With what changes over time multiplied.</summary>
    public Schedule Scaled(double factor) =>
        IsSteady ? this : this with { Values = Array.ConvertAll(Values, value => factor * value) };
}
