using InfraSynth.Ensembles;
using InfraSynth.Generation;
using InfraSynth.Geography;
using InfraSynth.IO;
using InfraSynth.Networks;

namespace InfraSynth.Benchmarks;

/// <summary>Whether networks made like real ones lose service as those do. Nothing is timed, and every run gives the same figures.</summary>
internal static class DamageRealismSuite
{
    private const int RealTrials = 1000, MemberTrials = 100;
    private static readonly string[] Folders = ["cats-bay-area", "gaslib-134-greece", "l-town", "net3-north-marin", "schutterwald-gas", "scigrid-germany"];

    public static IEnumerable<Figure> Run()
    {
        List<Comparison> comparisons = [];
        foreach (string folder in Folders)
        {
            Region region = RegionFile.ReadPopulation(Prerequisites.Data("real", folder, "population.csv"));
            comparisons.Add(Comparison.Of(folder, NetworkTables.ReadFolder(Prerequisites.Data("real", folder))[0], region));
            foreach (Figure figure in comparisons[^1].Figures())
                yield return figure;
        }

        double gap = comparisons.Average(comparison => comparison.Gap);
        yield return new("Mean gap of the six networks, in points", $"{gap:F2}", "", "3.5", gap <= 3.5);

        Region tracts = RegionFile.ReadPopulation(Prerequisites.Data("shelby", "tracts.csv"));
        foreach (Network real in NetworkTables.ReadFolder(Prerequisites.Data("shelby")))
            yield return Comparison.Of($"Shelby {real.Sector.Name()}", real, tracts).Figures().First();
    }

    /// <summary>A real network's curves, and the mean curves of members with an engineered layout and with the plain one.</summary>
    private sealed record Comparison(string Name, double[][] Real, double[][] Engineered, double[][]? Plain)
    {
        // The plain wiring of a larger network takes most of a minute.
        private const int SmallNodes = 200;

        public double Gap => GapOf(Engineered);

        public static Comparison Of(string name, Network real, Region region)
        {
            bool isSmall = real.Nodes.Count <= SmallNodes;
            SystemBuilder builder = new SystemBuilder(region, seed: 1).Add(real.Sector, FacilityCounts.Of(real), CalibratedWiring.Like(real));
            double[][]? plain = isSmall ? MeanCurves() : null;
            builder.WithEngineeredLayout();
            return new Comparison(name, DamageCurves.Of(real, RealTrials, seed: 0), MeanCurves(), plain);

            double[][] MeanCurves()
            {
                double[][][] members = [.. new Ensemble(builder, isSmall ? 20 : 5).Members().Select(member => DamageCurves.Of(member.System[real.Sector], MemberTrials, member.Seed))];
                return [.. DamageCurves.Kinds.Select((_, kind) => DamageCurves.Mean(Array.ConvertAll(members, curves => curves[kind])))];
            }
        }

        public IEnumerable<Figure> Figures() => DamageCurves.Kinds
            .Select((kind, index) => new Figure($"{Name}, per cent served after losing {kind}", List(Engineered[index]), $"real {List(Real[index])}"))
            .Prepend(new Figure($"{Name}, gap in points", $"{Gap:F1}", Plain is null ? "" : $"plain layout {GapOf(Plain):F1}"));

        private static string List(double[] curve) => string.Join(" ", curve.Select(served => $"{served:F0}"));

        private double GapOf(double[][] curves) => curves.Zip(Real).SelectMany(pair => pair.First.Zip(pair.Second, (ours, real) => Math.Abs(ours - real))).Average();
    }
}
