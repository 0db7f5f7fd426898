using InfraSynth.Coupled;
using InfraSynth.Generation;
using InfraSynth.Geography;
using InfraSynth.IO;
using InfraSynth.Networks;
using InfraSynth.Numerics;
using InfraSynth.PowerFlow;
using InfraSynth.Tests.Engineering;

namespace InfraSynth.Benchmarks;

/// <summary>Engineered grids beside reference cases and real ratings. Nothing is timed, and every run gives the same figures.</summary>
internal static class GridRealismSuite
{
    private const int Seeds = 100, Trials = 40;
    private static readonly double[] Chances = [0.02, 0.05, 0.1, 0.2];

    public static IEnumerable<Figure> Run()
    {
        GridFigures[] counties = [.. Enumerable.Range(0, Seeds).Select(seed => GridFigures.Of(Generated(times: 1, seed)))];
        int realistic = counties.Count(figures => figures.AreRealistic);
        yield return new($"Counties whose figures all lie in the real ranges, of {Seeds}", $"{realistic}", "", "98", realistic >= 98);
        yield return Spread("Median loading", figures => figures.MedianLoading);
        yield return Spread("Highest loading", figures => figures.HighestLoading);
        yield return Spread("Share of outages that overload", figures => figures.OverloadingShare);
        yield return Spread("Lowest voltage", figures => figures.LowestPu);
        yield return Spread("Highest voltage", figures => figures.HighestPu);
        yield return Spread("Losses in per cent", figures => 100 * figures.LossShare);
        foreach (int times in (int[])[17, 167])
        {
            var figures = GridFigures.Of(Generated(times, seed: 1), mostOutages: 400);
            yield return new($"{60 * times} nodes in the same county", $"{figures}", "", "the real ranges", figures.AreRealistic);
        }

        foreach ((string folder, string name) in ((string, string)[])[("ac-flow", "case_ACTIVSg200"), ("matpower", "case24_ieee_rts")])
            yield return new(name, "", $"{GridFigures.Of(MatpowerFile.Read(Prerequisites.Data(folder, $"{name}.m")))}");
        foreach (string folder in (string[])["cats-bay-area", "scigrid-germany"])
            yield return Hidden(folder);

        Figure Spread(string work, Func<GridFigures, double> value) => new($"{work} of a county", $"{counties.Min(value):F3} to {counties.Max(value):F3}, mean {counties.Average(value):F3}");
    }

    private static PowerCase Generated(int times, int seed) => new SystemBuilder(Region.SampleCounty, seed).AddPower(9 * times, 14 * times, 37 * times).Engineer().Power!;

    /// <summary>A real graph engineered with its sizes hidden, beside the same graph with them.</summary>
    private static Figure Hidden(string folder)
    {
        Network real = NetworkTables.ReadFolder(Prerequisites.Data("real", folder))[0];
        SystemBuilder builder = new SystemBuilder(RegionFile.ReadPopulation(Prerequisites.Data("real", folder, "population.csv"))).Add(real);
        double[] ours = DamageCurve(builder.Engineer(new() { KeepStatedSizes = false }).Power!, real.Links.Count), stated = DamageCurve(builder.Engineer().Power!, real.Links.Count);
        double gap = ours.Zip(stated, (a, b) => Math.Abs(a - b)).Average();
        return new($"{folder}: per cent served with 2%, 5%, 10% and 20% of lines lost", $"{List(ours)}; gap {gap:F1}", $"its own sizes {List(stated)}", "6 points", gap <= 6);

        static string List(double[] curve) => string.Join(", ", curve.Select(served => $"{served:F1}"));
    }

    /// <summary>The most that can be served, as a share of what the whole grid serves. Every grid loses the same lines.</summary>
    private static double[] DamageCurve(PowerCase grid, int lines)
    {
        var random = new RandomStream(0);
        double[][] luck = [.. Enumerable.Range(0, Trials).Select(_ => Enumerable.Range(0, lines).Select(_ => random.NextDouble()).ToArray())];
        double whole = grid.Dispatch().Solution.ServedFraction;
        return Array.ConvertAll(Chances, chance =>
            100 / whole * luck.Average(draws => GridFigures.Without(grid, row => row < lines && draws[row] < chance).Dispatch().Solution.ServedFraction));
    }
}
