using System.Globalization;
using InfraSynth.Geography;
using InfraSynth.Networks;
using InfraSynth.Spatial;

namespace InfraSynth.Tests;

/// <summary>The reference networks and census tracts, read without the file package.</summary>
internal static class RealData
{
    public static Region ShelbyTracts() => Region.Around(
        ReferenceData.Rows("shelby", "tracts.csv").Select(row => new PopulationPoint(Number(row["lon"]), Number(row["lat"]), Number(row["population"]))));

    /// <summary>A network of "shelby", on the globe, or of "xiamen", on a plane.</summary>
    public static Network Network(string system, Sector sector)
    {
        Projection projection = system == "shelby" ? new Projection(-89.9, 35.19) : null;
        IEnumerable<Node> nodes = ReferenceData.Rows(system, $"{sector.Name()}_nodes.csv").Select(row => new Node(row["id"], Enum.Parse<NodeRole>(row["role"], ignoreCase: true),
            projection?.ToPlane(Number(row["lon"]), Number(row["lat"])) ?? new PlanePoint(1000 * Number(row["x"]), 1000 * Number(row["y"]))));
        IEnumerable<Link> links = ReferenceData.Rows(system, $"{sector.Name()}_edges.csv").Select((row, i) => new Link($"L{i + 1}", row["from"], row["to"]));
        return new Network(sector, nodes, links, projection);
    }

    public static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
