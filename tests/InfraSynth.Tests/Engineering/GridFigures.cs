using InfraSynth.PowerFlow;

namespace InfraSynth.Tests.Engineering;

/// <summary>A planner's first look at a case. Each outage is solved afresh, so nothing is shared with the design's own study.</summary>
internal sealed record GridFigures(double[] LineVoltagesKv, double MedianLoading, double HighestLoading, double OverloadingShare, double GasShare, double ReactiveShare,
    double LowestPu, double HighestPu, double LossShare)
{
    /// <summary>Whether the figures lie in the ranges of reference grids.</summary>
    public bool AreRealistic => LineVoltagesKv.Length >= 2 && MedianLoading is >= 0.12 and <= 0.45 && HighestLoading <= 1 && OverloadingShare <= 0.15
        && GasShare is >= 0.1 and <= 0.7 && ReactiveShare is >= 0.15 and <= 0.45 && LowestPu >= 0.95 && HighestPu <= 1.06 && LossShare is >= 0.001 and <= 0.04;

    /// <summary>The figures, with an even sample of the outages if there are too many.</summary>
    public static GridFigures Of(PowerCase grid, int mostOutages = 2000)
    {
        int[] rows = [.. Enumerable.Range(0, grid.Branches.Count)];
        int[] lines = Array.FindAll(rows, row => IsLine(grid, grid.Branches[row]));
        double[] loadings = Loadings(grid.SolveDc().Solution);
        int stride = 1 + (rows.Length - 1) / mostOutages;
        IEnumerable<DcFlowSolution> outages = rows.Where(row => row % stride == 0).Select(lost => Without(grid, row => row == lost).SolveDc().Solution)
            .Where(flow => flow.IslandCount == 1 && !flow.AnglesRad.Contains(null));
        double overloading = outages.Select(flow => Loadings(flow).Zip(loadings).Any(pair => pair is ( > 1.001, <= 1.001)) ? 1.0 : 0).DefaultIfEmpty().Average();

        AcFlowSolution ac = grid.SolveAc().Solution;
        double loadW = grid.Buses.Sum(bus => bus.LoadW);
        return new GridFigures(
            [.. lines.Select(row => grid.Buses[grid.IndexOf(grid.Branches[row].From)].BaseVoltageV / 1000).Distinct().Order()],
            lines.Select(row => loadings[row]).Order().ElementAt(lines.Length / 2),
            loadings.Max(),
            overloading,
            grid.Generators.Where(plant => plant.Fuel == "ng").Sum(plant => plant.CapacityW ?? 0) / grid.Generators.Sum(plant => plant.CapacityW ?? 0),
            grid.Buses.Sum(bus => bus.LoadVar) / loadW,
            ac.LowestVoltagePu,
            ac.HighestVoltagePu,
            ac.LossW / loadW);
    }

    public static bool IsLine(PowerCase grid, Branch branch) => grid.Buses[grid.IndexOf(branch.From)].BaseVoltageV == grid.Buses[grid.IndexOf(branch.To)].BaseVoltageV;

    public static PowerCase Without(PowerCase grid, Func<int, bool> isLost) =>
        new(grid.Buses, grid.Generators, grid.Branches.Select((branch, row) => isLost(row) ? branch with { InService = false } : branch), grid.BasePowerW);

    public override string ToString() => FormattableString.Invariant(
        $"{string.Join(", ", LineVoltagesKv)} kV; loading {MedianLoading:F2}, at most {HighestLoading:F2}; {OverloadingShare:P0} overload; gas {GasShare:P0}; Q/P {ReactiveShare:F2}; {LowestPu:F3} to {HighestPu:F3} pu; loss {LossShare:P2}");

    private static double[] Loadings(DcFlowSolution flow) => [.. flow.FlowsW.Zip(flow.Case.Branches, (flowW, branch) => Math.Abs(flowW) / branch.RatingW ?? 0)];
}
