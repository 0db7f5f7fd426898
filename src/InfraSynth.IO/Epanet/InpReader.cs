using System.Text;
using InfraSynth.Networks.WaterModels;
using InfraSynth.Spatial;

namespace InfraSynth.IO;

/// <summary>Turns the sections of an .inp file into a model in SI. Sections may come in any order.</summary>
internal sealed class InpReader
{
    /// <summary>EPANET reads 40 words of a line.</summary>
    private const int MostFactorsInEpanet = 39;

    private readonly InpDocument document;
    private readonly MetricPower? metricPower;
    private readonly InpSettingsReader settings;
    private readonly WaterUnits units;
    private readonly InpCurves curves;
    private readonly Dictionary<string, (InpLine Line, List<double> Factors)> patterns = new(StringComparer.Ordinal);
    private readonly InpElements<WaterNode> nodes = new("node");
    private readonly InpElements<WaterLink> links = new("link");

    private InpReader(InpDocument document, InpExtras extras)
    {
        (this.document, metricPower) = (document, extras.MetricPower);
        settings = new InpSettingsReader(document, extras);
        units = new WaterUnits(settings.Options);
        curves = new InpCurves(document);
    }

    public static WaterModel Read(InpDocument document, InpExtras extras, out IReadOnlyList<string> warnings)
    {
        var reader = new InpReader(document, extras);
        List<(WaterElement Element, InpLine Line)> elements = reader.ReadElements();
        extras.Finish(reader.units, reader.curves.Unused);
        if (extras.CodePage == InputFile.Windows1252 && reader.nodes.Ids.Concat(reader.links.Ids).FirstOrDefault(id => !Ascii.IsValid(id)) is { } example)
            document.Warn($"{document.Source} is not UTF-8, so ids such as '{example}' are read as Windows-1252. If they look wrong, name the encoding, through --encoding or EpanetFormat.Encoding.");
        warnings = [.. document.Warnings];
        return new WaterModel(elements.Select(pair => pair.Element), reader.settings.Options, reader.settings.Times, PlaceOf)
        {
            Title = string.Join('\n', document.All("TITLE").Select(line => line.Text.Trim())),
            Attachment = extras,
        };

        string PlaceOf(WaterElement? element) => elements.Find(pair => ReferenceEquals(pair.Element, element)).Line?.Place ?? document.Source;
    }

    private List<(WaterElement, InpLine)> ReadElements()
    {
        foreach (InpLine line in document.Data("PATTERNS"))
            ReadPattern(line);
        foreach (InpLine line in document.Data("JUNCTIONS"))
            nodes.Add(line, ReadJunction(line));
        foreach (InpLine line in document.Data("RESERVOIRS", "TANKS"))
            nodes.Add(line, line.Count <= 3 ? ReadReservoir(line) : ReadTank(line));
        new InpLinkReader(document, settings.Options, metricPower, curves, links).Read();
        ReadDemands();
        foreach (InpLine line in document.Data("EMITTERS"))
            ReadEmitter(line);
        ReadMap();
        InpTags.Read(document, nodes, links);

        var controls = new InpControlReader(document, units, links);
        return
        [
            .. patterns.Select(pair => ((WaterElement)new Pattern(pair.Key, pair.Value.Factors), pair.Value.Line)),
            .. nodes.All, .. links.All, .. controls.Controls(nodes), .. controls.Rules(nodes),
        ];
    }

    private void ReadPattern(InpLine line)
    {
        if (line.Count - 1 > MostFactorsInEpanet)
            document.Warn(line.Say($"the line has {line.Count - 1} factors, which were all read. EPANET drops those after the {MostFactorsInEpanet}th, so its results will differ. Split the line."));
        patterns.TryAdd(line[0], (line, []));
        for (int i = 1; i < Math.Max(2, line.Count); i++)
            patterns[line[0]].Factors.Add(line.Value(i, "factor"));
    }

    private Junction ReadJunction(InpLine line) => new(line[0], line.Value(1, "elevation", 0) * units.Length)
    {
        Demands = line.Value(2, "demand", 0) != 0 || line.Count > 3 ? [ReadDemand(line, 2)] : [],
        Description = line.Comment,
    };

    private WaterDemand ReadDemand(InpLine line, int index)
    {
        string? pattern = line.Optional(index + 1);
        if (pattern is not null && !patterns.ContainsKey(pattern))
            throw line.Bad($"pattern '{InputFile.Excerpt(pattern)}' is not defined. Add it to [PATTERNS] or correct the id.");
        return new WaterDemand(line.Value(index, "demand") * units.Flow, pattern ?? (patterns.ContainsKey(settings.DefaultPattern) ? settings.DefaultPattern : null));
    }

    private Reservoir ReadReservoir(InpLine line) => new(line[0], line.Value(1, "head") * units.Length) { HeadPattern = line.Optional(2), Description = line.Comment };

    private Tank ReadTank(InpLine line)
    {
        var tank = new Tank(line[0], Length(1, "elevation"), Length(2, "initial level"), Length(3, "lowest level"), Length(4, "highest level"), Length(5, "diameter"))
        {
            MinVolumeM3 = line.Value(6, "lowest volume", 0) * units.Volume,
            VolumeCurve = line.Optional(7) is null or "*" or "" ? null : curves.Named(line, 7, (units.Length, units.Volume)),
            CanOverflow = line.Count > 8 && line.Choice(8, "overflow choice", InpKeywords.YesOrNo),
            Description = line.Comment,
        };
        if (tank.DiameterM == 0)
            document.Warn(line.Say($"its diameter is 0, so its level stays fixed, as in EPANET."));
        return tank;

        double Length(int index, string what) => line.Value(index, what) * units.Length;
    }

    /// <summary>A junction's lines in [DEMANDS] replace the demand on its own line.</summary>
    private void ReadDemands()
    {
        foreach (IGrouping<string, InpLine> lines in document.Data("DEMANDS").Where(line => !InpSettingsReader.IsOldMultiplier(line)).GroupBy(line => line[0]))
        {
            WaterDemand[] demands = [.. lines.Select(line => ReadDemand(line, 1) with { Category = line.Comment })];
            if (nodes.Named(lines.First(), 0) is Junction junction)
                nodes[junction.Id] = junction with { Demands = demands };
        }
    }

    private void ReadEmitter(InpLine line)
    {
        double coefficient = line.Value(1, "emitter coefficient");
        if (coefficient < 0)
            throw line.Bad($"the emitter coefficient is {line[1]}. It must be 0 or more.");
        if (nodes.Named(line, 0) is Junction junction)
            nodes[junction.Id] = junction with { EmitterCoefficient = coefficient * units.Emitter };
    }

    /// <summary>Like EPANET, passes over map lines that are malformed or name nothing.</summary>
    private void ReadMap()
    {
        foreach (InpLine line in document.Data("COORDINATES"))
        {
            if (nodes.Find(line[0]) is { } node && PointIn(line) is { } point)
                nodes[node.Id] = node with { Position = point };
        }

        foreach (IGrouping<string, InpLine> lines in document.Data("VERTICES").GroupBy(line => line[0]))
        {
            if (links.Find(lines.Key) is { } link)
                links[link.Id] = link with { Vertices = [.. lines.Select(PointIn).OfType<PlanePoint>()] };
        }

        static PlanePoint? PointIn(InpLine line) => (InpLine.NumberIn(line.Optional(1)), InpLine.NumberIn(line.Optional(2))) is ({ } x, { } y) ? new PlanePoint(x, y) : null;
    }
}
