using System.ComponentModel;
using System.Diagnostics;

namespace CableFit.Cli;

/// <summary>The user's own web browser.</summary>
internal static class Browser
{
    private static readonly string[] SignsOfDesktop = ["DISPLAY", "WAYLAND_DISPLAY", "BROWSER"];

    /// <summary>Does nothing where there is no browser, since the address has been printed.</summary>
    public static void TryOpen(string address)
    {
        // Without a desktop, a text browser would take over the terminal.
        if (
            OperatingSystem.IsLinux()
            && SignsOfDesktop.All(name => string.IsNullOrEmpty(Environment.GetEnvironmentVariable(name)))
        )
            return;
        try
        {
            Process.Start(new ProcessStartInfo(address) { UseShellExecute = true })?.Dispose();
        }
        catch (Win32Exception) { }
    }
}
