using InfraSynth.Coupled;
using InfraSynth.Geography;
using InfraSynth.Hardening;
using InfraSynth.Networks;
using InfraSynth.Networks.WaterModels;
using InfraSynth.Numerics;
using InfraSynth.Resilience;
using InfraSynth.Tests.Coupled;
using InfraSynth.Tests.Hazards;
using InfraSynth.WaterSynthesis;
using MathNet.Numerics.Statistics;
using static InfraSynth.Tests.BadInput;

namespace InfraSynth.Tests.Repair;

public sealed class UpgradeTests
{
    private static readonly Asset Pump = Asset.Pump("pump"), Town = Asset.Junction("town");
    private static readonly CoupledModel Pumped = DamageTests.Placed(CoupledModel.Of(Towns.Pumped, Towns.Feeder).Tie(Pump, Asset.Bus(3)));
    private static readonly HazardField Shaking = HazardField.Of(HazardMeasure.Acceleration, (_, _) => 0.3).With(HazardField.Of(HazardMeasure.Velocity, (_, _) => 0.5));

    [Fact]
    public void Standby_and_storage_each_give_the_hours_that_they_hold()
    {
        // The town takes 36 m³ an hour, and its tank holds 180.
        CoupledModel withTank = Pumped.With(Towns.WithTank).With(new Site(Asset.Tank("tank")) { Position = Pumped.PositionOf(Town) });

        Assert.Equal(0, HoursServed(Pumped), 0.01);
        Assert.Equal(7, HoursServed(Pumped.AddStandby(Pump, TimeSpan.FromHours(7))), 0.01);
        Assert.Equal(3, HoursServed(Pumped.AddStorage(Town, 108)), 0.01);
        Assert.Equal(5 + 2, HoursServed(withTank.AddStorage(Asset.Tank("tank"), 72)), 0.01);
        Assert.Equal(1, Pumped.AddStorage(Town, 108).Simulate([], TimeSpan.FromDays(2)).ServedFraction(Sector.Water), 1e-9);

        static double HoursServed(CoupledModel model) => 24 * model.Simulate([AssetEvent.Outage(Asset.Bus(3), 0)], TimeSpan.FromDays(1)).ServedFraction(Sector.Water);
    }

    [Fact]
    public void A_standby_generator_runs_a_plant_and_the_pumps_beside_it()
    {
        Asset well = Asset.Reservoir("well");
        CoupledModel apart = Pumped.Tie(well, Asset.Bus(3));
        CoupledModel together = apart.With(new Site(Pump) { Position = apart.PositionOf(well) });

        Assert.Equal([null, 5], StandbyHours(apart));
        Assert.Equal([5, 5], StandbyHours(together));

        double?[] StandbyHours(CoupledModel model) => [.. model.AddStandby(well, TimeSpan.FromHours(5)).Ties.Select(tie => tie.Standby?.Duration.Value.TotalHours)];
    }

    [Fact]
    public void Anchoring_changes_the_class_of_one_facility()
    {
        IEnumerable<AssetExposure> anchored = new Exposure(Pumped.Anchor(Pump), Shaking).Assets.Where(row => row.Class.EndsWith("/anchored", StringComparison.Ordinal));

        Assert.Equal([(Pump, "pumping_plant/small/anchored")], anchored.Select(row => (row.Asset, row.Class)));
    }

    [Fact]
    public void A_saving_is_the_paired_difference_of_two_campaigns()
    {
        CoupledModel better = Pumped.Anchor(Asset.Bus(3)).AddStandby(Pump, TimeSpan.FromHours(12));
        double[] differences = [.. Totals(Pumped, 40).Zip(Totals(better, 40), (before, after) => before - after)];

        Estimate saved = Study(Pumped).Compare(better, 40).PersonHours;

        // Student's t for 39 degrees of freedom is 2.0227.
        Assert.Equal(differences.Mean(), saved.Mean, 1e-6);
        Assert.Equal(2.0227, (saved.High - saved.Mean) / (differences.StandardDeviation() / Math.Sqrt(40)), 1e-4);
    }

    [Fact]
    public void Ductile_pipe_saves_a_town_70_percent_of_its_repairs_and_some_service()
    {
        CoupledModel brittle = RoadTown();
        var study = new DisasterStudy(new Exposure(brittle, HazardField.Of(HazardMeasure.Velocity, (_, _) => 0.7)), TimeSpan.FromDays(2));

        Saving saving = study.Compare(brittle.WithClass(ModelUpgrades.Ductile, brittle.Assets.Where(asset => asset.Kind == AssetKind.Pipe)), runs: 60);

        Assert.InRange(0.7 * saving.PipeRepairsBefore, saving.PipeRepairs.Low, saving.PipeRepairs.High);
        Assert.Equal(0.7, saving.PipeRepairs.Mean / saving.PipeRepairsBefore, 0.03);
        Assert.True(saving.PersonHours.Low > 0, $"{saving}");
    }

    [Fact]
    public void A_plan_from_a_hazard_joins_the_hospital_to_the_plant_and_its_pipes_then_hold()
    {
        // From the well, the hospital is 300 m away through "a", or 1,000 m directly. The pipe to "a" is ductile already.
        var water = new WaterModel(
        [
            new Reservoir("well", 50), new Tank("tank", 40, 1, 0, 2, 5), new Junction("a", 0, 0.001), new Junction("hospital", 0, 0.001),
            new Pipe("in", "well", "a", 100, 0.8, 130) { Tag = "ductile" }, new Pipe("short", "a", "hospital", 200, 0.2, 130),
            new Pipe("long", "well", "hospital", 1000, 0.8, 130), new Pipe("riser", "tank", "hospital", 10, 0.2, 130),
        ]);
        CoupledModel model = DamageTests.Placed(CoupledModel.Of(water));
        model = model.With(model.SiteOf(Asset.Junction("hospital")) with { CriticalUsers = ["Hospital"] });

        HardeningPlan plan = HardeningProblem.For(new Exposure(model, Shaking)).Solve().Solution;

        Assert.Equal(["short"], plan.PipeIds);
        Assert.Equal(0.3 * Repairs(model), Repairs(model.Harden(plan)), 1e-12);
        Assert.Empty(HardeningProblem.For(new Exposure(model, HazardField.Of(HazardMeasure.Velocity, (_, _) => 0.1))).Solve().Solution.PipeIds);

        static double Repairs(CoupledModel model) => new Exposure(model, Shaking).Assets.Single(row => row.Asset == Asset.Pipe("short")).ExpectedRepairs.Value;
    }

    [Fact]
    public void The_chosen_upgrades_equal_brute_force_over_whole_campaigns()
    {
        Upgrade[] options =
        [
            Upgrade.Anchor(Pump, 2), Upgrade.Anchor(Asset.Bus(1), 4), Upgrade.Anchor(Asset.Bus(2), 3), Upgrade.Anchor(Asset.Bus(3), 3), Upgrade.Anchor(Asset.Generator(1), 5),
            Upgrade.Standby(Pump, TimeSpan.FromHours(24), 1), Upgrade.Storage(Town, 500, 2),
        ];
        double before = Totals(Pumped, 20).Average();
        double SavingOf(IEnumerable<Upgrade> set) => before - Totals(set.Aggregate(Pumped, (model, upgrade) => upgrade.ApplyTo(model)), 20).Average();
        double most = Subsets(options.Length).Select(set => set.Select(option => options[option])).Where(set => set.Sum(upgrade => upgrade.Cost) <= 11).Max(SavingOf);

        UpgradeChoice choice = Study(Pumped).Choose(options, budget: 11, runs: 20);

        Assert.InRange(choice.Chosen.Cost, 1, 11);
        Assert.Equal(most, choice.Chosen.Saving.PersonHours.Mean, 1e-3);
        Assert.Equal(options.Select(option => SavingOf([option])).OrderDescending(), choice.Ranking.Select(set => set.Saving.PersonHours.Mean), (a, b) => Math.Abs(a - b) < 1e-3);
        Assert.Equal(Totals(Pumped, 40).Skip(20).Average() - Totals(choice.Model, 40).Skip(20).Average(), choice.SavingOnNewEvents.PersonHours.Mean, 1e-3);
    }

    [Fact]
    public void The_search_of_sets_is_within_5_percent_of_brute_force_where_options_overlap_or_need_each_other() => Assert.All(Enumerable.Range(0, 200), seed =>
    {
        // Each district is saved by either of two remedies, and a remedy may need two options.
        var random = new RandomStream(seed);
        int count = 6 + seed % 7;
        double[] costs = [.. Enumerable.Range(0, count).Select(_ => random.NextDouble(1, 5))];
        int[] Remedy() => random.NextDouble() < 0.3 ? [random.Next(count), random.Next(count)] : [random.Next(count)];
        (double People, int[] One, int[] Other)[] districts = [.. Enumerable.Range(0, 2 * count).Select(_ => (random.NextDouble(1, 10), Remedy(), Remedy()))];
        double Saved(int[] set) => districts.Where(district => district.One.All(set.Contains) || district.Other.All(set.Contains)).Sum(district => district.People);
        double budget = costs.Sum() * random.NextDouble(0.25, 0.6);
        double most = Subsets(count).Where(set => set.Sum(option => costs[option]) <= budget).Max(Saved);

        int[] chosen = new BudgetSearch(costs, budget, Saved).Best;

        Assert.InRange(chosen.Sum(option => costs[option]), 0, budget);
        Assert.InRange(Saved(chosen), 0.95 * most, most);
    });

    [Fact]
    public void Money_is_not_spent_on_a_gain_of_under_a_thousandth() =>
        Assert.Equal([0], new BudgetSearch([1, 3], budget: 4, set => set.Sum(option => option == 0 ? 100 : 0.05)).Best);

    [Fact]
    public void What_cannot_be_built_or_bought_is_refused_with_its_cause()
    {
        DisasterStudy study = Study(Pumped);

        Refused("The cost of 'anchor pump:pump'", () => Upgrade.Anchor(Pump, -1));
        Refused("below every option. The cheapest, 'anchor pump:pump', costs 5", () => study.Choose([Upgrade.Anchor(Pump, 5), Upgrade.Storage(Town, 1, 6)], 4, 10));
        Refused("Upgrade 'anchor pump:ghost'", () => study.Choose([Upgrade.Anchor(Asset.Pump("ghost"), 1)], 4, 10));
        Refused("'bamboo'", () => study.Choose([Upgrade.Replace("mains", [Asset.Pipe("main")], 1, "bamboo")], 4, 10));
        Refused("Two upgrades are called", () => study.Choose([Upgrade.Anchor(Pump, 1), Upgrade.Anchor(Pump, 2)], 4, 10));
        Refused("is no facility", () => Pumped.Anchor(Asset.Pipe("main")));
        Refused("no anchored form", () => Pumped.AddStorage(Town, 100).Anchor(Asset.Tank("tower1")));
        Refused("tied to no supplier", () => Pumped.AddStandby(Asset.Reservoir("well"), TimeSpan.FromHours(1)));
        Refused("Name a tank or a junction", () => Pumped.AddStorage(Pump, 1));
        Refused("No pipe is damaged by", () => HardeningProblem.For(new Exposure(Pumped, HazardField.Of(HazardMeasure.WindSpeed, (_, _) => 30))));
    }

    private static DisasterStudy Study(CoupledModel model) => new(new Exposure(model, Shaking), TimeSpan.FromDays(3), new Crews());

    private static double[] Totals(CoupledModel model, int runs) =>
        [.. Study(model).Runs(runs).Select(run => run.PersonHoursWithout(Sector.Water) + run.PersonHoursWithout(Sector.Power))];

    private static IEnumerable<int[]> Subsets(int count) =>
        Enumerable.Range(0, 1 << count).Select(bits => Enumerable.Range(0, count).Where(option => (bits >> option & 1) == 1).ToArray());

    private static CoupledModel RoadTown()
    {
        Region square = Region.Plane(2000, 2000).WithPopulation((_, _) => 1, total: 10_000);
        var site = new WaterSite(new WaterPlant(0, -50, 0.1)) { Use = WaterUse.OfPeople(square) };
        var options = new WaterSynthesisOptions { Engineering = new() };
        CoupledModel town = WaterSynthesisProblem.For(RoadGraph.Of(Streets.Grid(9, 250)), site).Solve(null, options).Solution.ToCoupledModel().PlacedAt(10, 45);
        return town.WithClass("brittle", town.Assets.Where(asset => asset.Kind == AssetKind.Pipe));
    }
}
