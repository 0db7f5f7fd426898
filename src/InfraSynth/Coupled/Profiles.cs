namespace InfraSynth.Coupled;

/// <summary>
/// How power and gas vary through a simulation. Each list has a factor for every hour from the start, and then repeats.
/// Water follows the patterns of its own model.
/// </summary>
public sealed record Profiles
{
    /// <summary>Factors on the loads of the power case.</summary>
    public IReadOnlyList<double> PowerLoad { get; init => field = [.. value ?? []]; } = [1];

    /// <summary>The share of its capacity that a solar generator can give.</summary>
    public IReadOnlyList<double> Sun { get; init => field = [.. value ?? []]; } = [1];

    /// <summary>The share of its capacity that a wind generator can give.</summary>
    public IReadOnlyList<double> Wind { get; init => field = [.. value ?? []]; } = [1];

    /// <summary>Factors on the demands of the gas model.</summary>
    public IReadOnlyList<double> GasDemand { get; init => field = [.. value ?? []]; } = [1];

    internal static double At(IReadOnlyList<double> factors, long second) => factors[(int)(second / 3600 % factors.Count)];

    internal Profiles Validated()
    {
        Check(PowerLoad, "power load", 1000);
        Check(Sun, "sun", 1);
        Check(Wind, "wind", 1);
        Check(GasDemand, "gas demand", 1000);
        return this;

        static void Check(IReadOnlyList<double> factors, string name, double most)
        {
            Require.That(factors.Count > 0, $"The profile of {name} is empty. Give at least one factor.");
            foreach ((int hour, double factor) in factors.Index())
                Require.That(factor >= 0 && factor <= most, $"The profile of {name} is {factor} at hour {hour}. It must be between 0 and {most}.");
        }
    }
}
