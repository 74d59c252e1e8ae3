using System.Xml;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace CableFit.Formats.Lenses;

/// <summary>Reads the entries of a lens file with the parser for its language.</summary>
internal static class LensSyntax
{
    // A lens file is a few levels deep. A far deeper one would overflow the stack.
    private const int DeepestNesting = 64;

    public static LensEntries Parse(string text, string path)
    {
        InputException Unreadable(string language, long line) =>
            new(
                Invariant(
                    $"{path}, line {Math.Max(1, line)}: this cannot be read as {language}. "
                        + $"Correct the line, or make a lens file with cablefit calibrate."
                )
            );
        text = WithoutWrapping(text);
        var entries = new LensEntries();
        try
        {
            // JSON is a part of YAML. A strict JSON parser would refuse OpenCV's own "1." for 1.0.
            if (text.TrimStart().StartsWith('<'))
                ReadXml(text, entries);
            else
                ReadYaml(text, entries);
            return entries;
        }
        catch (XmlException error)
        {
            throw Unreadable("XML", error.LineNumber);
        }
        catch (YamlException error)
        {
            throw Unreadable("YAML or JSON", error.Start.Line);
        }
    }

    // OpenCV's "%YAML:1.0" and its comments in JSON are not YAML, and pasted text may come with a fence or odd spaces.
    // The lines keep their numbers.
    private static string WithoutWrapping(string text)
    {
        static bool IsWrapping(string line) => line.TrimStart() is ['%', ..] or ['`', '`', '`', ..] or ['/', '/', ..];
        string[] lines = text.Replace('\u00a0', ' ')
            .Replace('\t', ' ')
            .TrimEnd('\u001a')
            .ReplaceLineEndings("\n")
            .Split('\n');
        return string.Join('\n', lines.Select(line => IsWrapping(line) ? "" : line));
    }

    private static void ReadXml(string text, LensEntries entries)
    {
        using XmlReader reader = InputFiles.OpenXml(new StringReader(text.TrimStart()));
        while (reader.Read())
        {
            if (reader is { NodeType: XmlNodeType.Element, IsEmptyElement: false })
                entries.Begin(reader.LocalName);
            else if (reader.NodeType == XmlNodeType.EndElement)
                entries.End();
            else if (reader.NodeType == XmlNodeType.Text)
                entries.Add(reader.Value);
        }
    }

    private static void ReadYaml(string text, LensEntries entries)
    {
        var parser = new Parser(new StringReader(text));
        parser.Consume<StreamStart>();
        while (parser.TryConsume<DocumentStart>(out _))
        {
            AddNode(parser, entries, depth: 0);
            parser.Consume<DocumentEnd>();
        }
    }

    private static void AddNode(Parser parser, LensEntries entries, int depth)
    {
        NodeEvent? node = parser.Consume<ParsingEvent>() as NodeEvent;
        if (depth > DeepestNesting)
            throw new YamlException(parser.Current!.Start, parser.Current.End, "Too deep.");
        if (node is Scalar scalar)
            entries.Add(scalar.Value);
        while (node is SequenceStart && !parser.TryConsume<SequenceEnd>(out _))
            AddNode(parser, entries, depth + 1);
        while (node is MappingStart && !parser.TryConsume<MappingEnd>(out _))
        {
            entries.Begin(parser.Consume<Scalar>().Value);
            AddNode(parser, entries, depth + 1);
            entries.End();
        }
    }
}
