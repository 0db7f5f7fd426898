namespace InfraSynth.Networks.WaterModels;

/// <summary>
/// A water distribution system as EPANET describes it, in SI. Immutable and safe to share between threads: every
/// change gives a new model.
/// </summary>
public sealed class WaterModel
{
    /// <summary>Creates a model.</summary>
    /// <param name="elements">Its nodes, links, patterns, controls, rules and outages, in any mix.</param>
    /// <param name="options">Its laws and solver settings, or null for the defaults.</param>
    /// <param name="times">Its clock, or null for one steady solution.</param>
    /// <exception cref="InvalidInputException">An id is repeated or unknown, a value is out of range, or the parts do not fit together.</exception>
    public WaterModel(IEnumerable<WaterElement> elements, HydraulicOptions? options = null, SimulationTimes? times = null)
        : this(elements, options, times, placeOf: null)
    {
    }

    /// <summary>Creates a model whose errors start with the place that each element came from.</summary>
    internal WaterModel(IEnumerable<WaterElement> elements, HydraulicOptions? options, SimulationTimes? times, Func<WaterElement?, string>? placeOf)
    {
        Options = (options ?? new HydraulicOptions()).Validated();
        Times = (times ?? new SimulationTimes()).Validated();
        WaterElement[] all = [.. elements];
        Require.That(all.All(element => element is not null), $"An element of the water model is null. Remove it.");
        Nodes = [.. all.OfType<WaterNode>()];
        Links = [.. all.OfType<WaterLink>()];
        Patterns = [.. all.OfType<Pattern>()];
        Controls = [.. all.OfType<Control>()];
        Rules = [.. all.OfType<Rule>()];
        Outages = [.. all.OfType<Outage>()];
        Ends = new (int, int)[Links.Count];
        new WaterModelRules(this).IndexAndCheck(placeOf);
    }

    /// <summary>What the model is, in lines of text.</summary>
    public string Title { get; init => field = value ?? ""; } = "";

    /// <summary>Its junctions, reservoirs and tanks, in the order given.</summary>
    public IReadOnlyList<WaterNode> Nodes { get; }

    /// <summary>Its pipes, pumps and valves, in the order given.</summary>
    public IReadOnlyList<WaterLink> Links { get; }

    /// <summary>Its patterns.</summary>
    public IReadOnlyList<Pattern> Patterns { get; }

    /// <summary>Its simple controls.</summary>
    public IReadOnlyList<Control> Controls { get; }

    /// <summary>Its rules.</summary>
    public IReadOnlyList<Rule> Rules { get; }

    /// <summary>The times when links are out of service.</summary>
    public IReadOnlyList<Outage> Outages { get; }

    /// <summary>Its laws and solver settings.</summary>
    public HydraulicOptions Options { get; }

    /// <summary>Its clock.</summary>
    public SimulationTimes Times { get; }

    /// <summary>What was dropped or assumed if it was converted from a system, in sentences.</summary>
    public IReadOnlyList<string> Notes { get; private init; } = [];

    /// <summary>What a reader keeps for the writer, such as water quality. The core only passes it on.</summary>
    internal object? Attachment { get; init; }

    internal Dictionary<string, int> NodeIndex { get; } = new(StringComparer.Ordinal);

    internal Dictionary<string, int> LinkIndex { get; } = new(StringComparer.Ordinal);

    internal Dictionary<string, int> PatternIndex { get; } = new(StringComparer.Ordinal);

    /// <summary>Each link's ends, as indices into <see cref="Nodes"/>. Never modified.</summary>
    internal (int From, int To)[] Ends { get; }

    internal IEnumerable<WaterElement> Elements => [.. Patterns, .. Nodes, .. Links, .. Controls, .. Rules, .. Outages];

    /// <summary>The node with an id.</summary>
    /// <exception cref="InvalidInputException">There is none.</exception>
    public WaterNode Node(string id) => Nodes[IndexOfNode(id)];

    /// <summary>The link with an id.</summary>
    /// <exception cref="InvalidInputException">There is none.</exception>
    public WaterLink Link(string id) => Links[IndexOfLink(id)];

    /// <summary>This model with more elements. A node, link, pattern or rule takes the place of one with the same id.</summary>
    /// <exception cref="InvalidInputException">The result is not a valid model.</exception>
    public WaterModel With(params IEnumerable<WaterElement> elements)
    {
        List<WaterElement> all = [.. Elements];
        var places = new Dictionary<object, int>();
        foreach ((int place, WaterElement element) in all.Index())
            places[KeyOf(element)] = place;
        foreach (WaterElement element in elements)
        {
            if (element is not null && places.Remove(KeyOf(element), out int place))
                all[place] = element;
            else
                all.Add(element!);
        }

        return Rebuilt(all, Options, Times);
    }

    /// <summary>This model with other options.</summary>
    /// <exception cref="InvalidInputException">An option is out of range.</exception>
    public WaterModel With(HydraulicOptions options) => Rebuilt(Elements, options, Times);

    /// <summary>This model with another clock.</summary>
    /// <exception cref="InvalidInputException">A time is out of range.</exception>
    public WaterModel With(SimulationTimes times) => Rebuilt(Elements, Options, times);

    /// <summary>This model without some of its elements.</summary>
    /// <exception cref="InvalidInputException">One is not in the model, or something that remains still names it.</exception>
    public WaterModel Without(params IEnumerable<WaterElement> elements)
    {
        HashSet<object> present = [.. Elements.Select(KeyOf)], removed = [];
        foreach (WaterElement element in elements)
        {
            Require.That(element is not null && present.Contains(KeyOf(element)), $"{element?.Label ?? "A null element"} is not in the model, so it cannot be removed.");
            removed.Add(KeyOf(element!));
        }

        return Rebuilt(Elements.Where(element => !removed.Contains(KeyOf(element))), Options, Times);
    }

    /// <inheritdoc/>
    public override string ToString() =>
        string.Join(", ", Nodes.Concat<WaterElement>(Links).CountBy(element => element.GetType().Name.ToLowerInvariant()).Select(kind => Prose.Count(kind.Value, kind.Key)));

    internal WaterModel WithNotes(params IReadOnlyList<string> notes) => new(Elements, Options, Times) { Title = Title, Attachment = Attachment, Notes = notes };

    internal int IndexOfNode(string id) =>
        id is not null && NodeIndex.TryGetValue(id, out int index) ? index : throw Require.Bad($"The water model has no node '{id}'. Check the id.");

    internal int IndexOfLink(string id) =>
        id is not null && LinkIndex.TryGetValue(id, out int index) ? index : throw Require.Bad($"The water model has no link '{id}'. Check the id.");

    /// <summary>Each node's mean demand over its patterns, in m³/s. It is negative for an inflow, and 0 for a tank or a reservoir.</summary>
    internal double[] MeanDemands()
    {
        double[] meanFactors = [.. Patterns.Select(pattern => pattern.Factors.Average())];
        return [.. Nodes.Select(node => Options.DemandMultiplier * ((node as Junction)?.Demands.Sum(Mean) ?? 0))];

        double Mean(WaterDemand use) => use.BaseM3S * (use.Pattern is null ? 1 : meanFactors[PatternIndex[use.Pattern]]);
    }

    private static object KeyOf(WaterElement element) => element switch
    {
        WaterNode node => (typeof(WaterNode), node.Id),
        WaterLink link => (typeof(WaterLink), link.Id),
        Pattern pattern => (typeof(Pattern), pattern.Id),
        Rule rule => (typeof(Rule), rule.Id),
        _ => element,
    };

    private WaterModel Rebuilt(IEnumerable<WaterElement> elements, HydraulicOptions options, SimulationTimes times) =>
        new(elements, options, times) { Title = Title, Attachment = Attachment, Notes = Notes };
}
