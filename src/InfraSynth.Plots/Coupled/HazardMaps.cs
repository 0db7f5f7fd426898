using InfraSynth.Coupled;
using InfraSynth.Resilience;
using InfraSynth.Spatial;
using NetTopologySuite.Geometries;
using Color = ScottPlot.Color;

namespace InfraSynth.Plots;

/// <summary>The maps of a hazard: how strong it is, what one event damages, and who loses service over many.</summary>
internal static class HazardMaps
{
    private const int CellsAcross = 160;

    private static readonly Color[] Pale = [Color.FromHex("#E4ECF7"), Color.FromHex("#BACCE9"), Color.FromHex("#9C96D0")];
    private static readonly Color OverHazard = Color.FromHex("#666666");
    private static readonly MarkScale DamageChances = MarkScale.Along(MarkScale.Heat, "Chance of moderate damage or worse (%)", [5, 10, 25, 50, 75, 95], Symbol.Dot, 4.5f);
    private static readonly MarkScale RepairRates = new("Expected repairs per km", [0.03, 0.1, 0.3, 1], rank => PlotStyle.Ink.Lighten(0.36 - 0.09 * rank), Symbol.Line, rank => 1 + 0.7f * rank);

    public static string NameOf(HazardMeasure measure) => measure switch
    {
        HazardMeasure.Acceleration => "Peak ground acceleration (g)",
        HazardMeasure.Velocity => "Peak ground velocity (m/s)",
        HazardMeasure.LateralSpreading => "Lateral spreading (m)",
        HazardMeasure.Settlement => "Settlement (m)",
        HazardMeasure.LiquefactionChance => "Chance of liquefaction",
        HazardMeasure.Landslide => "Landslide displacement (m)",
        HazardMeasure.LandslideChance => "Chance of a landslide",
        HazardMeasure.FloodDepth => "Flood depth (m)",
        _ => "Wind speed (m/s)",
    };

    public static Figure Intensity(Exposure exposure, HazardMeasure? chosen)
    {
        IReadOnlyList<HazardMeasure> measures = exposure.Field.Measures;
        HazardMeasure measure = chosen ?? measures[0];
        Require.That(measures.Contains(measure), $"The hazard gives no {measure}. It gives {string.Join(", ", measures)}.");
        var maps = new ModelMaps(exposure.Model);
        ILookup<Asset, AssetExposure> rows = exposure.Assets.ToLookup(row => row.Asset);
        MapScene scene = maps.Scene(ItemsOf, exposure.Model.Sectors[0], Layer(exposure, measure));
        return maps.BySector(scene, $"The median of the hazard, which is {exposure.Field.Description}.");

        IEnumerable<MapItem> ItemsOf(int asset)
        {
            AssetExposure? row = rows[exposure.Model.Index[asset]].FirstOrDefault();
            Mark plain = (maps.MarkOf(asset).IsLine ? Marks.PlainLink with { Size = 1 } : Marks.PlainNode) with { Colour = OverHazard };
            Mark mark = row switch
            {
                { Chances: { } chances } => DamageChances[100 * chances.Moderate],
                { ExpectedRepairs: { } repairs, LengthM: > 0 and double lengthM } when plain.IsLine => RepairRates[1000 * repairs / lengthM],
                _ => plain,
            };
            yield return maps.Item(asset, mark, () => row is null ? [] :
            [
                ("Class", row.Class),
                .. row.Medians.Select(median => (NameOf(median.Key), (object?)median.Value)),
                ("Moderate damage or worse (%)", 100 * row.Chances?.Moderate),
                ("Expected repairs", row.ExpectedRepairs),
            ]);
        }
    }

    /// <summary>The median of a measure over the model's ground, as strips of cells that fall in one class.</summary>
    public static SceneLayer Layer(Exposure exposure, HazardMeasure measure)
    {
        CoupledModel model = exposure.Model;
        Envelope ground = MapScene.ExtentOf(model.Sites.Select(site => site.Position).OfType<PlanePoint>()).ExpandedBy(model.Boundary?.EnvelopeInternal ?? new Envelope());
        double cellM = 1.15 * Math.Max(200, ground.MaxExtent) / CellsAcross;
        double[][] medians = [.. Enumerable.Range(0, CellsAcross).Select(row => Enumerable.Range(0, CellsAcross).Select(column => MedianAt(Corner(column + 0.5, row + 0.5))).ToArray())];
        double[] felt = [.. medians.SelectMany(row => row).Where(median => median > 0)];

        double[] edges = EdgesAtAssets(exposure, measure) is [_, ..] inner ? inner : MarkScale.RoundEdges(felt);
        var scale = MarkScale.Along(Pale, NameOf(measure), edges, Symbol.Area, 0);
        Mark? uniform = edges.Length == 0 && felt.Length > 0 ? scale[0] with { Label = HtmlPage.Format(felt[0]) } : null;

        List<MapItem> strips = [];
        foreach ((int row, double[] values) in medians.Index())
        {
            Mark?[] marks = Array.ConvertAll(values, median => median > 0 ? uniform ?? scale[median] : null);
            for (int start = 0, end = 1; end <= CellsAcross; end++)
            {
                if (end < CellsAcross && marks[end] == marks[start])
                    continue;
                if (marks[start] is { } mark)
                    strips.Add(new MapItem("", [Corner(start, row), Corner(end, row), Corner(end, row + 1), Corner(start, row + 1)], mark));
                start = end;
            }
        }

        return new SceneLayer("Hazard", strips) { IsBackdrop = true };

        PlanePoint Corner(double column, double row) => new(ground.Centre.X + (column - CellsAcross / 2.0) * cellM, ground.Centre.Y + (row - CellsAcross / 2.0) * cellM);

        double MedianAt(PlanePoint place)
        {
            (double longitude, double latitude) = model.Projection!.ToGlobe(place);
            return exposure.Field.At(measure, longitude, latitude)?.Median is { } median && double.IsFinite(median) ? median : 0;
        }
    }

    public static Figure Of(Damage damage)
    {
        var maps = new ModelMaps(damage.Model);
        ILookup<Asset, DamageItem> items = damage.Items.ToLookup(item => item.Asset);
        Mark slight = Marks.Leaking with { Label = "Damaged, but working", Colour = PlotStyle.Orange, Size = Marks.Damaged.Size, Rank = 0 };
        return maps.BySector(maps.Scene(ItemsOf, damage.Model.Sectors[0]), "What was damaged. A pipe has one cross, at its middle, however many holes it has.");

        IEnumerable<MapItem> ItemsOf(int asset)
        {
            DamageItem[] own = [.. items[damage.Model.Index[asset]]];
            yield return maps.Item(asset, maps.MarkOf(asset) with { Label = maps.MarkOf(asset).IsLine ? "" : maps.MarkOf(asset).Label }, () => own.Length == 0 ? [] :
            [
                ("Damage", Looks.Listed(own.CountBy(Noun).Select(kind => Prose.Count(kind.Value, kind.Key)))),
                ("Hours of work", own.Sum(item => item.WorkHours)),
                ("Cost", Looks.Count(own.Sum(item => item.Cost))),
            ]);
            if (own.Length == 0)
                yield break;
            bool stops = own.Any(item => item is { Kind: EventKind.Outage or EventKind.Break, StopsAnything: true });
            yield return maps.Overlay(asset, _ => stops ? Marks.Damaged : own.Any(item => item.Kind == EventKind.Leak) ? Marks.Leaking : slight);
        }

        static string Noun(DamageItem item) => item.State == DamageState.None ? Looks.Noun(item.Kind) : $"{HtmlPage.Word(item.State)} failure";
    }

    public static Figure OutageChances(DisasterSummary summary, CoupledModel model, Exposure? exposure)
    {
        var maps = new ModelMaps(model);
        Dictionary<Asset, Estimate> chances = summary.OutageChances.ToDictionary();
        Dictionary<Asset, Estimate> blamed = summary.CriticalAssets.ToDictionary();
        SceneLayer[] hazard = exposure is null ? [] : [Layer(exposure, exposure.Field.Measures[0]) with { IsShown = false }];
        MapScene scene = maps.Scene(ItemsOf, summary.Sectors.MaxBy(sector => summary.PersonHoursWithout(sector).Mean), hazard);
        return maps.BySector(scene, $"The chance that each node loses service, over {Prose.Count(summary.Runs, "event")}. A dot's area grows with its people.");

        IEnumerable<MapItem> ItemsOf(int asset)
        {
            Estimate? chance = chances.TryGetValue(model.Index[asset], out Estimate own) ? own : null;
            Mark mark = chance is null ? maps.PlainMarkOf(asset) : maps.ForPeople(CampaignMaps.OutageChances[100 * own.Mean], asset);
            yield return maps.Item(asset, mark, () =>
            [
                ("Chance of an outage (%)", 100 * chance?.Mean),
                ("95% interval (%)", chance is null ? null : $"{HtmlPage.Format(100 * own.Low, 3)} to {HtmlPage.Format(100 * own.High, 3)}"),
                ("Mean person-hours traced to it", blamed.TryGetValue(model.Index[asset], out Estimate hours) ? Looks.Count(hours.Mean) : null),
            ]);
        }
    }

    /// <summary>The classes tell the assets apart, so a peak beside the model does not stretch them.</summary>
    private static double[] EdgesAtAssets(Exposure exposure, HazardMeasure measure)
    {
        double[] medians = [.. exposure.Assets.Select(row => row.Medians.GetValueOrDefault(measure)).Where(median => median > 0)];

        // Shaking falls steeply away from a fault, so equal steps would put most of a county in the palest class.
        bool isShaking = measure is HazardMeasure.Acceleration or HazardMeasure.Velocity;
        return isShaking && MarkScale.WideningEdges(medians) is { Length: >= 4 } edges ? edges : MarkScale.RoundEdges(medians);
    }
}
