using System.Text;
using InfraSynth.Networks.WaterModels;

namespace InfraSynth.IO;

/// <summary>What a file holds beyond its hydraulics. It travels with the model, and is not modified once the file is read.</summary>
internal sealed class InpExtras
{
    private static readonly InpExtras None = new();

    private readonly List<InpLine> lines = [];
    private WaterUnits units = new(new HydraulicOptions());
    private (string Id, (double X, double Y)[] Points)[] curves = [];

    public InpExtras(InpDocument document, Encoding? codePage, MetricPower? metricPower)
    {
        (CodePage, MetricPower) = (codePage, metricPower);
        Trailer = string.Join('\n', document.ForeignLines.Append(document.Trailer)).Trim();
        foreach (InpLine line in InpDocument.KeptSections.SelectMany(document.All))
            Keep(line);
    }

    private InpExtras() => Trailer = "";

    /// <summary>What goes after [END]. Sections that EPANET does not know go there too, since it refuses them anywhere else.</summary>
    public string Trailer { get; }

    /// <summary>The encoding in which the file was read, or null for Unicode.</summary>
    public Encoding? CodePage { get; }

    /// <summary>What the user said that a metric POWER means, or null.</summary>
    public MetricPower? MetricPower { get; }

    /// <summary>The pressure limits of a file that does not use them.</summary>
    public PressureDrivenDemand? UnusedPressures { get; set; }

    public IEnumerable<string> CurveIds => curves.Select(curve => curve.Id);

    public static InpExtras Of(WaterModel model) => model.Attachment as InpExtras ?? None;

    // A copy, so that the model does not keep the whole file's text alive.
    public void Keep(InpLine line) => lines.Add(new InpLine("", line.Number, line.Section, line.Text.ToString().AsMemory()));

    public void Finish(WaterUnits fileUnits, IEnumerable<(string, (double, double)[])> unusedCurves) => (units, curves) = (fileUnits, [.. unusedCurves]);

    /// <summary>Windows-1252 gives back every byte that was read as such, whatever code page the author used.</summary>
    public Encoding EncodingFor(WaterModel model)
    {
        string words = string.Concat([
            model.Title, .. model.Nodes.Select(node => node.Id + node.Description), .. model.Links.Select(link => link.Id + link.Description),
            .. model.Patterns.Select(pattern => pattern.Id), .. model.Rules.Select(rule => rule.Id)]);
        return CodePage is not null && CodePage.GetString(CodePage.GetBytes(words)) == words ? CodePage : WholeFile.Utf8;
    }

    /// <summary>The curves that the hydraulics do not use. Those of efficiency follow a change of flow unit.</summary>
    public IEnumerable<(string Id, bool IsEfficiency, IEnumerable<(double X, double Y)> Points)> Curves(WaterUnits target)
    {
        HashSet<string> efficiencies = [.. lines.Where(line => line.Section == "ENERGY" && line.Is(0, "PUMP") && line.Is(2, "EFFI")).Select(line => line[line.Count - 1])];
        return curves.Select(curve => (curve.Id, efficiencies.Contains(curve.Id),
            curve.Points.Select(point => (efficiencies.Contains(curve.Id) ? point.X * units.Flow / target.Flow : point.X, point.Y))));
    }

    /// <summary>A section's lines for a model that may have changed: without what it has lost, and in its present units.</summary>
    public IEnumerable<string> Lines(string section, WaterModel model, ICollection<string> curveIds)
    {
        double perLength = units.Length / new WaterUnits(model.Options).Length;
        bool zeroOrder = lines.Any(line => line.Section == "REACTIONS" && line.Is(0, "ORDER") && line.Is(1, "WALL") && InpLine.NumberIn(line.Optional(2)) == 0);
        return lines.Where(line => line.Section == section).Select(line => line switch
        {
            { Count: < 2 } => line.Text.ToString(),
            { Section: "REPORT" } when line.Is(0, "NODE") || line.Is(0, "LINK") => ReportList(line, line.Is(0, "NODE") ? model.NodeIndex : model.LinkIndex),
            _ when !NamesOnlyWhatExists(line, model, curveIds) => null,
            { Section: "REACTIONS" } when line.Is(0, "WALL") || (line.Is(0, "GLOB") && line.Is(1, "WALL")) || line.Is(0, "ROUG") =>
                Rescaled(line, zeroOrder ? 1 / (perLength * perLength) : perLength),
            { Section: "OPTIONS" } when line.Is(0, "DIFF") && InpLine.NumberIn(line[1]) <= 1e-4 => Rescaled(line, perLength * perLength),
            _ => line.Text.ToString(),
        }).OfType<string>();
    }

    private static string Rescaled(InpLine line, double factor) => factor != 1 && InpLine.NumberIn(line[line.Count - 1]) is { } value
        ? $" {string.Join(' ', line.Words[..^1])} {InpText.Number(value * factor)}"
        : line.Text.ToString();

    private static string? ReportList(InpLine line, Dictionary<string, int> present)
    {
        string[] ids = [.. line.Words.Skip(1).Where(id => present.ContainsKey(id) || InpLine.Starts(id, "ALL") || InpLine.Starts(id, "NONE"))];
        return ids.Length == line.Count - 1 ? line.Text.ToString() : ids.Length > 0 ? $" {line[0]} {string.Join(' ', ids)}" : null;
    }

    private static bool NamesOnlyWhatExists(InpLine line, WaterModel model, ICollection<string> curveIds)
    {
        string last = line[line.Count - 1];
        return line.Section switch
        {
            "TAGS" => line.Is(0, "NODE") ? HasNode(1) : HasLink(1),
            "QUALITY" => line.Count > 2 || HasNode(0),
            "MIXING" => HasNode(0),
            "SOURCES" => HasNode(0) && (line.Count < 4 || last is "*" or "" || model.PatternIndex.ContainsKey(last)),
            "REACTIONS" when line.Count == 3 && line.Is(0, "TANK") => HasNode(1),
            "REACTIONS" when line.Count == 3 && (line.Is(0, "BULK") || line.Is(0, "WALL")) => HasLink(1),
            "ENERGY" when line.Is(0, "PUMP") && !HasLink(1) => false,
            "ENERGY" when line.Is(line.Count - 2, "PATT") => model.PatternIndex.ContainsKey(last),
            "ENERGY" when line.Is(0, "PUMP") && line.Is(2, "EFFI") => curveIds.Contains(last),
            "OPTIONS" when line.Is(1, "TRACE") && line.Count > 2 => HasNode(2),
            _ => true,
        };

        bool HasNode(int index) => model.NodeIndex.ContainsKey(line[index]);

        bool HasLink(int index) => model.LinkIndex.ContainsKey(line[index]);
    }
}
