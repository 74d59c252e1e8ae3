namespace CableFit.Core.Observation;

/// <summary>What is to be followed in footage.</summary>
internal enum MarkerKind
{
    /// <summary>Whatever the footage turns out to show.</summary>
    Auto,
    Color,

    /// <summary>Whatever the user has clicked.</summary>
    Feature,

    /// <summary>The cable's own line.</summary>
    None,

    /// <summary>Nothing: the user places every point.</summary>
    Manual,
}

/// <summary>A part of an upright frame, in pixels.</summary>
internal sealed record Region(double Left, double Top, double Right, double Bottom)
{
    public bool Contains(Point pixel) => pixel.X >= Left && pixel.X <= Right && pixel.Y >= Top && pixel.Y <= Bottom;
}
