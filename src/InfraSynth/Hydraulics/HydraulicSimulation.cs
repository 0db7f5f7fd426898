using InfraSynth.Hydraulics.Engine;
using InfraSynth.Networks.WaterModels;

namespace InfraSynth.Hydraulics;

/// <summary>Simulates water models as EPANET 2.3 does, by the global gradient method.</summary>
public static class HydraulicSimulation
{
    private const long MostSteps = 10_000_000, MostRuleChecks = 100_000_000, MostKeptStates = 200_000_000;

    /// <summary>What a snapshot costs before its first node or link, in states.</summary>
    private const int SnapshotOverhead = 20;

    /// <summary>
    /// Solves a model from its start to the end of its duration. The model is not changed, and any number of
    /// simulations may run at once. A failure to converge is reported in the result.
    /// </summary>
    /// <exception cref="InvalidInputException">The run would take over 10 million steps, or keep over 200 million node and link states.</exception>
    /// <exception cref="OperationCanceledException">The run was cancelled.</exception>
    public static HydraulicResult Simulate(this WaterModel model, IProgress<ProgressReport>? progress = null, CancellationToken cancellation = default)
    {
        SimulationTimes times = model.Times;
        long duration = times.Duration.WholeSeconds(), steps = duration / times.StepSeconds;
        long reports = 2 + (times.ReportStart > times.Duration ? duration : duration - times.ReportStart.WholeSeconds()) / times.ReportStep.WholeSeconds();
        Require.That(steps <= MostSteps, $"The simulation would take {steps:N0} steps, and the limit is {MostSteps:N0}. Shorten the duration or lengthen the steps.");
        Require.That(model.Rules.Count == 0 || duration / times.RuleStepSeconds <= MostRuleChecks,
            $"The simulation would check its rules over {MostRuleChecks:N0} times. Shorten the duration or lengthen the rule step.");
        Require.That(reports * (model.Nodes.Count + model.Links.Count + SnapshotOverhead) <= MostKeptStates,
            $"The simulation would keep {reports:N0} reports, with over {MostKeptStates:N0} node and link states in all. Shorten the duration or lengthen the report step.");
        return new Simulation(model, cancellation).Run(progress, cancellation);
    }
}
