using InfraSynth.Ensembles;
using InfraSynth.Generation;
using InfraSynth.Geography;
using InfraSynth.Measures;
using InfraSynth.Networks;
using InfraSynth.Numerics;

namespace InfraSynth.Tests.Generation;

public class CalibratedWiringTests
{
    private static readonly string[] Scored = ["mean_degree", "degree_spread", "global_efficiency", "mean_hops", "hop_diameter", "detour_ratio"];

    [Theory]
    [InlineData("shelby", Sector.Water)]
    [InlineData("shelby", Sector.Power)]
    [InlineData("shelby", Sector.Gas)]
    [InlineData("xiamen", Sector.Power)]
    [InlineData("xiamen", Sector.Gas)]
    public void Members_resemble_the_real_network_without_copying_it_or_each_other(string system, Sector sector)
    {
        Network real = RealData.Network(system, sector);
        var ensemble = new Ensemble(new SystemBuilder(RealData.ShelbyTracts(), 1).Add(sector, FacilityCounts.Of(real), CalibratedWiring.Like(real)), 16);

        EnsembleComparison table = ensemble.Compare(new ComparisonOptions { References = [real] });

        Assert.InRange(Scored.Average(name => Math.Abs(table[sector, name].RelativeError.Value)), 0, 0.05);
        Assert.Equal(table[sector, "clustering"].Real.Value, table[sector, "clustering"].Mean, 0.03);
        Assert.True(table[sector, "da"].Mean > 1);
        Network[] two = [.. ensemble.Members().Take(2).Select(member => member.System[sector])];
        Assert.True(AdjacencyDifference.Between(two[0], two[1]) > 0.5);
    }

    [Theory]
    [InlineData(Sector.Water)]
    [InlineData(Sector.Power)]
    [InlineData(Sector.Gas)]
    public void The_built_in_profile_is_the_fit_of_the_real_network(Sector sector)
    {
        static double[] Figures(NetworkProfile profile) => [.. typeof(NetworkProfile).GetProperties().Select(property => property.GetValue(profile))
            .SelectMany(value => value as IEnumerable<double> ?? [value is int count ? count : (double)value])];

        Assert.Equal(Figures(NetworkProfile.Fit(RealData.Network("shelby", sector))), Figures(NetworkProfile.Shelby(sector)), (a, b) => Math.Abs(a - b) <= 1e-3 * Math.Abs(a));
    }

    [Theory]
    [InlineData(10)]
    [InlineData(100)]
    public void Larger_networks_keep_the_degrees_and_clustering(int times)
    {
        InfrastructureSystem system = new SystemBuilder(Region.SampleCounty, times)
            .AddWater(9 * times, 6 * times, 34 * times).AddPower(9 * times, 14 * times, 37 * times).AddGas(3 * times, 7 * times, 6 * times).Build();

        Assert.All(system.Networks, network =>
        {
            var real = NetworkProfile.Shelby(network.Sector);
            var measures = StandardMeasures.Of(network, new MeasureOptions { PathSources = 2 });
            Guarantees.Hold(network);
            Assert.Equal(real.MeanDegree, measures.MeanDegree, 0.1 * real.MeanDegree);
            Assert.Equal(real.DegreeSpread.Value, measures.DegreeSpread, 0.1 * real.DegreeSpread.Value);
            Assert.Equal(real.Clustering.Value, measures.Clustering, 0.03);
        });
    }

    [Theory]
    [InlineData(2.2, 0.8, 0.0, 250)]
    [InlineData(2.6, 1.8, 0.1, 250)]
    [InlineData(4, 1.2, 0.3, 250)]
    [InlineData(2.05, 0.6, 0.0, 4000)]
    [InlineData(2.7, 2.2, 0.08, 4000)]
    [InlineData(5, 1.2, 0.1, 4000)]
    public void A_profile_typed_in_from_three_figures_is_met(double meanDegree, double spread, double clustering, int demand)
    {
        var wiring = new CalibratedWiring { Profile = new NetworkProfile { MeanDegree = meanDegree, DegreeSpread = spread, Clustering = clustering } };

        var measures = StandardMeasures.Of(new SystemBuilder(Region.SampleCounty, 3).AddPower(10, 40, demand, wiring).Build().Power);

        Assert.Equal(meanDegree, measures.MeanDegree, 0.01);
        Assert.Equal(spread, measures.DegreeSpread, 0.1 * spread);
        Assert.Equal(clustering, measures.Clustering, 0.03);
    }

    [Theory]
    [InlineData(1.3)]
    [InlineData(1.6)]
    public void The_detour_ratio_is_steered_in_a_large_network(double detour)
    {
        var wiring = new CalibratedWiring { Profile = NetworkProfile.Shelby(Sector.Water) with { DetourRatio = detour } };

        Network water = new SystemBuilder(Region.SampleCounty, 3).AddWater(100, 100, 800, wiring).Build().Water;

        Assert.Equal(detour, StandardMeasures.Of(water).DetourRatio.Value, 0.08 * detour);
    }

    [Fact]
    public void The_profile_of_a_lattice_is_as_counted_by_hand()
    {
        var profile = NetworkProfile.Fit(SmallNetworks.Grid(4, 3));

        Assert.Equal([0, 0, 4 / 12.0, 6 / 12.0, 2 / 12.0], profile.DegreeShares);
        Assert.Equal([0, 6 / 12.0, 0], profile.LoopsPerNode);
        Assert.Equal((34 / 12.0, 0, 0, 5), (profile.MeanDegree, profile.CrossingsPerLink.Value, profile.BridgeShare.Value, profile.HopDiameter.Value));
    }

    [Fact]
    public void Sharp_angles_and_crossings_are_counted_and_steered()
    {
        // Links leave the first node at 0°, 14° and 45°, and the last link crosses the second.
        var fan = NetworkProfile.Fit(SmallNetworks.Of([(0, 0), (2, 0), (4, 1), (2, 2)], [(0, 1), (0, 2), (0, 3), (1, 3)]));
        var power = NetworkProfile.Fit(new SystemBuilder(Region.SampleCounty, 1).AddPower(45, 70, 185).Build().Power);

        Assert.Equal((0.25, 0.25), (fan.SharpAnglesPerLink.Value, fan.CrossingsPerLink.Value));
        Assert.Equal(7 / 75.0, power.SharpAnglesPerLink.Value, 0.02);
        Assert.InRange(power.CrossingsPerLink.Value, 0, 0.02);
    }

    [Fact]
    public void The_guarantees_hold_for_any_counts_under_both_wirings() => Assert.All(Enumerable.Range(0, 120), seed =>
    {
        var random = new RandomStream(seed);
        int most = seed % 2 == 0 ? 3 : 20;
        Wiring wiring = (seed % 3) switch
        {
            0 => new PublishedWiring { Lambda = random.NextDouble(0.1, 6) },
            1 => new CalibratedWiring { Effort = 0.05, Profile = NetworkProfile.Shelby((Sector)random.Next(3)) },
            _ => new CalibratedWiring { Effort = 0.05, Profile = new NetworkProfile { MeanDegree = random.NextDouble(1, 12), DegreeSpread = 2, MeanHops = 3 } },
        };

        Guarantees.Hold(new SystemBuilder(Region.SampleCounty, seed).AddWater(1 + random.Next(most), random.Next(most), 1 + random.Next(most), wiring).Build().Water);
    });

    [Fact]
    public void Any_network_that_can_be_fitted_gives_a_profile_that_generates() => Assert.All(Enumerable.Range(0, 60).Select(SmallNetworks.Random), real =>
    {
        if (StandardMeasures.Of(real).MeanDegree < 1)
            Assert.Contains("mean degree", Assert.Throws<InvalidInputException>(() => CalibratedWiring.Like(real)).Message);
        else
            Guarantees.Hold(new SystemBuilder(Region.SampleCounty).AddWater(2, 3, 12, CalibratedWiring.Like(real) with { Effort = 0.05 }).Build().Water);
    });

    [Fact]
    public void A_bad_profile_names_its_figure()
    {
        static void Refused(string words, NetworkProfile profile) => Assert.Contains(words,
            Assert.Throws<InvalidInputException>(() => new SystemBuilder(Region.SampleCounty).WithWiring(new CalibratedWiring { Profile = profile })).Message);

        Refused("mean degree is NaN", new NetworkProfile { MeanDegree = double.NaN });
        Refused("clustering is 4", new NetworkProfile { MeanDegree = 3, Clustering = 4 });
        Refused("add up to", new NetworkProfile { MeanDegree = 3, DegreeShares = [0, 0.5] });
        Refused("2 link lengths", new NetworkProfile { MeanDegree = 3, LinkLengths = [1, 2] });
    }
}
