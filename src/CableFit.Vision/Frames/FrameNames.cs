using System.Text.RegularExpressions;

namespace CableFit.Vision.Frames;

/// <summary>
/// What the names of frames say: frame10 follows frame9, Img-000001 comes before Img000000, and t0.25 before t0.5.
/// </summary>
internal static partial class FrameNames
{
    // Numbers are padded to more digits than any counter or time stamp has, so that they sort as text.
    private const int PaddedDigits = 24;

    // A longer gap in the numbers is another run of files, and no dropped frames.
    private const int LongestGap = 100;

    // Of the usual step. Times in names are rounded, as 0.033 and 0.067 are.
    private const double StepRounding = 0.3;

    public static string[] InOrder(string[] files)
    {
        if (OwnNumbers(files) is { } numbers)
            return [.. files.Zip(numbers).OrderBy(pair => pair.Second).Select(pair => pair.First)];
        static string Padded(string file) =>
            Digits().Replace(Path.GetFileName(file), number => number.Value.PadLeft(PaddedDigits, '0'));
        return [.. files.OrderBy(Padded, StringComparer.OrdinalIgnoreCase)];
    }

    /// <summary>
    /// From 0, for files in order. Where they count up evenly, a missing number is a dropped frame, and the later
    /// frames keep their times.
    /// </summary>
    public static double[] Numbers(string[] files)
    {
        static double LastNumber(string file) =>
            Digits().Matches(Path.GetFileNameWithoutExtension(file)) is [.., var last]
                ? double.Parse(last.ValueSpan, CultureInfo.InvariantCulture)
                : double.NaN;
        double[] own = OwnNumbers(files) ?? Array.ConvertAll(files, LastNumber);
        double usual = own.All(double.IsInteger) ? 1 : own.Differences().Median();
        double[] steps = Array.ConvertAll(own.Differences(), step => step / usual);
        bool isEven =
            Math.Round(steps.Median()) == 1
            && steps.All(step =>
                Math.Round(step) is >= 1 and < LongestGap && Math.Abs(step - Math.Round(step)) < StepRounding
            );
        var numbers = new double[files.Length];
        for (int i = 1; i < numbers.Length; i++)
            numbers[i] = numbers[i - 1] + (isEven ? Math.Round(steps[i - 1]) : 1);
        return numbers;
    }

    // The one number in which the names differ, with its sign and its decimals; null if they differ in more.
    private static double[]? OwnNumbers(string[] files)
    {
        string[] names = Array.ConvertAll(files, file => Path.GetFileNameWithoutExtension(file));
        int shared = names.Min(name => name.AsSpan().CommonPrefixLength(names[0]));
        int start = NumberBeginning().Match(names[0][..shared]).Index;
        Match[] matches = Array.ConvertAll(names, name => Number().Match(name, start));
        if (!matches.All(match => match.Success) || matches.DistinctBy(match => match.Groups["rest"].Value).Count() > 1)
            return null;

        // In frame-1 and frame-2 the dash is no sign. In t_-1 it is, and so it is if another name has none.
        bool hasSigns = matches.Any(match => match.Value[0] != '-') || (start > 0 && names[0][start - 1] is '_' or '=');
        double Value(Match match) =>
            (hasSigns && match.Value[0] == '-' ? -1 : 1)
            * double.Parse(match.Groups["size"].Value.Replace(',', '.'), CultureInfo.InvariantCulture);
        double[] numbers = Array.ConvertAll(matches, Value);

        // With both 2.1 and 2.10, the point only separates two counts.
        return numbers.Distinct().Count() == numbers.Length ? numbers : null;
    }

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();

    [GeneratedRegex("[-+]?(?:[0-9]+[.,])?[0-9]*$")]
    private static partial Regex NumberBeginning();

    [GeneratedRegex(@"\G[-+]?(?<size>[0-9]{1,15}(?:[.,][0-9]{1,15})?)(?<rest>.*)")]
    private static partial Regex Number();
}
