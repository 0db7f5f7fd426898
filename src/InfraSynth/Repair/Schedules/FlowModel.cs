using InfraSynth.Networks;
using InfraSynth.Repair;

namespace InfraSynth.Coupled;

/// <summary>
/// The cheap model of some damage: people are served while flow can reach them. It proposes orders of repair, counts a plan's
/// person-hours, and bounds those of every plan. It knows no pressures, leaks, storage or standby.
/// </summary>
internal sealed class FlowModel
{
    /// <summary>About how many nodes and arcs one question may visit. It keeps the time down on a large network.</summary>
    private const int Effort = 10_000_000;

    private const int EvenStretches = 48, MostBranches = 200;

    private readonly RepairNetwork network;
    private readonly Damage damage;
    private readonly Crews crews;
    private readonly CancellationToken cancellation;

    // The rows of the damage that stop something, in the order of a plan's events.
    private readonly DamageItem[] items;

    public FlowModel(RepairNetwork network, Damage damage, Crews crews, CancellationToken cancellation)
    {
        (this.network, this.damage, this.crews, this.cancellation) = (network, damage, crews, cancellation);
        items = [.. damage.Items.Where(item => item.StopsAnything)];
    }

    private int MostFlows => Math.Max(100, Effort / network.Elements.Length);

    private IEnumerable<int> Blocking => Enumerable.Range(0, items.Length).Where(row => items[row].Blocks);

    /// <summary>The person-hours of a plan, up to an hour.</summary>
    public double PersonHours(CrewPlan plan, double hours) => Stretches(Changes(plan), hours)
        .Sum(stretch => (stretch.End - stretch.Start) * Unmet(Blocking.Where(row => IsOut(plan.Events[row], stretch.Start))));

    /// <summary>
    /// The assets that crews must bring back, the most urgent first. The order is built backwards: the repair whose delay costs the
    /// fewest people for each hour of work goes last. So repairs that help only together are kept early.
    /// </summary>
    /// <param name="plan">Any plan, which tells when the assets that need no crew are back.</param>
    /// <param name="hour">Of those assets, the ones that are out at this hour count as out throughout.</param>
    public List<Asset> Order(CrewPlan plan, double hour)
    {
        List<Repair> left = [.. Repairs(Blocking).Where(repair => repair.WorkHours > 0)];
        List<int> waiting = [.. Blocking.Except(left.SelectMany(repair => repair.Rows)).Where(row => IsOut(plan.Events[row], hour))];
        int picksPerRescoring = 1 + left.Count * left.Count / (2 * MostFlows);
        List<Asset> order = [];
        while (left.Count > 0)
        {
            double unmet = Unmet(waiting);
            double Urgency(Repair repair) => (Unmet(waiting.Concat(repair.Rows)) - unmet) / repair.WorkHours;
            (Repair Repair, double Urgency)[] leastFirst = [.. left.Select(repair => (repair, Urgency(repair))).OrderBy(each => each.Item2)];

            // Between rescorings, a repair is put last only while it has not become more urgent than the last of its batch.
            double limit = leastFirst[Math.Min(picksPerRescoring, left.Count) - 1].Urgency;
            foreach ((int place, (Repair repair, _)) in leastFirst.Take(picksPerRescoring).Index())
            {
                if (place > 0 && Urgency(repair) > limit)
                    continue;
                order.Add(repair.Asset);
                left.Remove(repair);
                waiting.AddRange(repair.Rows);
                unmet = Unmet(waiting);
            }
        }

        order.Reverse();
        return order;
    }

    /// <summary>
    /// Person-hours that no plan can undercut in this model. In each stretch of time, nothing is back sooner than endless crews
    /// could bring it back, and the real crews have done no more work than their shifts hold.
    /// </summary>
    /// <param name="plan">A good plan, which shows how long the work takes and what is urgent.</param>
    /// <param name="hours">The end of the study.</param>
    public double Bound(CrewPlan plan, double hours)
    {
        const int Endless = int.MaxValue;
        Crews endless = crews with { Water = Endless, Power = Endless, Gas = Endless, TravelSpeedMS = null, Policy = null, Rule = CrewRule.Largest };
        var soonest = new CrewPlan(damage, endless, new RepairOrder(damage.Model));
        double lastHour = Math.Min(hours, plan.Jobs.Select(job => job.EndHour).DefaultIfEmpty().Max());
        IEnumerable<double> even = Enumerable.Range(1, EvenStretches).Select(part => lastHour * part / EvenStretches);
        (double Start, double End)[] stretches = [.. Stretches(Changes(soonest).Concat(even), hours)];
        int branches = Math.Min(MostBranches, MostFlows / Math.Max(1, stretches.Length));
        List<Asset> urgentFirst = Order(plan, lastHour / 2);

        return stretches.Sum(stretch =>
        {
            int[] started = [.. Blocking.Where(row => items[row].StartHour <= stretch.Start)];
            int[] surelyOut = Array.FindAll(started, row => IsOut(soonest.Events[row], stretch.Start));
            Repair[] open = [.. Repairs(started.Except(surelyOut)).Where(repair => repair.WorkHours > 0).OrderBy(repair => urgentFirst.IndexOf(repair.Asset))];
            double[] workHours = [.. Enum.GetValues<Sector>().Select(sector => crews.CountFor(damage.Model, sector) * crews.HoursWorked(stretch.End - soonest.FirstHour))];
            return (stretch.End - stretch.Start) * LeastUnmet(surelyOut, open, workHours, branches);
        });
    }

    private static bool IsOut(AssetEvent happening, double hour) => happening.StartHour <= hour && !(happening.RepairHour <= hour);

    private static IEnumerable<(double Start, double End)> Stretches(IEnumerable<double> changes, double hours)
    {
        double[] ends = [.. changes.Where(hour => hour < hours).Concat([0, hours]).Distinct().Order()];
        return ends.Zip(ends.Skip(1));
    }

    private IEnumerable<double> Changes(CrewPlan plan) =>
        Blocking.SelectMany(row => (double[])[plan.Events[row].StartHour, plan.Events[row].RepairHour ?? double.PositiveInfinity]);

    private double Unmet(IEnumerable<int> rows)
    {
        cancellation.ThrowIfCancellationRequested();
        return network.Unmet(rows.Select(row => network.NumberOf($"{items[row].Asset}")));
    }

    /// <summary>Groups rows by the asset whose repair ends them. Isolation is left out of the work, which keeps a bound true.</summary>
    private IEnumerable<Repair> Repairs(IEnumerable<int> rows) => rows.GroupBy(row => items[row].PartOf ?? items[row].Asset)
        .Select(group => new Repair(group.Key, [.. group], group.Where(row => items[row].PartOf is null).Sum(row => items[row].WorkHours)));

    /// <summary>
    /// A lower bound on the people left unserved by any repairs that fit each sector's hours of work. It is a best-first branch
    /// and bound, which may stop at any time, since leaving one more asset out never serves more people.
    /// </summary>
    private double LeastUnmet(int[] surelyOut, Repair[] open, double[] workHours, int branches)
    {
        var choices = new PriorityQueue<(int Decided, int[] Out, double[] Hours), (double Unmet, int Undecided)>();
        choices.Enqueue((0, surelyOut, workHours), (Unmet(surelyOut), open.Length));
        while (true)
        {
            choices.TryDequeue(out (int Decided, int[] Out, double[] Hours) choice, out (double Unmet, int Undecided) rank);
            bool allFit = open[choice.Decided..].GroupBy(repair => repair.Asset.Sector)
                .All(sector => sector.Sum(repair => repair.WorkHours) <= choice.Hours[(int)sector.Key] + 1e-9);
            if (allFit || branches-- <= 0)
                return rank.Unmet;

            Repair next = open[choice.Decided];
            int[] withoutIt = [.. choice.Out, .. next.Rows];
            choices.Enqueue((choice.Decided + 1, withoutIt, choice.Hours), (Unmet(withoutIt), rank.Undecided - 1));
            double[] hoursAfter = [.. choice.Hours];
            hoursAfter[(int)next.Asset.Sector] -= next.WorkHours;
            if (hoursAfter[(int)next.Asset.Sector] >= -1e-9)
                choices.Enqueue((choice.Decided + 1, choice.Out, hoursAfter), (rank.Unmet, rank.Undecided - 1));
        }
    }

    /// <summary>The rows that end together once an asset has had some hours of work.</summary>
    private sealed record Repair(Asset Asset, int[] Rows, double WorkHours);
}
