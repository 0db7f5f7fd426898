using InfraSynth.Flow.Model;
using InfraSynth.Networks;
using InfraSynth.Optimization;

namespace InfraSynth.Flow;

/// <summary>
/// The cheapest way to meet every demand of a coupled system in one hour, within its physical laws and limits.
/// Immutable and safe to share between threads.
/// </summary>
public sealed class FlowProblem
{
    /// <summary>The most nodes that a system may have.</summary>
    internal const int MostNodes = 100_000;

    // Every hour of a problem shares one model, which differs only in its right-hand sides.
    private readonly Lazy<FlowModel> model;
    private readonly (Season Season, int Hour)? chosenHour;

    private FlowProblem(FlowLayout layout, (Season, int)? chosenHour, Lazy<FlowModel>? model = null)
    {
        (Layout, this.chosenHour, this.model) = (layout, chosenHour, model ?? new(() => new FlowModel(new FlowEquations(layout))));
        (Season, Hour) = chosenHour ?? Demand.PeakHour(System.Has(Sector.Power) ? Sector.Power : System.Networks[0].Sector);
    }

    /// <summary>The system to operate.</summary>
    public InfrastructureSystem System => Layout.System;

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

    internal FlowLayout Layout { get; }

    internal FlowModel Model => model.Value;

    /// <summary>
    /// The problem of a system with its own parameters and demand, at the peak hour of power use. With no power network,
    /// it is the peak of water use, or else of gas use.
    /// </summary>
    /// <exception cref="InvalidInputException">The system lacks a size or a population, or has over 100,000 nodes.</exception>
    public static FlowProblem For(InfrastructureSystem system)
    {
        ArgumentNullException.ThrowIfNull(system);
        int nodes = system.Networks.Sum(network => network.Nodes.Count);
        Require.That(nodes <= MostNodes, $"The system has {nodes:N0} nodes, and a flow problem takes at most {MostNodes:N0}. Use a smaller system.");
        return new FlowProblem(new FlowLayout(system, FlowFormulation.Standard, system.Parameters, system.Demand), null);
    }

    /// <summary>This problem at another hour, from 0 to 23.</summary>
    public FlowProblem At(Season season, int hour) =>
        new(Layout, (Require.Defined(season), Require.Between(hour, 0, LoadShape.HoursPerDay - 1, "The hour")), model);

    /// <summary>This problem with other equations.</summary>
    public FlowProblem With(FlowFormulation formulation) => new(new FlowLayout(System, Require.Defined(formulation), Parameters, Demand), chosenHour);

    /// <summary>This problem with other constants and costs. The system keeps its sizes and susceptances.</summary>
    public FlowProblem With(PhysicalParameters parameters) => new(new FlowLayout(System, Formulation, parameters.Validated(), Demand), chosenHour);

    /// <summary>This problem with other use per person. Unless an hour was chosen, it moves to the new peak.</summary>
    public FlowProblem With(DemandModel demand) => new(new FlowLayout(System, Formulation, Parameters, demand.Validated()), chosenHour);

    /// <summary>Solves from several starts and returns the cheapest solution. An infeasible problem's result names the causes.</summary>
    /// <param name="solver">The back end, or null for the built-in <see cref="InteriorPointSolver"/>.</param>
    /// <param name="options">The starts, time limit, threads and progress, or null for the defaults.</param>
    /// <param name="cancellation">Ends the solve with an <see cref="OperationCanceledException"/>.</param>
    public SolveResult<FlowSolution> Solve(INonlinearSolver? solver = null, FlowOptions? options = null, CancellationToken cancellation = default) =>
        new HourSolve(this, new SolveContext(solver, options, cancellation)).FromStarts().Result;

    /// <summary>
    /// Solves all 24 hours of the four seasons. Each day's first hour is solved from several starts, and every later hour
    /// from the hour before. There is a schedule only if every hour has a solution.
    /// </summary>
    /// <inheritdoc cref="Solve" path="/param"/>
    public SolveResult<FlowSchedule> SolveSchedule(INonlinearSolver? solver = null, FlowOptions? options = null, CancellationToken cancellation = default) =>
        ScheduleSolve.Run(this, new SolveContext(solver, options, cancellation));

    /// <inheritdoc/>
    public override string ToString() => $"{Formulation} flow in {Season} at {Hour:00}:00";
}
