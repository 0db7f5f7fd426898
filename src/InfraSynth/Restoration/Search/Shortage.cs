using InfraSynth.Optimization;
using InfraSynth.Optimization.Linear;
using InfraSynth.Restoration.Model;
using static System.FormattableString;

namespace InfraSynth.Restoration.Search;

/// <summary>Says what an infeasible case lacks, by lending it fuel, then power, then leave to shed water, and borrowing the least.</summary>
internal static class Shortage
{
    private const double Some = 1e-6;

    public static List<string> Of(RestorationCase study, ILinearSolver solver, Deadline deadline, CancellationToken cancellation)
    {
        foreach (Easing easing in new[] { Easing.Fuel, Easing.Power, Easing.Water }.Where(easing => easing != Easing.Water || study.Settings.ForceWater).TakeWhile(_ => !deadline.HasPassed))
        {
            var model = new RestorationModel(study, easing, cancellation);
            LinearProblem problem = model.Problem.Minimising(Sum.Of(model.Scenarios, scenario => Borrowed(scenario.Frame, scenario.Feeder, scenario.Mains)));
            HashSet<CaseKey> few = Restrictions.AtGridFormers(study);
            LinearProblem restricted = problem.Fixing(model.Switches.AllBut(each => few.Contains(each.Element.Key)));
            IReadOnlyList<double>? start = Solve(restricted, null), values = Solve(problem, start) ?? start;
            if (values is not null && model.Scenarios.SelectMany(scenario => Causes(scenario.Frame, scenario.Feeder, scenario.Mains, values)).ToList() is [_, ..] causes)
                return causes;
        }

        return [deadline.HasPassed ? "The time limit passed before the cause was found. Allow more time."
            : "No fuel or power would mend it: the heads, flow limits and stores cannot balance. Look for a pump's least flow, a reservoir that would take water back, or a tank that must refill, and allow more valves."];

        IReadOnlyList<double>? Solve(LinearProblem problem, IReadOnlyList<double>? hint) => Subproblem.Solve(solver, problem, hint,
            new LinearRequest { TimeLimit = TimeSpan.FromSeconds(Math.Min(5, deadline.Remaining!.Value.TotalSeconds / 3)), RelativeGap = 0.01 }, cancellation).Values;
    }

    private static Sum Borrowed(ScenarioFrame frame, FeederEquations feeder, MainsEquations mains) => frame.Easing switch
    {
        Easing.Fuel => Sum.Of(feeder.FuelLoans, loan => loan.Litres),
        Easing.Power => Sum.Of(feeder.PowerLoans, loan => frame.Case.Hours[loan.Step] * loan.Power),
        _ => Sum.Of(mains.Supplied.SelectMany(node => node ?? []), supplied => 1 - supplied),
    };

    private static IEnumerable<string> Causes(ScenarioFrame frame, FeederEquations feeder, MainsEquations mains, IReadOnlyList<double> values)
    {
        ScenarioView view = frame.View;
        return frame.Easing switch
        {
            Easing.Fuel => feeder.FuelLoans.Where(loan => loan.Litres.ValueIn(values) > Some).Select(loan => Invariant(
                $"The {loan.Generator.Label} is short of fuel{view.Where}: it may burn {view.FuelLimitL(loan.Generator):0.##} l, and {Math.Ceiling(100 * loan.Litres.ValueIn(values)) / 100} l more would do.")),
            Easing.Power => feeder.PowerLoans.Where(loan => loan.Power.ValueIn(values) > Some).GroupBy(loan => loan.Bus).Select(loans => Invariant(
                $"The {loans.Key.Label} is short of up to {loans.Max(loan => loan.Power.ValueIn(values)) * frame.Units.PowerW / 1e3:0.###} kW in {Steps(loans.Select(loan => loan.Step))}{view.Where}, even with unlimited fuel. ")
                + "Add generation, or a switch that can shed load."),
            _ => frame.Case.Nodes.Zip(mains.Supplied, (node, states) => (Node: node, Dry: (states ?? []).Index().Where(state => !state.Item.IsSetIn(values)).Select(state => state.Index).ToArray()))
                .Where(at => at.Dry.Length > 0).Select(at => $"The {at.Node.Label} is short of water or pressure in {Steps(at.Dry)}{view.Where}, even with unlimited fuel and power. "
                    + "Check the pumps' curves, the flow limits, the tanks and the damage."),
        };
    }

    private static string Steps(IEnumerable<int> steps) => steps.Distinct().Order().ToArray() is var all && all.Length == 1 ? $"step {Listing.Of(all)}" : $"steps {Listing.Of(all)}";
}
