using InfraSynth.Networks;

namespace InfraSynth.Engineering;

/// <summary>What an engineered gas network is designed for. Pressures are absolute.</summary>
public sealed record GasAssumptions
{
    /// <summary>The pressure that gate stations and compressors hold, in Pa.</summary>
    public double GatePressurePa { get; init; } = 60e5;

    /// <summary>The least pressure in the transmission tier, in Pa. A compressor stands where it would fall lower.</summary>
    public double LowestTransmissionPressurePa { get; init; } = 35e5;

    /// <summary>The pressure that regulators hold in the towns' mains, in Pa.</summary>
    public double TownPressurePa { get; init; } = 8e5;

    /// <summary>Transmission pipes are sized to use up their range of pressure in no less than this distance, in m.</summary>
    public double CompressorSpacingM { get; init; } = 150e3;

    /// <summary>The share of compressors that a motor drives. The others burn gas, and need no power.</summary>
    public double ElectricCompressorShare { get; init; } = 0.1;

    /// <summary>The towns' use in winter over their annual mean. It applies if the demand model has no shape of its own for gas.</summary>
    public double WinterFactor { get; init; } = 1.9;

    /// <summary>The same for summer. Spring and autumn take what leaves the mean at 1.</summary>
    public double SummerFactor { get; init; } = 0.4;

    internal void Validate()
    {
        Require.Between(TownPressurePa, 1.5e5, 50e5, nameof(TownPressurePa));
        Require.Between(GatePressurePa, 3e5, 250e5, nameof(GatePressurePa));
        Require.That(LowestTransmissionPressurePa >= 1.2 * TownPressurePa && LowestTransmissionPressurePa <= 0.9 * GatePressurePa,
            $"{nameof(LowestTransmissionPressurePa)} is {LowestTransmissionPressurePa}. It must be at least 1.2 times {nameof(TownPressurePa)}, which is {TownPressurePa}, and at most 0.9 times {nameof(GatePressurePa)}, which is {GatePressurePa}.");
        Require.Between(CompressorSpacingM, 1e3, 5e6, nameof(CompressorSpacingM));
        Require.Between(ElectricCompressorShare, 0, 1, nameof(ElectricCompressorShare));
        Require.Between(WinterFactor, 0, 4, nameof(WinterFactor));
        Require.Between(SummerFactor, 0, 4, nameof(SummerFactor));
        Require.That(WinterFactor + SummerFactor <= 4,
            $"{nameof(WinterFactor)} and {nameof(SummerFactor)} add up to {WinterFactor + SummerFactor}, which leaves less than nothing for spring and autumn. They must add up to at most 4.");
    }

    /// <summary>The demand model, with these seasons if its use of gas is flat.</summary>
    internal DemandModel WithSeasons(DemandModel demand)
    {
        double mild = (4 - WinterFactor - SummerFactor) / 2;
        double[] factors = [.. ((double[])[mild, SummerFactor, mild, WinterFactor]).SelectMany(factor => Enumerable.Repeat(factor, LoadShape.HoursPerDay))];
        return demand.GasShape.Equals(LoadShape.Flat) ? demand with { GasShape = new LoadShape(factors) } : demand;
    }
}
