namespace InfraSynth.Plots;

/// <summary>Values of your own for some of a map's nodes or links. Immutable.</summary>
public sealed class MapValues
{
    /// <summary>Takes a value for each id. One that is NaN counts as missing.</summary>
    /// <param name="name">What they measure, with its unit, for the legend.</param>
    /// <param name="values">The values by id. In a coupled model or a power case an id is written as in "pipe:12" or "bus:3".</param>
    /// <param name="breaks">Where the classes of colour meet, in rising order, or null for a few round numbers.</param>
    /// <exception cref="InvalidInputException">There is no value, one is infinite, an id has two, or the breaks do not rise.</exception>
    public MapValues(string name, IEnumerable<KeyValuePair<string, double>> values, IEnumerable<double>? breaks = null)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(values);
        Name = name;
        foreach ((string id, double value) in values.Where(entry => !double.IsNaN(entry.Value)))
            Require.That(ById.TryAdd(id, Require.Finite(value, $"The value of {name} for '{id}'")), $"{name} has two values for '{id}'. Keep one.");
        Require.That(ById.Count > 0, $"{name} has no value to draw. Give at least one.");
        Breaks = breaks is null ? MarkScale.RoundEdges(ById.Values) : [.. breaks];
        bool isRising = Breaks.All(double.IsFinite) && Breaks.Zip(Breaks.Skip(1)).All(pair => pair.First < pair.Second);
        Require.That(isRising, $"The breaks of {name} are {string.Join(", ", Breaks.Select(edge => HtmlPage.Format(edge)))}. Give finite numbers, each above the last.");
    }

    /// <summary>What the values measure.</summary>
    public string Name { get; }

    internal Dictionary<string, double> ById { get; } = [];

    internal double[] Breaks { get; }
}

/// <summary>What a map's colours and sizes stand for, for <see cref="Figure.With(MapStyle)"/>. What has no value is grey, or small.</summary>
public sealed record MapStyle
{
    /// <summary>The values that colour the nodes.</summary>
    public MapValues? NodeColour { get; init; }

    /// <summary>The values whose size, without its sign, sets the nodes' area.</summary>
    public MapValues? NodeSize { get; init; }

    /// <summary>The values that colour the links.</summary>
    public MapValues? LinkColour { get; init; }

    /// <summary>The values whose size, without its sign, sets the links' width by its square root.</summary>
    public MapValues? LinkWidth { get; init; }

    internal string Description => $"A map of {string.Join(", ", new[] { NodeColour, NodeSize, LinkColour, LinkWidth }.Select(values => values?.Name).OfType<string>().Distinct())}.";

    internal MapScene ApplyTo(MapScene scene)
    {
        Require.That((NodeColour ?? NodeSize ?? LinkColour ?? LinkWidth) is not null, $"The style has no values. Give it a colour or a size for nodes or links.");
        var nodes = new ValueMarks(scene, forLinks: false, NodeColour, NodeSize);
        var links = new ValueMarks(scene, forLinks: true, LinkColour, LinkWidth);
        return scene with { Layers = [.. scene.Layers.Select(layer => layer.IsBackdrop ? layer : links.ApplyTo(nodes.ApplyTo(layer)))] };
    }
}
