using System.Runtime.CompilerServices;
using InfraSynth.Numerics;

namespace InfraSynth.Generation.Calibration;

/// <summary>
/// Anneals a draft towards a profile by moving one or two links at a time. The number of links stays, and so does
/// connectedness. A move is judged in stages of rising cost, and is dropped once the stages left could hardly save it.
/// With a goal for the supplies, they move between the levels too.
/// </summary>
internal sealed class Rewiring(Draft draft, NetworkProfile profile, RandomStream random, SupplyGoal? supplyGoal = null)
{
    private const int Levels = 16, LocalLevels = 2, Block = 32, MovesPerVisit = 4, Stages = 6, MostVisits = 100;
    private const double Quench = 0.3;

    // The most that later stages are expected to give back, in temperatures.
    private const double Slack = 3;

    // The most trades of a supply's site at one level, and the most nodes that they may visit in all.
    private const double MostTrades = 300, MostTradeVisits = 2e6;

    // A trade changes more than a moved link does, so trades are made this much hotter.
    private const double TradeHeat = 3;

    // Where supplies are steered, a level also ends when its path searches have visited this many nodes.
    private const double MostPathVisits = 2e7;

    private readonly Layout layout = draft.Layout;
    private readonly LocalGoal goal = new(profile, draft.Layout, draft.LinkCount);
    private readonly double[] saved = new double[Feature.Count], energies = new double[Stages], trial = new double[Stages];
    private readonly (int A, int B)[] removed = new (int, int)[2], added = new (int, int)[2];
    private readonly int[] degrees = new int[draft.NodeCount];
    private Tally tally = null!;
    private PathGoal? paths;
    private SupplyGoal? supplies;
    private RingPressure? rings;
    private int changes;
    private double temperature, allowance, openedRings;

    public void Anneal(double effort, Workload work)
    {
        int count = draft.NodeCount;
        if (draft.LinkCount == count * (count - 1L) / 2)
            return;
        tally = new Tally(draft, goal.LengthLimits, work.Cancellation);
        PathGoal? pathGoal = PathGoal.For(profile, draft);
        rings = pathGoal is null && profile.DetourRatio is double detour ? new RingPressure(draft, detour) : null;

        // Counts settle in fewer moves per node the more nodes there are. Path figures need more, and each move then costs a search.
        double moves = effort * (pathGoal is null ? Math.Clamp(150_000.0 / count, 64, 1000) : 1500 * Math.Min(1, Math.Pow(64.0 / count, 0.6)));
        double last = 0.002 + 0.1 / count, first = 6 * last;
        SupplyMoves? trades = supplyGoal is null ? null : new SupplyMoves(draft, tally, goal, supplyGoal, random);
        int[] blocks = [.. Enumerable.Range(0, (count + Block - 1) / Block)];
        for (int node = 0; node < count; node++)
            degrees[node] = draft.Degree(node);
        for (int level = 0; level < Levels; level++)
        {
            work.Report("Wiring", (double)level / Levels);
            temperature = first * Math.Pow(last / first, level / (Levels - 1.0)) * (level == Levels - 1 ? Quench : 1);
            paths = level >= LocalLevels ? pathGoal : null;
            supplies = paths is null ? null : supplyGoal;
            if (level >= LocalLevels && level < Levels - 1)
                trades?.Anneal((int)(effort * Math.Min(MostTrades, MostTradeVisits / count)), TradeHeat * temperature, work.Cancellation);
            Recount(level % 4 == 0 || pathGoal is not null, work.Cancellation);
            if (level % 2 == 1 || count < 5000)
                rings?.Adjust(level, work.Cancellation);

            double mostVisits = supplies is null || paths is null ? double.PositiveInfinity : paths.Visits + effort * MostPathVisits;
            for (int sweep = 0; sweep < Math.Ceiling(moves / Levels / MovesPerVisit); sweep++)
                Sweep(blocks, mostVisits, work.Cancellation);
        }
    }

    private void Sweep(int[] blocks, double mostVisits, CancellationToken cancellation)
    {
        // In a fixed order, the first districts would take the whole of each correction.
        random.Shuffle(blocks.AsSpan());
        foreach (int block in blocks.TakeWhile(_ => (paths?.Visits ?? 0) < mostVisits))
        {
            cancellation.ThrowIfCancellationRequested();
            for (int node = block * Block; node < Math.Min(draft.NodeCount, (block + 1) * Block); node++)
            {
                for (int move = 0; move < MovesPerVisit; move++)
                    TryMove(node);
            }
        }
    }

    /// <summary>A crossing is seen only from nearby, so the running count drifts and is set right now and then.</summary>
    private void Recount(bool crossings, CancellationToken cancellation)
    {
        if (crossings)
            tally.Values[Feature.Crossings] = draft.AllCrossings(cancellation);
        energies[0] = goal.Energy(tally.Values, 0, Feature.SecondStage);
        energies[1] = goal.Energy(tally.Values, Feature.SecondStage, Feature.ThirdStage);
        energies[2] = goal.Energy(tally.Values, Feature.ThirdStage, Feature.Count);
        energies[3] = supplies?.Energy() ?? 0;
        (energies[4], energies[5]) = paths is null ? default : (paths.HopEnergy(), paths.DetourEnergy());
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TryMove(int node)
    {
        if (!Propose(node))
            return;
        tally.Values.AsSpan().CopyTo(saved);

        // The Metropolis rule, drawn first: the energy may rise by this much.
        allowance = -temperature * Math.Log(1 - random.NextDouble());
        ChangeDegrees();
        if (Passes(0, goal.Energy(tally.Values, 0, Feature.SecondStage)))
        {
            ChangeLinks();
            if (Passes(1, goal.Energy(tally.Values, Feature.SecondStage, Feature.ThirdStage)) && StaysConnected() && Passes(2, CrossingEnergy())
                && (paths is null ? PassesRings() : PassesSupplies() && Passes(4, paths.HopEnergy()) && Passes(5, paths.DetourEnergy())))
            {
                trial.AsSpan().CopyTo(energies);
                return;
            }

            Swap(added, removed);
        }

        saved.AsSpan().CopyTo(tally.Values);
        for (int i = 0; i < changes; i++)
        {
            (degrees[removed[i].A], degrees[removed[i].B]) = (draft.Degree(removed[i].A), draft.Degree(removed[i].B));
            (degrees[added[i].A], degrees[added[i].B]) = (draft.Degree(added[i].A), draft.Degree(added[i].B));
        }
    }

    /// <summary>Picks a link of the node, and swings it to another end, trades ends with a second link, or lays it elsewhere.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Propose(int node)
    {
        int kind = random.Next(8), old = AnyNeighbour(node), end = Near(node);
        (removed[0], added[0], changes) = ((node, old), (node, end), 1);
        if (kind < 2)
        {
            int other = AnyNeighbour(end);
            (removed[1], added[1], changes) = ((end, other), (old, other), 2);
            return other != node && IsOpen(node, end) && IsOpen(old, other);
        }

        if (kind < 4)
        {
            int start = draft.NodeCount <= 3000 ? random.Next(draft.NodeCount) : end;
            added[0] = (start, Near(start));
        }

        return draft.Degree(old) > 1 && IsOpen(added[0].A, added[0].B);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int AnyNeighbour(int node) => draft.Neighbours(node)[random.Next(draft.Degree(node))];

    /// <summary>Mostly one of the very nearest nodes, and now and then one that is two such steps away.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Near(int node)
    {
        if (random.Next(12) == 0)
            return layout.Nearby(layout.Nearby(node)[random.Next(layout.NearbyCount)])[random.Next(layout.NearbyCount)];
        double draw = random.NextDouble();
        return layout.Nearby(node)[(int)(draw * draw * layout.NearbyCount)];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsOpen(int a, int b) => a != b && !draft.Has(a, b) && layout.RelativeLength(a, b) <= Math.Max(2, 1.1 * goal.LengthLimits[^1]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Passes(int stage, double energy)
    {
        trial[stage] = energy;
        allowance -= energy - energies[stage];
        double later = 0;
        for (int next = stage + 1; next < Stages; next++)
            later += energies[next];
        return allowance + Math.Min(later, Slack * temperature) >= 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ChangeDegrees()
    {
        for (int i = 0; i < changes; i++)
        {
            tally.CountLink(removed[i].A, removed[i].B, -1);
            tally.CountLink(added[i].A, added[i].B, 1);
        }

        // Trading ends changes no degree.
        if (changes == 2)
            return;
        tally.CountDegree(removed[0].A, --degrees[removed[0].A], -1);
        tally.CountDegree(removed[0].B, --degrees[removed[0].B], -1);
        tally.CountDegree(added[0].A, degrees[added[0].A]++, 1);
        tally.CountDegree(added[0].B, degrees[added[0].B]++, 1);
        tally.DeriveSpread();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ChangeLinks()
    {
        foreach ((int a, int b) in removed.AsSpan(0, changes))
        {
            draft.Remove(a, b);
            tally.CountSurroundings(a, b, -1);
        }

        foreach ((int a, int b) in added.AsSpan(0, changes))
        {
            tally.CountSurroundings(a, b, 1);
            draft.Add(a, b);
        }

        tally.DeriveAssortativity();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Swap((int A, int B)[] take, (int A, int B)[] put)
    {
        for (int i = 0; i < changes; i++)
        {
            draft.Remove(take[i].A, take[i].B);
            draft.Add(put[i].A, put[i].B);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool StaysConnected()
    {
        int most = paths is null ? MostVisits : draft.NodeCount;
        openedRings = 0;
        foreach ((int a, int b) in removed.AsSpan(0, changes))
        {
            int visits = draft.VisitsToMeet(a, b, most);
            if (visits == 0)
                return false;
            openedRings += Math.Sqrt(visits);
        }

        return true;
    }

    private bool PassesSupplies() => supplies is null || Passes(3, supplies.Energy(limit: energies[3] + allowance + Slack * temperature));

    /// <summary>On a plane, a ring's length goes with the root of the nodes that a search round it visits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool PassesRings()
    {
        if (rings is null)
            return true;
        Swap(added, removed);
        double cutRings = 0;
        foreach ((int a, int b) in added.AsSpan(0, changes))
            cutRings += Math.Sqrt(draft.VisitsToMeet(a, b, MostVisits) is > 0 and int visits ? visits : MostVisits);
        Swap(removed, added);
        return allowance >= rings.Rate * temperature * (openedRings - cutRings);
    }

    /// <summary>A removed link that crosses an added one is left out, since the two never stood together.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double CrossingEnergy()
    {
        foreach ((int a, int b) in added.AsSpan(0, changes))
            draft.Remove(a, b);
        for (int i = 0; i < changes; i++)
            tally.Values[Feature.Crossings] += draft.Crossings(added[i].A, added[i].B) - draft.Crossings(removed[i].A, removed[i].B);
        if (changes == 2)
            tally.Values[Feature.Crossings] += draft.Cross(added[0], added[1]) - draft.Cross(removed[0], removed[1]);
        foreach ((int a, int b) in added.AsSpan(0, changes))
            draft.Add(a, b);
        return goal.Energy(tally.Values, Feature.ThirdStage, Feature.Count);
    }
}
