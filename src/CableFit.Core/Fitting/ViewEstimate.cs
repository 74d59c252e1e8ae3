using CableFit.Core.Optimization;
using CableFit.Core.Views;

namespace CableFit.Core.Fitting;

/// <summary>A recording's view as corrections to its survey: the root unless it is given, then a picture's scale and roll.</summary>
internal sealed record ViewEstimate(double[] Coordinates, Survey Survey, bool IsOriginKnown, bool IsPicture)
{
    public Axis[] Axes => Array.ConvertAll(Coordinates, _ => Axis.Unbounded(0.1));

    public static ViewEstimate From(Survey survey, Recording recording)
    {
        bool isOriginKnown = recording.Source.Origin is not null;
        return new ViewEstimate(new double[(isOriginKnown ? 0 : 2) + (recording.IsPicture ? 2 : 0)], survey, isOriginKnown, recording.IsPicture);
    }

    /// <summary>The scale follows the last marker's distance, so that a free length changes the timing and not the picture.</summary>
    public View ToView(Rig rig)
    {
        Point origin = IsOriginKnown ? Survey.Origin : Survey.Origin + Survey.Reach * new Point(Coordinates[0], Coordinates[1]);
        return IsPicture
            ? new View(origin, Survey.Reach * Math.Exp(Coordinates[^2]) / rig.Markers[^1], Survey.Roll + Coordinates[^1], true)
            : new View(origin, 1, 0, false);
    }
}
