using InfraSynth.Hardening.Model;
using InfraSynth.Optimization;
using InfraSynth.Optimization.Linear;

namespace InfraSynth.Hardening.Milp;

/// <summary>
/// FB-MILP or, with a budget, BC-MILP, with the paper's equation numbers. Each chosen arc uses up one unit of flow at its tail, so it must be
/// connected to a source. Flows are whole numbers, which suits CP-SAT and stops them from leaking through an arc that is almost 0.
/// </summary>
internal sealed class FlowMilp
{
    private readonly LinearModel model = new();
    private readonly ContractedNetwork network;
    private readonly Arc[][] arcsOf;
    private readonly ILookup<int, Arc> into;
    private readonly List<(Unknown IsServed, Sum Chosen)> needs = [];
    private readonly Unknown injected, unused;
    private readonly int total;
    private readonly bool hasBudget;

    public FlowMilp(HardeningProblem problem, ContractedNetwork network, double? budget)
    {
        (this.network, hasBudget, total) = (network, budget is not null, 2 * network.Edges.Length + network.NodeCount);
        arcsOf = [.. network.Edges.Select(edge => edge.From == edge.To ? new[] { AddArc(edge, edge.From, '+') } : [AddArc(edge, edge.From, '+'), AddArc(edge, edge.To, '-')])];
        Arc[] arcs = [.. arcsOf.SelectMany(pair => pair)];
        (into, ILookup<int, Arc> outOf) = (arcs.ToLookup(arc => arc.Head), arcs.ToLookup(arc => arc.Tail));
        (injected, unused) = (model.AddInteger("y[source]", 0, total), model.AddInteger("z", 0, total));
        int[] nodes = [.. Enumerable.Range(0, network.NodeCount)];

        foreach (int node in nodes)
        {
            Sum inflow = Sum.Of(into[node], arc => arc.Flow) + (node == ContractedNetwork.Root ? injected : (Sum)0);
            model.Require($"(1)[{node}]", inflow.EqualTo(Absorbed(node) + Sum.Of(outOf[node], arc => arc.Flow + arc.IsChosen)));
        }

        foreach (ContractedEdge edge in network.Edges)
            model.Require($"(2)[{IdOf(edge)}]", Chosen(arcsOf[edge.Index]) <= 1);
        foreach (Arc arc in arcs)
            model.Require($"(4)[{IdOf(arc.Edge)}]", arc.Flow <= total * arc.IsChosen);
        model.Require("(5)", (unused + injected).EqualTo(total));
        model.Require("(6)", injected.EqualTo(nodes.Sum(Absorbed) + Chosen(arcs)));

        // A sound pipe inside a contracted node has water when an arc enters that node.
        ILookup<int, Arc> covering = arcs.SelectMany(arc => arc.Edge.Groups.Union(network.GroupsAt[arc.Head]), (arc, group) => (arc, group)).ToLookup(pair => pair.group, pair => pair.arc);
        Sum cost = Sum.Of(arcs, arc => arc.Edge.Cost * arc.IsChosen);
        if (budget is { } most)
        {
            model.Require("budget", cost <= Budget.WithSlack(most));
            foreach (int node in nodes.Where(node => network.CustomersAt[node].Length > 0))
                AddNeed(problem.Customers[network.CustomersAt[node][0]].Id, network.CustomersAt[node].Length, into[node]);
            Array.ForEach(network.Groups, group => AddNeed(problem.Groups[group].Id, 1, covering[group]));
        }
        else
        {
            model.AddCost(cost);
            Array.ForEach(network.Groups, group => model.Require($"(3)[{problem.Groups[group].Id}]", Chosen(covering[group]) >= 1));
        }

        Problem = model.Build();

        string IdOf(ContractedEdge edge) => problem.Network.Pipes[edge.Pipe].Id;

        Arc AddArc(ContractedEdge edge, int tail, char way) => new(edge, tail, model.AddBinary($"x[{IdOf(edge)},{way}]"), model.AddInteger($"y[{IdOf(edge)},{way}]", 0, total));
    }

    public LinearProblem Problem { get; }

    /// <summary>The chosen edges that water reaches and that serve something.</summary>
    public ContractedEdge[] EdgesIn(IReadOnlyList<double> values) => network.Pruned(network.Edges.Where(edge => Array.Exists(arcsOf[edge.Index], arc => arc.IsChosen.IsSetIn(values))));

    /// <summary>The value of every variable for some edges.</summary>
    public (int Variable, double Value)[] HintFor(IEnumerable<ContractedEdge> edges)
    {
        double[] values = new double[Problem.Variables.Count], drawn = [.. Enumerable.Range(0, network.NodeCount).Select(node => (double)Absorbed(node))];
        foreach (Step step in Enumerable.Reverse(network.Steps(edges)))
        {
            Arc arc = arcsOf[step.Edge.Index].First(arc => arc.Tail == step.Tail);
            (values[arc.IsChosen.Index], values[arc.Flow.Index]) = (1, step.OpensHead ? drawn[step.Head] : 0);
            drawn[step.Tail] += 1 + values[arc.Flow.Index];
        }

        (values[injected.Index], values[unused.Index]) = (drawn[ContractedNetwork.Root], total - drawn[ContractedNetwork.Root]);
        needs.ForEach(need => values[need.IsServed.Index] = Math.Min(1, need.Chosen.ValueIn(values)));
        return values.AsHint();
    }

    private static Sum Chosen(IEnumerable<Arc> arcs) => Sum.Of(arcs, arc => arc.IsChosen);

    // In BC-MILP no customer absorbs flow, so the printed |C| must leave (6).
    private int Absorbed(int node) => !hasBudget && network.CustomersAt[node].Length > 0 ? 1 : 0;

    private void AddNeed(string id, int count, IEnumerable<Arc> arcs)
    {
        needs.Add((model.AddBinary($"w[{id}]"), Chosen(arcs)));
        model.Require($"served[{id}]", needs[^1].IsServed <= needs[^1].Chosen);
        model.AddCost(count * (1 - needs[^1].IsServed));
    }

    private sealed record Arc(ContractedEdge Edge, int Tail, Unknown IsChosen, Unknown Flow)
    {
        public int Head => Edge.Other(Tail);
    }
}
