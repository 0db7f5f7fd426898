namespace InfraSynth.Networks.WaterModels;

/// <summary>Factors that each hold for one <see cref="SimulationTimes.PatternStep"/>, and then repeat.</summary>
/// <param name="Id">A name that no other pattern has.</param>
/// <param name="Factors">The factors, in order.</param>
public sealed record Pattern(string Id, IReadOnlyList<double> Factors) : WaterElement
{
    /// <summary>The factors, in order.</summary>
    public IReadOnlyList<double> Factors { get; init => field = [.. value ?? []]; } = [.. Factors ?? []];

    internal override string Label => $"Pattern '{Id}'";

    internal override void Validate(WaterModel model)
    {
        Require.That(Factors.Count > 0, $"{Label} has no factors. Give it at least one.");
        foreach (double factor in Factors)
            RequireFinite(factor, "factor");
    }
}
