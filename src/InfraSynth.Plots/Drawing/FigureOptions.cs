namespace InfraSynth.Plots;

/// <summary>Changes to a figure, for <see cref="Figure.With(FigureOptions)"/>. What is left null stays as it is.</summary>
public sealed record FigureOptions
{
    private const int LeastSide = 200, MostSide = 4000;

    /// <summary>A title above the whole figure. It replaces that of a single panel.</summary>
    public string? Title { get; init; }

    /// <summary>The width in pixels, from 200 to 4,000. Text keeps its size, and panels are stacked if they would be too narrow.</summary>
    public int? Width { get; init; }

    /// <summary>The height in pixels, from 200 to 4,000.</summary>
    public int? Height { get; init; }

    /// <summary>The one panel to keep, counted from 0 along the rows.</summary>
    public int? Panel { get; init; }

    /// <summary>The words under each chart.</summary>
    public string? XLabel { get; init; }

    /// <summary>The words beside each chart.</summary>
    public string? YLabel { get; init; }

    /// <summary>The range from left to right. On a map it is in degrees of longitude, or in metres on a plane, and grows to keep the scale true.</summary>
    public (double Low, double High)? XLimits { get; init; }

    /// <summary>The range from bottom to top. On a map it is in degrees of latitude, or in metres on a plane.</summary>
    public (double Low, double High)? YLimits { get; init; }

    /// <summary>Whether a map writes each node's id beside it, where there is room.</summary>
    public bool LabelsNodes { get; init; }

    /// <summary>The ids of nodes and links that a map labels first.</summary>
    public IReadOnlyList<string> Labelled { get; init => field = [.. value ?? []]; } = [];

    /// <summary>These options, with the gaps filled from earlier ones.</summary>
    internal FigureOptions Over(FigureOptions earlier)
    {
        Require.Between(Width ?? LeastSide, LeastSide, MostSide, "The figure's width");
        Require.Between(Height ?? LeastSide, LeastSide, MostSide, "The figure's height");
        foreach ((double low, double high) in new[] { XLimits, YLimits }.OfType<(double, double)>())
            Require.That(low < high && double.IsFinite(high - low), $"The figure's limits run from {low} to {high}. Give two finite numbers, the lower first.");
        return new FigureOptions
        {
            Title = Title ?? earlier.Title,
            Width = Width ?? earlier.Width,
            Height = Height ?? earlier.Height,
            XLabel = XLabel ?? earlier.XLabel,
            YLabel = YLabel ?? earlier.YLabel,
            XLimits = XLimits ?? earlier.XLimits,
            YLimits = YLimits ?? earlier.YLimits,
            LabelsNodes = LabelsNodes || earlier.LabelsNodes,
            Labelled = [.. Labelled.Union(earlier.Labelled)],
        };
    }
}
