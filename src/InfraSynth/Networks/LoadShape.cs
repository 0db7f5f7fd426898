namespace InfraSynth.Networks;

/// <summary>How use varies over a typical day of each season, as factors on the annual mean. Immutable.</summary>
public sealed class LoadShape : IEquatable<LoadShape>
{
    internal const int HoursPerDay = 24;

    /// <summary>Takes 96 factors as they are: the hours of spring, summer, autumn and winter.</summary>
    internal LoadShape(double[] factors)
    {
        Require.That(factors.Length == 4 * HoursPerDay, $"A load shape has {factors.Length} values. Give 24 for each of the four seasons.");
        for (int i = 0; i < factors.Length; i++)
        {
            Require.That(double.IsFinite(factors[i]) && factors[i] >= 0,
                $"The load in {(Season)(i / HoursPerDay)} at hour {i % HoursPerDay} is {factors[i]}. It must be a finite number, 0 or more.");
        }

        Require.That(factors.Any(factor => factor > 0), $"A load shape is 0 at every hour. Give some load.");
        Factors = factors;
    }

    /// <summary>The same use at every hour.</summary>
    public static LoadShape Flat { get; } = new([.. Enumerable.Repeat(1.0, 4 * HoursPerDay)]);

    /// <summary>Power use in a warm climate: highest in summer at 16:00, and lowest before dawn in autumn.</summary>
    public static LoadShape WarmClimatePower { get; } = FromHourly(WarmClimateWatts[0], WarmClimateWatts[1], WarmClimateWatts[2], WarmClimateWatts[3]);

    /// <summary>Watts per person in each season. The range and the peak hours follow Tennessee's load in the SICIN paper.</summary>
    internal static IReadOnlyList<double>[] WarmClimateWatts =>
    [
        Day(1220, 1680, (9, 2.3, 1), (15, 3, 0.5), (21.5, 2, 0.75)),
        Day(1410, 2240, (15.7, 4.6, 1), (22, 2.2, 0.4)),
        Day(1170, 1620, (9, 1.8, 0.5), (14.5, 3.3, 0.8), (21, 2.3, 0.9)),
        Day(1240, 1640, (8.5, 1.6, 0.5), (13.5, 3, 0.7), (20, 2.4, 0.9)),
    ];

    /// <summary>The hours of spring, summer, autumn and winter. Never modified.</summary>
    internal double[] Factors { get; }

    /// <summary>The use in an hour, from 0 to 23, as a multiple of the annual mean.</summary>
    public double this[Season season, int hour] =>
        Factors[(int)Require.Defined(season) * HoursPerDay + Require.Between(hour, 0, HoursPerDay - 1, "The hour")];

    /// <summary>The shape of four days of 24 hourly loads in any one unit. Each is divided by the mean of all (equation 27).</summary>
    /// <exception cref="InvalidInputException">A day does not have 24 values, a value is negative, or all are 0.</exception>
    public static LoadShape FromHourly(IReadOnlyList<double> spring, IReadOnlyList<double> summer, IReadOnlyList<double> autumn, IReadOnlyList<double> winter)
    {
        foreach ((int season, IReadOnlyList<double> day) in new[] { spring, summer, autumn, winter }.Index())
            Require.That(day?.Count == HoursPerDay, $"{(Season)season} has {day?.Count ?? 0} hourly loads. Give 24, for the hours 0 to 23.");
        double[] loads = new LoadShape([.. spring, .. summer, .. autumn, .. winter]).Factors;
        double mean = loads.Average();
        return new LoadShape([.. loads.Select(load => load / mean)]);
    }

    /// <summary>A parametric day for <see cref="FromHourly"/>: bell-shaped peaks, stretched to run from a low to a high.</summary>
    /// <param name="low">The load of the lowest hour.</param>
    /// <param name="high">The load of the highest hour.</param>
    /// <param name="peaks">Each peak's hour, its standard deviation in hours, and its height relative to the others.</param>
    /// <exception cref="InvalidInputException">A value is out of range, or there is no peak.</exception>
    public static IReadOnlyList<double> Day(double low, double high, params IReadOnlyList<(double Hour, double WidthHours, double Height)> peaks)
    {
        Require.Between(Require.NonNegative(low, "The day's low"), 0, Require.NonNegative(high, "The day's high"), "The day's low");
        double[] bells = [.. Enumerable.Range(0, HoursPerDay).Select(hour => peaks.Sum(peak =>
        {
            double away = Math.IEEERemainder(hour - Require.Between(peak.Hour, 0, HoursPerDay, "A peak's hour"), HoursPerDay);
            return Require.Positive(peak.Height, "A peak's height") * Math.Exp(-Math.Pow(away / Require.Positive(peak.WidthHours, "A peak's width"), 2) / 2);
        }))];
        double least = bells.Min(), range = bells.Max() - least;
        Require.That(range > 0, $"The day has no peak. Give at least one, or use LoadShape.Flat.");
        return [.. bells.Select(bell => low + (high - low) * (bell - least) / range)];
    }

    /// <inheritdoc/>
    public bool Equals(LoadShape? other) => other is not null && Factors.AsSpan().SequenceEqual(other.Factors);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as LoadShape);

    /// <inheritdoc/>
    public override int GetHashCode() => Factors.Aggregate(0, HashCode.Combine);
}
