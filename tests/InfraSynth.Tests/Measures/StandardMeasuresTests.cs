using InfraSynth.Generation;
using InfraSynth.Geography;
using InfraSynth.Measures;
using InfraSynth.Networks;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace InfraSynth.Tests.Measures;

public class StandardMeasuresTests
{
    [Fact]
    public void A_triangle_with_a_tail_has_the_figures_worked_by_hand()
    {
        // Sides of 3, 4 and 5 km, with a tail of 4 km from the right angle.
        var measures = StandardMeasures.Of(SmallNetworks.Of([(0, 0), (3, 0), (0, 4), (0, -4)], [(0, 1), (1, 2), (2, 0), (0, 3), (3, 0)]));

        Assert.Equal((4, 4, 1, 2), (measures.Nodes, measures.Links, measures.Components, measures.HopDiameter));
        double?[] expected = [2, Math.Sqrt(0.5), 0.25, 7.0 / 12, 0.6, 0.25, 4.0 / 6, 1.0 / 3, 4, 5.0 / 6, 8.0 / 6, 6.4 / 6, 8, 1];
        double?[] actual =
        [
            measures.MeanDegree, measures.DegreeSpread, measures.DeadEndShare, measures.Clustering, measures.Transitivity, measures.BridgeShare, measures.EdgeDensity,
            measures.Meshedness, measures.MeanLinkLengthKm, measures.GlobalEfficiency, measures.MeanHops, measures.DetourRatio, measures.SpatialDiameterKm, measures.AlgebraicConnectivity,
        ];
        Assert.All(expected.Zip(actual), pair => Assert.Equal(pair.First.Value, pair.Second.Value, 1e-9));
    }

    [Theory]
    [InlineData("shelby")]
    [InlineData("xiamen")]
    public void Real_networks_have_their_reference_figures(string system)
    {
        var names = new Dictionary<string, string>
        {
            ["edges"] = "links",
            ["average_clustering"] = "clustering",
            ["TD"] = "hop_diameter",
            ["SD"] = "spatial_diameter_km",
            ["mean_km_to_demand_node"] = "access_distance_km",
        };
        var options = new MeasureOptions { Region = system == "shelby" ? RealData.ShelbyTracts() : null };
        var rows = ReferenceData.Rows("shelby", "measures.csv").FindAll(row => row["system"] == system && row["convention"] == "undirected_textbook" && row["measure"] is not ("TE" or "SE"));

        Assert.NotEmpty(rows);
        Assert.All(rows, row =>
        {
            var measures = StandardMeasures.Of(RealData.Network(system, Enum.Parse<Sector>(row["network"], ignoreCase: true)), options);
            double expected = RealData.Number(row["value"]);
            Assert.Equal(expected, measures.Values.Single(measure => measure.Name == names.GetValueOrDefault(row["measure"], row["measure"])).Value.Value, 1e-6 + 1e-5 * expected);
        });
    }

    [Fact]
    public void Paths_of_random_networks_agree_with_Floyd_and_Warshall() => Assert.All(Enumerable.Range(0, 100).Select(SmallNetworks.Random), network =>
    {
        double[,] hops = AllPaths(network, _ => 1), km = AllPaths(network, link => link.LengthM / 1000);
        int count = network.Nodes.Count;
        (int A, int B)[] pairs = [.. from a in Enumerable.Range(0, count) from b in Enumerable.Range(0, a) select (a, b)];
        (int A, int B)[] joined = Array.FindAll(pairs, pair => double.IsFinite(hops[pair.A, pair.B]));

        var measures = StandardMeasures.Of(network);

        Assert.Equal(pairs.Average(pair => 1 / hops[pair.A, pair.B]), measures.GlobalEfficiency.Value, 1e-12);
        Assert.Equal(pairs.Average(pair => 1 / km[pair.A, pair.B]), measures.SpatialEfficiencyPerKm.Value, 1e-12);
        Assert.Equal(joined.Average(pair => hops[pair.A, pair.B]), measures.MeanHops.Value, 1e-12);
        Assert.Equal(joined.Average(pair => 1000 * km[pair.A, pair.B] / network.Nodes[pair.A].Position.DistanceTo(network.Nodes[pair.B].Position)), measures.DetourRatio.Value, 1e-9);
        Assert.Equal(joined.Max(pair => hops[pair.A, pair.B]), measures.HopDiameter);
        Assert.Equal(joined.Max(pair => km[pair.A, pair.B]), measures.SpatialDiameterKm, 1e-9);
        Assert.Equal(measures.SpatialDiameterKm, StandardMeasures.Of(network, new MeasureOptions { PathSources = 2 }).SpatialDiameterKm, 1e-9);
    });

    [Fact]
    public void Spectra_and_structure_of_random_networks_agree_with_dense_algebra() => Assert.All(Enumerable.Range(0, 200).Select(SmallNetworks.Random), network =>
    {
        int count = network.Nodes.Count;
        Matrix<double> adjacency = Matrix<double>.Build.Dense(count, count, (a, b) => network.Ends.Contains((a, b)) || network.Ends.Contains((b, a)) ? 1 : 0);
        Vector<double> degrees = adjacency.RowSums(), closed = adjacency.Power(3).Diagonal();
        double[] spectrum = Eigenvalues(adjacency), laplacian = Eigenvalues(Matrix<double>.Build.DenseOfDiagonalVector(degrees) - adjacency);
        (int A, int B, double)[] arcs = [.. adjacency.EnumerateIndexed().Where(cell => cell.Item3 > 0)];
        int bridges = arcs.Count(arc => SmallNetworks.Of(network.Nodes.Select(_ => (0.0, 0.0)), network.Ends.Where(ends => ends != (arc.A, arc.B) && ends != (arc.B, arc.A)))
            .Pieces().SetCount > network.Pieces().SetCount);

        var measures = StandardMeasures.Of(network);

        Assert.Equal(spectrum[^1] - spectrum[^2], measures.SpectralGap.Value, 1e-6);
        Assert.Equal(laplacian[1], measures.AlgebraicConnectivity.Value, 1e-6);
        Assert.Equal(laplacian.Count(value => value < 1e-9), measures.Components);
        Assert.Equal(closed.Zip(degrees, (walks, degree) => degree < 2 ? 0 : walks / (degree * (degree - 1))).Average(), measures.Clustering, 1e-12);
        Assert.Equal(Correlation.Pearson(arcs.Select(arc => degrees[arc.A]), arcs.Select(arc => degrees[arc.B])), measures.Assortativity ?? double.NaN, 1e-9);
        Assert.Equal((double)bridges / arcs.Length, measures.BridgeShare.Value, 1e-12);
    });

    [Fact]
    public void A_large_lattice_has_its_known_spectrum_and_paths()
    {
        const int Columns = 120, Rows = 50;

        var measures = StandardMeasures.Of(SmallNetworks.Grid(Columns, Rows));

        Measure hops = measures.Values.Single(measure => measure.Name == "mean_hops");
        Assert.Equal(2 * Math.Cos(Math.PI / (Columns + 1)) - 2 * Math.Cos(2 * Math.PI / (Columns + 1)), measures.SpectralGap.Value, 1e-8);
        Assert.Equal(2 - 2 * Math.Cos(Math.PI / Columns), measures.AlgebraicConnectivity.Value, 1e-9);
        Assert.Equal(Columns + Rows - 2, measures.HopDiameter);
        Assert.InRange(hops.Uncertainty, 0.1, 1);
        Assert.Equal((Columns + Rows) / 3.0, hops.Value.Value, 3 * hops.Uncertainty);
    }

    [Fact]
    public void The_stated_uncertainty_is_the_scatter_of_sampled_means()
    {
        Network network = new SystemBuilder(Region.SampleCounty, 1).AddWater(20, 20, 200, Wiring.Published).Build().Water;
        double exact = StandardMeasures.Of(network).MeanHops.Value;

        Measure[] samples = [.. Enumerable.Range(0, 100).Select(seed =>
            StandardMeasures.Of(network, new MeasureOptions { PathSources = 40, Seed = seed }).Values.Single(measure => measure.Name == "mean_hops"))];

        Assert.InRange(samples.Select(sample => (sample.Value.Value - exact) / sample.Uncertainty).RootMeanSquare(), 0.75, 1.3);
    }

    [Fact]
    public void The_thread_count_changes_nothing() => Assert.Equal(
        StandardMeasures.Of(SmallNetworks.Grid(25, 13), new MeasureOptions { MaxThreads = 1 }).Values, StandardMeasures.Of(SmallNetworks.Grid(25, 13), new MeasureOptions { MaxThreads = 3 }).Values);

    [Theory]
    [InlineData(1, 0)]
    [InlineData(2, 0)]
    [InlineData(2, 1)]
    [InlineData(3, 2)]
    public void Degenerate_networks_give_null_and_never_NaN(int nodes, int links)
    {
        Network stacked = SmallNetworks.Of(Enumerable.Repeat((0.0, 0.0), nodes), Enumerable.Range(1, links).Select(node => (0, node)));

        var measures = StandardMeasures.Of(stacked);

        Assert.Null(measures.DetourRatio);
        Assert.All(measures.Values.Concat(PublishedMeasures.Of(stacked).Values), measure => Assert.True(double.IsFinite(measure.Value ?? 0), measure.Name));
    }

    [Fact]
    public void Access_distance_is_the_mean_over_people()
    {
        Network network = SmallNetworks.Of([(1, 1), (4, 5)], [(0, 1)]);
        Region region = Region.Plane(9000, 9000).WithPopulation([new PopulationPoint(1000, 1000, 10), new(4000, 6000, 30)]);

        Assert.Equal((10 * 5 + 30 * 1) / 40.0, StandardMeasures.Of(network, new MeasureOptions { Region = region }).AccessDistanceKm.Value, 1e-12);
        Assert.Contains("on a plane", Assert.Throws<InvalidInputException>(() => StandardMeasures.Of(network, new MeasureOptions { Region = Region.SampleCounty })).Message);
    }

    private static double[] Eigenvalues(Matrix<double> matrix) => [.. matrix.Evd(Symmetricity.Symmetric).EigenValues.Select(value => value.Real).Order()];

    private static double[,] AllPaths(Network network, Func<Link, double> length)
    {
        int[] all = [.. Enumerable.Range(0, network.Nodes.Count)];
        double[,] paths = Matrix<double>.Build.Dense(all.Length, all.Length, (a, b) => a == b ? 0 : double.PositiveInfinity).ToArray();
        foreach (((int from, int to), Link link) in network.Ends.Zip(network.Links))
            paths[from, to] = paths[to, from] = length(link);
        foreach ((int via, int a, int b) in from via in all from a in all from b in all select (via, a, b))
            paths[a, b] = Math.Min(paths[a, b], paths[a, via] + paths[via, b]);
        return paths;
    }
}
