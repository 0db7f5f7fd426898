using InfraSynth.Optimization;
using InfraSynth.Optimization.Linear;
using InfraSynth.Restoration.Model;

namespace InfraSynth.Restoration.Search;

/// <summary>The model with some of its rows left out. Each keeps its variables, so a solution of one can be read as a solution of another.</summary>
internal static class Relaxations
{
    // What a step of the whole feeder's power costs the pumps in a merged feeder, over the cost of a step without supply.
    private const double ImportPrice = 0.05;

    extension(RestorationModel model)
    {
        /// <summary>Each zone of pipes is merged into one node, with no heads.</summary>
        public LinearProblem WithoutHeads() => model.Problem.WithoutRows(model.HeadRows);

        /// <summary>The feeder is merged into one bus as well.</summary>
        public LinearProblem WithoutHeadsOrLines() => model.Problem.WithoutRows(model.HeadRows.Concat(model.LineRows));

        /// <summary>
        /// The exact water network on a feeder merged into one bus, whose loads may be met in part. Power from the feeder costs
        /// the pumps a little, since it needs an island that may not exist.
        /// </summary>
        public LinearProblem WithoutLines()
        {
            double unitW = model.Units.PowerW;
            double loadW = Math.Max(100 * unitW, model.Case.Buses.Sum(bus => bus.LoadW));
            double price = ImportPrice * model.Case.Settings.DeficitWeight * unitW / loadW;
            var imports = Sum.Of(model.Scenarios, scenario => scenario.Frame.View.Scenario.Probability * scenario.Feeder.Imported);
            return model.Problem.WithoutRows(model.LineRows).KeepingIntegers(model.WaterAndValves).AlsoMinimising(price * imports);
        }

        /// <summary>
        /// With no line switched, the buses that closed lines join are live together, while any of their grid formers is connected.
        /// This says so in place of the lines' equations, and so leaves out their limits.
        /// </summary>
        public LinearProblem WithFixedIslands(LinearProblem problem, bool keepsHeads)
        {
            IEnumerable<LinearConstraint> rows =
                from scenario in model.Scenarios
                from island in scenario.Frame.View.StartingIslands()
                from step in Enumerable.Range(0, scenario.Frame.StepCount)
                from row in IslandRows(scenario, island, step)
                select row;
            return problem.WithoutRows(model.LineRows.Concat(keepsHeads ? [] : model.HeadRows)).WithRows(rows);
        }

        /// <summary>The most water that unlimited power can supply. A junction may be supplied in part, which marks it as short of pressure.</summary>
        public LinearProblem WaterAlone()
        {
            IEnumerable<int> otherRows = Enumerable.Range(0, model.Problem.Constraints.Count).Except(model.WaterRows);
            IEnumerable<Unknown> pressed = model.Scenarios.SelectMany(scenario => scenario.Mains.Pressed);
            IEnumerable<Unknown> taps = model.Switches.Movable.Where(each => each.Element is MainsJunction).SelectMany(each => each.States);
            IEnumerable<int> fractions = model.JunctionStates.Concat(pressed).Concat(taps).Select(state => state.Index);
            return model.Problem
                .Minimising(-Sum.Of(model.JunctionStates))
                .WithoutRows(otherRows)
                .KeepingIntegers(model.WaterAndValves.Except(fractions));
        }
    }

    private static IEnumerable<LinearConstraint> IslandRows(ScenarioEquations scenario, IGrouping<int, int> island, int step)
    {
        (ScenarioFrame frame, FeederEquations feeder) = (scenario.Frame, scenario.Feeder);
        Unknown live = feeder.Live[island.Key][step];
        var formers = Sum.Of(island.Where(bus => frame.View.FormsGrid[bus]), bus => frame.Conducts(frame.Case.Buses[bus], step));
        yield return (live <= formers).Named("island formed");
        yield return Sum.Of(island, bus => feeder.Injection(bus, step)).EqualTo(0).Named("island balance");
        foreach (int bus in island.Where(bus => bus != island.Key))
            yield return feeder.Live[bus][step].EqualTo(live).Named("live together");
    }
}
