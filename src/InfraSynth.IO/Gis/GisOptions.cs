namespace InfraSynth.IO;

/// <summary>What a map file does not say for itself.</summary>
public sealed record GisOptions
{
    /// <summary>
    /// The coordinate system of a file that names none, or one that is not known: a code such as "EPSG:25831", WKT, the
    /// path of a .prj file, or "metres" for a local plane. A file's own known system comes first.
    /// </summary>
    public string? CoordinateSystem { get; init; }

    /// <summary>The metres in one unit of a terrain file's heights. If null, the file's own unit, or else 1.</summary>
    public double? ElevationUnitM { get; init; }

    /// <summary>The layer of a GeoPackage, or the file in a zip archive, where there are several. A path such as town.gpkg:roads names one too.</summary>
    public string? Layer { get; init; }

    /// <summary>Told, in a sentence, of each guess that is made and each thing that is left out.</summary>
    public Action<string>? OnNote { get; init; }

    /// <summary>The only part of the map that is needed, or null. A reader may return more.</summary>
    internal MapWindow? Window { get; init; }

    /// <summary>LINESTRING or POLYGON, where only such a layer will do.</summary>
    internal string? WantedShape { get; init; }

    internal void Note(FormattableString note) => OnNote?.Invoke(FormattableString.Invariant(note));
}
