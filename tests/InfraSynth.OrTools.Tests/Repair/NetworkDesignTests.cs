using System.Globalization;
using InfraSynth.Coupled;
using InfraSynth.Generation;
using InfraSynth.Geography;
using InfraSynth.IO;
using InfraSynth.Networks;
using InfraSynth.Networks.WaterModels;
using InfraSynth.Numerics;
using InfraSynth.Optimization;
using InfraSynth.Repair;
using InfraSynth.Tests;
using static InfraSynth.Tests.BadInput;

namespace InfraSynth.OrTools.Tests.Repair;

public sealed class NetworkDesignTests
{
    private static readonly OrToolsSolver Scip = new();

    /// <summary>A well of 10 for a town of 6 behind two pipes, and a farm of 1 behind one. The well's pump needs the bus.</summary>
    private static readonly RepairNetwork Valley = new(
        [
            new RepairNode("well", 10) { Supporters = [["bus"]] }, new RepairNode("bend", 0), new RepairNode("bus", 0),
            new RepairNode("town", -6) { UnmetPenalty = 100 }, new RepairNode("farm", -1) { UnmetPenalty = 100 },
            new RepairArc("upper", "well", "bend") { RepairCost = 5, FlowCost = 1, Sites = ["road"] },
            new RepairArc("lower", "bend", "town") { RepairCost = 5, Sites = ["road"] },
            new RepairArc("spur", "well", "farm") { RepairCost = 5 },
        ],
        new Dictionary<string, double> { ["road"] = 7 });

    [Fact]
    public void Planning_all_steps_finds_the_pair_that_single_steps_miss()
    {
        var problem = new RepairProblem(Valley, ["upper", "lower", "spur"], resources: 1, steps: 4);

        SolveResult<RepairSequence> best = problem.Solve(Scip);

        // Unmet: 700, 100, 0, 0. Then three repairs, the road twice, and three steps of flow. Single steps mend only the spur.
        Assert.Equal(SolveStatus.Optimal, best.Status);
        Assert.Equal(800 + 15 + 14 + 18, best.Objective.Value, 1e-6);
        Assert.Equal(4 * 600 + 5, problem.SolveStepByStep(Scip).Objective.Value, 1e-6);
    }

    [Fact]
    public void Both_methods_report_their_progress_and_stop_when_cancelled()
    {
        var problem = new RepairProblem(Valley, ["upper", "lower", "spur"], resources: 1, steps: 4);
        ProgressLog together = new(), byStep = new();
        using var stop = new CancellationTokenSource();

        Assert.Equal(847, problem.Solve(Scip, new() { Progress = together }).Objective.Value, 1e-6);
        Assert.Equal(2405, problem.SolveStepByStep(Scip, new() { Progress = byStep }).Objective.Value, 1e-6);

        together.AssertRoseToTheEnd();
        byStep.AssertRoseToTheEnd();
        var cancelling = new RepairOptions { Progress = new ProgressLog(_ => stop.Cancel()) };
        Assert.ThrowsAny<OperationCanceledException>(() => problem.Solve(Scip, cancelling, stop.Token));
    }

    [Fact]
    public void A_time_limit_means_the_same_in_the_options_and_as_an_argument()
    {
        var problem = new RepairProblem(Valley, ["upper", "lower", "spur"], resources: 1, steps: 4);
        TimeSpan past = TimeSpan.FromSeconds(-1);

        SolveResult<RepairSequence>[] rushed =
        [
            problem.Solve(Scip, new RepairOptions { TimeLimit = TimeSpan.Zero }),
            problem.SolveStepByStep(Scip, new RepairOptions { TimeLimit = TimeSpan.Zero }),
            problem.Solve(Scip, timeLimit: TimeSpan.Zero),
            problem.SolveStepByStep(Scip, past),
        ];

        // Nothing is repaired, so all 7 units go unmet in each of the 4 steps.
        Assert.All(rushed, result => Assert.Equal((Termination.TimeLimit, 2800), (result.Termination, Math.Round(result.Objective.Value))));
        Assert.Equal(SolveStatus.Optimal, problem.Solve(Scip, null, default).Status);
        Assert.Throws<InvalidInputException>(() => problem.Solve(Scip, new RepairOptions { TimeLimit = past }));
    }

    [Fact]
    public void A_site_is_paid_once_a_step_and_a_node_needs_its_supporter()
    {
        Assert.Equal(10 + 7 + 6, new RepairProblem(Valley, ["upper", "lower"], resources: 2).Solve(Scip).Objective.Value, 1e-6);
        Assert.Equal(["bus"], new RepairProblem(Valley, ["bus", "spur"], resources: 1).Solve(Scip).Solution.Steps[0].Repairs);
    }

    [Fact]
    public void Random_problems_equal_brute_force_on_maximum_flows() => Assert.All(Enumerable.Range(0, 60), seed =>
    {
        const int Nodes = 7, Steps = 3;
        var random = new RandomStream(seed);
        string AnyNode() => $"n{random.Next(Nodes)}";
        var network = new RepairNetwork(
        [
            .. Enumerable.Range(0, Nodes).Select(node => new RepairNode($"n{node}", random.Next(13) - 7) { Supporters = random.Next(4) == 0 ? [[AnyNode(), AnyNode()]] : [] }),
            .. Enumerable.Range(0, 10).Select(arc => new RepairArc($"a{arc}", AnyNode(), AnyNode()) { Capacity = random.Next(3) == 0 ? null : random.Next(6), RepairCost = random.NextDouble() }),
        ]);
        int[] damaged = [.. Enumerable.Range(0, 5).Select(_ => random.Next(network.Elements.Length)).Distinct()];

        // Each step repairs one element or none.
        double Least(int[] left, int steps) => steps == 0 ? 0 : left.Prepend(-1).Min(repaired =>
        {
            int[] after = [.. left.Except([repaired])];
            return (repaired < 0 ? 0 : network.Elements[repaired].RepairCost) + network.Unmet(after) + Least(after, steps - 1);
        });
        SolveResult<RepairSequence> result = new RepairProblem(network, damaged.Select(element => network.Elements[element].Id), 1, Steps).Solve(Scip);

        Assert.Equal(Least(damaged, Steps), result.Objective.Value, 1e-5);
        Assert.InRange(result.Bound.Value, 0, result.Objective.Value);
    });

    [Fact]
    public void Shelby_county_reaches_the_reference_optima()
    {
        RepairNetwork shelby = RepairTables.Read(ReferenceData.PathOf("indp"));
        IEnumerable<Dictionary<string, string>> single = ReferenceData.Rows("indp", "optima_single_step.csv").Where((_, place) => place % 3 == 0);
        IEnumerable<Dictionary<string, string>> quick = ReferenceData.Rows("indp", "optima_multi_step.csv").Where(row => row["proved"] == "True").OrderBy(row => Number(row["cpu_s"])).Take(2);

        Assert.All(single.Concat(quick), row =>
        {
            IReadOnlyList<string> damage = RepairTables.ReadDamage(ReferenceData.PathOf("indp", "damage.csv"), shelby, row["scenario"]);
            var problem = new RepairProblem(shelby, damage, Number(row["resources"]), (int)Number(row.GetValueOrDefault("steps", "1")));
            problem = row.GetValueOrDefault("rule") == "dec2py" ? problem.AsDec2py() : problem;
            Assert.Equal(1, problem.Solve(Scip).Objective.Value / Number(row.GetValueOrDefault("optimum") ?? row["best"]), 1e-6);
        });
    }

    [Fact]
    public void A_layout_and_a_model_count_the_people_at_what_is_still_out()
    {
        SystemBuilder builder = new SystemBuilder(Region.SampleCounty, seed: 5).AddWater(2, 2, 8).AddPower(4, 4, 12).AddGas(2, 2, 4);
        InfrastructureSystem layout = builder.Build();
        Node[] largest = [.. layout.Water.Demands.OrderByDescending(node => node.Population).Take(2)];
        CoupledModel model = builder.Engineer();
        Site[] busiest = [.. model.Sites.Where(site => site.Asset.Kind == AssetKind.Bus).OrderByDescending(site => site.People).Take(2)];
        var damage = new Damage(model, busiest.Select(site => new DamageItem(EventKind.Outage, site.Asset) { WorkHours = 1 }));

        RepairSequence ofLayout = layout.Without(largest).ToRepairProblem(resources: 1, steps: 2).Solve(Scip).Solution;
        RepairSequence ofModel = damage.ToRepairProblem(resources: 1, steps: 2).Solve(Scip).Solution;

        Assert.InRange(ofLayout.Steps[0].Penalty, largest[1].Population.Value - 1e-3, double.MaxValue);
        Assert.InRange(ofModel.Steps[0].Penalty, busiest[1].People.Value - 1e-3, double.MaxValue);
        Assert.Equal(0, ofLayout.Steps[1].Penalty, 1e-3);
        Assert.Equal(0, ofModel.Steps[1].Penalty, 1e-3);
        Assert.StartsWith("The layout is planned as flows of people", Assert.Single(ofLayout.Notes));
        Assert.StartsWith("The model is planned as flows of people", Assert.Single(ofModel.Notes));
    }

    [Fact]
    public void A_plan_counts_the_damage_that_it_leaves_out()
    {
        CoupledModel model = new SystemBuilder(Region.SampleCounty, seed: 5).AddWater(1, 1, 4).AddPower(2, 2, 4).Engineer();
        Asset pipe = model.Assets.First(asset => asset.Kind == AssetKind.Pipe);
        Asset[] buses = [.. model.Sites.Where(site => site.Asset.Kind == AssetKind.Bus && site.People > 0).Select(site => site.Asset)];
        var leak = new DamageItem(EventKind.Leak, pipe) { AreaM2 = 1e-3, WorkHours = 1 };
        var outage = new DamageItem(EventKind.Outage, buses[0]) { WorkHours = 1 };
        var halved = new DamageItem(EventKind.Outage, buses[1]) { Capacity = 0.5, WorkHours = 1 };
        var scratched = new DamageItem(EventKind.Outage, buses[2]) { Capacity = 1 };

        RepairSequence plan = new Damage(model, [leak, leak, outage, halved, scratched]).ToRepairProblem(resources: 1).Solve(Scip).Solution;

        Assert.Equal("1 repair in 1 step, at a cost of 0.001", plan.ToString());
        Assert.Contains(plan.Notes, note => note.Contains("this damage: 2 leaks, 1 partial outage."));
    }

    [Fact]
    public void A_facility_and_its_parts_are_one_repair()
    {
        CoupledModel model = TwoStreets(new Pipe("west", "plant", "west", 100, 0.2, 130));
        var whole = new DamageItem(EventKind.Outage, Asset.Pipe("east")) { WorkHours = 1 };
        var damage = new Damage(model, [whole, new DamageItem(EventKind.Outage, Asset.Pipe("west")) { PartOf = whole.Asset }]);

        RepairStep step = damage.ToRepairProblem(resources: 1).Solve(Scip).Solution.Steps[0];

        Assert.Equal(["pipe:east and its parts"], step.Repairs);
        Assert.Equal(0, step.Penalty, 1e-6);
    }

    [Fact]
    public void A_closed_link_carries_flow_only_if_something_opens_it()
    {
        double Unserved(params WaterElement[] west) => new Damage(TwoStreets(west), []).ToRepairProblem(resources: 1).Solve(Scip).Solution.Steps[0].Penalty;
        var pipe = new Pipe("west", "plant", "west", 100, 0.2, 130) { Status = LinkStatus.Closed };

        Assert.Equal(300, Unserved(pipe), 1e-6);
        Assert.Equal(300, Unserved(new Pump("west", "plant", "west") { HeadCurve = new Curve((0.02, 45)), Status = LinkStatus.Closed }), 1e-6);
        Assert.Equal(0, Unserved(pipe, Control.AtTime(TimeSpan.FromHours(1), LinkAction.Open("west"))), 1e-6);
    }

    [Fact]
    public void A_misspelt_column_is_told_and_a_row_with_no_scenario_is_refused()
    {
        using var folder = new TempFolder();
        folder.Write("nodes.csv", "id,supply,repair_cost,unused_supply_penalty,unmet_demand_penalty\na,1,1,0,9\nb,-1,1,0,9\n");
        string arcs = folder.Write("arcs.csv", "id,from,to,flow_cost,repair_cost,capacity_mw\nab,a,b,0,1,0.5\n");
        string damage = folder.Write("damage.csv", "scenario,element\ns1,a\n,b\ns2,ab\n");
        List<string> notes = [];

        RepairNetwork network = RepairTables.Read(Path.GetDirectoryName(arcs), notes.Add);

        Assert.Contains(notes, note => note.Contains("not read: capacity_mw"));
        Assert.Contains("row 3: it names no scenario", Assert.Throws<InvalidInputException>(() => RepairTables.ReadDamage(damage, network, "s1")).Message);
    }

    [Fact]
    public void Bad_problems_are_refused_with_their_cause()
    {
        Refused("no node or arc 'dam'", () => new RepairProblem(Valley, ["dam"], 1));
        Refused("nothing can be repaired", () => new RepairProblem(Valley, ["spur"], 0));
        Refused("The repair cost of 'a'", () => new RepairNetwork([new RepairNode("a", 0) { RepairCost = -1 }]));
    }

    /// <summary>A plant, a pipe to 100 people in the east, and whatever leads to 300 in the west.</summary>
    private static CoupledModel TwoStreets(params WaterElement[] west) => CoupledModel
        .Of(new WaterModel([new Reservoir("plant", 40), new Junction("east", 0, 0.001), new Junction("west", 0, 0.003), new Pipe("east", "plant", "east", 100, 0.2, 130), .. west]))
        .With(new Site(Asset.Junction("east")) { People = 100 }, new Site(Asset.Junction("west")) { People = 300 });

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
