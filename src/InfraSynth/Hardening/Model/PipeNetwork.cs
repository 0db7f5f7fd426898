using InfraSynth.Geography;
using InfraSynth.Numerics;
using InfraSynth.Spatial;

namespace InfraSynth.Hardening.Model;

/// <summary>Checked pipes, with their nodes numbered in the order in which they appear. Immutable.</summary>
internal sealed class PipeNetwork
{
    private readonly Dictionary<string, int> nodeIndex = new(StringComparer.Ordinal), pipeIndex = new(StringComparer.Ordinal);
    private readonly List<string> nodes = [];
    private readonly List<PlanePoint?> positions = [];

    /// <param name="pipes">The pipes.</param>
    /// <param name="projection">How their paths relate to the globe, or null on a plane.</param>
    /// <param name="mapUnitM">On a plane, the metres in one unit of the user's own map.</param>
    /// <param name="loneNodes">Nodes that exist even if no pipe names them.</param>
    public PipeNetwork(IEnumerable<HardeningPipe> pipes, Projection? projection, double mapUnitM = 1, IEnumerable<(string Id, PlanePoint? Position)>? loneNodes = null)
    {
        (Pipes, Projection, MapUnitM) = ([.. pipes], projection, mapUnitM);
        Ends = new (int, int)[Pipes.Length];
        foreach ((int index, HardeningPipe pipe) in Pipes.Index())
        {
            Require.That(!string.IsNullOrWhiteSpace(pipe?.Id), $"Pipe {index + 1} has no id. Give every pipe one.");
            Require.That(pipeIndex.TryAdd(pipe.Id, index), $"Two pipes have the id '{pipe.Id}'. Rename one.");
            Validate(pipe);
            Ends[index] = (Add(pipe.From, pipe.Path.Count > 0 ? pipe.Path[0] : null), Add(pipe.To, pipe.Path.Count > 0 ? pipe.Path[^1] : null));
        }

        foreach ((string id, PlanePoint? position) in loneNodes ?? [])
            Add(id, position);
        Require.That(double.IsFinite(Pipes.Sum(pipe => pipe.Cost)), $"The pipes' costs are too large to add up. Use a larger unit.");
    }

    public HardeningPipe[] Pipes { get; }

    public (int From, int To)[] Ends { get; }

    public IReadOnlyList<string> Nodes => nodes;

    public IReadOnlyList<PlanePoint?> Positions => positions;

    public Projection? Projection { get; }

    public double MapUnitM { get; }

    public bool HasMap => Pipes.Length > 0 && Array.TrueForAll(Pipes, pipe => pipe.Path.Count > 0);

    public PipeNetwork With(Func<HardeningPipe, int, HardeningPipe> change) => new(Pipes.Select(change), Projection, MapUnitM, nodes.Zip(positions));

    public int NodeOf(string? id, string user) => id is not null && nodeIndex.TryGetValue(id, out int node)
        ? node
        : throw Require.Bad($"{user} names node '{id}', which is not in the network. Correct the id.");

    public int PipeOf(string? id, string user) => id is not null && pipeIndex.TryGetValue(id, out int pipe)
        ? pipe
        : throw Require.Bad($"{user} names pipe '{id}', which is not in the network. Correct the id.");

    public void RequireMap(string user) =>
        Require.That(HasMap, $"{user} needs a map of the pipes, and pipe '{Array.Find(Pipes, pipe => pipe.Path.Count == 0)?.Id}' has no coordinates. Give every node a position.");

    /// <summary>The pieces that some pipes join the nodes into. All sources are in the piece of one more node, after the last.</summary>
    public DisjointSets Pieces(IEnumerable<int> sources, Func<int, bool> carriesWater)
    {
        var pieces = new DisjointSets(nodes.Count + 1);
        foreach (int source in sources)
            pieces.Join(source, nodes.Count);
        foreach (int pipe in Enumerable.Range(0, Pipes.Length).Where(carriesWater))
            pieces.Join(Ends[pipe].From, Ends[pipe].To);
        return pieces;
    }

    /// <summary>For each node, whether some pipes join it to a source.</summary>
    public bool[] Supplied(IEnumerable<int> sources, Func<int, bool> carriesWater)
    {
        DisjointSets pieces = Pieces(sources, carriesWater);
        return [.. Enumerable.Range(0, nodes.Count).Select(node => pieces.Find(node) == pieces.Find(nodes.Count))];
    }

    private static void Validate(HardeningPipe pipe)
    {
        Require.That(!string.IsNullOrWhiteSpace(pipe.From) && !string.IsNullOrWhiteSpace(pipe.To), $"Pipe '{pipe.Id}' lacks an end. Give the ids of both its nodes.");
        Require.That(pipe.Cost is >= 0 and < double.PositiveInfinity, $"Pipe '{pipe.Id}' has a cost of {pipe.Cost}. It must be a finite number, 0 or more.");
        Require.That(pipe.LengthM is >= 0 and < double.PositiveInfinity, $"Pipe '{pipe.Id}' has a length of {pipe.LengthM}. It must be a finite number, 0 or more.");
        Require.That(pipe.DiameterM is null or (> 0 and < double.PositiveInfinity), $"Pipe '{pipe.Id}' has a diameter of {pipe.DiameterM}. It must be a finite number above 0.");
        Require.That(pipe.Path.Count != 1 && pipe.Path.All(point => double.IsFinite(point.X + point.Y)), $"The path of pipe '{pipe.Id}' is not a line. Give both its ends as finite numbers, or no path.");
    }

    private int Add(string id, PlanePoint? position)
    {
        if (nodeIndex.TryAdd(id, nodes.Count))
        {
            nodes.Add(id);
            positions.Add(null);
        }

        positions[nodeIndex[id]] ??= position;
        return nodeIndex[id];
    }
}
