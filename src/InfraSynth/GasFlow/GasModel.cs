using System.Diagnostics;
using InfraSynth.Networks;
using InfraSynth.Optimization;

namespace InfraSynth.GasFlow;

/// <summary>A gas network of one or more pressure tiers. Immutable and safe to share between threads.</summary>
public sealed class GasModel
{
    /// <summary>The pressure of the air, to which a gauge pressure is added.</summary>
    internal const double AtmospherePa = 101_325;

    /// <summary>No pipeline runs near 1,000 bar, so a higher pressure is in the wrong unit.</summary>
    private const double HighestPressurePa = 1e8;

    /// <summary>Creates a model.</summary>
    /// <param name="nodes">Its nodes, of which at least one is a source.</param>
    /// <param name="links">Its pipes, compressors and regulators.</param>
    /// <param name="parameters">The properties of the gas, or null for the defaults.</param>
    /// <exception cref="InvalidInputException">An id is repeated or unknown, a value is out of range, or there is no source.</exception>
    public GasModel(IEnumerable<GasNode> nodes, IEnumerable<GasLink> links, PhysicalParameters? parameters = null)
        : this(nodes, links, parameters, placeOf: null)
    {
    }

    /// <summary>Creates a model whose errors start with the place that each element came from.</summary>
    internal GasModel(IEnumerable<GasNode> nodes, IEnumerable<GasLink> links, PhysicalParameters? parameters, Func<object, string>? placeOf)
    {
        Nodes = [.. nodes];
        Links = [.. links];
        Parameters = (parameters ?? new PhysicalParameters()).Validated();
        Require.That(Nodes.All(node => node is not null) && Links.All(link => link is not null), $"An element of the gas model is null. Remove it.");
        foreach (GasNode node in Nodes)
            Require.At(placeOf?.Invoke(node), () => Add(node));
        foreach (GasLink link in Links)
            Require.At(placeOf?.Invoke(link), () => Add(link));
        Require.That(Nodes.Any(node => node.SourcePressurePa is not null), $"The gas model has no source. Give a node a source pressure.");

        Ends = [.. Links.Select(link => (NodeIndex[link.From], NodeIndex[link.To]))];
        Pressures = PressureTiers.Of(this);
        foreach ((GasNode node, NodePressures pressures) in Nodes.Zip(Pressures))
            Require.At(placeOf?.Invoke(node), () => RequireRange(node, pressures));
    }

    /// <summary>Its nodes, in the order given.</summary>
    public IReadOnlyList<GasNode> Nodes { get; }

    /// <summary>Its pipes, compressors and regulators, in the order given.</summary>
    public IReadOnlyList<GasLink> Links { get; }

    /// <summary>The properties of the gas, and the efficiencies of pipes and compressors.</summary>
    public PhysicalParameters Parameters { get; }

    internal Dictionary<string, int> NodeIndex { get; } = new(StringComparer.Ordinal);

    internal Dictionary<string, int> LinkIndex { get; } = new(StringComparer.Ordinal);

    /// <summary>Each link's ends, as indices into <see cref="Nodes"/>. Never modified.</summary>
    internal (int From, int To)[] Ends { get; }

    /// <summary>Each node's pressures, with the defaults filled in. Never modified.</summary>
    internal NodePressures[] Pressures { get; }

    /// <summary>Finds the steady pressures and flows. Demand falls where the pressure is short, so a weak network still has a solution.</summary>
    /// <param name="demandFactor">A factor on every demand.</param>
    /// <param name="cancellation">Ends the work with an <see cref="OperationCanceledException"/>.</param>
    public SolveResult<GasSolution> Solve(double demandFactor = 1, CancellationToken cancellation = default)
    {
        long start = Stopwatch.GetTimestamp();
        var state = new GasState(this, splitPipes: []) { DemandFactor = Require.NonNegative(demandFactor, "The factor on gas demand") };
        if (new GasSolver(state, cancellation).Solve())
            return new(SolveStatus.Optimal, Termination.Converged, new GasSolution(state), "The flows balance at every node.", Stopwatch.GetElapsedTime(start));
        const string Message = "The gas flow did not converge. Look for pipes of extremely different sizes.";
        return new(SolveStatus.NoSolution, Termination.NumericalFailure, null, Message, Stopwatch.GetElapsedTime(start), [Message]);
    }

    /// <inheritdoc/>
    public override string ToString() =>
        $"{Prose.Count(Nodes.Count, "gas node")}, {Prose.Count(Links.OfType<GasPipe>().Count(), "pipe")}, "
        + $"{Prose.Count(Links.OfType<Compressor>().Count(), "compressor")} and {Prose.Count(Links.OfType<Regulator>().Count(), "regulator")}";

    internal int IndexOfNode(string id) =>
        id is not null && NodeIndex.TryGetValue(id, out int index) ? index : throw Require.Bad($"The gas model has no node '{id}'. Check the id.");

    internal int IndexOfLink(string id) =>
        id is not null && LinkIndex.TryGetValue(id, out int index) ? index : throw Require.Bad($"The gas model has no link '{id}'. Check the id.");

    private static void RequirePressure(double? pressurePa, string what) => Require.That(pressurePa is null or (> AtmospherePa and <= HighestPressurePa),
        $"{what} is {pressurePa / 1e5:G6} bar. It must be above the air's 1.01325 bar, since pressures are absolute, and at most 1,000 bar.");

    private static void RequireRange(GasNode node, NodePressures pressures) => Require.That(pressures.CutOffPa < pressures.RequiredPa,
        $"Gas node '{node.Id}' is cut off at {pressures.CutOffPa / 1e5:G6} bar. That must be below its required pressure of {pressures.RequiredPa / 1e5:G6} bar.");

    private void Add(GasNode node)
    {
        string label = $"gas node '{node.Id}'";
        Require.That(!string.IsNullOrWhiteSpace(node.Id), $"Gas node number {NodeIndex.Count + 1} has no id. Give every node one.");
        Require.That(NodeIndex.TryAdd(node.Id, NodeIndex.Count), $"The id of {label} is that of an earlier node. Rename one.");
        Require.NonNegative(node.DemandM3S, $"The demand of {label}");
        Require.NonNegative(node.SourceCapacityM3S ?? 0, $"The capacity of {label}");
        RequirePressure(node.SourcePressurePa, $"The source pressure of {label}");
        RequirePressure(node.RequiredPressurePa, $"The required pressure of {label}");
        Require.Between(node.CutOffPressurePa ?? AtmospherePa, AtmospherePa, HighestPressurePa, $"The cut-off pressure in Pa of {label}");
        Require.That(node.SourceCapacityM3S is null or 0 || node.SourcePressurePa is not null, $"There is a capacity but no source pressure at {label}. Give the pressure that it holds.");
    }

    private void Add(GasLink link)
    {
        string label = $"gas link '{link.Id}'";
        Require.That(!string.IsNullOrWhiteSpace(link.Id), $"Gas link number {LinkIndex.Count + 1} has no id. Give every link one.");
        Require.That(LinkIndex.TryAdd(link.Id, LinkIndex.Count), $"The id of {label} is that of an earlier link. Rename one.");
        Require.That(IndexOfNode(link.From) != IndexOfNode(link.To), $"Both ends of {label} are node '{link.From}'. Give it two different ends.");
        switch (link)
        {
            case GasPipe pipe:
                Require.Positive(pipe.LengthM, $"The length of {label}");
                Require.Positive(pipe.DiameterM, $"The diameter of {label}");
                break;
            case Compressor compressor:
                RequirePressure(compressor.OutletPressurePa, $"The outlet pressure of {label}");
                Require.Between(compressor.MaxRatio, 1, 100, $"The highest ratio of {label}");
                break;
            case Regulator regulator:
                RequirePressure(regulator.OutletPressurePa, $"The outlet pressure of {label}");
                Require.NonNegative(regulator.CapacityM3S ?? 0, $"The capacity of {label}");
                break;
        }
    }
}
