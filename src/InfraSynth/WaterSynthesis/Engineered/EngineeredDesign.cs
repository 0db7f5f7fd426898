using InfraSynth.Networks.WaterModels;

namespace InfraSynth.WaterSynthesis;

/// <summary>The design pass that gives a layout's or a town's pipes their zones, stations, tanks and sizes.</summary>
internal static class EngineeredDesign
{
    /// <param name="works">The pipes, every piece of which has a plant. A known pipe keeps its diameter, and any other is at least as wide as it is.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static EngineeredWater Run(Waterworks works, CancellationToken cancellation)
    {
        Zoning.Cut(works);
        ZoneTree.Join(works);
        Inlets.Place(works);
        OpenUnusedPumps(works.Plan);
        TankSiting.Place(works);
        SetLeastDiameters(works);

        var flows = new DesignFlows(works, cancellation);
        var sizing = new MainSizing(works, flows);
        sizing.LayTrunks();
        var cases = new LoadCases(works, flows);
        sizing.MeetEveryCase(cases);
        Ratings.SizeTanks(works, flows, cases, sizing);
        Ratings.SetLifts(works, flows, cases);

        (WaterModel model, List<WaterStation> stations) = WaterworksModel.Of(works);
        Dictionary<string, (double, double)> pressures = new DesignReview(works, flows, cases, sizing).Run(model, cancellation);
        return new EngineeredWater(model, stations, [.. works.Shortfalls], [.. works.Plan.Notes]) { Pressures = pressures };
    }

    private static void OpenUnusedPumps(PipePlan plan)
    {
        int[] unused = [.. Enumerable.Range(0, plan.Links.Count).Where(link => plan.Links[link].Pump is not null)];
        foreach (int link in unused)
            plan.Links[link] = plan.Links[link] with { Pump = null, Origin = PipeOrigin.Connection };
        if (unused.Length > 0)
            plan.Note($"{Prose.Count(unused.Length, "recorded pump feeds no zone of its own", "recorded pumps feed no zone of their own")}, and {Prose.Were(unused.Length)} left out.");
    }

    private static void SetLeastDiameters(Waterworks works)
    {
        List<PlanLink> links = works.Plan.Links;
        for (int i = 0; i < links.Count; i++)
        {
            if (links[i].Origin != PipeOrigin.Known)
                links[i] = links[i] with { DiameterM = Math.Max(links[i].DiameterM, works.Options.SmallestDiameterM) };
        }
    }
}
