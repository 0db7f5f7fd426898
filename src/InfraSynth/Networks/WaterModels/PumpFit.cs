namespace InfraSynth.Networks.WaterModels;

/// <summary>The smooth pump curve h = Shutoff − Resistance q^Exponent, in the units of the points that it passes through.</summary>
internal readonly record struct PumpFit(double Shutoff, double Resistance, double Exponent, double DesignFlow)
{
    public bool IsValid => Shutoff > 0 && DesignFlow > 0 && Resistance is > 0 and < double.PositiveInfinity && Exponent is > 0 and <= 20;

    /// <summary>The fit to a one-point or three-point curve. Null for other curves, whose points are joined by straight lines.</summary>
    public static PumpFit? Of(Curve curve) => curve.Points switch
    {
        // EPANET completes one point with a third more head at no flow, and no head at twice the flow.
        [var design] => Through(1.33334 * design.Y, design, (2 * design.X, 0)),
        [(0, var shutoff), var design, var last] => Through(shutoff, design, last),
        _ => null,
    };

    private static PumpFit Through(double shutoff, (double Flow, double Head) design, (double Flow, double Head) last)
    {
        double exponent = Math.Log((shutoff - last.Head) / (shutoff - design.Head)) / Math.Log(last.Flow / design.Flow);
        return new PumpFit(shutoff, (shutoff - design.Head) / Math.Pow(design.Flow, exponent), exponent, design.Flow);
    }
}
