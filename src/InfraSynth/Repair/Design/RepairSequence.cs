namespace InfraSynth.Repair;

/// <summary>One step of a <see cref="RepairSequence"/>. A repair works in the step in which it is made.</summary>
/// <param name="Repairs">The ids of what is repaired.</param>
/// <param name="RepairCost">What those repairs cost.</param>
/// <param name="SiteCost">What it costs to prepare their sites.</param>
/// <param name="FlowCost">What the flows cost.</param>
/// <param name="Penalty">What unmet demand and unused supply cost.</param>
public sealed record RepairStep(IReadOnlyList<string> Repairs, double RepairCost, double SiteCost, double FlowCost, double Penalty)
{
    /// <summary>All its costs together.</summary>
    public double Cost => RepairCost + SiteCost + FlowCost + Penalty;
}

/// <summary>What to repair in each step, and what each step then costs. Immutable.</summary>
public sealed class RepairSequence
{
    internal RepairSequence(IEnumerable<RepairStep> steps) => Steps = [.. steps];

    /// <summary>The steps in order.</summary>
    public IReadOnlyList<RepairStep> Steps { get; }

    /// <summary>The cost of all the steps.</summary>
    public double Cost => Steps.Sum(step => step.Cost);

    /// <summary>What was left out when the problem was made from a layout or a model. A network of your own has no notes.</summary>
    public IReadOnlyList<string> Notes { get; internal init; } = [];

    /// <inheritdoc/>
    public override string ToString()
    {
        int repairs = Steps.Sum(step => step.Repairs.Count);

        // Rounding hides the solver's noise in a cost of 0.
        return $"{Prose.Count(repairs, "repair")} in {Prose.Count(Steps.Count, "step")}, at a cost of {Prose.Number(Math.Round(Cost, 6))}";
    }
}
