namespace InfraSynth.Restoration.Model;

/// <summary>Bounds the flow of each edge of a graph by what can be given on one side of it and taken on the other.</summary>
internal sealed class FlowLimits
{
    private readonly (int From, int To)[] edges;
    private readonly List<int> order = [];
    private readonly int[] parent, root;

    // For an edge on no loop, its end that is further from the root. Otherwise -1.
    private readonly int[] farEnd;

    public FlowLimits(int nodeCount, (int From, int To)[] edges)
    {
        this.edges = edges;
        (parent, root, farEnd) = (new int[nodeCount], new int[nodeCount], [.. edges.Select(_ => -1)]);
        ILookup<int, (int Edge, int Next)> around = edges.Index()
            .SelectMany(edge => new[] { (At: edge.Item.From, edge.Index, Next: edge.Item.To), (At: edge.Item.To, edge.Index, Next: edge.Item.From) })
            .ToLookup(end => end.At, end => (end.Index, end.Next));

        // A depth-first search. An edge is on no loop when nothing below it reaches back above it.
        int[] rank = new int[nodeCount], reach = new int[nodeCount], parentEdge = new int[nodeCount];
        for (int start = 0; start < nodeCount; start++)
        {
            Stack<(int Node, int From, int Edge)> open = new([(start, -1, -1)]);
            while (open.TryPop(out (int Node, int From, int Edge) visit))
            {
                if (rank[visit.Node] > 0)
                    continue;
                order.Add(visit.Node);
                (rank[visit.Node], reach[visit.Node], parent[visit.Node], parentEdge[visit.Node], root[visit.Node]) = (order.Count, order.Count, visit.From, visit.Edge, start);
                foreach ((int edge, int next) in around[visit.Node])
                    open.Push((next, visit.Node, edge));
            }
        }

        foreach (int node in Enumerable.Reverse(order).Where(node => parent[node] >= 0))
        {
            foreach ((int _, int next) in around[node].Where(end => end.Edge != parentEdge[node]))
                reach[node] = Math.Min(reach[node], rank[next]);
            reach[parent[node]] = Math.Min(reach[parent[node]], reach[node]);
            if (reach[node] == rank[node])
                farEnd[parentEdge[node]] = node;
        }
    }

    /// <summary>The nodes with each after its parent in a spanning forest, and that parent or -1.</summary>
    public IEnumerable<(int Node, int Parent)> Forest => order.Select(node => (node, parent[node]));

    public bool IsOnLoop(int edge) => farEnd[edge] < 0;

    /// <summary>The most that each edge carries each way. On a loop this leaves out any flow that a pump drives round it.</summary>
    public (double Forward, double Backward)[] For(double[] gives, double[] takes)
    {
        (double[] given, double[] taken) = (Below(gives), Below(takes));
        return [.. edges.Select((edge, index) =>
        {
            (int far, int top) = (farEnd[index], root[edge.From]);
            if (far < 0)
                return (Math.Min(given[top], taken[top]), Math.Min(given[top], taken[top]));
            (double down, double up) = (Math.Min(Rest(given), taken[far]), Math.Min(given[far], Rest(taken)));
            return far == edge.To ? (down, up) : (up, down);

            double Rest(double[] sums) => sums[top] - sums[far] is var rest && rest > 1e-12 * sums[top] ? rest : 0;
        })];
    }

    private double[] Below(double[] values)
    {
        double[] sums = [.. values];
        foreach (int node in Enumerable.Reverse(order).Where(node => parent[node] >= 0))
            sums[parent[node]] += sums[node];
        return sums;
    }
}
