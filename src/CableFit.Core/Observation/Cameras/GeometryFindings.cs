namespace CableFit.Core.Observation;

/// <summary>Several cameras fix a swing in space less well than they could.</summary>
/// <param name="Recording">Its name.</param>
internal abstract record WeakGeometry(string Recording) : Finding("weak-geometry")
{
    /// <summary>Whether the values may be off by more than their intervals.</summary>
    public virtual bool IsGrave => true;

    /// <param name="Recording">Its name.</param>
    /// <param name="Angle">In radians, between the two cameras that are least in line.</param>
    public sealed record InLine(string Recording, double Angle) : WeakGeometry(Recording);

    /// <summary>The cable stays in one plane, so only its length and its motion place the cameras.</summary>
    public sealed record FlatSwing(string Recording, bool HasLenses) : WeakGeometry(Recording)
    {
        public override bool IsGrave => false;
    }

    /// <summary>No places and clocks make one clip's rays meet the others'. They miss by some pixels.</summary>
    public sealed record ClipsDisagree(string Recording, string Clip, double Miss, double Noise)
        : WeakGeometry(Recording);

    /// <summary>A clip fits the others nearly as well at another offset. Both are in seconds.</summary>
    public sealed record OffsetInDoubt(string Recording, string Clip, double Taken, double Other)
        : WeakGeometry(Recording);
}

/// <summary>At no offset does a clip show the same motion as the first one does.</summary>
internal sealed record OtherSwing(string FirstClip) : Refusal;

/// <summary>A clip's swing takes some times as long as another's.</summary>
internal sealed record SlowerClip(string OtherClip, double Factor) : Refusal;

/// <summary>The cameras are so nearly in line that they show no depth. The angle is in radians.</summary>
internal sealed record NoDepth(double Angle) : Refusal;

internal sealed record MarkerCountsDiffer(int Markers, string FirstClip, int FirstMarkers) : Refusal;

/// <summary>The distances between the markers are what places the cameras.</summary>
internal sealed record TooFewForCameras(int Fewest) : Refusal;
