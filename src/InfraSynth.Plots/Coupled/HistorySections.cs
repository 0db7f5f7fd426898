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
        .Facts(("Water", model.Water?.ToString() ?? "None"), ("Power", model.Power?.ToString() ?? "None"), ("Gas", model.Gas?.ToString() ?? "None"))
        .TableIfAny("Ties", ["Consumer", "Supplier", "Standby (h)"], model.Ties.Select(tie => new object?[] { tie.Consumer, tie.Supplier, tie.Standby?.Duration?.TotalHours }))
        .Assumptions(model.Notes);

    public static HtmlPage History(this HtmlPage page, History history)
    {
        page.Paragraph($"{history}.").Table(ServiceHeadings, ServiceRows(history)).Figure(Chart.Of(history));
        IEnumerable<Sector[]> sets = SectorSet.All(history.Model.Sectors, history.KnowsCommunities).Where(set => set.Length > 1);
        page.TableIfAny("Without several services at once", ["Services", "Person-hours"],
            sets.Select(set => new object?[] { string.Join(" and ", set.Select(sector => sector.Name())), Math.Round(history.PersonHoursWithout(set)) }));
        page.TableIfAny("Critical users", ["Name", "Served by", "Hours without"], history.CriticalUsers.Select(user => new object?[] { user.Name, user.Node, user.HoursWithout }));
        page.TableIfAny("The damage that cost the most", ["Asset", "Person-hours that trace back to it"],
            history.PersonHoursByRoot.Take(MostRoots).Select(root => new object?[] { root.Asset, Math.Round(root.PersonHours) }));
        page.TableIfAny("The longest outages that followed from others", ["From hour", "To hour", "What happened"], LongestOutages(history));
        return page.Assumptions([.. history.Notes, .. history.Model.Notes]);
    }

    public static HtmlPage TableIfAny(this HtmlPage page, string heading, string[] headings, IEnumerable<object?[]> rows) =>
        rows.Any() ? page.Heading(heading).Table(headings, rows) : page;

    public static HtmlPage Assumptions(this HtmlPage page, IReadOnlyList<string> notes)
    {
        if (notes.Count > 0)
            page.Heading("What was assumed");
        foreach (string note in notes.Distinct())
            page.Paragraph(note);
        return page;
    }

    private static IEnumerable<object?[]> LongestOutages(History history) => history.Outages
        .Where(outage => outage.Cause != OutageCause.Damage)
        .OrderByDescending(outage => (outage.EndHour ?? history.Hours) - outage.StartHour)
        .Take(MostOutages)
        .Select(outage => new object?[] { Math.Round(outage.StartHour, 1), outage.EndHour is { } end ? Math.Round(end, 1) : "the end", outage });

    private static object Recovery(History history, Sector sector, double share) => history.HoursTo(sector, share) is { } hour ? Math.Round(hour, 1) : "not yet";
}
