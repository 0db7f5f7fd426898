using InfraSynth.Numerics;
using InfraSynth.Optimization.Linear;
using InfraSynth.Restoration.Model;

namespace InfraSynth.Restoration.Search;

/// <summary>Draws parts of a plan to solve again while the rest is held. Each kind grows while it is solved in time, and shrinks when not.</summary>
internal sealed class Neighbourhoods
{
    private const int Kinds = 4, FirstSize = 120, LeastSize = 20, ManyLinks = 40;
    private readonly RestorationModel model;
    private readonly RandomStream random;
    private readonly List<SwitchVariables> switches;
    private readonly ILookup<CaseKey, CaseKey> touching;
    private readonly double[] sizes = [.. Enumerable.Repeat<double>(FirstSize, Kinds)];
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

    /// <summary>The values to hold in the next neighbourhood of a solution.</summary>
    public List<(int Variable, double Value)> Next(double[] values)
    {
        draws++;
        int steps = model.Case.Steps.Count, scenarios = model.Scenarios.Count;

        // Valves are tried when water is short, and now and then otherwise.
        bool waterShort = model.Scenarios.Any(scenario => scenario.Mains.Supplied.Any(node => node?.Any(state => !state.IsSetIn(values)) == true));
        bool valves = random.NextDouble() < (waterShort ? 0.5 : 0.05) || switches.All(IsValve);
        SwitchVariables[] pool = [.. switches.Where(candidate => IsValve(candidate) == valves)], used = [.. switches.Where(candidate => model.Switches.IsUsedIn(candidate, values))];
        int window = Kind == 3 ? Math.Max(1, steps / 3) : steps, first = random.Next(steps), count = Math.Max(2, (int)sizes[Kind] / window);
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

        // A large water network costs more than the rest together, so it is mostly held as it runs.
        if (model.Case.Links.Length * scenarios > ManyLinks && !valves && random.NextDouble() < 0.8)
        {
            held.AddRange(model.WaterVariables.Select(variable => (variable, values[variable])));
            held.AddRange(free.Where(IsValve).SelectMany(valve => valve.Conducts.SelectMany(day => day)).Select(state => (state.Index, values[state.Index])));
        }

        return held;
    }

    public void Adapt(bool solvedInTime) => sizes[Kind] = Math.Clamp(sizes[Kind] * (solvedInTime ? 1.25 : 0.7), LeastSize, 1e6);

    private static bool IsValve(SwitchVariables candidate) => candidate.Element is MainsNode or MainsLink;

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
