using InfraSynth.Coupled;
using InfraSynth.GasFlow;
using InfraSynth.Networks;
using InfraSynth.Networks.WaterModels;
using InfraSynth.PowerFlow;
using InfraSynth.Spatial;
using NetTopologySuite.Geometries;

namespace InfraSynth.Plots;

/// <summary>What the maps of one coupled model share. Assets go by their numbers. A network with no positions becomes a diagram beside the others.</summary>
internal sealed class ModelMaps
{
    private static readonly Mark TieMark = new("Tie to a supplier", PlotStyle.Purple, Symbol.Dashes, 1.2f, Rank: 3);
    private static readonly Mark Station = Marks.Pump with { Label = "Compressor" };
    private static readonly Mark ValveMark = new("Valve", Marks.Grey, Symbol.Diamond, 3, Rank: 4), RegulatorMark = ValveMark with { Label = "Regulator" };

    /// <summary>Most pumps stand at a supply, so their triangle is large enough to reach out from under its square.</summary>
    private static readonly Mark PumpMark = Marks.Pump with { Colour = Marks.Pump.Colour.Lighten(0.25), Size = 8, IsProminent = true };

    private readonly PlanePoint[][] paths;
    private readonly HashSet<Sector> diagrams = [];
    private readonly ILookup<Asset, Tie> ties;
    private readonly Dictionary<Sector, double> mostPeople = [];

    public ModelMaps(CoupledModel model)
    {
        Model = model ?? throw new ArgumentNullException(nameof(model));
        ties = model.Ties.ToLookup(tie => tie.Consumer);
        paths = [.. model.Assets.Select((_, asset) => PlacedPath(asset))];
        Envelope taken = MapScene.ExtentOf(paths.SelectMany(path => path));
        foreach (Sector sector in model.Sectors)
        {
            int[] nodes = model.Customers.Nodes[(int)sector];
            foreach ((int row, int node) in nodes.Index())
                Customers[node] = (row, model.Customers.People[(int)sector][row]);
            mostPeople[sector] = model.Customers.People[(int)sector].DefaultIfEmpty().Max();
            if (AssetsOf(sector).All(asset => paths[asset].Length == 0))
                DrawAsDiagram(sector, taken);
        }
    }

    public CoupledModel Model { get; }

    /// <summary>The nodes that serve somebody, each with its row among its sector's and its people.</summary>
    public Dictionary<int, (int Row, double People)> Customers { get; } = [];

    /// <summary>A sentence on what a map leaves out or invents, after a space. It is empty if there is nothing.</summary>
    public string Caveat
    {
        get
        {
            string invented = diagrams.Count == 0 ? "" : $" The model has no positions for {string.Join(" or ", diagrams.Select(sector => sector.Name()))}, so a diagram stands in.";
            int unplaced = paths.Count(path => path.Length == 0);
            return invented + (unplaced == 0 ? "" : $" Assets without a position are left out: {HtmlPage.PlainText(unplaced)}.");
        }
    }

    public IEnumerable<int> AssetsOf(Sector sector) => Enumerable.Range(0, paths.Length).Where(asset => Model.Index[asset].Sector == sector);

    /// <summary>An asset's mark while it works. A node is plain.</summary>
    public Mark MarkOf(int asset) => Model.Index[asset].Kind switch
    {
        AssetKind.Pipe or AssetKind.Branch or AssetKind.GasPipe => Marks.Working(Model.Index[asset].Sector),
        AssetKind.Reservoir or AssetKind.Generator => Marks.Supply,
        AssetKind.GasNode when Model.ElementOf(asset) is GasNode { SourcePressurePa: not null } => Marks.Supply,
        AssetKind.Tank => Marks.Tank,
        AssetKind.Pump => PumpMark,
        AssetKind.Compressor => Station,
        AssetKind.Valve => ValveMark,
        AssetKind.Regulator => RegulatorMark,
        _ => Marks.PlainNode,
    };

    /// <summary>An asset's mark where it only shows how the network runs.</summary>
    public Mark PlainMarkOf(int asset) => MarkOf(asset) is { IsLine: false } point ? point : Marks.PlainLink;

    public Mark ForPeople(Mark dot, int node) => dot.ForPeople(Customers[node].People, mostPeople[Model.Index[node].Sector]);

    public MapItem Item(int asset, Func<int, Mark?> markAt, Func<IEnumerable<(string, object?)>>? results = null) => new($"{Model.Index[asset]}", paths[asset], markAt)
    {
        IsLink = !Model.Index[asset].IsNode && Model.Index[asset].Kind != AssetKind.Generator,
        Facts = () => [.. results?.Invoke() ?? [], .. FactsOf(asset)],
    };

    public MapItem Item(int asset, Mark mark, Func<IEnumerable<(string, object?)>>? results = null) => Item(asset, _ => mark, results);

    /// <summary>A mark laid over an asset, such as a cross.</summary>
    public MapItem Overlay(int asset, Func<int, Mark?> markAt) => new("", paths[asset].Length == 0 ? [] : [Item(asset, markAt).Middle], markAt);

    /// <summary>A layer for each sector, with the ties and what lies behind.</summary>
    /// <param name="itemsOf">What is drawn for an asset.</param>
    /// <param name="opensWith">The one sector that an interactive map starts with, or null for all.</param>
    /// <param name="behind">More layers.</param>
    public MapScene Scene(Func<int, IEnumerable<MapItem>> itemsOf, Sector? opensWith, params IEnumerable<SceneLayer> behind)
    {
        IEnumerable<SceneLayer> networks = Model.Sectors.Select(sector => new SceneLayer($"{sector}", [.. AssetsOf(sector).SelectMany(itemsOf)])
        {
            IsShown = (opensWith ?? sector) == sector,
            IsDiagram = diagrams.Contains(sector),
        });
        IEnumerable<PlanePoint[]> tied = Model.Ties.Select(tie => (PlanePoint[])[.. PlaceOf(tie.Consumer), .. PlaceOf(tie.Supplier)]).Where(path => path.Length == 2);
        var tieLayer = new SceneLayer("Ties", [.. tied.Select(path => new MapItem("", path, TieMark))]) { IsShown = false, IsDiagram = diagrams.Count > 0 };
        return new MapScene([.. networks, tieLayer, .. behind, .. Scenery.Behind(Model.Boundary, Model.Roads)], Model.Projection) { Boundary = Model.Boundary };

        PlanePoint[] PlaceOf(Asset asset) => Overlay(Model.Index.NumberOf(asset), _ => null).Path;
    }

    public Figure BySector(MapScene scene, string description, Func<Sector, string>? titleOf = null, int step = 0) =>
        new(description + Caveat, [.. Model.Sectors.Select(sector => new MapPanel(scene, titleOf?.Invoke(sector) ?? $"{sector}", [$"{sector}"], step))]);

    /// <summary>The networks, with a dot for each node's people.</summary>
    public Figure Networks()
    {
        // Three networks on top of each other are a tangle.
        Sector? opensWith = Model.Sectors.Count > 2 ? Model.Sectors[0] : null;
        MapScene scene = Scene(asset => [Item(asset, Look(asset))], opensWith);
        return BySector(scene, "The model's networks. A dot's area grows with its people.");

        Mark Look(int asset)
        {
            Sector sector = Model.Index[asset].Sector;
            Mark mark = MarkOf(asset);
            return Customers.ContainsKey(asset) ? ForPeople(LayoutMaps.RoleMark(NodeRole.Demand, sector.Colour()), asset) : mark.IsLine ? mark with { Label = $"{sector}" } : mark;
        }
    }

    /// <summary>A pump or a valve also reaches to its two nodes, so that the network has no gap.</summary>
    private PlanePoint[] PlacedPath(int asset)
    {
        PlanePoint[] path = Model.PathOf(asset);
        (int from, int to) = Model.Index.Ends[asset];
        return path is [var place] && from != to && (Model.PositionOf(from), Model.PositionOf(to)) is ({ } start, { } end) ? [start, place, end] : path;
    }

    private void DrawAsDiagram(Sector sector, Envelope taken)
    {
        diagrams.Add(sector);
        int[] nodes = [.. AssetsOf(sector).Where(asset => Model.Index[asset].IsNode)];
        IEnumerable<(int From, int To)> links = AssetsOf(sector).Select(asset => Model.Index.Ends[asset]).Where(ends => ends.From != ends.To);

        // A sector's nodes are numbered in one run.
        PlanePoint[] places = Scenery.Diagram(nodes.Length, [.. links.Select(ends => (ends.From - nodes[0], ends.To - nodes[0]))], taken);
        foreach (int asset in AssetsOf(sector))
        {
            (int from, int to) = Model.Index.Ends[asset];
            paths[asset] = from == to ? [places[from - nodes[0]]] : [places[from - nodes[0]], places[to - nodes[0]]];
        }
    }

    private IEnumerable<(string, object?)> FactsOf(int asset)
    {
        (int from, int to) = Model.Index.Ends[asset];
        object element = Model.ElementOf(asset);
        return
        [
            ("People", Customers.TryGetValue(asset, out (int, double People) served) ? Looks.Count(served.People) : null),
            ("Critical users", Looks.Listed(Model.SiteOf(asset)?.CriticalUsers ?? [])),
            (from == to ? "At" : "Joins", from == asset ? null : from == to ? $"{Model.Index[from]}" : $"{Model.Index[from]}, {Model.Index[to]}"),
            ("Needs", Looks.Listed(ties[Model.Index[asset]].Select(tie => $"{tie.Supplier}"))),
            ("Length (m)", Looks.Count((element as Pipe)?.LengthM ?? (element as GasPipe)?.LengthM)),
            ("Diameter (mm)", 1000 * ((element as Pipe)?.DiameterM ?? (element as GasPipe)?.DiameterM)),
            ("Voltage (kV)", element is Bus { BaseVoltageV: > 0 } bus ? bus.BaseVoltageV / 1000 : null),
            ("Rating (MW)", ((element as Branch)?.RatingW ?? (element as Generator)?.CapacityW) / 1e6),
            ("Fuel", (element as Generator)?.Fuel),
        ];
    }
}
