using InfraSynth.Numerics;
using InfraSynth.Optimization;
using InfraSynth.Optimization.Linear;
using InfraSynth.Restoration.Model;

namespace InfraSynth.Restoration.Search;

/// <summary>Solves parts of the best plan again while the rest is held. Each kind of part grows while it is solved, and shrinks when not.</summary>
internal sealed class Neighbourhoods
{
    // Sizes count the switch states that are set free.
    private const int FirstSize = 80, LeastSize = 20, MostSize = 100_000;
    private static readonly Work Draw = new(Nodes: 20, Gap: 1e-3);
    private readonly SearchState search;
    private readonly RestorationModel model;
    private readonly RandomStream random;
    private readonly SwitchVariables[] switches;
    private readonly ILookup<CaseKey, CaseKey> touching;
    private readonly Dictionary<(Kind, bool), double> sizes = [];
    private int draws;

    public Neighbourhoods(SearchState search)
    {
        this.search = search;
        model = search.Model;
        random = new RandomStream(search.Options.Seed);
        switches = [.. model.Switches.Movable.Where(search.Allows)];
        touching = Adjacency(model.Case);
    }

    private enum Kind
    {
        /// <summary>The switches in use, and others anywhere.</summary>
        InUse,

        /// <summary>The switches near a few that are in use.</summary>
        NearUse,

        /// <summary>More switches, in a third of the steps.</summary>
        Window,

        /// <summary>The switches near one place.</summary>
        Region,

        /// <summary>The valves in use and the tanks' states, while the feeder is held.</summary>
        Water,
    }

    /// <summary>Solves the next neighbourhood, and says whether that gave a better plan.</summary>
    public bool TryNext()
    {
        double[] best = search.Best!;
        var kind = (Kind)(draws++ % Enum.GetValues<Kind>().Length);

        // Valves are tried when water is short, and now and then otherwise.
        bool isWaterShort = model.FullWater.Any(state => best[state.Item1] < 0.5);
        if (kind == Kind.Water && (model.HasLargeMains || model.Case.Links.Length == 0) && !isWaterShort)
            kind = Kind.NearUse;
        bool triesValves = kind == Kind.Water || random.NextDouble() < (isWaterShort ? 0.1 : 0.02) || switches.All(each => each.IsValve);
        bool holdsFlows = model.HasLargeMains && !triesValves && draws % 5 != 1;
        double size = sizes.GetValueOrDefault((kind, triesValves), FirstSize);

        HashSet<int> free = FreeStates(kind, triesValves, (int)size, best);
        IEnumerable<Unknown> held = model.Switches.Movable.SelectMany(each => each.States).Where(state => !free.Contains(state.Index));
        LinearProblem problem = model.Problem.Fixing(held.Select(state => (state.Index, best[state.Index])));
        if (holdsFlows)
            problem = problem.Fixing(model.WaterAsIn(best));
        else if (!triesValves && (model.HasLargeMains || !isWaterShort))
            problem = problem.Fixing(model.WaterStatesIn(best));
        else
            problem = model.WithWaterTiedAsIn(problem, best, free);

        LinearOutcome outcome = search.Solve($"neighbourhood search {kind} {triesValves} {holdsFlows} {size:F0}", problem, Draw); // DEBUG
        sizes[(kind, triesValves)] = Math.Clamp(size * (outcome.Termination == Termination.Converged ? 1.2 : 0.7), LeastSize, MostSize);
        return search.Offer(outcome.Values);
    }

    private static ILookup<CaseKey, CaseKey> Adjacency(RestorationCase study)
    {
        List<(CaseKey Edge, CaseKey Node)> ends = [];
        foreach (FeederLine line in study.Lines)
            ends.AddRange((line.Key, new(CaseKind.Bus, line.From)), (line.Key, new(CaseKind.Bus, line.To)));
        foreach (MainsLink link in study.Links)
            ends.AddRange((link.Key, new(CaseKind.WaterNode, link.From)), (link.Key, new(CaseKind.WaterNode, link.To)));
        return ends.Concat(ends.Select(end => (end.Node, end.Edge))).ToLookup(pair => pair.Item1, pair => pair.Item2);
    }

    /// <summary>The states that may change: those of some switches, in a run of steps of one scenario.</summary>
    private HashSet<int> FreeStates(Kind kind, bool triesValves, int size, double[] best)
    {
        int steps = model.Case.Steps.Count;
        int window = kind == Kind.Window ? Math.Max(1, steps / 3) : steps;
        int first = random.Next(steps);
        int count = Math.Max(2, size / window);
        SwitchVariables[] pool = [.. switches.Where(each => each.IsValve == triesValves)];
        SwitchVariables[] used = [.. switches.Where(each => model.Switches.IsUsedIn(each, best))];
        random.Shuffle<SwitchVariables>(pool);
        random.Shuffle<SwitchVariables>(used);
        IEnumerable<SwitchVariables> centres = used.Intersect(pool).Concat(pool);
        IEnumerable<SwitchVariables> chosen = kind switch
        {
            Kind.InUse => used.Take(count * 3 / 4).Concat(pool),
            Kind.NearUse => used.Take(count / 4).Concat(Around(centres.Take(3), pool)),
            Kind.Window => used.Take(count * 3 / 4).Concat(Around(centres.Take(4), pool)),
            Kind.Water => used.Intersect(pool).Concat(pool.Where(each => each.Element is MainsTank or MainsReservoir || each.Element.Switch == SwitchSite.Installed)),
            _ => Around(pool.Take(1), pool),
        };

        // A switch is dropped only if every scenario can do without it, so a region frees them all.
        int scenario = random.Next(model.Scenarios.Count);
        IEnumerable<Unknown[]> days = chosen.Distinct().Take(count).SelectMany(each => kind == Kind.Region ? each.Conducts : [each.Conducts[scenario]]);
        return [.. days.SelectMany(day => day.Where((_, step) => (step - first + steps) % steps < window)).Select(state => state.Index)];
    }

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
