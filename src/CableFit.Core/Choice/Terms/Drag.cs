namespace CableFit.Core.Choice;

/// <summary>The air's resistance, which grows with the square of the speed.</summary>
internal sealed class Drag() : Term(Parameter.Drag);
