using System.Text;
using InfraSynth.Networks.WaterModels;
using InfraSynth.Spatial;

namespace InfraSynth.IO;

/// <summary>Writes a model as an .inp file. It uses EPANET 2.2's and 2.3's additions only where the model needs them.</summary>
internal sealed class InpWriter
{
    private const int FactorsPerLine = 6;

    private readonly WaterModel model;
    private readonly WaterUnits units;
    private readonly InpExtras extras;
    private readonly InpText text;
    private readonly MetricPower? metricPower;
    private readonly OrderedDictionary<(Curve Curve, string Kind), (string Id, double XUnit, double YUnit)> curves = [];
    private readonly HashSet<string> curveIds;

    private InpWriter(WaterModel model, Encoding encoding, MetricPower? metricPower)
    {
        (this.model, units, extras, text) = (model, new WaterUnits(model.Options), InpExtras.Of(model), new InpText(encoding));
        curveIds = [.. extras.CurveIds];
        this.metricPower = metricPower ?? extras.MetricPower;
    }

    public static string Write(WaterModel model, Encoding encoding, MetricPower? metricPower) => new InpWriter(OutageControls.Replace(model), encoding, metricPower).Write();

    private string Write()
    {
        text.Section("TITLE");
        text.Lines(model.Title.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries).Select(line => line[0] is '[' or '"' ? $"- {line}" : line));
        WriteNodes();
        WriteLinks();
        WriteJunctionDetails();
        WriteLinkDetails();
        WritePatterns();
        WriteCurves();
        new InpControlWriter(model, units, text).Write();
        var settings = new InpSettingsWriter(model, units, text);
        settings.WriteTimes();
        text.Lines(extras.Lines("TIMES", model, curveIds));
        settings.WriteOptions(extras.UnusedPressures);
        text.Lines(extras.Lines("OPTIONS", model, curveIds));
        WriteMap();
        foreach (string section in InpDocument.KeptSections)
        {
            text.Section(section);
            IEnumerable<string> kept = extras.Lines(section, model, curveIds);
            text.Lines(section == "TAGS" ? InpTags.Lines(model, kept) : kept);
        }

        return $"{text}\n[END]\n{extras.Trailer}".TrimEnd() + "\n";
    }

    private static bool HasPlainDemand(Junction junction) => junction.Demands is [] or [{ Category: null }];

    private void WriteNodes()
    {
        text.Section("JUNCTIONS", "Id, elevation, demand, pattern");
        foreach (Junction junction in model.Nodes.OfType<Junction>())
        {
            WaterDemand demand = HasPlainDemand(junction) && junction.Demands is [var only] ? only : default;
            text.CommentedRow(junction.Description, text.Id(junction.Id), junction.ElevationM / units.Length, demand.BaseM3S / units.Flow, demand.Pattern);
        }

        text.Section("RESERVOIRS", "Id, head, pattern");
        foreach (Reservoir reservoir in model.Nodes.OfType<Reservoir>())
            text.CommentedRow(reservoir.Description, text.Id(reservoir.Id), reservoir.HeadM / units.Length, reservoir.HeadPattern);

        text.Section("TANKS", "Id, elevation, initial level, lowest level, highest level, diameter, lowest volume, volume curve, overflow");
        foreach (Tank tank in model.Nodes.OfType<Tank>())
        {
            text.CommentedRow(tank.Description, text.Id(tank.Id), tank.ElevationM / units.Length, tank.InitialLevelM / units.Length, tank.MinLevelM / units.Length,
                tank.MaxLevelM / units.Length, tank.DiameterM / units.Length, tank.MinVolumeM3 / units.Volume,
                NameOf(tank.VolumeCurve, "VOLUME", tank.Id, (units.Length, units.Volume)) ?? (tank.CanOverflow ? "*" : null), tank.CanOverflow ? "YES" : null);
        }
    }

    private void WriteLinks()
    {
        text.Section("PIPES", "Id, from, to, length, diameter, roughness, minor loss, status");
        foreach (Pipe pipe in model.Links.OfType<Pipe>())
        {
            text.CommentedRow(pipe.Description, text.Id(pipe.Id), pipe.From, pipe.To, pipe.LengthM / units.Length, pipe.DiameterM / units.Diameter,
                pipe.Roughness / units.Roughness, pipe.MinorLoss, pipe.HasCheckValve ? "CV" : InpKeywords.Statuses.WordFor(pipe.Status));
        }

        text.Section("PUMPS", "Id, from, to, properties");
        WarnOfMetricPower();
        foreach (Pump pump in model.Links.OfType<Pump>())
        {
            text.CommentedRow(pump.Description, text.Id(pump.Id), pump.From, pump.To,
                pump.PowerW is { } power ? $"POWER {InpText.Number(power / units.Power(metricPower))}" : $"HEAD {NameOf(pump.HeadCurve, "PUMP", pump.Id, (units.Flow, units.Length))}",
                pump.Speed == 1 ? null : $"SPEED {InpText.Number(pump.Speed)}", pump.SpeedPattern is null ? null : $"PATTERN {pump.SpeedPattern}");
        }

        text.Section("VALVES", "Id, from, to, diameter, type, setting, minor loss, curve");
        foreach (Valve valve in model.Links.OfType<Valve>())
        {
            bool general = valve.Kind == ValveKind.GeneralPurpose;
            string? curve = NameOf(valve.Curve, general ? "HEADLOSS" : "VALVE", valve.Id, units.CurveOf(valve.Kind));
            text.CommentedRow(valve.Description, text.Id(valve.Id), valve.From, valve.To, valve.DiameterM / units.Diameter, InpKeywords.Valves.WordFor(valve.Kind),
                general ? curve : valve.Setting / units.Setting(valve), valve.MinorLoss, general ? null : curve);
        }
    }

    private void WriteJunctionDetails()
    {
        text.Section("DEMANDS", "Junction, demand, pattern, category");
        foreach (Junction junction in model.Nodes.OfType<Junction>().Where(junction => !HasPlainDemand(junction)))
        {
            foreach (WaterDemand demand in junction.Demands)
                text.CommentedRow(demand.Category, junction.Id, demand.BaseM3S / units.Flow, demand.Pattern);
        }

        text.Section("EMITTERS", "Junction, coefficient");
        foreach (Junction junction in model.Nodes.OfType<Junction>().Where(junction => junction.EmitterCoefficient > 0))
            text.Row(junction.Id, junction.EmitterCoefficient / units.Emitter);
    }

    private void WriteLinkDetails()
    {
        text.Section("LEAKAGE", "Pipe, leak area, leak expansion");
        foreach (Pipe pipe in model.Links.OfType<Pipe>().Where(pipe => pipe.LeakAreaM2 + pipe.LeakExpansionM2PerM > 0))
            text.Row(pipe.Id, pipe.LeakAreaM2 / units.LeakArea(pipe), pipe.LeakExpansionM2PerM / units.LeakArea(pipe));

        text.Section("STATUS", "Link, status");
        foreach (WaterLink link in model.Links.Where(link => link is Pump { Status: LinkStatus.Closed } or Valve { Status: not LinkStatus.Active }))
            text.Row(link.Id, InpKeywords.Statuses.WordFor(link.Status));
    }

    private void WritePatterns()
    {
        text.Section("PATTERNS", "Id, factors");
        foreach (Pattern pattern in model.Patterns)
        {
            foreach (double[] factors in pattern.Factors.Chunk(FactorsPerLine))
                text.Row([text.Id(pattern.Id), .. factors.Cast<object>()]);
        }
    }

    /// <summary>The comment before each curve tells EPANET's editor its kind.</summary>
    private void WriteCurves()
    {
        text.Section("CURVES", "Id, x, y");
        foreach (((Curve curve, string kind), (string id, double xUnit, double yUnit)) in curves)
            WriteCurve(id, kind, curve.Points.Select(point => (point.X / xUnit, point.Y / yUnit)));
        foreach ((string id, bool isEfficiency, IEnumerable<(double, double)> points) in extras.Curves(units))
            WriteCurve(id, isEfficiency ? "EFFICIENCY" : null, points);

        void WriteCurve(string id, string? kind, IEnumerable<(double, double)> points)
        {
            if (kind is not null)
                text.Line($";{kind}:");
            foreach ((double x, double y) in points)
                text.Row(text.Id(id), x, y);
        }
    }

    private void WriteMap()
    {
        text.Section("COORDINATES", "Node, x, y");
        foreach (WaterNode node in model.Nodes.OrderBy(node => node switch { Junction => 0, Reservoir => 1, _ => 2 }))
        {
            if (node.Position is (double x, double y))
                text.Row(node.Id, x, y);
        }

        text.Section("VERTICES", "Link, x, y");
        foreach (WaterLink link in model.Links.OrderBy(link => link switch { Pipe => 0, Pump => 1, _ => 2 }))
        {
            foreach (PlanePoint vertex in link.Vertices)
                text.Row(link.Id, vertex.X, vertex.Y);
        }
    }

    /// <summary>Lists a curve for writing, under its own id, its user's or a numbered one, whichever is free first.</summary>
    private string? NameOf(Curve? curve, string kind, string user, (double X, double Y) curveUnits)
    {
        if (curve is null)
            return null;
        if (!curves.ContainsKey((curve, kind)))
        {
            IEnumerable<string> numbered = Enumerable.Range(curves.Count + 1, curveIds.Count + 1).Select(number => $"curve{number}");
            curves[(curve, kind)] = (numbered.Prepend(user).Prepend(curve.Id ?? user).First(id => text.CanHold(id) && id != "*" && curveIds.Add(id)), curveUnits.X, curveUnits.Y);
        }

        return curves[(curve, kind)].Id;
    }

    /// <summary>No number is right for every EPANET, so both the user and the file are told which one this suits.</summary>
    private void WarnOfMetricPower()
    {
        if (!units.IsMetric || !model.Links.Any(link => link is Pump { PowerW: not null }))
            return;
        string warning = metricPower == MetricPower.Kilowatts
            ? "Pump POWER is written in kW, for EPANET 2.0 and 2.2. EPANET 2.3.5 will run it 34% too strong."
            : "Pump POWER is written as kW / 1.341, for EPANET 2.3.5. EPANET 2.0 and 2.2 will run it 25% too weak.";
        text.Line($";{warning}");
        InputLog.Note($"{warning} A head curve, or US units, suit every version.");
    }
}
