using InfraSynth.Networks;

namespace InfraSynth.IO;

/// <summary>A system's nodes and links in the order of every file and of a flow solution, each with its network's word.</summary>
internal static class SystemParts
{
    public static IEnumerable<(string Network, Node Node)> NodesOf(InfrastructureSystem system) =>
        system.Networks.SelectMany(network => network.Nodes, (network, node) => (network.Sector.Name(), node));

    public static IEnumerable<(string Network, Link Link)> LinksOf(InfrastructureSystem system) =>
        system.Networks.SelectMany(network => network.Links, (network, link) => (network.Sector.Name(), link))
            .Concat(system.Interdependencies.WaterToPower.Select(pipe => ("water_to_power", pipe)))
            .Concat(system.Interdependencies.GasToPower.Select(pipe => ("gas_to_power", pipe)));

    /// <summary>The unit of a network's flows and capacities, by the network's word.</summary>
    public static string UnitOf(string network) => network == Sector.Power.Name() ? "W" : "m3/s";
}
