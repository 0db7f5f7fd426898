using InfraSynth.Networks.WaterModels;

namespace InfraSynth.Coupled;

/// <summary>
/// A water model in which each pipe that will leak is two equal halves, with a junction between them. The first half keeps the
/// pipe's place, id and controls. The new junctions and second halves come after all the others.
/// </summary>
internal sealed class SplitNetwork
{
    private readonly Dictionary<int, int> orderOfPipe = [];
    private readonly int nodeCount, linkCount;

    public SplitNetwork(WaterModel water, int[] pipes)
    {
        (nodeCount, linkCount) = (water.Nodes.Count, water.Links.Count);
        List<WaterNode> nodes = [.. water.Nodes];
        List<WaterLink> links = [.. water.Links];
        foreach (int index in pipes)
        {
            // No file can hold an id with a line break, so this one is free.
            var pipe = (Pipe)links[index];
            string id = $"{pipe.Id}\nmiddle";
            Pipe half = pipe with
            {
                LengthM = pipe.LengthM / 2,
                MinorLoss = pipe.MinorLoss / 2,
                LeakAreaM2 = pipe.LeakAreaM2 / 2,
                LeakExpansionM2PerM = pipe.LeakExpansionM2PerM / 2,
            };
            orderOfPipe[index] = orderOfPipe.Count;
            nodes.Add(new Junction(id, MiddleElevationM(water.Node(pipe.From), water.Node(pipe.To))));
            links[index] = half with { To = id };
            links.Add(half with { Id = id, From = id, Status = LinkStatus.Open, HasCheckValve = false });
        }

        Model = pipes.Length == 0 ? water
            : new WaterModel([.. water.Patterns, .. nodes, .. links, .. water.Controls, .. water.Rules, .. water.Outages], water.Options, water.Times);
    }

    public WaterModel Model { get; }

    /// <summary>The junction at the middle of a split pipe.</summary>
    public int MiddleOf(int pipe) => nodeCount + orderOfPipe[pipe];

    /// <summary>The link that reaches the end of an original link: its second half, or else itself.</summary>
    public int LastPartOf(int link) => orderOfPipe.TryGetValue(link, out int order) ? linkCount + order : link;

    // A reservoir's head says nothing about the ground, so the other end stands for both.
    private static double MiddleElevationM(WaterNode from, WaterNode to) => (from, to) switch
    {
        (Reservoir, not Reservoir) => to.DatumM,
        (not Reservoir, Reservoir) => from.DatumM,
        _ => (from.DatumM + to.DatumM) / 2,
    };
}
