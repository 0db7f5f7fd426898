using InfraSynth.Coupled;
using InfraSynth.Networks;
using InfraSynth.Networks.WaterModels;
using InfraSynth.Resilience;
using InfraSynth.Spatial;
using InfraSynth.Tests.Coupled;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace InfraSynth.Tests.Hazards;

public sealed class DamageTests
{
    private const int Draws = 8000;
    private const double Inch = 0.0254;
    private static readonly Asset Main = Asset.Pipe("main"), Pump = Asset.Pump("pump");

    /// <summary>All three sectors, with a main of 10 km and nodes 1 km apart.</summary>
    private static readonly CoupledModel Town = Placed(CoupledModel.Of(Towns.WithTank.With(new Pipe("main", "out", "town", 10_000, 0.3, 130)), Towns.Feeder, Towns.Gas));

    [Fact]
    public void State_probabilities_match_the_reference() => Assert.All(ReferenceData.Rows("hazus", "earthquake_state_probabilities_check.csv"), row =>
    {
        ByState worse = FragilityTable.Hazus.Get<FacilityClass>(row["id"]).ChancesAt(GroundMotionTests.Number(row["pga_g"]));
        Assert.Equal(((string[])["p_none", "p_slight", "p_moderate", "p_extensive", "p_complete"]).Select(column => GroundMotionTests.Number(row[column])),
            [1 - worse.Slight, worse.Slight - worse.Moderate, worse.Moderate - worse.Extensive, worse.Extensive - worse.Complete, worse.Complete], (a, b) => Math.Abs(a - b) < 1e-8);
    });

    [Fact]
    public void Each_asset_gets_its_class_by_the_rule_unless_its_site_or_tag_names_one()
    {
        CoupledModel model = Town.With(Town.Water.With(Town.Water.Link("riser") with { Tag = "Ductile" })).With(Town.SiteOf(Asset.Bus(3)) with { Class = "none" });

        IEnumerable<string> classes = new Exposure(model, Shaking(0.3, 0.3), new DamageSettings { IsAnchored = true }).Assets.Select(row => $"{row.Asset} {row.Class}");

        Assert.Equal(
        [
            "reservoir:well treatment_plant/small/anchored", "pump:pump pumping_plant/small/anchored", "tank:tank tank/on_ground_steel/anchored",
            "bus:1 substation/low_voltage/anchored", "bus:2 substation/low_voltage/anchored", "generator:1 generation_plant/small/anchored",
            "compressor:station compressor_station/anchored", "pipe:main brittle", "pipe:riser ductile", "gas_pipe:trunk ductile",
        ], classes);
    }

    [Fact]
    public void Drawn_states_times_and_repairs_follow_their_laws()
    {
        Damage[] draws = Many(new Exposure(Town, Shaking(0.4, 0.6)));

        DamageItem[] pumps = [.. draws.SelectMany(damage => damage.Items).Where(item => item.Asset == Pump)];
        Assert.All([(DamageState.Slight, 0.13, 0.6), (DamageState.Moderate, 0.28, 0.5), (DamageState.Extensive, 0.66, 0.65), (DamageState.Complete, 1.5, 0.8)], curve =>
            Assert.Equal(Normal.CDF(0, curve.Item3, Math.Log(0.4 / curve.Item2)), pumps.Count(item => item.State >= curve.Item1) / (double)Draws, 0.017));
        double[] days = [.. pumps.Where(item => item.State == DamageState.Moderate).Select(item => item.WaitHours / 24)];
        Assert.Equal(3.1, days.Mean(), 0.15);
        Assert.Equal(2.7, days.StandardDeviation(), 0.3);

        // 0.0001 × 60^2.25 = 1.002 repairs a km, of which a fifth are breaks.
        double[] repairs = Array.ConvertAll(draws, damage => (double)damage.Items.Count(item => item.Asset == Main));
        Assert.Equal(10.02, repairs.Mean(), 0.12);
        Assert.Equal(10.02, repairs.Variance(), 0.5);
        Assert.Equal(2.004, draws.Average(damage => damage.Items.Count(item => item.Asset == Main && item.Kind == EventKind.Break)), 0.05);
    }

    [Fact]
    public void Scatter_raises_the_mean_repairs_above_those_at_the_median()
    {
        var exposure = new Exposure(Town, new Scattered(new Intensity(0.3, BetweenEvents: 0.2, WithinEvent: 0.3)));

        double atMedian = exposure.Assets.Single(row => row.Asset == Main).ExpectedRepairs.Value;
        double drawn = Many(exposure).Average(damage => damage.Items.Count(item => item.Asset == Main));

        Assert.Equal(1e-3 * Math.Pow(30, 2.25), atMedian, 1e-9);
        Assert.Equal(Math.Exp(2.25 * 2.25 * 0.13 / 2), drawn / atMedian, 0.05);
    }

    [Fact]
    public void Ground_failure_adds_to_shaking_with_its_chance()
    {
        HazardField ground = Shaking(0.3, 0).With(Everywhere(HazardMeasure.Settlement, 10 * Inch)).With(Everywhere(HazardMeasure.LiquefactionChance, 0.4));
        var exposure = new Exposure(Town, ground);

        double shaken = Normal.CDF(0, 0.65, Math.Log(0.3 / 0.66));
        Assert.Equal(1 - (1 - shaken) * (1 - 0.4 * 0.5), exposure.Assets.Single(row => row.Asset == Pump).Chances.Value.Extensive, 1e-12);
        Assert.Equal(10 * 0.4 * Math.Pow(10, 0.56), exposure.Assets.Single(row => row.Asset == Main).ExpectedRepairs.Value, 1e-9);
        DamageItem[] repairs = [.. Many(exposure).SelectMany(damage => damage.Items).Where(item => item.Asset == Main)];
        Assert.Equal(0.8, repairs.Count(item => item.Kind == EventKind.Break) / (double)repairs.Length, 0.01);
    }

    [Fact]
    public void A_change_to_one_asset_leaves_the_luck_of_the_others_and_only_removes_its_own_damage()
    {
        var quake = new ScenarioEarthquake(10.02, 45, 7) { Vs30MS = 300 };
        CoupledModel changed = CoupledModel.Of(Town.Water).With(Town.Projection).With(Town.Sites.Where(site => site.Asset.Sector == Sector.Water)).With(new Site(Main) { Class = "ductile" });

        for (int seed = 0; seed < 40; seed++)
        {
            DamageItem[] before = [.. quake.Strike(Town, seed).Items.Where(item => item.Asset.Sector == Sector.Water)], after = [.. quake.Strike(changed, seed).Items];
            DamageItem[] left = Array.FindAll(after, item => item.Asset == Main);
            Assert.Equal(before.Where(item => item.Asset != Main), after.Where(item => item.Asset != Main));
            Assert.Equal(before.Where(item => item.Asset == Main).Take(left.Length), left);
        }
    }

    [Fact]
    public void A_flood_stops_a_facility_above_its_equipment_and_costs_money_below()
    {
        DamageItem shallow = Everywhere(HazardMeasure.FloodDepth, 2.5 * 0.3048).Strike(Town).Items.Single(item => item.Asset == Pump);
        Damage deep = Everywhere(HazardMeasure.FloodDepth, 1).Strike(Town);

        Assert.Equal((1, 70_000), (shallow.Capacity, Math.Round(shallow.Cost)));
        Assert.True(deep.Items.Single(item => item.Asset == Pump) is { Capacity: 0, WaitHours: > 48 });
        Assert.DoesNotContain(deep.Items, item => item.Asset.Kind is AssetKind.Tank or AssetKind.Pipe);
    }

    [Fact]
    public void A_line_falls_if_any_of_its_towers_does()
    {
        Damage[] draws = Many(new Exposure(Town, Everywhere(HazardMeasure.WindSpeed, 70)));

        double tower = Normal.CDF(0, 0.1234, Math.Log(70 / 81.97));
        Assert.Equal(1 - Math.Pow(1 - tower, 4), draws.Count(damage => damage.Items.Any(item => item.Asset == Asset.Branch(1))) / (double)Draws, 0.017);
        Assert.All(draws.SelectMany(damage => damage.Items), item => Assert.Equal(AssetKind.Branch, item.Asset.Kind));
    }

    [Fact]
    public void A_standby_fails_to_start_with_its_chance()
    {
        CoupledModel model = Town.With(new Tie(Pump, Asset.Bus(2)) { Standby = new Standby(TimeSpan.FromHours(8)) { StartChance = 0.9 } });

        Assert.Equal(0.1, Many(new Exposure(model, Shaking(0, 0))).Average(damage => damage.Repair().Events.Count(each => each.Kind == EventKind.NoStart)), 0.011);
    }

    [Fact]
    public void The_pumps_of_a_station_and_the_buses_of_a_substation_are_struck_together()
    {
        CoupledModel model = Town.With(Town.Water.With(Town.Water.Link("pump") with { Id = "twin" })).With(new Site(Asset.Bus(3)) { Position = Town.PositionOf(Asset.Bus(2)) });

        Assert.All(Enumerable.Range(0, 100).Select(seed => Shaking(0.5, 0).Strike(model, seed)), damage =>
        {
            DamageState StateOf(Asset asset) => damage.Items.SingleOrDefault(item => item.Asset == asset)?.State ?? DamageState.None;
            AssetEvent[] pumps = [.. damage.Repair().Events.Where(each => each.Asset.Kind == AssetKind.Pump)];
            Assert.Equal(StateOf(Asset.Bus(2)), StateOf(Asset.Bus(3)));
            Assert.Equal(StateOf(Pump) switch { < DamageState.Moderate => 0, DamageState.Moderate => 1, _ => 2 }, pumps.Length);
            Assert.True(pumps.Select(each => each.RepairHour).Distinct().Count() <= 1);
        });
    }

    [Fact]
    public void Nothing_that_a_hazard_misses_is_a_silent_zero()
    {
        HazardField half = HazardField.Of(HazardMeasure.Acceleration, (longitude, _) => longitude < 10 ? 0.3 : null);

        Assert.Contains(new Exposure(Town, half).Notes, note => note.StartsWith("3 of 8 assets, such as ", StringComparison.Ordinal) && note.Contains("outside the map"));
        Assert.Null(new Exposure(Town, half).Assets.Single(row => row.Asset == Asset.Compressor("station")).Chances);
        Assert.Contains("whole model", Refusal(Town, new ScenarioEarthquake(45, 10, 7)));
        Assert.Contains("no positions", Refusal(CoupledModel.Of(Towns.Pumped), half));
        Assert.Contains("bus:2 has no position", Refusal(Town.With(new Site(Asset.Bus(2))), half));
        Assert.Contains("The class of pipe:main: 'clay' is not a known class", Refusal(Town.With(new Site(Main) { Class = "clay" }), half));
        Assert.Contains("Check its unit", Refusal(Town, Shaking(35, 40)));

        static string Refusal(CoupledModel model, HazardField field) => Assert.Throws<InvalidInputException>(() => new Exposure(model, field)).Message;
    }

    [Fact]
    public void The_notes_tell_of_a_missing_rate_an_unused_class_and_each_source()
    {
        FragilityTable hazus = FragilityTable.Hazus;
        FragilityTable own = hazus.With(
            new PipeClass("clay", Shaking: new(1e-4, 2, 0.2), GroundFailure: new(0, 1, 0)),
            hazus.Get<FacilityClass>("well/any") with { Id = "well/anny" },
            hazus.Get<FacilityComponent>("tank") with { Source = "our records" });
        CoupledModel model = Town.With(new Site(Main) { Class = "clay" }, Town.SiteOf(Asset.Bus(3)) with { Class = "distribution_circuit/anchored" });

        string NotesUnder(HazardField field) => string.Join('\n', new Exposure(model, field, new DamageSettings { Fragilities = own }).Notes);
        string notes = NotesUnder(Shaking(0.3, 0.3).With(Everywhere(HazardMeasure.Settlement, 0.2)));

        Assert.Contains("'clay' has no rate of repairs for PGD", notes);
        Assert.DoesNotContain("has no rate", NotesUnder(Shaking(0.3, 0.3)));
        Assert.Contains("entries of the fragility table: well/anny.", notes);
        Assert.Contains("damage ratios of tank are from our records", notes);
        Assert.Contains("distribution_circuit keeps 0.96, 0.88, 0.5 and 0.2", notes);
    }

    [Theory]
    [InlineData(0, 0.06, 60)]
    [InlineData(0, 0.001, 6)]
    [InlineData(4, 0.1, 7)]
    public void Damage_around_valves_with_a_loss_curve_is_always_solved(double openingM, double kneeM3S, double kneeM)
    {
        var curve = new Curve((0, openingM), (kneeM3S, kneeM), (0.2, kneeM));
        CoupledModel model = Placed(CoupledModel.Of(new WaterModel(
        [
            new Reservoir("R", 45), new Junction("fork", 0), new Junction("left", 0), new Junction("right", 0), new Junction("town", 0, 0.012),
            new Pipe("main", "R", "fork", 300, 0.3, 100), new Pipe("left", "fork", "left", 950, 0.15, 120), new Pipe("right", "fork", "right", 1050, 0.15, 120),
            new Valve("one", "left", "town", 0.15, ValveKind.GeneralPurpose, 0) { Curve = curve },
            new Valve("two", "right", "town", 0.15, ValveKind.GeneralPurpose, 0) { Curve = curve },
        ])));

        DisasterSummary summary = new DisasterStudy(new Exposure(model, Shaking(0.4, 1)), TimeSpan.FromDays(2)).MonteCarlo(60);

        Assert.Equal(0, summary.Unsolved);
    }

    [Fact]
    public void A_campaign_sums_up_the_histories_of_its_seeds_on_any_number_of_threads()
    {
        var study = new DisasterStudy(new Exposure(Town.Tie(Pump, Asset.Bus(3)), Shaking(0.3, 0.4)), TimeSpan.FromDays(3));
        DisasterRun[] runs = [.. study.Runs(60, new CampaignOptions { Seed = 5, MaxThreads = 1 })];
        History[] histories = Array.ConvertAll(runs, run => study.Simulate(run.Seed));
        double[] lost = Array.ConvertAll(histories, history => history.PersonHoursWithout(Sector.Water));

        DisasterSummary summary = study.MonteCarlo(60, new CampaignOptions { Seed = 5, MaxThreads = 3 });

        Assert.Equal(lost, runs.Select(run => run.PersonHoursWithout(Sector.Water)));
        Assert.Equal(lost.Mean(), summary.PersonHoursWithout(Sector.Water).Mean, 1e-6);
        Assert.Equal(lost.Mean() + 2.001 * lost.StandardDeviation() / Math.Sqrt(60), summary.PersonHoursWithout(Sector.Water).High, 1.0);
        Assert.Equal(lost.Count(hours => hours > 1e5) / 60.0, summary.ChanceAbove(Sector.Water, 1e5).Mean);
        Assert.Equal(histories.Count(history => history.HoursOut(Asset.Bus(3)) > 0) / 60.0, summary.OutageChances.Single(node => node.Node == Asset.Bus(3)).Chance.Mean);
        Assert.Equal(histories.Average(history => history.Service(Sector.Power)[0]), summary.Recovery(Sector.Power)[0].Mean.Mean, 1e-3);
        Assert.Equal(histories.Average(history => history.PersonHoursByRoot.Sum(root => root.PersonHours)), summary.CriticalAssets.Sum(root => root.PersonHours.Mean), 5.0);
    }

    [Fact]
    public void A_chance_has_Wilsons_interval() => Assert.Equal((0.0, 0.2775), (MeanTally.Chance(0, 10).Low, Math.Round(MeanTally.Chance(0, 10).High, 4)));

    internal static CoupledModel Placed(CoupledModel model) =>
        model.With(model.Assets.Where(asset => asset.IsNode).Select((asset, row) => new Site(asset) { Position = new PlanePoint(1000 * row, 0) })).PlacedAt(10, 45);

    private static Damage[] Many(Exposure exposure) => [.. Enumerable.Range(0, Draws).Select(seed => exposure.Strike(seed))];

    private static HazardField Everywhere(HazardMeasure measure, double value) => HazardField.Of(measure, (_, _) => value);

    private static HazardField Shaking(double g, double velocityMS) => Everywhere(HazardMeasure.Acceleration, g).With(Everywhere(HazardMeasure.Velocity, velocityMS));

    private sealed class Scattered(Intensity velocity) : HazardField
    {
        public override string Description => "scattered shaking";

        public override IReadOnlyList<HazardMeasure> Measures => [HazardMeasure.Velocity];

        public override Intensity? At(HazardMeasure measure, double longitude, double latitude) => velocity;
    }
}
