using InfraSynth.Optimization;

namespace InfraSynth.Flow;

/// <summary>The solver, options and clock that all parts of one call share.</summary>
internal sealed class SolveContext(INonlinearSolver? solver, FlowOptions? options, CancellationToken cancellation)
{
    private readonly INonlinearSolver solver = solver ?? new InteriorPointSolver();

    public FlowOptions Options { get; private set; } = (options ?? new FlowOptions()).Validated();

    public Deadline Deadline { get; } = new(options?.TimeLimit);

    /// <summary>A context on the same clock for work that already runs in parallel and reports its own progress.</summary>
    public SolveContext Nested()
    {
        var nested = (SolveContext)MemberwiseClone();
        nested.Options = Options with { MaxThreads = 1, Progress = null };
        return nested;
    }

    public NonlinearOutcome Solve(NonlinearProblem problem, NonlinearPoint start) => solver.Solve(problem, start, Deadline.Remaining, cancellation);

    /// <summary>Solves to about four digits of the objective, if the solver can.</summary>
    public NonlinearOutcome SolveRoughly(NonlinearProblem problem, NonlinearPoint start) =>
        solver is InteriorPointSolver ? InteriorPointSolver.Solve(problem, start, isRough: true, Deadline.Remaining, cancellation) : Solve(problem, start);

    /// <summary>Runs the work for 0 to count − 1 in parallel, taking the indices in order, and throws a fault as itself.</summary>
    public void ForEach(int count, Action<int> work)
    {
        int next = -1, threads = Math.Min(count, Options.MaxThreads ?? Environment.ProcessorCount);
        new Workload(threads, cancellation).For(threads, _ =>
        {
            for (int index; (index = Interlocked.Increment(ref next)) < count;)
                work(index);
        });
    }
}
