using InfraSynth.Geography;
using InfraSynth.Networks;
using InfraSynth.Spatial;
using NetTopologySuite.Geometries;

namespace InfraSynth.IO;

/// <summary>Reads the members of a system file.</summary>
internal static class SystemReader
{
    private static readonly string[] NodeMembers = ["id", "role", "x_m", "y_m", "elevation_m", "population", "capacity", "junction"];
    private static readonly string[] LinkMembers = ["id", "from", "to", "length_m", "diameter_m", "susceptance_w_rad", "capacity", "bends_m"];

    public static InfrastructureSystem Read(JsonInput root)
    {
        root.RequireFormat(SystemFile.Format, SystemFile.Version, $"an InfraSynth system, such as the {SystemFile.DefaultName} that 'infrasynth generate' writes");
        Projection? projection = root.Optional("projection") is { } centre ? new Projection(centre["centre_lon"].Number(), centre["centre_lat"].Number()) : null;
        Network[] networks = [.. root["networks"].Members().Select(member => new Network(
            Words.Parse<Sector>(member.Name) ?? throw member.Value.Bad($"there is no such network. Use water, power or gas."),
            member.Value["nodes"].Items().Select(ReadNode), member.Value["links"].Items().Select(ReadLink), projection))];
        return new InfrastructureSystem(networks, ReadLayer(root["interdependencies"]), root.Optional("region") is { } region ? ReadRegion(region, projection) : null,
            Settings.Read(root["parameters"], new PhysicalParameters()), Settings.Read(root["demand"], new DemandModel()));
    }

    private static Node ReadNode(JsonInput node) =>
        new(node.Only(NodeMembers)["id"].Text(), node["role"].Word<NodeRole>(), new PlanePoint(node["x_m"].Number(), node["y_m"].Number()))
        {
            ElevationM = node.Optional("elevation_m")?.Number(),
            Population = node.Optional("population")?.Number(),
            Capacity = node.Optional("capacity")?.Number(),
            IsJunction = node.Optional("junction")?.Flag() ?? false,
        };

    private static Link ReadLink(JsonInput link) => new(link.Only(LinkMembers)["id"].Text(), link["from"].Text(), link["to"].Text())
    {
        LengthM = link["length_m"].Number(),
        Bends = [.. link.Optional("bends_m")?.Items().Select(ReadBend) ?? []],
        DiameterM = link.Optional("diameter_m")?.Number(),
        SusceptanceWPerRad = link.Optional("susceptance_w_rad")?.Number(),
        Capacity = link.Optional("capacity")?.Number(),
    };

    private static PlanePoint ReadBend(JsonInput bend) => bend.Numbers(2) is [var x, var y] ? new PlanePoint(x, y) : throw bend.Mismatch("x and y");

    private static InterdependencyLayer ReadLayer(JsonInput layer) => new(layer["water_to_power"].Items().Select(ReadLink), layer["gas_to_power"].Items().Select(ReadLink),
        layer["feeds"].Items().Select(feed => new PowerFeed(feed["pipe"].Text(), feed["node"].Text(), feed["share"].Number())));

    private static Region ReadRegion(JsonInput region, Projection? projection) => new(projection, ReadShape(region["boundary"]), ReadShape(region["excluded"]),
        [.. region["population"].Items().Select(cell => cell.Numbers(4) is [var x, var y, >= 0 and var people, >= 0 and var side]
            ? new PopulationCell(new PlanePoint(x, y), people, side)
            : throw cell.Mismatch("x, y, a population of 0 or more and a side of 0 or more"))]);

    private static Geometry ReadShape(JsonInput shape) => PolygonJson.Read(shape) is { IsValid: true } valid ? valid : throw shape.Bad($"it is not a valid polygon. Restore the file.");
}
