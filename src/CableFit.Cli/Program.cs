using System.Runtime.InteropServices;

namespace CableFit.Cli;

internal static class Program
{
    private static int Main(string[] arguments)
    {
        // The first Ctrl-C asks for the best result so far; the second ends the program at once.
        using var interruption = new CancellationTokenSource();
        using var registration = PosixSignalRegistration.Create(PosixSignal.SIGINT, signal =>
        {
            signal.Cancel = !interruption.IsCancellationRequested;
            interruption.Cancel();
        });
        Console.OutputEncoding = new System.Text.UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        var terminal = new Terminal(
            Console.Out,
            Console.Error,
            isLive: !Console.IsErrorRedirected,
            TimeProvider.System
        );
        return new Commands(terminal, interruption.Token).Run(arguments);
    }
}
