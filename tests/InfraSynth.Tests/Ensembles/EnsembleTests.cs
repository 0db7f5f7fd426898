using InfraSynth.Ensembles;
using InfraSynth.Generation;
using InfraSynth.Geography;
using InfraSynth.Measures;
using InfraSynth.Networks;
using MathNet.Numerics.Statistics;

namespace InfraSynth.Tests.Ensembles;

public class EnsembleTests
{
    [Fact]
    public void A_member_depends_only_on_its_index_and_is_rebuilt_by_its_seed()
    {
        EnsembleMember[] members = [.. new Ensemble(Gas(5).WithMaxThreads(1), 6).Members()];
        var larger = new Ensemble(Gas(5).WithMaxThreads(4), 9);

        Assert.Equal(6, members.DistinctBy(member => member.System.Gas.Nodes[0]).Count());
        Assert.Equal(members.SelectMany(Links), larger.Members().Take(6).SelectMany(Links));
        Assert.Equal([1, 4, 7], larger.Shard(1, 3).Members().Select(member => member.Index));
        Assert.Equal(Links(members[4]), Links(larger.Shard(1, 3).Members().ElementAt(1)));
        Assert.Equal(Links(members[3]), Gas(members[3].Seed).Build().Gas.Links);

        static IEnumerable<Link> Links(EnsembleMember member) => member.System.Gas.Links;
    }

    [Fact]
    public void Members_are_built_only_as_they_are_asked_for()
    {
        int elevations = 0;
        Region counting = Region.SampleCounty.WithTerrain((_, _) => Interlocked.Increment(ref elevations));

        _ = new Ensemble(new SystemBuilder(counting).AddGas(1, 1, 3).WithMaxThreads(2), Ensemble.MaxCount).Members().First();

        Assert.InRange(elevations, 5, 10);
    }

    [Fact]
    public void The_table_has_the_mean_spread_and_real_value_of_each_measure()
    {
        var ensemble = new Ensemble(Gas(1), 8);
        Network real = Gas(2).Build().Gas;
        double[] hops = [.. ensemble.Members().Select(member => StandardMeasures.Of(member.System.Gas).MeanHops.Value)];

        ComparisonRow row = ensemble.Compare(new ComparisonOptions { References = [real] })[Sector.Gas, "mean_hops"];

        Assert.Equal(hops.Mean(), row.Mean, 1e-12);
        Assert.Equal(hops.StandardDeviation(), row.Spread, 1e-12);
        Assert.Equal(StandardMeasures.Of(real).MeanHops, row.Real);
    }

    [Theory]
    [InlineData(false, Sector.Water, 0.3503, 0.1750, 6.1528)]
    [InlineData(false, Sector.Power, 0.3438, 0.1378, 6.1561)]
    [InlineData(false, Sector.Gas, 0.3661, 0.4850, 3.1827)]
    [InlineData(true, Sector.Water, 0.8027, 0.0663, 4.1678)]
    [InlineData(true, Sector.Power, 0.7940, 0.0646, 4.4329)]
    [InlineData(true, Sector.Gas, 0.8870, 0.1776, 2.0772)]
    public void Three_hundred_members_give_table_III_within_15_percent(bool ouyang, Sector sector, double cc, double te, double td)
    {
        SystemBuilder builder = new SystemBuilder(RealData.ShelbyTracts(), 1).Add(sector, FacilityCounts.Shelby(sector), ouyang ? Wiring.Ouyang : Wiring.Published);

        EnsembleComparison table = new Ensemble(builder, 300).Compare(new ComparisonOptions { Convention = MeasureConvention.Published });

        Assert.Equal(cc, table[sector, "cc"].Mean, 0.15 * cc);
        Assert.Equal(te, table[sector, "te"].Mean, 0.15 * te);
        Assert.Equal(td, table[sector, "td"].Mean, 0.15 * td);
    }

    [Fact]
    public void Bad_input_and_cancellation_come_out_as_themselves()
    {
        Network real = Gas(2).Build().Gas;

        Assert.Contains("number of members", Assert.Throws<InvalidInputException>(() => new Ensemble(Gas(1), 0)).Message);
        Assert.Contains("no shard 3", Assert.Throws<InvalidInputException>(() => new Ensemble(Gas(1), 5).Shard(3, 3)).Message);
        Assert.Contains("two gas", Assert.Throws<InvalidInputException>(() => new Ensemble(Gas(1), 5).Compare(new ComparisonOptions { References = [real, real] })).Message);
        Assert.Throws<InvalidInputException>(() => new Ensemble(new SystemBuilder(Region.SampleCounty.WithTerrain((_, _) => double.NaN)).AddGas(1, 1, 1), 5).Members().First());
        Assert.ThrowsAny<OperationCanceledException>(() => new Ensemble(Gas(1), 5).Compare(cancellation: new CancellationToken(canceled: true)));
    }

    private static SystemBuilder Gas(long seed) => new SystemBuilder(Region.SampleCounty, seed).AddGas(3, 7, 6);
}
