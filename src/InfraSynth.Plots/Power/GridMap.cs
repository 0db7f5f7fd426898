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
    private const double Mega = 1e6;

    private static readonly Color[] LoadingColours =
        [Color.FromHex("#B5C4CF"), Color.FromHex("#6FA3C7"), PlotStyle.Orange, PlotStyle.Vermilion, Marks.Wine];

    private static readonly Color[] VoltageColours = [Marks.Wine, PlotStyle.Orange, PlotStyle.Green, Marks.Sky, PlotStyle.Blue, PlotStyle.Purple];

    private static readonly MarkScale Loadings =
        new("Loading (% of rating)", [50, 75, 90, 100], rank => LoadingColours[rank], Symbol.Line, rank => 1.6f + 0.9f * rank);

    private static readonly MarkScale Voltages = new("Voltage (pu)", [0.9, 0.95, 1, 1.05, 1.1], rank => VoltageColours[rank], Symbol.Dot, _ => 5);

    private static readonly Mark Unrated = Marks.PlainLink with { Label = "No rating" };
    private static readonly Mark DeadBus = new("No power", PlotStyle.Ink, Symbol.Ring, 4, Rank: 20);
    private static readonly Mark LiveBus = new("Bus", PlotStyle.Ink, Symbol.Dot, 3, Rank: 5);
    private static readonly Mark Plant = new("Generator", PlotStyle.Ink, Symbol.OpenSquare, 7);

    private readonly PowerCase grid;
    private readonly Projection? projection;
    private readonly PlanePoint?[] places;
    private readonly bool isDiagram;

    /// <summary>The rows of the generators in service, by their bus's number.</summary>
    private readonly ILookup<int, int> generators;

    public GridMap(PowerCase grid, IReadOnlyDictionary<int, PlanePoint>? positions, Projection? projection)
    {
        this.grid = grid;
        isDiagram = positions is null;
        this.projection = isDiagram ? null : projection;
        places = positions is null ? DiagramPlaces(grid) : GivenPlaces(grid, positions);
        generators = grid.Generators.Index().Where(row => row.Item.InService).ToLookup(row => row.Item.Bus, row => row.Index);
    }

    private IEnumerable<int> BranchRows => Enumerable.Range(0, grid.Branches.Count);

    public Figure Of(DcFlowSolution flow) => Draw(new Readings
    {
        FlowName = "Flow (MW)",
        Flow = row => flow.FlowsW[row] / Mega,
        Loading = flow.Loading,
        AngleRad = bus => flow.AnglesRad[bus],
        OutputW = row => flow.OutputsW[row],
    });

    public Figure Of(AcFlowSolution flow) => Draw(new Readings
    {
        FlowName = "Flow (MVA)",
        Flow = row => flow.ApparentVa(row) / Mega,
        Loading = flow.Loading,
        AngleRad = bus => flow.AnglesRad[bus],
        OutputW = row => flow.OutputsVa[row].Real,
        VoltagesPu = flow.VoltagesPu,
    });

    private static PlanePoint?[] DiagramPlaces(PowerCase grid) =>
        [.. Scenery.Diagram(grid.Buses.Count, [.. grid.Branches.Select(grid.Ends)], new Envelope())];

    private static PlanePoint?[] GivenPlaces(PowerCase grid, IReadOnlyDictionary<int, PlanePoint> positions)
    {
        PlanePoint?[] places = [.. grid.Buses.Select(bus => positions.TryGetValue(bus.Number, out PlanePoint place) ? place : (PlanePoint?)null)];
        PlanePoint[] known = [.. places.OfType<PlanePoint>()];
        Require.That(known.Length > 0,
            $"None of the positions is of a bus of the case, whose first is bus {grid.Buses[0].Number}. Check their numbers.");
        Require.That(known.All(place => double.IsFinite(place.X + place.Y)), $"A bus has a position that is not finite. Give metres east and north.");
        return places;
    }

    /// <summary>A transformer has no length to draw, so it is a ring that lies under its buses.</summary>
    private static Mark WithinSubstation(Mark line) => line with
    {
        Symbol = Symbol.Ring,
        Size = 10,
        Rank = line.Rank - 100,
        Group = line.Group.Length > 0 ? $"{line.Group}, in a substation" : "",
        IsToScale = false,
    };

    private static Mark BusMark(int index, Readings readings)
    {
        if (readings.VoltagesPu is null)
            return readings.AngleRad(index) is null ? DeadBus : LiveBus;
        return readings.VoltagesPu[index] is { } voltage ? Voltages[voltage] : DeadBus;
    }

    private Figure Draw(Readings readings)
    {
        // Where no branch has a rating, the flows themselves are the classes.
        bool hasRatings = BranchRows.Any(row => readings.Loading(row) is not null);
        MarkScale? flows = hasRatings ? null : FlowScale(readings);

        IEnumerable<MapItem> branches = BranchRows.Select(row => BranchItem(row, readings, flows));
        IEnumerable<MapItem> buses = grid.Buses.Select((bus, index) => BusItem(bus, index, readings));
        IEnumerable<MapItem> plants = generators.Select(bus => new MapItem("", PathOf(grid.IndexOf(bus.Key)), Plant));
        var layer = new SceneLayer(LayerName, [.. branches, .. buses, .. plants]) { IsDiagram = isDiagram };

        string shown = hasRatings ? "Each branch's loading" : "Each branch's flow";
        string voltages = readings.VoltagesPu is null ? "" : ", and each bus's voltage";
        return new Figure($"{shown}{voltages}.{Caveat()}", new MapPanel(new MapScene([layer], projection), "", [LayerName]));
    }

    private string Caveat()
    {
        if (isDiagram)
            return " The case has no positions, so this is a diagram.";
        int unplaced = places.Count(place => place is null);
        return unplaced > 0 ? $" Buses without a position are left out: {Prose.Number(unplaced)}." : "";
    }

    private MarkScale FlowScale(Readings readings)
    {
        double[] edges = MarkScale.RoundEdges([.. BranchRows.Select(row => Math.Abs(readings.Flow(row)))]);
        return new MarkScale(readings.FlowName, edges, rank => PlotStyle.Ink.Lighten(0.66 - 0.1 * rank), Symbol.Line, rank => 1.6f + rank);
    }

    private MapItem BranchItem(int row, Readings readings, MarkScale? flows)
    {
        Branch branch = grid.Branches[row];
        (int from, int to) = grid.Ends(branch);
        Mark line = LineMark(row, readings, flows);
        Mark mark = places[from] == places[to] ? WithinSubstation(line) : line;
        return new MapItem($"{Asset.Branch(row + 1)}", PathOf(from, to), mark)
        {
            IsLink = true,
            Facts = () =>
            [
                (readings.FlowName, readings.Flow(row)),
                ("Loading (%)", 100 * readings.Loading(row)),
                ("Rating (MW)", branch.RatingW / Mega),
                ("From bus", $"{branch.From}"),
                ("To bus", $"{branch.To}"),
            ],
        };
    }

    private Mark LineMark(int row, Readings readings, MarkScale? flows)
    {
        if (!grid.Branches[row].InService)
            return Marks.StoppedLink;

        // A line that is dispatched to its limit is full, not overloaded.
        if (readings.Loading(row) is { } loading)
            return Loadings[100 * loading - 1e-4];
        return flows?[Math.Abs(readings.Flow(row))] ?? Unrated;
    }

    private MapItem BusItem(Bus bus, int index, Readings readings)
    {
        double? generationW = generators.Contains(bus.Number) ? generators[bus.Number].Sum(readings.OutputW) : null;
        return new MapItem($"{Asset.Bus(bus.Number)}", PathOf(index), BusMark(index, readings))
        {
            Facts = () =>
            [
                ("Name", bus.Name),
                ("Voltage (pu)", readings.VoltagesPu?[index]),
                ("Angle (degrees)", readings.AngleRad(index) * 180 / Math.PI),
                ("Load (MW)", bus.LoadW / Mega),
                ("Generation (MW)", generationW / Mega),
            ],
        };
    }

    /// <summary>The places of some buses, or nothing if one has none.</summary>
    private PlanePoint[] PathOf(params int[] buses)
    {
        PlanePoint[] known = [.. buses.Select(bus => places[bus]).OfType<PlanePoint>()];
        return known.Length == buses.Length ? known : [];
    }

    /// <summary>What the map reads from a solution, by the row of a branch, a bus or a generator.</summary>
    private sealed record Readings
    {
        /// <summary>The name and unit of <see cref="Flow"/>.</summary>
        public required string FlowName { get; init; }

        public required Func<int, double> Flow { get; init; }

        public required Func<int, double?> Loading { get; init; }

        public required Func<int, double?> AngleRad { get; init; }

        public required Func<int, double> OutputW { get; init; }

        /// <summary>Null for a DC flow.</summary>
        public IReadOnlyList<double?>? VoltagesPu { get; init; }
    }
}
