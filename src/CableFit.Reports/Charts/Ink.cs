using ScottPlot;

namespace CableFit.Reports.Charts;

/// <summary>The colours of all charts. They stay apart for colour-blind readers and in grey print.</summary>
internal static class Ink
{
    public static readonly Color Measured = Color.FromHex("#0b6cb0");
    public static readonly Color Model = Color.FromHex("#e07b00");
    public static readonly Color Outlier = Color.FromHex("#c1121f");
    public static readonly Color Faint = Color.FromHex("#9aa3ab");
    public static readonly Color Text = Color.FromHex("#2b3238");

    private static readonly Color[] Series =
    [
        Measured,
        Model,
        Color.FromHex("#008f68"),
        Color.FromHex("#b5589b"),
        Text,
    ];

    public static Color Numbered(int index) => Series[index % Series.Length];
}
