namespace InfraSynth.Coupled;

/// <summary>
/// The figures of FEMA's Hazus earthquake and flood technical manuals. They were taken from several published transcriptions that
/// agree, and not from the manuals themselves. The replacement costs are not FEMA's, and compressors borrow the pumps' damage ratios.
/// </summary>
internal static class HazusData
{
    public const double Inch = 0.0254;

    private const string Earthquake = "FEMA, Hazus Earthquake Model Technical Manual";
    private const string Unchecked = Earthquake + ", from one transcription with no cross-check";
    private const string Wind = "Nirandjan et al., Physical Vulnerability Database for Critical Infrastructure Multi-Hazard Risk Assessments, with no cross-check: fitted to curve ";

    /// <summary>How ground failure damages a facility: the median displacement in m, its beta, and the share of such damage that is complete.</summary>
    public static (double MedianM, double Beta, double CompleteShare) Spreading => (60 * Inch, 1.2, 0.2);

    /// <inheritdoc cref="Spreading"/>
    public static (double MedianM, double Beta, double CompleteShare) Settlement => (10 * Inch, 1.2, 0.2);

    /// <inheritdoc cref="Spreading"/>
    public static (double MedianM, double Beta, double CompleteShare) Landslide => (10 * Inch, 0.5, 1);

    public static IEnumerable<FragilityEntry> Entries() => [.. Components(), .. Facilities(), .. Pipes(), .. Lines()];

    // The flood ratios are those of a medium facility above ground. A distribution circuit's capacity is the share of circuits left.
    private static FacilityComponent[] Components() =>
    [
        new("treatment_plant", MeanDays: new(0.9, 1.9, 32, 95), SpreadDays: new(0.3, 1.2, 31, 65), DamageRatios: new(0.08, 0.4, 0.77, 1))
        {
            Source = Earthquake,
            ReplacementCost = 50e6,
            FloodRatios = [0, 0.05, 0.08, 0.1, 0.17, 0.24, 0.3, 0.3, 0.3, 0.3, 0.4],
        },
        new("pumping_plant", MeanDays: new(0.9, 3.1, 13.5, 35), SpreadDays: new(0.3, 2.7, 10, 18), DamageRatios: new(0.05, 0.38, 0.8, 1))
        {
            Source = Earthquake,
            ReplacementCost = 2e6,
            FloodRatios = [0, 0.01, 0.02, 0.05, 0.15, 0.3, 0.4, 0.4, 0.4, 0.4, 0.4],
        },
        new("well", MeanDays: new(0.8, 1.5, 10.5, 26), SpreadDays: new(0.2, 1.2, 7.5, 14), DamageRatios: new(0.05, 0.38, 0.8, 1))
        {
            Source = Unchecked,
            ReplacementCost = 1e6,
            FloodRatios = [0, 0.01, 0.02, 0.05, 0.2, 0.25, 0.3, 0.3, 0.3, 0.3, 0.3],
        },
        new("tank", MeanDays: new(1.2, 3.1, 93, 155), SpreadDays: new(0.4, 2.7, 85, 120), DamageRatios: new(0.2, 0.4, 0.8, 1))
        {
            Source = Earthquake,
            ReplacementCost = 2e6,
        },
        new("substation", MeanDays: new(1, 3, 7, 30), SpreadDays: new(0.5, 1.5, 3.5, 15), DamageRatios: new(0.05, 0.11, 0.55, 1))
        {
            Source = Earthquake,
            ReplacementCost = 20e6,
            FloodRatios = [0, 0.02, 0.04, 0.06, 0.07, 0.08, 0.09, 0.1, 0.12, 0.14, 0.15],
        },
        new("distribution_circuit", MeanDays: new(0.3, 1, 3, 7), SpreadDays: new(0.2, 0.5, 1.5, 3), DamageRatios: new(0.05, 0.15, 0.6, 1))
        {
            Source = Earthquake,
            ReplacementCost = 0.3e6,
            CapacityLeft = new(0.96, 0.88, 0.5, 0.2),
        },
        new("generation_plant", MeanDays: new(0.5, 3.6, 22, 65), SpreadDays: new(0.1, 3.6, 21, 30), DamageRatios: new(0.08, 0.35, 0.72, 1))
        {
            Source = Earthquake,
            ReplacementCost = 300e6,
            FloodRatios = [0, 0.02, 0.05, 0.07, 0.1, 0.12, 0.15, 0.17, 0.2, 0.25, 0.3],
        },
        new("compressor_station", MeanDays: new(0.9, 3.1, 13.5, 35), SpreadDays: new(0.3, 2.7, 10, 18), DamageRatios: new(0.05, 0.38, 0.8, 1))
        {
            Source = Unchecked + ", but with the damage ratios of pumping plants",
            ReplacementCost = 20e6,
            FloodRatios = [0, 0.01, 0.02, 0.05, 0.15, 0.3, 0.4, 0.4, 0.4, 0.4, 0.4],
        },
    ];

    private static FacilityClass[] Facilities() =>
    [
        Class("treatment_plant/small/anchored", new(0.25, 0.38, 0.53, 0.83), new(0.5, 0.5, 0.6, 0.6)),
        Class("treatment_plant/small/unanchored", new(0.16, 0.27, 0.53, 0.83), new(0.4, 0.4, 0.6, 0.6)),
        Class("treatment_plant/medium/anchored", new(0.37, 0.52, 0.73, 1.28), new(0.4, 0.4, 0.5, 0.5)),
        Class("treatment_plant/medium/unanchored", new(0.2, 0.35, 0.75, 1.28), new(0.4, 0.4, 0.5, 0.5)),
        Class("treatment_plant/large/anchored", new(0.44, 0.58, 0.87, 1.57), new(0.4, 0.4, 0.45, 0.45)),
        Class("treatment_plant/large/unanchored", new(0.22, 0.35, 0.87, 1.57), new(0.4, 0.4, 0.45, 0.45)),
        Class("pumping_plant/small/anchored", new(0.15, 0.36, 0.66, 1.5), new(0.7, 0.65, 0.65, 0.8)),
        Class("pumping_plant/small/unanchored", new(0.13, 0.28, 0.66, 1.5), new(0.6, 0.5, 0.65, 0.8)),
        Class("pumping_plant/medium_large/anchored", new(0.15, 0.36, 0.77, 1.5), new(0.75, 0.65, 0.65, 0.8)),
        Class("pumping_plant/medium_large/unanchored", new(0.13, 0.28, 0.77, 1.5), new(0.6, 0.5, 0.65, 0.8)),
        Class("well/any", new(0.15, 0.36, 0.72, 1.5), new(0.75, 0.65, 0.65, 0.8)),
        Class("tank/on_ground_concrete/anchored", new(0.25, 0.52, 0.95, 1.64), new(0.55, 0.7, 0.6, 0.7)),
        Class("tank/on_ground_concrete/unanchored", new(0.18, 0.42, 0.7, 1.04), new(0.6, 0.7, 0.55, 0.6)),
        Class("tank/on_ground_steel/anchored", new(0.3, 0.7, 1.25, 1.6), new(0.6, 0.6, 0.65, 0.6)),
        Class("tank/on_ground_steel/unanchored", new(0.15, 0.35, 0.68, 0.95), new(0.7, 0.75, 0.75, 0.7)),
        Class("tank/elevated_steel", new(0.18, 0.55, 1.15, 1.5), new(0.5, 0.5, 0.6, 0.6)),
        Class("tank/on_ground_wood", new(0.15, 0.4, 0.7, 0.9), new(0.6, 0.6, 0.7, 0.7)),
        Class("tank/buried_concrete", new(2 * Inch, 4 * Inch, 8 * Inch, 12 * Inch), new(0.5, 0.5, 0.5, 0.5)) with { UsesDisplacement = true },
        Class("substation/low_voltage/anchored", new(0.15, 0.29, 0.45, 0.9), new(0.7, 0.55, 0.45, 0.45)),
        Class("substation/low_voltage/unanchored", new(0.13, 0.26, 0.34, 0.74), new(0.65, 0.5, 0.4, 0.4)),
        Class("substation/medium_voltage/anchored", new(0.15, 0.25, 0.35, 0.7), new(0.6, 0.5, 0.4, 0.4)),
        Class("substation/medium_voltage/unanchored", new(0.1, 0.2, 0.3, 0.5), new(0.6, 0.5, 0.4, 0.4)),
        Class("substation/high_voltage/anchored", new(0.11, 0.15, 0.2, 0.47), new(0.5, 0.45, 0.35, 0.4)),
        Class("substation/high_voltage/unanchored", new(0.09, 0.13, 0.17, 0.38), new(0.5, 0.4, 0.35, 0.35)),
        Class("distribution_circuit/anchored", new(0.28, 0.4, 0.72, 1.1), new(0.3, 0.2, 0.15, 0.15)),
        Class("distribution_circuit/unanchored", new(0.24, 0.33, 0.58, 0.89), new(0.25, 0.2, 0.15, 0.15)),
        Class("generation_plant/small/anchored", new(0.1, 0.21, 0.48, 0.78), new(0.55, 0.55, 0.5, 0.5)),
        Class("generation_plant/small/unanchored", new(0.1, 0.17, 0.42, 0.58), new(0.5, 0.5, 0.5, 0.55)),
        Class("generation_plant/medium_large/anchored", new(0.1, 0.25, 0.52, 0.92), new(0.6, 0.6, 0.55, 0.55)),
        Class("generation_plant/medium_large/unanchored", new(0.1, 0.22, 0.49, 0.79), new(0.6, 0.55, 0.5, 0.5)),
        Class("compressor_station/anchored", new(0.15, 0.34, 0.77, 1.5), new(0.75, 0.65, 0.65, 0.8)) with { Source = Unchecked },
        Class("compressor_station/unanchored", new(0.12, 0.24, 0.77, 1.5), new(0.6, 0.6, 0.65, 0.8)) with { Source = Unchecked },
    ];

    private static PipeClass[] Pipes() =>
    [
        new("brittle", Shaking: new(1e-4, 2.25, BreakShare: 0.2), GroundFailure: new(1, 0.56, BreakShare: 0.8)) { Source = Earthquake },
        new("ductile", Shaking: new(3e-5, 2.25, BreakShare: 0.2), GroundFailure: new(0.3, 0.56, BreakShare: 0.8)) { Source = Earthquake },
    ];

    // The spans and the hours of work are assumptions.
    private static LineClass[] Lines() =>
    [
        new("tower", MedianMS: 81.97, Beta: 0.1234, SpanM: 300, WorkHours: 72) { Source = Wind + "W3.51" },
        new("pole", MedianMS: 63.96, Beta: 0.1949, SpanM: 50, WorkHours: 6) { Source = Wind + "W4.23" },
    ];

    private static FacilityClass Class(string id, ByState medians, ByState betas) => new(id, id.Split('/')[0], medians, betas) { Source = Earthquake };
}
