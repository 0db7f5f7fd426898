using InfraSynth.PowerFlow;

namespace InfraSynth.Engineering;

/// <summary>An engineered grid.</summary>
/// <param name="Case">It at its peak. Bus i is the layout's node i, generator i its supply i and branch i its link i, all from 1.</param>
/// <param name="NodeOfBus">Each bus's node in the layout.</param>
/// <param name="Notes">A sentence for each way in which it falls short.</param>
internal sealed record EngineeredGrid(PowerCase Case, int[] NodeOfBus, IReadOnlyList<string> Notes);

/// <summary>Designs a grid's voltages, lines, transformers and compensation. It tries higher voltages until the AC flow is sound.</summary>
internal static class GridDesign
{
    private const int SizingRounds = 2;
    private const double MostLossShare = 0.035;

    public static EngineeredGrid Run(GridDuty duty, Workload work)
    {
        var plan = new VoltagePlan(duty, work);

        // Stated susceptances hold at any voltage, so a higher one cannot help.
        int mostTries = duty.Layout.Links.All(link => link.SusceptanceWPerRad is not null) ? 1 : int.MaxValue;
        string? fault = null;
        GridDraft? first = null;
        VoltageClass[] candidates = [.. plan.Candidates().Take(mostTries)];
        foreach (VoltageClass lowest in candidates)
        {
            work.Report("Designing the grid", 0.3);
            GridDraft draft = Sized(duty, plan, lowest, work);
            if (lowest != candidates[^1] && !ReferenceStrength.Suffices(draft, duty, work.Cancellation))
                continue;
            AcFlowSolution? flow = VoltageSupport.Settle(draft, duty, work.Cancellation);
            if (FaultOf(flow, duty) is not { } found)
                return Finished(draft, duty, flow, [], work);
            (first, fault) = first is null ? (draft, found) : (first, fault);
        }

        string remedy = duty.Assumptions.LowestVoltageV is double voltage
            ? FormattableString.Invariant($"at a {nameof(PowerAssumptions.LowestVoltageV)} of {voltage}. Raise that, or leave it out")
            : "at any voltage. Give it more supplies, or a smaller region";
        bool isStated = duty.Layout.Links.Any(link => link.SusceptanceWPerRad is not null || link.Capacity is not null);
        Require.That(isStated, $"The grid cannot carry its peak load {remedy}. In the design that was tried, {fault}.");
        return Finished(first!, duty, null, [$"With the sizes that the power network states, {fault}. Its DC flow is not affected."], work);
    }

    /// <summary>Sizes change reactances and so flows, which a second round takes up.</summary>
    private static GridDraft Sized(GridDuty duty, VoltagePlan plan, VoltageClass lowest, Workload work)
    {
        var draft = new GridDraft(duty, lowest, plan.Levels(lowest), plan.NeedsW);
        double[] flowsW = [];
        bool isSettled = false;
        for (int round = 0; round < SizingRounds && !isSettled; round++)
        {
            LinearNetwork studied = draft.ToLinear();
            var study = new OutageStudy(studied, work);
            foreach ((int row, DraftBranch branch) in draft.Branches.Index())
                branch.Size(duty.NeedW(study, row), study.Worst[row]);
            flowsW = study.Flows;
            isSettled = draft.ToLinear().Conductances.SequenceEqual(studied.Conductances);
        }

        // The DC flows give a first guess at the losses, Σ R P², which would otherwise all fall on the reference.
        double lossW = draft.Branches.Zip(flowsW, (branch, flowW) => branch.ResistancePu * Math.Pow(flowW, 2) / DraftBranch.BasePowerW).Sum();
        draft.OutputsW = duty.OutputsW(lossW / duty.LoadsW.Sum());
        return draft;
    }

    private static string? FaultOf(AcFlowSolution? flow, GridDuty duty)
    {
        if (flow is null)
            return "the AC flow at the peak has no solution";
        if (flow.LowestVoltagePu < VoltageSupport.LowestPu || flow.HighestVoltagePu > VoltageSupport.HighestPu)
            return FormattableString.Invariant($"the AC voltages at the peak run from {flow.LowestVoltagePu:F2} to {flow.HighestVoltagePu:F2} per unit");
        double lossShare = flow.LossW / duty.LoadsW.Sum();
        return lossShare > MostLossShare ? FormattableString.Invariant($"the losses at the peak are {100 * lossShare:F1}% of the load") : null;
    }

    /// <summary>With the reactances and the dispatch settled, raises the ratings to what the flows finally need.</summary>
    private static EngineeredGrid Finished(GridDraft draft, GridDuty duty, AcFlowSolution? flow, List<string> notes, Workload work)
    {
        work.Report("Designing the grid", 0.8);
        var study = new OutageStudy(draft.ToLinear(), work, [.. draft.Branches.Select(branch => branch.RatingW)]);
        foreach ((int row, DraftBranch branch) in draft.Branches.Index())
            branch.Raise(Math.Max(duty.NeedW(study, row), flow?.ApparentVa(row) ?? 0));
        Secure(draft.Branches, study, insecureShare: (1 - duty.Assumptions.SecurityLevel) / 2);
        LeaveRoom(draft.Branches[..duty.Layout.Links.Count], study, duty.Assumptions.MedianLoading);

        int overloaded = draft.Branches.Where((branch, row) => Math.Abs(study.Flows[row]) > branch.RatingW).Count();
        if (overloaded > 0)
            notes.Add($"{Prose.Count(overloaded, "line is over its stated rating", "lines are over their stated ratings")} when the supplies share the peak load by capacity. A simulation dispatches round them, and sheds load if it must.");
        notes.AddRange(duty.Islands.Select(island => Exposure(duty, island)).OfType<string>().Take(1));
        return new EngineeredGrid(draft.ToCase(), Array.ConvertAll(draft.Buses, bus => bus.Node), notes);
    }

    private static string? Exposure(GridDuty duty, GridDuty.Island island)
    {
        double leftW = island.Plants.Where(row => row != island.Reference).Sum(duty.AvailableW);
        string largest = duty.Layout.Nodes[duty.Plants[island.Reference].Node].Id;
        return leftW >= island.LoadW ? null
            : FormattableString.Invariant($"Without '{largest}', the other power supplies cover only {Math.Floor(100 * leftW / island.LoadW)}% of the peak load.");
    }

    /// <summary>Raises any line of the less loaded half that is over the median loading.</summary>
    private static void LeaveRoom(List<DraftBranch> lines, OutageStudy study, double medianLoading)
    {
        int[] byLoading = [.. Enumerable.Range(0, lines.Count).OrderBy(line => Math.Abs(study.Flows[line]) / lines[line].RatingW)];
        foreach (int line in byLoading.Take(lines.Count / 2 + 1))
            lines[line].Raise(Math.Abs(study.Flows[line]) / medianLoading);
    }

    /// <summary>Raises ratings for the outages that overload least, until few enough overload anything.</summary>
    private static void Secure(List<DraftBranch> branches, OutageStudy study, double insecureShare)
    {
        List<(int Edge, double Flow)>[] outages = [.. study.Overloads.OfType<List<(int Edge, double Flow)>>()];
        List<(int Edge, double Flow)>[] insecure = [.. outages.Where(outage => ExcessW(outage) > 0).OrderBy(ExcessW)];
        foreach ((int edge, double flowW) in insecure.SkipLast((int)(insecureShare * outages.Length)).SelectMany(outage => outage))
            branches[edge].Raise(flowW);

        double ExcessW(List<(int Edge, double Flow)> outage) =>
            outage.Where(overload => !branches[overload.Edge].IsStated).Sum(overload => Math.Max(0, overload.Flow - branches[overload.Edge].RatingW));
    }
}
