namespace CableFit.Vision.Features;

/// <summary>Where a feature is on the canvas, and how far it has turned since it was clicked, in radians.</summary>
internal readonly record struct Pose(Point Place, double Angle);
