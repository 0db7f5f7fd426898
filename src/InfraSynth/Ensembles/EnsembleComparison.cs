using InfraSynth.Measures;
using InfraSynth.Networks;

namespace InfraSynth.Ensembles;

/// <summary>How to compare an ensemble with real networks.</summary>
public sealed record ComparisonOptions
{
    /// <summary>The definitions to use. Published measures follow the paper's rules for each kind of network.</summary>
    public MeasureConvention Convention { get; init; }

    /// <summary>Real networks, at most one per sector. A calibrated network with none is compared with its profile's figures.</summary>
    public IReadOnlyList<Network> References { get; init; } = [];

    /// <summary>Hears how far the work has come.</summary>
    public IProgress<ProgressReport>? Progress { get; init; }
}

/// <summary>The measures of one network of one member.</summary>
/// <param name="Index">The member's place in the whole ensemble, from 0.</param>
/// <param name="Seed">The member's seed.</param>
/// <param name="Sector">Which network.</param>
/// <param name="Values">The convention's measures, then "da", the adjacency difference from the reference, which is null without one.</param>
public sealed record MemberMeasures(int Index, long Seed, Sector Sector, IReadOnlyList<Measure> Values);

/// <summary>One measure of one network across an ensemble.</summary>
/// <param name="Sector">Which network.</param>
/// <param name="Measure">The measure's name.</param>
/// <param name="Mean">The mean over the members for which it is defined.</param>
/// <param name="Spread">Their sample standard deviation, or 0 for one member.</param>
/// <param name="Real">The real network's value, if known.</param>
public sealed record ComparisonRow(Sector Sector, string Measure, double Mean, double Spread, double? Real)
{
    /// <summary>(mean − real) / |real|, or null if the real value is unknown or 0.</summary>
    public double? RelativeError => Real is double real and not 0 ? (Mean - real) / Math.Abs(real) : null;
}

/// <summary>An ensemble's measures, member by member and summed up. Immutable.</summary>
public sealed class EnsembleComparison
{
    internal EnsembleComparison(List<MemberMeasures> members, Func<Sector, string, double?> real)
    {
        Members = members.AsReadOnly();
        Rows = Array.AsReadOnly<ComparisonRow>([.. members
            .SelectMany(member => member.Values, (member, measure) => (member.Sector, measure.Name, measure.Value))
            .GroupBy(cell => (cell.Sector, cell.Name), cell => cell.Value)
            .Where(values => values.Any(value => value is not null))
            .Select(values => Row(values.Key.Sector, values.Key.Name, [.. values.OfType<double>()]))]);

        ComparisonRow Row(Sector sector, string name, double[] values)
        {
            // Averaging the differences keeps equal values' mean exact and their spread 0.
            double mean = values[0] + values.Average(value => value - values[0]);
            return new(sector, name, mean, Math.Sqrt(values.Sum(value => Math.Pow(value - mean, 2)) / Math.Max(1, values.Length - 1)), real(sector, name));
        }
    }

    /// <summary>A row for each member and network, in that order.</summary>
    public IReadOnlyList<MemberMeasures> Members { get; }

    /// <summary>A row for each network and each measure that is defined for it.</summary>
    public IReadOnlyList<ComparisonRow> Rows { get; }

    /// <summary>The row of a network's measure, such as "mean_degree".</summary>
    /// <exception cref="InvalidInputException">There is none.</exception>
    public ComparisonRow this[Sector sector, string measure] => Rows.FirstOrDefault(row => row.Sector == sector && row.Measure == measure)
        ?? throw Require.Bad($"The comparison has no '{measure}' for {sector.Name()}. It has: {string.Join(", ", Rows.Where(row => row.Sector == sector).Select(row => row.Measure))}.");
}
