using InfraSynth.Numerics;

namespace InfraSynth.Hardening.Model;

/// <summary>A threatened pipe between two nodes of a <see cref="ContractedNetwork"/>, which may be the same, and the groups that it would cover.</summary>
internal sealed record ContractedEdge(int Index, int Pipe, int From, int To, double Cost, int[] Groups)
{
    public int Other(int end) => end == From ? To : From;
}

/// <summary>
/// What is left to decide once the pipes that hold are contracted. Node 0 stands for every source and all that they still reach.
/// Parallel pipes are kept, and so is a loop that covers a group: merging them, as the paper does, loses coverage.
/// </summary>
internal sealed class ContractedNetwork
{
    public const int Root = 0;

    /// <param name="problem">The problem, in which water can reach every customer and group.</param>
    /// <param name="replaced">The pipes that have been replaced already.</param>
    /// <param name="among">The pipes that may be replaced, all of which are kept. Null for every one of use.</param>
    public ContractedNetwork(HardeningProblem problem, IReadOnlySet<int>? replaced = null, IReadOnlySet<int>? among = null)
    {
        PipeNetwork network = problem.Network;
        DisjointSets pieces = network.Pieces(problem.SourceNodes, Holds);
        bool[] reachable = network.Supplied(problem.SourceNodes, pipe => Holds(pipe) || among?.Contains(pipe) != false);
        Dictionary<int, int> numbers = new() { [pieces.Find(network.Nodes.Count)] = Root };
        int[] nodeOf = [.. reachable.Select((isReachable, node) => !isReachable ? -1 : numbers.TryAdd(pieces.Find(node), numbers.Count) ? numbers.Count - 1 : numbers[pieces.Find(node)])];
        NodeCount = numbers.Count;

        Groups = [.. Enumerable.Range(0, problem.GroupPipes.Length).Where(group => !problem.GroupPipes[group].Any(pipe => Holds(pipe) && From(pipe) == Root))];
        (int Group, int Pipe)[] members = [.. Groups.SelectMany(group => problem.GroupPipes[group], (group, pipe) => (group, pipe))];
        ILookup<int, int> groupsOf = members.ToLookup(member => member.Pipe, member => member.Group);
        GroupsAt = ByNode(members.Where(member => Holds(member.Pipe)).Select(member => (From(member.Pipe), member.Group)).Distinct());
        CustomersAt = ByNode(problem.CustomerNodes.Select((node, customer) => (Node: nodeOf[node], customer)).Where(customer => customer.Node != Root));
        Edges = [.. Enumerable.Range(0, network.Pipes.Length)
            .Where(pipe => !Holds(pipe) && From(pipe) >= 0 && (among?.Contains(pipe) ?? (From(pipe) != To(pipe) || groupsOf.Contains(pipe))))
            .Select((pipe, index) => new ContractedEdge(index, pipe, From(pipe), To(pipe), network.Pipes[pipe].Cost, [.. groupsOf[pipe]]))];
        EdgesAt = ByNode(Edges.SelectMany(edge => new[] { (edge.From, edge), (edge.To, edge) }.Take(edge.From == edge.To ? 1 : 2)));

        bool Holds(int pipe) => !network.Pipes[pipe].IsThreatened || replaced?.Contains(pipe) == true;

        int From(int pipe) => nodeOf[network.Ends[pipe].From];

        int To(int pipe) => nodeOf[network.Ends[pipe].To];
    }

    public int NodeCount { get; }

    public ContractedEdge[] Edges { get; }

    public ContractedEdge[][] EdgesAt { get; }

    /// <summary>The customers without water, by node.</summary>
    public int[][] CustomersAt { get; }

    /// <summary>The groups without water.</summary>
    public int[] Groups { get; }

    /// <summary>The groups that have a sound pipe inside each node.</summary>
    public int[][] GroupsAt { get; }

    /// <summary>The number of customers and groups without water.</summary>
    public int Unserved => CustomersAt.Sum(customers => customers.Length) + Groups.Length;

    private T[][] ByNode<T>(IEnumerable<(int Node, T Item)> items)
    {
        ILookup<int, T> lookup = items.ToLookup(pair => pair.Node, pair => pair.Item);
        return [.. Enumerable.Range(0, NodeCount).Select(node => lookup[node].ToArray())];
    }
}
