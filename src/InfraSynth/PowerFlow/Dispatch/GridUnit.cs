namespace InfraSynth.PowerFlow;

/// <summary>Something that gives or takes power at a bus, anywhere from none up to a limit.</summary>
/// <param name="bus">The index of its bus.</param>
/// <param name="gives">Whether it gives power.</param>
internal sealed class GridUnit(int bus, bool gives)
{
    public int Bus { get; } = bus;

    public bool Gives { get; } = gives;

    /// <summary>Whether it can keep an island alive. A load written as negative cannot.</summary>
    public bool IsGenerator { get; init; }

    /// <summary>What a watt of a load is worth.</summary>
    public double Worth { get; init; }

    /// <summary>What a generator gives in the case's own power flow, in W.</summary>
    public double PlannedW { get; init; }

    /// <summary>What it asks for or can give now, in W.</summary>
    public double MostW { get; set; }

    /// <summary>What it takes or gives in the last dispatch, in W.</summary>
    public double PowerW { get; set; }

    /// <summary>The share of its limit that it has. It is 1 if it asks for nothing.</summary>
    public double Share => PowerW >= MostW * (1 - 1e-7) ? 1 : PowerW / MostW;

    public double InjectionW => Gives ? PowerW : -PowerW;
}
