using InfraSynth.Networks;
using InfraSynth.Numerics;

namespace InfraSynth.Physics;

/// <summary>What a running gas-fired plant takes, in m³/s, at an output in W.</summary>
internal sealed class PlantLaw(PhysicalParameters parameters, double capacityW)
{
    /// <summary>False where plants take none of a sector, as when they are cooled by air.</summary>
    public static bool Needs(Sector sector, PhysicalParameters parameters) =>
        (sector == Sector.Gas ? parameters.FuelIdle + parameters.FuelLinear + parameters.FuelQuadratic : parameters.CoolingM3PerJ) > 0;

    /// <summary>Gas: (a M + b l + c l²/M) / H.</summary>
    public Jet Fuel(in Jet output) => 1 / parameters.HeatingValueJM3
        * (output * (parameters.FuelQuadratic / capacityW * output + parameters.FuelLinear) + parameters.FuelIdle * capacityW);

    /// <summary>Water: K l.</summary>
    public Jet Cooling(in Jet output) => parameters.CoolingM3PerJ * output;

    /// <summary>The fuel or the cooling water.</summary>
    public Jet Intake(Sector sector, in Jet output) => sector == Sector.Gas ? Fuel(output) : Cooling(output);
}
