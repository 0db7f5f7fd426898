using InfraSynth.Numerics;

namespace InfraSynth.Restoration.Model;

/// <summary>The zones that pipes join, and the heads that the model allows in them.</summary>
internal sealed class HeadRange
{
    // Water cannot be drawn much below the atmosphere's pressure.
    private const double SuctionM = 10;
    private readonly double[] top;

    public HeadRange(ScenarioView view)
    {
        RestorationCase study = view.Case;
        Zones = new DisjointSets(study.Nodes.Length);
        foreach ((int link, MainsLink _) in study.Links.Index().Where(link => link.Item is MainsPipe && !view.IsOut(link.Item)))
            Zones.Join(study.LinkEnds[link].From, study.LinkEnds[link].To);
        LowestM = study.Nodes.Select(node => node.ElevationM).DefaultIfEmpty().Min() - SuctionM;
        top = [.. study.Nodes.Select(_ => LowestM)];
        foreach ((int index, MainsNode node) in study.Nodes.Index().Where(node => node.Item is not MainsJunction))
            Raise(index, node is MainsTank tank ? tank.HeadM(tank.CapacityM3) : node.ElevationM);

        // Water passes each pump at most once on its way up.
        (int From, int To, double LiftM)[] stations = [.. study.Links.Index().Where(link => link.Item is MainsPump && !view.IsOut(link.Item))
            .Select(link => (study.LinkEnds[link.Index].From, study.LinkEnds[link.Index].To, LiftM: ((MainsPump)link.Item).LiftM(0)))];
        double ceiling = top.DefaultIfEmpty().Max() + stations.Sum(station => station.LiftM);
        foreach ((int from, int to, double lift) in stations.SelectMany(_ => stations))
            Raise(to, Math.Min(ceiling, HighestM(from) + lift));
    }

    public DisjointSets Zones { get; }

    public double LowestM { get; }

    public double HighestM(int node) => top[Zones.Find(node)];

    private void Raise(int node, double headM) => top[Zones.Find(node)] = Math.Max(HighestM(node), headM);
}
