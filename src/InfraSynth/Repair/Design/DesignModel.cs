using InfraSynth.Numerics;
using InfraSynth.Optimization.Linear;

namespace InfraSynth.Repair;

/// <summary>The time-dependent interdependent network design problem, as a mixed-integer model.</summary>
/// <remarks>
/// Its binaries say whether an element has been repaired by a step, which branches better than whether it is repaired in it. All else is
/// continuous, and comes out whole once those are.
/// </remarks>
internal sealed class DesignModel
{
    private readonly RepairNetwork network;
    private readonly int[] damaged;
    private readonly bool[] alwaysWorks;
    private readonly double[] mostFlow;

    public DesignModel(RepairNetwork network, int[] damaged, double resources, int steps)
    {
        (this.network, this.damaged) = (network, damaged);
        alwaysWorks = network.Working(damaged);
        mostFlow = MostFlows(network);
        Repaired = [.. Enumerable.Range(1, steps).Select(step => Array.ConvertAll(damaged, element => Model.AddBinary($"repaired {Id(element)} {step}")))];
        for (int step = 0; step < steps; step++)
        {
            AddRepairs(step, resources);
            AddFlows(step, AddWorking(step));
        }
    }

    /// <summary>The flows of one step, with no choice of repairs.</summary>
    public DesignModel(RepairNetwork network, bool[] works)
    {
        (this.network, damaged, alwaysWorks, mostFlow, Repaired) = (network, [], works, MostFlows(network), []);
        AddFlows(0, [.. works.Select(each => each ? null : (Sum)0)]);
    }

    public LinearModel Model { get; } = new();

    /// <summary>For each step, whether each damaged element has been repaired by then.</summary>
    public Unknown[][] Repaired { get; }

    /// <summary>What the flows cost, without the penalties.</summary>
    public Sum FlowCost { get; private set; } = 0;

    /// <summary>The most that an arc need ever carry: all the supply or all the demand of its piece, whichever is less.</summary>
    private static double[] MostFlows(RepairNetwork network)
    {
        DisjointSets pieces = new Adjacency(network.Nodes.Count, network.Ends).Pieces(_ => true);
        var mostInPiece = network.Nodes.Index().GroupBy(node => pieces.Find(node.Index), node => node.Item.Supply).ToDictionary(
            piece => piece.Key,
            piece => Math.Min(piece.Sum(supply => Math.Max(0, supply)), piece.Sum(supply => Math.Max(0, -supply))));
        return [.. network.Arcs.Select((arc, row) => Math.Min(arc.Capacity ?? double.PositiveInfinity, mostInPiece[pieces.Find(network.Ends[row].From)]))];
    }

    private string Id(int element) => network.Elements[element].Id;

    /// <summary>Each repair takes resources and costs money, and so does each site that a repaired arc crosses.</summary>
    private void AddRepairs(int step, double resources)
    {
        List<Sum> used = [];
        var prepared = new Dictionary<string, Unknown>();
        foreach ((int place, int number) in damaged.Index())
        {
            RepairElement element = network.Elements[number];
            Sum repair = step == 0 ? Repaired[0][place] : Repaired[step][place] - Repaired[step - 1][place];
            if (step > 0)
                Model.Require($"stays repaired {element.Id} {step + 1}", repair >= 0);
            Model.AddCost(element.RepairCost * repair);
            used.Add(element.Resources * repair);
            foreach (string site in (element as RepairArc)?.Sites.Distinct() ?? [])
            {
                if (!prepared.TryGetValue(site, out Unknown? isPrepared))
                {
                    prepared[site] = isPrepared = Model.AddContinuous($"prepared {site} {step + 1}", 0, 1);
                    Model.AddCost(network.SiteCosts[site] * isPrepared);
                }

                Model.Require($"site {site} {element.Id} {step + 1}", repair <= isPrepared);
            }
        }

        if (used.Count > 0)
            Model.Require($"resources {step + 1}", Sum.Of(used) <= resources);
    }

    /// <summary>Whether each element works: it is sound or repaired, and has a working supporter in each list. Null for one that always does.</summary>
    private Sum?[] AddWorking(int step)
    {
        var works = new Sum?[alwaysWorks.Length];
        foreach ((int place, int element) in damaged.Index())
            works[element] = Repaired[step][place];

        int[] atRisk = [.. Enumerable.Range(0, network.Nodes.Count).Where(node => ListsAtRisk(node).Any())];
        foreach (int node in atRisk)
        {
            Unknown supported = Model.AddContinuous($"works {Id(node)} {step + 1}", 0, 1);
            if (works[node] is { } repaired)
                Model.Require($"sound {Id(node)} {step + 1}", supported <= repaired);
            works[node] = supported;
        }

        foreach (int node in atRisk)
        {
            foreach ((int list, int[] supporters) in ListsAtRisk(node).Index())
                Model.Require($"supported {Id(node)} {list + 1} {step + 1}", works[node]! <= Sum.Of(supporters, supporter => works[supporter]!));
        }

        return works;

        IEnumerable<int[]> ListsAtRisk(int node) => network.Supporters[node].Where(list => !list.Any(supporter => alwaysWorks[supporter]));
    }

    /// <summary>Outflow − inflow = supply − unused + unmet at each node, and an arc carries flow only while it and both its ends work.</summary>
    private void AddFlows(int step, Sum?[] works)
    {
        List<Sum>[] outflows = [.. network.Nodes.Select(_ => new List<Sum>())];
        foreach ((int row, RepairArc arc) in network.Arcs.Index())
        {
            (int from, int to) = network.Ends[row];
            Unknown forward = Model.AddContinuous($"forward {arc.Id} {step + 1}", 0, mostFlow[row]);
            Unknown backward = Model.AddContinuous($"backward {arc.Id} {step + 1}", 0, mostFlow[row]);
            foreach (int element in ((int[])[from, to, network.Nodes.Count + row]).Where(element => works[element] is not null).Distinct())
                Model.Require($"capacity {arc.Id} {Id(element)} {step + 1}", forward + backward <= mostFlow[row] * works[element]!);
            outflows[from].Add(forward - backward);
            outflows[to].Add(backward - forward);
            Model.AddCost(arc.FlowCost * (forward + backward));
            FlowCost += arc.FlowCost * (forward + backward);
        }

        foreach ((int number, RepairNode node) in network.Nodes.Index())
        {
            // Without these limits, a node with a low penalty would make flow from nothing for one with a high penalty.
            Unknown unused = Model.AddContinuous($"unused {node.Id} {step + 1}", 0, Math.Max(0, node.Supply));
            Unknown unmet = Model.AddContinuous($"unmet {node.Id} {step + 1}", 0, Math.Max(0, -node.Supply));
            Model.Require($"balance {node.Id} {step + 1}", Sum.Of(outflows[number]).EqualTo(node.Supply - unused + unmet));
            Model.AddCost(node.UnusedPenalty * unused + node.UnmetPenalty * unmet);

            // A node that does not work loses all its own supply or demand. The capacities imply that only for whole repairs.
            if (works[number] is { } isWorking && node.Supply != 0)
                Model.Require($"lost {node.Id} {step + 1}", (node.Supply > 0 ? unused : unmet) >= Math.Abs(node.Supply) * (1 - isWorking));
        }
    }
}
