using InfraSynth.Flow;
using InfraSynth.Networks;
using InfraSynth.Resilience;

namespace InfraSynth.Plots;

/// <summary>The pages of a layout's damage, campaigns and repairs.</summary>
internal static class ResilienceSections
{
    private const int MostRows = 50, MostNamed = 12;

    public static string[] StressHeadings(StressSummary summary) =>
        [summary.IsTopological ? "Connected" : "Service", "Mean (%)", "95% from", "to", "Chance of under half (%)"];

    public static string[] RankingHeadings(IEnumerable<Criticality> ranking) => ServiceWords.Of(ranking) == ServiceWords.Connection
        ? ["Element", "People cut off (%)", "Water connected (%)", "Power connected (%)", "Gas connected (%)"]
        : ["Element", "Service lost (%)", "Water left (%)", "Power left (%)", "Gas left (%)"];

    public static IEnumerable<object?[]> Rows(StressSummary summary) => summary.Sectors.Select(sector => (Sector?)sector).Prepend(null).Select(sector =>
        new object?[] { sector?.ToString() ?? "Overall", 100 * summary.Service(sector).Mean, 100 * summary.Service(sector).Low, 100 * summary.Service(sector).High, 100 * summary.ChanceBelow(0.5, sector).Mean });

    public static IEnumerable<object?[]> Rows(IEnumerable<Criticality> ranking) => ranking.Select(entry =>
        (object?[])[$"{entry.Element}", 100 * entry.Loss, .. Enum.GetValues<Sector>().Select(sector => (object?)(entry.Service[sector] is { } share ? Math.Round(100 * share, 1) : null))]);

    /// <param name="summary">The campaign.</param>
    /// <param name="withMap">Whether to make its first runs again for a map, which calls the user's hazard and solver.</param>
    public static HtmlPage Page(StressSummary summary, bool withMap)
    {
        ArgumentNullException.ThrowIfNull(summary);
        OutageTally? tally = withMap ? summary.Outages?.Value : null;
        string judged = summary.IsTopological ? "of people stay connected to a supply" : "of demand is served";
        Estimate service = summary.Service();
        Sector[] worst = summary.Sectors.Count > 1 ? [summary.Sectors.MinBy(sector => summary.Service(sector).Mean)] : [];
        HtmlPage page = new HtmlPage("Service under damage").Lead(
        [
            $"Over {Prose.Count(summary.Runs, "event")}, a mean of {Looks.Percent(service.Mean)} {judged}.",
            .. worst.Select(sector => $"{sector} fares worst, with {Looks.Percent(summary.Service(sector).Mean)}."),
            $"Under half is left in {Looks.Percent(summary.ChanceBelow(0.5).Mean)} of the events.",
        ]);
        if (tally is not null)
            page.Map(SystemMap.Of(summary));
        return page.Facts(("Runs", summary.Runs), ("Unsolved", summary.Unsolved)).Table(StressHeadings(summary), Rows(summary)).Figure(Chart.Of(summary))
            .Input("System", tally?.System).Seed(summary.Seed);
    }

    public static HtmlPage Page(Cascade cascade)
    {
        ArgumentNullException.ThrowIfNull(cascade);
        FlowSolution? flow = ServiceMaps.TryFlow(cascade.Damage);
        int damaged = cascade.Failures.Count(failure => failure.Round == 0);
        string served = flow is null ? "That ignores capacity, so fewer may be served." : $"Once capacity counts, the flow at the peak hour serves {Looks.Percent(flow.Service)} of demand.";
        IEnumerable<object?[]> rounds = cascade.Failures.GroupBy(failure => (failure.Round, failure.Cause), failure => failure.Element.Id).Select(step =>
            new object?[] { step.Key.Round, ServiceMaps.Words(step.Key.Cause), step.Count(), string.Join(", ", step.Take(MostNamed)) + (step.Count() > MostNamed ? ", …" : "") });
        return new HtmlPage("Cascade")
            .Lead($"Damage to {Prose.Count(damaged, "element")} stops {cascade.Failures.Count - damaged} more, and leaves {Looks.Percent(cascade.Service.Overall)} of people connected to a supply.", served)
            .Map(ServiceMaps.Of(cascade, flow))
            .TableIfAny("Rounds", ["Round", "Cause", "Count", "Elements"], rounds)
            .Input("System", cascade.Damage.Intact);
    }

    public static HtmlPage Page(Recovery recovery)
    {
        Figure map = SystemMap.Of(recovery);
        string left = recovery.IsTopological ? "of people connected to a supply" : "of the service";
        string repairs = $"{Prose.Count(recovery.Jobs.Count, "repair")} in {Prose.Count(recovery.Hours, "hour")}";
        string lost = $"{Prose.Count(recovery.LostHours, "hour")} with no {ServiceWords.Of(recovery.IsTopological).Noun} at all";
        return new HtmlPage("Recovery")
            .Lead($"The damage leaves {Looks.Percent(recovery.Curve[0].Service.Overall)} {left}.",
                $"The crews make {repairs}. The loss in that time equals {lost}.")
            .Map(map)
            .Figure(Chart.Of(recovery))
            .TableIfAny(recovery.Jobs.Count > MostRows ? $"The first {MostRows} jobs" : "Jobs", ["Element", "Crew", "Start (h)", "End (h)"],
                recovery.Jobs.Take(MostRows).Select(job => new object?[] { $"{job.Element}", job.Crew, job.StartHour, job.EndHour }))
            .Input("System", recovery.Damage.Intact)
            .Assumptions(["A crew keeps to its sector, does one job at a time and travels in no time."]);
    }

    public static HtmlPage Page(InfrastructureSystem system, IReadOnlyList<Criticality> ranking)
    {
        Figure map = SystemMap.Of(system, ranking);
        return new HtmlPage("Single failures")
            .Lead(Story(ranking))
            .Map(map)
            .Figure(Chart.Of(ranking))
            .Table(RankingHeadings(ranking), Rows(ranking.Take(MostRows)))
            .Input("System", system);
    }

    private static IEnumerable<string> Story(IReadOnlyList<Criticality> ranking)
    {
        bool countsPeople = ServiceWords.Of(ranking) == ServiceWords.Connection;
        Criticality[] harmful = [.. ranking.Where(entry => entry.Loss > 0)];
        string harm = countsPeople
            ? Prose.Count(harmful.Length, "cuts some people off", "cut some people off")
            : Prose.Count(harmful.Length, "costs some service", "cost some service");
        yield return $"Of {Prose.Count(ranking.Count, "element")} taken out one at a time, {harm}.";
        if (harmful.MaxBy(entry => entry.Loss) is { } worst)
        {
            string loss = countsPeople ? $"cuts off {Looks.Percent(worst.Loss)} of the people" : $"loses {Looks.Percent(worst.Loss)} of the service";
            yield return $"The worst is {worst.Element}, which {loss}, averaged over the networks.";
        }

        if (countsPeople)
            yield return "That ignores capacity, so a failure may cost far more service.";
    }
}
