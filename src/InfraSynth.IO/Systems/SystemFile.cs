using InfraSynth.Networks;

namespace InfraSynth.IO;

/// <summary>Saves and loads a system as versioned JSON, without loss: its networks, dependencies, region, parameters and demand.</summary>
public static class SystemFile
{
    internal const string Format = "infrasynth-system", DefaultName = "system.json";

    /// <summary>Version 2 adds junctions and the bends of links. A system with neither is written as version 1.</summary>
    internal const int Version = 2;

    // Room for the largest system that can be generated.
    private const int MostBytes = 1536 << 20;

    /// <summary>Writes a system, whole or not at all. Equal systems give equal bytes.</summary>
    public static void Write(InfrastructureSystem system, string path)
    {
        ArgumentNullException.ThrowIfNull(system);
        JsonOutput.Write(path, json => SystemWriter.Write(json, system));
    }

    /// <summary>Reads a system from a file, or from the system.json in a folder.</summary>
    /// <exception cref="InvalidInputException">The file is missing, damaged, not a system, or of a newer version.</exception>
    public static InfrastructureSystem Read(string path) =>
        JsonInput.Read(Directory.Exists(path) ? Path.Combine(path, DefaultName) : path, SystemReader.Read, MostBytes);

    /// <summary>Reads a JSON object with any of the keys under "parameters" in a system file.</summary>
    /// <param name="path">The file.</param>
    /// <param name="others">The values of the keys that it leaves out, or null for the defaults.</param>
    /// <exception cref="InvalidInputException">A key is unknown, or a value is out of range.</exception>
    public static PhysicalParameters ReadParameters(string path, PhysicalParameters? others = null) =>
        JsonInput.Read(path, root => Settings.Read(root.Optional("parameters") ?? root, others ?? new PhysicalParameters()));

    /// <summary>Reads a JSON object with any of the keys under "demand" in a system file.</summary>
    /// <inheritdoc cref="ReadParameters" path="/param|/exception"/>
    public static DemandModel ReadDemand(string path, DemandModel? others = null) =>
        JsonInput.Read(path, root => Settings.Read(root.Optional("demand") ?? root, others ?? new DemandModel()));
}
