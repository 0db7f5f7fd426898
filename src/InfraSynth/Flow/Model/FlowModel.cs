using InfraSynth.Optimization;

namespace InfraSynth.Flow.Model;

/// <summary>Finished flow equations: gives a solver the problem and starts of any hour, and reads its points. Immutable.</summary>
internal sealed class FlowModel
{
    private readonly FlowEquations equations;
    private readonly NonlinearFunctions functions;
    private readonly int equationCount;

    public FlowModel(FlowEquations equations)
    {
        this.equations = equations;
        (functions, VariableBounds, equationCount) = equations.Model.Build();
    }

    public Bounds VariableBounds { get; }

    public int VariableCount => VariableBounds.Lower.Length;

    /// <summary>Whether the problem is a linear program, whose local findings hold globally.</summary>
    public bool IsLinear => functions.HessianEntries.Length == 0;

    public NonlinearProblem ProblemFor(double[] demands, Bounds variableBounds)
    {
        double[] rightSides = new double[equationCount];
        for (int node = 0; node < demands.Length; node++)
        {
            if (equations.Layout.Nodes[node].IsLive)
                rightSides[equations.Balances[node].Index] += demands[node] / equations.Balances[node].Unit;
        }

        return new NonlinearProblem(functions, variableBounds, new Bounds(rightSides, rightSides));
    }

    public NonlinearPoint NeutralStart() => new(equations.StartRanges.Select(range => range.Neutral).ToArray());

    /// <summary>The start for a point of the unit cube.</summary>
    public NonlinearPoint StartAt(double[] shares) =>
        new(equations.StartRanges.Zip(shares, (range, share) => range.Low + share * (range.High - range.Low)).ToArray());

    public FlowState Read(NonlinearPoint point, double[] demands)
    {
        var state = new FlowState(demands, equations.Pipes.Length);
        for (int node = 0; node < demands.Length; node++)
        {
            state.Supplies[node] = equations.Supplies[node]?.ValueIn(point) ?? 0;
            state.Unserved[node] = equations.Layout.Nodes[node].IsLive ? 0 : demands[node];
        }

        foreach ((int node, Variable gap) in equations.Unserved)
            state.Unserved[node] = demands[node] - gap.ValueIn(point) < PipeFlow.Negligible * gap.Unit ? demands[node] : Significant(gap, point);
        foreach ((int plant, Variable gap) in equations.MissingFuel)
            state.MissingFuel[plant] = Significant(gap, point);
        for (int link = 0; link < state.Flows.Length; link++)
            state.Flows[link] = equations.Pipes[link]?.ValueIn(point) ?? 0;
        equations.Gas.Read(point, state);
        state.ApplyLaws(equations.Layout);
        equations.Power.Read(point, state);
        return state;
    }

    /// <summary>Bounds that stop each pipe whose stretches the point fills out of order from doing so, or null if there is none.</summary>
    public Bounds? WithoutWaste(NonlinearPoint point, Bounds bounds) => Changed(bounds, (pipe, changed) => pipe.LockIfWasteful(point, changed));

    /// <summary>Bounds that move each locked pipe on to the stretch that the point presses towards, or null if there is none.</summary>
    public Bounds? PastKinks(NonlinearPoint point, Bounds bounds) => Changed(bounds, (pipe, changed) => pipe.PassKink(point, changed));

    public double ObjectiveAt(NonlinearPoint point)
    {
        NonlinearEvaluator evaluator = functions.CreateEvaluator();
        evaluator.MoveTo(point.Variables.Span);
        return evaluator.Objective();
    }

    private static double Significant(Variable variable, NonlinearPoint point) => point.Variables.Span[variable.Index] < PipeFlow.Negligible ? 0 : variable.ValueIn(point);

    private Bounds? Changed(Bounds bounds, Func<PipeFlow, Bounds, bool> change)
    {
        Bounds changed = bounds.Copy();
        bool any = false;
        foreach (PipeFlow pipe in equations.Pipes.OfType<PipeFlow>())
            any |= change(pipe, changed);
        return any ? changed : null;
    }
}
