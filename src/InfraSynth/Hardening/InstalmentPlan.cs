namespace InfraSynth.Hardening;

/// <summary>One stage of the work. Immutable.</summary>
public sealed class Instalment
{
    internal Instalment(double budget, HardeningPlan before, HardeningPlan soFar, double utility)
    {
        (Budget, SoFar, Utility) = (budget, soFar, utility);
        Pipes = Array.AsReadOnly<HardeningPipe>([.. soFar.Chosen.Except(before.Chosen).Order().Select(pipe => soFar.Problem.Network.Pipes[pipe])]);
    }

    /// <summary>Its own budget. It may also spend what earlier ones left.</summary>
    public double Budget { get; }

    /// <summary>The pipes that it replaces.</summary>
    public IReadOnlyList<HardeningPipe> Pipes { get; }

    /// <summary>The sum of their costs.</summary>
    public double Cost => Pipes.Sum(pipe => pipe.Cost);

    /// <summary>All the pipes replaced by its end, and who has water then.</summary>
    public HardeningPlan SoFar { get; }

    /// <summary>The utility gained by its end, counted from the start of the work.</summary>
    public double Utility { get; }
}

/// <summary>A plan in the order of its work. Immutable.</summary>
public sealed class InstalmentPlan
{
    /// <param name="problem">The problem.</param>
    /// <param name="stages">Each instalment's budget and the pipes that it adds.</param>
    /// <param name="utility">What counts.</param>
    internal InstalmentPlan(HardeningProblem problem, IEnumerable<(double Budget, IEnumerable<int> Pipes)> stages, Utility utility)
    {
        (Measure, Start) = (utility, new HardeningPlan(problem, Array.Empty<int>()));
        List<Instalment> instalments = [];
        (HardeningPlan before, double gained) = (Start, 0);
        foreach ((double budget, IEnumerable<int> pipes) in stages)
        {
            HardeningPlan soFar = pipes.All(before.Chosen.Contains) ? before : new HardeningPlan(problem, before.Chosen.Concat(pipes));
            gained = soFar == before ? gained : soFar.ServedCustomers.Except(Start.ServedCustomers).Sum(utility.Of) + soFar.Pipes.Sum(utility.Of);
            instalments.Add(new Instalment(budget, before, soFar, gained));
            before = soFar;
        }

        Instalments = instalments.AsReadOnly();
    }

    /// <summary>The instalments, of which there is at least one. Their utilities are the utility curve.</summary>
    public IReadOnlyList<Instalment> Instalments { get; }

    /// <summary>The whole plan.</summary>
    public HardeningPlan Plan => Instalments[^1].SoFar;

    /// <summary>The paper's EFF: the mean of the instalments' utilities.</summary>
    public double Efficiency => EfficiencyOver(Instalments.Count);

    internal Utility Measure { get; }

    /// <summary>The state before any work.</summary>
    internal HardeningPlan Start { get; }

    /// <summary>EFF over another number of steps, which plans of different lengths must share to be compared. A finished plan keeps its utility.</summary>
    public double EfficiencyOver(int steps) => Enumerable.Range(0, Require.Between(steps, 1, 1_000_000, "The number of steps"))
        .Average(step => Instalments[Math.Min(step, Instalments.Count - 1)].Utility);

    /// <inheritdoc/>
    public override string ToString() =>
        $"{Prose.Count(Instalments.Count, "instalment costs", "instalments cost")} {Prose.Number(Plan.Cost)} in all. "
        + $"The mean utility after an instalment (EFF) is {Prose.Number(Efficiency)}, and the whole plan's is {Prose.Number(Instalments[^1].Utility)}.";
}
