using System.Globalization;
using InfraSynth.Geography;
using InfraSynth.Hardening;
using InfraSynth.Networks.WaterModels;
using InfraSynth.Optimization;
using InfraSynth.Tests;
using NetTopologySuite.Geometries;

namespace InfraSynth.IO.Tests.Hardening;

public sealed class HardeningFileTests : IDisposable
{
    private const string Star = """
        33D32945 STP File, STP Format Version 1.0
        SECTION Comment
        Name "A star in a triangle"
        END
        Section Graph
        Nodes 4
        Edges 6
        E 1 2 5
        E 2 3 5
        E 1 3 5
        E 1 4 3
        e	2  4 3 # a spoke
        E 3 4 3
        End
        SECTION Terminals
        Terminals 3
        T 1
        T 2
        T 3
        END
        SECTION Coordinates
        DD 1 0 0
        END
        EOF
        """;

    private const string Pipes = """
        id,diameter_in,price,wkt
        trunk,30,0,"LINESTRING (0 -100, 0 0)"
        main,8,900,"LINESTRING (0 0, 300 0)"
        tee,6,50,"LINESTRING (100 0.5, 100 200)"
        main.2,6,70,"LINESTRING (200 -50, 200 50)"
        """;

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_SteinLib_file_gives_the_star() => Assert.Equal(["4", "5", "6"], SteinerFile.Read(folder.Write("a.stp", Star)).Solve().Solution.PipeIds);

    [Theory]
    [InlineData("E 1 3 5", "E 1 3 -5", "line 10: The edge from 1 to 3 has a cost of -5")]
    [InlineData("E 1 3 5", "E 1 9 5", "line 10: Node '9'")]
    [InlineData("E 1 3 5", "A 1 3 5", "line 10: 'A 1 3 5' is not")]
    [InlineData("E 1 3 5\n", "", "announces 6 edges and holds 5")]
    [InlineData("T 3\n", "", "announces 3 terminals and holds 2")]
    [InlineData("T 3", "TP 3 10", "prizes")]
    [InlineData("Coordinates", "MaximumDegrees", "another kind")]
    [InlineData("Graph", "Grape", "before the Nodes line")]
    public void A_bad_Steiner_file_is_refused_with_its_place(string good, string bad, string message) =>
        Assert.Contains(message, Assert.Throws<InvalidInputException>(() => SteinerFile.Read(folder.Write("a.stp", Star.Replace(good, bad)))).Message);

    [Fact]
    public void Published_optima_are_proved()
    {
        string[] slow = ["wrp3-80", "wrp3-88", "wrp4-76", "alue", "taq0903", "I085"];
        foreach (Dictionary<string, string> row in ReferenceData.Rows("steiner", "optima.csv").Where(row => !slow.Any(row["file"].Contains)))
        {
            SolveResult<HardeningPlan> result = SteinerFile.Read(ReferenceData.PathOf("steiner", row["file"])).Solve(options: new() { TimeLimit = null });
            double optimum = double.Parse(row["optimum"], CultureInfo.InvariantCulture);
            Assert.Equal((row["file"], optimum, optimum), (row["file"], result.Objective, result.Bound));
        }
    }

    [Fact]
    public void A_pipe_layer_joins_at_tees_and_not_at_crossings()
    {
        HardeningProblem problem = HardeningFiles.FromPipes(Plane("pipes.csv", Pipes), new() { CostName = "price" });

        Assert.Equal(["trunk", "main", "main.3", "tee", "main.2"], problem.Pipes.Select(pipe => pipe.Id));
        Assert.Equal(350, problem.WithCustomers(Plane("a.csv", "x,y\n100,190")).Solve().Objective.Value, 0.01);
        Assert.Contains("'school'", problem.WithCustomers(Plane("b.csv", "name,x,y\nschool,200,60")).Solve().Message);
    }

    [Fact]
    public void Tables_give_costs_and_groups()
    {
        HardeningProblem star = SteinerFile.Read(folder.Write("a.stp", Star));
        const string Costs = "Pipe;Cost\n1;1,5\n2;2\n3;9\n4;3\n5;3\n6;3\n";
        HardeningProblem priced = HardeningFiles.WithCosts(star, folder.Write("costs.csv", Costs));

        Assert.Equal(3.5, priced.Solve().Objective);
        Assert.Equal(6.5, HardeningFiles.WithGroups(priced, folder.Write("groups.csv", "group,pipe\nestate,3\nestate,4\n")).Solve().Objective);
        Assert.Single(HardeningFiles.WithGroups(priced, folder.Write("spelt.csv", "group,pipe\nCaf\u00E9,3\nCAFE\u0301,4\n")).Groups);
        Assert.Contains("row 4: Pipe '3' has a cost of -9", BadInput.Refusal(() => HardeningFiles.WithCosts(star, folder.Write("a.csv", Costs.Replace(";9", ";-9")))));
        Assert.Contains("no cost for pipe '3'", BadInput.Refusal(() => HardeningFiles.WithCosts(star, folder.Write("b.csv", Costs.Replace("3;9\n", "")))));
        Assert.Contains("'estate' has no pipes", BadInput.Refusal(() => HardeningFiles.WithGroups(star, folder.Write("c.csv", "group,pipe\nestate,\npark,1\n"))));
        Assert.Contains("row 3: pipe has no value", BadInput.Refusal(() => HardeningFiles.WithGroups(star, folder.Write("d.csv", "group,pipe\nestate,3\nestate,\n"))));
        Assert.Contains("e.csv has no groups", BadInput.Refusal(() => HardeningFiles.WithGroups(star, folder.Write("e.csv", "group,pipe\n"))));
    }

    [Fact]
    public void A_plan_is_written_by_instalment()
    {
        HardeningProblem problem = HardeningFiles.FromPipes(Plane("pipes.csv", Pipes.Replace("100 0.5", "100 0"))).WithCustomers(Plane("a.csv", "name,x,y\nfar,300,0\nnear,100,0\nsafe,0,0"));

        CsvTables.Write(problem.Solve().Solution.InInstalments([100, 200]), folder["out"]);

        Assert.Equal("id,from,to,length_m,cost,instalment\nmain,N2,N3,100,100,1\nmain.3,N3,N4,200,200,2\n", File.ReadAllText(folder["out/plan.csv"]));
        Assert.Equal("kind,id,node,instalment\ncustomer,far,N4,2\ncustomer,near,N3,1\ncustomer,safe,N2,0\n", File.ReadAllText(folder["out/service.csv"]));
        Assert.EndsWith("\n1,100,100,100,1,2,0\n2,200,200,300,2,3,0\n", File.ReadAllText(folder["out/instalments.csv"]));
        Assert.Equal(["1 LINESTRING (0 0, 100 0)", "2 LINESTRING (100 0, 300 0)", "2 POINT (300 0)", "1 POINT (100 0)", "0 POINT (0 0)"],
            GisFile.Read(folder["out/plan.geojson"]).Features.Select(feature => $"{feature.Text("instalment")} {feature.Shape}"));
    }

    [Theory]
    [InlineData("Net6")]
    [InlineData("ky4")]
    public void A_real_model_is_planned_against_made_up_hazards(string name)
    {
        WaterModel model = EpanetFile.Read(ReferenceData.PathOf("epanet", $"{name}.inp"));
        var map = new Envelope(model.Nodes.Select(node => new Coordinate(node.Position.Value.X, node.Position.Value.Y)));
        var zone = new MapLayer("Zone", [new MapFeature(new Point(map.Centre).Buffer(map.MinExtent / 3))], onGlobe: false);
        HardeningProblem problem = HardeningProblem.For(model).WithHazards(new() { Liquefaction = zone }).WithCoverage(new CoverageGrid())
            .WithCustomers(model.Nodes.Where((_, index) => index % 40 == 0).Select(node => node.Id));

        SolveResult<HardeningPlan> result = problem.Solve(options: new() { TimeLimit = null });

        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.InRange(result.Solution.Pipes.Count, 20, problem.Pipes.Count(pipe => pipe.IsThreatened) / 2);
        Assert.All(result.Solution.PipeIds.Take(20), id => Assert.False(new HardeningPlan(problem, result.Solution.PipeIds.Except([id])).IsComplete));
    }

    [Fact]
    public void The_Los_Angeles_layers_threaten_the_pipes_that_lie_in_them()
    {
        MapLayer zones = GisFile.Read(ReferenceData.PathOf("hazards", "la_liquefaction.geojson")), faults = GisFile.Read(ReferenceData.PathOf("hazards", "la_faults.geojson"));
        string stubs = string.Concat(Enumerable.Range(0, 900).Select(i => (X: -118.6 + i % 30 * 0.015, Y: 33.8 + i / 30 * 0.015))
            .Select(at => FormattableString.Invariant($"\"LINESTRING ({at.X} {at.Y}, {at.X + 0.001} {at.Y})\",1\n")));
        MapLayer layer = GisFile.Read(folder.Write("stubs.csv", "wkt,kind\n" + stubs));
        HardeningProblem problem = HardeningFiles.FromPipes(layer);

        Geometry[] shapes = [.. zones.Features.Select(zone => zone.Shape)], traces = [.. faults.Features.Select(fault => fault.Shape)];
        Assert.Equal(layer.Features.Select(pipe => shapes.Any(pipe.Shape.Intersects)), problem.WithHazards(new() { Liquefaction = zones }).Pipes.Select(pipe => pipe.IsThreatened));

        // Here 152.4 m is from 0.00137° to 0.00166°, by direction.
        (double Degrees, bool IsThreatened)[] near = [.. layer.Features.Zip(problem.WithHazards(new() { Faults = faults }).Pipes, (line, pipe) => (traces.Min(line.Shape.Distance), pipe.IsThreatened))];
        Assert.All(near, pipe => Assert.True(pipe.IsThreatened ? pipe.Degrees < 0.00167 : pipe.Degrees > 0.00136));
        Assert.Contains(near, pipe => pipe.IsThreatened);
    }

    private MapLayer Plane(string name, string text) => GisFile.Read(folder.Write(name, text), new GisOptions { CoordinateSystem = "metres" });
}
