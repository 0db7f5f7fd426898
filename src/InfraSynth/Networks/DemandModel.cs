namespace InfraSynth.Networks;

/// <summary>
/// What one person uses: an annual mean, times a factor for the season and hour. Values are checked when a system or a
/// problem takes them.
/// </summary>
public sealed record DemandModel
{
    private const double HoursPerYear = 365 * 24;
    private static readonly double DefaultPowerW = LoadShape.WarmClimateWatts.Average(day => day.Average());

    /// <summary>Mean water use in m³/s. The default is 341 litres a day.</summary>
    public double WaterPerPersonM3S { get; init; } = 3.942e-6;

    /// <summary>Mean power use in W. With the default shape, the default runs from 1.17 to 2.24 kW.</summary>
    public double PowerPerPersonW { get; init; } = DefaultPowerW;

    /// <summary>Mean gas use in standard m³/s.</summary>
    public double GasPerPersonM3S { get; init; } = 1.834e-5;

    /// <summary>How water use varies. It is flat by default.</summary>
    public LoadShape WaterShape { get; init; } = LoadShape.Flat;

    /// <summary>How power use varies.</summary>
    public LoadShape PowerShape { get; init; } = LoadShape.WarmClimatePower;

    /// <summary>How gas use varies. It is flat by default.</summary>
    public LoadShape GasShape { get; init; } = LoadShape.Flat;

    /// <summary>This model with the mean power use that a yearly bill implies (equation 26).</summary>
    /// <param name="kwhPerCustomer">What one customer uses in a year.</param>
    /// <param name="peoplePerCustomer">How many people share that. The SICIN paper takes 1, although a customer is a household.</param>
    public DemandModel WithAnnualPowerUse(double kwhPerCustomer, double peoplePerCustomer) => this with
    {
        PowerPerPersonW = 1000 * Require.Positive(kwhPerCustomer, "The annual power use") / HoursPerYear
            / Require.Positive(peoplePerCustomer, "The number of people per customer"),
    };

    /// <summary>What one person uses in an hour from 0 to 23, in m³/s or W.</summary>
    public double PerPerson(Sector sector, Season season, int hour) => Mean(Require.Defined(sector)) * Shape(sector)[season, hour];

    /// <summary>The most that one person uses in any hour.</summary>
    internal double PeakPerPerson(Sector sector) => Mean(sector) * Shape(sector).Factors.Max();

    /// <summary>The first hour in which a sector's use is highest.</summary>
    internal (Season Season, int Hour) PeakHour(Sector sector)
    {
        double[] factors = Shape(sector).Factors;
        (int season, int hour) = Math.DivRem(Array.IndexOf(factors, factors.Max()), LoadShape.HoursPerDay);
        return ((Season)season, hour);
    }

    internal DemandModel Validated()
    {
        foreach (Sector sector in Enum.GetValues<Sector>())
        {
            Require.Positive(Mean(sector), $"The {sector.Name()} use per person");
            Require.That(Shape(sector) is not null, $"The {sector.Name()} load shape is null. Use LoadShape.Flat for constant use.");
        }

        return this;
    }

    private double Mean(Sector sector) => sector switch { Sector.Water => WaterPerPersonM3S, Sector.Power => PowerPerPersonW, _ => GasPerPersonM3S };

    private LoadShape Shape(Sector sector) => sector switch { Sector.Water => WaterShape, Sector.Power => PowerShape, _ => GasShape };
}
