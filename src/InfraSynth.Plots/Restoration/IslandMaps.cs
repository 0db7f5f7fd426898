using InfraSynth.Hydraulics;
using InfraSynth.Networks;
using InfraSynth.Numerics;
using InfraSynth.Restoration;
using InfraSynth.Spatial;
using NetTopologySuite.Geometries;
using Color = ScottPlot.Color;

namespace InfraSynth.Plots;

/// <summary>A restoration plan's islands and switches, step by step. A case has no positions, so both networks are diagrams.</summary>
internal sealed class IslandMaps
{
    private const int MostPanels = 6, MostLabelled = 40;

    private static readonly Color[] IslandColours = [PlotStyle.Vermilion, PlotStyle.Green, PlotStyle.Blue, PlotStyle.Orange, Marks.Sky, Marks.Wine];
    private static readonly Mark Open = Marks.StoppedLink with { Label = "Switched off" }, Unsupplied = new("Not supplied", Color.FromHex("#6B6B6B"), Symbol.Ring, 4.5f, Rank: 12);
    private static readonly Mark Watered = new("Supplied", PlotStyle.Blue, Symbol.Dot, 5, Rank: 10), Main = Marks.Working(Sector.Water) with { Label = "", Size = 2.4f };
    private static readonly Mark Switch = new("Switch", PlotStyle.Ink, Symbol.Diamond, 4, Rank: 30), NewSwitch = Switch with { Label = "New switch", Colour = Color.FromHex("#B0458A") };
    private static readonly Mark Switched = new("Switched in this step", Color.FromHex("#FFE066"), Symbol.Dot, 12, Rank: -1) { IsProminent = true };
    private static readonly Mark Generator = Marks.Supply with { Label = "Generator", Colour = Marks.Wine };
    private static readonly Mark Solar = new("Solar", PlotStyle.Orange, Symbol.Triangle, 4.5f, Rank: 21), Store = Marks.Tank with { Label = "Battery", Colour = PlotStyle.Green, Size = 3.5f };

    private readonly ScenarioPlan plan;
    private readonly RestorationCase study;
    private readonly HashSet<CaseKey> newSwitches;
    private readonly ILookup<CaseKey, SwitchAction> actions;
    private readonly Dictionary<CaseKey, PlanePoint[]> paths = [];
    private readonly FeederBus[] buses;
    private readonly double[] hours;

    // For each step, the bus after which each bus's island is named. A bus in a dead island has none.
    private readonly Dictionary<string, string>[] islands;
    private readonly List<string> islandNames;

    /// <param name="plan">One scenario's plan.</param>
    /// <param name="installed">The whole plan's new switches, or null to mark those that this scenario moves.</param>
    public IslandMaps(ScenarioPlan plan, IEnumerable<CaseKey>? installed = null)
    {
        ArgumentNullException.ThrowIfNull(plan);
        (this.plan, study, actions) = (plan, plan.Case, plan.Actions.ToLookup(action => action.Element));
        newSwitches = [.. installed ?? actions.Select(element => element.Key).Where(key => study[key] is Switchable { Switch: not SwitchSite.Installed })];
        buses = [.. study.Elements.OfType<FeederBus>()];
        hours = [.. study.Starts.Take(study.Steps.Count).Select(start => start.TotalHours)];
        islands = [.. hours.Select((_, step) => IslandsIn(step))];
        islandNames = [.. islands.SelectMany(step => step.Values).Distinct()];
        var taken = new Envelope();
        Place(buses, [.. study.Elements.OfType<FeederLine>().Select(line => (line.Key, line.From, line.To))], taken);
        Place([.. study.Elements.OfType<MainsNode>()], [.. study.Elements.OfType<MainsLink>().Select(link => (link.Key, link.From, link.To))], taken);
        PlaceSources();
    }

    private IEnumerable<Sector> Sectors => ((Sector[])[Sector.Power, Sector.Water]).Where(sector => study.Elements.Any(element => SectorOf(element.Key) == sector && paths.ContainsKey(element.Key)));

    public Figure At(int step)
    {
        Require.Between(step, 0, hours.Length - 1, "The step");
        MapScene scene = Scene();
        return new Figure($"The islands and switches{plan.Schedule.View.Where}.", [.. Sectors.Select(sector => Panel(scene, sector, step))]);
    }

    /// <summary>Each network at the start, and then in each step in which one of its switches moves.</summary>
    public Figure Switchings()
    {
        MapScene scene = Scene();
        (Sector Sector, int Step)[] moments = [.. Sectors.Select(sector => (sector, 0)).Union(plan.Actions.Select(action => (SectorOf(action.Element), action.Step)))];
        string cut = moments.Length > MostPanels ? $" These are the first {MostPanels} of {moments.Length}." : "";
        return new Figure($"The islands and switches{plan.Schedule.View.Where}, at the start and whenever a switch moves.{cut}",
            [.. moments.Take(MostPanels).Select(moment => Panel(scene, moment.Sector, moment.Step))]);
    }

    private static Sector SectorOf(CaseKey key) => key.Kind is CaseKind.WaterNode or CaseKind.WaterLink ? Sector.Water : Sector.Power;

    private static string? BusOf(CaseElement element) => (element as Genset)?.Bus ?? (element as SolarPlant)?.Bus ?? (element as Battery)?.Bus;

    private MapPanel Panel(MapScene scene, Sector sector, int step) => new(scene, $"{sector} at {HydraulicWarning.Clock(TimeSpan.FromHours(hours[step]))}", [$"{sector}"], step);

    private bool IsDamaged(Equipment element) => element.IsDamaged || plan.Scenario.Damaged.Contains(element.Key);

    private bool Conducts(Switchable element, int step) => plan.Conducts(element.Key, step) && !IsDamaged(element);

    private Dictionary<string, string> IslandsIn(int step)
    {
        Dictionary<string, int> numbers = buses.Index().ToDictionary(bus => bus.Item.Id, bus => bus.Index);
        var joined = new DisjointSets(buses.Length);
        foreach (FeederLine line in study.Elements.OfType<FeederLine>().Where(line => Conducts(line, step)))
        {
            if (!IsDamaged(buses[numbers[line.From]]) && !IsDamaged(buses[numbers[line.To]]))
                joined.Join(numbers[line.From], numbers[line.To]);
        }

        HashSet<string?> formers = [.. study.Elements.Where(element => element is Genset or Battery { FormsGrid: true }).Select(BusOf)];
        Dictionary<int, string> names = [];
        foreach (FeederBus bus in buses.Where(bus => plan.IsSupplied(bus.Key, step)).OrderBy(bus => !formers.Contains(bus.Id)))
            names.TryAdd(joined.Find(numbers[bus.Id]), bus.Id);
        return buses.Where(bus => names.ContainsKey(joined.Find(numbers[bus.Id]))).ToDictionary(bus => bus.Id, bus => names[joined.Find(numbers[bus.Id])]);
    }

    private void Place(CaseElement[] nodes, (CaseKey Key, string From, string To)[] links, Envelope taken)
    {
        Dictionary<string, int> numbers = nodes.Index().ToDictionary(node => node.Item.Id, node => node.Index);
        PlanePoint[] places = Scenery.Diagram(nodes.Length, Array.ConvertAll(links, link => (numbers[link.From], numbers[link.To])), taken);
        foreach ((CaseElement node, PlanePoint place) in nodes.Zip(places))
            paths[node.Key] = [place];
        foreach ((CaseKey key, string from, string to) in links)
            paths[key] = [places[numbers[from]], places[numbers[to]]];
    }

    /// <summary>Generators, solar plants and batteries stand round their bus, on the side away from its lines.</summary>
    private void PlaceSources()
    {
        double gap = 0.05 * MapScene.ExtentOf(buses.SelectMany(bus => paths[bus.Key])).MaxExtent is > 0 and double share ? share : 10;
        foreach (IGrouping<string?, CaseElement> sources in study.Elements.Where(element => BusOf(element) is not null).GroupBy(BusOf))
        {
            PlanePoint bus = paths[new CaseKey(CaseKind.Bus, sources.Key!)][0];
            PlanePoint[] ends = [.. study.Elements.OfType<FeederLine>().Where(line => line.From == sources.Key || line.To == sources.Key).SelectMany(line => paths[line.Key])];
            double away = Math.Atan2(ends.Sum(end => bus.Y - end.Y), ends.Sum(end => bus.X - end.X));
            foreach ((int place, CaseElement source) in sources.Index())
            {
                double angle = away + place - (sources.Count() - 1) / 2.0;
                paths[source.Key] = [new PlanePoint(bus.X + gap * Math.Cos(angle), bus.Y + gap * Math.Sin(angle))];
            }
        }
    }

    private MapScene Scene()
    {
        IEnumerable<SceneLayer> layers = Sectors.Select(sector =>
            new SceneLayer($"{sector}", [.. study.Elements.OfType<Equipment>().Where(element => SectorOf(element.Key) == sector).SelectMany(ItemsOf)]) { IsDiagram = true });
        IEnumerable<ServiceCurve> curves = Sectors.Select(sector => Looks.Curve(sector, hours.Select((_, step) =>
            plan.Demand(sector, step, servedOnly: false) is > 0 and double asked ? plan.Demand(sector, step, servedOnly: true) / asked : 1)));
        return new MapScene([.. layers], null) { Time = hours.Length > 1 ? new Timeline(hours, 0, [.. curves]) { EndHour = study.HorizonHours } : null };
    }

    private IEnumerable<MapItem> ItemsOf(Equipment element)
    {
        bool isNamed = element is FeederBus or MainsNode && buses.Length <= MostLabelled;
        var item = new MapItem(element.Id, paths[element.Key], step => MarkOf(element, step))
        {
            Kind = $"{char.ToUpperInvariant(element.Noun[0])}{element.Noun[1..]}",
            IsLink = element is FeederLine or MainsLink,
            IsLabelledAt = step => isNamed || IsSwitched(step),
            Facts = () => [("Driven from bus", (element as MainsPump)?.Bus), ("Actions", Looks.Listed(actions[element.Key].Select(action => $"{action}")))],
            Series = [.. SeriesOf(element)],
        };
        yield return item;
        if (IsDamaged(element))
            yield return new MapItem("", [item.Middle], Marks.Damaged);
        if (actions.Contains(element.Key))
            yield return new MapItem("", [item.Middle], step => IsSwitched(step) ? Switched : null);

        // A bus's own switch is the ring round it.
        Mark? fitted = newSwitches.Contains(element.Key) ? NewSwitch : element is Switchable { Switch: SwitchSite.Installed } ? Switch : null;
        if (fitted is not null)
            yield return new MapItem("", [item.Middle], item.IsLink ? fitted : fitted with { Size = 10, Rank = 0 });

        bool IsSwitched(int step) => actions[element.Key].Any(action => action.Step == step);
    }

    private Mark MarkOf(Equipment element, int step) => element switch
    {
        FeederBus bus => plan.IsSupplied(bus.Key, step) ? IslandMark(bus.Id, step, Symbol.Dot, 5) with { Label = "" } : Unsupplied,
        Switchable link and (FeederLine or MainsLink) when !Conducts(link, step) => Open,
        FeederLine line => islands[step].ContainsKey(line.From) ? IslandMark(line.From, step, Symbol.Line, 2.8f) : Marks.PlainLink with { Label = "Dead line" },
        MainsJunction junction => plan.IsSupplied(junction.Key, step) ? Watered : junction.DemandM3S > 0 ? Unsupplied : Marks.PlainNode,
        MainsTank => Marks.Tank,
        MainsReservoir => Marks.Supply,
        MainsPump => Marks.Pump with { Size = 6 },
        Genset => Generator,
        SolarPlant => Solar,
        Battery => Store,
        _ => Main,
    };

    private Mark IslandMark(string bus, int step, Symbol symbol, float size)
    {
        string name = islands[step][bus];
        return new Mark($"Island of bus {name}", IslandColours[islandNames.IndexOf(name) % IslandColours.Length], symbol, size, Rank: 10);
    }

    private IEnumerable<(string, Func<int, object?>)> SeriesOf(Equipment element)
    {
        CaseKey key = element.Key;
        if (element is FeederBus or MainsJunction)
            yield return ("Supplied", step => plan.IsSupplied(key, step) ? "Yes" : "No");
        if (element is FeederBus)
            yield return ("Island of bus", step => islands[step].GetValueOrDefault(element.Id));
        if (element is Switchable switchable and (FeederLine or MainsLink))
            yield return ("Conducts", step => Conducts(switchable, step) ? "Yes" : "No");
        if (element is FeederBus or FeederLine or Genset or SolarPlant or Battery or MainsPump)
            yield return ("Power (kW)", step => Math.Round(plan.PowerW(key, step) / 1000, 2));
        if (element is MainsLink)
            yield return ("Flow (L/s)", step => Math.Round(1000 * plan.FlowM3S(key, step), 2));
        if (element is MainsNode)
            yield return ("Pressure (m)", step => Math.Round(plan.PressureM(element.Id, step), 2));
    }
}
