using System.Text.RegularExpressions;
using System.Xml.Linq;
using InfraSynth.Ensembles;
using InfraSynth.Flow;
using InfraSynth.Generation;
using InfraSynth.Geography;
using InfraSynth.Networks;
using InfraSynth.Spatial;
using InfraSynth.Tests;
using SkiaSharp;

namespace InfraSynth.Plots.Tests;

public sealed partial class PictureTests
{
    private static readonly SystemBuilder Builder = new SystemBuilder(Region.SampleCounty, seed: 1).AddWater(1, 1, 4).AddPower(2, 1, 4).AddGas(1, 0, 3).Couple();
    private static readonly InfrastructureSystem System = Builder.Build();

    [Fact]
    public void A_map_shows_each_network_in_its_colour_above_the_legend()
    {
        using SKBitmap picture = SKBitmap.Decode(SystemMap.Of(System).ToPng());

        SKColor[] map = picture.Pixels[..(picture.Width * (picture.Height * 4 / 5))];
        Assert.All(["#0072B2", "#D55E00", "#009E73"], colour => Assert.InRange(map.Count(SKColor.Parse(colour).Equals), 500, map.Length / 20));
    }

    [Theory]
    [InlineData(30_000, 4000)]
    [InlineData(300, 900)]
    public void A_map_is_true_to_scale_with_north_up(double east, double north)
    {
        Node[] nodes = [new("a", NodeRole.Demand, new PlanePoint(5e5, 4e6)), new("b", NodeRole.Demand, new PlanePoint(5e5 + east, 4e6 + north))];

        XElement[] dots = [.. XDocument.Parse(SystemMap.Of(new Network(Sector.Gas, nodes, [])).ToSvg()).Descendants()
            .Where(element => element.Name.LocalName == "ellipse" && (string)element.Attribute("fill") == "#009E73")];

        Assert.Equal(north / east, Step("cy") / -Step("cx"), tolerance: 0.002 * north / east);

        double Step(string axis) => (double)dots[1].Attribute(axis) - (double)dots[0].Attribute(axis);
    }

    [Fact]
    public void A_picture_is_the_same_in_any_culture_and_from_any_thread()
    {
        Figure figure = SystemMap.Panels(System);
        byte[] expected = figure.ToPng(0.5);

        Parallel.ForEach(["de-DE", "tr-TR", "ar-SA"], culture =>
        {
            using var scope = new CultureScope(culture);
            Assert.Equal(expected, figure.ToPng(0.5));
        });
    }

    [Fact]
    public void The_daily_curves_name_their_quantities_and_seasons()
    {
        string[] texts = Texts(Chart.Of(FlowProblem.For(System).SolveSchedule().Solution));
        Assert.All(["Plant load", "Water flow", "Gas pressure", "Summer", "Winter"], label => Assert.Contains(label, texts));
    }

    [Fact]
    public void A_comparison_has_a_real_value_only_when_one_is_known()
    {
        var ensemble = new Ensemble(new SystemBuilder(Region.SampleCounty).AddGas(1, 0, 3, Wiring.Published), 2);

        Assert.DoesNotContain("Real network", Texts(Chart.Of(ensemble.Compare())));
        Assert.Contains("Real network", Texts(Chart.Of(ensemble.Compare(new ComparisonOptions { References = [System.Gas] }))));
    }

    [Fact]
    public void A_report_is_self_contained_and_keeps_names_as_text()
    {
        const string Name = "<script>alert('x')</script>";
        Node[] nodes = [new(Name, NodeRole.Supply, default), new("town", NodeRole.Demand, new PlanePoint(1000, 0)) { Population = 5000 }];
        InfrastructureSystem system = new SystemBuilder().Add(new Network(Sector.Power, nodes, [new("line", Name, "town")])).Build();

        string html = HtmlReport.Of(FlowProblem.For(system).Solve().Solution).ToHtml();

        Assert.Contains("&lt;script&gt;", html);
        Assert.DoesNotContain("<script", html);
        Assert.Equal(["data", "data"], Sources().Matches(html).Select(match => match.Groups[1].Value));
    }

    [Fact]
    public void A_picture_is_saved_in_the_format_of_its_name()
    {
        using var temp = new TempFolder();
        Figure figure = SystemMap.Of(new Network(Sector.Water, [new("only", NodeRole.Supply, default)], []));

        figure.Save(temp["map.PNG"]);
        figure.Save(temp["map.svg"]);

        Assert.Equal("PNG"u8, File.ReadAllBytes(temp["map.PNG"]).AsSpan(1, 3));
        Assert.Equal("svg", XDocument.Load(temp["map.svg"]).Root.Name.LocalName);
        Assert.Throws<InvalidInputException>(() => figure.Save(temp["map.pdf"]));
    }

    private static string[] Texts(Figure figure) =>
        [.. XDocument.Parse(figure.ToSvg()).Descendants().Where(element => element.Name.LocalName == "text").Select(element => element.Value.Trim())];

    [GeneratedRegex("(?:src|href)=\"([^:\"]*)")]
    private static partial Regex Sources();
}
