using InfraSynth.Hydraulics;
using InfraSynth.WaterSynthesis;

namespace InfraSynth.Plots;

// Maps of water models.
public static partial class SystemMap
{
    /// <summary>The pressure at every junction.</summary>
    /// <exception cref="InvalidInputException">The model has no coordinates.</exception>
    public static Figure Of(HydraulicSnapshot snapshot)
    {
        ArgumentNullException.ThrowIfNull(snapshot);
        return new WaterMaps(snapshot.Model).Pressures(snapshot);
    }

    /// <summary>How far each junction's pressure lies below a baseline's.</summary>
    /// <exception cref="InvalidInputException">The model has no coordinates, or the baseline lacks one of its junctions.</exception>
    public static Figure PressureDrop(HydraulicSnapshot snapshot, HydraulicSnapshot baseline)
    {
        ArgumentNullException.ThrowIfNull(snapshot);
        ArgumentNullException.ThrowIfNull(baseline);
        return new WaterMaps(snapshot.Model).Drops(snapshot, baseline);
    }

    /// <summary>The pipes by diameter over the roads, with the plants, tanks, pumps and valves.</summary>
    public static Figure Of(SyntheticWaterNetwork network)
    {
        ArgumentNullException.ThrowIfNull(network);
        return new WaterMaps(network.State.Model, network).Diameters(network.State);
    }
}
