using InfraSynth.Numerics;
using InfraSynth.Optimization;
using InfraSynth.Optimization.Linear;
using InfraSynth.Restoration.Model;

namespace InfraSynth.Restoration.Search;

/// <summary>Solves parts of the best plan again while the rest is held. Each kind of part grows while it is solved, and shrinks when not.</summary>
internal sealed class Neighbourhoods
{
    // Sizes count the switch states that are set free.
    private const int FirstSize = 80, FirstWaterSize = 60, LeastSize = 20, MostSize = 100_000;
    private static readonly Work Draw = new(Nodes: 20, Gap: 1e-3);
    private readonly SearchState search;
    private readonly RestorationModel model;
    private readonly RandomStream random;
    private readonly SwitchVariables[] switches;
    private readonly ILookup<CaseKey, CaseKey> touching;
    private readonly Dictionary<Kind, double> sizes = [];
    private int draws, feederDraws, nextWaterStep;
    private bool hasWaterPaid = true;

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

        /// <summary>The water's states, its valves and the breakers in use, in a window that slides through the steps.</summary>
        Water,
    }

    /// <summary>Solves the next neighbourhood, and says whether that gave a better plan.</summary>
    public bool TryNext()
    {
        double[] best = search.Best!;
        bool isWaterShort = model.JunctionStates.Any(state => !state.IsSetIn(best));
        Kind kind = NextKind(isWaterShort);
        double size = sizes.GetValueOrDefault(kind, kind == Kind.Water ? FirstWaterSize : FirstSize);
        HashSet<int> window = Window(kind, (int)size);

        // A switch is dropped only if every scenario can do without it, so a region frees them all.
        int scenario = random.Next(model.Scenarios.Count);
        bool IsFree(int day, int step) => window.Contains(step) && (day == scenario || kind == Kind.Region);

        bool triesValves = switches.All(each => each.IsValve) || (kind != Kind.Water && random.NextDouble() < (isWaterShort ? 0.1 : 0.02));
        HashSet<int> free = [];
        foreach (SwitchVariables each in Choose(kind, triesValves, count: Math.Max(2, (int)size / window.Count), best))
            free.UnionWith(each.Conducts.SelectMany((states, day) => states.Where((_, step) => IsFree(day, step))).Select(state => state.Index));
        IEnumerable<Unknown> held = model.Switches.Movable.SelectMany(each => each.States).Where(state => !free.Contains(state.Index));
        LinearProblem problem = model.Problem.Holding(held, best);

        if (kind == Kind.Water || triesValves || (model.HasSmallMains && isWaterShort))
        {
            IEnumerable<Unknown> outside = model.Scenarios
                .SelectMany((each, day) => each.Frame.WaterStates.Where((_, step) => !IsFree(day, step)))
                .SelectMany(states => states);
            problem = model.WithWaterTiedAsIn(problem.Holding(outside, best), best, free);
        }
        else
        {
            // A large water network costs more than the rest together, so mostly its flows are held too.
            problem = problem.Fixing(model.HasLargeMains && kind != Kind.InUse ? model.WaterAsIn(best) : model.WaterStatesIn(best));
        }

        LinearOutcome outcome = search.Solve("neighbourhood search", problem, Draw);
        double growth = outcome.Termination != Termination.Converged ? 0.7 : kind == Kind.Water ? 1.4 : 1.2;
        sizes[kind] = Math.Clamp(size * growth, LeastSize, kind == Kind.Water ? 2 * FirstWaterSize : MostSize);
        bool isBetter = search.Offer(outcome.Values);
        if (kind == Kind.Water)
            hasWaterPaid = isBetter;
        return isBetter;
    }

    /// <summary>While water is short, every other draw is for water, and more follow as long as they pay.</summary>
    private Kind NextKind(bool isWaterShort)
    {
        draws++;
        int period = isWaterShort ? 2 : model.HasLargeMains ? 40 : 5;
        if (model.Case.Links.Length > 0 && (draws % period == 0 || (isWaterShort && hasWaterPaid)))
            return Kind.Water;
        return (Kind)(feederDraws++ % (int)Kind.Water);
    }

    /// <summary>The steps in which states may change. They wrap round, as a cyclic plan does.</summary>
    private HashSet<int> Window(Kind kind, int size)
    {
        int steps = model.Case.Steps.Count;
        int length = kind switch
        {
            Kind.Window => Math.Max(1, steps / 3),
            Kind.Water => Math.Clamp(steps * size / (2 * FirstWaterSize), 1, steps),
            _ => steps,
        };
        int first = kind == Kind.Water ? nextWaterStep : random.Next(steps);
        if (kind == Kind.Water)
            nextWaterStep = (first + Math.Max(1, length - 1)) % steps;
        return [.. Enumerable.Range(first, length).Select(step => step % steps)];
    }

    private IEnumerable<SwitchVariables> Choose(Kind kind, bool triesValves, int count, double[] best)
    {
        SwitchVariables[] pool = [.. switches.Where(each => each.IsValve == triesValves)];
        SwitchVariables[] used = [.. switches.Where(each => model.Switches.IsUsedIn(each, best))];
        random.Shuffle<SwitchVariables>(pool);
        random.Shuffle<SwitchVariables>(used);
        if (kind == Kind.Water)
            return switches.Where(IsUsualValve).Concat(used.Take(count));

        IEnumerable<SwitchVariables> centres = used.Intersect(pool).Concat(pool);
        IEnumerable<SwitchVariables> chosen = kind switch
        {
            Kind.InUse => used.Take(count * 3 / 4).Concat(pool),
            Kind.NearUse => used.Take(count / 4).Concat(Around(centres.Take(3), pool)),
            Kind.Window => used.Take(count * 3 / 4).Concat(Around(centres.Take(4), pool)),
            _ => Around(pool.Take(1), pool),
        };
        return chosen.Distinct().Take(count);
    }

    private static bool IsUsualValve(SwitchVariables each) => each.Element is MainsTank or MainsReservoir or MainsLink { Switch: SwitchSite.Installed };

    private static ILookup<CaseKey, CaseKey> Adjacency(RestorationCase study)
    {
        List<(CaseKey Edge, CaseKey Node)> ends = [];
        foreach (FeederLine line in study.Lines)
            ends.AddRange((line.Key, new(CaseKind.Bus, line.From)), (line.Key, new(CaseKind.Bus, line.To)));
        foreach (MainsLink link in study.Links)
            ends.AddRange((link.Key, new(CaseKind.WaterNode, link.From)), (link.Key, new(CaseKind.WaterNode, link.To)));
        return ends.Concat(ends.Select(end => (end.Node, end.Edge))).ToLookup(pair => pair.Item1, pair => pair.Item2);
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
