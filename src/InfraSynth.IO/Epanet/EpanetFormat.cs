using System.Text;
using InfraSynth.Networks.WaterModels;

namespace InfraSynth.IO;

/// <summary>What a pump's POWER means in a metric file.</summary>
public enum MetricPower
{
    /// <summary>As EPANET 2.3.5 runs it, which converts it twice: 1.341 kW for each unit.</summary>
    Epanet23,

    /// <summary>Kilowatts, as the manual says and EPANET 2.0 and 2.2 run it.</summary>
    Kilowatts,
}

/// <summary>Reads and writes <c>.inp</c> files like <see cref="EpanetFile"/>, with the choices that a file does not state. Immutable.</summary>
public sealed record EpanetFormat
{
    /// <summary>What a metric POWER means. If null, a file is read as EPANET 2.3 does, and a model is written as it was read.</summary>
    public MetricPower? MetricPower { get; init; }

    /// <summary>The encoding in which to read a file that is not Unicode, such as "windows-1251". If null, Windows-1252.</summary>
    public string? Encoding { get; init; }

    /// <summary>Told of whatever is ignored or assumed, or will run differently in another EPANET.</summary>
    public Action<string>? OnNote { get; init; }

    /// <summary>Reads a model from a file, which may be gzipped.</summary>
    /// <exception cref="InvalidInputException">The file is unreadable or malformed. The message gives the line, the element and the cause.</exception>
    public WaterModel Read(string path)
    {
        using IDisposable named = InputLog.UseEncoding(Encoding);
        byte[] bytes = InputFile.ReadBytes(path);
        ForeignFormats.Refuse(bytes, path);

        // Zero bytes are padding, unless they show at once that the text is UTF-16 or UTF-32.
        bool isWide = bytes is [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] or [0, ..] or [_, 0, ..];
        if (!isWide)
            bytes.AsSpan().Replace((byte)0, (byte)' ');
        Encoding? codePage = isWide || System.Text.Unicode.Utf8.IsValid(bytes) ? null : InputLog.CodePage ?? InputFile.Windows1252;
        return Read(new InpDocument(InputFile.Decode(bytes, path), path), codePage);
    }

    /// <summary>Writes a model in the units that its options name, whole or not at all. A model that came in a code page goes back in it.</summary>
    /// <exception cref="InvalidInputException">An id is one that EPANET cannot hold.</exception>
    public void Write(WaterModel model, string path)
    {
        using IDisposable notes = InputLog.Listen(OnNote);
        Encoding encoding = InpExtras.Of(model).EncodingFor(model);
        byte[] bytes = encoding.GetBytes(InpWriter.Write(model, encoding, MetricPower));
        WholeFile.Write(path, stream => stream.Write(bytes));
    }

    internal WaterModel Read(InpDocument document, Encoding? codePage)
    {
        WaterModel model = InpReader.Read(document, new InpExtras(document, codePage, MetricPower), out IReadOnlyList<string> notes);
        foreach (string note in notes)
            OnNote?.Invoke(note);
        return model;
    }
}
