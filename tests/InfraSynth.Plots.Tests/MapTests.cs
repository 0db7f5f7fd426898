using System.Globalization;
using System.Xml.Linq;
using InfraSynth.Coupled;
using InfraSynth.Flow;
using InfraSynth.Generation;
using InfraSynth.Geography;
using InfraSynth.Hydraulics;
using InfraSynth.Networks;
using InfraSynth.Networks.WaterModels;
using InfraSynth.PowerFlow;
using InfraSynth.Resilience;
using SkiaSharp;

namespace InfraSynth.Plots.Tests;

public sealed class MapTests
{
    // A town of 3,000 and a village of 1,000 in a row from a plant.
    private static readonly Network Row = new(Sector.Power,
        [new("plant", NodeRole.Supply, default), new("town", NodeRole.Demand, new(4000, 0)) { Population = 3000 }, new("village", NodeRole.Demand, new(8000, 3000)) { Population = 1000 }],
        [new("main", "plant", "town"), new("spur", "town", "village")]);

    private static readonly InfrastructureSystem System = new SystemBuilder().Add(Row).Build();

    private static readonly WaterModel Street = new([
        new Reservoir("R", 50) { Position = new(0, 0) }, new Junction("low", 0, 0.001) { Position = new(100, 0) }, new Junction("high", 35, 0.001) { Position = new(200, 100) },
        new Pipe("P", "R", "low", 100, 0.08, 130), new Pipe("Q", "low", "high", 141, 0.3, 130)], times: new SimulationTimes { Duration = TimeSpan.FromHours(3) });

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void A_damaged_flows_map_marks_the_damage_and_who_is_cut_off()
    {
        Figure map = SystemMap.Of(FlowProblem.For(System.Without("spur")).AllowShedding().Solve(null, null, Token).Solution);

        Assert.Equal(["Served", "Cut off or damaged", "Out of service"], [Label(map, "town"), Label(map, "village"), Label(map, "spur")]);
        Assert.Superset(new HashSet<string> { "Damaged", "Power: 75% of demand served" }, Texts(map).ToHashSet());
    }

    [Fact]
    public void A_cascades_map_tells_who_is_connected_from_who_is_served()
    {
        double peakW = FlowProblem.For(System).Solve(null, null, Token).Solution.TotalDemand(Sector.Power);
        var weak = new InfrastructureSystem([new Network(Sector.Power, System.Power.Nodes, System.Power.Links.Select(line => line with { Capacity = 0.6 * peakW }))]);

        Assert.Contains("Power: 100% connected, 60% served", Texts(SystemMap.Of(Cascade.Of(weak))));
        Assert.Contains("Power: 100% connected, so at most that is served", Texts(SystemMap.Of(Cascade.Of(new InfrastructureSystem([Row])))));
    }

    [Fact]
    public void A_campaigns_map_gives_the_chance_that_some_link_on_the_way_fails()
    {
        Figure map = SystemMap.Of(Campaign.Topological(System).MonteCarlo(Hazard.Random(0, 0.3), 400, null, Token));

        Assert.Equal(30, (double)Fact(map, "town", "Chance of an outage (%)"), 7.0);
        Assert.Equal(100 * (1 - 0.7 * 0.7), (double)Fact(map, "village", "Chance of an outage (%)"), 7.0);
    }

    [Fact]
    public void A_hazards_map_puts_each_class_where_the_field_has_it()
    {
        CoupledModel model = CoupledModel.Of(Street).With(Street.Nodes.Select(node => new Site(node is Junction ? Asset.Junction(node.Id) : Asset.Reservoir(node.Id)) { Position = node.Position })).PlacedAt(10, 50);
        var exposure = new Exposure(model, HazardField.Of(HazardMeasure.FloodDepth, (longitude, _) => longitude > 10 ? 2 : 0), null, Token);

        MapItem[] flooded = [.. SystemMap.Of(exposure).Scene.Layers.Single(layer => layer.Name == "Hazard").Items];

        Assert.All(flooded, strip => Assert.Equal((0, "2"), (Math.Round(strip.Path.Min(corner => corner.X)), strip.MarkAt(0).Label)));
        Assert.NotEmpty(flooded);
        Assert.Throws<InvalidInputException>(() => SystemMap.Of(exposure, HazardMeasure.WindSpeed));
    }

    [Fact]
    public void A_campaigns_plain_report_makes_no_run_again()
    {
        int calls = 0;
        Hazard counted = Hazard.Random(_ => Interlocked.Increment(ref calls) > 0 ? 0.3 : 0);
        StressSummary summary = Campaign.Topological(System).MonteCarlo(counted, 20, null, Token);
        calls = 0;

        string plain = HtmlReport.Of(summary).ToHtml() + summary.ToHtml();

        Assert.Equal(0, calls);
        Assert.Contains("of people stay connected", plain);
        Assert.Contains("How often each demand node is cut off", HtmlReport.Of(summary).Interactive().ToHtml());
    }

    [Fact]
    public void Charts_of_a_cascade_do_not_call_connection_demand_served()
    {
        Campaign cascade = Campaign.Topological(System);
        StressSummary connected = cascade.MonteCarlo(Hazard.Random(0, 0.3), 20, null, Token);
        StressSummary served = Campaign.For(System).MonteCarlo(Hazard.Random(0, 0.3), 2, null, Token);
        Recovery recovery = cascade.Repair(System.Without("spur"), null, null, Token);

        Assert.All([Chart.Of(connected), Chart.Of(connected, connected), Chart.Compare(("One", connected))], chart => Assert.Contains("People cut off (%)", Texts(chart)));
        Assert.All([Chart.Of(recovery), Chart.Compare(("One", recovery))], chart => Assert.Contains("People connected (%)", Texts(chart)));
        Assert.Equal("People connected (%)", SystemMap.Of(recovery).Scene.Time.Axis);
        Assert.Contains("Demand not served (%)", Texts(Chart.Of(served)));
        Assert.Contains("Not served or cut off (%)", Texts(Chart.Of(connected, served)));
    }

    [Fact]
    public void A_map_of_shaking_tells_weak_from_strong_beside_a_fault_and_marks_the_pipes()
    {
        CoupledModel model = CoupledModel.Of(Street).With(Street.Nodes.Select(node => new Site(node is Junction ? Asset.Junction(node.Id) : Asset.Reservoir(node.Id)) { Position = node.Position })).PlacedAt(10, 50);
        var exposure = new Exposure(model, new ScenarioEarthquake(Rupture.Along([(10, 50.1), (10.2, 50.1)]), 7), null, Token);

        Assert.Equal([0.2, 0.3, 0.5, 0.7, 1], MarkScale.WideningEdges([0.13, 0.25, 1.3]));
        Assert.Equal([0.1, 0.2, 0.3, 0.5, 0.7, 1], MarkScale.WideningEdges([0.001, 1.3]));
        Assert.Equal("Expected repairs per km", Item(SystemMap.Of(exposure), "pipe:Q").MarkAt(0).Group);
    }

    [Fact]
    public void A_recoverys_map_opens_with_the_network_that_fares_worst()
    {
        InfrastructureSystem system = new SystemBuilder().Add(Row).Add(new Network(Sector.Water,
            [new("well", NodeRole.Supply, default), new("tap", NodeRole.Demand, new(500, 0)) { Population = 10 }, new("end", NodeRole.Transmission, new(0, 500))],
            [new("one", "well", "tap"), new("two", "well", "end"), new("three", "end", "tap")])).Build();
        Recovery recovery = Campaign.Topological(system).Repair(system.Without("two", "three", "spur"), null, null, Token);

        Assert.Equal("Power", SystemMap.Of(recovery).Scene.Layers.Single(layer => layer is { IsShown: true, IsBackdrop: false }).Name);
    }

    [Fact]
    public void A_baseline_that_serves_all_does_not_hide_what_is_asked_for()
    {
        HydraulicResult run = Street.Simulate(cancellation: Token);

        using ScottPlot.Plot supply = new TimeCurves(run).Panels(baseline: run).First()();

        Assert.Equal("Asked for", supply.GetPlottables<ScottPlot.Plottables.Scatter>().Last().LegendText);
    }

    [Fact]
    public void A_simulations_map_follows_the_hour()
    {
        History history = CoupledModel.Of(Street).Simulate([AssetEvent.Outage(Asset.Pipe("Q"), 1, 3)], TimeSpan.FromHours(4), null, Token);

        Assert.Equal(["Intact", "Out of service", "Intact"], ((int[])[0, 2, 3]).Select(hour => Label(SystemMap.Of(history, hour), "pipe:Q")));
        Assert.Equal("Under half served", Label(SystemMap.Of(history, 2), "junction:high"));
        Assert.Equal(2.0, Fact(SystemMap.Of(history), "junction:high", "Hours out in all"));
        Assert.Contains("A diagram, not to scale", Texts(SystemMap.Of(history)));
        Assert.Throws<InvalidInputException>(() => SystemMap.Of(history, 5));
    }

    [Theory]
    [InlineData(40, "Under 50")]
    [InlineData(100, "90–100")]
    [InlineData(101, "100 or more")]
    public void A_line_is_classed_by_its_loading_and_is_not_overloaded_at_its_limit(double loadMw, string label)
    {
        var grid = new PowerCase([new Bus(1) { Kind = BusKind.Reference }, new Bus(2) { LoadW = loadMw * 1e6 }], [new Generator(1, 0)], [new Branch(1, 2, 0.1) { RatingW = 100e6 }]);

        Assert.Equal(label, Label(SystemMap.Of(grid.SolveDc(Token).Solution), "branch:1"));
    }

    [Fact]
    public void An_overloaded_transformer_between_buses_at_one_place_can_be_seen()
    {
        Bus[] buses = [new Bus(1) { Kind = BusKind.Reference }, new Bus(2), new Bus(3) { LoadW = 120e6 }];
        var grid = new PowerCase(buses, [new Generator(1, 0)], [new Branch(1, 2, 0.1) { RatingW = 500e6 }, new Branch(2, 3, 0.1) { RatingW = 100e6 }]);
        Figure map = SystemMap.Of(grid.SolveDc(Token).Solution, new Dictionary<int, Spatial.PlanePoint> { [1] = new(0, 0), [2] = new(5000, 3000), [3] = new(5000, 3000) });
        using SKBitmap picture = SKBitmap.Decode(map.ToPng());

        // The legend is in the lower half, and the substation in the upper.
        IEnumerable<SKColor> upperHalf = picture.Pixels.Take(picture.Pixels.Length / 2);
        Assert.InRange(upperHalf.Count(pixel => pixel == Marks.Wine.ToSKColor()), 100, 2000);
    }

    [Fact]
    public void A_ranking_by_the_cascade_speaks_of_people_cut_off()
    {
        IReadOnlyList<Criticality> connected = [.. Campaign.Topological(System).RankSingleFailures(null, Token).Take(3)];
        IReadOnlyList<Criticality> served = Campaign.For(System).RankSingleFailures(null, Token);

        Assert.Contains("cuts off 100% of the people", HtmlReport.Of(System, connected).ToHtml());
        Assert.DoesNotContain("Service lost", HtmlReport.Of(System, connected).Interactive().ToHtml());
        Assert.Contains("People cut off when it fails (%)", Texts(Chart.Of(connected)));
        Assert.Contains("loses 100% of the service", HtmlReport.Of(System, served).ToHtml());
        Assert.Equal(new Criticality(connected[0].Element, connected[0].Service, 1), connected[0]);
    }

    [Fact]
    public void An_axis_writes_years_and_small_values_plainly()
    {
        string[] texts = Texts(Chart.Lines("Year", "Rate", ("Mains", [(2010, 0), (2030, 0.00005)])));

        Assert.Superset(new HashSet<string> { "2020", "0.00002" }, texts.ToHashSet());
    }

    [Fact]
    public void A_long_label_shrinks_to_fit_and_each_line_of_text_keeps_its_length_in_any_font()
    {
        const string Label = "Mean person-hours without water & power in the first month";
        Figure chart = Chart.Lines("x", Label, ("Plan", [(1, 5), (2, 3)])).With(new FigureOptions { Height = 360 });

        XElement[] texts = [.. XDocument.Parse(chart.ToSvg()).Descendants().Where(element => element.Name.LocalName == "text")];

        Assert.InRange((double)texts.First(text => text.Value == Label).Attribute("textLength"), 200, 300);
        Assert.All(texts, text => Assert.DoesNotContain(',', (string)text.Attribute("x")));
    }

    [Theory]
    [InlineData(-90, 35, "90°W", "35°N")]
    [InlineData(180, -17, "180°E", "17°S")]
    public void A_map_has_longitude_latitude_and_a_scale_bar_of_the_right_length(double longitude, double latitude, string meridian, string parallel)
    {
        Node[] nodes = [new("a", NodeRole.Demand, new(-10_000, -5000)), new("b", NodeRole.Demand, new(10_000, 5000))];
        Figure map = SystemMap.Of(new Network(Sector.Gas, nodes, [], new Projection(longitude, latitude)));
        XElement[] shapes = [.. XDocument.Parse(map.ToSvg()).Descendants()];

        double[] dots = [.. shapes.Where(shape => shape.Name.LocalName == "ellipse" && (string)shape.Attribute("fill") == "#009E73").Select(dot => (double)dot.Attribute("cx"))];
        double[] bar = [.. ((string)shapes.Single(shape => (string)shape.Attribute("stroke-width") == "1.4").Attribute("d")).Split(['M', 'L', ' '], StringSplitOptions.RemoveEmptyEntries)
            .Select(number => double.Parse(number, CultureInfo.InvariantCulture))];

        Assert.Superset(new HashSet<string> { meridian, parallel, "5 km" }, Texts(map).ToHashSet());
        Assert.Equal(5 / 20.0, (bar[4] - bar[0]) / (dots[1] - dots[0]), 1e-3);
    }

    [Fact]
    public void Own_values_colour_and_size_a_map()
    {
        var people = new MapValues("People", new Dictionary<string, double> { ["town"] = 4000, ["village"] = 1000 }, breaks: [2000]);

        Figure map = SystemMap.Of(System).With(new MapStyle { NodeColour = people, NodeSize = people, LinkColour = new("Age", [new("main", 10), new("spur", double.NaN)], [20]) });

        Assert.Equal(["2,000 or more", "Under 2,000", "Supply", "Under 20", "No value"], ((string[])["town", "village", "plant", "main", "spur"]).Select(id => Label(map, id)));
        Assert.Equal(2, Item(map, "town").MarkAt(0).Size / Item(map, "village").MarkAt(0).Size);
        Assert.Contains("People:", Texts(map));
    }

    [Fact]
    public void A_figure_takes_a_title_a_size_limits_and_labels()
    {
        Figure map = SystemMap.Of(System).With(new FigureOptions { Title = "East end", Width = 420, Height = 300 }).With(new FigureOptions { XLimits = (6000, 9000), YLimits = (2000, 4000), LabelsNodes = true });
        Figure chart = Chart.Lines("Crews", "Loss", ("Plan", [(1, 5), (2, 3)])).With(new FigureOptions { YLimits = (0, 800), YLabel = "Cost" });

        using SKBitmap picture = SKBitmap.Decode(map.ToPng(1));

        Assert.Equal((420, 300), (picture.Width, picture.Height));
        Assert.Equal(["village", "East end"], Texts(map).Intersect(["East end", "plant", "town", "village"]).OrderBy(text => text.Length));
        Assert.Superset(new HashSet<string> { "800", "Cost", "Crews", "Plan", "2" }, Texts(chart).ToHashSet());
    }

    [Fact]
    public void Several_results_share_a_chart()
    {
        HydraulicResult whole = Street.Simulate(null, Token), cut = Street.WithClosedPipe("Q").Simulate(null, Token);

        Assert.Superset(new HashSet<string> { "Whole", "Cut", "Water" }, Texts(Chart.Compare(("Whole", whole), ("Cut", cut))).ToHashSet());
    }

    [Fact]
    public void What_a_figure_cannot_take_is_refused()
    {
        Figure map = SystemMap.Of(System), chart = Chart.Lines("x", "y", ("line", [(0, 0)]));
        var style = new MapStyle { NodeColour = new("Age", [new("main", 1)]) };

        Assert.Contains("no such node", Assert.Throws<InvalidInputException>(() => map.With(style)).Message);
        Assert.Contains("is a chart", Assert.Throws<InvalidInputException>(() => chart.With(style)).Message);
        Assert.All<FigureOptions>([new() { Width = 10 }, new() { XLimits = (2, 1) }, new() { Panel = 1 }, new() { Labelled = ["city"] }],
            options => Assert.Throws<InvalidInputException>(() => map.With(options)));
        Assert.Throws<InvalidInputException>(() => new MapValues("Age", [new("main", 1)], [2, 1]));
        Assert.Throws<InvalidInputException>(() => Chart.Lines("x", "y", ("line", [(0, double.PositiveInfinity)])));
    }

    [Fact]
    public void A_chart_s_legend_says_what_its_bands_hold()
    {
        var quake = new ScenarioEarthquake(longitude: -90.1, latitude: 35.3, magnitude: 7);
        DisasterSummary disasters = new DisasterStudy(new Exposure(PumpedCounty(), quake), TimeSpan.FromHours(6)).MonteCarlo(3, null, Token);
        StressSummary cascades = Campaign.Topological(System).MonteCarlo(Hazard.Random(0, 0.3), 20, null, Token);

        Assert.Superset(new HashSet<string> { "Mean", "Middle 90% of events", "95% confidence" }, Texts(Chart.Of(disasters)).ToHashSet());
        Assert.Superset(new HashSet<string> { "Overall", "95% confidence" }, Texts(Chart.Of(cascades)).ToHashSet());
    }

    [Fact]
    public void A_pump_at_a_supply_shows_on_the_map()
    {
        CoupledModel county = PumpedCounty();
        Mark pump = new ModelMaps(county).MarkOf(county.Assets.Index().First(asset => asset.Item.Kind == AssetKind.Pump).Index);

        using SKBitmap picture = SKBitmap.Decode(SystemMap.Of(county).With(new FigureOptions { Panel = 0 }).ToPng());

        SKColor[] aboveTheLegend = picture.Pixels[..(picture.Width * (picture.Height * 7 / 8))];
        Assert.InRange(aboveTheLegend.Count(new SKColor(pump.Colour.ARGB).Equals), 50, 2000);
    }

    [Fact]
    public void The_mean_pressure_falls_when_a_user_is_cut_off()
    {
        // The user on the hill has 15 m and the other 50 m, so leaving the first out would raise the mean.
        Assert.Equal(32.5, TimeCurves.PressuresOfUsers(Street.Simulate(null, Token).Snapshots[0]).Average().Value, 0.5);
        Assert.Equal(25, TimeCurves.PressuresOfUsers(Street.WithClosedPipe("Q").Simulate(null, Token).Snapshots[0]).Average().Value, 0.5);
    }

    [Fact]
    public void The_chart_draws_a_mean_pressure_that_counts_the_users_who_are_cut_off()
    {
        using ScottPlot.Plot panel = new TimeCurves(Street.WithClosedPipe("Q").Simulate(null, Token)).Panels(null).ElementAt(1)();

        var mean = panel.GetPlottables<ScottPlot.Plottables.Scatter>().Single(curve => curve.LegendText == "Mean");

        Assert.All(mean.Data.GetScatterPoints(), point => Assert.Equal(25, point.Y, 0.5));
    }

    [Theory]
    [InlineData(0.075, "Under 76")]
    [InlineData(0.08, "76–127")]
    [InlineData(0.3, "279–330")]
    public void A_pipe_is_in_the_same_class_on_the_map_and_in_the_histogram(double diameterM, string range)
    {
        WaterModel model = Street.With(Street.Links.Cast<Pipe>().Select(pipe => pipe with { DiameterM = diameterM }));

        int bar = WaterSynthesis.WaterEvaluation.DiameterShares(model).Index().Single(bin => bin.Item.Share > 0).Index;

        Assert.Equal(range, Label(new WaterMaps(model).Diameters(model.Simulate(null, Token).Snapshots[0]), "P"));
        Assert.Equal(range, DiameterClasses.TickOf(bar).Replace("–\n", "–").Replace('\n', ' '));
    }

    [Fact]
    public void A_report_has_scripts_only_if_it_is_made_interactive()
    {
        HtmlReport report = HtmlReport.Of(System);

        Assert.Contains("<script", report.Interactive().ToHtml());
        Assert.DoesNotContain("<script", report.ToHtml() + System.ToHtml());
    }

    [Fact]
    public void A_long_run_of_a_large_model_keeps_its_first_last_and_worst_moments()
    {
        int[] kept = Timeline.Keep(moments: 721, valuesEach: 20_000, wanted: 13);

        Assert.Equal([0, 10, 13, 20], kept[..4]);
        Assert.Equal(720, kept[^1]);
        Assert.Equal(721, Timeline.Keep(moments: 721, valuesEach: 300, wanted: 13).Length);
    }

    private static MapItem Item(Figure map, string id) => map.Scene.Layers.SelectMany(layer => layer.Items).Single(item => item.Id == id);

    private static string Label(Figure map, string id) => Item(map, id).MarkAt(0).Label;

    private static object Fact(Figure map, string id, string name) => Item(map, id).Facts().Single(fact => fact.Name == name).Value;

    private static CoupledModel PumpedCounty() => new SystemBuilder(Region.SampleCounty, seed: 1).AddWater(2, 1, 4).AddPower(2, 1, 4).Engineer(cancellation: Token);

    private static string[] Texts(Figure figure) => [.. XDocument.Parse(figure.ToSvg()).Descendants().Where(element => element.Name.LocalName == "text").Select(element => element.Value.Trim())];
}
