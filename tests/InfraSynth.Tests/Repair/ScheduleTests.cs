using InfraSynth.Coupled;
using InfraSynth.Numerics;
using InfraSynth.PowerFlow;
using InfraSynth.Repair;
using InfraSynth.Tests.Coupled;

namespace InfraSynth.Tests.Repair;

public sealed class ScheduleTests
{
    private static readonly TimeSpan TwoDays = TimeSpan.FromDays(2), Week = TimeSpan.FromDays(7);
    private static readonly Crews OneCrew = new() { Water = 1, Power = 1, Gas = 1, DelayHours = 0, ShiftHours = 24 };
    private static readonly ScheduleOptions OneThread = new() { MaxThreads = 1 };

    // 1,000 people wait 8 hours for both lines, and then 100 more people are back every 4 hours.
    [Theory]
    [InlineData(2, 8000 + 1200 + 1600, true)]
    [InlineData(10, 8000 + 30_000, false)]
    public void Two_repairs_that_help_only_together_go_first(int spurs, double personHours, bool triesAll)
    {
        CrewSchedule best = TownBehindTwoLines(spurs).Schedule(OneCrew, Week);

        Assert.Equal(personHours, best.PersonHours, 1e-6);
        Assert.Equal(personHours, best.FlowModelPersonHours, 1e-3);
        Assert.Equal(triesAll, best.TriedEveryOrder);
        Assert.InRange(best.FlowModelBound, 0.4 * personHours, personHours);

        // The rule 'largest' takes the lines as they are listed, so the town waits for all of them.
        double asListed = 100 * 4 * spurs * (spurs + 1) / 2 + 1000 * 4 * (spurs + 2);
        Assert.Equal(("largest", asListed), (best.Rules[0].Rule, Math.Round(best.Rules[0].PersonHours)));
        Assert.Equal(1 - personHours / best.Rules.Min(rule => rule.PersonHours), best.Gain, 1e-9);
    }

    [Fact]
    public void Up_to_six_repairs_of_a_grid_equal_brute_force_and_respect_the_bound() => Assert.All(Enumerable.Range(0, 200), seed =>
    {
        var random = new RandomStream(seed);
        Damage damage = RandomDamage(CoupledModel.Of(power: Towns.Random(random).Power), seed % 20 == 0 ? 6 : 2 + seed % 4, random);
        Crews crews = OneCrew with { Power = 1 + seed / 4 % 2, ShiftHours = 12, DelayHours = seed % 3 };
        CrewPlan[] all = EveryPlan(damage, crews);

        CrewSchedule best = damage.Schedule(crews, TwoDays, OneThread);

        Assert.True(best.TriedEveryOrder);
        Assert.Equal(all.Min(plan => PersonHours(plan, TwoDays)), best.PersonHours, 1e-6);
        var flows = new FlowModel(RepairNetworks.Of(damage.Model), damage, crews, default);
        Assert.InRange(best.FlowModelBound, 0, all.Min(plan => flows.PersonHours(plan, TwoDays.TotalHours)) + 1e-3);
    });

    [Fact]
    public void Repairs_of_three_sectors_equal_brute_force_or_beat_it_by_isolating_later() => Assert.All(Enumerable.Range(0, 100), seed =>
    {
        var random = new RandomStream(1000 + seed);
        Damage damage = RandomDamage(Towns.Random(random), 3 + seed % 3, random);
        double bruteForce = EveryPlan(damage, OneCrew).Min(plan => PersonHours(plan, TwoDays));

        CrewSchedule best = damage.Schedule(OneCrew, TwoDays, OneThread);

        Assert.InRange(best.PersonHours, damage.Breaks == 0 ? bruteForce - 1e-6 : 0, bruteForce + 1e-6);
        Assert.Equal(PersonHours(best.Plan, TwoDays), best.PersonHours);
    });

    [Fact]
    public void The_local_search_comes_near_brute_force_with_a_twelfth_of_the_orders()
    {
        double found = 0, least = 0;
        for (int seed = 0; seed < 10; seed++)
        {
            var random = new RandomStream(2000 + seed);
            Damage damage = RandomDamage(CoupledModel.Of(power: Towns.Random(random).Power), 6, random);
            CrewSchedule limited = damage.Schedule(OneCrew, TwoDays, OneThread with { MostSimulations = 60 });
            Assert.InRange(limited.Simulations, 1, 60);
            found += limited.PersonHours;
            least += EveryPlan(damage, OneCrew).Min(plan => PersonHours(plan, TwoDays));
        }

        Assert.InRange(found / least, 1 - 1e-9, 1.01);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void A_search_is_never_worse_than_a_rule_or_a_policy_and_ignores_the_threads(int seed)
    {
        var random = new RandomStream(seed);
        Damage damage = RandomDamage(Hazards.DamageTests.Placed(Towns.Random(random)), 20, random);
        Crews crews = OneCrew with { TravelSpeedMS = 5, Policy = waiting => waiting.Item.WorkHours };
        Crews[] rules = [.. Enum.GetValues<CrewRule>().Select(rule => crews with { Rule = rule, Policy = null }), crews];

        CrewSchedule best = damage.Schedule(crews, Week, new ScheduleOptions { MostSimulations = 20, MaxThreads = 3 });

        Assert.Equal(rules.Select(rule => PersonHours(damage.Repair(rule), Week)), best.Rules.Select(rule => rule.PersonHours));
        Assert.All(best.Rules, rule => Assert.InRange(best.PersonHours, 0, rule.PersonHours));
        Assert.Equal(best.Plan.Events, damage.Schedule(crews, Week, OneThread with { MostSimulations = 20 }).Plan.Events);
        Assert.Equal(best.Rules.Min(rule => rule.PersonHours), damage.Schedule(crews, Week, OneThread with { MostSimulations = 1 }).PersonHours);
    }

    [Fact]
    public void No_crews_are_refused_and_no_damage_is_not()
    {
        Damage damage = TownBehindTwoLines(1);

        Assert.Contains("no crews for power", Assert.Throws<InvalidInputException>(() => damage.Schedule(new Crews { Power = 0 }, Week)).Message);
        Assert.Equal(0, new Damage(damage.Model, []).Schedule(null, Week).PersonHours);
    }

    [Fact]
    public void A_seed_fixes_the_search_and_other_seeds_take_other_ways()
    {
        var random = new RandomStream(2);
        Damage damage = RandomDamage(Towns.Random(random), 20, random);

        string[] plans = [.. Enumerable.Range(0, 4).Select(seed => PlanOf(seed, threads: 1))];

        Assert.Equal(plans[3], PlanOf(3, threads: 3));
        Assert.NotEqual(1, plans.Distinct().Count());

        string PlanOf(long seed, int threads) =>
            ScheduleJudge.KeyOf(damage.Schedule(OneCrew, Week, new ScheduleOptions { Seed = seed, MaxThreads = threads }).Plan);
    }

    [Fact]
    public void No_time_gives_the_best_rule_and_less_than_none_is_refused()
    {
        Damage damage = TownBehindTwoLines(10);

        CrewSchedule rushed = damage.Schedule(OneCrew, Week, new ScheduleOptions { TimeLimit = TimeSpan.Zero });

        Assert.Equal(rushed.Rules.Min(rule => rule.PersonHours), rushed.PersonHours);
        Assert.Contains(rushed.Notes, note => note.StartsWith("The time limit ended the search", StringComparison.Ordinal));
        Assert.Throws<InvalidInputException>(() => damage.Schedule(OneCrew, Week, new ScheduleOptions { TimeLimit = TimeSpan.FromSeconds(-1) }));
    }

    private static double PersonHours(CrewPlan plan, TimeSpan duration)
    {
        History history = plan.Damage.Model.Simulate(plan.Events, duration);
        return history.Model.Sectors.Sum(sector => history.PersonHoursWithout(sector));
    }

    /// <summary>The different plans that all orders of the repairs give, as policies.</summary>
    private static CrewPlan[] EveryPlan(Damage damage, Crews crews) => [.. Permutations([.. damage.Items])
        .Select(order => damage.Repair(crews with { Policy = waiting => -order.IndexOf(waiting.Item) }))
        .DistinctBy(plan => string.Join(' ', plan.Events.Select(happening => (happening.IsolateHour, happening.RepairHour))))];

    private static IEnumerable<List<DamageItem>> Permutations(List<DamageItem> items) => items.Count == 0
        ? [[]]
        : items.SelectMany(first => Permutations([.. items.Except([first])]).Select(rest => (List<DamageItem>)[first, .. rest]));

    private static Damage RandomDamage(CoupledModel model, int count, RandomStream random)
    {
        Asset[] assets = [.. model.Assets.Where(asset => asset.Kind is not (AssetKind.Junction or AssetKind.GasNode or AssetKind.Tank))];
        random.Shuffle(assets.AsSpan());
        return new Damage(model, assets.Take(count).Select(asset =>
        {
            EventKind kind = asset.Kind is AssetKind.Pipe or AssetKind.GasPipe ? (EventKind)random.Next(3) : EventKind.Outage;
            return new DamageItem(kind, asset) { WorkHours = 1 + random.Next(7), AreaM2 = kind == EventKind.Outage ? null : random.NextDouble(1e-3, 1e-2) };
        }));
    }

    /// <summary>Spurs of 100 people each, and then a town of 1,000 at the end of two lines in a row. Every line takes 4 hours.</summary>
    private static Damage TownBehindTwoLines(int spurs)
    {
        int[] villages = [.. Enumerable.Range(4, spurs)];
        var grid = new PowerCase(
            [new Bus(1) { Kind = BusKind.Reference }, new Bus(2), new Bus(3) { LoadW = 1e6 }, .. villages.Select(bus => new Bus(bus) { LoadW = 1e5 })],
            [new Generator(1, 1e6) { CapacityW = 1e7 }],
            [.. villages.Select(bus => new Branch(1, bus, 0.1)), new Branch(1, 2, 0.1), new Branch(2, 3, 0.1)]);
        CoupledModel model = CoupledModel.Of(power: grid).With(grid.Buses.Select(bus => new Site(Asset.Bus(bus.Number)) { People = bus.LoadW / 1000 }));
        return new Damage(model, grid.Branches.Select((_, row) => new DamageItem(EventKind.Outage, Asset.Branch(row + 1)) { WorkHours = 4 }));
    }
}
