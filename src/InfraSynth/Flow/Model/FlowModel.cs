using InfraSynth.Networks;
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

        ReadShortfalls(point, state);
        MarkIdlingPlants(point, state);
        for (int link = 0; link < state.Flows.Length; link++)
            state.Flows[link] = equations.Pipes[link]?.ValueIn(point) ?? 0;
        equations.Gas.Read(point, state);
        state.ApplyLaws(equations.Layout);
        equations.Power.Read(point, state);
        return state;
    }

    /// <summary>Bounds that stop each pipe whose stretches the point fills out of order from doing so, or null if there is none.</summary>
    /// <remarks>Where pipes take most of the power, even the barrier's residue in them upsets its balance.</remarks>
    public Bounds? WithoutWaste(NonlinearPoint point, Bounds bounds) =>
        Changed(bounds, (pipe, changed) => pipe.LockIfWasteful(point, changed, strictly: false)) ?? Changed(bounds, (pipe, changed) => pipe.LockIfWasteful(point, changed, strictly: true));

    /// <summary>Bounds that hold every pipe to the stretch in which a point has its flow.</summary>
    public Bounds AllLocked(NonlinearPoint point, Bounds bounds) => Changed(bounds, (pipe, changed) => pipe.Lock(point, changed)) ?? bounds;

    /// <summary>Bounds that move each locked pipe on to the stretch that the point presses towards, or null if there is none.</summary>
    public Bounds? PastKinks(NonlinearPoint point, Bounds bounds) => Changed(bounds, (pipe, changed) => pipe.PassKink(point, changed));

    public double ObjectiveAt(NonlinearPoint point)
    {
        NonlinearEvaluator evaluator = functions.CreateEvaluator();
        evaluator.MoveTo(point.Variables.Span);
        return evaluator.Objective();
    }

    /// <summary>The barrier keeps a gap a hair from its bounds. That is rounded away, within what the balances allow.</summary>
    private void ReadShortfalls(NonlinearPoint point, FlowState state)
    {
        const double shareOfThroughput = 2e-7, shareOfLoad = 1e-5;
        PlacedNode[] nodes = equations.Layout.Nodes;
        double[] throughput = new double[3];
        for (int node = 0; node < nodes.Length; node++)
            throughput[(int)nodes[node].Sector] += state.Supplies[node];
        foreach ((int node, Variable gap) in equations.Unserved)
            state.Unserved[node] = Rounded(gap, nodes[node].Sector, state.Demands[node]);
        foreach ((int plant, Variable gap) in equations.MissingFuel)
            state.MissingFuel[plant] = Rounded(gap, Sector.Gas, double.PositiveInfinity);

        double Rounded(Variable gap, Sector sector, double whole)
        {
            double value = gap.ValueIn(point), hair = Math.Min(shareOfLoad * gap.Unit, shareOfThroughput * Math.Max(gap.Unit, throughput[(int)sector]));
            return value < Math.Min(hair, whole / 2) ? 0 : whole - value < hair ? whole : value;
        }
    }

    /// <summary>An output of 0 says that a plant has stopped. So one that still burns its idle fuel gets a trace, far within what the balances allow.</summary>
    private void MarkIdlingPlants(NonlinearPoint point, FlowState state)
    {
        const double shareOfLoad = 1e-12;
        foreach ((int plant, Variable gap) in equations.MissingFuel)
        {
            bool burnsFuel = point.Variables.Span[gap.Index] < VariableBounds.Upper[gap.Index] / 2;
            if (burnsFuel && state.Supplies[plant] == 0)
                state.Supplies[plant] = shareOfLoad * equations.Layout.Unit(Sector.Power);
        }
    }

    private Bounds? Changed(Bounds bounds, Func<PipeFlow, Bounds, bool> change)
    {
        Bounds changed = bounds.Copy();
        bool any = false;
        foreach (PipeFlow pipe in equations.Pipes.OfType<PipeFlow>())
            any |= change(pipe, changed);
        return any ? changed : null;
    }
}
