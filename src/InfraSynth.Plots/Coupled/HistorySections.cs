using InfraSynth.Coupled;
using InfraSynth.Networks;

namespace InfraSynth.Plots;

/// <summary>The parts of a page that show a coupled model and its history.</summary>
internal static class HistorySections
{
    private const int MostOutages = 25, MostRoots = 10;

    public static string[] ServiceHeadings { get; } = ["Service", "People", "Person-hours without", "Lowest (%)", "50% from hour", "90% from", "99% from"];

    public static IEnumerable<object?[]> ServiceRows(History history) => history.Model.Sectors.Select(sector => new object?[]
    {
        sector.ToString(),
        Math.Round(history.People(sector)),
        Math.Round(history.PersonHoursWithout(sector)),
        Math.Round(100 * history.Steps(sector).Min(step => step.Share), 1),
        Recovery(history, sector, 0.5),
        Recovery(history, sector, 0.9),
        Recovery(history, sector, 0.99),
    });

    public static HtmlPage Model(this HtmlPage page, CoupledModel model) => page
        .Lead($"The model serves {WhoIsServed(model)}.", $"It has {Prose.Count(model.Ties.Count, "tie")} between its networks.")
        .Map(SystemMap.Of(model))
        .Facts(("Water", model.Water?.ToString() ?? "None"), ("Power", model.Power?.ToString() ?? "None"), ("Gas", model.Gas?.ToString() ?? "None"))
        .TableIfAny("Ties", ["Consumer", "Supplier", "Standby (h)"], model.Ties.Select(tie => new object?[] { tie.Consumer, tie.Supplier, tie.Standby?.Duration?.TotalHours }))
        .Assumptions(model.Notes);

    /// <param name="history">The simulation.</param>
    /// <param name="exposure">The hazard that its damage was drawn from, if that is known.</param>
    /// <param name="aboutCrews">A sentence on the order of repairs, with which the opening ends.</param>
    public static HtmlPage Page(History history, Exposure? exposure, string? aboutCrews = null)
    {
        var maps = new HistoryMaps(history);
        SceneLayer[] hazard = exposure is null ? [] : [HazardMaps.Layer(exposure, exposure.Field.Measures[0]) with { IsShown = false }];
        HtmlPage page = new HtmlPage("Who lost service").Lead([.. HistoryStory.Of(history), aboutCrews]).Map(maps.ThroughTime(hazard));
        page.Heading("Service").Table(ServiceHeadings, ServiceRows(history)).Figure(Chart.Of(history)).Heading("Where it was lost").Figure(maps.Losses());
        IEnumerable<Sector[]> sets = SectorSet.All(history.Model.Sectors, history.KnowsCommunities).Where(set => set.Length > 1);
        page.TableIfAny("Without several services at once", ["Services", "Person-hours"],
            sets.Select(set => new object?[] { Looks.InWords(set.Select(sector => sector.Name())), Math.Round(history.PersonHoursWithout(set)) }));
        page.TableIfAny("Critical users", ["Name", "Served by", "Hours without"], history.CriticalUsers.Select(user => new object?[] { user.Name, user.Node, user.HoursWithout }));
        page.TableIfAny("The damage that cost the most", ["Asset", "Person-hours that trace back to it"],
            history.PersonHoursByRoot.Take(MostRoots).Select(root => new object?[] { root.Asset, Math.Round(root.PersonHours) }));
        page.TableIfAny("The longest outages that followed from others", ["From hour", "To hour", "What happened"], LongestOutages(history));
        if (exposure is not null)
            page.Heading("The hazard").Figure(SystemMap.Of(exposure));
        return page.Input("Model", history.Model).Input("Hazard", history.Draw?.Hazard).Seed(history.Draw?.Seed).Input("Events", history.Events.Count).Input("Hours", history.Hours)
            .Assumptions([.. history.Notes, .. history.Model.Notes]);
    }

    /// <summary>Such as "water and power to 900 people and gas to 400 people".</summary>
    private static string WhoIsServed(CoupledModel model)
    {
        ILookup<string, string> sectors = model.Sectors.ToLookup(sector => Looks.Roughly(model.Customers.People[(int)sector].Sum()), sector => sector.Name());
        return Looks.InWords(sectors.Select(alike => $"{Looks.InWords(alike)} to {alike.Key} people"));
    }

    private static IEnumerable<object?[]> LongestOutages(History history) => history.Outages
        .Where(outage => outage.Cause != OutageCause.Damage)
        .OrderByDescending(outage => (outage.EndHour ?? history.Hours) - outage.StartHour)
        .Take(MostOutages)
        .Select(outage => new object?[] { Math.Round(outage.StartHour, 1), outage.EndHour is { } end ? Math.Round(end, 1) : "the end", outage });

    private static object Recovery(History history, Sector sector, double share) => history.HoursTo(sector, share) is { } hour ? Math.Round(hour, 1) : "not yet";
}
