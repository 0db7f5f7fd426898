using InfraSynth.Ensembles;
using InfraSynth.Generation;
using InfraSynth.Geography;
using InfraSynth.IO;
using InfraSynth.Measures;
using InfraSynth.Networks;

namespace InfraSynth.Benchmarks;

/// <summary>How closely generated networks match the paper's and real ones. Nothing is timed, and every run gives the same figures.</summary>
internal static class RealismSuite
{
    private const int Members = 300;
    private static readonly Sector[] Sectors = Enum.GetValues<Sector>();
    private static readonly string[] Scored = ["mean_degree", "degree_spread", "global_efficiency", "mean_hops", "hop_diameter", "detour_ratio"];

    // CC, TE, SE, TD, SD and DA for water, power and gas, from Table III of Wang, Yu and Baroud.
    private static readonly (string Name, Wiring Wiring, double[][] Rows)[] TableThree =
    [
        ("SICIN", Wiring.Published, [[0.3503, 0.1750, 0.0259, 6.1528, 64.4045, 3.0187], [0.3438, 0.1378, 0.0231, 6.1561, 59.0578, 2.6653], [0.3661, 0.4850, 0.0589, 3.1827, 56.3581, 2.4091]]),
        ("Ouyang", Wiring.Ouyang, [[0.8027, 0.0663, 0.0117, 4.1678, 40.9111, 3.3210], [0.7940, 0.0646, 0.0114, 4.4329, 43.1187, 3.1364], [0.8870, 0.1776, 0.0182, 2.0772, 36.8947, 2.4261]]),
        ("Fu", Wiring.Fu, [[0.7958, 0.1128, 0.0060, 3.6667, 133.4310, 4.8599], [0.8311, 0.0937, 0.0049, 3.5248, 128.0882, 4.7216], [0.8251, 0.1346, 0.0078, 2.2475, 90.4244, 3.1678]]),
    ];

    // The same for Xiamen's power and gas, from Table IV. The real links' mean degrees stand in for its λ.
    private static readonly (string Name, Func<Network, Wiring> Wiring, double[][] Rows)[] TableFour =
    [
        ("SICIN", PublishedWiring.Like, [[0.3509, 0.3352, 0.0041, 3.8857, 477.1042, 2.9129], [0.3829, 0.6297, 0.0060, 2.3048, 401.6185, 1.6566]]),
        ("Ouyang", _ => Wiring.Ouyang, [[0.7487, 0.1468, 0.0022, 2.9901, 317.2162, 3.1999], [0.7346, 0.3682, 0.0033, 2.4158, 397.3779, 3.8072]]),
        ("Fu", _ => Wiring.Fu, [[0.6201, 0.1543, 0.0010, 4.3023, 1056.7987, 3.8012], [0.7639, 0.2147, 0.0013, 2.2591, 633.6471, 2.7372]]),
    ];

    /// <summary>Xiamen's map and people are not published, so these networks stand in an evenly peopled square of 400 km.</summary>
    public static IEnumerable<Figure> RunTableFour()
    {
        string[] names = ["cc", "te", "se", "td", "sd", "da"];
        IReadOnlyList<Network> real = NetworkTables.ReadFolder(Prerequisites.Data("xiamen"), new TableOptions { XyUnit = XyUnit.Kilometres });
        Region square = Region.Plane(400_000, 400_000).WithPopulation((_, _) => 1, total: 1e6);
        foreach ((string name, Func<Network, Wiring> wiringFor, double[][] rows) in TableFour)
        {
            var builder = new SystemBuilder(square, seed: 1);
            foreach (Network network in real)
                builder.Add(network.Sector, FacilityCounts.Of(network), wiringFor(network));
            EnsembleComparison comparison = Compare(builder, Members, real, MeasureConvention.Published);
            foreach ((Sector sector, double[] paper) in ((Sector[])[Sector.Power, Sector.Gas]).Zip(rows))
                yield return new($"Table IV, {name}, {sector}: CC, TE, SE, TD, SD, DA", List(names.Select(measure => comparison[sector, measure].Mean)), $"paper {List(paper)}");
        }
    }

    public static IEnumerable<Figure> Run()
    {
        Region tracts = RegionFile.ReadPopulation(Prerequisites.Data("shelby", "tracts.csv"));
        IReadOnlyList<Network> shelby = NetworkTables.ReadFolder(Prerequisites.Data("shelby"));
        IReadOnlyList<Network> xiamen = NetworkTables.ReadFolder(Prerequisites.Data("xiamen"), new TableOptions { XyUnit = XyUnit.Kilometres });
        Region authorsBox = RegionFile.ReadPopulation(Prerequisites.Data("shelby", "tracts.csv"), Region.Box(-90.2, 34.98, -89.59, 35.4));
        return Sitings(tracts).Concat(PublishedRows(authorsBox, shelby)).Concat(Shelby(tracts, shelby)).Concat(Larger(tracts, shelby)).Concat(Xiamen(xiamen));
    }

    private static IEnumerable<Figure> Sitings(Region tracts)
    {
        (int Demand, double BestKm, double AuthorsKm)[] cases = [(34, 1.879, 2.89), (37, 1.767, 2.79), (6, 5.265, 7.24)];
        foreach ((int demand, double best, double authors) in cases)
        {
            double[] optimal = Distances(Siting.Optimal, 10), annealed = Distances(Siting.Annealed, Members);
            yield return new($"Optimal siting of {demand} nodes, 10 seeds", Describe(optimal), $"best known {best} km", "0.5%", optimal.Max() <= 1.005 * best);
            yield return new($"Annealed siting of {demand} nodes, {Members} seeds", Describe(annealed), $"authors' code {authors} km", "less", annealed.Max() < authors);

            double[] Distances(Siting siting, int count) => [.. new Ensemble(new SystemBuilder(tracts).WithSiting(siting).AddWater(1, 0, demand, Wiring.Published), count)
                .Members().Select(member => Access.MeanDistanceKm(member.System.Water, tracts, default)!.Value)];
        }

        static string Describe(double[] km) => $"mean {km.Average():F3} km, worst {km.Max():F3}";
    }

    private static IEnumerable<Figure> PublishedRows(Region tracts, IReadOnlyList<Network> real)
    {
        string[] names = ["cc", "te", "se", "td", "sd", "da"];
        foreach ((string name, Wiring wiring, double[][] rows) in TableThree)
        {
            EnsembleComparison comparison = Compare(GenerationSuite.Builder(125, tracts).WithWiring(wiring), Members, real, MeasureConvention.Published);
            foreach (Sector sector in Sectors)
            {
                double[] ours = Array.ConvertAll(names, measure => comparison[sector, measure].Mean), paper = rows[(int)sector];
                bool close = ((int[])[0, 1, 3]).All(column => Math.Abs(ours[column] / paper[column] - 1) <= 0.15), held = wiring is not FuWiring;
                yield return new($"Table III, {name}, {sector}: CC, TE, SE, TD, SD, DA", List(ours), $"paper {List(paper)}", held ? "15% on CC, TE, TD" : "", held ? close : null);
            }
        }
    }

    private static IEnumerable<Figure> Shelby(Region tracts, IReadOnlyList<Network> real)
    {
        EnsembleComparison calibrated = Compare(GenerationSuite.Builder(125, tracts), Members, real);
        EnsembleComparison published = Compare(GenerationSuite.Builder(125, tracts).WithWiring(Wiring.Published), Members, real);
        EnsembleComparison elsewhere = Compare(GenerationSuite.Builder(125), Members, real);
        foreach (Sector sector in Sectors)
        {
            yield return Score($"Shelby {sector}", calibrated, sector) with { Peer = $"published wiring {Score("", published, sector).InfraSynth}" };
            yield return Score($"Shelby {sector} in the sample county", elsewhere, sector);
        }

        foreach (ComparisonRow row in calibrated.Rows)
            yield return new($"Shelby {row.Sector}, {row.Measure}", $"{row.Mean:G3} ± {row.Spread:G2}", $"real {row.Real:G3}; published wiring {published[row.Sector, row.Measure].Mean:G3}");
    }

    private static IEnumerable<Figure> Larger(Region tracts, IReadOnlyList<Network> real)
    {
        string[] names = ["mean_degree", "degree_spread", "clustering", "dead_end_share", "assortativity", "bridge_share", "detour_ratio"];
        foreach ((int times, int members) in ((int, int)[])[(10, 20), (100, 4)])
        {
            EnsembleComparison comparison = Compare(GenerationSuite.Builder(125 * times, tracts), members, real);
            foreach (Sector sector in Sectors)
            {
                ComparisonRow[] rows = Array.ConvertAll(names, name => comparison[sector, name]);
                yield return new($"{sector} at {times} times the size, {members} members: {string.Join(", ", names)}", List(rows.Select(row => row.Mean)),
                    $"real {List(rows.Select(row => row.Real!.Value))}", "10%, 10%, 0.03", rows[..2].All(row => Math.Abs(row.RelativeError!.Value) <= 0.1) && Math.Abs(ClusteringError(comparison, sector)) <= 0.03);
            }
        }
    }

    private static IEnumerable<Figure> Xiamen(IReadOnlyList<Network> real)
    {
        SystemBuilder builder = real.Aggregate(new SystemBuilder(Region.SampleCounty, 1), (sum, network) => sum.Add(network.Sector, FacilityCounts.Of(network), CalibratedWiring.Like(network)));
        EnsembleComparison comparison = Compare(builder, Members, real);
        foreach (Network network in real)
            yield return Score($"Xiamen {network.Sector} in the sample county", comparison, network.Sector);
    }

    private static EnsembleComparison Compare(SystemBuilder builder, int members, IReadOnlyList<Network> real, MeasureConvention convention = MeasureConvention.Standard) =>
        new Ensemble(builder, members).Compare(new ComparisonOptions { References = real, Convention = convention });

    private static Figure Score(string work, EnsembleComparison comparison, Sector sector)
    {
        double error = Scored.Average(name => Math.Abs(comparison[sector, name].RelativeError!.Value)), clustering = ClusteringError(comparison, sector);
        return new($"{work}: mean error of six measures, and error in clustering", $"{100 * error:F1}%, {Math.Abs(clustering):F3}", "", "5%, 0.03", error <= 0.05 && Math.Abs(clustering) <= 0.03);
    }

    private static double ClusteringError(EnsembleComparison comparison, Sector sector) => comparison[sector, "clustering"].Mean - comparison[sector, "clustering"].Real!.Value;

    private static string List(IEnumerable<double> values) => string.Join(", ", values.Select(value => $"{value:G4}"));
}
