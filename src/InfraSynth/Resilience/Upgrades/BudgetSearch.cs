namespace InfraSynth.Coupled;

/// <summary>
/// Seeks the set of options with the most value within a budget, where options may overlap or help only together, and valuing a
/// set is costly. A set is the options' numbers in rising order.
/// </summary>
internal sealed class BudgetSearch
{
    /// <summary>The most sets that are valued beyond each option alone.</summary>
    public const int MostSets = 200;

    private const int FewSets = 64, FewFullSets = 128, MostListed = 4096, FewOptions = 12;

    /// <summary>A dearer set must be worth this share more than a cheaper one to be chosen.</summary>
    private const double NearTie = 1e-3;

    private readonly double[] costs;
    private readonly double budget;
    private readonly Func<int[], double> valueOf;
    private readonly Dictionary<string, double> values = new() { [""] = 0 };
    private readonly List<int[]> valued = [];
    private readonly double[] alone;

    // The options that the budget can buy, the most value for money first.
    private readonly int[] affordable;

    public BudgetSearch(double[] costs, double budget, Func<int[], double> valueOf)
    {
        (this.costs, this.budget, this.valueOf) = (costs, budget, valueOf);
        alone = [.. costs.Select((_, option) => Value([option]))];
        affordable = [.. Enumerable.Range(0, costs.Length).Where(option => Fits([option])).OrderByDescending(option => PerCost(alone[option], option))];

        int[][] sets = [.. SetsFrom([], 0).Take(MostListed + 1)];
        int[][] full = Array.FindAll(sets, set => !affordable.Except(set).Any(option => Fits(With(set, option))));
        TriedEverySet = sets.Length <= FewSets;
        if (TriedEverySet || (sets.Length <= MostListed && full.Length <= FewFullSets))
        {
            foreach (int[] set in TriedEverySet ? sets : full)
                Value(set);
        }
        else
        {
            Grow(PerCost);
            Grow((gain, _) => gain);
            if (affordable.Length <= FewOptions)
                Shrink();
        }

        Exchange();
        double nearlyAsMuch = (1 - NearTie) * values[KeyOf(Best)];
        Best = valued.Where(set => Fits(set) && values[KeyOf(set)] >= nearlyAsMuch).Prepend(Best).MinBy(CostOf)!;
    }

    public int[] Best { get; private set; } = [];

    public bool TriedEverySet { get; }

    private bool HasRoom => values.Count <= costs.Length + MostSets;

    public static string KeyOf(IEnumerable<int> set) => string.Join(',', set);

    private static int[] With(int[] set, int option) => [.. set.Append(option).Order()];

    private static int[] Without(int[] set, int option) => Array.FindAll(set, each => each != option);

    private double CostOf(int[] set) => set.Sum(option => costs[option]);

    private bool Fits(int[] set) => CostOf(set) <= budget * (1 + 1e-12);

    private double PerCost(double gain, int option) => gain / Math.Max(costs[option], 1e-12);

    /// <summary>Values a set, and keeps it if it is the best that fits. Of two that are worth the same, the cheaper is better.</summary>
    private double Value(int[] set)
    {
        if (values.TryGetValue(KeyOf(set), out double value))
            return value;
        values[KeyOf(set)] = value = valueOf(set);
        valued.Add(set);
        double best = values[KeyOf(Best)];
        if (Fits(set) && (value > best || (value == best && CostOf(set) < CostOf(Best))))
            Best = set;
        return value;
    }

    private IEnumerable<int[]> SetsFrom(int[] set, int place) => Enumerable.Range(place, affordable.Length - place)
        .Where(next => Fits(With(set, affordable[next])))
        .SelectMany(next => SetsFrom(With(set, affordable[next]), next + 1))
        .Prepend(set);

    /// <summary>Adds the option with the best score, again and again. Gains mostly shrink as a set grows, so only the leader's is worked out afresh.</summary>
    private void Grow(Func<double, int, double> score)
    {
        int[] set = [];
        PriorityQueue<(int Option, int ScoredAt), double> leaders = new(affordable.Select(option => ((option, 0), -score(alone[option], option))));
        while (HasRoom && leaders.TryDequeue(out (int Option, int ScoredAt) leader, out _))
        {
            int[] larger = With(set, leader.Option);
            if (!Fits(larger))
                continue;
            double gain = Value(larger) - Value(set);
            if (leader.ScoredAt < set.Length)
                leaders.Enqueue((leader.Option, set.Length), -score(gain, leader.Option));
            else if (gain > 0)
                set = larger;
        }
    }

    /// <summary>Starts from everything, and drops what is missed least for its cost. That finds options which help only together.</summary>
    private void Shrink()
    {
        int[] set = [.. affordable.Order()];
        while (!Fits(set))
        {
            double whole = Value(set);
            set = Without(set, set.MinBy(option => PerCost(whole - Value(Without(set, option)), option)));
        }
    }

    /// <summary>Drops options that add nothing and swaps others, until no such change helps.</summary>
    private void Exchange()
    {
        for (int[]? start = null; start != Best;)
        {
            start = Best;
            IEnumerable<int[]> smaller = start.Select(option => Without(start, option));
            IEnumerable<int[]> swapped = Swaps(start).OrderByDescending(set => set.Sum(option => alone[option]));
            foreach (int[] set in smaller.Concat(swapped).TakeWhile(_ => HasRoom && Best == start))
                Value(set);
        }
    }

    /// <summary>Each set with one option more and perhaps one less, trimmed to the budget and filled up again by value for money.</summary>
    private IEnumerable<int[]> Swaps(int[] start)
    {
        const int None = -1;
        foreach (int added in affordable.Except(start))
        {
            foreach (int dropped in start.Prepend(None))
            {
                int[] set = With(Without(start, dropped), added);
                while (!Fits(set))
                    set = Without(set, affordable.Last(option => option != added && set.Contains(option)));
                foreach (int option in affordable.Where(option => option != dropped && !set.Contains(option) && Fits(With(set, option))))
                    set = With(set, option);
                yield return set;
            }
        }
    }
}
