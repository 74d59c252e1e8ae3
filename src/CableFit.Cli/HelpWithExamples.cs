using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace CableFit.Cli;

internal sealed class HelpWithExamples(HelpAction standard, Dictionary<Command, string[]> examples)
    : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        standard.Invoke(parseResult);
        TextWriter output = parseResult.InvocationConfiguration.Output;
        output.WriteLine("Examples:");
        foreach (string example in examples.GetValueOrDefault(parseResult.CommandResult.Command) ?? [])
            output.WriteLine($"  cablefit {example}");
        return ExitStatus.Done;
    }
}
