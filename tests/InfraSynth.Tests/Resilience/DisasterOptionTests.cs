using InfraSynth.Coupled;
using InfraSynth.Resilience;
using InfraSynth.Tests.Coupled;
using InfraSynth.Tests.Hazards;

namespace InfraSynth.Tests.Resilience;

public sealed class DisasterOptionTests
{
    private static readonly Asset Pump = Asset.Pump("pump");
    private static readonly TimeSpan Duration = TimeSpan.FromDays(3);
    private static readonly CoupledModel Town = DamageTests.Placed(CoupledModel.Of(Towns.Pumped, Towns.Feeder).Tie(Pump, Asset.Bus(3)));
    private static readonly Exposure Shaken = new(Town, HazardField.Of(HazardMeasure.Acceleration, (_, _) => 0.3));

    [Fact]
    public void One_event_reports_to_the_simulations_options_and_a_campaign_to_its_own()
    {
        ProgressLog ofSimulation = new(), ofCampaign = new();
        var study = new DisasterStudy(Shaken, Duration, options: new SimulationOptions { Progress = ofSimulation });

        study.MonteCarlo(40, new CampaignOptions { MaxThreads = 1, Progress = ofCampaign });
        ofCampaign.AssertRoseToTheEnd();
        Assert.Empty(ofSimulation.Reports);

        study.Simulate(seed: 1);
        ofSimulation.AssertRoseToTheEnd();
    }

    [Fact]
    public void With_a_search_one_event_reports_to_the_search_alone()
    {
        ProgressLog ofSimulation = new(), ofSearch = new();
        var study = new DisasterStudy(Shaken, Duration, null, new() { Progress = ofSimulation }, new() { Progress = ofSearch });

        study.MonteCarlo(2);
        Assert.Empty(ofSearch.Reports);

        study.Simulate(seed: 1);
        Assert.Equal(1, ofSearch.Reports[^1].Fraction);
        Assert.Empty(ofSimulation.Reports);
    }

    [Fact]
    public void A_cancelled_call_throws_and_leaves_the_study_usable()
    {
        var cancelled = new CancellationToken(canceled: true);
        var study = new DisasterStudy(Shaken, Duration);

        Assert.ThrowsAny<OperationCanceledException>(() => new DisasterStudy(Shaken, Duration, null, null, null, cancelled));
        Assert.ThrowsAny<OperationCanceledException>(() => study.Frame(cancelled));
        Assert.ThrowsAny<OperationCanceledException>(() => study.MonteCarlo(4, null, cancelled));
        Assert.ThrowsAny<OperationCanceledException>(() => study.Compare(Town, 4, null, cancelled));

        Assert.Equal(new DisasterStudy(Shaken, Duration).MonteCarlo(4).Cost, study.MonteCarlo(4).Cost);
    }

    [Fact]
    public void Cancelling_ends_the_checks_of_upgrades()
    {
        using var stop = new CancellationTokenSource();
        int applied = 0;
        Upgrade[] upgrades = [.. Enumerable.Range(0, 5).Select(number => new Upgrade($"{number}", 1, model =>
        {
            applied++;
            stop.Cancel();
            return model;
        }))];

        Assert.ThrowsAny<OperationCanceledException>(() => new DisasterStudy(Shaken, Duration).Choose(upgrades, 1, 2, null, stop.Token));
        Assert.Equal(1, applied);
    }

    [Fact]
    public void A_saving_lists_what_its_study_assumed()
    {
        Saving saving = new DisasterStudy(Shaken, Duration).Compare(Town.Anchor(Pump), runs: 2);

        Assert.Contains(saving.Notes, note => note.Contains("demand-driven"));
        Assert.Subset(saving.Notes.ToHashSet(), Shaken.Notes.ToHashSet());
    }
}
