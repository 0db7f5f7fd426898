using System.Text.Json;
using InfraSynth.Geography;
using InfraSynth.Networks;
using InfraSynth.Spatial;

namespace InfraSynth.IO;

/// <summary>Writes the members of a system file.</summary>
internal static class SystemWriter
{
    public static void Write(Utf8JsonWriter json, InfrastructureSystem system)
    {
        json.WriteString("format", SystemFile.Format);
        bool hasJunctions = system.Networks.Any(network => network.Nodes.Any(node => node.IsJunction));
        bool hasBends = SystemParts.LinksOf(system).Any(item => item.Link.Bends.Count > 0);
        json.WriteNumber("format_version", hasJunctions || hasBends ? SystemFile.Version : 1);
        if (system.Projection is { } projection)
            json.WriteObject("projection", () => WriteProjection(json, projection));
        json.WriteObject("parameters", () => Settings.Write(json, system.Parameters));
        json.WriteObject("demand", () => Settings.Write(json, system.Demand));
        json.WriteObject("networks", () =>
        {
            foreach (Network network in system.Networks)
                json.WriteObject(network.Sector.Name(), () => WriteNetwork(json, network));
        });
        json.WriteObject("interdependencies", () => WriteLayer(json, system.Interdependencies));
        if (system.Region is { } region)
            json.WriteObject("region", () => WriteRegion(json, region));
    }

    /// <summary>A node's members other than its position.</summary>
    public static void WriteMembers(Utf8JsonWriter json, Node node)
    {
        json.WriteString("id", node.Id);
        json.WriteString("role", Words.Of(node.Role));
        json.WriteOptional("elevation_m", node.ElevationM);
        json.WriteOptional("population", node.Population);
        json.WriteOptional("capacity", node.Capacity);
    }

    public static void WriteMembers(Utf8JsonWriter json, Link link)
    {
        json.WriteString("id", link.Id);
        json.WriteString("from", link.From);
        json.WriteString("to", link.To);
        json.WriteNumber("length_m", link.LengthM);
        json.WriteOptional("diameter_m", link.DiameterM);
        json.WriteOptional("susceptance_w_rad", link.SusceptanceWPerRad);
        json.WriteOptional("capacity", link.Capacity);
    }

    private static void WriteProjection(Utf8JsonWriter json, Projection projection)
    {
        json.WriteNumber("centre_lon", projection.CentreLongitude);
        json.WriteNumber("centre_lat", projection.CentreLatitude);
    }

    private static void WriteNetwork(Utf8JsonWriter json, Network network)
    {
        json.WriteLines("nodes", network.Nodes, (line, node) =>
        {
            line.WriteStartObject();
            WriteMembers(line, node);
            line.WriteNumber("x_m", node.Position.X);
            line.WriteNumber("y_m", node.Position.Y);
            if (node.IsJunction)
                line.WriteBoolean("junction", true);
            line.WriteEndObject();
        });
        json.WriteLines("links", network.Links, WriteLink);
    }

    private static void WriteLink(Utf8JsonWriter line, Link link)
    {
        line.WriteStartObject();
        WriteMembers(line, link);
        if (link.Bends.Count > 0)
        {
            line.WriteStartArray("bends_m");
            foreach (PlanePoint bend in link.Bends)
                line.WriteNumbers(bend.X, bend.Y);
            line.WriteEndArray();
        }

        line.WriteEndObject();
    }

    private static void WriteLayer(Utf8JsonWriter json, InterdependencyLayer layer)
    {
        json.WriteLines("water_to_power", layer.WaterToPower, WriteLink);
        json.WriteLines("gas_to_power", layer.GasToPower, WriteLink);
        json.WriteLines("feeds", layer.Feeds, (line, feed) =>
        {
            line.WriteStartObject();
            line.WriteString("pipe", feed.Pipe);
            line.WriteString("node", feed.Node);
            line.WriteNumber("share", feed.Share);
            line.WriteEndObject();
        });
    }

    private static void WriteRegion(Utf8JsonWriter json, Region region)
    {
        PolygonJson.Write(json, "boundary", region.Boundary);
        PolygonJson.Write(json, "excluded", region.ExcludedZones);
        json.WriteLines("population", region.Cells, (line, cell) => line.WriteNumbers(cell.Centre.X, cell.Centre.Y, cell.People, cell.SideM));
    }
}
