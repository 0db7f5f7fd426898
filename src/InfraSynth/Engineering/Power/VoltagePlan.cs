using InfraSynth.Networks;

namespace InfraSynth.Engineering;

/// <summary>Chooses each line's voltage from the rating that it would need if the whole layout had one voltage.</summary>
internal sealed class VoltagePlan
{
    private const int MostLevels = 4;

    // The lowest level is the highest at which the smallest line is too large for no more than this share of the lines.
    // Stated ratings are catalogue sizes already, so fewer of them may lie under it.
    private const double OversizedShare = 0.5, StatedSmallShare = 0.2;

    // A level is passed over if its lines would lose more than this share of the load.
    private const double MostLossShare = 0.04;

    // The busiest lines form the backbone, and others join them up while it stays under its largest share.
    private const double BackboneShare = 0.12, LargestBackboneShare = 0.3;

    private readonly GridDuty duty;
    private readonly double[] lengthsM, flowsW;

    public VoltagePlan(GridDuty duty, Workload work)
    {
        this.duty = duty;
        Network layout = duty.Layout;
        lengthsM = [.. layout.Links.Select(link => link.LengthM)];

        // A substation's own impedance keeps a very short line from taking all the flow.
        double substationM = 0.1 * lengthsM.DefaultIfEmpty().Average();
        bool isStated = layout.Links.All(link => link.SusceptanceWPerRad is not null);
        double[] conductances = [.. layout.Links.Select(link => isStated ? link.SusceptanceWPerRad!.Value : 1 / (link.LengthM + substationM))];
        var network = new LinearNetwork(duty.Graph, [.. layout.Nodes.Select(node => node.Position)], conductances, duty.LoadsW, duty.Infeeds(duty.OutputsW(), node => node));
        var study = new OutageStudy(network, work);
        flowsW = study.Flows;
        NeedsW = [.. layout.Links.Select((link, line) => link.Capacity ?? duty.NeedW(study, line))];
    }

    public double[] NeedsW { get; }

    /// <summary>The lowest levels to try, from the one that suits the flows upwards.</summary>
    public IEnumerable<VoltageClass> Candidates()
    {
        if (duty.Assumptions.LowestVoltageV is double stated)
            return VoltageClass.Lowest.Where(level => level.VoltageV == stated);
        double share = duty.Layout.Links.All(link => link.Capacity is not null) ? StatedSmallShare : OversizedShare;
        double smallW = NeedsW.Order().ElementAtOrDefault((int)(share * NeedsW.Length));
        int suitable = VoltageClass.Lowest.Count(level => level.LeastRatingW <= smallW);
        VoltageClass[] levels = [.. VoltageClass.Lowest.Skip(suitable - 1)];
        return levels.SkipWhile(level => level != levels[^1] && LossW(Levels(level)) > MostLossShare * duty.LoadsW.Sum());
    }

    /// <summary>Each line's class. A line goes up a level if one circuit cannot carry it, and the busiest always do.</summary>
    public VoltageClass[] Levels(VoltageClass lowest)
    {
        int[] busiest = [.. Enumerable.Range(0, NeedsW.Length).OrderByDescending(line => NeedsW[line])];
        VoltageClass[] levels = Array.ConvertAll(busiest, _ => lowest);
        VoltageClass level = lowest;
        for (int count = 1; count < MostLevels && level.Above is { } above; (count, level) = (count + 1, above))
        {
            int[] lines = Array.FindAll(busiest, line => levels[line] == level);
            int tooBusy = lines.Count(line => NeedsW[line] > level.CircuitRatingW);
            bool isWorthIt = count == 1 || (tooBusy >= 2 && NeedsW[lines[0]] > 2 * level.CircuitRatingW);
            if (!isWorthIt || lines.Length < 2)
                break;

            int raised = Math.Clamp(Math.Max(tooBusy, count == 1 ? (int)Math.Ceiling(BackboneShare * lines.Length) : 0), 1, lines.Length / 2);
            bool[] marked = new bool[levels.Length];
            Array.ForEach(lines[..raised], line => marked[line] = true);
            double[] withinLevel = [.. lengthsM.Select((lengthM, line) => levels[line] == level ? lengthM : double.PositiveInfinity)];
            Backbone.Join(duty.Graph, withinLevel, marked, terminals: [], mostEdges: (int)(LargestBackboneShare * lines.Length));
            foreach (int line in lines.Where(line => marked[line]))
                levels[line] = above;
        }

        return levels;
    }

    /// <summary>A first estimate of the lines' losses, Σ R (P / V)².</summary>
    private double LossW(VoltageClass[] levels) =>
        levels.Select((level, line) => level.LineFor(NeedsW[line]).OhmPerM * lengthsM[line] * Math.Pow(flowsW[line] / level.VoltageV, 2)).Sum();
}
