using ScottPlot;

namespace InfraSynth.Plots;

/// <summary>Classes of a value, each with a mark. A class runs from one edge up to, but not including, the next.</summary>
internal sealed class MarkScale
{
    private const int MostClasses = 6;
    private readonly double[] edges;
    private readonly Mark[] marks;

    /// <param name="name">The legend's heading.</param>
    /// <param name="edges">Where the classes meet, in rising order.</param>
    /// <param name="colourOf">The colour of a class, by its number.</param>
    /// <param name="symbol">The shape of every class.</param>
    /// <param name="sizeOf">The size of a class, by its number.</param>
    public MarkScale(string name, double[] edges, Func<int, Color> colourOf, Symbol symbol, Func<int, float> sizeOf)
    {
        this.edges = edges;
        marks = [.. Enumerable.Range(0, edges.Length + 1).Select(rank => new Mark(RangeOf(edges, rank), colourOf(rank), symbol, sizeOf(rank), 10 + rank) { Group = name, IsToScale = symbol == Symbol.Line })];
    }

    /// <summary>From pale yellow to dark red, for how bad something is. It also darkens steadily in grey.</summary>
    public static Color[] Heat { get; } = Ramp("#F2DC7E", "#F0A93B", "#DD6420", "#A8231A", "#54101F");

    /// <summary>From yellow through green to dark blue, for any quantity.</summary>
    public static Color[] Cool { get; } = Ramp("#E3D83A", "#62BE5E", "#1F968B", "#31618D", "#3F1466");

    public Mark this[double value] => marks[edges.Count(edge => value >= edge)];

    /// <summary>Classes whose colours are spread evenly along a ramp.</summary>
    public static MarkScale Along(Color[] ramp, string name, double[] edges, Symbol symbol, float size) =>
        new(name, edges, rank => Between(ramp, edges.Length == 0 ? 0.5 : (double)rank / edges.Length), symbol, _ => size);

    /// <summary>A few round edges that lie strictly inside the range of some values.</summary>
    public static double[] RoundEdges(IReadOnlyCollection<double> values)
    {
        (double low, double high) = values.Count == 0 ? (0, 0) : (values.Min(), values.Max());
        if (high - low <= 1e-9 * Math.Abs(high))
            return [];
        double step = PlotStyle.RoundStep(high / MostClasses - low / MostClasses);
        double first = Math.Floor(low / step) + 1;

        // Through decimal digits, so that 3 × 0.1 is the 0.3 that a user would type.
        IEnumerable<double> edges = Enumerable.Range(0, MostClasses + 1).Select(place => HtmlPage.Rounded((first + place) * step, 12));
        return [.. edges.Where(edge => edge > low && edge < high)];
    }

    /// <summary>The highest few edges of 1, 2, 3, 5 or 7 times a power of ten that lie inside the range of some positive values.</summary>
    public static double[] WideningEdges(IReadOnlyCollection<double> values)
    {
        (double low, double high) = values.Count == 0 ? (1, 1) : (values.Min(), values.Max());
        IEnumerable<double> powers = Enumerable.Range((int)Math.Floor(Math.Log10(high)) - 2, 3).Select(exponent => Math.Pow(10, exponent));
        IEnumerable<double> edges = powers.SelectMany(_ => (int[])[1, 2, 3, 5, 7], (power, digit) => HtmlPage.Rounded(digit * power, 1));
        return [.. edges.Where(edge => edge > low && edge < high).TakeLast(MostClasses)];
    }

    public static string RangeOf(double[] edges, int rank) => edges.Length == 0 ? "All"
        : rank == 0 ? $"Under {Text(edges[0])}"
        : rank == edges.Length ? $"{Text(edges[^1])} or more"
        : $"{Text(edges[rank - 1])}{(edges[rank - 1] < 0 ? " to " : "–")}{Text(edges[rank])}";

    private static string Text(double edge) => HtmlPage.Format(edge, digits: double.IsInteger(edge) ? 1 : 12);

    private static Color[] Ramp(params string[] stops) => Array.ConvertAll(stops, stop => Color.FromHex(stop));

    public static Color Between(Color[] ramp, double share)
    {
        double place = share * (ramp.Length - 1);
        int before = Math.Min((int)place, ramp.Length - 2);
        return ramp[before].MixedWith(ramp[before + 1], place - before);
    }
}
