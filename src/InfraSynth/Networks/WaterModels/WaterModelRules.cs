namespace InfraSynth.Networks.WaterModels;

/// <summary>Indexes a new model and checks that its parts fit together.</summary>
internal sealed class WaterModelRules(WaterModel model)
{
    private WaterElement? current;

    public void IndexAndCheck(Func<WaterElement?, string>? placeOf)
    {
        try
        {
            Index(model.Patterns, model.PatternIndex, pattern => pattern.Id, "pattern");
            Index(model.Nodes, model.NodeIndex, node => node.Id, "node");
            Index(model.Links, model.LinkIndex, link => link.Id, "link");
            foreach (WaterElement element in model.Elements)
                (current = element).Validate(model);
            current = null;
            Require.That(model.Nodes.Any(node => node is not Junction), $"The water model has no reservoir or tank. Add one, to give it a known head.");
            Require.That(model.Links.Count > 0, $"The water model has no links. Add a pipe.");
            JoinLinks();
            CheckValvePairs();
        }
        catch (InvalidInputException error) when (placeOf is not null)
        {
            throw new InvalidInputException($"{placeOf(current)}: {error.Message}", error);
        }
    }

    private void Index<T>(IReadOnlyList<T> elements, Dictionary<string, int> index, Func<T, string> idOf, string kind)
        where T : WaterElement
    {
        index.EnsureCapacity(elements.Count);
        foreach (T element in elements)
        {
            current = element;
            Require.That(!string.IsNullOrEmpty(idOf(element)), $"The water model's {kind} number {index.Count + 1} has no id. Give every {kind} one.");
            Require.That(index.TryAdd(idOf(element), index.Count), $"{element.Label} has the id of an earlier {kind}. Rename one.");
        }
    }

    private void JoinLinks()
    {
        bool[] linked = new bool[model.Nodes.Count];
        foreach ((int i, WaterLink link) in model.Links.Index())
        {
            (int from, int to) = model.Ends[i] = (model.NodeIndex[link.From], model.NodeIndex[link.To]);
            linked[from] = linked[to] = true;
        }

        foreach ((int i, WaterNode node) in model.Nodes.Index())
        {
            current = node;
            Require.That(linked[i] || node is not Junction, $"{node.Label} has no link. Connect it or remove it.");
        }
    }

    /// <summary>A node whose pressure one valve holds cannot be held by another, or be where a like valve or a flow control valve is in series.</summary>
    private void CheckValvePairs()
    {
        Valve[] valves = [.. model.Links.OfType<Valve>().Where(valve => valve.Regulates)];
        ILookup<string, Valve> starting = valves.ToLookup(valve => valve.From), ending = valves.ToLookup(valve => valve.To);
        foreach (Valve valve in valves.Where(valve => valve.Kind != ValveKind.FlowControl))
        {
            current = valve;
            bool reduces = valve.Kind == ValveKind.PressureReducing;
            string held = reduces ? valve.To : valve.From;
            IEnumerable<Valve> inSeries = (reduces ? starting : ending)[held], alongside = (reduces ? ending : starting)[held];
            Valve? other = inSeries.Concat(alongside.Where(twin => twin.Kind == valve.Kind && twin.Id != valve.Id)).FirstOrDefault();
            Require.That(other is null, $"{valve.Label} holds the pressure at node '{held}', where valve '{other!.Id}' also acts. Put a short pipe between them.");
        }
    }
}
