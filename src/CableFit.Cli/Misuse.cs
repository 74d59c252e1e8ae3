using System.CommandLine;
using CableFit.Formats.Experiments;

namespace CableFit.Cli;

internal static class Misuse
{
    /// <summary>The refusal of a command line: an unknown word with the nearest known one, or else the given problem.</summary>
    public static InputException Of(ParseResult parsed, string problem)
    {
        Command command = parsed.CommandResult.Command;
        string help = $"See cablefit {(command.Parents.Any() ? command.Name + " " : "")}--help.";
        string? stray = parsed
            .Tokens.Select(token => token.Value)
            .FirstOrDefault(word =>
                word.StartsWith("--", StringComparison.Ordinal) && command.Options.All(option => option.Name != word)
            );
        if (command.Subcommands.Count > 0 && parsed.UnmatchedTokens is [var word, ..])
            return new InputException(
                $"unknown command {word}. Did you mean {Keys.Nearest(word, command.Subcommands.Where(known => !known.Hidden).Select(known => known.Name))}? {help}"
            );
        return new InputException(
            stray is not null && command.Options.Count > 0
                ? $"unknown flag {stray}. Did you mean {Keys.Nearest(stray.Split('=')[0], command.Options.Select(option => option.Name))}? {help}"
                : $"{problem} {help}"
        );
    }
}
