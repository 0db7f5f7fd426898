using InfraSynth.Networks;

namespace InfraSynth.GasFlow;

/// <summary>How sharp the corners of the gas laws are. Soft laws are easy to solve, and lead to the sharp ones.</summary>
/// <param name="Droop">The relative fall in p² at which a source or a station passes the flow of the whole model.</param>
/// <param name="Rounding">The width of a corner, as a share of the range over which its law acts.</param>
/// <param name="Laminar">The relative drop in p² below which a pipe's law is linear.</param>
internal readonly record struct Sharpness(double Droop, double Rounding, double Laminar)
{
    /// <summary>From the softest laws at 0 to the true ones at 1.</summary>
    public static Sharpness At(double stage) => new(Math.Pow(10, -1 - 4 * stage), Math.Pow(10, -0.5 - 7.5 * stage), Math.Pow(10, -2 - 8 * stage));
}

/// <summary>
/// The balance of gas at each node, as a function of the squared pressures π = p², with its derivatives. Every flow rises
/// with the pressure behind it and falls with the pressure ahead, so the balances have one solution.
/// </summary>
internal sealed class GasEquations(GasState state)
{
    private const double Air = GasModel.AtmospherePa * GasModel.AtmospherePa;

    /// <summary>A plant's draw falls from full to nothing over this share of its node's range, so it yields before the customers do.</summary>
    private const double PlantRange = 0.02;

    private readonly double leakFactor = LeakFactor(state.Model.Parameters);

    /// <summary>What enters each node, less what leaves it.</summary>
    public double[] Surplus { get; } = new double[state.Pressures.Length];

    /// <summary>How fast each node's surplus falls with its own π through its source, demand and leak.</summary>
    public double[] ToGround { get; } = new double[state.Pressures.Length];

    /// <summary>How fast each edge's flow rises with π at its start, and falls with π at its end.</summary>
    public (double Forward, double Backward)[] Slopes { get; } = new (double, double)[state.Edges.Length];

    /// <summary>A flow of the size of the whole model's, against which errors are judged.</summary>
    public double FlowScale { get; set; } = 1;

    /// <summary>Sets the state's flows from its pressures, and returns the sum of the squared surpluses.</summary>
    public double Evaluate(Sharpness sharpness)
    {
        for (int node = 0; node < Surplus.Length; node++)
        {
            (state.Supplied[node], state.ServedShare[node], state.PlantShare[node], state.Leaked[node]) = (0, 0, 0, 0);
            (Surplus[node], ToGround[node]) = (0, state.IsReached[node] ? 0 : 1);
            if (!state.IsReached[node])
                continue;
            AddSource(node, sharpness);
            AddDemands(node, sharpness);
            AddLeak(node, sharpness);
        }

        for (int index = 0; index < Slopes.Length; index++)
        {
            GasEdge edge = state.Edges[index];
            bool carries = state.IsOpen(edge) && state.IsReached[edge.From];
            (double flow, double forward, double backward) = !carries ? default : edge.Resistance > 0 ? PipeFlow(edge, sharpness) : StationFlow(edge, sharpness);
            state.Flow[index] = flow;
            Slopes[index] = (forward, backward);
            Surplus[edge.From] -= flow;
            Surplus[edge.To] += flow;
        }

        double squares = 0;
        foreach (double surplus in Surplus)
            squares += surplus * surplus;
        return squares;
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

    /// <summary>max(x, 0) with its corner rounded over a width, and its slope.</summary>
    private static (double Value, double Slope) Positive(double x, double width)
    {
        double root = Math.Sqrt(x * x + 4 * width * width);
        double value = x > 0 ? (x + root) / 2 : 2 * width * width / (root - x);
        return (value, value / root);
    }

    /// <summary>x held between 0 and a limit, with rounded corners. It is exactly 0 at 0, so a dead end settles at the pressure that feeds it.</summary>
    private static (double Value, double Slope) Ramp(double x, double limit, double width)
    {
        width = Math.Min(width, limit / 4);
        (double value, double slope) = Positive(x, width);
        if (double.IsPositiveInfinity(limit))
            return (value - width, slope);
        double offset = width - Positive(-limit, width).Value;
        if (x < limit / 2)
        {
            (double excess, double excessSlope) = Positive(x - limit, width);
            return (value - excess - offset, slope - excessSlope);
        }

        // The same curve, written from its upper end so that nothing cancels.
        (double room, double roomSlope) = Positive(limit - x, width);
        (double under, double underSlope) = Positive(-x, width);
        return (limit - room + under - offset, roomSlope - underSlope);
    }

    /// <summary>q = Δ / √(|Δ| + δ), which is sign(Δ) √|Δ| but for a linear part near 0.</summary>
    private static (double Value, double Slope) SignedRoot(double drop, double linearBelow)
    {
        double size = Math.Abs(drop) + linearBelow;
        double secant = 1 / Math.Sqrt(size);
        return (drop * secant, secant * (1 - Math.Abs(drop) / (2 * size)));
    }

    private static double Square(double value) => value * value;

    /// <summary>The flow that holds π at a target, from none up to a limit.</summary>
    private (double Flow, double Slope) Holding(double shortfall, double scale, double? limit, Sharpness sharpness)
    {
        double stiffness = FlowScale / (sharpness.Droop * scale);
        (double flow, double slope) = Ramp(stiffness * shortfall, limit ?? double.PositiveInfinity, sharpness.Rounding * FlowScale);
        return (flow, slope * stiffness);
    }

    private void AddSource(int node, Sharpness sharpness)
    {
        if (!state.Supplies(node))
            return;
        GasNode source = state.Model.Nodes[node];
        double target = Square(source.SourcePressurePa!.Value);
        (double flow, double slope) = Holding(target - state.SquaredPressure[node], target, source.SourceCapacityM3S * state.SourceShare[node], sharpness);
        state.Supplied[node] = flow;
        Surplus[node] += flow;
        ToGround[node] += slope;
    }

    /// <summary>The share served is (p² − cut-off²) / (required² − cut-off²), between 0 and 1.</summary>
    private void AddDemands(int node, Sharpness sharpness)
    {
        double required = Square(state.Pressures[node].RequiredPa);
        double range = required - Square(state.Pressures[node].CutOffPa);
        double plantRange = range * Math.Max(PlantRange, sharpness.Rounding);
        double excess = state.SquaredPressure[node] - required;
        (double share, double slope) = Ramp(1 + excess / range, 1, sharpness.Rounding);
        (double plantShare, double plantSlope) = Ramp(1 + excess / plantRange, 1, sharpness.Rounding);
        double demand = state.Demand(node), plants = state.PlantDemand[node];
        (state.ServedShare[node], state.PlantShare[node]) = (share, plantShare);
        Surplus[node] -= demand * share + plants * plantShare;
        ToGround[node] += demand * slope / range + plants * plantSlope / plantRange;
    }

    /// <summary>q = k A √(p² − air²): choked flow at a high pressure, falling to none at the air's.</summary>
    private void AddLeak(int node, Sharpness sharpness)
    {
        if (state.LeakAreaM2[node] == 0)
            return;
        double size = leakFactor * state.LeakAreaM2[node];
        (double root, double slope) = SignedRoot(state.SquaredPressure[node] - Air, sharpness.Laminar * Square(state.Pressures[node].FeedPa));
        state.Leaked[node] = size * root;
        Surplus[node] -= size * root;
        ToGround[node] += size * slope;
    }

    /// <summary>Weymouth's equation: π_from − π_to = R q |q|.</summary>
    private (double, double, double) PipeFlow(GasEdge pipe, Sharpness sharpness)
    {
        double drop = state.SquaredPressure[pipe.From] - state.SquaredPressure[pipe.To];
        (double root, double slope) = SignedRoot(drop, sharpness.Laminar * Square(state.Pressures[pipe.From].FeedPa));
        double conductance = 1 / Math.Sqrt(pipe.Resistance);
        return (conductance * root, conductance * slope, conductance * slope);
    }

    private (double, double, double) StationFlow(GasEdge station, Sharpness sharpness)
    {
        GasLink link = state.Model.Links[station.Link];
        double setting = Square(link is Regulator regulator ? regulator.OutletPressurePa : ((Compressor)link).OutletPressurePa);
        (double target, double gain) = OutletTarget(station, setting, sharpness.Rounding * (setting - Air) / 4);
        (double flow, double slope) = Holding(target - state.SquaredPressure[station.To], setting, (link as Regulator)?.CapacityM3S, sharpness);
        return (flow, slope * gain, slope);
    }

    /// <summary>The π that a station can hold at its outlet, and its slope against π at the inlet.</summary>
    private (double Target, double Gain) OutletTarget(GasEdge station, double setting, double width)
    {
        double inlet = state.SquaredPressure[station.From];
        if (state.Model.Links[station.Link] is not Compressor compressor)
        {
            // min(inlet, setting)
            (double lack, double lackSlope) = Positive(setting - inlet, width);
            return (setting - lack, lackSlope);
        }

        // max(inlet, min(setting, lifted)). The ratio acts on π above the air's, so a compressor never sucks a pipe empty.
        double lift = state.IsStopped[station.Link] ? 1 : Square(compressor.MaxRatio);
        (double shortOfSetting, double shortSlope) = Positive(setting - Air - lift * (inlet - Air), width);
        (double overSetting, double overSlope) = Positive(inlet - setting, width);
        return (setting - shortOfSetting + overSetting, lift * shortSlope + overSlope);
    }
}
