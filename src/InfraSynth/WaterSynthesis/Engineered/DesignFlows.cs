using InfraSynth.Numerics;

namespace InfraSynth.WaterSynthesis;

/// <summary>
/// Steady flow in the open pipes of a design, by Newton's method. Inlets are known flows, so the zones do not interact and no
/// device changes state. Diameters can change between solutions, which all share one symbolic factorisation.
/// </summary>
internal sealed class DesignFlows
{
    public const double FlowExponent = 1.852;
    private const double DiameterExponent = 4.871;
    private const double Accuracy = 0.003, StartingSpeedMS = 0.3, LeastSpeedMS = 0.003, LeastSlope = 1e-4;
    private const int MostIterations = 30;

    private readonly GroundedLaplacian laplacian;
    private readonly CancellationToken cancellation;
    private readonly double[] conductance, roughnessTerm, resistance;

    public DesignFlows(Waterworks works, CancellationToken cancellation)
    {
        PipePlan plan = works.Plan;
        this.cancellation = cancellation;
        Links = [.. Enumerable.Range(0, plan.Links.Count).Where(link => plan.Links[link] is { IsClosed: false, IsRemoved: false })];
        PlanLink[] pipes = Array.ConvertAll(Links, link => plan.Links[link]);
        Graph = new Incidence(plan.Nodes.Count, pipes.Select(pipe => (pipe.From, pipe.To)));
        laplacian = new GroundedLaplacian(plan.Nodes.Count, Graph.Ends, cancellation);
        LengthM = Array.ConvertAll(pipes, pipe => pipe.LengthM);
        roughnessTerm = Array.ConvertAll(pipes, pipe => Resistance(1, 1, pipe.Roughness ?? works.Basis.Parameters.HazenWilliamsC));
        (DiameterM, resistance) = (new double[pipes.Length], new double[pipes.Length]);
        (FlowM3S, conductance) = (new double[pipes.Length], new double[pipes.Length]);
        foreach ((int edge, PlanLink pipe) in pipes.Index())
            Resize(edge, pipe.DiameterM);

        (HeadM, IsHeld, InflowM3S) = (new double[plan.Nodes.Count], new bool[plan.Nodes.Count], new double[plan.Nodes.Count]);
    }

    /// <summary>The plan's link that each edge is.</summary>
    public int[] Links { get; }

    public Incidence Graph { get; }

    public double[] LengthM { get; }

    public double[] DiameterM { get; }

    public double[] FlowM3S { get; }

    /// <summary>Given where a node is held, and found elsewhere.</summary>
    public double[] HeadM { get; }

    /// <summary>Every zone needs a node that is held, and every node without a pipe must be.</summary>
    public bool[] IsHeld { get; }

    /// <summary>What enters the network at each node. A demand is negative.</summary>
    public double[] InflowM3S { get; }

    /// <summary>Hazen-Williams: h = r q^1.852, with r = 10.667 L / (C^1.852 d^4.871).</summary>
    public static double Resistance(double lengthM, double diameterM, double roughness) =>
        10.667 * lengthM / (Math.Pow(roughness, FlowExponent) * Math.Pow(diameterM, DiameterExponent));

    public void Resize(int edge, double diameterM)
    {
        DiameterM[edge] = diameterM;
        resistance[edge] = roughnessTerm[edge] * LengthM[edge] / Math.Pow(diameterM, DiameterExponent);
    }

    /// <summary>The head lost along an edge, with the sign of the flow.</summary>
    public double LossM(int edge, double flowM3S) => resistance[edge] * flowM3S * Math.Pow(Math.Abs(flowM3S), FlowExponent - 1);

    /// <summary>The diameter at which a flow loses a given head per metre.</summary>
    public double DiameterFor(int edge, double flowM3S, double gradient) =>
        Math.Pow(roughnessTerm[edge] * Math.Pow(flowM3S, FlowExponent) / gradient, 1 / DiameterExponent);

    /// <summary>The flow along an edge towards one of its ends.</summary>
    public double FlowInto(int edge, int node) => Graph.Ends[edge].To == node ? FlowM3S[edge] : -FlowM3S[edge];

    /// <summary>What a held node gives to its pipes.</summary>
    public double OutflowOf(int node)
    {
        double sum = 0;
        foreach ((int edge, int other) in Graph.At(node))
            sum += FlowInto(edge, other);
        return sum;
    }

    /// <summary>Solves from the last solution.</summary>
    public void Solve()
    {
        // A pipe that was still would look free of friction, so the first step takes none to be slower than usual.
        double change = Step(StartingSpeedMS);
        for (int iteration = 1; iteration < 2 || (iteration < MostIterations && change > Accuracy); iteration++)
            change = Step(LeastSpeedMS);
    }

    /// <summary>One step of Newton's method. Gives the sum of the changes in flow over the sum of the flows.</summary>
    public double Step(double leastSpeedMS = LeastSpeedMS)
    {
        cancellation.ThrowIfCancellationRequested();
        double[] surplus = [.. InflowM3S], next = new double[FlowM3S.Length];
        for (int edge = 0; edge < next.Length; edge++)
        {
            (int from, int to) = Graph.Ends[edge];
            double flow = FlowM3S[edge], least = leastSpeedMS * Math.PI / 4 * DiameterM[edge] * DiameterM[edge];
            double lossPerFlow = resistance[edge] * Math.Pow(Math.Max(Math.Abs(flow), least), FlowExponent - 1);
            conductance[edge] = 1 / Math.Max(FlowExponent * lossPerFlow, LeastSlope);
            next[edge] = flow + conductance[edge] * (HeadM[from] - HeadM[to] - lossPerFlow * flow);
            surplus[from] -= next[edge];
            surplus[to] += next[edge];
        }

        double[] rise = laplacian.Potentials(conductance, IsHeld, surplus);
        for (int node = 0; node < rise.Length; node++)
            HeadM[node] += rise[node];

        double change = 0, total = 1e-12;
        for (int edge = 0; edge < next.Length; edge++)
        {
            (int from, int to) = Graph.Ends[edge];
            double flow = next[edge] + conductance[edge] * (rise[from] - rise[to]);
            change += Math.Abs(flow - FlowM3S[edge]);
            total += Math.Abs(flow);
            FlowM3S[edge] = flow;
        }

        return change / total;
    }
}
