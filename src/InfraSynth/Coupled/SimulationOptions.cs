using InfraSynth.Networks.WaterModels;

namespace InfraSynth.Coupled;

/// <summary>How a coupled model is simulated.</summary>
public sealed record SimulationOptions
{
    /// <summary>
    /// The longest time between solutions of the water network. If null it is the water model's own step, and at most 5 minutes
    /// while a pipe that broke in the last day is draining the network.
    /// </summary>
    public TimeSpan? Step { get; init; }

    /// <summary>How water demand depends on pressure. If null it is the water model's own law, or else none at 0 m and all from 20 m.</summary>
    public PressureDrivenDemand? PressureDriven { get; init; }

    /// <summary>Told as the hours pass.</summary>
    public IProgress<ProgressReport>? Progress { get; init; }
}

/// <summary>Simulates water, power and gas together, on one clock.</summary>
public static class CoupledSimulation
{
    /// <summary>The most hourly values that a history may keep.</summary>
    private const long MostKeptValues = 400_000_000;

    /// <summary>Follows a model through some events. Nothing in it is random, and any number of simulations may run at once.</summary>
    /// <param name="model">The model, which runs normally until the first event.</param>
    /// <param name="events">The outages, leaks and breaks, with their repairs.</param>
    /// <param name="duration">How long to simulate.</param>
    /// <param name="options">The step and the law of water demand, or null for the defaults.</param>
    /// <param name="cancellation">Ends the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InvalidInputException">An event does not fit the model, or a time is out of range.</exception>
    public static History Simulate(this CoupledModel model, IEnumerable<AssetEvent> events, TimeSpan duration, SimulationOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        var plan = new SimulationPlan(model, duration, options ?? new SimulationOptions(), cancellation);
        long keptPerHour = plan.Model.Customers.Nodes.Sum(nodes => nodes.Length) + (model.Power?.Branches.Count ?? 0) + 100;
        Require.That(keptPerHour * duration.TotalHours <= MostKeptValues,
            $"The history of {duration.TotalHours:N0} hours could hold over {MostKeptValues:N0} values. Shorten the duration.");
        return plan.RunAlone(events, cancellation);
    }
}
