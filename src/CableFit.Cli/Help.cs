using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace CableFit.Cli;

/// <summary>
/// A command's help with examples. A command with many flags shows the first few, and the others by group.
/// </summary>
internal sealed class Help(HelpOption option, HelpAction standard, Dictionary<Command, string[]> examples)
    : SynchronousCommandLineAction
{
    private const string AllFlags = "all";

    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        Command command = parseResult.CommandResult.Command;
        TextWriter output = parseResult.InvocationConfiguration.Output;
        FlagGroup[] groups = (command as ExperimentCommand)?.Groups ?? [];
        string? asked = WordAfterHelp(parseResult);
        FlagGroup? group = Array.Find(groups, known => known.Name == asked);
        if (asked != AllFlags)
            (command as ExperimentCommand)?.ShowOnly(group);
        standard.Invoke(parseResult);
        if (group is not null)
            return ExitStatus.Done;

        if (groups.Length > 0 && asked != AllFlags)
            WriteGroups(output, command, groups);
        output.WriteLine("Examples:");
        foreach (string example in examples.GetValueOrDefault(command) ?? [])
            output.WriteLine($"  cablefit {example}");
        return ExitStatus.Done;
    }

    private static void WriteGroups(TextWriter output, Command command, FlagGroup[] groups)
    {
        int width = groups.Max(group => group.Name.Length);
        output.WriteLine("More options, by group:");
        foreach (var (name, about, _) in groups.Append(new FlagGroup(AllFlags, "Every option")))
            output.WriteLine($"  cablefit {command.Name} --help {name.PadRight(width)}  {about}");
        output.WriteLine();
    }

    private string? WordAfterHelp(ParseResult parsed)
    {
        IEnumerable<string> words = parsed.Tokens.Select(token => token.Value);
        return words.SkipWhile(word => word != option.Name && !option.Aliases.Contains(word)).ElementAtOrDefault(1);
    }
}
