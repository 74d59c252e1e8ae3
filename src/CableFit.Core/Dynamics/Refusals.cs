namespace CableFit.Core.Dynamics;

/// <summary>The integrator cannot keep to its tolerance within the steps that are allowed.</summary>
internal sealed record MotionTooViolent : Refusal;
