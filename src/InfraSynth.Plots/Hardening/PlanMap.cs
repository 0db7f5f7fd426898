using InfraSynth.Hardening;
using InfraSynth.Spatial;
using NetTopologySuite.Geometries;
using Color = ScottPlot.Color;

namespace InfraSynth.Plots;

/// <summary>The map of a hardening plan. On a plane it is measured from the network's south-west corner.</summary>
internal sealed class PlanMap
{
    private const string Pipes = "Pipes", Places = "Customers and sources";

    private static readonly Mark Sound = new("Sound pipe", Color.FromHex("#CFCFCF"), Symbol.Line, 1.6f, Rank: 1);
    private static readonly Mark Threatened = new("Threatened pipe", Color.FromHex("#D9A38F"), Symbol.Line, 1.6f, Rank: 2);
    private static readonly Mark Trunk = new("Trunk main", Color.FromHex("#555555"), Symbol.Line, 3, Rank: 3);
    private static readonly Mark Liquefaction = new("Liquefaction zone", Color.FromHex("#FBF1CF"), Symbol.Area, 0);
    private static readonly Mark FaultZone = new("Near a fault", Color.FromHex("#F8DDD5"), Symbol.Area, 0, Rank: 1);
    private static readonly Mark Fault = new("Fault", PlotStyle.Vermilion, Symbol.Line, 2);
    private static readonly Mark Source = Marks.Supply with { Label = "Source", Colour = PlotStyle.Blue, Size = 5.5f };
    private static readonly Mark Safe = new("Safe customer", PlotStyle.Ink, Symbol.Ring, 4.5f, Rank: 23) { IsProminent = true };
    private static readonly Mark AtRisk = Safe with { Label = "Customer at risk", Symbol = Symbol.Dot, Rank = 24 };

    // From early to late.
    private static readonly Color[] Stages = [.. new[] { "#2B0B57", "#1F4FC4", "#009E9E", "#4DAF2A", "#E69F00", "#D6279B" }.Select(hex => Color.FromHex(hex))];

    private readonly InstalmentPlan plan;
    private readonly HardeningProblem problem;
    private readonly PlanePoint origin;

    private PlanMap(InstalmentPlan plan)
    {
        (this.plan, problem) = (plan, plan.Plan.Problem);
        problem.Network.RequireMap("A drawing of the plan");
        Envelope extent = MapScene.ExtentOf(problem.Pipes.SelectMany(pipe => pipe.Path));
        origin = problem.Projection is null ? new PlanePoint(extent.MinX, extent.MinY) : default;
    }

    public static Figure Of(InstalmentPlan plan)
    {
        var map = new PlanMap(plan);
        var scene = new MapScene([map.PipeLayer(), map.PlaceLayer(), map.HazardLayer()], map.problem.Projection);
        return new Figure("The pipes to replace. A customer is at risk if it loses water when every threatened pipe fails.", new MapPanel(scene, "", [Pipes, Places]));
    }

    private SceneLayer PipeLayer()
    {
        Dictionary<string, int> instalments = plan.Instalments.SelectMany((stage, index) => stage.Pipes.Select(pipe => (pipe.Id, index))).ToDictionary();
        return new SceneLayer(Pipes, [.. problem.Pipes.Select(pipe =>
        {
            int? stage = instalments.TryGetValue(pipe.Id, out int index) ? index : null;
            Mark mark = stage is not null ? Replaced(index) : problem.IsTrunk(pipe) ? Trunk : pipe.IsThreatened ? Threatened : Sound;
            return new MapItem(pipe.Id, Shifted(pipe.Path), mark)
            {
                Kind = "Pipe",
                IsLink = true,
                Facts = () =>
                [
                    ("Replaced in instalment", stage + 1),
                    ("Threatened", pipe.IsThreatened ? "Yes" : "No"),
                    ("Cost", pipe.Cost),
                    ("Length (m)", pipe.LengthM > 0 ? pipe.LengthM : null),
                    ("Diameter (mm)", 1000 * pipe.DiameterM),
                ],
            };
        })]);
    }

    /// <summary>The mark of an instalment's pipes. Many instalments share the few colours.</summary>
    private Mark Replaced(int instalment)
    {
        int count = plan.Instalments.Count, each = (count + Stages.Length - 1) / Stages.Length, stage = instalment / each;
        (int first, int last) = (stage * each + 1, Math.Min(count, (stage + 1) * each));
        string label = count == 1 ? "Replace" : first == last ? $"Instalment {first}" : $"Instalments {first}–{last}";
        return new Mark(label, Stages[count == 1 ? 1 : stage], Symbol.Line, 4, Rank: 10 + stage) { IsProminent = true };
    }

    private SceneLayer PlaceLayer()
    {
        HashSet<CriticalCustomer> safe = [.. plan.Start.ServedCustomers];
        IEnumerable<MapItem> sources = problem.GivenSources.Select(node => new MapItem(node, PlaceOf(node), Source) { Kind = "Source" });
        IEnumerable<MapItem> customers = problem.Customers.Select(customer => new MapItem(customer.Id, PlaceOf(customer.Node), safe.Contains(customer) ? Safe : AtRisk)
        {
            Kind = "Customer",
            Facts = () => [("Node", customer.Node), ("At risk", safe.Contains(customer) ? "No" : "Yes")],
        });
        return new SceneLayer(Places, [.. sources, .. customers]);
    }

    private SceneLayer HazardLayer()
    {
        List<MapItem> items = [];
        if (problem.Hazards is { } hazards)
        {
            Add(hazards.Liquefaction.SelectMany(Scenery.Areas), Liquefaction);
            Add(hazards.Faults.SelectMany(fault => Scenery.Areas(fault.Buffer(hazards.FaultDistanceM))), FaultZone);
            Add(hazards.Faults.SelectMany(Scenery.Lines), Fault);
        }

        return new SceneLayer("Hazards", items) { IsBackdrop = true };

        void Add(IEnumerable<PlanePoint[]> paths, Mark mark) => items.AddRange(paths.Select(path => new MapItem("", Shifted(path), mark)));
    }

    private PlanePoint[] PlaceOf(string node) => problem.Network.Positions[problem.Network.NodeOf(node, "The map")] is { } place ? Shifted([place]) : [];

    private PlanePoint[] Shifted(IEnumerable<PlanePoint> path) => [.. path.Select(point => new PlanePoint(point.X - origin.X, point.Y - origin.Y))];
}
