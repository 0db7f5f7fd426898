namespace InfraSynth.Networks.WaterModels;

/// <summary>
/// A part of a <see cref="WaterModel"/>: a node, a link, a pattern, a control, a rule or an outage. Its values are
/// checked when a model is made from it.
/// </summary>
public abstract record WaterElement
{
    private protected WaterElement()
    {
    }

    /// <summary>How a message names it.</summary>
    internal abstract string Label { get; }

    /// <summary>Throws unless its values are in range and all that it names is in the model.</summary>
    internal abstract void Validate(WaterModel model);

    private protected void RequireFinite(double value, string what) =>
        Require.That(double.IsFinite(value), $"{Label}: its {what} is {value}. It must be a finite number.");

    private protected void RequirePositive(double value, string what) =>
        Require.That(value is > 0 and < double.PositiveInfinity, $"{Label}: its {what} is {value:G6}. It must be a finite number above 0.");

    private protected void RequireNonNegative(double value, string what) =>
        Require.That(value is >= 0 and < double.PositiveInfinity, $"{Label}: its {what} is {value:G6}. It must be a finite number, 0 or more.");

    private protected void RequirePattern(WaterModel model, string? id) =>
        Require.That(id is null || model.PatternIndex.ContainsKey(id), $"{Label} names pattern '{id}', which is not defined. Add the pattern or correct the id.");

    private protected WaterNode RequireNode(WaterModel model, string? id) => id is not null && model.NodeIndex.TryGetValue(id, out int index)
        ? model.Nodes[index]
        : throw Require.Bad($"{Label} names node '{id}', which is not defined. Add the node or correct the id.");

    private protected WaterLink RequireLink(WaterModel model, string? id) => id is not null && model.LinkIndex.TryGetValue(id, out int index)
        ? model.Links[index]
        : throw Require.Bad($"{Label} names link '{id}', which is not defined. Add the link or correct the id.");
}
