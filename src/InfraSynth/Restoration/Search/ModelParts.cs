using InfraSynth.Optimization;
using InfraSynth.Optimization.Linear;
using InfraSynth.Restoration.Model;

namespace InfraSynth.Restoration.Search;

/// <summary>The groups of variables and rows that a search holds, frees or drops together.</summary>
internal static class ModelParts
{
    extension(RestorationModel model)
    {
        /// <summary>Whether each junction is supplied, in each scenario and step.</summary>
        public IEnumerable<Unknown> JunctionStates =>
            model.Scenarios.SelectMany(scenario => scenario.Mains.Supplied).SelectMany(node => node ?? []);

        /// <summary>The values that supply every junction throughout.</summary>
        public IEnumerable<(int, double)> FullWater => model.JunctionStates.Select(state => (state.Index, 1.0));

        public IEnumerable<int> HeadRows => model.Scenarios.SelectMany(scenario => scenario.Mains.Heads.DetailRows);

        public IEnumerable<int> LineRows => model.Scenarios.SelectMany(scenario => scenario.Feeder.LineRows);

        public IEnumerable<int> WaterAndValves
        {
            get
            {
                IEnumerable<Unknown> valveStates = model.Switches.Movable.Where(each => each.IsValve).SelectMany(each => each.States);
                return model.WaterVariables.Concat(valveStates.Select(state => state.Index));
            }
        }

        /// <summary>What equations settle once the pipes are open and a zone is supplied together: heads, pipe flows and the junctions' states.</summary>
        public IEnumerable<int> PipeVariables
        {
            get
            {
                List<Unknown> variables = [.. model.JunctionStates];
                foreach (MainsEquations mains in model.Scenarios.Select(scenario => scenario.Mains))
                {
                    variables.AddRange(mains.Pressed);
                    variables.AddRange(Enumerable.Range(0, model.Case.Nodes.Length).SelectMany(node => mains.Heads[node]));
                    variables.AddRange(mains.Flow.Where((_, link) => model.Case.Links[link] is MainsPipe).SelectMany(flows => flows));
                }

                return variables.Select(variable => variable.Index);
            }
        }

        /// <summary>The states of the valves, pumps, tanks and fittings in some steps.</summary>
        public IEnumerable<Unknown> WaterChoicesIn(IEnumerable<int> steps)
        {
            Switchable[] valves = [.. model.Switches.Movable.Where(each => each.IsValve).Select(each => each.Element)];
            return
                from step in steps
                from scenario in model.Scenarios
                let valveStates = valves.Select(valve => scenario.Frame.Conducts(valve, step))
                from state in scenario.Frame.WaterStates[step].Concat(valveStates)
                select state;
        }

        public bool ServesLoadIn(double[] values)
        {
            IEnumerable<Unknown> loadStates =
                from scenario in model.Scenarios
                from bus in model.Case.Buses.Index()
                where bus.Item.LoadW > 0
                from state in scenario.Feeder.Supplied[bus.Index]
                select state;
            return loadStates.Any(state => state.IsSetIn(values));
        }

        /// <summary>The values that hold every integer as it is in a solution.</summary>
        public IEnumerable<(int Variable, double Value)> StatesIn(IReadOnlyList<double> values) =>
            values.Index().Where(value => model.Problem.Variables[value.Index].IsInteger);

        /// <summary>The values that hold the whole water network as it runs in a solution.</summary>
        public IEnumerable<(int Variable, double Value)> WaterAsIn(IReadOnlyList<double> values) =>
            model.WaterAndValves.Select(variable => (variable, values[variable]));

        /// <summary>The values that hold its valves and supply, and leave its flows free.</summary>
        public IEnumerable<(int Variable, double Value)> WaterStatesIn(IReadOnlyList<double> values) =>
            model.WaterAsIn(values).Where(value => model.Problem.Variables[value.Variable].IsInteger);

        /// <summary>The values that hold the grid formers' breakers as they are in a solution.</summary>
        public IEnumerable<(int Variable, double Value)> FormersAsIn(IReadOnlyList<double> values) =>
            model.FormerStates.Select(state => (state, values[state]));

        /// <summary>One scenario's part of a problem, which pays its share of the switches that it uses. The parts' optima sum to a bound.</summary>
        public LinearProblem PartOf(LinearProblem problem, ScenarioEquations scenario)
        {
            if (model.Scenarios.Count == 1)
                return problem;
            double share = scenario.Frame.View.Scenario.Probability / model.Case.Scenarios.Sum(each => each.Probability);
            double[] weights = [.. problem.Variables.Select(_ => share)];
            foreach (ScenarioEquations each in model.Scenarios)
            {
                foreach (int variable in each.Variables)
                    weights[variable] = ReferenceEquals(each, scenario) ? 1 : 0;
            }

            return new LinearProblem(
                problem.Variables.Zip(weights, (variable, weight) => variable with { Cost = variable.Cost * weight }),
                problem.Constraints.Where(row => row.Terms.All(term => weights[term.Variable] > 0)),
                share * problem.ConstantCost);
        }
    }
}
