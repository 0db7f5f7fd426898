namespace InfraSynth.Plots;

/// <summary>Gives a map's nodes, or its links, the marks that a user's values call for.</summary>
internal sealed class ValueMarks
{
    private readonly bool forLinks;
    private readonly MapValues? colours, sizes;
    private readonly MarkScale? scale;
    private readonly double largest;

    public ValueMarks(MapScene scene, bool forLinks, MapValues? colours, MapValues? sizes)
    {
        (this.forLinks, this.colours, this.sizes) = (forLinks, colours, sizes);
        string[] ids = [.. scene.Layers.SelectMany(layer => layer.Items).Where(Applies).Select(item => item.Id)];
        foreach (MapValues values in new[] { colours, sizes }.OfType<MapValues>())
        {
            string? unknown = values.ById.Keys.Except(ids).FirstOrDefault();
            Require.That(unknown is null, $"{values.Name} has a value for '{unknown}', and the map has no such {(forLinks ? "link" : "node")}. Its ids are like '{ids.FirstOrDefault()}'.");
        }

        scale = colours is null ? null : MarkScale.Along(MarkScale.Cool, colours.Name, colours.Breaks, Symbol, forLinks ? 3 : 5.5f);
        largest = sizes?.ById.Values.Max(Math.Abs) ?? 0;
    }

    private Symbol Symbol => forLinks ? Symbol.Line : Symbol.Dot;

    public SceneLayer ApplyTo(SceneLayer layer)
    {
        if (colours is null && sizes is null)
            return layer;
        bool isSized = sizes is not null && largest > 0 && layer.Items.Any(item => Applies(item) && sizes.ById.ContainsKey(item.Id));
        IEnumerable<Mark> keys = layer.Keys.Where(key => key.IsLine != forLinks);
        return layer with
        {
            Items = [.. layer.Items.Select(item => Applies(item) ? Styled(item) : item)],
            Keys = [.. keys, .. isSized ? SizeKeys() : []],
        };
    }

    private bool Applies(MapItem item) => item.Id.Length > 0 && item.IsLink == forLinks;

    private MapItem Styled(MapItem item)
    {
        bool hasColour = colours?.ById.ContainsKey(item.Id) == true;
        bool hasSize = sizes?.ById.ContainsKey(item.Id) == true;
        return item with { MarkAt = step => Restyled(item.MarkAt(step)) };

        Mark? Restyled(Mark? own)
        {
            // A supply or a tank that has no value stays a landmark, in a colour that is in no class.
            if (!hasColour && !hasSize && own?.Symbol is Symbol.Square or Symbol.OpenSquare)
                return colours is null ? own : own with { Colour = Marks.Grey.Darken(0.3) };
            Mark? mark = colours is null ? own : hasColour ? scale![colours.ById[item.Id]] : NoValue(colours);
            return sizes is null || mark is null ? mark : Sized(mark, sizes.ById.GetValueOrDefault(item.Id));
        }
    }

    private Mark NoValue(MapValues values) => (forLinks ? Marks.PlainLink : Marks.PlainNode) with { Label = "No value", Group = values.Name, Rank = -1 };

    private Mark Sized(Mark mark, double value) => mark with
    {
        Symbol = forLinks && !mark.IsLine ? Symbol.Line : mark.Symbol,
        Size = SizeOf(value),
        IsProminent = false,
    };

    /// <summary>Sizes go in quarters of a pixel, so that many items share a mark.</summary>
    private float SizeOf(double value)
    {
        (float least, float most) = forLinks ? (0.6f, 6f) : (2f, 10f);
        return largest == 0 ? least : Math.Max(least, MathF.Round(4 * most * (float)Math.Sqrt(Math.Abs(value) / largest)) / 4);
    }

    private IEnumerable<Mark> SizeKeys() => ((double[])[largest / 16, largest / 4, largest]).Select(value => HtmlPage.Rounded(value, 2))
        .Select((value, place) => new Mark(HtmlPage.Format(value), Marks.Grey, Symbol, SizeOf(value), 50 + place) { Group = sizes!.Name, IsToScale = true });
}
