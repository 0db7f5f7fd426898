using InfraSynth.Coupled;
using InfraSynth.Networks.WaterModels;
using InfraSynth.Numerics;

namespace InfraSynth.Tests.Hazards;

public sealed class CrewTests
{
    private static readonly Crews One = new() { Water = 1, DelayHours = 0, ShiftHours = 24, IsolationHours = 1 };

    /// <summary>Pipes a, b and c in a line from the source, with their middles 500, 1,500 and 2,500 m along it. The widest is b.</summary>
    private static readonly CoupledModel Line = DamageTests.Placed(CoupledModel.Of(new WaterModel(
    [
        new Reservoir("R", 40), new Junction("1", 0, 0.01), new Junction("2", 0, 0.01), new Junction("3", 0, 0.01),
        new Pipe("a", "R", "1", 1000, 0.3, 130), new Pipe("b", "1", "2", 1000, 0.4, 130), new Pipe("c", "2", "3", 1000, 0.2, 130),
    ])));

    [Fact]
    public void Crews_isolate_every_break_before_they_repair_and_stop_at_night()
    {
        var damage = new Damage(Line, [Leak("b", 4), Break("c", 8), Break("a", 8), Break("a", 8)]);

        CrewPlan plan = damage.Repair(One with { DelayHours = 2, ShiftHours = 12 });

        // Shifts run from hour 2 to 14, from 26 to 38, and from 50.
        Assert.Equal([(null, 56), (4, 52), (3, 12), (3, 32)], plan.Events.Select(each => (each.IsolateHour, each.RepairHour.Value)));
    }

    [Theory]
    [InlineData(CrewRule.Largest, "bac")]
    [InlineData(CrewRule.Quickest, "cab")]
    [InlineData(CrewRule.Upstream, "abc")]
    [InlineData(CrewRule.Nearest, "bac")]
    public void Each_rule_gives_its_order(CrewRule rule, string order) => Assert.Equal(order, Order(One with { Rule = rule }));

    [Fact]
    public void A_policy_takes_the_highest_score() => Assert.Equal("cba", Order(One with { Policy = job => job.Item.Asset.Id[0] }));

    [Fact]
    public void Travel_takes_time()
    {
        CrewPlan plan = new Damage(Line, [Leak("a", 1), Leak("c", 1)]).Repair(One with { TravelSpeedMS = 1000 / 3600.0 });

        Assert.Equal([2, 5], plan.Jobs.Select(job => job.EndHour), (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Fact]
    public void With_no_crews_only_what_needs_none_comes_back()
    {
        CrewPlan plan = new Damage(Line, [Break("a", 8), new DamageItem(EventKind.Outage, Asset.Reservoir("R")) { WaitHours = 30 }]).Repair(One with { Water = 0 });

        Assert.Equal([null, 30], plan.Events.Select(each => each.RepairHour));
        Assert.Contains(plan.Notes, note => note.StartsWith("There are no water crews", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(0, 90)]
    [InlineData(90, 0)]
    public void A_part_does_not_wait_for_damage_that_stops_nothing(double waitHours, double workHours)
    {
        var stopped = new DamageItem(EventKind.Outage, Asset.Reservoir("R")) { WorkHours = 5 };
        DamageItem slight = stopped with { Capacity = 1, WaitHours = waitHours, WorkHours = workHours };
        var part = new DamageItem(EventKind.Outage, Asset.Pipe("a")) { PartOf = stopped.Asset };

        Assert.Equal([5, 5], new Damage(Line, [slight, stopped, part]).Repair(One).Events.Select(each => each.RepairHour));
    }

    [Fact]
    public void A_row_that_would_be_ignored_is_refused()
    {
        static void Refused(string cause, params DamageItem[] items) => Assert.Contains(cause, Assert.Throws<InvalidInputException>(() => new Damage(Line, items)).Message);
        var whole = new DamageItem(EventKind.Outage, Asset.Reservoir("R")) { WorkHours = 5 };
        var part = new DamageItem(EventKind.Outage, Asset.Pipe("a")) { PartOf = whole.Asset };

        Refused("would do nothing", Leak("a", 4) with { Capacity = 1 });
        Refused("hours of its own", whole, part with { WorkHours = 9 });
        Refused("no damage of its own that stops it", whole with { Capacity = 1 }, part);
    }

    [Fact]
    public void No_crew_does_two_jobs_at_once_and_each_job_gets_its_hours_of_shift()
    {
        for (int seed = 0; seed < 200; seed++)
        {
            var random = new RandomStream(seed);
            DamageItem[] items = [.. Enumerable.Range(0, 1 + random.Next(12)).Select(_ =>
                (random.Next(2) == 0 ? Leak($"{"abc"[random.Next(3)]}", 1 + random.Next(30)) : Break($"{"abc"[random.Next(3)]}", 1 + random.Next(30))) with { WaitHours = random.Next(3) * 15 })];
            Crews crews = One with { Water = 1 + random.Next(4), ShiftHours = 1 + random.Next(24), Rule = (CrewRule)random.Next(4) };

            CrewPlan plan = new Damage(Line, items).Repair(crews);

            Assert.All(plan.Jobs.GroupBy(job => job.Crew), jobs => Assert.All(jobs.Zip(jobs.Skip(1)), pair => Assert.True(pair.First.EndHour <= pair.Second.StartHour)));
            Assert.All(plan.Jobs, job => Assert.Equal(job.IsIsolation ? 1 : job.Item.WorkHours,
                Enumerable.Range((int)job.StartHour, (int)(job.EndHour - job.StartHour)).Count(hour => hour % 24 < crews.ShiftHours)));
            Assert.All(items.Zip(plan.Events), row => Assert.True(row.Second.RepairHour >= Math.Max(row.First.WaitHours, row.Second.IsolateHour ?? 0) + row.First.WorkHours));
        }
    }

    private static string Order(Crews crews) => string.Concat(new Damage(Line, [Leak("a", 2), Leak("b", 3), Leak("c", 1)]).Repair(crews).Jobs.Select(job => job.Item.Asset.Id));

    private static DamageItem Leak(string pipe, double hours) => new(EventKind.Leak, Asset.Pipe(pipe)) { AreaM2 = 0.001, WorkHours = hours };

    private static DamageItem Break(string pipe, double hours) => Leak(pipe, hours) with { Kind = EventKind.Break };
}
