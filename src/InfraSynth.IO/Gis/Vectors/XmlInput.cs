using System.Globalization;
using System.Xml;

namespace InfraSynth.IO;

/// <summary>Streams an XML file. A document type is passed over, so no external entity is resolved.</summary>
internal static class XmlInput
{
    private static readonly byte[] MarksAndSpaces = [0, 0xEF, 0xBB, 0xBF, 0xFE, 0xFF, .. " \t\r\n"u8];

    public static bool IsXml(byte[] bytes) => bytes.AsSpan().IndexOfAnyExcept(MarksAndSpaces) is >= 0 and int first && bytes[first] == '<';

    public static string RootOf(MapSource source) => Read(source, xml => xml.LocalName, headOnly: true);

    /// <summary>Hands over a reader that stands on the root element.</summary>
    public static T Read<T>(MapSource source, Func<XmlReader, T> read, bool headOnly = false)
    {
        // An editor that saves in another encoding leaves the declaration as it was, so the bytes decide.
        byte[] bytes = headOnly ? source.Head : source.Bytes;
        using TextReader text = bytes is [(byte)'<', not 0, ..] && (headOnly || System.Text.Unicode.Utf8.IsValid(bytes))
            ? new StreamReader(new MemoryStream(bytes))
            : new StringReader(InputFile.Decode(source.Bytes, source.Path).TrimStart());
        try
        {
            using var xml = XmlReader.Create(text, new XmlReaderSettings { DtdProcessing = DtdProcessing.Ignore, XmlResolver = null, IgnoreWhitespace = true, IgnoreComments = true });
            xml.MoveToContent();
            return read(xml);
        }
        catch (XmlException error)
        {
            throw new InvalidInputException(
                $"{source.Path}, line {error.LineNumber}: this is not valid XML. {InputFile.Excerpt(error.Message, 160)} The file may be cut short; fetch or save it again.", error);
        }
    }

    public static int Line(this XmlReader xml) => ((IXmlLineInfo)xml).LineNumber;

    public static string Text(this XmlReader xml, string attribute) =>
        xml.GetAttribute(attribute) ?? throw Require.Bad($"On line {xml.Line()}, <{xml.LocalName}> has no {attribute}. Add it.");

    public static T Number<T>(this XmlReader xml, string attribute)
        where T : IParsable<T> => T.TryParse(xml.Text(attribute), CultureInfo.InvariantCulture, out T? value) && !xml.Text(attribute).Contains(',', StringComparison.Ordinal)
        ? value
        : throw Require.Bad($"On line {xml.Line()}, {attribute} is '{InputFile.Excerpt(xml.Text(attribute))}'. It must be a number.");
}
