using System.CommandLine;

namespace CableFit.Cli;

internal static class Misuse
{
    /// <summary>
    /// The refusal of a command line: an unknown word with the nearest known one, or else the given problem.
    /// </summary>
    public static InputException Of(ParseResult parsed, string problem)
    {
        Command command = parsed.CommandResult.Command;
        string help = command.Parents.Any() ? $"cablefit {command.Name} --help" : "cablefit --help";
        return new InputException(
            $"{UnknownCommand(parsed, command) ?? UnknownFlag(parsed, command) ?? problem} See {help}."
        );
    }

    private static string? UnknownCommand(ParseResult parsed, Command command)
    {
        if (command.Subcommands.Count == 0 || parsed.UnmatchedTokens is not [var word, ..])
            return null;
        IEnumerable<string> known = command.Subcommands.Where(one => !one.Hidden).Select(one => one.Name);
        return $"unknown command {word}. Did you mean {Spelling.Nearest(word, known)}?";
    }

    private static string? UnknownFlag(ParseResult parsed, Command command)
    {
        string[] known = [.. command.Options.Select(option => option.Name)];
        IEnumerable<string> flags = parsed
            .Tokens.Select(token => token.Value)
            .Where(word => word.StartsWith("--", StringComparison.Ordinal));
        if (known.Length == 0 || flags.Except(known).FirstOrDefault() is not { } stray)
            return null;
        return $"unknown flag {stray}. Did you mean {Spelling.Nearest(stray.Split('=')[0], known)}?";
    }
}
