using InfraSynth.Networks;

namespace InfraSynth.Coupled;

/// <summary>One event of a <see cref="DisasterStudy"/>. Immutable.</summary>
public sealed class DisasterRun
{
    internal DisasterRun(StudyFrame frame) => Frame = frame;

    /// <summary>Its number, from 0.</summary>
    public int Index { get; internal init; }

    /// <summary>The seed with which <see cref="DisasterStudy.Simulate"/> gives its whole history.</summary>
    public long Seed { get; internal init; }

    /// <summary>The leaks in water and gas pipes.</summary>
    public int Leaks { get; internal init; }

    /// <summary>The breaks in water and gas pipes.</summary>
    public int Breaks { get; internal init; }

    /// <summary>What all its repairs cost.</summary>
    public double Cost { get; internal init; }

    /// <summary>The steps at which some solver did not converge. A run with any counts as unsolved.</summary>
    public int UnconvergedSteps { get; internal init; }

    internal StudyFrame Frame { get; }

    /// <summary>The person-hours without each set of sectors, which has one bit for each.</summary>
    internal double[] PersonHours { get; init; } = [];

    /// <summary>The person-hours, summed over the sectors, under each of the frame's rules.</summary>
    internal double[] ByRule { get; init; } = [];

    /// <summary>For each sector, the thousandths of demand served up to each of the frame's sample hours.</summary>
    internal int[][] Curves { get; init; } = [];

    /// <summary>Whether each of the frame's customer nodes was ever out.</summary>
    internal bool[] WasOut { get; init; } = [];

    /// <summary>The whole person-hours that trace back to each damaged asset.</summary>
    internal (int Asset, double PersonHours)[] Roots { get; init; } = [];

    /// <inheritdoc cref="History.PersonHoursWithout"/>
    public double PersonHoursWithout(params IEnumerable<Sector> sectors) => PersonHours[Frame.SetOf(sectors)];

    internal static DisasterRun Of(int index, long seed, Damage damage, History history, double[] byRule, StudyFrame frame)
    {
        SimulationRecord record = history.Details;
        HashSet<Asset> everOut = [.. history.Outages.Select(outage => outage.Asset)];
        return new DisasterRun(frame)
        {
            Index = index,
            Seed = seed,
            Leaks = damage.Leaks,
            Breaks = damage.Breaks,
            Cost = Math.Round(damage.Cost),
            UnconvergedSteps = record.UnconvergedHours.Count,
            PersonHours = record.PersonHours,
            ByRule = byRule,
            Curves = Array.ConvertAll(record.Steps, steps => Curve(steps, frame.SampleHours)),
            WasOut = Array.ConvertAll(frame.Customers, node => everOut.Contains(frame.Assets[node])),
            Roots = [.. record.PersonHoursByRoot.Select(root => (root.Key, Math.Round(root.Value))).Where(root => root.Item2 > 0).Order()],
        };
    }

    /// <summary>The share served at hour 0, and then over each stretch. The clock stops at every whole hour, so no step spans two.</summary>
    private static int[] Curve(List<ServiceStep> steps, double[] ends)
    {
        if (steps.Count == 0)
            return [];
        int[] curve = new int[ends.Length];
        curve[0] = Thousandths(steps[0].Share);
        for (int stretch = 1, step = 0; stretch < ends.Length; stretch++)
        {
            double asked = 0, served = 0;
            for (; steps[step].Hour < ends[stretch]; step++)
            {
                double hours = steps[step + 1].Hour - steps[step].Hour;
                asked += hours * steps[step].Asked;
                served += hours * steps[step].Served;
            }

            curve[stretch] = Thousandths(served < asked ? served / asked : 1);
        }

        return curve;

        static int Thousandths(double share) => (int)Math.Round(1000 * share);
    }
}
