using InfraSynth.Generation;
using InfraSynth.Geography;
using InfraSynth.Hardening;
using InfraSynth.Networks;
using InfraSynth.Networks.WaterModels;
using InfraSynth.Numerics;
using InfraSynth.Optimization;
using InfraSynth.Spatial;
using NetTopologySuite.IO;
using static InfraSynth.Tests.BadInput;

namespace InfraSynth.Tests.Hardening;

public class ProblemTests
{
    private static MapLayer Layer(bool onGlobe, params string[] shapes) => new("Layer", shapes.Select(shape => new MapFeature(new WKTReader().Read(shape))), onGlobe);

    /// <summary>Pipes p0 to p9 in a row along the x axis, each 100 m long, with a source at n0.</summary>
    private static HardeningProblem Row(Projection projection = null) => new(Enumerable.Range(0, 10).Select(i =>
        new HardeningPipe($"p{i}", $"n{i}", $"n{i + 1}", 100) { Path = [new(100 * i, 0), new(100 * i + 100, 0)] }), ["n0"], projection: projection);

    private static string Threatened(HardeningProblem problem) => string.Join(' ', problem.Pipes.Where(pipe => pipe.IsThreatened).Select(pipe => pipe.Id));

    [Fact]
    public void A_pipe_is_threatened_within_500_ft_of_a_fault()
    {
        Assert.Equal("p2 p3 p4 p5 p6", Threatened(Row().WithHazards(new() { Faults = Layer(false, "LINESTRING (450 -900, 450 900)") })));
        Assert.Equal("p3 p4 p5 p6", Threatened(Row().WithHazards(new() { Faults = Layer(false, "LINESTRING (452.5 -900, 452.5 900)") })));
        Assert.Equal("p4", Threatened(Row().WithHazards(new() { Faults = Layer(false, "LINESTRING (450 -900, 450 900)"), FaultDistanceM = 0 })));
    }

    [Fact]
    public void A_pipe_is_threatened_where_it_touches_a_zone_but_not_inside_its_hole()
    {
        var hazards = new SeismicHazards { Liquefaction = Layer(false, "POLYGON ((100 -90, 850 -90, 850 90, 100 90, 100 -90), (390 -50, 610 -50, 610 50, 390 50, 390 -50))") };

        Assert.Equal("p0 p1 p2 p3 p6 p7 p8", Threatened(Row().WithHazards(hazards)));
        Assert.Equal("p0 p1 p2 p3 p4 p5 p6 p7 p8", Threatened(Row().WithHazards(hazards with { LiquefactionDistanceM = 20 })));
    }

    [Theory]
    [InlineData(10, "LINESTRING (10.008 -40, 10.008 80)")]
    [InlineData(179.999, "LINESTRING (-179.993 -40, -179.993 80)")]
    public void A_long_fault_on_the_globe_is_measured_in_true_metres(double longitude, string fault)
    {
        // At 60° north, 0.008° of longitude is 446 m, and 0.0013° of latitude is 145 m.
        HardeningProblem row = Row(new Projection(longitude, 60));

        Assert.Equal("p2 p3 p4 p5", Threatened(row.WithHazards(new() { Faults = Layer(true, fault, "LINESTRING (-100 -60, -101 -61)") })));
        Assert.All(row.WithHazards(new() { Faults = Layer(true, "LINESTRING (-180 60.0013, 180 60.0013)") }).Pipes, pipe => Assert.True(pipe.IsThreatened));
        Assert.Empty(Threatened(row.WithHazards(new() { Faults = Layer(true, "LINESTRING (-180 60.0014, 180 60.0014)") })));
    }

    [Fact]
    public void A_trunk_main_is_a_source_that_never_fails()
    {
        HardeningProblem problem = new HardeningProblem([new("a", "s", "t", 5), new("trunk", "t", "u", 7) { DiameterM = 24 * 0.0254 }, new("b", "u", "v", 1) { DiameterM = 0.6 }], ["s"]).WithCustomers("v");

        Assert.Equal(["b"], problem.Solve().Solution.PipeIds);
        Assert.Equal(13, problem.WithTrunkMains(null).Solve().Objective);
        Assert.Equal(0, problem.WithTrunkMains(0.5).Solve().Objective);
    }

    [Fact]
    public void Customers_draw_from_the_nearest_node()
    {
        HardeningProblem problem = Row().WithCustomers(Layer(false, "POINT (240 30)", "POLYGON ((650 10, 750 10, 750 50, 650 50, 650 10))"));

        Assert.Equal([new("customer 1", "n2"), new CriticalCustomer("customer 2", "n7")], problem.Customers);
        Assert.Contains("'customer 1' is 2000 m", Refusal(() => Row().WithCustomers(Layer(false, "POINT (3000 0)"))));
    }

    [Fact]
    public void A_cell_is_covered_by_the_pipes_within_three_hops_of_its_centre()
    {
        HardeningProblem problem = Row().WithCoverage(new CoverageGrid());

        Assert.Equal(["p2", "p3", "p4", "p5", "p6", "p7"], Assert.Single(problem.Groups).Pipes);
        Assert.Equal(["p0", "p1", "p2"], problem.Solve().Solution.PipeIds);
        Assert.Equal(["p0 p1", "p2 p3", "p4 p5", "p6 p7", "p8 p9"], Row().WithCoverage(new CoverageGrid { CellM = 200, Hops = 1 }).Groups.Select(group => string.Join(' ', group.Pipes)));
    }

    [Fact]
    public void Contraction_keeps_the_dearer_parallel_pipe_that_covers_a_group()
    {
        var problem = new HardeningProblem([new("cheap", "s", "a", 2), new("dear", "s", "b", 3), new("sound", "a", "b", 9) { IsThreatened = false }], ["s"], [new("clinic", "a")], [new("area", ["dear"])]);

        Assert.Equal(["dear"], problem.Solve().Solution.PipeIds);
    }

    [Fact]
    public void A_model_gives_its_tanks_as_sources_and_its_map_in_feet_to_the_hazards()
    {
        var model = new WaterModel(
        [
            new Tank("T", 10, 1, 0, 2, 5) { Position = new PlanePoint(0, 0) }, new Junction("A", 0) { Position = new PlanePoint(1000, 0) },
            new Junction("B", 0) { Position = new PlanePoint(2000, 0) }, new Junction("C", 0) { Position = new PlanePoint(2000, 1) },
            new Pipe("TA", "T", "A", 304.8, 0.2, 100), new Pipe("AB", "A", "B", 304.8, 0.2, 100), new Valve("V", "B", "C", 1, ValveKind.PressureReducing, 5),
        ]);
        HardeningProblem problem = HardeningProblem.For(model).WithCustomers("C");

        Assert.Equal(["T"], problem.Sources);
        Assert.Equal(["TA", "AB"], problem.Solve().Solution.PipeIds);
        Assert.Equal("AB", Threatened(problem.WithHazards(new() { Faults = Layer(false, "LINESTRING (1501 -9, 1501 9)") })));
        Assert.Equal("TA AB", Threatened(problem.WithHazards(new() { Faults = Layer(false, "LINESTRING (1499 -9, 1499 9)") })));
    }

    [Fact]
    public void A_generated_network_stays_connected_without_the_pipes_that_are_not_hardened()
    {
        Network water = new SystemBuilder(Region.SampleCounty, seed: 3).AddWater(supply: 3, transmission: 4, demand: 15).Build().Water;
        HardeningPlan plan = HardeningProblem.For(water).WithTrunkMains(null).Solve().Solution;
        var left = new Network(Sector.Water, water.Nodes, water.Links.Where(link => plan.PipeIds.Contains(link.Id)));
        DisjointSets pieces = left.Pieces();

        Assert.True(plan.Pipes.Count < water.Links.Count);
        Assert.All(left.Demands, demand => Assert.Contains(left.Supplies, supply => pieces.Find(left.IndexOf(supply.Id)) == pieces.Find(left.IndexOf(demand.Id))));
    }

    [Fact]
    public void What_water_cannot_reach_is_named()
    {
        SolveResult<HardeningPlan> result = new HardeningProblem([new("a", "s", "t", 1), new("b", "x", "y", 1)], ["s"], [new("clinic", "y"), new("school", "t")], [new("estate", ["b"])]).Solve();

        Assert.Equal((SolveStatus.Infeasible, 2), (result.Status, result.Causes.Count));
        Assert.Matches("customer 'clinic' at node 'y'.*group 'estate'", result.Message);
    }

    [Fact]
    public void Bad_elements_are_named()
    {
        Assert.Contains("Pipe 'p3' has a cost of -1", Refusal(() => Row().WithCosts(pipe => pipe.Id == "p3" ? -1 : 1)));
        Assert.Contains("Pipe 'p0' has a cost of NaN", Refusal(() => Row().WithCosts(_ => double.NaN)));
        Assert.Contains("group 'estate' has no pipes", Refusal(() => Row().WithGroups(new CoverageGroup("estate", []))));
        Assert.Contains("'estate' names pipe 'q'", Refusal(() => Row().WithGroups(new CoverageGroup("estate", ["q"]))));
        Assert.Contains("node 'n99'", Refusal(() => Row().WithCustomers("n99")));
        Assert.Contains("no source", Refusal(() => Row().WithCustomers("n1").WithSources().Solve()));
        Assert.Contains("nothing to plan", Refusal(() => Row().Solve()));
        Assert.Contains("on the globe", Refusal(() => Row().WithHazards(new() { Faults = Layer(true, "LINESTRING (0 0, 1 1)") })));
        Assert.Contains("as polygons", Refusal(() => Row().WithHazards(new() { Liquefaction = Layer(false, "LINESTRING (0 0, 1 1)") })));
    }
}
