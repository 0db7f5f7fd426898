namespace InfraSynth.Numerics;

/// <summary>
/// A fill-reducing order for a symmetric matrix, after Amestoy, Davis and Duff, "An approximate minimum degree ordering
/// algorithm". An eliminated variable becomes an element: the clique of its neighbours, stored once.
/// </summary>
internal sealed class MinimumDegree
{
    private const int None = -1;
    private readonly int size;

    // A variable's list holds its elements and then its variable neighbours. An element's list holds its variables.
    private readonly int[][] lists;
    private readonly int[] listLength, elementCount;

    // How many original variables each stands for: 0 once merged or eliminated.
    private readonly int[] weight;

    // A variable's approximate degree, or the total weight of an element's variables.
    private readonly int[] degree;
    private readonly bool[] absorbed;
    private readonly int[] nextMerged, lastMerged;
    private readonly int[] firstOfDegree, nextOfDegree, previousOfDegree;
    private readonly int[] seenAt, outsideWeight, matchedAt;
    private readonly List<int> order, clique = [];
    private readonly List<(int Hash, int Variable)> hashes = [];
    private int step, comparison, lowestDegree;

    private MinimumDegree(int[][] neighbours)
    {
        size = neighbours.Length;
        lists = neighbours;
        listLength = [.. neighbours.Select(list => list.Length)];
        degree = [.. listLength];
        weight = Filled(size, 1);
        (elementCount, seenAt, outsideWeight, matchedAt) = (new int[size], new int[size], new int[size], new int[size]);
        absorbed = new bool[size];
        (nextMerged, lastMerged) = (Filled(size, None), [.. Enumerable.Range(0, size)]);
        (firstOfDegree, nextOfDegree, previousOfDegree) = (Filled(size + 1, None), new int[size], new int[size]);
        order = new List<int>(size);
    }

    /// <summary>The variables in the order to eliminate them. The lists name each neighbour once, and are overwritten.</summary>
    public static int[] Order(int[][] neighbours, CancellationToken cancellation) => new MinimumDegree(neighbours).Run(cancellation);

    private static int[] Filled(int count, int value) => [.. Enumerable.Repeat(value, count)];

    private int[] Run(CancellationToken cancellation)
    {
        // Nearly full rows would make every step slow, and belong last anyway.
        int denseDegree = Math.Max(64, (int)(10 * Math.Sqrt(size)));
        int[] dense = [.. Enumerable.Range(0, size).Where(i => degree[i] > denseDegree)];
        foreach (int variable in dense)
            weight[variable] = 0;
        for (int variable = size - 1; variable >= 0; variable--)
        {
            if (weight[variable] > 0)
                Enlist(variable);
        }

        while (order.Count < size - dense.Length)
        {
            cancellation.ThrowIfCancellationRequested();
            while (firstOfDegree[lowestDegree] == None)
                lowestDegree++;
            Eliminate(firstOfDegree[lowestDegree]);
        }

        return [.. order, .. dense];
    }

    private void Eliminate(int pivot)
    {
        step++;
        Delist(pivot);
        Emit(pivot);
        GatherClique(pivot);
        MeasureElementsOutsideClique();
        hashes.Clear();
        foreach (int variable in clique)
            Prune(variable, pivot);
        MergeTwins();

        clique.RemoveAll(variable => weight[variable] == 0);
        int cliqueWeight = 0;
        foreach (int variable in clique)
            cliqueWeight += weight[variable];
        foreach (int variable in clique)
        {
            degree[variable] = Math.Min(degree[variable] + cliqueWeight, size - order.Count) - weight[variable];
            Enlist(variable);
        }

        (lists[pivot], listLength[pivot], degree[pivot]) = ([.. clique], clique.Count, cliqueWeight);
    }

    private void GatherClique(int pivot)
    {
        clique.Clear();
        foreach (int element in ElementsOf(pivot))
        {
            if (!absorbed[element])
                Gather(lists[element].AsSpan(0, listLength[element]));
            absorbed[element] = true;
        }

        Gather(VariablesOf(pivot));

        void Gather(ReadOnlySpan<int> variables)
        {
            foreach (int variable in variables)
            {
                if (weight[variable] == 0 || seenAt[variable] == step)
                    continue;
                seenAt[variable] = step;
                clique.Add(variable);
                Delist(variable);
            }
        }
    }

    private void MeasureElementsOutsideClique()
    {
        foreach (int variable in clique)
        {
            foreach (int element in ElementsOf(variable))
            {
                if (seenAt[element] != step)
                    (seenAt[element], outsideWeight[element]) = (step, degree[element]);
                outsideWeight[element] -= weight[variable];
            }
        }
    }

    /// <summary>Drops what the new element covers from a variable's list, and bounds its degree outside the clique.</summary>
    private void Prune(int variable, int pivot)
    {
        int[] list = lists[variable];
        int kept = 0, outside = 0, hash = 0;
        foreach (int element in ElementsOf(variable))
        {
            absorbed[element] |= outsideWeight[element] == 0;
            if (absorbed[element])
                continue;
            outside = Math.Min(size, outside + outsideWeight[element]);
            hash += list[kept++] = element;
        }

        int elements = kept;
        foreach (int neighbour in VariablesOf(variable))
        {
            if (weight[neighbour] == 0 || seenAt[neighbour] == step)
                continue;
            outside += weight[neighbour];
            hash += list[kept++] = neighbour;
        }

        if (kept == 0)
        {
            Emit(variable);
            return;
        }

        // There is room: the pivot, or an element that it absorbed, has just left the list.
        list[kept] = list[elements];
        list[elements] = pivot;
        (elementCount[variable], listLength[variable]) = (elements + 1, kept + 1);
        degree[variable] = Math.Min(degree[variable], outside);
        hashes.Add((hash, variable));
    }

    /// <summary>Variables with equal lists fill in alike, so one can stand for both.</summary>
    private void MergeTwins()
    {
        hashes.Sort();
        for (int i = 0; i + 1 < hashes.Count; i++)
        {
            (int hash, int kept) = hashes[i];
            if (weight[kept] == 0 || hashes[i + 1].Hash != hash)
                continue;
            comparison++;
            foreach (int entry in lists[kept].AsSpan(0, listLength[kept]))
                matchedAt[entry] = comparison;
            for (int j = i + 1; j < hashes.Count && hashes[j].Hash == hash; j++)
            {
                int twin = hashes[j].Variable;
                if (weight[twin] == 0 || listLength[twin] != listLength[kept] || !AllMatched(twin))
                    continue;
                (weight[kept], weight[twin]) = (weight[kept] + weight[twin], 0);
                nextMerged[lastMerged[kept]] = twin;
                lastMerged[kept] = lastMerged[twin];
            }
        }
    }

    private bool AllMatched(int variable)
    {
        foreach (int entry in lists[variable].AsSpan(0, listLength[variable]))
        {
            if (matchedAt[entry] != comparison)
                return false;
        }

        return true;
    }

    private Span<int> ElementsOf(int variable) => lists[variable].AsSpan(0, elementCount[variable]);

    private Span<int> VariablesOf(int variable) => lists[variable].AsSpan(elementCount[variable]..listLength[variable]);

    private void Emit(int variable)
    {
        weight[variable] = 0;
        for (int member = variable; member != None; member = nextMerged[member])
            order.Add(member);
    }

    private void Enlist(int variable)
    {
        int first = firstOfDegree[degree[variable]];
        (previousOfDegree[variable], nextOfDegree[variable]) = (None, first);
        if (first != None)
            previousOfDegree[first] = variable;
        firstOfDegree[degree[variable]] = variable;
        lowestDegree = Math.Min(lowestDegree, degree[variable]);
    }

    private void Delist(int variable)
    {
        (int previous, int next) = (previousOfDegree[variable], nextOfDegree[variable]);
        if (next != None)
            previousOfDegree[next] = previous;
        if (previous != None)
            nextOfDegree[previous] = next;
        else
            firstOfDegree[degree[variable]] = next;
    }
}
