using InfraSynth.Networks;

namespace InfraSynth.GasFlow;

/// <summary>
/// The balance of gas at each node, made linear in the steps of the squared pressures π = p². Every flow rises with the pressure
/// behind it and falls with the pressure ahead, so the balances have one solution.
/// </summary>
internal sealed class GasEquations
{
    private const double Air = GasModel.AtmospherePa * GasModel.AtmospherePa;

    /// <summary>A plant's draw falls from full to nothing over this share of its node's range, so it yields before the customers do.</summary>
    private const double PlantRange = 0.02;

    /// <summary>The relative fall in π at which a source or a station passes the flow of the whole model. It shares flow among equals.</summary>
    private const double Droop = 1e-7;

    /// <summary>The share of the model's flow below which a pipe's slope stops falling.</summary>
    private const double LeastFlow = 1e-8;

    private readonly GasState state;
    private readonly double leakFactor;
    private readonly List<Clamp> clamps = [];

    // For each node: π above the air's at which its tier is fed, and the laws of its source, its customers and its plants.
    private readonly double[] span;
    private readonly Clamp?[] sources, customers, plants;
    private readonly Station?[] stations;
    private readonly bool[] feedsPlants;

    // The steps of the flows in pipes and leaks if no pressure changed, and the leaks' slopes.
    private readonly double[] flowStep, leakStep, leakSlope;
    private double flowScale;

    public GasEquations(GasState state)
    {
        this.state = state;
        int nodes = state.Pressures.Length;
        leakFactor = LeakFactor(state.Model.Parameters);
        span = Array.ConvertAll(state.Pressures, node => Square(node.FeedPa) - Air);
        (sources, customers, plants, feedsPlants) = (new Clamp?[nodes], new Clamp?[nodes], new Clamp?[nodes], new bool[nodes]);
        (Surplus, ToGround, leakStep, leakSlope) = (new double[nodes], new double[nodes], new double[nodes], new double[nodes]);
        (stations, flowStep, Slopes) = (new Station?[state.Edges.Length], new double[state.Edges.Length], new (double, double)[state.Edges.Length]);
    }

    /// <summary>What would enter each node, less what would leave it, if no pressure changed.</summary>
    public double[] Surplus { get; }

    /// <summary>How fast each node's surplus falls with its own π through its source, demand and leak.</summary>
    public double[] ToGround { get; }

    /// <summary>How fast each edge's flow rises with π at its start, and falls with π at its end.</summary>
    public (double Forward, double Backward)[] Slopes { get; }

    /// <summary>Whether the laws that were last set up still cover every demand.</summary>
    public bool CoversDemands => Enumerable.Range(0, plants.Length).All(node => state.PlantDemand[node] == 0 || feedsPlants[node]);

    /// <summary>Sets up the laws of whatever gas can reach, and starts every unknown from a rough guess.</summary>
    public void Reset()
    {
        clamps.Clear();
        flowScale = FlowScale();
        for (int node = 0; node < span.Length; node++)
        {
            bool isReached = state.IsReached[node];
            GasNode? given = node < state.Model.Nodes.Count ? state.Model.Nodes[node] : null;
            feedsPlants[node] |= state.PlantDemand[node] > 0;
            state.SquaredPressure[node] = Air + (isReached ? span[node] : 0);
            state.Leaked[node] = isReached ? leakFactor * state.LeakAreaM2[node] * Math.Sqrt(span[node]) / 2 : 0;
            sources[node] = state.Supplies(node) ? NewClamp(Droop, given!.SourceCapacityM3S * state.SourceShare[node] / flowScale) : null;
            customers[node] = isReached && given?.DemandM3S > 0 ? NewClamp(Range(node) / span[node], 1) : null;
            plants[node] = isReached && feedsPlants[node] ? NewClamp(PlantRange * Range(node) / span[node], 1) : null;
        }

        foreach ((int index, GasEdge edge) in state.Edges.Index())
        {
            bool isPipe = edge.Resistance > 0;
            stations[index] = Carries(edge) && !isPipe ? NewStation(edge) : null;
            state.Flow[index] = Carries(edge) && isPipe ? Math.Min(flowScale, Math.Sqrt(span[edge.From] / edge.Resistance)) / 4 : 0;
        }
    }

    public void Linearise(double aimedGap)
    {
        for (int node = 0; node < span.Length; node++)
            LineariseNode(node, aimedGap);
        for (int index = 0; index < Slopes.Length; index++)
        {
            GasEdge edge = state.Edges[index];
            double next = stations[index] is { } station ? LineariseStation(index, station, aimedGap) : LinearisePipe(index);
            Surplus[edge.From] -= next;
            Surplus[edge.To] += next;
        }
    }

    /// <summary>Finds every step from those of π. Returns the share of it that the bounds allow, and its size against the model's.</summary>
    public (double Share, double Size) Aim(double[] rise, double aimedGap)
    {
        double size = 0;
        for (int node = 0; node < span.Length; node++)
        {
            double relative = rise[node] / span[node];
            sources[node]?.Aim(-relative, aimedGap);
            customers[node]?.Aim(relative, aimedGap);
            plants[node]?.Aim(relative, aimedGap);
            leakStep[node] += leakSlope[node] * rise[node];
            size = Math.Max(size, Math.Max(Math.Abs(relative), Math.Abs(leakStep[node]) / flowScale));
        }

        for (int index = 0; index < Slopes.Length; index++)
        {
            (_, int from, int to, _) = state.Edges[index];
            if (stations[index] is { } station)
                AimStation(station, rise[from] / span[from], rise[to], aimedGap);
            else
                flowStep[index] += Slopes[index].Forward * (rise[from] - rise[to]);
            size = Math.Max(size, Math.Abs(flowStep[index]) / flowScale);
        }

        double share = 1;
        foreach (Clamp clamp in clamps)
            share = Math.Min(share, clamp.LongestShare);
        return (share, size);
    }

    public void Move(double[] rise, double share)
    {
        foreach (Clamp clamp in clamps)
            clamp.Move(share);
        for (int node = 0; node < span.Length; node++)
        {
            state.SquaredPressure[node] += share * rise[node];
            state.Leaked[node] += share * leakStep[node];
        }

        for (int index = 0; index < Slopes.Length; index++)
            state.Flow[index] = flowScale * stations[index]?.Flow.Value ?? state.Flow[index] + share * flowStep[index];
    }

    /// <summary>Sets what each node supplies and serves. A node with no demand gets the share that its pressure would give.</summary>
    public void Report()
    {
        for (int node = 0; node < span.Length; node++)
        {
            double excess = (state.SquaredPressure[node] - Square(state.Pressures[node].RequiredPa)) / Range(node);
            state.Supplied[node] = flowScale * sources[node]?.Value ?? 0;
            state.ServedShare[node] = Rounded(customers[node]?.Value ?? 1 + excess);
            state.PlantShare[node] = Rounded(plants[node]?.Value ?? 1 + excess / PlantRange);
        }

        // A barrier leaves a share a hair away from its bounds.
        static double Rounded(double share) => share > 1 - 1e-6 ? 1 : share > 1e-6 ? share : 0;
    }

    /// <summary>
    /// Choked flow through a hole, in standard m³/s per m² and Pa: C_d √(κ R T) (2 / (κ + 1))^((κ + 1) / (2 (κ − 1))) T_s / (T p_s).
    /// </summary>
    private static double LeakFactor(PhysicalParameters gas)
    {
        const double DischargeCoefficient = 0.75, AirConstant = 287.05;
        double kappa = gas.IsentropicExponent;
        double soundSpeed = Math.Sqrt(kappa * AirConstant / gas.GasGravity * gas.GasTemperatureK);
        double throat = Math.Pow(2 / (kappa + 1), (kappa + 1) / (2 * (kappa - 1)));
        return DischargeCoefficient * soundSpeed * throat * gas.StandardTemperatureK / (gas.GasTemperatureK * gas.StandardPressurePa);
    }

    private static double Square(double value) => value * value;

    private static void AimStation(Station station, double inletStep, double outletRise, double aimedGap)
    {
        station.Reach.Aim(station.Lift * inletStep, aimedGap);
        station.Excess?.Aim(inletStep, aimedGap);
        double targetStep = station.Reach.Slope * station.Lift * inletStep + (station.Excess?.Slope * inletStep ?? 0);
        station.Flow.Aim(targetStep - outletRise / station.Span, aimedGap);
    }

    private bool Carries(GasEdge edge) => state.IsOpen(edge) && state.IsReached[edge.From];

    /// <summary>The width in π over which a node's demand falls from full to nothing.</summary>
    private double Range(int node) => Square(state.Pressures[node].RequiredPa) - Square(state.Pressures[node].CutOffPa);

    private double FlowScale()
    {
        double total = 0;
        for (int node = 0; node < span.Length; node++)
            total += state.Demand(node) + state.PlantDemand[node] + leakFactor * state.LeakAreaM2[node] * Math.Sqrt(span[node]);
        return total > 0 ? total : 1;
    }

    private Clamp NewClamp(double resistance, double? limit)
    {
        var clamp = new Clamp(resistance, limit ?? double.PositiveInfinity);
        clamps.Add(clamp);
        return clamp;
    }

    private Station NewStation(GasEdge edge)
    {
        GasLink link = state.Model.Links[edge.Link];
        var compressor = link as Compressor;
        double setting = Square(compressor?.OutletPressurePa ?? ((Regulator)link).OutletPressurePa) - Air;
        double lift = compressor is null || state.IsStopped[edge.Link] ? 1 : Square(compressor.MaxRatio);
        double resistance = setting / span[edge.From];
        Clamp flow = NewClamp(Droop, (link as Regulator)?.CapacityM3S / flowScale);
        return new Station(setting, lift, NewClamp(resistance, 1), compressor is null ? null : NewClamp(resistance, null), flow);
    }

    private void LineariseNode(int node, double aimedGap)
    {
        // A seepage that vanishes with the gap gives a dead end a pressure.
        double gauge = state.SquaredPressure[node] - Air;
        double seepage = state.IsReached[node] ? Math.Sqrt(aimedGap) * flowScale / (span[node] * span.Length) : 1;
        (Surplus[node], ToGround[node]) = (-seepage * gauge, seepage);

        // A source holds its pressure. Demand is served in the share (π − cut-off²) / (required² − cut-off²).
        double excess = state.SquaredPressure[node] - Square(state.Pressures[node].RequiredPa);
        if (sources[node] is { } source)
            AddAtNode(node, source, Square(state.Model.Nodes[node].SourcePressurePa!.Value) - state.SquaredPressure[node], flowScale, aimedGap);
        if (customers[node] is { } homes)
            AddAtNode(node, homes, excess + Range(node), -state.Demand(node), aimedGap);
        if (plants[node] is { } burners)
            AddAtNode(node, burners, excess + PlantRange * Range(node), -state.PlantDemand[node], aimedGap);

        // q = k A √(π − air²): choked flow at a high pressure, falling to none at the air's.
        (leakStep[node], leakSlope[node]) = state.IsReached[node] && state.LeakAreaM2[node] > 0
            ? QuadraticStep(state.Leaked[node], gauge, 1 / Square(leakFactor * state.LeakAreaM2[node]))
            : default;
        Surplus[node] -= state.Leaked[node] + leakStep[node];
        ToGround[node] += leakSlope[node];
    }

    private void AddAtNode(int node, Clamp law, double drive, double inflowPerUnit, double aimedGap)
    {
        law.Linearise(drive / span[node], aimedGap);
        Surplus[node] += inflowPerUnit * law.Next;
        ToGround[node] += Math.Abs(inflowPerUnit) * law.Slope / span[node];
    }

    /// <summary>Newton's step for drop = R q |q| at a fixed drop, and its slope against the drop.</summary>
    private (double Step, double Slope) QuadraticStep(double flow, double drop, double resistance)
    {
        double slope = 1 / (2 * resistance * Math.Max(Math.Abs(flow), LeastFlow * flowScale));
        return (slope * (drop - resistance * flow * Math.Abs(flow)), slope);
    }

    /// <summary>Weymouth's equation: π_from − π_to = R q |q|.</summary>
    private double LinearisePipe(int index)
    {
        GasEdge pipe = state.Edges[index];
        double drop = state.SquaredPressure[pipe.From] - state.SquaredPressure[pipe.To];
        (flowStep[index], double slope) = Carries(pipe) ? QuadraticStep(state.Flow[index], drop, pipe.Resistance) : default;
        Slopes[index] = (slope, slope);
        return state.Flow[index] + flowStep[index];
    }

    /// <summary>A station passes whatever holds its outlet at min(setting, lift × inlet), or for a compressor at the inlet's if that is higher.</summary>
    private double LineariseStation(int index, Station station, double aimedGap)
    {
        (_, int from, int to, _) = state.Edges[index];
        double inlet = state.SquaredPressure[from] - Air, outlet = state.SquaredPressure[to] - Air;
        station.Reach.Linearise(station.Lift * inlet / span[from], aimedGap);
        station.Excess?.Linearise((inlet - station.Span) / span[from], aimedGap);
        double target = station.Reach.Next + (station.Excess?.Next ?? 0);
        double gain = station.Lift * station.Reach.Slope + (station.Excess?.Slope ?? 0);
        station.Flow.Linearise(target - outlet / station.Span, aimedGap);
        Slopes[index] = (flowScale * station.Flow.Slope * gain / span[from], flowScale * station.Flow.Slope / station.Span);
        flowStep[index] = 0;
        return flowScale * station.Flow.Next;
    }

    /// <summary>The laws of a regulator or a compressor. Pressures are π above the air's, so a compressor never sucks a pipe empty.</summary>
    /// <param name="Span">Its setting.</param>
    /// <param name="Lift">The most by which it multiplies its inlet.</param>
    /// <param name="Reach">The share of its setting that its inlet allows.</param>
    /// <param name="Excess">How far its inlet is above its setting, which a compressor lets through.</param>
    /// <param name="Flow">Its flow, as a share of the model's.</param>
    private sealed record Station(double Span, double Lift, Clamp Reach, Clamp? Excess, Clamp Flow);
}
