using InfraSynth.Geography;
using NetTopologySuite.IO;

namespace InfraSynth.Tests;

/// <summary>Small street maps on a plane, in metres.</summary>
internal static class Streets
{
    /// <summary>Each road is its corners as in WKT, then any tags: "0 0, 100 0; bridge=yes".</summary>
    public static MapLayer Of(params IEnumerable<string> roads) => new("Streets", roads.Select(road => road.Split("; ")).Select(parts => new MapFeature(
        new WKTReader().Read($"LINESTRING ({parts[0]})"), parts.Skip(1).Select(tag => KeyValuePair.Create(tag.Split('=')[0], (object)tag.Split('=')[1])))), onGlobe: false);

    /// <summary>Whole streets that cross in a grid of this many junctions a side.</summary>
    public static MapLayer Grid(int side, int blockM) => Of(Enumerable.Range(0, side).SelectMany(i =>
        new[] { $"{i * blockM} 0, {i * blockM} {(side - 1) * blockM}", $"0 {i * blockM}, {(side - 1) * blockM} {i * blockM}" }));
}
