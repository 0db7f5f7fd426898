using InfraSynth.Coupled;
using InfraSynth.Networks;

namespace InfraSynth.Plots;

/// <summary>The maps of a simulation: its state hour by hour, and its losses in all.</summary>
internal sealed class HistoryMaps
{
    private readonly History history;
    private readonly CoupledModel model;
    private readonly ModelMaps maps;
    private readonly ILookup<Asset, ServiceOutage> outages;
    private readonly ILookup<Asset, AssetEvent> events;

    public HistoryMaps(History history)
    {
        ArgumentNullException.ThrowIfNull(history);
        (this.history, model, maps) = (history, history.Model, new ModelMaps(history.Model));
        outages = history.Outages.ToLookup(outage => outage.Asset);
        events = history.Events.Where(each => each.StartHour <= history.Hours).ToLookup(each => each.Asset);
    }

    private int LastHour => (int)history.Hours;

    /// <summary>The state at every hour that a page has room for. Its picture is of the hour at which the most people lack something.</summary>
    public Figure ThroughTime(params IEnumerable<SceneLayer> behind)
    {
        int worst = Enumerable.Range(0, LastHour + 1).MaxBy(hour => Math.Round(model.Sectors.Sum(sector => PeopleWithout(sector, hour))));
        int[] hours = Timeline.Keep(LastHour + 1, maps.Customers.Count + (model.Power?.Branches.Count ?? 0), worst);
        return Draw(hours, Array.IndexOf(hours, worst), $"Who has service at hour {worst}, when the most people lack some. A dot's area grows with its people.", behind);
    }

    public Figure At(int hour) => Draw([Require.Between(hour, 0, LastHour, "The hour of the map")], 0, $"Who has service at hour {hour}. A dot's area grows with its people.", []);

    /// <summary>Each node's hours without service, and everything that was damaged.</summary>
    public Figure Losses()
    {
        const double Trace = 0.005;
        var scale = MarkScale.Along(MarkScale.Heat, "Hours without service", [2, 6, 24, 72, 168], Symbol.Dot, 5);
        Mark never = Marks.Served with { Label = "Always served" };
        MapScene scene = maps.Scene(ItemsOf, model.Sectors.MaxBy(sector => history.PersonHoursWithout(sector)));
        return maps.BySector(scene, "The hours that each node's people spent without service, where half the demand for two hours counts as one. A dot's area grows with its people.",
            sector => $"{sector}: {Looks.Roughly(history.PersonHoursWithout(sector))} person-hours");

        IEnumerable<MapItem> ItemsOf(int asset)
        {
            double? hours = maps.Customers.TryGetValue(asset, out (int Row, double) node) ? history.Details.HoursWithout[(int)model.Index[asset].Sector][node.Row] : null;
            yield return maps.Item(asset, hours is { } lost ? maps.ForPeople(lost < Trace ? never : scale[lost], asset) : maps.PlainMarkOf(asset), () => Totals(asset));
            if (DamageMark(events[model.Index[asset]]) is { } cross)
                yield return maps.Overlay(asset, _ => cross);
        }
    }

    private static Mark? DamageMark(IEnumerable<AssetEvent> struck) =>
        struck.Any(each => each.Kind is EventKind.Outage or EventKind.Break) ? Marks.Damaged : struck.Any(each => each.Kind == EventKind.Leak) ? Marks.Leaking : null;

    private static bool Holds(double start, double? end, double hour) => start <= hour && !(end <= hour);

    /// <summary>The people without a service at a whole hour. A node that gets a share counts as the rest of its people.</summary>
    private double PeopleWithout(Sector sector, int hour) =>
        model.Customers.People[(int)sector].Select((people, row) => people * (1 - history.Details.Shares[(int)sector][hour, row])).Sum();

    private Figure Draw(int[] hours, int first, string description, IEnumerable<SceneLayer> behind)
    {
        Dictionary<Sector, IReadOnlyList<double>> service = model.Sectors.ToDictionary(sector => sector, history.Service);
        Dictionary<ServiceOutage, int> places = history.Outages.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        ServiceCurve[] curves = [.. model.Sectors.Select(sector => Looks.Curve(sector, hours.Select(hour => service[sector][hour])))];
        Sector worst = model.Sectors.MaxBy(sector => PeopleWithout(sector, hours[first]));
        MapScene scene = maps.Scene(asset => ItemsOf(asset, hours), worst, behind) with
        {
            Time = new Timeline([.. hours.Select(hour => (double)hour)], first, curves) { IsThinned = hours.Length <= LastHour },
            Outages = [.. history.Outages.Select(Describe)],
        };
        return maps.BySector(scene, description, sector => $"{sector}: {Looks.Percent(service[sector][hours[first]])} of demand served", first);

        MapOutage Describe(ServiceOutage outage) => new($"{outage.Asset}", outage.StartHour, outage.EndHour, outage.State,
            outage.Because is { } because ? places[because] : null,
            outage is { Because: null, Root: { } root } && (root.Asset != outage.Asset || root.Kind != EventKind.Outage) ? $"{root}" : null,
            maps.Customers.GetValueOrDefault(model.Index.NumberOf(outage.Asset)).People);
    }

    private IEnumerable<MapItem> ItemsOf(int asset, int[] hours)
    {
        Asset name = model.Index[asset];
        (ServiceOutage[] spells, AssetEvent[] struck) = ([.. outages[name]], [.. events[name]]);
        List<(string, Func<int, object?>)> series = [.. Stores(asset, hours)];
        Func<int, Mark?> markAt;
        if (maps.Customers.TryGetValue(asset, out (int Row, double) node))
        {
            HourlyTable shares = history.Details.Shares[(int)name.Sector];
            series.Insert(0, ("Served (%)", step => Math.Round(100 * shares[hours[step], node.Row], 1)));
            markAt = step => maps.ForPeople(Marks.OfShare(shares[hours[step], node.Row]), asset);
        }
        else
        {
            Mark working = maps.MarkOf(asset), stopped = working.IsLine ? Marks.StoppedLink : working.Stopped();
            markAt = step => Array.Exists(spells, spell => Holds(spell.StartHour, spell.EndHour, hours[step])) ? stopped : working;
        }

        yield return maps.Item(asset, markAt, () => Totals(asset)) with { Series = series };
        if (struck.Length > 0)
            yield return maps.Overlay(asset, step => DamageMark(struck.Where(each => Holds(each.StartHour, each.RepairHour, hours[step]))));
    }

    /// <summary>A tank's level, a branch's flow and what is left of a standby.</summary>
    private IEnumerable<(string, Func<int, object?>)> Stores(int asset, int[] hours)
    {
        SimulationRecord record = history.Details;
        if (Array.BinarySearch(record.Tanks, asset) is >= 0 and int tank)
            yield return ("Level (m)", step => Math.Round(record.TankLevels[hours[step], tank], 2));
        if (model.Index[asset].Kind == AssetKind.Branch)
            yield return ("Flow (MW)", step => Math.Round(record.BranchFlows[hours[step], asset - model.Index.FirstBranch] / 1e6, 3));
        foreach ((int column, (_, Sector sector)) in record.Standbys.Index().Where(standby => standby.Item.Consumer == asset))
            yield return ($"Standby for {sector.Name()} left (%)", step => Math.Round(100 * record.StandbyLeft[hours[step], column]));
    }

    private IEnumerable<(string, object?)> Totals(int asset)
    {
        Asset name = model.Index[asset];
        IEnumerable<string> damage = events[name].CountBy(each => each.Kind).Select(kind => Prose.Count(kind.Value, Looks.Noun(kind.Key)));
        return
        [
            ("Damage", Looks.Listed(damage)),
            ("Hours out in all", outages.Contains(name) ? History.Spells(outages[name], history.Hours).Sum() : null),
            ("Person-hours without", maps.Customers.ContainsKey(asset) ? Looks.Count(history.PersonHoursAt(name)) : null),
        ];
    }
}
