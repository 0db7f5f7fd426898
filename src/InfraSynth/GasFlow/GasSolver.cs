using InfraSynth.Numerics;

namespace InfraSynth.GasFlow;

/// <summary>
/// Solves a <see cref="GasState"/> by Newton's method. It starts from the last answer. If that fails, it follows the answer
/// from soft laws to the true ones. One instance serves one thread.
/// </summary>
internal sealed class GasSolver
{
    private const int MostIterations = 40, MostHalvings = 30;
    private const double Air = GasModel.AtmospherePa * GasModel.AtmospherePa;

    /// <summary>The imbalance that counts as none, as a share of the model's flow: on the way, at the end, and where rounding allows no better.</summary>
    private const double StageTolerance = 1e-4, Tolerance = 1e-8, RoundingTolerance = 1e-5;

    private const double LongestStride = 0.125, ShortestStride = 1e-4;
    private static readonly Sharpness TrueLaws = Sharpness.At(1);

    private readonly GasState state;
    private readonly GasEquations equations;
    private readonly DirectedLaplacian jacobian;
    private readonly Adjacency graph;
    private readonly double[] step, before, lastStage;
    private readonly double ceiling;
    private readonly CancellationToken cancellation;
    private bool hasAnswer;

    public GasSolver(GasState state, CancellationToken cancellation)
    {
        (this.state, this.cancellation) = (state, cancellation);
        int nodes = state.Pressures.Length;
        (int From, int To)[] ends = Array.ConvertAll(state.Edges, edge => (edge.From, edge.To));
        equations = new GasEquations(state);
        jacobian = new DirectedLaplacian(nodes, ends, cancellation);
        graph = new Adjacency(nodes, ends);
        (step, before, lastStage) = (new double[nodes], new double[nodes], new double[nodes]);
        ceiling = 2 * state.Pressures.Max(node => node.FeedPa * node.FeedPa);
    }

    /// <summary>Finds the pressures and flows, and says whether they converged.</summary>
    public bool Solve()
    {
        MarkReachedNodes();
        equations.FlowScale = FlowScale();
        hasAnswer = (hasAnswer && Newton(TrueLaws, Tolerance)) || SolveFromSoftLaws();
        RoundShares(state.ServedShare);
        RoundShares(state.PlantShare);
        return hasAnswer;
    }

    // Rounded corners leave a share a hair away from its bounds.
    private static void RoundShares(double[] shares)
    {
        const double Hair = 1e-6;
        for (int node = 0; node < shares.Length; node++)
            shares[node] = shares[node] > 1 - Hair ? 1 : shares[node] > Hair ? shares[node] : 0;
    }

    private void MarkReachedNodes()
    {
        for (int node = 0; node < step.Length; node++)
            state.IsReached[node] = state.Supplies(node);
        graph.Spread(state.IsReached, CanPass);
        for (int node = 0; node < step.Length; node++)
        {
            if (!state.IsReached[node])
                state.SquaredPressure[node] = Air;
        }
    }

    private bool CanPass(int index, int from)
    {
        GasEdge edge = state.Edges[index];
        bool isShut = state.Model.Links[edge.Link] is Regulator { CapacityM3S: 0 };
        return state.IsOpen(edge) && !isShut && (edge.Resistance > 0 || edge.From == from);
    }

    private double FlowScale()
    {
        // About what a hole lets out, in standard m³/s per m² and Pa.
        const double LeakPerAreaAndPressure = 2e-3;
        double total = 0;
        for (int node = 0; node < step.Length; node++)
            total += state.Demand(node) + state.PlantDemand[node] + LeakPerAreaAndPressure * state.LeakAreaM2[node] * state.Pressures[node].FeedPa;
        return total > 0 ? total : 1;
    }

    private bool SolveFromSoftLaws()
    {
        for (int node = 0; node < step.Length; node++)
            state.SquaredPressure[node] = state.IsReached[node] ? Math.Pow(state.Pressures[node].FeedPa, 2) : Air;

        // The softest laws may need several rounds, as no earlier answer is near theirs.
        for (int round = 0; round < 5 && !Newton(Sharpness.At(0), StageTolerance); round++)
            cancellation.ThrowIfCancellationRequested();

        double stage = 0, stride = LongestStride;
        while (stage < 1 && stride >= ShortestStride)
        {
            double next = Math.Min(1, stage + stride);
            state.SquaredPressure.CopyTo(lastStage, 0);
            if (Newton(Sharpness.At(next), next == 1 ? Tolerance : StageTolerance))
            {
                stage = next;
                stride = Math.Min(2 * stride, LongestStride);
            }
            else
            {
                lastStage.CopyTo(state.SquaredPressure, 0);
                stride /= 4;
            }
        }

        equations.Evaluate(Sharpness.At(stage));
        return stage == 1;
    }

    private bool Newton(Sharpness sharpness, double tolerance)
    {
        double squares = equations.Evaluate(sharpness);
        for (int iteration = 0; iteration < MostIterations && !IsWithin(squares, tolerance); iteration++)
        {
            cancellation.ThrowIfCancellationRequested();
            equations.Surplus.CopyTo(step, 0);
            jacobian.Solve(equations.Slopes, equations.ToGround, step);
            if (!TryStep(sharpness, ref squares))
                break;
        }

        return IsWithin(squares, Math.Max(tolerance, RoundingTolerance));
    }

    private bool IsWithin(double squares, double tolerance) => Math.Sqrt(squares) <= tolerance * equations.FlowScale;

    /// <summary>Takes the longest part of Newton's step that clearly lowers the imbalance.</summary>
    private bool TryStep(Sharpness sharpness, ref double squares)
    {
        double[] pressure = state.SquaredPressure;
        pressure.CopyTo(before, 0);
        double length = 1;
        for (int halving = 0; halving < MostHalvings; halving++, length /= 2)
        {
            for (int node = 0; node < pressure.Length; node++)
                pressure[node] = Math.Clamp(before[node] + length * step[node], -ceiling, ceiling);
            double trial = equations.Evaluate(sharpness);
            if (trial <= (1 - 0.2 * length) * squares)
            {
                squares = trial;
                return true;
            }
        }

        before.CopyTo(pressure, 0);
        equations.Evaluate(sharpness);
        return false;
    }
}
