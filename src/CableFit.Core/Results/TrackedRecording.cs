using CableFit.Core.Views;

namespace CableFit.Core.Results;

/// <summary>A recording after tracking alone. With no length to set the scale, it has no view.</summary>
internal sealed record TrackedRecording(Recording Recording, Survey Survey, View? View);
