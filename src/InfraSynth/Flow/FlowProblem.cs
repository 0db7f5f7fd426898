using InfraSynth.Flow.Model;
using InfraSynth.Flow.Shedding;
using InfraSynth.Networks;
using InfraSynth.Optimization;

namespace InfraSynth.Flow;

/// <summary>
/// The cheapest way to meet every demand of a coupled system in one hour, within its physical laws and limits, or
/// with shedding, the way to meet the most.
/// Immutable and safe to share between threads.
/// </summary>
public sealed class FlowProblem
{
    /// <summary>The most nodes that a system may have.</summary>
    internal const int MostNodes = 20_000;

    // Every hour of a problem shares one model, which differs only in its right-hand sides.
    private readonly Lazy<FlowModel> model;
    private readonly (Season Season, int Hour)? chosenHour;

    private FlowProblem(FlowLayout whole, DamagedSystem damage, ServicePriorities? priorities, (Season, int)? chosenHour, FlowProblem? sameModel = null)
    {
        (WholeLayout, Damage, Priorities, this.chosenHour) = (whole, damage, priorities, chosenHour);
        bool damaged = damage.Failed.Contains(true);
        Require.That(!whole.IsPublished || (priorities is null && !damaged), $"The published formulation has no capacities, so it takes no damage or shedding. Use the standard one.");

        // An undamaged system may also have pieces that no supply reaches.
        Layout = sameModel?.Layout ?? (priorities is null && !whole.IsPublished ? whole.Under(whole.Survivors(damage)) : whole);
        model = sameModel?.model ?? new(() => new FlowModel(new FlowEquations(Layout)));
        (Season, Hour) = chosenHour ?? Demand.PeakHour(System.Has(Sector.Power) ? Sector.Power : System.Networks[0].Sector);
    }

    /// <summary>The system to operate.</summary>
    public InfrastructureSystem System => Layout.System;

    /// <summary>The system with what is out of service, which may be nothing.</summary>
    public DamagedSystem Damage { get; }

    /// <summary>Who is served first, or null when every demand must be met.</summary>
    public ServicePriorities? Priorities { get; }

    /// <summary>The season of the hour.</summary>
    public Season Season { get; }

    /// <summary>The hour of the day, from 0 to 23.</summary>
    public int Hour { get; }

    /// <summary>Which equations are used.</summary>
    public FlowFormulation Formulation => Layout.Formulation;

    /// <summary>The constants of the laws, and the costs.</summary>
    public PhysicalParameters Parameters => Layout.Parameters;

    /// <summary>What the people use.</summary>
    public DemandModel Demand => Layout.Demand;

    /// <summary>The layout before damage.</summary>
    internal FlowLayout WholeLayout { get; }

    /// <summary>The layout in which every demand must be met. Shedding makes its own, as plants stop.</summary>
    internal FlowLayout Layout { get; }

    internal FlowModel Model => model.Value;

    /// <summary>
    /// The problem of a system with its own parameters and demand, at the peak hour of power use. With no power network,
    /// it is the peak of water use, or else of gas use.
    /// </summary>
    /// <exception cref="InvalidInputException">The system lacks a size or a population, or has over 20,000 nodes.</exception>
    public static FlowProblem For(InfrastructureSystem system)
    {
        ArgumentNullException.ThrowIfNull(system);
        int nodes = system.Networks.Sum(network => network.Nodes.Count);
        Require.That(nodes <= MostNodes, $"The system has {nodes:N0} nodes, and a flow problem takes at most {MostNodes:N0}. Use a smaller system.");
        return new FlowProblem(new FlowLayout(system, FlowFormulation.Standard, system.Parameters, system.Demand), system, null, null);
    }

    /// <summary>The problem of a damaged system. Every demand must still be met, unless <see cref="AllowShedding"/> follows.</summary>
    /// <inheritdoc cref="For(InfrastructureSystem)" path="/exception"/>
    public static FlowProblem For(DamagedSystem system) => For((system ?? throw new ArgumentNullException(nameof(system))).Intact).With(system);

    /// <summary>This problem at another hour, from 0 to 23.</summary>
    public FlowProblem At(Season season, int hour) =>
        new(WholeLayout, Damage, Priorities, (Require.Defined(season), Require.Between(hour, 0, LoadShape.HoursPerDay - 1, "The hour")), this);

    /// <summary>
    /// This problem with demands allowed to go short, so that it always has a solution. It loses the least service, and
    /// its objective is the share that is lost. Cost only breaks ties.
    /// </summary>
    /// <param name="priorities">Who is served first, or null to weigh the sectors equally.</param>
    public FlowProblem AllowShedding(ServicePriorities? priorities = null) => new(WholeLayout, Damage, (priorities ?? new()).ValidatedFor(WholeLayout.Graph), chosenHour);

    /// <summary>This problem with other damage to the same system.</summary>
    public FlowProblem With(DamagedSystem damage)
    {
        Require.That(damage.Intact == System, $"The damage is to another system than this problem's. Start again from FlowProblem.For.");
        return new(WholeLayout, damage, Priorities, chosenHour);
    }

    /// <summary>This problem with other equations.</summary>
    public FlowProblem With(FlowFormulation formulation) => With(new FlowLayout(System, Require.Defined(formulation), Parameters, Demand));

    /// <summary>This problem with other constants and costs. The system keeps its sizes and susceptances.</summary>
    public FlowProblem With(PhysicalParameters parameters) => With(new FlowLayout(System, Formulation, parameters.Validated(), Demand));

    /// <summary>This problem with other use per person. Unless an hour was chosen, it moves to the new peak.</summary>
    public FlowProblem With(DemandModel demand) => With(new FlowLayout(System, Formulation, Parameters, demand.Validated()));

    /// <summary>Solves from several starts and returns the cheapest solution. An infeasible problem's result names the causes.</summary>
    /// <param name="solver">The back end, or null for the built-in <see cref="InteriorPointSolver"/>.</param>
    /// <param name="options">The starts, time limit, threads and progress, or null for the defaults.</param>
    /// <param name="cancellation">Ends the solve with an <see cref="OperationCanceledException"/>.</param>
    public SolveResult<FlowSolution> Solve(INonlinearSolver? solver = null, FlowOptions? options = null, CancellationToken cancellation = default) =>
        SolveHour(new SolveContext(solver, options, cancellation), null).Result;

    /// <summary>
    /// Solves all 24 hours of the four seasons. Each day's first hour is solved from several starts, and every later hour
    /// from the hour before. There is a schedule only if every hour has a solution.
    /// </summary>
    /// <inheritdoc cref="Solve" path="/param"/>
    public SolveResult<FlowSchedule> SolveSchedule(INonlinearSolver? solver = null, FlowOptions? options = null, CancellationToken cancellation = default) =>
        ScheduleSolve.Run(this, new SolveContext(solver, options, cancellation));

    /// <inheritdoc/>
    public override string ToString() => $"{Formulation} flow in {Season} at {Hour:00}:00";

    internal SolvedHour SolveHour(SolveContext context, NonlinearPoint? hourBefore) =>
        Priorities is not null ? new SolvedHour(new SheddingSolve(this, Priorities, context).Run(), null)
        : hourBefore is null ? new HourSolve(this, context).FromStarts()
        : new HourSolve(this, context).FromEarlier(hourBefore);

    /// <summary>Exactly 0 when nothing is served, and exactly 1 when all is.</summary>
    internal double ServedShare(FlowState state)
    {
        double[] values = Priorities?.Values(Layout.Graph, state.Demands) ?? [];
        double asked = values.Select((value, node) => value * state.Demands[node]).Sum();
        return asked > 0 ? values.Select((value, node) => value * (state.Demands[node] - state.Unserved[node])).Sum() / asked : 1;
    }

    private FlowProblem With(FlowLayout layout) => new(layout, Damage, Priorities, chosenHour);
}
