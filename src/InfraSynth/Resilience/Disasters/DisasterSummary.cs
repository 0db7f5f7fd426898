using System.Runtime.InteropServices;
using InfraSynth.Networks;
using InfraSynth.Resilience;

namespace InfraSynth.Coupled;

/// <summary>A sector's service in one stretch of time, over many events.</summary>
/// <param name="Hour">When the stretch ends. It starts where the last one ended, and the first is the moment of hour 0.</param>
/// <param name="Mean">The mean share of demand served, with its 95% confidence interval.</param>
/// <param name="Low">The share that 5% of the events are at or below.</param>
/// <param name="Median">The share that half are at or below.</param>
/// <param name="High">The share that 95% are at or below.</param>
public readonly record struct RecoveryBand(double Hour, Estimate Mean, double Low, double Median, double High);

/// <summary>What many events of one hazard do to a model. Intervals are 95% confidence intervals. Immutable and safe to share between threads.</summary>
public sealed class DisasterSummary
{
    private const int Thousand = 1000;

    private readonly MeanTally[] personHours = new MeanTally[8];
    private readonly ExceedanceTally[] exceedances = [new(), new(), new()];
    private readonly Dictionary<int, MeanTally> roots = [];
    private readonly int[] timesOut;
    private readonly MeanTally cost, leaks, breaks;
    private readonly MeanTally[] byRule, savedOnRule;

    // For each sector and sample hour, how many runs served each thousandth of the demand.
    private readonly int[][][] served;

    internal DisasterSummary(StudyFrame frame, IEnumerable<DisasterRun> runs)
    {
        Frame = frame;
        timesOut = new int[frame.Customers.Length];
        (byRule, savedOnRule) = (new MeanTally[frame.Rules.Length], new MeanTally[frame.Rules.Length]);
        served = [.. exceedances.Select(_ => Array.ConvertAll(frame.SampleHours, _ => new int[Thousand + 1]))];
        foreach (DisasterRun run in runs)
        {
            Runs++;
            Unsolved += run.UnconvergedSteps > 0 ? 1 : 0;
            cost.Add(run.Cost);
            leaks.Add(run.Leaks);
            breaks.Add(run.Breaks);
            AddService(run);
            AddRules(run);
        }
    }

    /// <summary>The number of runs.</summary>
    public int Runs { get; }

    /// <summary>The runs in which some step did not converge. They are counted with the rest, since they are usually the worst.</summary>
    public int Unsolved { get; }

    /// <summary>The model's sectors.</summary>
    public IReadOnlyList<Sector> Sectors => Frame.Sectors.AsReadOnly();

    /// <summary>The relations that were used and all that was assumed, in sentences.</summary>
    public IReadOnlyList<string> Notes => [.. Frame.Notes, .. Warnings()];

    /// <summary>The mean cost of all repairs.</summary>
    public Estimate Cost => cost.Over(Runs);

    /// <summary>The mean number of leaks in water and gas pipes.</summary>
    public Estimate Leaks => leaks.Over(Runs);

    /// <summary>The mean number of breaks in water and gas pipes.</summary>
    public Estimate Breaks => breaks.Over(Runs);

    /// <summary>The chance that each node which serves somebody is out at some time.</summary>
    public IReadOnlyList<(Asset Node, Estimate Chance)> OutageChances =>
        [.. Frame.Customers.Select((node, row) => (Frame.Assets[node], MeanTally.Chance(timesOut[row], Runs)))];

    /// <summary>The mean person-hours, summed over the sectors, that trace back to the damage of each asset, the largest first.</summary>
    public IReadOnlyList<(Asset Asset, Estimate PersonHours)> CriticalAssets =>
        [.. roots.OrderBy(root => root.Key).Select(root => (Frame.Assets[root.Key], root.Value.Over(Runs))).OrderByDescending(root => root.Item2.Mean)];

    /// <summary>
    /// If the order of repairs was searched: each simple rule's mean person-hours, summed over the sectors, and how many of them
    /// the search saves on the same events.
    /// </summary>
    public IReadOnlyList<(string Rule, Estimate PersonHours, Estimate Saved)> Rules =>
        [.. Frame.Rules.Select((rule, place) => (rule, byRule[place].Over(Runs), savedOnRule[place].Over(Runs)))];

    internal StudyFrame Frame { get; }

    /// <summary>What was struck and with which seed, for a report. Null if the runs were read from a table.</summary>
    internal (Exposure Exposure, long Seed)? Origin { get; init; }

    /// <summary>The mean person-hours without a service, or without all of several at once.</summary>
    /// <inheritdoc cref="History.PersonHoursWithout" path="/exception"/>
    public Estimate PersonHoursWithout(params IEnumerable<Sector> sectors) => personHours[Frame.SetOf(sectors)].Over(Runs);

    /// <summary>The chance that an event costs more than some person-hours without a service. That number is rounded by up to 1.2%, and is at least 1.</summary>
    /// <exception cref="InvalidInputException">The model lacks the sector.</exception>
    public Estimate ChanceAbove(Sector sector, double personHours) =>
        MeanTally.Chance(exceedances[Present(sector)].Above(Require.NonNegative(personHours, "The person-hours")), Runs);

    /// <summary>A sector's service through time: by the hour at first, and then by the day.</summary>
    /// <exception cref="InvalidInputException">The model lacks the sector.</exception>
    public IReadOnlyList<RecoveryBand> Recovery(Sector sector) => [.. Frame.SampleHours.Zip(served[Present(sector)], Band)];

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"Mean person-hours without service in {Prose.Count(Frame.Hours, "hour")}, over {Prose.Count(Runs, "event")}: ")
        + string.Join(", ", Sectors.Select(sector => FormattableString.Invariant($"{PersonHoursWithout(sector).Mean:N0} of {sector.Name()}")));

    /// <summary>The exceedance curve of a sector, at 20 levels to a factor of ten, over the five such factors below its worst event.</summary>
    internal IEnumerable<(double PersonHours, Estimate Chance)> Exceedance(Sector sector)
    {
        const int PerDecade = 20, Decades = 5;
        int last = (int)Math.Ceiling(PerDecade * Math.Log10(Math.Max(10, exceedances[(int)sector].Highest)));
        int first = Math.Max(0, last - PerDecade * Decades);
        return Enumerable.Range(first, last - first + 1).Select(level => Math.Pow(10, (double)level / PerDecade)).Select(level => (level, ChanceAbove(sector, level)));
    }

    private int Present(Sector sector) => int.Log2(Frame.SetOf([sector]));

    private void AddService(DisasterRun run)
    {
        for (int set = 1; set < personHours.Length; set++)
            personHours[set].Add(run.PersonHours[set]);
        foreach (int sector in Frame.Sectors.Select(sector => (int)sector))
        {
            exceedances[sector].Add(run.PersonHours[1 << sector]);
            foreach ((int sample, int thousandths) in run.Curves[sector].Index())
                served[sector][sample][thousandths]++;
        }

        for (int row = 0; row < timesOut.Length; row++)
            timesOut[row] += run.WasOut[row] ? 1 : 0;
        foreach ((int asset, double hours) in run.Roots)
            CollectionsMarshal.GetValueRefOrAddDefault(roots, asset, out _).Add(hours);
    }

    private void AddRules(DisasterRun run)
    {
        double searched = Frame.Sectors.Sum(sector => run.PersonHours[1 << (int)sector]);
        foreach ((int rule, double hours) in run.ByRule.Index())
        {
            byRule[rule].Add(hours);
            savedOnRule[rule].Add(hours - searched);
        }
    }

    private RecoveryBand Band(double hour, int[] counts)
    {
        MeanTally mean = default;
        foreach ((int thousandths, int count) in counts.Index())
            mean.Add((double)thousandths / Thousand, count);
        return new RecoveryBand(hour, mean.Over(Runs, most: 1), Quantile(0.05), Quantile(0.5), Quantile(0.95));

        double Quantile(double share)
        {
            int thousandths = 0;
            for (int seen = counts[0]; seen < share * Runs; seen += counts[thousandths])
                thousandths++;
            return (double)thousandths / Thousand;
        }
    }

    private IEnumerable<string> Warnings()
    {
        if (Unsolved > 0)
            yield return $"In {Prose.Count(Unsolved, "run")} some step did not converge. Their figures are counted, and may be wrong.";
        foreach (Sector sector in Sectors)
        {
            int unfinished = served[(int)sector][^1].Take(990).Sum();
            if (unfinished > 0)
                yield return $"In {unfinished} of {Prose.Count(Runs, "run")}, {sector.Name()} is still under 99% in the last stretch of time. The person-hours after that are not counted.";
        }
    }
}
