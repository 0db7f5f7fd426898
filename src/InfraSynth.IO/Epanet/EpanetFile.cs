using InfraSynth.Networks.WaterModels;

namespace InfraSynth.IO;

/// <summary>
/// Reads and writes the <c>.inp</c> files of EPANET 2.0 to 2.3, in any of their units. What is not simulated, such as
/// water quality, stays with the model and is written back. <see cref="EpanetFormat"/> offers more choices.
/// </summary>
public static class EpanetFile
{
    /// <summary>Reads a model from a file, which may be gzipped.</summary>
    /// <param name="path">The file.</param>
    /// <param name="onNote">Told of whatever in it is ignored or assumed and could matter to the hydraulics.</param>
    /// <exception cref="InvalidInputException">The file is unreadable or malformed. The message gives the line, the element and the cause.</exception>
    public static WaterModel Read(string path, Action<string>? onNote = null) => new EpanetFormat { OnNote = onNote }.Read(path);

    /// <summary>Reads a model from the text of a file.</summary>
    /// <param name="text">The text.</param>
    /// <param name="onNote">Told of whatever in it is ignored or assumed and could matter to the hydraulics.</param>
    /// <exception cref="InvalidInputException">The text is malformed. The message gives the line, the element and the cause.</exception>
    public static WaterModel Parse(string text, Action<string>? onNote = null) =>
        new EpanetFormat { OnNote = onNote }.Read(new InpDocument(text.TrimStart('\uFEFF').Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n'), "The text"), codePage: null);

    /// <summary>Writes a model in the units that its options name, whole or not at all. A model that came in a Windows code page goes back in it.</summary>
    /// <exception cref="InvalidInputException">An id is one that EPANET cannot hold.</exception>
    public static void Write(WaterModel model, string path) => new EpanetFormat().Write(model, path);

    /// <summary>The text of a model's file.</summary>
    /// <exception cref="InvalidInputException">An id is one that EPANET cannot hold.</exception>
    public static string ToText(WaterModel model) => InpWriter.Write(model, InpExtras.Of(model).EncodingFor(model), metricPower: null);
}
