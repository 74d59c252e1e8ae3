namespace CableFit.Core;

/// <summary>
/// Something that the user should know about a result, as data. It becomes a warning when it is shown.
/// </summary>
/// <param name="Code">A name that programs can test for. Once released, it never changes.</param>
internal abstract record Finding(string Code);
