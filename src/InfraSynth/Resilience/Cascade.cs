using InfraSynth.Networks;
using InfraSynth.Physics;

namespace InfraSynth.Resilience;

/// <summary>One step of a cascade.</summary>
/// <param name="Element">What stopped working.</param>
/// <param name="Round">0 for the damage itself. A failure follows from those of earlier rounds.</param>
/// <param name="Cause">Why it stopped.</param>
public sealed record Failure(Element Element, int Round, FailureCause Cause);

/// <summary>
/// How damage spreads through the dependencies, by connection alone. It knows no capacities, so it needs no sizes, and
/// no flow can serve more than it does. Immutable and safe to share between threads.
/// </summary>
public sealed class Cascade
{
    private readonly Survival survival;
    private readonly Lazy<IReadOnlyList<Failure>> failures;

    private Cascade(DamagedSystem damage)
    {
        (Damage, survival) = (damage, new Survival(damage));
        Service = ServiceOf(damage, survival);
        failures = new(ListFailures);
    }

    /// <summary>What was out at the start.</summary>
    public DamagedSystem Damage { get; }

    /// <summary>The share of people whom a supply still reaches. In a network that lacks a population, each demand node counts once.</summary>
    public ServiceLevel Service { get; }

    /// <summary>Everything that stopped working, round by round, starting with the damage.</summary>
    public IReadOnlyList<Failure> Failures => failures.Value;

    /// <summary>Follows damage to its end.</summary>
    public static Cascade Of(DamagedSystem damage) => new(damage ?? throw new ArgumentNullException(nameof(damage)));

    /// <summary>Whether a working supply still reaches the node with an id.</summary>
    /// <exception cref="InvalidInputException">The system has no such node.</exception>
    public bool IsSupplied(string nodeId) => survival.IsLive(Damage.Graph.NodeIndex(nodeId));

    /// <inheritdoc/>
    public override string ToString()
    {
        int damaged = Failures.Count(failure => failure.Round == 0);
        return FormattableString.Invariant(
            $"Damage to {Prose.Count(damaged, "element")} stops {Failures.Count - damaged} more, and leaves {100 * Service.Overall:F1}% of people connected to a supply");
    }

    internal static ServiceLevel ServiceOf(DamagedSystem damage, Survival survival)
    {
        DependencyGraph graph = DependencyGraph.Of(damage.Graph);
        Span<double?> shares = stackalloc double?[graph.Customers.Length];
        (double sum, int sectors) = (0, 0);
        for (int sector = 0; sector < shares.Length; sector++)
        {
            (double served, double asked) = (0, 0);
            foreach ((int node, double people) in graph.Customers[sector])
                (served, asked) = (served + (survival.IsLive(node) ? people : 0), asked + people);
            shares[sector] = graph.Members[sector].Length == 0 ? null : asked > 0 ? served / asked : 1;
            if (asked > 0)
                (sum, sectors) = (sum + served / asked, sectors + 1);
        }

        return new ServiceLevel(sectors == 0 ? 1 : sum / sectors, shares[(int)Sector.Water], shares[(int)Sector.Power], shares[(int)Sector.Gas]);
    }

    private IReadOnlyList<Failure> ListFailures()
    {
        List<(int Element, int Round, FailureCause Cause)> log = [.. Damage.Failed.Index().Where(element => element.Item).Select(element => (element.Index, 0, FailureCause.Damaged))];
        _ = new Survival(Damage, log: log);
        return [.. log.Select(entry => new Failure(Element.Of(Damage.Graph, entry.Element), entry.Round, entry.Cause))];
    }
}
