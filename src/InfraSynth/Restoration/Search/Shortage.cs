using System.Collections.Frozen;
using InfraSynth.Optimization;
using InfraSynth.Optimization.Linear;
using InfraSynth.Restoration.Model;
using static System.FormattableString;

namespace InfraSynth.Restoration.Search;

/// <summary>Says what an infeasible case lacks, by lending it fuel, then power, then leave to shed water, and borrowing the least.</summary>
internal sealed class Shortage(RestorationCase study, ILinearSolver solver, Deadline deadline, CancellationToken cancellation)
{
    private const double Some = 1e-6, SecondsWithoutNodeLimit = 5;
    private const int Nodes = 100;

    public List<string> Causes()
    {
        Easing[] easings = study.Settings.ForceWater ? [Easing.Fuel, Easing.Power, Easing.Water] : [Easing.Fuel, Easing.Power];
        foreach (Easing easing in easings.TakeWhile(_ => !deadline.HasPassed))
        {
            if (CausesUnder(easing) is [_, ..] causes)
                return causes;
        }

        if (deadline.HasPassed)
            return ["The time limit passed before the cause was found. Allow more time."];
        return ["No fuel or power would mend it: the heads, flow limits and stores cannot balance. "
            + "Look for a pump's least flow, a reservoir that would take water back, or a tank that must refill, and allow more valves."];
    }

    private static Sum Borrowed(ScenarioEquations scenario) => scenario.Frame.Easing switch
    {
        Easing.Fuel => Sum.Of(scenario.Feeder.FuelLoans, loan => loan.Litres),
        Easing.Power => Sum.Of(scenario.Feeder.PowerLoans, loan => scenario.Frame.Case.Hours[loan.Step] * loan.Power),
        _ => Sum.Of(scenario.Mains.Supplied.SelectMany(node => node ?? []), supplied => 1 - supplied),
    };

    private static IEnumerable<string> ShortOfFuel(ScenarioEquations scenario, IReadOnlyList<double> values)
    {
        ScenarioView view = scenario.Frame.View;
        foreach ((Genset generator, Unknown loan) in scenario.Feeder.FuelLoans.Where(loan => loan.Litres.ValueIn(values) > Some))
        {
            double litres = Math.Ceiling(100 * loan.ValueIn(values)) / 100;
            yield return Invariant($"The {generator.Label} is short of fuel{view.Where}: it may burn {view.FuelLimitL(generator):0.##} l, and {litres} l more would do.");
        }
    }

    private static IEnumerable<string> ShortOfPower(ScenarioEquations scenario, IReadOnlyList<double> values)
    {
        foreach (var loans in scenario.Feeder.PowerLoans.Where(loan => loan.Power.ValueIn(values) > Some).GroupBy(loan => loan.Bus))
        {
            double kilowatts = loans.Max(loan => loan.Power.ValueIn(values)) * scenario.Frame.Units.PowerW / 1e3;
            string when = Steps(loans.Select(loan => loan.Step)) + scenario.Frame.View.Where;
            yield return Invariant($"The {loans.Key.Label} is short of up to {kilowatts:0.###} kW in {when}, even with unlimited fuel. ")
                + "Add generation, or a switch that can shed load.";
        }
    }

    private static IEnumerable<string> ShortOfWater(ScenarioEquations scenario, IReadOnlyList<double> values)
    {
        foreach ((MainsNode node, Unknown[]? supplied) in scenario.Frame.Case.Nodes.Zip(scenario.Mains.Supplied))
        {
            int[] dry = [.. (supplied ?? []).Index().Where(state => !state.Item.IsSetIn(values)).Select(state => state.Index)];
            if (dry.Length == 0)
                continue;
            yield return $"The {node.Label} is short of water or pressure in {Steps(dry)}{scenario.Frame.View.Where}, even with unlimited fuel and power. "
                + "Check the pumps' curves, the flow limits, the tanks and the damage.";
        }
    }

    private static string Steps(IEnumerable<int> steps)
    {
        int[] all = [.. steps.Distinct().Order()];
        return $"{(all.Length == 1 ? "step" : "steps")} {Listing.Of(all)}";
    }

    /// <summary>Borrows the least, first with switches at the grid formers alone, which is quick.</summary>
    private List<string> CausesUnder(Easing easing)
    {
        var model = new RestorationModel(study, easing, cancellation);
        LinearProblem whole = model.Problem.Minimising(Sum.Of(model.Scenarios, Borrowed));
        HashSet<CaseKey> few = Restrictions.AtGridFormers(study);
        IReadOnlyList<double>? start = Solve(whole.Fixing(model.Switches.AllBut(each => few.Contains(each.Element.Key))), hint: null);
        if ((Solve(whole, start) ?? start) is not { } values)
            return [];
        return [.. model.Scenarios.SelectMany(scenario => easing switch
        {
            Easing.Fuel => ShortOfFuel(scenario, values),
            Easing.Power => ShortOfPower(scenario, values),
            _ => ShortOfWater(scenario, values),
        })];
    }

    private IReadOnlyList<double>? Solve(LinearProblem problem, IReadOnlyList<double>? hint)
    {
        double seconds = deadline.Remaining!.Value.TotalSeconds / 3;
        var request = new LinearRequest
        {
            TimeLimit = TimeSpan.FromSeconds(solver.KeepsNodeLimit ? seconds : Math.Min(seconds, SecondsWithoutNodeLimit)),
            NodeLimit = Nodes,
            RelativeGap = 0.01,
            Focus = SolverFocus.Solutions,
        };
        return Subproblem.Solve(solver, problem, removable: FrozenSet<int>.Empty, hint, request, cancellation).Values;
    }
}
