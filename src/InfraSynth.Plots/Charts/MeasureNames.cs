using InfraSynth.Ensembles;

namespace InfraSynth.Plots;

/// <summary>How measures are named for people, and which of them a short comparison shows.</summary>
internal static class MeasureNames
{
    private static readonly string[] Headlines =
    [
        "mean_degree", "degree_spread", "dead_end_share", "clustering", "mean_link_length_km", "global_efficiency", "mean_hops", "detour_ratio", "hop_diameter",
        "cc", "te", "se", "td", "sd", "overall_distance",
    ];

    public static bool IsHeadline(ComparisonRow row) => Headlines.Contains(row.Measure);

    public static string Label(string name) => name switch
    {
        "cc" => "Clustering, CC",
        "te" => "Topological efficiency, TE",
        "se" => "Spatial efficiency, SE (1/km)",
        "td" => "Topological diameter, TD",
        "sd" => "Spatial diameter, SD (km)",
        "da" => "Adjacency difference, DA",
        _ => char.ToUpperInvariant(name[0]) + name[1..].Replace("_per_km", " (1/km)", StringComparison.Ordinal).Replace("_km", " (km)", StringComparison.Ordinal).Replace('_', ' '),
    };
}
