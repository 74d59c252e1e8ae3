namespace CableFit.Presentation;

/// <summary>One upright frame as a JPEG, perhaps scaled down.</summary>
internal sealed record Still(int Row, byte[] Jpeg);

/// <summary>What people are shown of one recording's footage, so that they can check its tracks by eye.</summary>
/// <param name="Stills">A few frames, evenly spread.</param>
/// <param name="ContactSheet">The most doubtful frames as one JPEG; null until it is drawn.</param>
internal sealed record Pictures(IReadOnlyList<Still> Stills, byte[]? ContactSheet = null);

/// <summary>The plots have no labels, since the machine has no font.</summary>
internal sealed record NoFont() : Finding("no-font");
