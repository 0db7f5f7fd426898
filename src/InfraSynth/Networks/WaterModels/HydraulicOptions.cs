namespace InfraSynth.Networks.WaterModels;

/// <summary>The law of friction in pipes.</summary>
public enum HeadLossFormula
{
    /// <summary>Hazen-Williams. Roughness is the C factor.</summary>
    HazenWilliams,

    /// <summary>Darcy-Weisbach. Roughness is a height in m.</summary>
    DarcyWeisbach,

    /// <summary>Chezy-Manning. Roughness is Manning's n.</summary>
    ChezyManning,
}

/// <summary>
/// Demand that depends on pressure (Wagner, Shamir and Marks): none up to the minimum, all from the required pressure,
/// and between them the share ((p − minimum) / (required − minimum))^exponent.
/// </summary>
/// <param name="MinimumM">The pressure at which supply starts, in m.</param>
/// <param name="RequiredM">The pressure that gives full supply, in m.</param>
/// <param name="Exponent">0.5 for flow through an orifice.</param>
public sealed record PressureDrivenDemand(double MinimumM = 0, double RequiredM = 20, double Exponent = 0.5);

/// <summary>The laws of a water model and the settings of its solver. The defaults are EPANET's, but for the units.</summary>
public sealed record HydraulicOptions
{
    /// <summary>1.1e-5 ft²/s, EPANET's water at 20 °C.</summary>
    internal const double WaterViscosityM2S = 1.1e-5 * WaterUnits.Foot * WaterUnits.Foot;

    private const int MostTrials = 100_000;

    /// <summary>The law of friction.</summary>
    public HeadLossFormula HeadLoss { get; init; }

    /// <summary>How demand depends on pressure, or null to draw every demand in full whatever the pressure.</summary>
    public PressureDrivenDemand? PressureDriven { get; init; }

    /// <summary>A factor on every demand.</summary>
    public double DemandMultiplier { get; init; } = 1;

    /// <summary>The power of pressure to which emitters' flow is proportional.</summary>
    public double EmitterExponent { get; init; } = 0.5;

    /// <summary>Whether emitters draw water in at negative pressure.</summary>
    public bool EmitterBackflow { get; init; } = true;

    /// <summary>The fluid's density relative to water. It relates pressures in psi, kPa and bar to head.</summary>
    public double SpecificGravity { get; init; } = 1;

    /// <summary>The kinematic viscosity in m²/s, for Darcy-Weisbach.</summary>
    public double ViscosityM2S { get; init; } = WaterViscosityM2S;

    /// <summary>
    /// The flow unit of the model's file. The model itself is always in SI, but is solved with EPANET's rounded factor
    /// for this unit, which moves head losses by up to 2 parts in 10,000.
    /// </summary>
    public FlowUnit FlowUnit { get; init; } = FlowUnit.LitresPerSecond;

    /// <summary>The pressure unit of the model's file, or null for psi with US flow units and metres with metric ones.</summary>
    public PressureUnit? PressureUnit { get; init; }

    /// <summary>A solution has converged when the sum of flow changes, over the sum of flows, is at most this.</summary>
    public double Accuracy { get; init; } = 0.001;

    /// <summary>The largest error in any link's head loss at convergence, in m. 0 for no such test.</summary>
    public double MaxHeadErrorM { get; init; }

    /// <summary>The largest change in any flow at convergence, in m³/s. 0 for no such test.</summary>
    public double MaxFlowChangeM3S { get; init; }

    /// <summary>The most iterations of the gradient method for one solution, up to 100,000. The barrier method that follows it gets five times as many, up to 300.</summary>
    public int Trials { get; init; } = 200;

    /// <summary>
    /// Null to stop the simulation when a solution does not converge. Otherwise it goes on. If this is above 0,
    /// controls on pressure that undo each other are frozen, and the solution counts as converged with a warning.
    /// </summary>
    public int? ExtraTrials { get; init; }

    /// <summary>The iterations between status checks on pumps, check valves, flow control valves and tanks.</summary>
    public int StatusCheckInterval { get; init; } = 2;

    /// <summary>The iteration after which those checks wait for convergence.</summary>
    public int LastStatusCheck { get; init; } = 10;

    /// <summary>The accuracy below which steps are damped and pressure valves are checked. 0 for no damping.</summary>
    public double DampingLimit { get; init; }

    /// <summary>
    /// Whether a tank stops in the second that it empties. By default, as in EPANET, one that is a fraction of a second
    /// short of empty goes on giving water for a whole step, and the result warns of it. A strict tank also stays shut for a
    /// minute, or one step if that is shorter, after it was empty or full. Files do not keep this choice.
    /// </summary>
    public bool StrictTanks { get; init; }

    /// <summary>The head difference that status checks ignore, in ft.</summary>
    internal double HeadToleranceFt { get; init; } = 0.0005;

    /// <summary>The flow that status checks ignore, in ft³/s.</summary>
    internal double FlowToleranceCfs { get; init; } = 0.0001;

    /// <summary>The slope below which a loss is taken as linear, in ft per ft³/s.</summary>
    internal double LeastGradient { get; init; } = 1e-7;

    internal HydraulicOptions Validated()
    {
        Require.Defined(HeadLoss);
        Require.Defined(FlowUnit);
        Require.Defined(PressureUnit ?? default);
        Require.Positive(DemandMultiplier, "The demand multiplier");
        Require.Positive(EmitterExponent, "The emitter exponent");
        Require.Positive(SpecificGravity, "The specific gravity");
        Require.Positive(ViscosityM2S, "The viscosity");
        Require.Between(Require.Positive(Accuracy, "The accuracy"), 0, 0.1, "The accuracy");
        Require.NonNegative(MaxHeadErrorM, "The largest head error");
        Require.NonNegative(MaxFlowChangeM3S, "The largest flow change");
        Require.Between(Trials, 1, MostTrials, "The number of trials");
        Require.Between(ExtraTrials ?? 0, 0, MostTrials, "The number of extra trials");
        Require.Positive(StatusCheckInterval, "The interval between status checks");
        Require.NonNegative(LastStatusCheck, "The last status check");
        Require.NonNegative(DampingLimit, "The damping limit");
        Require.Positive(HeadToleranceFt, "The head tolerance");
        Require.Positive(FlowToleranceCfs, "The flow tolerance");
        Require.Between(Require.Positive(LeastGradient, "The least gradient"), 0, 1, "The least gradient");
        if (PressureDriven is (double minimum, double required, double exponent))
        {
            Require.NonNegative(minimum, "The minimum pressure");
            Require.Positive(exponent, "The pressure exponent");
            Require.That(Require.Finite(required, "The required pressure") > minimum,
                $"The required pressure is {required:G6} m. It must be above the minimum pressure of {minimum:G6} m.");
        }

        return this;
    }
}
