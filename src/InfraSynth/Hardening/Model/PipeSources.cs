using System.Globalization;
using InfraSynth.Coupled;
using InfraSynth.Geography;
using InfraSynth.Networks;
using InfraSynth.Networks.WaterModels;
using InfraSynth.Spatial;

namespace InfraSynth.Hardening.Model;

/// <summary>Takes the pipes of each kind of network. Each is threatened and costs its length in m.</summary>
internal static class PipeSources
{
    public static PipeNetwork Of(Network network) => new(
        network.Links.Select(link => new HardeningPipe(link.Id, link.From, link.To, link.LengthM)
        {
            LengthM = link.LengthM,
            DiameterM = link.DiameterM,
            Path = [network[link.From].Position, network[link.To].Position],
        }),
        network.Projection, loneNodes: network.Nodes.Select(node => (node.Id, (PlanePoint?)node.Position)));

    public static PipeNetwork Of(WaterModel model, Projection? projection, double mapUnitM, Func<PlanePoint, PlanePoint> toMetres)
    {
        PlanePoint?[] positions = Array.ConvertAll(WaterMap.Positions(model), position => position is { } point ? toMetres(point) : (PlanePoint?)null);
        return Of(model, projection, mapUnitM, positions, link => link.Vertices.Select(toMetres));
    }

    /// <summary>A hazard takes a coupled model's pipes as straight, and so does this.</summary>
    public static PipeNetwork Of(CoupledModel model) =>
        Of(model.Water!, model.Projection, 1, [.. model.Water!.Nodes.Select((_, node) => model.PositionOf(node))], _ => []);

    /// <summary>Pumps and valves become links that cost nothing and never fail. Closed links supply nobody, and are left out.</summary>
    private static PipeNetwork Of(WaterModel model, Projection? projection, double mapUnitM, PlanePoint?[] positions, Func<WaterLink, IEnumerable<PlanePoint>> bendsOf)
    {
        bool[] inUse = model.LinksInUse();
        IEnumerable<HardeningPipe> pipes = model.Links.Zip(model.Ends, PipeFor).Where((_, link) => inUse[link]);
        return new PipeNetwork(pipes, projection, mapUnitM, model.Nodes.Select(node => node.Id).Zip(positions));

        HardeningPipe PipeFor(WaterLink link, (int From, int To) ends) => new(link.Id, link.From, link.To, (link as Pipe)?.LengthM ?? 0)
        {
            IsThreatened = link is Pipe,
            LengthM = (link as Pipe)?.LengthM ?? 0,
            DiameterM = (link as Pipe)?.DiameterM,
            Path = (positions[ends.From], positions[ends.To]) is ({ } from, { } to) ? [from, .. bendsOf(link), to] : [],
        };
    }

    public static PipeNetwork Of(RoadGraph roads) => new(roads.Edges.Select((edge, index) => Along(Numbered("P", index), edge.From, edge.To, edge.Points)), roads.Projection);

    public static HardeningPipe Along(string id, int from, int to, PlanePoint[] path) =>
        new(id, Numbered("N", from), Numbered("N", to), path.LengthM()) { LengthM = path.LengthM(), Path = path };

    public static string Numbered(string prefix, int index) => string.Create(CultureInfo.InvariantCulture, $"{prefix}{index + 1}");
}
