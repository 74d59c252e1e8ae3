using System.Runtime.CompilerServices;

namespace CableFit.Tests.Support;

/// <summary>
/// Every test runs in a culture that would corrupt any number formatted or parsed without naming one.
/// </summary>
internal static class DecimalComma
{
    [ModuleInitializer]
    internal static void Impose()
    {
        var hostile = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (
            hostile.NumberFormat.NumberDecimalSeparator,
            hostile.NumberFormat.NumberGroupSeparator,
            hostile.NumberFormat.NegativeSign
        ) = (",", ".", "−");
        CultureInfo.DefaultThreadCurrentCulture = CultureInfo.CurrentCulture = hostile;
    }
}
