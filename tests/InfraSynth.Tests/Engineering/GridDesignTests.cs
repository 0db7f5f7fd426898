using InfraSynth.Coupled;
using InfraSynth.Engineering;
using InfraSynth.Generation;
using InfraSynth.Geography;
using InfraSynth.Networks;
using InfraSynth.Numerics;
using InfraSynth.PowerFlow;
using InfraSynth.Spatial;

namespace InfraSynth.Tests.Engineering;

public sealed class GridDesignTests
{
    private static readonly Wiring Quick = Wiring.Calibrated with { Effort = 0.2 };

    [Theory]
    [InlineData(1, 12)]
    [InlineData(10, 1)]
    [InlineData(50, 1)]
    public void Generated_grids_have_the_figures_of_real_ones(int times, int seeds)
    {
        for (int seed = 0; seed < seeds; seed++)
        {
            var figures = GridFigures.Of(County(seed, times).Engineer().Power, mostOutages: 200);
            Assert.True(figures.AreRealistic, $"Seed {seed}: {figures}");
        }
    }

    // With its reference at the edge, this grid had an AC solution only at a voltage that left its lines nearly idle.
    [Fact]
    public void A_grid_of_ten_thousand_nodes_balances_its_losses_at_a_voltage_that_suits_its_loads()
    {
        PowerCase grid = new SystemBuilder(Region.SampleCounty, seed: 33).AddPower(1500, 2400, 6100).Engineer().Power;

        var figures = GridFigures.Of(grid, mostOutages: 20);
        Assert.True(figures.AreRealistic, figures.ToString());
    }

    [Theory]
    [InlineData(1, 0, 0)]
    [InlineData(0.4, 0.11, 0.3)]
    public void The_security_level_sets_the_share_of_outages_that_overload(double level, double least, double most) =>
        Assert.InRange(GridFigures.Of(Grid(new() { SecurityLevel = level, HighestLoading = 1, MedianLoading = 1 })).OverloadingShare, least, most);

    [Fact]
    public void A_mix_is_met_with_its_reserve_and_costs()
    {
        PowerCase grid = Grid(new() { Mix = new() { Gas = 0.5, Hydro = 0.2, Wind = 0.3 }, CapacityOverLoad = 2, CostPerMwh = new() { Gas = 72 } });

        double loadW = grid.Buses.Sum(bus => bus.LoadW);
        ILookup<string, Generator> byFuel = grid.Generators.ToLookup(plant => plant.Fuel);
        Assert.Equal([1, 0.4, 0.6], ((string[])["ng", "hydro", "wind"]).Select(fuel => byFuel[fuel].Sum(plant => plant.CapacityW.Value) / loadW), (a, b) => Math.Abs(a - b) < 0.01);
        Assert.All(byFuel["wind"], farm => Assert.Equal(0.3 * farm.CapacityW.Value, farm.OutputW, tolerance: 1));
        Assert.All(byFuel["ng"], plant => Assert.Equal(2e-8, plant.CostPerJ.Value, tolerance: 1e-15));
    }

    [Fact]
    public void The_dispatch_covers_the_ac_losses_within_the_reactive_limits()
    {
        PowerCase grid = Grid(new());

        AcFlowSolution flow = grid.SolveAc(reactiveLimits: true).Solution;

        Assert.Empty(flow.LimitedBuses);
        Assert.Empty(flow.Warnings);
        Assert.Equal(grid.Generators.Select(plant => plant.OutputW), flow.OutputsVa.Select(output => output.Real), (a, b) => Math.Abs(a - b) < 1e6);
    }

    public static TheoryData<string, string> Impossible => new()
    {
        { "firm", "Mix has too little firm capacity" },
        { "kinds", "Mix has 3 kinds of supply, but the power network has only 2" },
        { "sum", "Mix add up to 0.5" },
        { "voltage", "LowestVoltageV of 480" },
        { "class", "LowestVoltageV is 100000. It must be one of" },
        { "level", "SecurityLevel is 2" },
    };

    [Theory]
    [MemberData(nameof(Impossible))]
    public void Settings_that_cannot_be_met_are_named(string fault, string words)
    {
        PowerAssumptions power = fault switch
        {
            "firm" => new() { Mix = new() { Gas = 0.3, Solar = 0.7 } },
            "kinds" => new() { Mix = new() { Gas = 0.4, Import = 0.4, Hydro = 0.2 } },
            "sum" => new() { Mix = new() { Gas = 0.5 } },
            "voltage" => new() { LowestVoltageV = 480 },
            "class" => new() { LowestVoltageV = 100e3 },
            _ => new() { SecurityLevel = 2 },
        };
        SystemBuilder builder = new SystemBuilder(Region.SampleCounty).AddPower(2, 2, 8);

        Assert.Contains(words, Assert.Throws<InvalidInputException>(() => builder.Engineer(new() { Power = power })).Message);
    }

    [Fact]
    public void Stated_sizes_are_kept_unless_they_are_to_be_hidden()
    {
        SystemBuilder builder = new SystemBuilder().Add(Triangle(supplyW: 77e6));

        PowerCase kept = builder.Engineer().Power, hidden = builder.Engineer(new() { KeepStatedSizes = false }).Power;

        Assert.Equal((77e6, 41e6, 0.125), (kept.Generators[0].CapacityW.Value, kept.Branches[0].RatingW.Value, kept.Branches[1].ReactancePu));
        Assert.NotEqual(41e6, hidden.Branches[0].RatingW);
        Assert.Equal(1.6, hidden.Generators[0].CapacityW.Value / hidden.Buses.Sum(bus => bus.LoadW), tolerance: 0.01);
    }

    [Fact]
    public void Stated_supplies_that_are_too_small_are_refused() =>
        Assert.Contains("firm capacity of 5 MW", Assert.Throws<InvalidInputException>(() => new SystemBuilder().Add(Triangle(supplyW: 5e6)).Engineer()).Message);

    // 3,600 nodes are studied in windows, and here some are solved afresh without the edge.
    [Theory]
    [InlineData(8, 1e-9)]
    [InlineData(60, 0.1)]
    public void Worst_flows_cover_those_of_solving_each_outage_afresh(int side, double tolerance)
    {
        var random = new RandomStream(side);
        int[] nodes = [.. Enumerable.Range(0, side * side)];
        (int From, int To)[] ends = [.. nodes.Where(node => node % side > 0).Select(node => (node - 1, node)), .. nodes.Skip(side).Where(node => node % side == 0 || random.Next(3) == 0).Select(node => (node - side, node))];
        double[] conductances = Array.ConvertAll(ends, _ => random.NextDouble(1, 4));
        Infeed[] infeeds = [.. nodes.Where(node => node % 4 == 0).Select(node => new Infeed(node, Output: 4, Spare: 0))];
        PlanePoint[] positions = Array.ConvertAll(nodes, node => new PlanePoint(node % side, node / side));
        var network = new LinearNetwork(new Adjacency(nodes.Length, ends), positions, conductances, Array.ConvertAll(nodes, _ => 1.0), infeeds);
        var grid = new PowerCase(nodes.Select(node => new Bus(node) { LoadW = 1 }), infeeds.Select(infeed => new Generator(infeed.Node, 4)), ends.Zip(conductances, (end, b) => new Branch(end.From, end.To, 1 / b)));

        var study = new OutageStudy(network, new Workload(2, default));

        double[] worst = Array.ConvertAll(study.Flows, Math.Abs);
        foreach (int lost in Enumerable.Range(0, ends.Length).Where(edge => side == 8 || edge % 97 == 0))
        {
            DcFlowSolution flow = GridFigures.Without(grid, row => row == lost).SolveDc().Solution;
            bool splits = flow.IslandCount > 1 || flow.AnglesRad.Contains(null);
            Assert.Equal(splits, study.Overloads[lost] is null);
            worst = splits ? worst : [.. worst.Zip(flow.FlowsW, (most, now) => Math.Max(most, Math.Abs(now)))];
        }

        Assert.All(worst.Zip(study.Worst), pair => Assert.InRange(pair.Second, pair.First - tolerance, side == 8 ? pair.First + tolerance : double.MaxValue));
    }

    // Two plants at the ends of a chain each give 5 to the middle. With one out, the other sends all 10, or what it can.
    [Theory]
    [InlineData(9, 10)]
    [InlineData(2, 7)]
    public void A_lost_supply_is_made_up_by_the_others(double spare, double worst)
    {
        var chain = new LinearNetwork(new Adjacency(3, [(0, 1), (1, 2)]), new PlanePoint[3], [1, 1], [0, 10, 0], [new(0, 5, spare), new(2, 5, spare)]);

        Assert.Equal([worst, worst], new OutageStudy(chain, new Workload(1, default)).Worst, (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Fact]
    public void Any_small_system_is_engineered_and_serves_everyone()
    {
        for (int seed = 0; seed < 30; seed++)
        {
            var random = new RandomStream(seed);
            double sideM = 2000 * Math.Pow(100, random.NextDouble()), people = 1000 * Math.Pow(2000, random.NextDouble());
            Region region = Region.Plane(sideM, sideM).WithPopulation([.. Enumerable.Range(0, 5).Select(_ => new PopulationPoint(random.NextDouble(0, sideM), random.NextDouble(0, sideM), people / 5))]);
            Wiring wiring = ((Wiring[])[Quick, Quick, Wiring.Published, Wiring.Ouyang, Wiring.Fu])[seed % 5];

            CoupledModel model = new SystemBuilder(region, seed).WithWiring(wiring).Add(Sector.Power, Counts()).Add(Sector.Gas, Counts()).Engineer(new() { Season = (Season)(seed % 4) });

            History day = model.Simulate([], TimeSpan.FromHours(24));
            Assert.Equal((0, 0), (day.PersonHoursWithout(Sector.Power), day.PersonHoursWithout(Sector.Gas)));
            Assert.InRange(model.Power.SolveAc().Solution.LowestVoltagePu, 0.95, 1.06);

            FacilityCounts Counts() => new(1 + random.Next(5), random.Next(4), 1 + random.Next(10));
        }
    }

    private static SystemBuilder County(int seed, int times = 1) => new SystemBuilder(Region.SampleCounty, seed).AddPower(9 * times, 14 * times, 37 * times, Quick);

    private static PowerCase Grid(PowerAssumptions power) => County(seed: 3).Engineer(new() { Power = power }).Power;

    private static Network Triangle(double supplyW) => new(Sector.Power,
        [
            new Node("plant", NodeRole.Supply, new(0, 0)) { Capacity = supplyW },
            new Node("a", NodeRole.Demand, new(4000, 0)) { Population = 8000 },
            new Node("b", NodeRole.Demand, new(0, 3000)) { Population = 5000 },
        ],
        [new Link("1", "plant", "a") { Capacity = 41e6 }, new Link("2", "plant", "b") { SusceptanceWPerRad = 8e8 }, new Link("3", "a", "b")]);
}
