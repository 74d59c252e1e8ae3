using System.Runtime.CompilerServices;

namespace CableFit.Core;

/// <summary>Text whose numbers have a decimal point, whatever the user's locale.</summary>
/// <remarks>Unlike a <see cref="FormattableString"/>, it may be written in pieces that are joined by +.</remarks>
[InterpolatedStringHandler]
internal ref struct InvariantText(int literalLength, int formattedCount)
{
    private DefaultInterpolatedStringHandler text = new(literalLength, formattedCount, CultureInfo.InvariantCulture);

    public static string Invariant(ref InvariantText pieces) => pieces.text.ToStringAndClear();

    public void AppendLiteral(string literal) => text.AppendLiteral(literal);

    public void AppendFormatted<T>(T value, int alignment = 0, string? format = null) =>
        text.AppendFormatted(value, alignment, format);
}
