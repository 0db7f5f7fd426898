using InfraSynth.Hardening.Instalments;
using InfraSynth.Hardening.Model;
using InfraSynth.Optimization;

namespace InfraSynth.Hardening;

/// <summary>Pipes to replace, and who has water once they are replaced and every other threatened pipe has failed. Immutable.</summary>
public sealed class HardeningPlan
{
    internal const int MostInstalments = 10_000;

    /// <summary>Judges any choice of pipes, such as a utility's own programme.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="pipeIds">The pipes to replace. Those that are not threatened are left out.</param>
    /// <exception cref="InvalidInputException">An id is unknown.</exception>
    public HardeningPlan(HardeningProblem problem, IEnumerable<string> pipeIds)
        : this(problem ?? throw new ArgumentNullException(nameof(problem)), pipeIds.Select(id => problem.Network.PipeOf(id, "The plan")))
    {
    }

    // Service is found from the original pipes, so this also checks every solver.
    internal HardeningPlan(HardeningProblem problem, IEnumerable<int> pipes)
    {
        PipeNetwork network = problem.Network;
        (Problem, Chosen) = (problem, pipes.Where(pipe => network.Pipes[pipe].IsThreatened).ToHashSet());
        Pipes = Array.AsReadOnly<HardeningPipe>([.. Chosen.Order().Select(pipe => network.Pipes[pipe])]);
        PipeIds = Array.AsReadOnly<string>([.. Pipes.Select(pipe => pipe.Id)]);
        (Cost, LengthM) = (Pipes.Sum(pipe => pipe.Cost), Pipes.Sum(pipe => pipe.LengthM));
        bool[] supplied = network.Supplied(problem.SourceNodes, Holds);
        ServedCustomers = Array.AsReadOnly<CriticalCustomer>([.. problem.Customers.Where((_, customer) => supplied[problem.CustomerNodes[customer]])]);
        CoveredGroups = Array.AsReadOnly<CoverageGroup>([.. problem.Groups.Where((_, group) => problem.GroupPipes[group].Any(pipe => Holds(pipe) && supplied[network.Ends[pipe].From]))]);

        bool Holds(int pipe) => !network.Pipes[pipe].IsThreatened || Chosen.Contains(pipe);
    }

    /// <summary>The problem that it is a plan for.</summary>
    public HardeningProblem Problem { get; }

    /// <summary>The pipes to replace, in the problem's order.</summary>
    public IReadOnlyList<HardeningPipe> Pipes { get; }

    /// <summary>Their ids, which are those of the network or model that the problem was made from.</summary>
    public IReadOnlyList<string> PipeIds { get; }

    /// <summary>The sum of their costs.</summary>
    public double Cost { get; }

    /// <summary>The sum of their lengths, in m.</summary>
    public double LengthM { get; }

    /// <summary>The customers that have water, including those that were never at risk.</summary>
    public IReadOnlyList<CriticalCustomer> ServedCustomers { get; }

    /// <summary>The groups that have water, including those that were never at risk.</summary>
    public IReadOnlyList<CoverageGroup> CoveredGroups { get; }

    /// <summary>Whether every customer and group has water.</summary>
    public bool IsComplete => Unserved == 0;

    internal int Unserved => Problem.Customers.Count - ServedCustomers.Count + Problem.Groups.Count - CoveredGroups.Count;

    internal IReadOnlySet<int> Chosen { get; }

    /// <summary>The part of this plan with the most utility within a budget, which is SeqPlan's first instalment.</summary>
    /// <param name="budget">The most to spend.</param>
    /// <param name="utility">What counts, or null to count customers.</param>
    public HardeningPlan Within(double budget, Utility? utility = null) =>
        new(Problem, new SequentialPlanner(this, utility ?? new Utility()).Extend(new HashSet<int>(), Require.NonNegative(budget, "The budget")));

    /// <summary>The paper's SeqPlan: each instalment adds the most utility that the budgets so far allow. What is not spent carries over.</summary>
    /// <param name="budgets">Each instalment's budget. Together they must pay for the plan.</param>
    /// <param name="utility">What counts, or null to count customers.</param>
    /// <param name="cancellation">Ends the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InvalidInputException">A budget is negative, or the budgets fall short.</exception>
    public InstalmentPlan InInstalments(IEnumerable<double> budgets, Utility? utility = null, CancellationToken cancellation = default) =>
        new SequentialPlanner(this, utility ?? new Utility()).Plan(Checked(budgets), cancellation);

    /// <summary>SeqPlan with as many instalments of one budget as the plan needs.</summary>
    public InstalmentPlan InInstalmentsOf(double budget, Utility? utility = null, CancellationToken cancellation = default)
    {
        double count = Math.Max(1, Math.Ceiling(Cost / Budget.WithSlack(Require.Positive(budget, "The budget")) * (1 + 1e-13)));
        Require.That(count <= MostInstalments, $"A budget of {budget} would take {count} instalments to pay {Cost:G7}, and the most is {MostInstalments}. Check the budget's unit.");
        return InInstalments(Enumerable.Repeat(budget, (int)count), utility, cancellation);
    }

    /// <summary>
    /// The instalments with the highest EFF, by an integer programme that starts from SeqPlan's and suits small plans.
    /// The objective is the whole plan's utility minus EFF.
    /// </summary>
    public SolveResult<InstalmentPlan> SolveInstalments(IEnumerable<double> budgets, ILinearSolver solver, Utility? utility = null, HardeningOptions? options = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(solver);
        options = (options ?? new HardeningOptions()).Validated();
        var deadline = new Deadline(options.TimeLimit);
        return new InstalmentMilp(InInstalments(budgets, utility, cancellation)).Solve(solver, options, deadline, cancellation);
    }

    /// <inheritdoc/>
    public override string ToString()
    {
        string customers = $"{Prose.Number(ServedCustomers.Count)} of {Prose.Count(Problem.Customers.Count, "customer")}";
        string groups = Problem.Groups.Count == 0 ? "" : $" and {Prose.Number(CoveredGroups.Count)} of {Prose.Count(Problem.Groups.Count, "group")}";
        return $"Replacing {Prose.Count(Pipes.Count, "pipe")} for {Prose.Number(Cost)} keeps water at {customers}{groups}.";
    }

    /// <summary>The plan as one instalment.</summary>
    internal InstalmentPlan AtOnce(double? budget = null) => new(Problem, [(budget ?? Cost, Chosen)], new Utility());

    private double[] Checked(IEnumerable<double> budgets)
    {
        double[] all = [.. budgets.Take(MostInstalments + 1).Select((budget, index) => Require.NonNegative(budget, $"The budget of instalment {index + 1}"))];
        Require.That(all.Length is > 0 and <= MostInstalments, $"There must be from 1 to {MostInstalments} budgets.");
        Require.That(Budget.WithSlack(all.Sum()) >= Cost,
            $"The budgets end at instalment {all.Length} with {all.Sum():G10} in all, which is {Cost - all.Sum():G6} short of the plan's {Cost:G10}. Raise them or add instalments.");
        return all;
    }
}
