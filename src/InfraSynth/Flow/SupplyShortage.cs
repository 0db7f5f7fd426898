using InfraSynth.Flow.Model;
using InfraSynth.Networks;
using static System.FormattableString;

namespace InfraSynth.Flow;

/// <summary>Proves infeasibility without a solver, where a piece of a network has too little supply for its residents.</summary>
internal static class SupplyShortage
{
    private const int MostNamed = 5;

    public static List<string> Find(FlowLayout layout, double[] demands)
    {
        List<string> causes = [];
        foreach (IGrouping<int, int> piece in Enumerable.Range(0, demands.Length).GroupBy(node => layout.Nodes[node].Piece))
        {
            Sector sector = layout.Nodes[piece.Key].Sector;
            Node[] supplies = [.. piece.Where(node => layout.Nodes[node].CanSupply).Select(node => layout.Nodes[node].Node)];
            double asked = piece.Sum(node => demands[node]), available = supplies.Sum(supply => layout.Limit(supply.Capacity));
            if (asked <= available * (1 + 1e-9))
                continue;
            string names = Names([.. piece.Where(node => demands[node] > 0).Select(node => layout.Nodes[node].Node)]);
            causes.Add(supplies.Length == 0
                ? $"No working {sector.Name()} supply reaches {names}, whose demand is {sector.Amount(asked)}."
                : $"The {sector.Name()} demand of {names} is {sector.Amount(asked)}, and the capacity of {Names(supplies)} is only {sector.Amount(available)}.");
        }

        return causes;
    }

    private static string Names(Node[] nodes) =>
        string.Join(", ", nodes.Take(MostNamed).Select(node => $"'{node.Id}'")) + (nodes.Length > MostNamed ? Invariant($" and {nodes.Length - MostNamed} more") : "");
}
