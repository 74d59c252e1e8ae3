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
        text = WithoutWrapping(text);

        // JSON is a part of YAML. A strict JSON parser would refuse OpenCV's own "1." for 1.0.
        return text.TrimStart().StartsWith('<') ? ReadXml(text, path) : ReadYaml(text, path);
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

    private static InputException Unreadable(string path, string language, long line) =>
        new(
            Invariant(
                $"{path}, line {Math.Max(1, line)}: this cannot be read as {language}. "
                    + $"Correct the line, or make a lens file with cablefit calibrate."
            )
        );

    private static LensEntries ReadXml(string text, string path)
    {
        var entries = new LensEntries();

        // A DTD is skipped, so that a file can neither name others nor grow without limit.
        var settings = new XmlReaderSettings
        {
            ConformanceLevel = ConformanceLevel.Auto,
            DtdProcessing = DtdProcessing.Ignore,
        };
        using var reader = XmlReader.Create(new StringReader(text.TrimStart()), settings);
        try
        {
            while (reader.Read())
            {
                if (reader is { NodeType: XmlNodeType.Element, IsEmptyElement: false })
                    entries.Begin(reader.LocalName);
                else if (reader.NodeType == XmlNodeType.EndElement)
                    entries.End();
                else if (reader.NodeType is XmlNodeType.Text or XmlNodeType.CDATA)
                    entries.Add(reader.Value);
            }
            return entries;
        }
        catch (XmlException error)
        {
            throw Unreadable(path, "XML", error.LineNumber);
        }
    }

    private static LensEntries ReadYaml(string text, string path)
    {
        var entries = new LensEntries();
        var parser = new Parser(new StringReader(text));
        try
        {
            parser.Consume<StreamStart>();
            while (parser.TryConsume<DocumentStart>(out _))
            {
                AddNode(parser, entries, depth: 0);
                parser.Consume<DocumentEnd>();
            }
            return entries;
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // A bad tag, or a list that is indented too little, fails with no YamlException.
            long line = (error as YamlException)?.Start.Line ?? parser.Current?.End.Line ?? 0;
            return ReadPlainText(text, Unreadable(path, "YAML or JSON", line));
        }
    }

    // Arrays as Python prints them, and YAML that an editor has indented again, are still names and their numbers.
    private static LensEntries ReadPlainText(string text, InputException syntaxError)
    {
        var entries = new LensEntries { SyntaxError = syntaxError };
        entries.Add(string.Join('\n', text.Split('\n').Select(line => line.Split('#')[0])));
        return entries;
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
            // OpenCV writes { width:640 } with no space, which makes it all one key.
            string key = parser.Consume<Scalar>().Value;
            if (key.Contains(':'))
                entries.Add(key);
            entries.Begin(key);
            AddNode(parser, entries, depth + 1);
            entries.End();
        }
    }
}
