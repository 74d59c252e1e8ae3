namespace CableFit.Core.Vibration;

/// <summary>The pose at rest is about to buckle or fall over, and so has no modes.</summary>
internal sealed record UnstablePose : Refusal;

/// <summary>Beam elements were asked for, and the model is not what <see cref="Beam"/> describes.</summary>
internal sealed record NotABeam : Refusal;
