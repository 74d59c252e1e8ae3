namespace CableFit.Tests.Support;

internal static class Check
{
    public static void Near(double expected, double actual, double share) =>
        Assert.InRange(actual, expected - Math.Abs(share * expected), expected + Math.Abs(share * expected));

    public static void Below(double limit, double actual) => Assert.InRange(actual, double.NegativeInfinity, limit);

    public static void Same(IEnumerable<double> expected, IEnumerable<double> actual, double tolerance)
    {
        Assert.Equal(expected.Count(), actual.Count());
        Assert.All(expected.Zip(actual), pair => Assert.Equal(pair.First, pair.Second, tolerance));
    }

    /// <summary>Whether reading a file refuses it. Any other failure is thrown, with the file's text.</summary>
    public static bool IsRefused(string path, Action read) =>
        Record.Exception(read) switch
        {
            null => false,
            InputException => true,
            var error => throw new InvalidOperationException(Excerpt(path), error),
        };

    public static void Mentions(string text, params string[] words) =>
        Assert.All(words, word => Assert.Contains(word, text, StringComparison.Ordinal));

    private static string Excerpt(string path) =>
        File.ReadAllText(path) is var text && text.Contains('\0') ? path : text;
}
