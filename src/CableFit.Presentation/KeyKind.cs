namespace CableFit.Presentation;

/// <summary>The kind of value that a key takes, which decides its field.</summary>
internal enum KeyKind
{
    Number,
    Whole,
    Text,
    Choice,
    Flag,
    File,

    /// <summary>One value, or rows of a time and a value.</summary>
    History,
    Numbers,
    Words,

    /// <summary>Pairs of numbers, across and down.</summary>
    Pixels,

    /// <summary>The names of physical keys.</summary>
    Keys,
}

/// <summary>The recordings that a key has an effect on.</summary>
internal enum KeyInput
{
    Any,
    Footage,
    Table,
}

/// <summary>One value that a key may have, and what a field calls it.</summary>
internal sealed record KeyChoice(string Value, string Label);
