using System.Text.Json;
using InfraSynth.Coupled;
using InfraSynth.Flow;
using InfraSynth.Geography;
using InfraSynth.Networks;

namespace InfraSynth.IO;

/// <summary>Writes a system as GeoJSON for a GIS: a point for each node and a line for each link, with the CSV tables' columns as properties.</summary>
public static class GeoJsonFile
{
    private const int Version = 1;

    /// <summary>Writes a system, whole or not at all.</summary>
    /// <exception cref="InvalidInputException">The system is on a plane, so it has no longitude and latitude.</exception>
    public static void Write(InfrastructureSystem system, string path)
    {
        ArgumentNullException.ThrowIfNull(system);
        Write(system, null, path);
    }

    /// <summary>Writes a system in which what is out has the property <c>damaged</c>, whole or not at all.</summary>
    /// <exception cref="InvalidInputException">The system is on a plane, so it has no longitude and latitude.</exception>
    public static void Write(DamagedSystem damage, string path)
    {
        ArgumentNullException.ThrowIfNull(damage);
        Write(damage, null, path);
    }

    /// <summary>Writes each asset of a simulation with its damage, its hours out and their cause, whole or not at all.</summary>
    /// <exception cref="InvalidInputException">The model is not on the globe.</exception>
    public static void Write(History history, string path)
    {
        ArgumentNullException.ThrowIfNull(history);
        HistoryGeoJson.Write(history, path);
    }

    /// <summary>Writes a system with one hour's flows and any damage, whole or not at all.</summary>
    /// <exception cref="InvalidInputException">The system is on a plane, so it has no longitude and latitude.</exception>
    public static void Write(FlowSolution solution, string path)
    {
        ArgumentNullException.ThrowIfNull(solution);
        Write(solution.Problem.Damage, solution, path);
    }

    private static void Write(DamagedSystem damage, FlowSolution? solution, string path)
    {
        InfrastructureSystem system = damage.Intact;
        Projection projection = system.Projection ?? throw Require.Bad($"The system is on a plane, and GeoJSON needs longitude and latitude. Use the CSV tables instead.");
        var places = SystemParts.NodesOf(system).ToDictionary(item => item.Node.Id, item => projection.ToGlobe(item.Node.Position));
        ILookup<string, string> feeders = system.Interdependencies.Feeds.ToLookup(feed => feed.Pipe, feed => feed.Node);
        IEnumerable<Feature> links = SystemParts.LinksOf(system).Select(item => new Feature(item.Network, [places[item.Link.From], .. item.Link.Bends.Select(projection.ToGlobe), places[item.Link.To]],
            json => WriteLink(json, item.Link, feeders, solution?.Link(item.Link.Id))));
        IEnumerable<Feature> nodes = SystemParts.NodesOf(system).Select(item => new Feature(item.Network, [places[item.Node.Id]],
            json => WriteNode(json, item.Node, solution?.Node(item.Node.Id))));
        bool isMarked = damage.Failed.Contains(true);
        JsonOutput.Write(path, json =>
        {
            json.WriteString("type", "FeatureCollection");
            json.WriteNumber("format_version", Version);
            json.WriteLines("features", nodes.Concat(links).Zip(damage.Failed), (line, each) => WriteFeature(line, each.First, isMarked ? each.Second : null));
        });
    }

    private static void WriteNode(Utf8JsonWriter json, Node node, NodeFlow? state)
    {
        SystemWriter.WriteMembers(json, node);
        json.WriteOptional("demand", state?.Demand);
        json.WriteOptional("served", state?.Served);
        json.WriteOptional("supply", state?.Supply);
        json.WriteOptional("pressure_pa", state?.PressurePa);
        json.WriteOptional("angle_rad", state?.AngleRad);
    }

    private static void WriteLink(Utf8JsonWriter json, Link link, ILookup<string, string> feeders, LinkFlow? state)
    {
        SystemWriter.WriteMembers(json, link);
        if (feeders.Contains(link.Id))
            json.WriteString("fed_by", string.Join(", ", feeders[link.Id]));
        json.WriteOptional("flow", state?.Flow);
        json.WriteOptional("power_w", state?.PowerW);
    }

    private static void WriteFeature(Utf8JsonWriter json, Feature feature, bool? isDamaged)
    {
        json.WriteStartObject();
        json.WriteString("type", "Feature");
        GeoJsonOutput.WriteGeometry(json, [.. feature.Places], onGlobe: true);
        json.WriteObject("properties", () =>
        {
            json.WriteString("network", feature.Network);
            feature.WriteProperties(json);
            if (isDamaged is { } damaged)
                json.WriteBoolean("damaged", damaged);
        });
        json.WriteEndObject();
    }

    private sealed record Feature(string Network, (double Lon, double Lat)[] Places, Action<Utf8JsonWriter> WriteProperties);
}
