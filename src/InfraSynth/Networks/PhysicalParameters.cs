namespace InfraSynth.Networks;

/// <summary>
/// The constants of the physical laws, and the costs, in SI units. The defaults are engineering judgement. Values are
/// checked when a system or a problem takes them.
/// </summary>
public sealed record PhysicalParameters
{
    /// <summary>The density of water, ρ, in kg/m³.</summary>
    public double WaterDensityKgM3 { get; init; } = 1000;

    /// <summary>The acceleration of gravity, g, in m/s².</summary>
    public double GravityMS2 { get; init; } = 9.80665;

    /// <summary>The Hazen-Williams coefficient, C, of every water pipe.</summary>
    public double HazenWilliamsC { get; init; } = 130;

    /// <summary>The pumps' efficiency, above 0 and at most 1.</summary>
    public double PumpEfficiency { get; init; } = 0.75;

    /// <summary>The density of gas relative to air, χ.</summary>
    public double GasGravity { get; init; } = 0.6;

    /// <summary>The temperature of flowing gas, T, in K.</summary>
    public double GasTemperatureK { get; init; } = 288.15;

    /// <summary>The compressibility factor, Z.</summary>
    public double GasCompressibility { get; init; } = 0.9;

    /// <summary>Weymouth's efficiency factor, e, above 0 and at most 1.</summary>
    public double PipelineEfficiency { get; init; } = 0.92;

    /// <summary>The temperature at which gas volumes are stated, in K.</summary>
    public double StandardTemperatureK { get; init; } = 288.15;

    /// <summary>The pressure at which gas volumes are stated, in Pa.</summary>
    public double StandardPressurePa { get; init; } = 101_325;

    /// <summary>The lowest absolute pressure at a gas node or a plant's inlet, in Pa.</summary>
    public double MinGasPressurePa { get; init; } = 0.7e6;

    /// <summary>The highest absolute pressure at a gas node, in Pa.</summary>
    public double MaxGasPressurePa { get; init; } = 1.8e6;

    /// <summary>The isentropic exponent of gas, κ, above 1.</summary>
    public double IsentropicExponent { get; init; } = 1.3;

    /// <summary>The compressors' efficiency, above 0 and at most 1.</summary>
    public double CompressorEfficiency { get; init; } = 0.8;

    /// <summary>The heat that a running plant takes at no load, as a share of its capacity: a.</summary>
    public double FuelIdle { get; init; } = 0.067;

    /// <summary>The heat that a plant takes per unit of output: b.</summary>
    public double FuelLinear { get; init; } = 1.85;

    /// <summary>The further heat that a plant takes at full load, as a share of its capacity: c.</summary>
    public double FuelQuadratic { get; init; } = 0.09;

    /// <summary>The heating value of gas, H, in J per standard m³.</summary>
    public double HeatingValueJM3 { get; init; } = 38.3e6;

    /// <summary>The cooling water that a plant takes, K, in m³ per J of output.</summary>
    public double CoolingM3PerJ { get; init; } = 5e-10;

    /// <summary>The reactance from which sizing gives a line its susceptance, in Ω/m.</summary>
    public double LineReactanceOhmPerM { get; init; } = 0.4e-3;

    /// <summary>The voltage from which sizing gives a line its susceptance, in V.</summary>
    public double LineVoltageV { get; init; } = 161e3;

    /// <summary>The cost of moving 1 m³ of water 1 m.</summary>
    public double WaterCostPerM3M { get; init; } = 1e-6;

    /// <summary>The cost of moving 1 standard m³ of gas 1 m.</summary>
    public double GasCostPerM3M { get; init; } = 1e-7;

    /// <summary>The cost of generating 1 J. The default is 40 per MWh.</summary>
    public double PowerCostPerJ { get; init; } = 40 / 3.6e9;

    internal PhysicalParameters Validated()
    {
        Require.Positive(WaterDensityKgM3, nameof(WaterDensityKgM3));
        Require.Positive(GravityMS2, nameof(GravityMS2));
        Require.Positive(HazenWilliamsC, nameof(HazenWilliamsC));
        Require.Between(Require.Positive(PumpEfficiency, nameof(PumpEfficiency)), 0, 1, nameof(PumpEfficiency));
        Require.Positive(GasGravity, nameof(GasGravity));
        Require.Positive(GasTemperatureK, nameof(GasTemperatureK));
        Require.Positive(GasCompressibility, nameof(GasCompressibility));
        Require.Between(Require.Positive(PipelineEfficiency, nameof(PipelineEfficiency)), 0, 1, nameof(PipelineEfficiency));
        Require.Positive(StandardTemperatureK, nameof(StandardTemperatureK));
        Require.Positive(StandardPressurePa, nameof(StandardPressurePa));
        Require.Positive(MinGasPressurePa, nameof(MinGasPressurePa));
        Require.Positive(MaxGasPressurePa, nameof(MaxGasPressurePa));
        Require.Positive(IsentropicExponent, nameof(IsentropicExponent));
        Require.Between(Require.Positive(CompressorEfficiency, nameof(CompressorEfficiency)), 0, 1, nameof(CompressorEfficiency));
        Require.NonNegative(FuelIdle, nameof(FuelIdle));
        Require.NonNegative(FuelLinear, nameof(FuelLinear));
        Require.NonNegative(FuelQuadratic, nameof(FuelQuadratic));
        Require.Positive(HeatingValueJM3, nameof(HeatingValueJM3));
        Require.NonNegative(CoolingM3PerJ, nameof(CoolingM3PerJ));
        Require.Positive(LineReactanceOhmPerM, nameof(LineReactanceOhmPerM));
        Require.Positive(LineVoltageV, nameof(LineVoltageV));
        Require.NonNegative(WaterCostPerM3M, nameof(WaterCostPerM3M));
        Require.NonNegative(GasCostPerM3M, nameof(GasCostPerM3M));
        Require.NonNegative(PowerCostPerJ, nameof(PowerCostPerJ));
        Require.That(IsentropicExponent > 1, $"{nameof(IsentropicExponent)} is {IsentropicExponent}. It must be above 1.");
        Require.That(MinGasPressurePa < MaxGasPressurePa,
            $"{nameof(MinGasPressurePa)} is {MinGasPressurePa}. It must be below {nameof(MaxGasPressurePa)}, which is {MaxGasPressurePa}.");
        return this;
    }
}
