namespace InfraSynth.Repair;

/// <summary>A node or an arc of a <see cref="RepairNetwork"/>.</summary>
public abstract record RepairElement
{
    private protected RepairElement(string id) => Id = id;

    /// <summary>A name that no other node or arc has.</summary>
    public string Id { get; init; }

    /// <summary>What its repair costs.</summary>
    public double RepairCost { get; init; }

    /// <summary>How much of a step's resources its repair takes.</summary>
    public double Resources { get; init; } = 1;
}

/// <summary>A place that gives, takes or passes on a commodity.</summary>
/// <param name="Id">A name that no other node or arc has.</param>
/// <param name="Supply">What it gives in a step. It is negative for a demand.</param>
public sealed record RepairNode(string Id, double Supply) : RepairElement(Id)
{
    /// <summary>What each unit of its demand that is not met costs, in a step.</summary>
    public double UnmetPenalty { get; init; } = 1;

    /// <summary>What each unit of its supply that is not used costs, in a step.</summary>
    public double UnusedPenalty { get; init; }

    /// <summary>Lists of the nodes that support it. It works only while one node of every list does.</summary>
    public IReadOnlyList<IReadOnlyList<string>> Supporters { get; init => field = [.. (value ?? []).Select(list => (IReadOnlyList<string>)[.. list])]; } = [];
}

/// <summary>A link that carries flow either way.</summary>
/// <param name="Id">A name that no other node or arc has.</param>
/// <param name="From">The id of the node at one end.</param>
/// <param name="To">The id of the node at the other.</param>
public sealed record RepairArc(string Id, string From, string To) : RepairElement(Id)
{
    /// <summary>The most that it carries each way, or null for no limit.</summary>
    public double? Capacity { get; init; }

    /// <summary>What each unit of its flow costs.</summary>
    public double FlowCost { get; init; }

    /// <summary>The sites that must be prepared in the step of its repair.</summary>
    public IReadOnlyList<string> Sites { get; init => field = [.. value ?? []]; } = [];
}

/// <summary>
/// Interdependent networks as González, Dueñas-Osorio, Sánchez-Silva and Medaglia (2016) model them in "The interdependent network design
/// problem for optimal infrastructure system restoration": flows with costs and capacities, but no pressures or voltages. Immutable.
/// </summary>
public sealed class RepairNetwork
{
    private readonly Dictionary<string, int> numbers = new(StringComparer.Ordinal);

    /// <summary>Creates a network. Sectors are simply pieces that no arc joins.</summary>
    /// <param name="elements">Its nodes and arcs.</param>
    /// <param name="siteCosts">What it costs to prepare each site for one step's repairs, or null if no arc has a site.</param>
    /// <exception cref="InvalidInputException">An id is repeated or unknown, or a cost is negative.</exception>
    public RepairNetwork(IEnumerable<RepairElement> elements, IReadOnlyDictionary<string, double>? siteCosts = null)
    {
        RepairElement[] all = [.. elements];
        Require.That(all.All(element => !string.IsNullOrWhiteSpace(element?.Id)), $"A node or an arc is null or has no id. Give each one an id.");
        Nodes = [.. all.OfType<RepairNode>()];
        Arcs = [.. all.OfType<RepairArc>()];
        Elements = [.. Nodes, .. Arcs];
        SiteCosts = new Dictionary<string, double>(siteCosts ?? new Dictionary<string, double>()).AsReadOnly();
        Require.That(Nodes.Count > 0, $"The network has no nodes. Give it at least one.");
        foreach (RepairElement element in Elements)
            Require.That(numbers.TryAdd(element.Id, numbers.Count), $"Two nodes or arcs have the id '{element.Id}'. Rename one.");
        foreach ((string site, double cost) in SiteCosts)
            Require.NonNegative(cost, $"The cost of preparing site '{site}'");
        foreach (RepairElement element in Elements)
            Check(element);

        Ends = [.. Arcs.Select(arc => (NodeOf(arc.From, arc), NodeOf(arc.To, arc)))];
        Supporters = [.. Nodes.Select(node => node.Supporters.Select(list => list.Select(id => NodeOf(id, node)).Distinct().ToArray()).ToArray())];
    }

    /// <summary>Its nodes.</summary>
    public IReadOnlyList<RepairNode> Nodes { get; }

    /// <summary>Its arcs.</summary>
    public IReadOnlyList<RepairArc> Arcs { get; }

    /// <summary>What it costs to prepare each site.</summary>
    public IReadOnlyDictionary<string, double> SiteCosts { get; }

    /// <summary>The nodes and then the arcs. An element's number is its place here.</summary>
    internal RepairElement[] Elements { get; }

    internal (int From, int To)[] Ends { get; }

    /// <summary>Each node's lists of supporters, as numbers.</summary>
    internal int[][][] Supporters { get; }

    internal int NumberOf(string id) => numbers.TryGetValue(id, out int number) ? number : throw Require.Bad($"The network has no node or arc '{id}'. Check the id.");

    /// <summary>Which elements work, given those that are damaged. A loop of supporters that are all sound works.</summary>
    internal bool[] Working(IEnumerable<int> damaged)
    {
        bool[] works = [.. Elements.Select(_ => true)];
        foreach (int element in damaged)
            works[element] = false;
        for (bool changed = true; changed;)
        {
            changed = false;
            for (int node = 0; node < Supporters.Length; node++)
            {
                if (works[node] && Supporters[node].Any(list => !list.Any(supporter => works[supporter])))
                    (works[node], changed) = (false, true);
            }
        }

        return works;
    }

    private int NodeOf(string id, RepairElement user) => numbers.TryGetValue(id ?? "", out int number) && number < Nodes.Count
        ? number
        : throw Require.Bad($"'{user.Id}' names the node '{id}', which is not in the network. Add the node or correct the id.");

    private void Check(RepairElement element)
    {
        Require.NonNegative(element.RepairCost, $"The repair cost of '{element.Id}'");
        Require.NonNegative(element.Resources, $"The resources that the repair of '{element.Id}' takes");
        if (element is RepairNode node)
        {
            Require.Finite(node.Supply, $"The supply of '{node.Id}'");
            Require.NonNegative(node.UnmetPenalty, $"The penalty for unmet demand at '{node.Id}'");
            Require.NonNegative(node.UnusedPenalty, $"The penalty for unused supply at '{node.Id}'");
            Require.That(node.Supporters.All(list => list.Count > 0), $"'{node.Id}' has an empty list of supporters, so it could never work. Remove the list.");
        }
        else if (element is RepairArc arc)
        {
            Require.NonNegative(arc.Capacity ?? 0, $"The capacity of '{arc.Id}'");
            Require.NonNegative(arc.FlowCost, $"The flow cost of '{arc.Id}'");
            string? unknown = arc.Sites.FirstOrDefault(site => !SiteCosts.ContainsKey(site));
            Require.That(unknown is null, $"'{arc.Id}' crosses the site '{unknown}', which has no cost of preparation. Give it one.");
        }
    }
}
