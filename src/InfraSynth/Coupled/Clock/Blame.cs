using InfraSynth.Networks;
using InfraSynth.Numerics;

namespace InfraSynth.Coupled;

/// <summary>A failed asset, a node where it is felt, and about how much flow it costs there.</summary>
internal readonly record struct Suspect(int Asset, int Node, double Size);

/// <summary>Chooses, for every node, the one failure that most likely holds it back: a large one that is near, along open links.</summary>
internal static class Blame
{
    /// <summary>A failure on the far side of a network counts for about e⁻³, or a twentieth, of one at hand.</summary>
    private const double FadeAcrossNetwork = 3;

    /// <summary>About the most links between two nodes of a network: from the node that is farthest from one, to the farthest from that.</summary>
    public static int LinksAcross(Adjacency graph, int[] customers)
    {
        if (customers.Length == 0)
            return 1;
        int[] fromFirst = graph.HopsFrom([customers[0]]);
        int farthest = customers.Where(node => fromFirst[node] != int.MaxValue).MaxBy(node => fromFirst[node]);
        return Math.Max(1, graph.HopsFrom([farthest]).Where(hops => hops != int.MaxValue).Max());
    }

    /// <summary>The culprit for each asset that is a node, or -1.</summary>
    public static int[] Spread(Adjacency graph, IEnumerable<Suspect> suspects, Func<int, bool> isOpen, Sector sector, Scene scene)
    {
        double fadePerLink = FadeAcrossNetwork / scene.Plan.LinksAcross[(int)sector];
        int[] culprits = new int[graph.NodeCount];
        Array.Fill(culprits, -1);
        var nearest = new PriorityQueue<(int Node, int Asset), double>();
        foreach (Suspect suspect in suspects)
            nearest.Enqueue((suspect.Node, suspect.Asset), -Math.Log(suspect.Size + 1e-12));

        while (nearest.TryDequeue(out (int Node, int Asset) reached, out double faintness))
        {
            if (culprits[reached.Node] >= 0)
                continue;
            culprits[reached.Node] = reached.Asset;
            foreach ((int link, int other) in graph.At(reached.Node))
            {
                if (culprits[other] < 0 && isOpen(link))
                    nearest.Enqueue((other, reached.Asset), faintness + fadePerLink);
            }
        }

        return culprits;
    }
}
