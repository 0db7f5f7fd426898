using InfraSynth.Optimization;
using InfraSynth.Optimization.Linear;
using InfraSynth.Restoration.Model;

namespace InfraSynth.Restoration.Search;

/// <summary>Rules on who gets water, which leave a solver far fewer choices. A plan that keeps them is a plan of the whole model.</summary>
internal static class WaterRules
{
    extension(RestorationModel model)
    {
        /// <summary>The junctions of a zone are supplied all together or not at all.</summary>
        public LinearProblem WithZonesTogether(LinearProblem problem, HashSet<CaseKey> except)
        {
            return model.WithJunctionsTied(problem, GroupOf);

            string? GroupOf(MainsEquations mains, int node) => except.Contains(model.Case.Nodes[node].Key) ? null : ZoneOf(mains, node);
        }

        /// <summary>Junctions that a solution supplies alike stay alike, unless their valves are set free.</summary>
        public LinearProblem WithWaterTiedAsIn(LinearProblem problem, double[] values, HashSet<int> freeStates)
        {
            return model.WithJunctionsTied(problem, GroupOf);

            string? GroupOf(MainsEquations mains, int node)
            {
                SwitchVariables valve = model.Switches[model.Case.Nodes[node]];
                if (valve.States.Any(state => freeStates.Contains(state.Index)))
                    return null;
                string pattern = string.Concat(mains.Supplied[node]!.Select(state => state.IsSetIn(values) ? '1' : '0'));
                return $"{ZoneOf(mains, node)} {pattern}";
            }
        }

        /// <summary>Open tanks set the head. One may run empty only while its zone's first junction goes without.</summary>
        public LinearProblem WithTanksFloating(LinearProblem problem, IReadOnlySet<CaseKey> weakJunctions, ScenarioEquations? only = null)
        {
            List<(int, double)> neverFull = [];
            List<LinearConstraint> rows = [];
            foreach (MainsEquations mains in only is null ? model.Scenarios.Select(scenario => scenario.Mains) : [only.Mains])
            {
                foreach (IGrouping<int, int> zone in mains.Zones)
                {
                    IEnumerable<int> sound = zone.Where(node => !weakJunctions.Contains(model.Case.Nodes[node].Key));
                    Unknown[] supplied = sound.Select(node => mains.Supplied[node]).OfType<Unknown[]>().FirstOrDefault([]);
                    foreach (TankVariables tank in zone.Where(mains.Tanks.ContainsKey).Select(node => mains.Tanks[node]))
                    {
                        neverFull.AddRange(tank.Full.Select(state => (state.Index, 0.0)));
                        rows.AddRange(tank.Empty.Zip(supplied, (empty, state) => (empty + state <= 1).Named("floating")));
                    }
                }
            }

            return problem.Fixing(neverFull).WithRows(rows);
        }

        /// <summary>
        /// For each tank and step, a sum that is negative if the tank runs dry within the step. The model sees only mean flows there,
        /// but in truth the tank gives its water early, and the pumps' mean flow then falls short.
        /// </summary>
        public IEnumerable<Sum> EmptyingMargins =>
            from scenario in model.Scenarios
            from tank in scenario.Mains.Tanks
            let capacity = ((MainsTank)model.Case.Nodes[tank.Key]).CapacityM3 / model.Units.VolumeM3
            from step in tank.Value.Stored.Zip(tank.Value.Empty, (before, empty) => (Before: before, Empty: empty))
            select 1 - step.Empty - step.Before / capacity;

        /// <summary>A tank either sets the head throughout a step, or stands empty throughout.</summary>
        public LinearProblem WithoutEmptying(LinearProblem problem) =>
            problem.WithRows(model.EmptyingMargins.Select(margin => (margin >= 0).Named("no emptying")));

        /// <summary>Each tank does one thing throughout: it floats, stands empty or stands full.</summary>
        public LinearProblem WithSteadyTanks(LinearProblem problem) => problem.WithRows(
            from scenario in model.Scenarios
            from tank in scenario.Mains.Tanks.Values
            from states in new[] { tank.Empty, tank.Full }
            from state in states.Skip(1)
            select state.EqualTo(states[0]).Named("steady tank"));

        /// <summary>The values that supply the junctions in some steps and in no others. A few may be left free.</summary>
        public IEnumerable<(int, double)> WaterOnlyIn(HashSet<int> steps, HashSet<CaseKey> except) =>
            from scenario in model.Scenarios
            from node in model.Case.Nodes.Zip(scenario.Mains.Supplied, (node, states) => (node.Key, States: states ?? []))
            where !except.Contains(node.Key)
            from state in node.States.Index()
            select (state.Item.Index, steps.Contains(state.Index) ? 1.0 : 0);

        /// <summary>Ties the supply of junctions that have the same group. One whose group is null stays free.</summary>
        private LinearProblem WithJunctionsTied(LinearProblem problem, Func<MainsEquations, int, string?> groupOf)
        {
            List<LinearConstraint> ties = [];
            foreach (MainsEquations mains in model.Scenarios.Select(scenario => scenario.Mains))
            {
                Dictionary<string, Unknown[]> leaders = [];
                foreach ((int node, Unknown[]? states) in mains.Supplied.Index())
                {
                    if (states is null || groupOf(mains, node) is not { } group)
                        continue;
                    if (!leaders.TryAdd(group, states))
                        ties.AddRange(leaders[group].Zip(states, (leader, state) => state.EqualTo(leader).Named("supplied together")));
                }
            }

            return problem.WithRows(ties);
        }
    }

    private static string ZoneOf(MainsEquations mains, int node) => $"{mains.Heads.Range.Zones.Find(node)}";
}
