using InfraSynth.Flow;
using InfraSynth.Networks;
using InfraSynth.Optimization;
using InfraSynth.Physics;

namespace InfraSynth.Resilience;

/// <summary>How a campaign is run.</summary>
public sealed record CampaignOptions
{
    /// <summary>The seed of the damage. A run depends only on this and its own number.</summary>
    public long Seed { get; init; }

    /// <summary>The most threads to use, or null for one per core. The result does not depend on it.</summary>
    public int? MaxThreads { get; init; }

    /// <summary>Told as runs are done.</summary>
    public IProgress<ProgressReport>? Progress { get; init; }
}

/// <summary>One event of a campaign.</summary>
/// <param name="Index">Its number, from 0.</param>
/// <param name="Seed">The seed with which <see cref="Hazard.Strike"/> gives its damage.</param>
/// <param name="Damage">What failed.</param>
/// <param name="Service">What was still served, or null if the solver found no flow.</param>
public sealed record StressRun(int Index, long Seed, DamagedSystem Damage, ServiceLevel? Service);

/// <summary>What the failure of one element alone does.</summary>
/// <param name="Element">The element.</param>
/// <param name="Service">What is served without it.</param>
/// <param name="Loss">How much lower the overall service is than with it. A line whose loss relieves others can have one below 0.</param>
public sealed record Criticality(Element Element, ServiceLevel Service, double Loss)
{
    /// <summary>Whether service was judged by connection alone. It only chooses the words of a report.</summary>
    internal bool IsTopological { get; init; }

    /// <summary>Whether both have the same element, service and loss.</summary>
    public bool Equals(Criticality? other) => other is not null && (Element, Service, Loss).Equals((other.Element, other.Service, other.Loss));

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Element, Service, Loss);
}

/// <summary>A system and a way to judge its service, for studies of many damaged states. Immutable and safe to share between threads.</summary>
public sealed class Campaign
{
    /// <summary>The most runs that a campaign may have.</summary>
    internal const int MostRuns = 100_000_000;

    /// <summary>How the message starts when a state cannot be judged.</summary>
    internal const string NoFlow = "The solver found no flow for";

    // Runs are made in batches of about this many elements, which bounds the memory and the work that a kill loses.
    private const int QuickBatchElements = 1 << 20, SlowBatchRuns = 32;
    private readonly Func<DamagedSystem, CancellationToken, ServiceLevel?> judge;
    private readonly bool isQuick;

    private Campaign(DamagedSystem system, Func<DamagedSystem, CancellationToken, ServiceLevel?> judge, bool isQuick = false) =>
        (System, this.judge, this.isQuick) = (system ?? throw new ArgumentNullException(nameof(system)), judge, isQuick);

    /// <summary>The system before any event.</summary>
    public DamagedSystem System { get; }

    /// <summary>Whether service is judged by connection alone.</summary>
    internal bool IsTopological => isQuick;

    /// <summary>The flow after some damage, which is null if none is found. Null itself unless the flow judges service.</summary>
    internal Func<DamagedSystem, CancellationToken, FlowSolution?>? FlowAfter { get; private init; }

    /// <summary>Judges service by the flow with shedding, at the peak hour.</summary>
    /// <inheritdoc cref="FlowProblem.For(InfrastructureSystem)" path="/exception"/>
    public static Campaign For(DamagedSystem system) => For(FlowProblem.For(system));

    /// <summary>Judges service by a flow problem's hour, parameters and priorities, with shedding allowed.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="solver">The back end, or null for the built-in one.</param>
    public static Campaign For(FlowProblem problem, INonlinearSolver? solver = null)
    {
        FlowProblem shedding = problem.AllowShedding(problem.Priorities);
        return new(problem.Damage, Judge) { FlowAfter = Solve };

        FlowSolution? Solve(DamagedSystem damage, CancellationToken cancellation) =>
            shedding.With(damage).Solve(solver, null, cancellation) is { HasSolution: true } result ? result.Solution : null;

        ServiceLevel? Judge(DamagedSystem damage, CancellationToken cancellation) => Solve(damage, cancellation) is { } flow
            ? new ServiceLevel(flow.Service, Share(flow, Sector.Water), Share(flow, Sector.Power), Share(flow, Sector.Gas))
            : null;

        static double? Share(FlowSolution flow, Sector sector) => flow.Problem.System.Has(sector) ? flow.ServedFraction(sector) : null;
    }

    /// <summary>Judges service by a model of your own, which must accept calls from many threads at once.</summary>
    public static Campaign For(DamagedSystem system, Func<DamagedSystem, ServiceLevel> model) => new(system, (damage, _) =>
    {
        ServiceLevel service = model(damage);
        Require.That(ServiceLevel.Parts.All(part => service[part] is null or (>= 0 and <= 1)), $"The model gave {service}. Every share must be between 0 and 1.");
        return service;
    });

    /// <summary>Judges service by the <see cref="Cascade"/>, which is far quicker than the flow but knows no capacities.</summary>
    public static Campaign Topological(DamagedSystem system) => new(system, (damage, _) => Cascade.ServiceOf(damage, new Survival(damage)), isQuick: true);

    /// <summary>Strikes the system again and again, and gives the runs in order. They are made in parallel as they are asked for.</summary>
    /// <exception cref="InvalidInputException">The count is not from 1 to 100,000,000, or the hazard does not fit the system.</exception>
    public IEnumerable<StressRun> Runs(Hazard hazard, int count, CampaignOptions? options = null, CancellationToken cancellation = default) =>
        Runs(hazard, Require.Between(count, 1, MostRuns, "The number of runs"), place => place, options, cancellation);

    /// <summary>Sums up many runs, in memory that does not grow with their number.</summary>
    /// <inheritdoc cref="Runs(Hazard, int, CampaignOptions?, CancellationToken)" path="/exception"/>
    public StressSummary MonteCarlo(Hazard hazard, int runs, CampaignOptions? options = null, CancellationToken cancellation = default)
    {
        long seed = options?.Seed ?? 0;
        var later = Workload.Of(options?.MaxThreads, null, CancellationToken.None);
        return new StressSummary(Runs(hazard, runs, options, cancellation).Select(run => run.Service))
        {
            Seed = seed,
            IsTopological = IsTopological,
            Outages = new(() => new OutageTally(this, hazard, SeededRuns.Seeds(seed, runs), later)),
        };
    }

    /// <summary>Takes out each working element in turn, and ranks them by the service lost, highest first.</summary>
    /// <exception cref="InvalidOperationException">The solver found no flow for some state.</exception>
    public IReadOnlyList<Criticality> RankSingleFailures(CampaignOptions? options = null, CancellationToken cancellation = default)
    {
        int[] working = [.. Enumerable.Range(0, System.Failed.Length).Where(element => !System.Failed[element])];
        double before = Judge(System, cancellation).Overall;
        ServiceLevel[] after = JudgeEach(working.Length, place => System.Setting([working[place]], failed: true), WorkOf(options, cancellation), "Taking out each element");

        return [.. working.Zip(after, Entry).OrderByDescending(item => item.Loss)];

        Criticality Entry(int element, ServiceLevel service)
        {
            // The solver's residue must not order elements that lose the same.
            double loss = Math.Round(before - service.Overall, 7) + 0.0;
            return new Criticality(Element.Of(System.Graph, element), service, loss) { IsTopological = IsTopological };
        }
    }

    /// <summary>Sends crews to repair damage, and follows the service until all is repaired.</summary>
    /// <param name="damage">Damage to this campaign's system.</param>
    /// <param name="crews">Who repairs, how fast and in what order, or null for the defaults.</param>
    /// <param name="options">The threads and progress, or null for the defaults.</param>
    /// <param name="cancellation">Ends the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InvalidOperationException">The solver found no flow for some state.</exception>
    public Recovery Repair(DamagedSystem damage, RepairCrews? crews = null, CampaignOptions? options = null, CancellationToken cancellation = default)
    {
        Require.That(damage.Intact == System.Intact, $"The damage is to another system than this campaign's. Start a campaign for that system.");
        return new RepairSchedule(this, damage, (crews ?? new()).Validated(), WorkOf(options, cancellation)).Run();
    }

    /// <summary>Some of a campaign's runs, for a shard or a resumed run.</summary>
    internal IEnumerable<StressRun> Runs(Hazard hazard, int count, Func<int, int> indexAt, CampaignOptions? options, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(hazard);
        Func<long, DamagedSystem> strike = hazard.Against(System);
        int runsPerThread = isQuick ? Math.Max(1, QuickBatchElements / System.Failed.Length / 2) : SlowBatchRuns;
        return SeededRuns.Of(count, indexAt, runsPerThread, options, Run, cancellation);

        StressRun Run(int index, long seed)
        {
            DamagedSystem damage = strike(seed);
            return new StressRun(index, seed, damage, judge(damage, cancellation));
        }
    }

    internal ServiceLevel[] JudgeEach(int count, Func<int, DamagedSystem> state, Workload work, string stage)
    {
        var levels = new ServiceLevel[count];
        var gate = new Lock();
        int done = 0;
        work.For(count, place =>
        {
            levels[place] = Judge(state(place), work.Cancellation);
            lock (gate)
                work.Report(stage, (double)++done / count);
        });
        return levels;
    }

    private static Workload WorkOf(CampaignOptions? options, CancellationToken cancellation) => Workload.Of(options?.MaxThreads, options?.Progress, cancellation);

    private ServiceLevel Judge(DamagedSystem damage, CancellationToken cancellation) =>
        judge(damage, cancellation) ?? throw new InvalidOperationException($"{NoFlow} {damage}. Try another solver.");
}
