using System.CommandLine;
using InfraSynth.Geography;
using InfraSynth.IO;

namespace InfraSynth.Cli;

/// <summary>The terrain, and what map files do not say for themselves.</summary>
internal sealed class GisFlags
{
    private readonly Option<string[]> terrain = Flags.Repeated("--terrain", "FILE", "Elevations: a GeoTIFF, a GeoPackage, an ESRI ASCII grid or an SRTM tile. Repeat it for more tiles.");
    private readonly Option<HeightUnit?> unit = Flags.Choice<HeightUnit>("--elevation-unit", "The unit of the terrain's heights. The default is the file's own, or else metres.");
    private readonly Option<string?> system = Flags.Text("--crs", "SYSTEM", "The coordinate system of maps that name none or an unknown one: EPSG:CODE, WKT, a .prj file, or metres.");

    private enum HeightUnit
    {
        Metres,
        Feet,
    }

    public Symbol[] All => [terrain, unit, system];

    public GisOptions Options(CommandRun run) => new()
    {
        CoordinateSystem = run.Get(system),
        ElevationUnitM = run.Get(unit) switch { HeightUnit.Metres => 1, HeightUnit.Feet => 0.3048, _ => null },
        OnNote = run.Note,
    };

    /// <summary>The terrain, or null. Of a very large tile, only the part in a window is read.</summary>
    public Terrain? Terrain(CommandRun run, MapWindow? window = null) =>
        run.Get(terrain) is { Length: > 0 } tiles ? GisFile.ReadTerrain(tiles, Options(run) with { Window = window }) : null;
}
