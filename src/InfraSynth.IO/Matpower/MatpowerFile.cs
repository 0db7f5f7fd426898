using InfraSynth.PowerFlow;

namespace InfraSynth.IO;

/// <summary>Reads and writes MATPOWER case files (.m), which PGLib also uses.</summary>
public static class MatpowerFile
{
    /// <summary>Reads a case of version 1 or 2, and evaluates the unit conversions that it has in code.</summary>
    /// <exception cref="InvalidInputException">The file is not a valid case, or has code that cannot be evaluated.</exception>
    public static PowerCase Read(string path)
    {
        Require.That(!string.Equals(Path.GetExtension(path), ".mat", StringComparison.OrdinalIgnoreCase),
            $"{path} is a binary MATLAB file. Write it as a .m file with MATPOWER's savecase.");
        return new MatpowerReader(path).Read();
    }

    /// <summary>Writes a case of version 2, whole or not at all. A case that was read keeps its AC data, real power costs, fuels and bus names.</summary>
    public static void Write(PowerCase powerCase, string path)
    {
        ArgumentNullException.ThrowIfNull(powerCase);
        WholeFile.WriteText(path, writer => MatpowerWriter.Write(powerCase, Path.GetFileNameWithoutExtension(path), writer));
    }
}
