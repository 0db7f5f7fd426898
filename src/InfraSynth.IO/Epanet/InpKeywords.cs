using InfraSynth.Networks.WaterModels;

namespace InfraSynth.IO;

/// <summary>The format's words for the model's choices. The writer uses the first word for a value.</summary>
internal static class InpKeywords
{
    public static readonly (string, FlowUnit)[] FlowUnits =
    [
        ("CFS", FlowUnit.CubicFeetPerSecond), ("GPM", FlowUnit.GallonsPerMinute), ("MGD", FlowUnit.MillionGallonsPerDay),
        ("IMGD", FlowUnit.MillionImperialGallonsPerDay), ("AFD", FlowUnit.AcreFeetPerDay), ("LPS", FlowUnit.LitresPerSecond),
        ("LPM", FlowUnit.LitresPerMinute), ("MLD", FlowUnit.MegalitresPerDay), ("CMH", FlowUnit.CubicMetresPerHour),
        ("CMD", FlowUnit.CubicMetresPerDay), ("CMS", FlowUnit.CubicMetresPerSecond), ("SI", FlowUnit.LitresPerSecond),
    ];

    public static readonly (string, PressureUnit)[] PressureUnits =
        [("PSI", PressureUnit.Psi), ("KPA", PressureUnit.Kilopascals), ("METERS", PressureUnit.Metres), ("BAR", PressureUnit.Bar), ("FEET", PressureUnit.Feet)];

    public static readonly (string, HeadLossFormula)[] Formulas =
        [("H-W", HeadLossFormula.HazenWilliams), ("D-W", HeadLossFormula.DarcyWeisbach), ("C-M", HeadLossFormula.ChezyManning)];

    public static readonly (string, ValveKind)[] Valves =
    [
        ("PRV", ValveKind.PressureReducing), ("PSV", ValveKind.PressureSustaining), ("PBV", ValveKind.PressureBreaker), ("FCV", ValveKind.FlowControl),
        ("TCV", ValveKind.Throttle), ("GPV", ValveKind.GeneralPurpose), ("PCV", ValveKind.Positional),
    ];

    public static readonly (string, LinkStatus)[] Statuses = [("OPEN", LinkStatus.Open), ("CLOSED", LinkStatus.Closed), ("ACTIVE", LinkStatus.Active)];

    public static readonly (string, bool)[] YesOrNo = [("YES", true), ("NO", false)];

    public static readonly (string, RuleRelation)[] Relations =
    [
        ("=", RuleRelation.Equal), ("<>", RuleRelation.NotEqual), ("<=", RuleRelation.AtMost), (">=", RuleRelation.AtLeast), ("<", RuleRelation.Below),
        (">", RuleRelation.Above), ("IS", RuleRelation.Equal), ("NOT", RuleRelation.NotEqual), ("BELOW", RuleRelation.Below), ("ABOVE", RuleRelation.Above),
    ];

    public static readonly (string, RuleVariable)[] NodeVariables =
    [
        ("DEMAND", RuleVariable.Demand), ("HEAD", RuleVariable.Head), ("GRADE", RuleVariable.Head), ("LEVEL", RuleVariable.Level),
        ("PRESSURE", RuleVariable.Pressure), ("FILLTIME", RuleVariable.FillTime), ("DRAINTIME", RuleVariable.DrainTime),
        ("DEMA", RuleVariable.Demand), ("PRES", RuleVariable.Pressure), ("FILL", RuleVariable.FillTime), ("DRAI", RuleVariable.DrainTime),
    ];

    public static readonly (string, RuleVariable)[] LinkVariables = [("FLOW", RuleVariable.Flow), ("STATUS", RuleVariable.Status), ("SETTING", RuleVariable.Setting)];

    public static readonly (string, RuleVariable)[] SystemVariables =
        [("DEMAND", RuleVariable.Demand), ("TIME", RuleVariable.Time), ("CLOCKTIME", RuleVariable.ClockTime), ("DEMA", RuleVariable.Demand)];

    public static string WordFor<T>(this IEnumerable<(string Word, T Value)> words, T value) => words.First(pair => pair.Value!.Equals(value)).Word;

    /// <summary>The watts in a file's unit of pump power. EPANET 2.3 converts kilowatts to horsepower twice.</summary>
    public static double Power(this WaterUnits units, MetricPower? metric) =>
        !units.IsMetric ? WaterUnits.Horsepower : metric == MetricPower.Kilowatts ? 1000 : 1000 * 1000 / WaterUnits.Horsepower;

    /// <summary>The m² in a file's unit of crack area, mm² for each 100 units of a pipe's length.</summary>
    public static double LeakArea(this WaterUnits units, Pipe pipe) => 1e-6 * pipe.LengthM / units.Length / 100;

    /// <summary>The SI size of the units of a valve's curve.</summary>
    public static (double X, double Y) CurveOf(this WaterUnits units, ValveKind kind) => kind == ValveKind.GeneralPurpose ? (units.Flow, units.Length) : (1, 1);
}
