using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Unicode;

namespace InfraSynth.IO;

/// <summary>Writes JSON that people can read and compare: indented, but with each item of a long list on one line.</summary>
internal static class JsonOutput
{
    private const int MostPendingBytes = 1 << 16;
    private static readonly JsonWriterOptions Compact = new() { Encoder = JavaScriptEncoder.Create(UnicodeRanges.All) };

    /// <summary>Writes a file that holds one object, whole or not at all.</summary>
    public static void Write(string path, Action<Utf8JsonWriter> writeMembers) => WholeFile.Write(path, stream =>
    {
        using (var json = new Utf8JsonWriter(stream, Compact with { Indented = true, NewLine = "\n" }))
        {
            json.WriteStartObject();
            writeMembers(json);
            json.WriteEndObject();
        }

        stream.WriteByte((byte)'\n');
    });

    public static void WriteObject(this Utf8JsonWriter json, string name, Action writeMembers)
    {
        json.WriteStartObject(name);
        writeMembers();
        json.WriteEndObject();
    }

    /// <summary>Writes a list with one line for each item.</summary>
    public static void WriteLines<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<Utf8JsonWriter, T> writeItem)
    {
        json.WriteStartArray(name);
        byte[] indent = WholeFile.Utf8.GetBytes("\n" + new string(' ', 2 * json.CurrentDepth));
        var buffer = new ArrayBufferWriter<byte>();
        using var line = new Utf8JsonWriter(buffer, Compact);
        foreach (T item in items)
        {
            buffer.ResetWrittenCount();
            buffer.Write(indent);
            line.Reset();
            writeItem(line, item);
            line.Flush();
            json.WriteRawValue(buffer.WrittenSpan, skipInputValidation: true);
            if (json.BytesPending > MostPendingBytes)
                json.Flush();
        }

        json.WriteEndArray();
    }

    public static void WriteNumbers(this Utf8JsonWriter json, params ReadOnlySpan<double> numbers)
    {
        json.WriteStartArray();
        foreach (double number in numbers)
            json.WriteNumberValue(number);
        json.WriteEndArray();
    }

    /// <summary>Writes a member unless it has no value.</summary>
    public static void WriteOptional(this Utf8JsonWriter json, string name, double? value)
    {
        if (value is { } number)
            json.WriteNumber(name, number);
    }
}
