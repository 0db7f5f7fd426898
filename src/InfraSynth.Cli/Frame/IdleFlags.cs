using InfraSynth.IO;

namespace InfraSynth.Cli;

/// <summary>Finds the flags that were given and had no effect.</summary>
internal static class IdleFlags
{
    // These are passed to every reader, so only the readers know whether one was needed.
    private static readonly Dictionary<string, (InputHint Hint, string Reason)> Hints = new()
    {
        ["--crs"] = (InputHint.CoordinateSystem, "no map needed it: each names its own system or is in degrees"),
        ["--xy-unit"] = (InputHint.XyUnit, "no table has columns named only x and y"),
        ["--elevation-unit"] = (InputHint.ElevationUnit, "there is no terrain"),
        ["--population-column"] = (InputHint.PopulationColumn, "no population was read from a column"),
        ["--population-unit"] = (InputHint.PopulationUnit, "the population is not a raster"),
        ["--population-shapes"] = (InputHint.PopulationShapes, "the population is not a table"),
        ["--diameter-unit"] = (InputHint.DiameterUnit, "no diameter lacks a unit in its name"),
        ["--encoding"] = (InputHint.Encoding, "every input is Unicode or names its own encoding"),
    };

    /// <summary>The note for a flag, or null if it had an effect.</summary>
    public static string? NoteOn(string flag, bool wasRead, InputLog inputs) => Hints.TryGetValue(flag, out (InputHint Hint, string Reason) known)
        ? inputs.HasUsed(known.Hint) ? null : $"{flag} had no effect, because {known.Reason}."
        : wasRead ? null : $"{flag} had no effect with these inputs and flags.";
}
