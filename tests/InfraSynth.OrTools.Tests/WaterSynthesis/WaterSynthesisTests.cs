using InfraSynth.Flow;
using InfraSynth.Generation;
using InfraSynth.Geography;
using InfraSynth.Hydraulics;
using InfraSynth.IO;
using InfraSynth.Networks;
using InfraSynth.Networks.WaterModels;
using InfraSynth.Optimization;
using InfraSynth.Spatial;
using InfraSynth.Tests;
using InfraSynth.WaterSynthesis;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;

namespace InfraSynth.OrTools.Tests;

public sealed class WaterSynthesisTests
{
    private static readonly WaterSynthesisOptions Published = WaterSynthesisOptions.Published;
    private static readonly WaterSite West = new(new WaterPlant(-10, 0, 0.05));

    [Fact]
    public void Pipes_follow_the_flow_and_equation_1()
    {
        SolveResult<SyntheticWaterNetwork> result = Problem(Streets.Of("0 0, 2000 0", "2000 0, 2000 500", "2000 0, 3000 0"), West with { Use = WaterUse.OfFlows((1990, 10, 0.03), (3000, 0, 0.01)) })
            .Solve(new OrToolsFlowSolver(), Published);

        // √(4 × 6.76 × f / (1.52 π)) for 0.04 and 0.01 m³/s. The side road serves nobody.
        Assert.Equal([(10, 0.4759), (1000, 0.2380), (2000, 0.4759)], Pipes(result.Solution).Select(pipe => (pipe.LengthM, Math.Round(pipe.DiameterM, 4))).Order());
        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.Equal(2010 * 0.04 + 1000 * 0.01, result.Objective.Value, tolerance: 1e-4);
        Assert.Equal(70, ((Reservoir)result.Solution.Model.Node("R1")).HeadM);
        Assert.Contains(result.Solution.Notes, note => note.Contains("flat ground was assumed"));
    }

    [Fact]
    public void A_plant_has_a_connector_each_way_within_reach()
    {
        SyntheticWaterNetwork network = Solve(Streets.Of("200 0, 900 0", "0 300, 0 900", "-400 0, -900 0", "0 -1600, 0 -2000"), new WaterSite(new WaterPlant(0, 0, 0.01)));

        Assert.Equal([200, 300, 400], Pipes(network).Where(pipe => pipe.From == "R1").Select(pipe => pipe.LengthM).Order());
        Assert.Contains(network.Notes, note => note.Contains("0.4 km of road"));
        Assert.Equal(0.01, network.State.ServedM3S, tolerance: 1e-7);
    }

    [Theory]
    [InlineData(100, 5)]
    [InlineData(99, 4)]
    public void A_loop_is_added_only_if_it_halves_the_way(int depthM, int roads)
    {
        // The open side is 200 m. The way round is 200 m and twice the depth.
        MapLayer ring = Streets.Of("0 0, 100 0", "100 0, 200 0", $"0 0, 0 {depthM}", $"200 0, 200 {depthM}", $"0 {depthM}, 200 {depthM}");
        var site = new WaterSite(new WaterPlant(100, -1499, 0.01)) { Use = WaterUse.OfFlows((0, depthM, 0.001), (200, depthM, 0.001)) };

        Assert.Equal(roads, Pipes(Solve(ring, site, Published)).Count(pipe => pipe.Description != "connection"));
    }

    [Fact]
    public void Association_takes_the_widest_aligned_pipe_from_the_smallest_buffer()
    {
        PlanePoint[][] roads = [Path(0, 0, 100, 0), Path(100, 0, 200, 0), Path(0, 15, 100, 15), Path(50, -60, 50, 60), Path(0, 200, 100, 200), Path(0, 400, 100, 400)];
        (PlanePoint[], double)[] pipes = [(Path(0, 1, 103, 1), 0.3), (Path(0, -1, 200, -1), 0.1), (Path(100, 230, 0, 230), 0.2), (Path(0, 450, 100, 450), 0.5), (Path(30, 370, 70, 430), 0.4)];

        (int[] matches, double strayM) = SpatialAssociation.Match(roads, pipes, default);

        Assert.Equal([0, 1, -1, -1, 2, -1], matches);
        Assert.Equal(100 + Math.Sqrt(40 * 40 + 60 * 60), strayM, tolerance: 1e-9);
    }

    [Fact]
    public void Known_pipes_keep_their_size_and_empty_roads_stay_empty()
    {
        WaterSite site = West with { Pipes = [Record("0 2, 300 2", 0.187), Record("400 300, 400 400", 0.063)], Use = WaterUse.OfFlows((300, 100, 0.02)) };
        SyntheticWaterNetwork guessed = Solve(Streets.Grid(5, 100), site);
        SyntheticWaterNetwork surveyed = Solve(Streets.Grid(5, 100), site with { SurveyedArea = new WKTReader().Read("POLYGON ((-9 -9, 290 -9, 290 500, -9 500, -9 -9))") });

        Assert.Equal([0.063, 0.187, 0.187, 0.187], Pipes(guessed).Where(pipe => pipe.Description == "known").Select(pipe => pipe.DiameterM).Order());
        Assert.All(Pipes(guessed).Where(pipe => pipe.Description != "known"), pipe => Assert.Contains(pipe.DiameterM, new[] { 0.08, 0.1, 0.15, 0.2, 0.25 }));
        Assert.DoesNotContain(surveyed.Model.Nodes.OfType<Junction>(), node => node.Position is { X: < 290, Y: > 0 });
    }

    [Fact]
    public void The_diameter_error_weighs_every_road_by_length()
    {
        WaterSynthesisProblem problem = Problem(Streets.Of("0 0, 2000 0", "2000 0, 2000 1000"), West with { Pipes = [Record("0 0, 2000 0", 0.3), Record("2000 0, 2000 1000", 0.1)], Use = WaterUse.OfFlows((2000, 0, 0.01)) });
        SyntheticWaterNetwork blind = problem.Revealing(0, 1).Solve(new OrToolsFlowSolver(), Published).Solution;

        Assert.Equal((2000 * (0.3 - 0.23796) + 1000 * 0.1) / 3000, blind.DiameterErrorM.Value, tolerance: 1e-5);
        Assert.Equal(blind.DiameterErrorM, blind.HiddenDiameterErrorM);
        Assert.Equal(0, problem.Solve(new OrToolsFlowSolver()).Solution.DiameterErrorM);
    }

    [Fact]
    public void The_multiplier_is_calibrated_and_seeds_repeat()
    {
        string Text(long? seed) => EpanetFile.ToText(Solve(Streets.Grid(8, 100), West, new() { Seed = seed }).Model);

        Assert.Equal(0.152, Solve(Streets.Grid(8, 100), West, Published with { MeanDiameterM = 0.152 }).MeanDiameterM, tolerance: 0.001);
        Assert.Equal(Text(1), Text(1));
        Assert.Equal(3, new[] { Text(null), Text(1), Text(2) }.Distinct().Count());
    }

    [Fact]
    public void The_design_pass_holds_pressures_on_random_hills()
    {
        var random = new Random(2);
        for (int trial = 0; trial < 12; trial++)
        {
            (double height, double east, double north) = (random.Next(60, 250), random.Next(300, 900), random.Next(300, 900));
            var site = new WaterSite([.. Enumerable.Range(0, 1 + trial % 3).Select(_ => new WaterPlant(random.Next(2200), random.Next(2200), 0.1))])
            {
                Terrain = new Terrain((x, y) => 300 + height * Math.Sin(x / east) * Math.Cos(y / north)),
                Tanks = trial % 4 == 0 ? [new TankRecord(1000, 1000)] : [],
            };
            SyntheticWaterNetwork network = Solve(Streets.Grid(12, 200), site);

            Assert.Empty(network.OutOfRange);
            foreach (double factor in new[] { 0.2, 1, 2.5 })
                Assert.All(network.Model.With(new HydraulicOptions { DemandMultiplier = factor }).Simulate().Snapshots[0].Users, node => Assert.InRange(node.PressureM, 20, 100));
            Assert.All(network.Model.Nodes.OfType<Reservoir>(), plant => Assert.InRange(-network.State.Node(plant.Id).OutflowM3S, 0.09, 0.11));
            Assert.NotEmpty(Solve(Streets.Grid(12, 200), site, new() { Pressures = null }).OutOfRange);
        }
    }

    [Fact]
    public void A_node_that_no_booster_can_reach_is_listed()
    {
        SyntheticWaterNetwork network = Solve(Streets.Of("0 0, 2000 0"), West with { Terrain = new Terrain((x, _) => Math.Max(0, x / 2)) });

        Assert.Equal("J2", Assert.Single(network.OutOfRange).Node);
        Assert.Contains(network.Notes, note => note.Contains("1 of 2 demand nodes"));
    }

    [Fact]
    public void Records_give_a_model_as_in_appendix_A()
    {
        WaterSite site = West with
        {
            Pipes = [Record("0 0, 1000 0", 0.3), Record("2000 0, 1006 0", null), Record("500 -300, 500 300", 0.1), Record("800 4, 800 200", 0.1)],
            Pumps = [new PumpRecord(1500, 20) { FlowM3S = 0.02 }],
            Tanks = [new TankRecord(2000, 30) { HeightM = 10 }],
            Terrain = new Terrain((x, _) => x / 20),
        };
        WaterModel model = WaterSynthesisProblem.FromRecords(site, Published, onGlobe: false).Solution.Model;
        Pump pump = model.Links.OfType<Pump>().Single();

        // The crossing pipe and the tee join nothing, and the gap of 6 m is closed.
        Assert.Equal([(10, 100), (30, 100), (500, 100), (500, 100), (1000, 100)], model.Links.OfType<Pipe>().Select(pipe => (pipe.LengthM, pipe.Roughness)).Order());
        Assert.Equal((0.02, 75), pump.HeadCurve.Points.Single());
        Assert.Equal((1000, 0.1524), model.Links.OfType<Pipe>().Where(pipe => pipe.To == pump.From).Select(pipe => (model.Node(pipe.From).Position.Value.X, pipe.DiameterM)).Single());
        Assert.Equal((100, 9, 0, 10), model.Nodes.OfType<Tank>().Select(tank => (tank.ElevationM, tank.InitialLevelM, tank.MinLevelM, tank.MaxLevelM)).Single());
        Assert.Equal(2040 + 196, WaterSynthesisProblem.FromRecords(site, onGlobe: false).Solution.LengthM, tolerance: 1);
    }

    [Fact]
    public void The_measures_match_hand_calculations()
    {
        SyntheticWaterNetwork Star(double headM) => Solve(Streets.Of("0 0, 0 3000", "0 0, 2000 0"), new WaterSite(new WaterPlant(-1000, 0, 1e-7) { HeadM = headM }), Published);
        WaterTopology shape = WaterEvaluation.Topology(Star(50).Model);
        Geometry[] zones = [new WKTReader().Read("POLYGON ((-9 -9, 9 -9, 9 9, -9 9, -9 -9))"), new WKTReader().Read("POLYGON ((99 -9, 9000 -9, 9000 9, 99 9, 99 -9))")];

        // A star of three links has the eigenvalues √3, 0, 0 and −√3.
        Assert.Equal([0.5, 1.5, 0, Math.Sqrt(3)], [shape.EdgeDensity, shape.MeanDegree, shape.Meshedness.Value, shape.SpectralGap], (a, b) => Math.Abs(a - b) < 1e-6);
        Assert.Equal((0.051, 1), WaterEvaluation.DiameterShares(Star(50).Model)[0]);
        Assert.Equal(12, WaterEvaluation.PressureErrorM(Star(50), Star(62), zones), tolerance: 0.01);
        Assert.Equal(50, WaterEvaluation.Outage(Star(50).Model, "R1").MeanPressureDropM.Value, tolerance: 0.01);
    }

    [Fact]
    public void A_road_network_is_coupled_and_solved()
    {
        Region region = Region.Plane(2200, 2200).WithPopulation((_, _) => 1, total: 9000);
        SyntheticWaterNetwork town = Solve(Streets.Grid(12, 200), West with { Use = WaterUse.OfPeople(region), Terrain = new Terrain((x, y) => (x + y) / 30) });
        InfrastructureSystem system = new SystemBuilder(region, seed: 1).Add(town.ToNetwork()).AddPower(1, 2, 6).AddGas(1, 1, 3).Couple().Build();

        Assert.Equal(9000, system.Water.Demands.Sum(node => node.Population.Value), tolerance: 1e-6);
        Assert.Equal(9000, town.ToNetwork(new DemandModel()).Demands.Sum(node => node.Population.Value), tolerance: 1e-6);
        Assert.Equal(1, FlowProblem.For(system).Solve().Solution.ServedFraction(Sector.Water), tolerance: 1e-6);
    }

    [Fact]
    public void Faults_in_the_site_name_their_cause()
    {
        (WaterSite Site, string Words)[] cases =
        [
            (West with { TotalDemandM3S = 0.06 }, "0.06 m³/s, which is above the plants' total capacity of 0.05"),
            (new WaterSite(new WaterPlant(-4000, 0, 1)), "is 4 km from the nearest road"),
            (West with { Use = WaterUse.OfFlows((9000, 0, 0.01)) }, "The demand does not overlap the roads"),
            (West with { Terrain = new Terrain((_, _) => double.NaN) }, "The terrain does not overlap"),
            (West with { Pipes = [Record("5000 0, 6000 0", 0.1)] }, "pipes do not overlap the roads"),
            (West with { Pipes = [Record("0 0, 100 0", 150)] }, "check its unit"),
            (West with { Tanks = [new TankRecord(9000, 0)] }, "tanks do not overlap"),
            (West with { Plants = [] }, "no treatment plant"),
        ];

        Assert.All(cases, fault => Assert.Contains(fault.Words, Assert.Throws<InvalidInputException>(() => Solve(Streets.Grid(3, 100), fault.Site)).Message));
        Assert.Throws<OperationCanceledException>(() => Problem(Streets.Grid(3, 100), West).Solve(new OrToolsFlowSolver(), null, new CancellationToken(canceled: true)));
    }

    private static PlanePoint[] Path(double x0, double y0, double x1, double y1) => [new(x0, y0), new(x1, y1)];

    private static PipeRecord Record(string corners, double? diameterM) => new(new WKTReader().Read($"LINESTRING ({corners})"), diameterM);

    private static IEnumerable<Pipe> Pipes(SyntheticWaterNetwork network) => network.Model.Links.OfType<Pipe>();

    private static WaterSynthesisProblem Problem(MapLayer streets, WaterSite site) => WaterSynthesisProblem.For(RoadGraph.Of(streets), site);

    private static SyntheticWaterNetwork Solve(MapLayer streets, WaterSite site, WaterSynthesisOptions options = null) => Problem(streets, site).Solve(null, options).Solution;
}
