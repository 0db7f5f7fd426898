using InfraSynth.Networks;
using InfraSynth.Resilience;
using InfraSynth.Testing;

namespace InfraSynth.Tests.Resilience;

public class CampaignTests
{
    private static readonly InfrastructureSystem Triangle = TestSystems.Triangle(directCapacityMw: 60, demandMw: 90);

    [Theory]
    [InlineData(0.3, 100)]
    [InlineData(0.05, 100)]
    [InlineData(0.3, 5)]
    public void The_interval_covers_the_true_mean_at_least_95_times_in_100(double chance, int runs)
    {
        // The town is dark when the direct line and one of the other two fail.
        double truth = 1 - chance * (1 - (1 - chance) * (1 - chance));

        Estimate[] estimates = [.. Enumerable.Range(0, 400).Select(seed => Campaign.Topological(Triangle).MonteCarlo(Hazard.Random(0, chance), runs, new CampaignOptions { Seed = seed }).Service())];

        Assert.InRange(estimates.Count(estimate => estimate.Low <= truth && truth <= estimate.High), 376, 400);
        Assert.Equal(truth, estimates.Average(estimate => estimate.Mean), 3 * Math.Sqrt(truth * (1 - truth) / 400 / runs));
    }

    [Fact]
    public void With_no_loss_seen_the_interval_is_the_rule_of_three()
    {
        StressSummary summary = Campaign.Topological(Triangle).MonteCarlo(Hazard.Random(0, 0), 1000);

        Assert.Equal((1, 1), (summary.Service().Mean, summary.Service().High));
        Assert.Equal(0.997, summary.Service().Low, 1e-4);
        Assert.Equal((0, 0.003), (summary.ChanceBelow(1).Mean, Math.Round(summary.ChanceBelow(1).High, 4)));
        Assert.Throws<InvalidOperationException>(() => summary.Service(Sector.Gas));
    }

    [Fact]
    public void Unsolved_runs_widen_the_interval_both_ways()
    {
        var summary = new StressSummary(Enumerable.Range(0, 10_000).Select(run => run % 10 == 0 ? (ServiceLevel?)null : new ServiceLevel(0.5)));

        Assert.Equal((1000, 0.5), (summary.Unsolved, summary.Service().Mean));
        Assert.Equal([0.447, 0.553], [summary.Service().Low, summary.Service().High], (double a, double b) => Math.Abs(a - b) < 1e-3);
    }

    [Fact]
    public void Runs_depend_only_on_the_seed_and_their_number()
    {
        (Campaign campaign, Hazard hazard) = (Campaign.For(TestSystems.Seeded(1)), Hazard.Random(0.05, 0.05));

        StressRun[] runs = [.. campaign.Runs(hazard, 40, new CampaignOptions { Seed = 7, MaxThreads = 1 })];

        Assert.Equal(runs.Take(35).Select(run => run.Service), campaign.Runs(hazard, 35, new CampaignOptions { Seed = 7, MaxThreads = 3 }).Select(run => run.Service));
        Assert.Equal(runs[33].Damage.FailedLinks, hazard.Strike(campaign.System, runs[33].Seed).FailedLinks);
        Assert.InRange(runs.DistinctBy(run => run.Service).Count(), 30, 40);
    }

    [Fact]
    public void Single_failures_are_ranked_by_the_service_that_they_lose() => Assert.Equal(
        ["plant 1.000", "town 1.000", "hub 0.333", "out 0.333", "back 0.333", "direct 0.000"],
        Campaign.For(Triangle).RankSingleFailures().Select(item => FormattableString.Invariant($"{item.Element.Id} {item.Loss:F3}")));

    [Fact]
    public void One_crew_gives_the_curve_worked_out_by_hand()
    {
        // The direct line alone carries two thirds, and the way round carries all.
        var crews = new RepairCrews { Power = 1, Hours = element => element.Id == "direct" ? 2 : 5, Rule = RepairRule.Quickest };

        Recovery recovery = Campaign.For(Triangle).Repair(Triangle.Without(Triangle.Power.Links), crews);

        Assert.Equal([(0, 0), (2, 0.667), (7, 0.667), (12, 1)], recovery.Curve.Select(step => (step.Hour, Math.Round(step.Service.Overall, 3))));
        Assert.Equal(2 + 10.0 / 3, recovery.LostHours, 1e-5);
        Assert.Equal(20.0 / 3 + 8, recovery.Area(20), 1e-5);
    }

    [Fact]
    public void The_service_rule_finds_repairs_that_help_only_together()
    {
        DamagedSystem damage = Triangle.Without(Triangle.Power.Links);
        var crews = new RepairCrews { Power = 1, Hours = element => element.Id == "direct" ? 5 : 1 };

        Assert.Equal(2, Campaign.Topological(Triangle).Repair(damage, crews).LostHours);
        Assert.Equal(5, Campaign.Topological(Triangle).Repair(damage, crews with { Priority = element => element.Id == "direct" ? 1 : 0 }).LostHours);
    }

    [Theory]
    [InlineData(RepairRule.MostService)]
    [InlineData(RepairRule.Quickest)]
    [InlineData(RepairRule.Upstream)]
    public void Every_element_is_repaired_once_and_no_crew_does_two_jobs_at_a_time(RepairRule rule)
    {
        DamagedSystem damage = Hazard.Random(0.2, 0.2).Strike(TestSystems.Seeded(3));

        Recovery recovery = Campaign.Topological(damage.Intact).Repair(damage, new RepairCrews { Rule = rule, Water = 3 });

        Assert.Equal(damage.FailedNodes.Count + damage.FailedLinks.Count, recovery.Jobs.DistinctBy(job => job.Element).Count());
        Assert.All(recovery.Jobs.GroupBy(job => (job.Element.Sector, job.Crew)), crew => Assert.Equal(crew.Select(job => job.StartHour), crew.Select(job => job.EndHour).SkipLast(1).Prepend(0)));
        Assert.Equal(recovery.Curve.Select(step => step.Service.Overall).Order(), recovery.Curve.Select(step => step.Service.Overall));
        Assert.Equal(1, recovery.Curve[^1].Service.Overall);
    }

    [Fact]
    public void A_model_of_your_own_is_used_and_checked()
    {
        Assert.Equal(0.25, Campaign.For(Triangle, _ => new ServiceLevel(0.25)).MonteCarlo(Hazard.Random(0, 0), 3).Service().Mean);
        Assert.Throws<InvalidInputException>(() => Campaign.For(Triangle, _ => new ServiceLevel(double.NaN)).MonteCarlo(Hazard.Random(0, 0), 3));
    }
}
