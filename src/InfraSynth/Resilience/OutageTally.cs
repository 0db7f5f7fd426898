using InfraSynth.Flow;
using InfraSynth.Networks;
using InfraSynth.Physics;

namespace InfraSynth.Resilience;

/// <summary>
/// How often each element of a layout is damaged, and each demand node is out. A campaign keeps neither, so its first runs are
/// made again from their seeds.
/// </summary>
internal sealed class OutageTally
{
    /// <summary>This many runs give each chance to within 0.05, 19 times in 20.</summary>
    public const int MostRuns = 400;

    private readonly Campaign campaign;
    private readonly int[] damaged, wentOut;
    private int judged;

    public OutageTally(Campaign campaign, Hazard hazard, IEnumerable<long> seeds, Workload work)
    {
        this.campaign = campaign;
        long[] first = [.. seeds.Take(MostRuns)];
        (Runs, damaged, wentOut) = (first.Length, new int[campaign.System.Failed.Length], new int[campaign.System.Graph.Nodes.Length]);
        Func<long, DamagedSystem> strike = hazard.Against(campaign.System);
        var gate = new Lock();
        int done = 0;
        work.For(first.Length, place =>
        {
            DamagedSystem damage = strike(first[place]);
            Func<int, bool>? isOut = OutagesOf(damage, work.Cancellation);
            lock (gate)
            {
                Add(damage, isOut);
                work.Report("Mapping the outages", (double)++done / first.Length);
            }
        });
    }

    public int Runs { get; }

    public InfrastructureSystem System => campaign.System.Intact;

    public bool IsTopological => campaign.IsTopological;

    /// <summary>False if the user's own model judged the runs, since it tells nothing of single nodes.</summary>
    public bool KnowsOutages => judged > 0;

    public double DamageChance(int element) => (double)damaged[element] / Runs;

    /// <summary>The share of the solved runs in which a demand node gets under half its demand, or is cut off in a cascade.</summary>
    public double OutageChance(int node) => (double)wentOut[node] / judged;

    private Func<int, bool>? OutagesOf(DamagedSystem damage, CancellationToken cancellation)
    {
        if (campaign.IsTopological)
        {
            var survival = new Survival(damage);
            return node => !survival.IsLive(node);
        }

        FlowSolution? flow = campaign.FlowAfter?.Invoke(damage, cancellation);
        return flow is null ? null : node => flow.Nodes[node].Served < flow.Nodes[node].Demand / 2;
    }

    private void Add(DamagedSystem damage, Func<int, bool>? isOut)
    {
        for (int element = 0; element < damaged.Length; element++)
            damaged[element] += damage.Failed[element] ? 1 : 0;
        if (isOut is null)
            return;
        judged++;
        for (int node = 0; node < wentOut.Length; node++)
            wentOut[node] += isOut(node) ? 1 : 0;
    }
}
