namespace CableFit.Core.Identification;

internal sealed record FineModelIsStill : Refusal;

/// <summary>A chain of given links has no coarser form.</summary>
internal sealed record FineModelNotUniform : Refusal;

internal sealed record BadReducedLinks(int Links, int FewestLinks, int FineLinks) : Refusal;
