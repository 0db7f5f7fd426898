using InfraSynth.Flow;
using InfraSynth.Networks;
using InfraSynth.Physics;
using InfraSynth.Resilience;

namespace InfraSynth.Plots;

/// <summary>The map of a layout at one moment: what is damaged, what has stopped, and what each node gets.</summary>
internal sealed class ServiceMaps
{
    /// <summary>A cascade's map solves the flow too, on a system small enough for that to take moments.</summary>
    private const int MostNodesSolved = 2000;
    private const float ThinnestFlow = 0.6f, WidestFlow = 7;

    private static readonly Mark Connected = Marks.Served with { Label = "Connected" }, CutOff = Marks.Unserved with { Label = "Cut off or damaged", Colour = PlotStyle.Ink, Rank = 13 };

    private readonly LayoutMaps maps;
    private readonly Cascade cascade;
    private readonly FlowSolution? flow;
    private readonly Dictionary<object, FailureCause> causes = [];

    private ServiceMaps(Cascade cascade, FlowSolution? flow)
    {
        (maps, this.cascade, this.flow) = (new LayoutMaps(cascade.Damage.Intact), cascade, flow);
        foreach (Failure failure in cascade.Failures)
            causes.TryAdd(failure.Element.Node ?? (object)failure.Element.Link!, failure.Cause);
    }

    public static Figure Of(FlowSolution flow)
    {
        FlowProblem problem = flow.Problem;
        string description = $"Flows at {problem.Hour:00}:00 in {HtmlPage.Word(problem.Season)}. Width follows the square root of flow.";
        return new ServiceMaps(Cascade.Of(problem.Damage), flow).Draw(description, sector =>
            problem.Priorities is null ? $"{sector}" : $"{sector}: {Looks.Percent(flow.ServedFraction(sector))} of demand served");
    }

    public static Figure Of(Cascade cascade, FlowSolution? flow)
    {
        string description = flow is null
            ? "The damage and its cascade, by connection alone. That ignores capacity, so fewer people may be served than are connected."
            : "The damage and its cascade. People who are still connected to a supply can lack capacity, so the map also shows what the flow serves at the peak hour.";
        return new ServiceMaps(cascade, flow).Draw(description, sector => flow is null
            ? $"{sector}: {Looks.Percent(cascade.Service[sector] ?? 0)} connected, so at most that is served"
            : $"{sector}: {Looks.Percent(cascade.Service[sector] ?? 0)} connected, {Looks.Percent(flow.ServedFraction(sector))} served");
    }

    /// <summary>The flow at the peak hour after some damage, or null if the system is too large, has no sizes or has no flow.</summary>
    public static FlowSolution? TryFlow(DamagedSystem damage)
    {
        if (damage.Graph.Nodes.Length > MostNodesSolved)
            return null;
        try
        {
            return FlowProblem.For(damage).AllowShedding().Solve() is { HasSolution: true } result ? result.Solution : null;
        }
        catch (InvalidInputException)
        {
            return null;
        }
    }

    public static string Words(FailureCause cause) => cause switch
    {
        FailureCause.Damaged => "Damaged",
        FailureCause.CutOff => "Cut off",
        FailureCause.NoPower => "No power",
        FailureCause.NoFuel => "No fuel",
        _ => "No cooling water",
    };

    private Figure Draw(string description, Func<Sector, string> titleOf)
    {
        Sector worst = maps.Sectors.MinBy(sector => flow?.ServedFraction(sector) ?? cascade.Service[sector]);
        MapScene scene = maps.Scene(maps.Sectors.Select(sector => Layer(sector) with { IsShown = sector == worst }));
        return new Figure(description, [.. maps.Sectors.Select(sector => new MapPanel(scene, titleOf(sector), [$"{sector}"]))]);
    }

    private SceneLayer Layer(Sector sector)
    {
        int[] nodes = [.. maps.NodesOf(sector)], links = [.. maps.LinksOf(sector)];
        double most = links.Select(link => Math.Abs(flow?.Links[link].Flow ?? 0)).DefaultIfEmpty().Max();
        IEnumerable<int> damaged = nodes.Concat(links.Select(link => maps.Graph.Nodes.Length + link)).Where(element => cascade.Damage.Failed[element]);
        IEnumerable<int> plants = links.Where(link => maps.Graph.Links[link].ToPlant).Select(link => maps.Graph.Links[link].To).Distinct();
        var plant = new Mark("Plant that it feeds", Sector.Power.Colour(), Symbol.OpenSquare, 3.5f, Rank: 21);
        double[] keyed = most > 0 ? [most / 16, most / 4, most] : [];
        return new SceneLayer($"{sector}",
        [
            .. links.Select(link => Link(link, most)),
            .. nodes.Select(Node),
            .. plants.Select(node => new MapItem("", [maps.PlaceOf(node)], plant)),
            .. damaged.Select(element => new MapItem("", [maps.PlaceOf(element)], Marks.Damaged)),
        ])
        {
            Keys = [.. keyed.Select(value => FlowMark(sector, value, most) with { Label = sector.Amount(value, digits: 2), Group = "Flow", IsToScale = true })],
        };
    }

    private static Mark FlowMark(Sector sector, double flow, double most)
    {
        float width = flow == 0 ? ThinnestFlow : Math.Max(ThinnestFlow, MathF.Round(4 * WidestFlow * (float)Math.Sqrt(flow / most)) / 4);
        return Marks.Working(sector) with { Label = "", Size = width };
    }

    private MapItem Link(int number, double most)
    {
        (Link link, Sector sector, int from, int to, bool toPlant) = maps.Graph.Links[number];
        bool isLive = cascade.IsSupplied(maps.Graph.IdOf(from)) && (toPlant ? !cascade.Damage.Failed[to] : cascade.IsSupplied(maps.Graph.IdOf(to)));
        double? carried = flow?.Links[number].Flow;
        Mark mark = cascade.Damage.Failed[maps.Graph.Nodes.Length + number] || !isLive ? Marks.StoppedLink
            : carried is { } value ? FlowMark(sector, Math.Abs(value), most) : Marks.Working(sector);
        return maps.Link(number, mark, ("State", StateOf(link)), ($"Flow ({sector.Unit()})", sector.InUnit(carried)), ("Power drawn (kW)", flow?.Links[number].PowerW / 1000));
    }

    private MapItem Node(int number)
    {
        (Node node, Sector sector) = maps.Graph.Nodes[number];
        NodeFlow? state = flow?.Nodes[number];
        bool works = !causes.ContainsKey(node);
        double share = state?.Demand is > 0 and double asked ? (state.Served ?? 0) / asked : 1;
        Mark mark = node.Role switch
        {
            NodeRole.Supply => works ? Marks.Supply : Marks.Supply.Stopped(),
            NodeRole.Transmission => LayoutMaps.RoleMark(node.Role, works ? PlotStyle.Ink : Marks.Grey) with { Label = "", Size = 3.2f },
            _ => !works ? CutOff : flow is null ? Connected : Marks.OfShare(share),
        };
        return maps.Node(number, mark,
            ("State", StateOf(node)),
            ($"Demand ({sector.Unit()})", sector.InUnit(state?.Demand)),
            ($"Served ({sector.Unit()})", sector.InUnit(state?.Served)),
            ($"Supply ({sector.Unit()})", sector.InUnit(state?.Supply)),
            ("Pressure (MPa)", state?.PressurePa / 1e6));
    }

    private string? StateOf(object element) => causes.TryGetValue(element, out FailureCause cause) ? Words(cause) : null;
}
