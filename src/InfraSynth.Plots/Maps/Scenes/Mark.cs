using ScottPlot;

namespace InfraSynth.Plots;

/// <summary>A shape on a map. One of a point that is given to a line stands at the line's middle.</summary>
internal enum Symbol
{
    Area,
    Line,
    Dashes,
    Dot,
    Ring,
    Square,
    OpenSquare,
    Diamond,
    Triangle,
    Cross,
}

/// <summary>How a class of things looks on a map.</summary>
/// <param name="Label">Its words in the legend. With none it has no key.</param>
/// <param name="Colour">Its colour.</param>
/// <param name="Symbol">Its shape.</param>
/// <param name="Size">A line's width or a point's radius, in pixels on a sparse map.</param>
/// <param name="Rank">Higher ranks lie on top, and come later in the legend.</param>
internal sealed record Mark(string Label, Color Colour, Symbol Symbol, float Size, int Rank = 0)
{
    /// <summary>The heading under which the legend lists it.</summary>
    public string Group { get; init; } = "";

    /// <summary>Whether it stays large on a crowded map.</summary>
    public bool IsProminent { get; init; }

    /// <summary>Whether its size stands for a value, so that its key must have that size.</summary>
    public bool IsToScale { get; init; }

    public bool IsLine => Symbol is Symbol.Line or Symbol.Dashes;

    /// <summary>Areas lie under lines. A cross reaches out from under a point, whose colour it would otherwise hide.</summary>
    public int Depth => 1000 * (Symbol switch { Symbol.Area => 0, Symbol.Line or Symbol.Dashes => 1, Symbol.Cross => 2, _ => 3 }) + Rank;

    /// <summary>Its size on a map whose points shrink by a factor. Lines shrink by the root of it.</summary>
    public float SizeAt(float shrink)
    {
        float factor = IsProminent ? Math.Max(0.75f, shrink) : shrink;
        return IsLine ? Size * MathF.Sqrt(factor) : Math.Max(1.1f, Size * factor);
    }
}
