using InfraSynth.Coupled;
using InfraSynth.Networks;
using InfraSynth.Networks.WaterModels;
using InfraSynth.Numerics;

namespace InfraSynth.Tests.Coupled;

/// <summary>What must hold in any simulation, tried on seeded random towns under random damage.</summary>
public sealed class SimulationPropertyTests
{
    private const int Hours = 72;

    private static readonly Lazy<History[]> Histories = new(() => [.. Enumerable.Range(0, 150).Select(seed =>
    {
        var random = new RandomStream(seed);
        CoupledModel town = Towns.Random(random);
        return town.Simulate(Towns.Damage(town, random), TimeSpan.FromHours(Hours));
    })]);

    [Fact]
    public void Every_step_converges() => Assert.All(Histories.Value, history => Assert.Empty(history.UnconvergedHours));

    [Theory]
    [InlineData(Sector.Water, 3e-5)]
    [InlineData(Sector.Power, 1e-2)]
    [InlineData(Sector.Gas, 1e-2)]
    public void Every_step_balances(Sector sector, double slack) => Assert.All(Histories.Value.SelectMany(history => history.Steps(sector)), step =>
    {
        Assert.Equal(step.Supplied, step.Served + step.Stored + step.Equipment + step.Lost, slack);
        Assert.InRange(step.Served, 0, step.Asked * (1 + 1e-9));
    });

    [Fact]
    public void The_gas_that_plants_burn_matches_the_power_that_they_make()
    {
        // With the import out, the gas plant makes all the power.
        for (int seed = 0; seed < 60; seed++)
        {
            var random = new RandomStream(seed);
            CoupledModel town = Towns.Random(random);
            AssetEvent[] damage = [.. Towns.Damage(town, random).Where(each => each.Asset.Sector == Sector.Gas), AssetEvent.Outage(Asset.Generator(1), 0)];

            History history = town.Simulate(damage, TimeSpan.FromHours(12));

            Assert.All(history.Steps(Sector.Gas).Zip(history.Steps(Sector.Power)), step => Assert.Equal(2 * step.Second.Supplied / 38.3e6, step.First.Equipment, 1e-3));
        }
    }

    [Fact]
    public void The_tank_gains_what_flows_into_it() => Assert.All(Histories.Value, history =>
    {
        IReadOnlyList<ServiceStep> steps = history.Steps(Sector.Water);
        double inflowM3 = steps.Zip(steps.Skip(1), (step, next) => step.Stored * (next.Hour - step.Hour) * 3600).Sum();
        double movedM3 = steps.Zip(steps.Skip(1), (step, next) => Math.Abs(step.Stored) * (next.Hour - step.Hour) * 3600).Sum();
        IReadOnlyList<double> levels = history.TankLevelsM("T");

        // Steps are whole seconds, so each filling or emptying rounds by a second's flow.
        Assert.Equal(Math.PI / 4 * 81 * (levels[^1] - levels[0]), inflowM3, 0.5 + 0.01 * movedM3);
    });

    [Fact]
    public void No_node_that_is_cut_off_is_served()
    {
        int cutOff = 0;
        foreach (History history in Histories.Value)
        {
            for (int hour = 0; hour <= 30; hour++)
            {
                foreach (Asset node in Unreached(history, hour))
                {
                    Assert.Equal(0, history.Service(node)[hour]);
                    cutOff++;
                }
            }
        }

        Assert.True(cutOff > 1000, $"Only {cutOff} nodes were cut off.");
    }

    [Fact]
    public void Full_repair_restores_service()
    {
        Assert.All(Histories.Value, history => Assert.All(history.Model.Sectors, sector => Assert.Equal(1, history.Service(sector)[Hours], 1e-9)));
        Assert.True(Histories.Value.Count(history => history.Model.Sectors.All(sector => history.PersonHoursWithout(sector) > 0)) > 50);
    }

    [Fact]
    public void Every_outage_has_a_chain_of_causes_that_held_when_it_began() => Assert.All(Histories.Value.SelectMany(history => history.Outages), outage =>
    {
        if (outage.Because is { } cause)
            Assert.True(cause.StartHour <= outage.StartHour && !(cause.EndHour <= outage.StartHour), $"{outage}");
        if (outage.Cause == OutageCause.Damage)
            Assert.Equal(outage.Asset, outage.Root.Asset);
    });

    /// <summary>The nodes with a demand that no path of unbroken links joins to a reservoir, a tank, a generator or a gas source.</summary>
    private static IEnumerable<Asset> Unreached(History history, int hour)
    {
        CoupledModel model = history.Model;
        HashSet<Asset> shut = [.. history.Events
            .Where(each => each.Kind != EventKind.Leak && each.Capacity == 0 && (each.IsolateHour ?? each.StartHour) < hour - 0.001 && each.RepairHour > hour + 0.001)
            .Select(each => each.Asset)];
        (Asset Link, Asset From, Asset To)[] links =
        [
            .. model.Water.Links.Select(link => (AssetIndex.Of(link), AssetIndex.Of(model.Water.Node(link.From)), AssetIndex.Of(model.Water.Node(link.To)))),
            .. model.Power.Branches.Select((branch, row) => (Asset.Branch(row + 1), Asset.Bus(branch.From), Asset.Bus(branch.To))),
            .. model.Power.Generators.Select((generator, row) => (Asset.Generator(row + 1), Asset.Generator(row + 1), Asset.Bus(generator.Bus))),
            .. model.Gas.Links.Select(link => (AssetIndex.Of(link), Asset.GasNode(link.From), Asset.GasNode(link.To))),
        ];
        HashSet<Asset> reached = [.. model.Water.Nodes.Where(node => node is not Junction).Select(AssetIndex.Of), Asset.Generator(1), Asset.Generator(2), Asset.GasNode("gate")];
        for (int known = -1; known != reached.Count;)
        {
            known = reached.Count;
            foreach ((_, Asset from, Asset to) in links.Where(link => !shut.Overlaps([link.Link, link.From, link.To]) && reached.Overlaps([link.From, link.To])))
                reached.UnionWith([from, to]);
        }

        return model.Assets.Where(asset => asset.IsNode && !reached.Contains(asset));
    }
}
