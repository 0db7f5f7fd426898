namespace InfraSynth.Networks.WaterModels;

/// <summary>The flow unit of a model's file. The first five go with feet and inches, the rest with metres and millimetres.</summary>
public enum FlowUnit
{
    /// <summary>CFS.</summary>
    CubicFeetPerSecond,

    /// <summary>GPM, in US gallons.</summary>
    GallonsPerMinute,

    /// <summary>MGD, in US gallons.</summary>
    MillionGallonsPerDay,

    /// <summary>IMGD.</summary>
    MillionImperialGallonsPerDay,

    /// <summary>AFD.</summary>
    AcreFeetPerDay,

    /// <summary>LPS.</summary>
    LitresPerSecond,

    /// <summary>LPM.</summary>
    LitresPerMinute,

    /// <summary>MLD.</summary>
    MegalitresPerDay,

    /// <summary>CMH.</summary>
    CubicMetresPerHour,

    /// <summary>CMD.</summary>
    CubicMetresPerDay,

    /// <summary>CMS, which needs EPANET 2.3.</summary>
    CubicMetresPerSecond,
}

/// <summary>The pressure unit of a model's file.</summary>
public enum PressureUnit
{
    /// <summary>Pounds per square inch.</summary>
    Psi,

    /// <summary>Kilopascals.</summary>
    Kilopascals,

    /// <summary>Metres of head.</summary>
    Metres,

    /// <summary>Bar, which needs EPANET 2.3.</summary>
    Bar,

    /// <summary>Feet of head, which needs EPANET 2.3.</summary>
    Feet,
}

/// <summary>The size in SI of the units that a model's author works in, and EPANET's rounded view of them.</summary>
internal sealed class WaterUnits(HydraulicOptions options)
{
    public const double Foot = 0.3048;
    public const double Horsepower = 745.7;

    private const double Gallon = 3.785411784e-3, CubicFoot = Foot * Foot * Foot, Day = SimulationTimes.SecondsPerDay, PsiPerFoot = 0.4333;

    // For each flow unit, its exact size in m³/s, and how many of it EPANET counts to 1 ft³/s.
    private static readonly (double Size, double PerCfs)[] Flows =
    [
        (CubicFoot, 1), (Gallon / 60, 448.831), (1e6 * Gallon / Day, 0.64632), (4546.09 / Day, 0.5382), (43_560 * CubicFoot / Day, 1.9837),
        (1e-3, 28.317), (1e-3 / 60, 1699), (1e3 / Day, 2.4466), (1 / 3600.0, 101.94), (1 / Day, 2446.6), (1, 0.028317),
    ];

    public bool IsMetric => options.FlowUnit >= FlowUnit.LitresPerSecond;

    public double Flow => Flows[(int)options.FlowUnit].Size;

    /// <summary>The m³/s that EPANET takes for 1 ft³/s.</summary>
    public double Cfs => Flow * Flows[(int)options.FlowUnit].PerCfs;

    public double Length => IsMetric ? 1 : Foot;

    public double Volume => IsMetric ? 1 : CubicFoot;

    public double Diameter => IsMetric ? 1e-3 : Foot / 12;

    public double Roughness => options.HeadLoss == HeadLossFormula.DarcyWeisbach ? Length / 1000 : 1;

    /// <summary>The metres of head in one unit of pressure.</summary>
    public double Pressure => (options.PressureUnit ?? (IsMetric ? PressureUnit.Metres : PressureUnit.Psi)) switch
    {
        PressureUnit.Psi => Psi,
        PressureUnit.Kilopascals => Psi / 6.895,
        PressureUnit.Bar => Psi / 0.068948,
        PressureUnit.Feet => Foot,
        _ => 1,
    };

    /// <summary>An emitter's coefficient refers to metres or psi, whatever the pressure unit.</summary>
    public double Emitter => Flow / Math.Pow(IsMetric ? 1 : Psi, options.EmitterExponent);

    private double Psi => Foot / (PsiPerFoot * options.SpecificGravity);

    public double Setting(WaterLink link) => link is Valve valve ? Setting(valve.Kind) : 1;

    public double Setting(ValveKind kind) => kind switch
    {
        ValveKind.PressureReducing or ValveKind.PressureSustaining or ValveKind.PressureBreaker => Pressure,
        ValveKind.FlowControl => Flow,
        _ => 1,
    };

    /// <summary>The unit of a rule's variable. A setting's depends on its link.</summary>
    public double Of(RuleVariable variable, WaterLink? link) => variable switch
    {
        RuleVariable.Demand or RuleVariable.Flow => Flow,
        RuleVariable.Head or RuleVariable.Level => Length,
        RuleVariable.Pressure => Pressure,
        RuleVariable.Setting => Setting(link!),
        _ => 1,
    };
}
