using InfraSynth.Optimization;
using InfraSynth.Optimization.Linear;
using InfraSynth.Restoration.Model;

namespace InfraSynth.Restoration.Search;

/// <summary>Relaxations and restrictions of the model. Each keeps its variables, so a solution of one can be read as a solution of another.</summary>
internal static class Simplifications
{
    // What a step of the whole feeder's power costs the pumps in a merged feeder, over the cost of a step without supply.
    private const double ImportPrice = 0.05;

    extension(RestorationModel model)
    {
        /// <summary>The values that supply every junction throughout.</summary>
        public IEnumerable<(int, double)> FullWater => model.JunctionStates.Select(state => (state.Index, 1.0));

        public IEnumerable<Unknown> JunctionStates => model.Scenarios.SelectMany(scenario => scenario.Mains.Supplied).SelectMany(node => node ?? []);

        public IEnumerable<int> HeadRows => model.Scenarios.SelectMany(scenario => scenario.Mains.Heads.DetailRows);

        public IEnumerable<int> LineRows => model.Scenarios.SelectMany(scenario => scenario.Feeder.LineRows);

        public IEnumerable<int> WaterAndValves =>
            model.WaterVariables.Concat(model.Switches.Movable.Where(each => each.IsValve).SelectMany(each => each.States, (_, state) => state.Index));

        public bool ServesLoadIn(double[] values) => model.Scenarios.Any(scenario =>
            model.Case.Buses.Zip(scenario.Feeder.Supplied).Any(bus => bus.First.LoadW > 0 && bus.Second.Any(state => state.IsSetIn(values))));

        /// <summary>A relaxation in which each zone of pipes is merged into one node, with no heads.</summary>
        public LinearProblem WithoutHeads() => model.Problem.WithoutRows(model.HeadRows);

        /// <summary>A relaxation in which the feeder is merged into one bus as well.</summary>
        public LinearProblem WithoutHeadsOrLines() => model.Problem.WithoutRows(model.HeadRows.Concat(model.LineRows));

        /// <summary>
        /// The exact water network on a feeder merged into one bus, whose loads may be met in part. Power from the feeder costs
        /// the pumps a little, since it needs an island that may not exist.
        /// </summary>
        public LinearProblem WithoutLines()
        {
            double unitW = model.Units.PowerW;
            double price = ImportPrice * model.Case.Settings.DeficitWeight * unitW / Math.Max(100 * unitW, model.Case.Buses.Sum(bus => bus.LoadW));
            var imports = Sum.Of(model.Scenarios, scenario => scenario.Frame.View.Scenario.Probability * scenario.Feeder.Imported);
            return model.Problem.WithoutRows(model.LineRows).KeepingIntegers(model.WaterAndValves).AlsoMinimising(price * imports);
        }

        /// <summary>
        /// With no line switched, the buses that closed lines join are live together, while any of their grid formers is connected.
        /// This says so in place of the lines' equations, and so leaves out their limits.
        /// </summary>
        public LinearProblem WithFixedIslands(LinearProblem problem)
        {
            List<LinearConstraint> rows = [];
            foreach (ScenarioEquations scenario in model.Scenarios)
            {
                foreach (IGrouping<int, int> island in scenario.Frame.View.StartingIslands())
                    rows.AddRange(scenario.Frame.EachStep(step => IslandRows(scenario, island, step)).SelectMany(each => each));
            }

            return problem.WithoutRows(model.LineRows).WithRows(rows);
        }

        /// <summary>The most water that unlimited power can supply. A junction may be supplied in part, which marks it as short of pressure.</summary>
        public LinearProblem WaterAlone()
        {
            HashSet<int> water = [.. model.WaterRows];
            IEnumerable<Unknown> fractions = model.JunctionStates.Concat(model.Scenarios.SelectMany(scenario => scenario.Mains.Pressed))
                .Concat(model.Switches.Movable.Where(each => each.Element is MainsJunction).SelectMany(each => each.States));
            return model.Problem.Minimising(-Sum.Of(model.JunctionStates))
                .WithoutRows(Enumerable.Range(0, model.Problem.Constraints.Count).Where(row => !water.Contains(row)))
                .KeepingIntegers(model.WaterAndValves.Except(fractions.Select(state => state.Index)));
        }

        /// <summary>A restriction in which the junctions of a zone are supplied all together or not at all.</summary>
        public LinearProblem WithZonesTogether(LinearProblem problem, HashSet<CaseKey> except) =>
            model.WithJunctionsTied(problem, (scenario, node) => except.Contains(model.Case.Nodes[node].Key) ? null : $"{scenario.Mains.Heads.Range.Zones.Find(node)}");

        /// <summary>A restriction in which open tanks set the head. One may run empty only while its zone's first junction goes without.</summary>
        public LinearProblem WithTanksFloating(LinearProblem problem, IReadOnlySet<CaseKey> weakJunctions)
        {
            List<(int, double)> held = [];
            List<LinearConstraint> rows = [];
            foreach (MainsEquations mains in model.Scenarios.Select(scenario => scenario.Mains))
            {
                foreach (IGrouping<int, int> zone in mains.Zones)
                {
                    Unknown[]? supplied = zone.Where(node => !weakJunctions.Contains(model.Case.Nodes[node].Key)).Select(node => mains.Supplied[node]).OfType<Unknown[]>().FirstOrDefault();
                    foreach (TankVariables tank in zone.Where(mains.Tanks.ContainsKey).Select(node => mains.Tanks[node]))
                    {
                        held.AddRange(tank.Full.Select(state => (state.Index, 0.0)));
                        rows.AddRange(tank.Empty.Zip(supplied ?? [], (empty, state) => (empty + state <= 1).Named("floating")));
                    }
                }
            }

            return problem.Fixing(held).WithRows(rows);
        }

        /// <summary>A restriction in which junctions that a solution supplies alike stay alike, unless their valves are set free.</summary>
        public LinearProblem WithWaterTiedAsIn(LinearProblem problem, double[] values, HashSet<int> freeStates) => model.WithJunctionsTied(problem, (scenario, node) =>
        {
            if (model.Switches[model.Case.Nodes[node]].States.Any(state => freeStates.Contains(state.Index)))
                return null;
            string pattern = string.Concat(scenario.Mains.Supplied[node]!.Select(state => state.IsSetIn(values) ? '1' : '0'));
            return $"{scenario.Mains.Heads.Range.Zones.Find(node)} {pattern}";
        });

        /// <summary>The values that supply the junctions in some steps and in no others. A few may be left free.</summary>
        public IEnumerable<(int, double)> WaterOnlyIn(HashSet<int> steps, HashSet<CaseKey> except) =>
            from scenario in model.Scenarios
            from node in model.Case.Nodes.Zip(scenario.Mains.Supplied, (node, states) => (node.Key, States: states ?? []))
            where !except.Contains(node.Key)
            from state in node.States.Index()
            select (state.Item.Index, steps.Contains(state.Index) ? 1.0 : 0);

        /// <summary>The values that hold every integer as it is in a solution.</summary>
        public IEnumerable<(int Variable, double Value)> StatesIn(IReadOnlyList<double> values) => values.Index().Where(value => model.Problem.Variables[value.Index].IsInteger);

        /// <summary>The values that hold the whole water network as it runs in a solution.</summary>
        public IEnumerable<(int Variable, double Value)> WaterAsIn(IReadOnlyList<double> values) => model.WaterAndValves.Select(variable => (variable, values[variable]));

        /// <summary>The values that hold its valves and supply, and leave its flows free.</summary>
        public IEnumerable<(int Variable, double Value)> WaterStatesIn(IReadOnlyList<double> values) =>
            model.WaterAsIn(values).Where(value => model.Problem.Variables[value.Variable].IsInteger);

        /// <summary>One scenario's part of a problem, which pays its share of the switches that it uses. The parts' optima sum to a bound.</summary>
        public LinearProblem PartOf(LinearProblem problem, ScenarioEquations scenario)
        {
            if (model.Scenarios.Count == 1)
                return problem;
            double share = scenario.Frame.View.Scenario.Probability / model.Case.Scenarios.Sum(each => each.Probability);
            double[] weights = [.. problem.Variables.Select(_ => share)];
            foreach (ScenarioEquations each in model.Scenarios)
                Array.ForEach(each.Variables, variable => weights[variable] = ReferenceEquals(each, scenario) ? 1 : 0);
            return new LinearProblem(
                problem.Variables.Zip(weights, (variable, weight) => variable with { Cost = variable.Cost * weight }),
                problem.Constraints.Where(row => row.Terms.All(term => weights[term.Variable] > 0)),
                share * problem.ConstantCost);
        }

        /// <summary>Ties the supply of junctions that have the same group. One whose group is null stays free.</summary>
        private LinearProblem WithJunctionsTied(LinearProblem problem, Func<ScenarioEquations, int, string?> groupOf)
        {
            List<LinearConstraint> ties = [];
            foreach (ScenarioEquations scenario in model.Scenarios)
            {
                Dictionary<string, Unknown[]> leaders = [];
                foreach ((int node, Unknown[]? states) in scenario.Mains.Supplied.Index())
                {
                    if (states is null || groupOf(scenario, node) is not { } group || leaders.TryAdd(group, states))
                        continue;
                    ties.AddRange(leaders[group].Zip(states, (leader, state) => state.EqualTo(leader).Named("supplied together")));
                }
            }

            return problem.WithRows(ties);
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
