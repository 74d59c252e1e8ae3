namespace CableFit.Presentation;

/// <summary>A key that the command line sets, and the flag that did.</summary>
internal sealed record Override(string Key, string Text, string Flag);
