using InfraSynth.Numerics;
using InfraSynth.Optimization.Linear;
using InfraSynth.Restoration.Model;

namespace InfraSynth.Restoration.Search;

/// <summary>Draws parts of a plan to solve again while the rest is held. Each kind grows while it is solved in time, and shrinks when not.</summary>
internal sealed class Neighbourhoods
{
    private const int Kinds = 4, FirstSize = 120, LeastSize = 20;
    private readonly RestorationModel model;
    private readonly RandomStream random;
    private readonly List<SwitchVariables> switches;
    private readonly ILookup<CaseKey, CaseKey> touching;
    private readonly double[] sizes = [.. Enumerable.Repeat<double>(FirstSize, Kinds + 1)];
    private int draws;

    public Neighbourhoods(RestorationModel model, IEnumerable<SwitchVariables> switches, long seed)
    {
        (this.model, this.switches, random) = (model, [.. switches], new RandomStream(seed));
        RestorationCase study = model.Case;
        touching = study.Lines.SelectMany(line => new[] { line.From, line.To }.Select(bus => (Edge: line.Key, Node: new CaseKey(CaseKind.Bus, bus))))
            .Concat(study.Links.SelectMany(link => new[] { link.From, link.To }.Select(node => (Edge: link.Key, Node: new CaseKey(CaseKind.WaterNode, node)))))
            .SelectMany(end => new[] { (end.Edge, end.Node), (end.Node, end.Edge) }).ToLookup(pair => pair.Item1, pair => pair.Item2);
    }

    private int Kind => draws % Kinds;

    private bool FreesFlows => model.HasLargeMains && draws % 5 == 1;

    // Neighbourhoods that free the flows are slower, and are sized apart.
    private ref double Size => ref sizes[FreesFlows ? Kinds : Kind];

    /// <summary>The values to hold in the next neighbourhood of a solution.</summary>
    public List<(int Variable, double Value)> Next(double[] values)
    {
        draws++;
        int steps = model.Case.Steps.Count;

        // Valves are tried when water is short, and now and then otherwise.
        bool waterShort = model.Scenarios.Any(scenario => scenario.Mains.Supplied.Any(node => node?.Any(state => !state.IsSetIn(values)) == true));
        bool valves = random.NextDouble() < (waterShort ? 0.5 : 0.03) || switches.All(each => each.IsValve);
        SwitchVariables[] pool = [.. switches.Where(candidate => candidate.IsValve == valves)], used = [.. switches.Where(candidate => model.Switches.IsUsedIn(candidate, values))];
        int window = Kind == 3 ? Math.Max(1, steps / 3) : steps, first = random.Next(steps), count = Math.Max(2, (int)Size / window);
        random.Shuffle<SwitchVariables>(pool);
        random.Shuffle<SwitchVariables>(used);
        HashSet<SwitchVariables> free = Kind switch
        {
            0 => [.. Around(pool.Take(1), pool).Take(count)],
            1 => [.. Around(used.Intersect(pool).Concat(pool).Take(3), pool).Take(count * 3 / 4), .. used.Take(count / 4)],
            _ => [.. used.Take(count * 3 / 4).Concat(Kind == 2 ? pool : Around(used.Intersect(pool).Concat(pool).Take(4), pool)).Distinct().Take(count)],
        };

        List<(int, double)> held = [];
        foreach (SwitchVariables each in model.Switches.Movable)
        {
            IEnumerable<Unknown> states = each.Conducts.SelectMany(day => free.Contains(each) ? day.Where((_, step) => (step - first + steps) % steps >= window) : day);
            held.AddRange(states.Select(state => (state.Index, values[state.Index])));
        }

        // A large water network costs more than the rest together, so its states are held, and mostly its flows too.
        if (model.HasLargeMains && !valves)
            held.AddRange(model.WaterAsIn(values).Where(value => !FreesFlows || model.Problem.Variables[value.Variable].IsInteger));
        return held;
    }

    public void Adapt(bool solvedInTime) => Size = Math.Clamp(Size * (solvedInTime ? 1.25 : 0.7), LeastSize, 1e6);

    /// <summary>The pool's switches in order of their distance from some starts.</summary>
    private IEnumerable<SwitchVariables> Around(IEnumerable<SwitchVariables> starts, SwitchVariables[] pool)
    {
        Dictionary<CaseKey, SwitchVariables> wanted = pool.ToDictionary(candidate => candidate.Element.Key);
        Queue<CaseKey> open = new(starts.Select(start => start.Element.Key));
        HashSet<CaseKey> seen = [];
        while (open.TryDequeue(out CaseKey key))
        {
            if (!seen.Add(key))
                continue;
            if (wanted.TryGetValue(key, out SwitchVariables? found))
                yield return found;
            foreach (CaseKey next in touching[key])
                open.Enqueue(next);
        }
    }
}
