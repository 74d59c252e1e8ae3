using CableFit.Core.Views;

namespace CableFit.Core.Results;

/// <summary>A recording after tracking alone. With no length to set the scale, its view takes the cable as 1 long.</summary>
internal sealed record TrackedRecording(Recording Recording, Survey Survey, View View, bool HasScale)
{
    /// <summary>In metres from the root; null without a scale.</summary>
    public Tracks? World => HasScale ? Recording.Tracks.Map(View.ToWorld) : null;
}
