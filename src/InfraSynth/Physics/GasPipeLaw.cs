using InfraSynth.Networks;
using InfraSynth.Numerics;

namespace InfraSynth.Physics;

/// <summary>The pressure drop and compression of one gas pipe. Flows are in standard m³/s, and squared pressures in Pa².</summary>
internal sealed class GasPipeLaw
{
    private readonly double exponent, joulesPerM3;

    public GasPipeLaw(PhysicalParameters parameters, double lengthM, double diameterM)
    {
        double conductance = 137.2 * parameters.PipelineEfficiency * parameters.StandardTemperatureK / parameters.StandardPressurePa * Math.Pow(diameterM, 8.0 / 3);
        Resistance = parameters.GasGravity * parameters.GasTemperatureK * lengthM * parameters.GasCompressibility / (conductance * conductance);
        exponent = 1 - 1 / parameters.IsentropicExponent;
        joulesPerM3 = PressureTimesVolume(parameters) / (exponent * parameters.CompressorEfficiency);
    }

    /// <summary>R in Weymouth's equation: χ T L Z / (137.2 e (T_s/p_s) d^(8/3))².</summary>
    public double Resistance { get; }

    /// <summary>p V of one standard m³ of flowing gas, p_s Z T / T_s, in J.</summary>
    public static double PressureTimesVolume(PhysicalParameters parameters) =>
        parameters.StandardPressurePa * parameters.GasCompressibility * parameters.GasTemperatureK / parameters.StandardTemperatureK;

    /// <summary>Weymouth's equation: p_from² − p_to² = R f |f|.</summary>
    public Jet SquaredPressureDrop(in Jet flow) => Resistance * flow.SignedPower(2);

    /// <summary>The drop with |f| rounded to √(f² + ε²), which has a slope at 0 and is off by at most R ε²/2.</summary>
    public Jet SmoothSquaredPressureDrop(in Jet flow, double epsilon) => Resistance * (flow * (flow * flow + epsilon * epsilon).SquareRoot());

    /// <summary>
    /// The power that restores the drop of a flow of 0 or more: f p_s Z (T/T_s) ((p_high/p_low)^k − 1) / (k η), with
    /// k = (κ − 1)/κ. Weymouth's equation stands in for p_high, which keeps the power from going negative in a solver.
    /// </summary>
    public Jet CompressorPowerW(in Jet flow, in Jet squaredLowPressure) =>
        joulesPerM3 * (flow * ((SquaredPressureDrop(flow) / squaredLowPressure + 1).SignedPower(exponent / 2) + -1));
}
