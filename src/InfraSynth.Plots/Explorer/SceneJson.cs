using System.Buffers;
using System.Text.Json;
using InfraSynth.Geography;
using InfraSynth.Spatial;
using NetTopologySuite.Geometries;

namespace InfraSynth.Plots;

/// <summary>
/// A scene as scene.js reads it. Marks and repeated words are listed once, places are whole steps of a small unit, and what
/// varies in time is written only when it changes. The writer escapes angle brackets, so the text can stand in a script element.
/// </summary>
internal sealed class SceneJson
{
    private const int UnitsAcross = 1_000_000, GridCorners = 31;
    private readonly MapScene scene;
    private readonly Utf8JsonWriter json;
    private readonly OrderedDictionary<Mark, int> marks = [];
    private readonly OrderedDictionary<string, int> words = [];
    private readonly Envelope extent;
    private readonly double unitM;
    private readonly int steps;

    private SceneJson(MapScene scene, Utf8JsonWriter json)
    {
        (this.scene, this.json) = (scene, json);
        extent = MapScene.ExtentOf(scene.Layers.Where(layer => !layer.IsBackdrop));
        if (extent.IsNull)
            extent = new Envelope(0, 0, 0, 0);
        unitM = PlotStyle.RoundStep(Math.Max(0.05, extent.MaxExtent / UnitsAcross));
        steps = scene.Time?.Hours.Count ?? 1;
    }

    public static string Of(MapScene scene)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer))
            new SceneJson(scene, json).Write();
        return WholeFile.Utf8.GetString(buffer.WrittenSpan);
    }

    private static int NumberIn<T>(OrderedDictionary<T, int> list, T entry)
        where T : notnull => list.TryAdd(entry, list.Count) ? list.Count - 1 : list[entry];

    private void Write()
    {
        json.WriteStartObject();
        json.WriteNumber("unitM", unitM);
        json.WriteBoolean("hasLabels", scene.Layers.SelectMany(layer => layer.Items).Any(item => !item.IsLink && item.IsLabelledAt?.Invoke(0) == true));
        WriteList("layers", scene.Layers.Where(layer => layer.Items.Count > 0), WriteLayer);
        WriteList("outages", scene.Outages, WriteOutage);
        if (scene.Time is { } time)
            WriteTime(time);
        if (scene.Projection is { } projection)
            WriteGlobe(projection);
        WriteList("marks", marks.Keys, WriteMark);
        WriteList("words", words.Keys, json.WriteStringValue);
        json.WriteEndObject();
    }

    private void WriteLayer(SceneLayer layer)
    {
        HashSet<Mark> used = [.. layer.Keys];
        json.WriteStartObject();
        json.WriteString("name", layer.Name);
        json.WriteBoolean("shown", layer.IsShown);
        json.WriteBoolean("backdrop", layer.IsBackdrop);
        json.WriteBoolean("diagram", layer.IsDiagram);
        WriteList("items", layer.Items, item => WriteItem(item, used));
        WriteList("keys", used.Where(mark => mark.Label.Length > 0), mark => json.WriteNumberValue(NumberIn(marks, mark)));
        json.WriteEndObject();
    }

    private void WriteItem(MapItem item, HashSet<Mark> used)
    {
        json.WriteStartArray();
        json.WriteStringValue(item.Id);
        WriteWord(item.Kind);
        WritePath(item.Path);
        WriteChanges(item.MarkAt, mark =>
        {
            json.WriteNumberValue(mark is null ? -1 : NumberIn(marks, mark));
            if (mark is not null)
                used.Add(mark);
        });
        WriteList(null, item.Facts().Where(fact => fact.Value is not null), fact =>
        {
            WriteWord(fact.Name);
            json.WriteStringValue(HtmlPage.PlainText(fact.Value));
        });
        WriteList(null, item.Series, series =>
        {
            json.WriteStartArray();
            WriteWord(series.Name);
            WriteChanges(step => HtmlPage.PlainText(series.ValueAt(step)), json.WriteStringValue);
            json.WriteEndArray();
        });
        json.WriteEndArray();
    }

    private void WritePath(PlanePoint[] path)
    {
        (double lastX, double lastY) = (0, 0);
        WriteList(null, path, point =>
        {
            (double x, double y) = (Math.Round((point.X - extent.MinX) / unitM), Math.Round((point.Y - extent.MinY) / unitM));
            json.WriteNumberValue(x - lastX);
            json.WriteNumberValue(y - lastY);
            (lastX, lastY) = (x, y);
        });
    }

    private void WriteChanges<T>(Func<int, T> valueAt, Action<T> write)
    {
        json.WriteStartArray();
        T? last = default;
        for (int step = 0; step < steps; step++)
        {
            T value = valueAt(step);
            if (step > 0 && EqualityComparer<T>.Default.Equals(value, last))
                continue;
            json.WriteNumberValue(step);
            write(value);
            last = value;
        }

        json.WriteEndArray();
    }

    private void WriteOutage(MapOutage outage)
    {
        json.WriteStartArray();
        json.WriteStringValue(outage.Id);
        json.WriteNumberValue(Math.Round(outage.StartHour, 4));
        if (outage.EndHour is { } end)
            json.WriteNumberValue(Math.Round(end, 4));
        else
            json.WriteNullValue();
        WriteWord(outage.State);
        json.WriteNumberValue(outage.Because ?? -1);
        json.WriteStringValue(outage.Root);
        json.WriteNumberValue(Math.Round(outage.People));
        json.WriteEndArray();
    }

    private void WriteTime(Timeline time)
    {
        json.WriteStartObject("time");
        json.WriteNumber("first", time.First);
        json.WriteBoolean("thinned", time.IsThinned);
        json.WriteNumber("end", time.EndHour);
        json.WriteString("axis", time.Axis);
        WriteList("hours", time.Hours, json.WriteNumberValue);
        WriteList("curves", time.Curves, curve =>
        {
            json.WriteStartObject();
            json.WriteString("name", curve.Name);
            json.WriteString("colour", curve.Colour.ToHex());
            WriteList("percent", curve.Percent, percent => json.WriteNumberValue(double.IsFinite(percent) ? Math.Round(percent, 3) : 0));
            json.WriteEndObject();
        });
        json.WriteEndObject();
    }

    /// <summary>Longitude and latitude at the corners of a grid three times as wide as the map.</summary>
    private void WriteGlobe(Projection projection)
    {
        double sideM = 3 * Math.Max(1000, extent.MaxExtent), spacingM = sideM / (GridCorners - 1);
        (double west, double south) = (extent.Centre.X - sideM / 2, extent.Centre.Y - sideM / 2);
        json.WriteStartObject("globe");
        json.WriteNumber("west", (west - extent.MinX) / unitM);
        json.WriteNumber("south", (south - extent.MinY) / unitM);
        json.WriteNumber("spacing", spacingM / unitM);
        json.WriteNumber("count", GridCorners);
        WriteList("corners", Enumerable.Range(0, GridCorners * GridCorners), corner =>
        {
            (int row, int column) = Math.DivRem(corner, GridCorners);
            (double longitude, double latitude) = projection.UnwrappedGlobe(new PlanePoint(west + column * spacingM, south + row * spacingM));
            json.WriteNumberValue(Math.Round(longitude, 6));
            json.WriteNumberValue(Math.Round(latitude, 6));
        });
        json.WriteEndObject();
    }

    private void WriteMark(Mark mark)
    {
        json.WriteStartObject();
        json.WriteString("label", mark.Label);
        json.WriteString("group", mark.Group);
        json.WriteString("colour", $"#{mark.Colour.R:X2}{mark.Colour.G:X2}{mark.Colour.B:X2}{mark.Colour.A:X2}");
        json.WriteString("symbol", HtmlPage.Word(mark.Symbol));
        json.WriteNumber("size", mark.Size);
        json.WriteNumber("rank", mark.Rank);
        json.WriteNumber("depth", mark.Depth);
        json.WriteBoolean("isLine", mark.IsLine);
        json.WriteBoolean("prominent", mark.IsProminent);
        json.WriteBoolean("toScale", mark.IsToScale);
        json.WriteEndObject();
    }

    private void WriteWord(string word) => json.WriteNumberValue(NumberIn(words, word));

    private void WriteList<T>(string? name, IEnumerable<T> items, Action<T> write)
    {
        if (name is not null)
            json.WritePropertyName(name);
        json.WriteStartArray();
        foreach (T item in items)
            write(item);
        json.WriteEndArray();
    }
}
