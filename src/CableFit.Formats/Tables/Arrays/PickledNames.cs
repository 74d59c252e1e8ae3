using System.Text.RegularExpressions;

namespace CableFit.Formats.Tables;

/// <summary>
/// The names of a pandas table's columns, which it stores in Python's pickle protocol 0. Only a list of texts, or of
/// tuples of texts, is understood. Nothing in it is ever run.
/// </summary>
internal static partial class PickledNames
{
    // DeepLabCut's names have four.
    private const int MostLevels = 16;

    /// <summary>For each column, its name at each level.</summary>
    public static string[][] Read(string pickle)
    {
        var names = new List<string[]>();
        var parts = new List<string>();
        var remembered = new Dictionary<string, string[]>();
        string[] last = [];
        int end = 0;
        foreach (Match step in StepPattern().Matches(pickle))
        {
            end = step.Index + step.Length;
            string argument = step.Groups["argument"].Value;
            switch (step.Value[0])
            {
                case 'V' or 'S' or 'I' or 'L':
                    last = [step.Value[0] == 'S' ? argument.Trim('\'') : Unescaped(argument)];
                    parts.AddRange(last);
                    break;
                case 'g':
                    last = remembered[argument];
                    parts.AddRange(last);
                    break;
                case 't':
                    last = [.. parts];
                    break;
                case 'p':
                    remembered[argument] = last;
                    break;
                case 'a':
                    names.Add([.. parts]);
                    parts.Clear();
                    break;
            }
            if (parts.Count > MostLevels)
                throw new InvalidDataException();
        }
        return end == pickle.Length ? [.. names] : throw new InvalidDataException();
    }

    private static string Unescaped(string text) =>
        EscapePattern().Replace(text, escape => ((char)Convert.ToUInt16(escape.Value[2..], 16)).ToString());

    [GeneratedRegex(@"\G(?:[VSILgp](?<argument>[^\n]*)\n|[(lta.])")]
    private static partial Regex StepPattern();

    [GeneratedRegex(@"\\u[0-9a-fA-F]{4}")]
    private static partial Regex EscapePattern();
}
