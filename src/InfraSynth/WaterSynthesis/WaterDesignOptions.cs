namespace InfraSynth.WaterSynthesis;

/// <summary>What an engineered water network is designed for. Values are checked when a design takes them.</summary>
public sealed record WaterDesignOptions
{
    /// <summary>The hours of mean demand that the tanks hold, from 4 to 240.</summary>
    public double StorageHours { get; init; } = 24;

    /// <summary>The flow that any user's junction can give to a fire with 14 m of pressure left, in m³/s. 0 designs for no fire.</summary>
    public double FireFlowM3S { get; init; } = 0.032;

    /// <summary>The demand of the year's busiest day over that of the mean day.</summary>
    public double PeakDayFactor { get; init; } = 1.5;

    /// <summary>The demand of a day's busiest hour over that day's mean, from 1 to 3.</summary>
    public double PeakHourFactor { get; init; } = 1.6;

    /// <summary>The least pressure at a user, in m.</summary>
    public double LowestPressureM { get; init; } = 20;

    /// <summary>The greatest pressure at a user, in m.</summary>
    public double HighestPressureM { get; init; } = 100;

    /// <summary>No main is made smaller than this, in m.</summary>
    public double SmallestDiameterM { get; init; } = 0.1;

    /// <summary>The share of the pipes' length that is brittle, such as cast iron. It is the part nearest the centre of demand.</summary>
    public double BrittleShare { get; init; } = 0.4;

    /// <summary>The energy that a plant takes to draw and treat water, before it pumps it into the mains, in kWh/m³.</summary>
    public double TreatmentKwhPerM3 { get; init; } = 0.15;

    internal WaterDesignOptions Validated()
    {
        Require.Between(StorageHours, 4, 240, "The storage, in hours,");
        Require.Between(FireFlowM3S, 0, 1, "The fire flow, in m³/s,");
        Require.Between(PeakDayFactor, 1, 4, "The peak day factor");
        Require.Between(PeakHourFactor, 1, 3, "The peak hour factor");
        Require.Between(LowestPressureM, 5, 500, "The lowest pressure, in m,");
        Require.Between(HighestPressureM, LowestPressureM + 15, 1000, "The highest pressure, in m,");
        Require.Between(SmallestDiameterM, 0.025, 2, "The smallest diameter, in m,");
        Require.Between(BrittleShare, 0, 1, "The brittle share");
        Require.Between(TreatmentKwhPerM3, 0, 20, "The energy of treatment, in kWh/m³,");
        return this;
    }
}
