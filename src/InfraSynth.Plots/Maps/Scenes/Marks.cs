using InfraSynth.Networks;
using ScottPlot;

namespace InfraSynth.Plots;

/// <summary>The marks that mean the same on every map of service and damage.</summary>
internal static class Marks
{
    /// <summary>A node that gets this share of its demand counts as served.</summary>
    public const double Whole = 0.99;

    private static readonly Mark[] WorkingLinks = [.. Enum.GetValues<Sector>().Select(sector => new Mark("Intact", sector.Colour().Lighten(0.35), Symbol.Line, 1.6f, Rank: 1))];

    public static Color Wine { get; } = Color.FromHex("#8F1010");

    public static Color Sky { get; } = Color.FromHex("#56B4E9");

    public static Color Grey { get; } = Color.FromHex("#A8A8A8");

    public static Mark Served { get; } = new("Served", Sky, Symbol.Dot, 4, Rank: 10);

    public static Mark PartlyServed { get; } = new("Partly served", PlotStyle.Orange, Symbol.Dot, 4.5f, Rank: 11);

    public static Mark Unserved { get; } = new("Under half served", Wine, Symbol.Dot, 5, Rank: 12);

    public static Mark Damaged { get; } = new("Damaged", PlotStyle.Ink, Symbol.Cross, 8, Rank: 2) { IsProminent = true };

    public static Mark Leaking { get; } = new("Leaking", Color.FromHex("#B0458A"), Symbol.Cross, 4, Rank: 1);

    public static Mark StoppedLink { get; } = new("Out of service", Color.FromHex("#6B6B6B"), Symbol.Dashes, 1.2f, Rank: 2);

    /// <summary>A link that only shows where the network runs.</summary>
    public static Mark PlainLink { get; } = new("", Color.FromHex("#A3A3A3"), Symbol.Line, 1.4f);

    /// <summary>A node that serves nobody and supplies nothing.</summary>
    public static Mark PlainNode { get; } = new("", Grey, Symbol.Dot, 2);

    public static Mark Supply { get; } = new("Supply", PlotStyle.Ink, Symbol.Square, 4, Rank: 22) { IsProminent = true };

    public static Mark Tank { get; } = new("Tank", PlotStyle.Ink, Symbol.OpenSquare, 4.5f, Rank: 24) { IsProminent = true };

    public static Mark Pump { get; } = new("Pump", Color.FromHex("#555555"), Symbol.Triangle, 4, Rank: 20);

    public static Mark Working(Sector sector) => WorkingLinks[(int)sector];

    public static Mark OfShare(double share) => share >= Whole ? Served : share >= 0.5 ? PartlyServed : Unserved;

    /// <summary>A facility's mark for while it does not work.</summary>
    public static Mark Stopped(this Mark working) =>
        working with { Label = working.Label.Length > 0 ? $"{working.Label} out" : "", Colour = Color.FromHex("#E0301E"), Rank = working.Rank + 1 };

    /// <summary>A dot whose area grows with the people that it stands for. It takes a few sizes only.</summary>
    public static Mark ForPeople(this Mark dot, double people, double most) =>
        most > 0 ? dot with { Size = 3 + MathF.Round(5 * (float)Math.Sqrt(people / most)) } : dot;
}
