using InfraSynth.Networks;

namespace InfraSynth.Physics;

/// <summary>
/// What can still work after damage, whatever the capacities. Rounds alternate: nodes that no supply reaches are cut
/// off, and then the pipes and plants that depended on them stop. Whatever can keep itself going survives.
/// </summary>
internal sealed class Survival
{
    private const int AllSectors = 0b111;
    private readonly DependencyGraph graph;
    private readonly bool[] damaged, reached;
    private readonly bool needsFuel, needsCooling;

    // Plants that have stopped and pipes that have no power, by element.
    private readonly bool[] stopped;
    private readonly List<(int Element, int Round, FailureCause Cause)>? log;

    /// <param name="damage">What is out from the start.</param>
    /// <param name="stoppedPlants">Plants that are switched off.</param>
    /// <param name="log">Takes each failure that follows from the damage, or null.</param>
    /// <param name="parameters">They tell what plants need. Null for the system's own.</param>
    public Survival(DamagedSystem damage, IEnumerable<int>? stoppedPlants = null, List<(int Element, int Round, FailureCause Cause)>? log = null, PhysicalParameters? parameters = null)
    {
        parameters ??= damage.Intact.Parameters;
        (needsFuel, needsCooling) = (PlantLaw.Needs(Sector.Gas, parameters), PlantLaw.Needs(Sector.Water, parameters));
        (graph, damaged, this.log) = (DependencyGraph.Of(damage.Graph), damage.Failed, log);
        (reached, stopped) = (new bool[damage.Graph.Nodes.Length], new bool[damaged.Length]);
        foreach (int plant in stoppedPlants ?? [])
            stopped[plant] = true;

        Span<int> queue = reached.Length <= 1024 ? stackalloc int[reached.Length] : new int[reached.Length];
        bool[]? earlier = log is null ? null : [.. damaged.Take(reached.Length).Select(failed => !failed)];
        for (int changed = AllSectors, round = 1; changed != 0;)
        {
            for (int sector = 0; sector < graph.Members.Length; sector++)
            {
                if ((changed & (1 << sector)) != 0)
                    Spread(sector, queue);
            }

            if (earlier is not null && LogCutOff(earlier, round))
                round++;
            changed = StopDependants(round++);
        }
    }

    /// <summary>Whether a working supply can reach a node.</summary>
    public bool IsLive(int node) => reached[node];

    /// <summary>Whether a plant can run, or a pipe has its power.</summary>
    public bool IsWorking(int element) => !damaged[element] && !stopped[element];

    public bool IsDamaged(int element) => damaged[element];

    private bool IsOpen(in Passage passage) => !damaged[passage.Element] && (passage.IsDownhill || !stopped[passage.Element]);

    private void Spread(int sector, Span<int> queue)
    {
        foreach (int node in graph.Members[sector])
            reached[node] = false;
        int count = 0;
        foreach (int supply in graph.Supplies[sector])
        {
            if (IsWorking(supply))
                reached[queue[count++] = supply] = true;
        }

        (Passage[] passages, int[] first) = (graph.Passages, graph.FirstPassage);
        for (int next = 0; next < count; next++)
        {
            for (int p = first[queue[next]], end = first[queue[next] + 1]; p < end; p++)
            {
                int to = passages[p].To;
                if (!reached[to] && !damaged[to] && IsOpen(passages[p]))
                    reached[queue[count++] = to] = true;
            }
        }
    }

    private bool LogCutOff(bool[] earlier, int round)
    {
        int before = log!.Count;
        for (int node = 0; node < reached.Length; node++)
        {
            if (earlier[node] && !reached[node] && !stopped[node])
                log.Add((node, round, FailureCause.CutOff));
            earlier[node] = reached[node];
        }

        return log.Count > before;
    }

    /// <summary>Stops what has lost a need, and returns a bit for each sector in which something did.</summary>
    private int StopDependants(int round)
    {
        // Plants come first, so that they see only the pipes of earlier rounds. A pipe to a plant is in no sector's walk, but needs another round.
        int changed = 0;
        foreach ((int plant, FailureCause lack, Passage[] pipes) in graph.Intakes)
        {
            if ((lack == FailureCause.NoFuel ? needsFuel : needsCooling) && IsWorking(plant) && !AnyDelivers(pipes))
                Stop(plant, Sector.Power, lack);
        }

        foreach ((int pipe, Sector sector, int[] substations) in graph.DrivenPipes)
        {
            if (IsWorking(pipe) && !AnyLive(substations))
                Stop(pipe, sector, FailureCause.NoPower);
        }

        return changed;

        void Stop(int element, Sector sector, FailureCause cause)
        {
            stopped[element] = true;
            changed |= 1 << (int)sector;
            log?.Add((element, round, cause));
        }
    }

    private bool AnyDelivers(Passage[] pipes)
    {
        foreach (ref readonly Passage pipe in pipes.AsSpan())
        {
            if (reached[pipe.From] && IsOpen(pipe))
                return true;
        }

        return false;
    }

    private bool AnyLive(int[] nodes)
    {
        foreach (int node in nodes)
        {
            if (reached[node])
                return true;
        }

        return false;
    }
}
