using System.Xml;
using System.Xml.Linq;

namespace CableFit.Formats;

/// <summary>Reads the XML that other programs write.</summary>
internal static class XmlFile
{
    // A project is about ten levels deep. A far deeper file would overflow the stack.
    private const int DeepestNesting = 64;

    /// <param name="path">For messages.</param>
    /// <param name="program">That wrote it.</param>
    /// <param name="open">Gives the text, each time from its beginning.</param>
    public static XElement Load(string path, string program, Func<TextReader> open)
    {
        try
        {
            RequireShallow(path, program, open());
            using XmlReader reader = Reader(open());
            return XElement.Load(reader);
        }
        catch (XmlException error)
        {
            throw new InputException(
                Invariant(
                    $"{path}, line {Math.Max(1, error.LineNumber)}: this is not well-formed XML without a DTD. "
                        + $"Save the project again from {program}."
                )
            );
        }
    }

    /// <summary>With no DTD, through which a file could name others or grow without limit.</summary>
    public static XmlReader Reader(TextReader text)
    {
        var settings = new XmlReaderSettings
        {
            DtdProcessing = DtdProcessing.Prohibit,
            XmlResolver = null,
            CloseInput = true,
            IgnoreWhitespace = true,
        };
        return XmlReader.Create(text, settings);
    }

    private static void RequireShallow(string path, string program, TextReader text)
    {
        using XmlReader reader = Reader(text);
        while (reader.Read())
        {
            if (reader.Depth > DeepestNesting)
                throw new InputException(
                    Invariant(
                        $"{path} is nested deeper than the limit of {DeepestNesting} levels. "
                            + $"Check that it is a {program} project."
                    )
                );
        }
    }
}
