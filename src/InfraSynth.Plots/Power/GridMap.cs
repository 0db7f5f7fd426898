using InfraSynth.Coupled;
using InfraSynth.Geography;
using InfraSynth.PowerFlow;
using InfraSynth.Spatial;
using NetTopologySuite.Geometries;
using Color = ScottPlot.Color;

namespace InfraSynth.Plots;

/// <summary>The map of a power flow: each branch's loading and, in an AC flow, each bus's voltage.</summary>
internal sealed class GridMap
{
    /// <summary>A diagram of more buses than this shows nothing that can be read.</summary>
    public const int MostBusesInDiagram = 3000;

    private const string LayerName = "Power";

    private static readonly Color[] LoadingColours = [Color.FromHex("#B5C4CF"), Color.FromHex("#6FA3C7"), PlotStyle.Orange, PlotStyle.Vermilion, Marks.Wine];
    private static readonly Color[] VoltageColours = [Marks.Wine, PlotStyle.Orange, PlotStyle.Green, Marks.Sky, PlotStyle.Blue, PlotStyle.Purple];
    private static readonly MarkScale Loadings = new("Loading (% of rating)", [50, 75, 90, 100], rank => LoadingColours[rank], Symbol.Line, rank => 1.6f + 0.9f * rank);
    private static readonly MarkScale Voltages = new("Voltage (pu)", [0.9, 0.95, 1, 1.05, 1.1], rank => VoltageColours[rank], Symbol.Dot, _ => 5);
    private static readonly Mark Unrated = Marks.PlainLink with { Label = "No rating" }, Dead = new("No power", PlotStyle.Ink, Symbol.Ring, 4, Rank: 20);
    private static readonly Mark LiveBus = new("Bus", PlotStyle.Ink, Symbol.Dot, 3, Rank: 5), Plant = Marks.Supply with { Label = "Generator", Symbol = Symbol.OpenSquare, Size = 7, Rank = 0, IsProminent = false };

    private readonly PowerCase grid;
    private readonly Projection? projection;
    private readonly PlanePoint?[] places;
    private readonly bool isDiagram;

    public GridMap(PowerCase grid, IReadOnlyDictionary<int, PlanePoint>? positions, Projection? projection)
    {
        (this.grid, this.projection, isDiagram) = (grid, positions is null ? null : projection, positions is null);
        places = positions is null
            ? [.. Scenery.Diagram(grid.Buses.Count, [.. grid.Branches.Select(grid.Ends)], new Envelope()).Select(place => (PlanePoint?)place)]
            : [.. grid.Buses.Select(bus => positions.TryGetValue(bus.Number, out PlanePoint place) ? place : (PlanePoint?)null)];
        Require.That(places.Any(place => place is not null), $"None of the positions is of a bus of the case, whose first is bus {grid.Buses[0].Number}. Check their numbers.");
        Require.That(places.All(place => double.IsFinite(place?.X + place?.Y ?? 0)), $"A bus has a position that is not finite. Give metres east and north.");
    }

    public Figure Of(DcFlowSolution flow) => Draw("Each branch's loading.", "Flow (MW)", row => flow.FlowsW[row] / 1e6, flow.Loading,
        bus => flow.AnglesRad[bus] is null ? Dead : LiveBus, bus => [("Angle (degrees)", flow.AnglesRad[bus] * 180 / Math.PI)], row => flow.OutputsW[row]);

    public Figure Of(AcFlowSolution flow) => Draw("Each branch's loading, and each bus's voltage.", "Flow (MVA)", row => flow.ApparentVa(row) / 1e6, flow.Loading,
        bus => flow.VoltagesPu[bus] is { } voltage ? Voltages[voltage] : Dead,
        bus => [("Voltage (pu)", flow.VoltagesPu[bus]), ("Angle (degrees)", flow.AnglesRad[bus] * 180 / Math.PI)], row => flow.OutputsVa[row].Real);

    private Figure Draw(string description, string flowName, Func<int, double> flowOf, Func<int, double?> loadingOf,
        Func<int, Mark> busMark, Func<int, (string, object?)[]> busFacts, Func<int, double> outputW)
    {
        // Where no branch has a rating, the flows themselves are the classes.
        int[] rows = [.. Enumerable.Range(0, grid.Branches.Count)];
        MarkScale? flows = rows.Any(row => loadingOf(row) is not null) ? null
            : new MarkScale(flowName, MarkScale.RoundEdges([.. rows.Select(row => Math.Abs(flowOf(row)))]), rank => PlotStyle.Ink.Lighten(0.66 - 0.1 * rank), Symbol.Line, rank => 1.6f + rank);
        ILookup<int, int> generators = Enumerable.Range(0, grid.Generators.Count).Where(row => grid.Generators[row].InService).ToLookup(row => grid.Generators[row].Bus);
        IEnumerable<MapItem> plants = generators.Select(bus => new MapItem("", PathOf(grid.IndexOf(bus.Key)), Plant));
        var scene = new MapScene([new SceneLayer(LayerName, [.. rows.Select(Branch), .. grid.Buses.Select(Bus), .. plants]) { IsDiagram = isDiagram }], projection);
        int unplaced = places.Count(place => place is null);
        string caveat = isDiagram ? " The case has no positions, so this is a diagram." : unplaced > 0 ? $" Buses without a position are left out: {HtmlPage.PlainText(unplaced)}." : "";
        return new Figure((flows is null ? description : description.Replace("loading", "flow", StringComparison.Ordinal)) + caveat, new MapPanel(scene, "", [LayerName]));

        MapItem Branch(int row)
        {
            Branch branch = grid.Branches[row];
            (int from, int to) = grid.Ends(branch);

            // A line that is dispatched to its limit is full, not overloaded.
            Mark mark = !branch.InService ? Marks.StoppedLink : loadingOf(row) is { } loading ? Loadings[100 * loading - 1e-4] : flows?[Math.Abs(flowOf(row))] ?? Unrated;
            if (places[from] == places[to])
                mark = WithinSubstation(mark);
            return new MapItem($"{Asset.Branch(row + 1)}", PathOf(from, to), mark)
            {
                IsLink = true,
                Facts = () => [(flowName, flowOf(row)), ("Loading (%)", 100 * loadingOf(row)), ("Rating (MW)", branch.RatingW / 1e6), ("From bus", $"{branch.From}"), ("To bus", $"{branch.To}")],
            };
        }

        MapItem Bus(Bus bus, int index) => new($"{Asset.Bus(bus.Number)}", PathOf(index), busMark(index))
        {
            Facts = () => [("Name", bus.Name), .. busFacts(index), ("Load (MW)", bus.LoadW / 1e6), ("Generation (MW)", generators.Contains(bus.Number) ? generators[bus.Number].Sum(outputW) / 1e6 : null)],
        };
    }

    /// <summary>A transformer has no length to draw, so it is a ring that lies under its buses.</summary>
    private static Mark WithinSubstation(Mark line) =>
        line with { Symbol = Symbol.Ring, Size = 10, Rank = line.Rank - 100, Group = line.Group.Length > 0 ? $"{line.Group}, in a substation" : "", IsToScale = false };

    private PlanePoint[] PathOf(params int[] buses) => buses.All(bus => places[bus] is not null) ? Array.ConvertAll(buses, bus => places[bus]!.Value) : [];
}
