namespace CableFit.Core.Vibration;

/// <summary>The pose at rest is about to buckle or fall over, and so has no modes.</summary>
internal sealed record UnstablePose : Refusal;
