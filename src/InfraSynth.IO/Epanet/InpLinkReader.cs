using System.Globalization;
using InfraSynth.Networks.WaterModels;

namespace InfraSynth.IO;

/// <summary>Reads [PIPES], [PUMPS] and [VALVES], and the [STATUS] and [LEAKAGE] that amend them.</summary>
internal sealed class InpLinkReader(InpDocument document, HydraulicOptions options, MetricPower? metricPower, InpCurves curves, InpElements<WaterLink> links)
{
    private const int MostStatusRanges = 1000;

    private readonly WaterUnits units = new(options);
    private int statusRanges;

    public void Read()
    {
        foreach (InpLine line in document.Data("PIPES", "PUMPS", "VALVES"))
        {
            (string from, string to) = (line.Word(1, "first node"), line.Word(2, "second node"));
            links.Add(line, line.Section switch { "PIPES" => ReadPipe(line, from, to), "PUMPS" => ReadPump(line, from, to), _ => ReadValve(line, from, to) });
        }

        foreach (InpLine line in document.Data("STATUS"))
        {
            foreach (string id in line.Count > 2 ? IdsInRange(line) : [links.Named(line, 0).Id])
                links[id] = WithStatus(links[id], line, line.Count > 2 ? line.Count - 1 : 1);
        }

        foreach (InpLine line in document.Data("LEAKAGE"))
        {
            (double area, double expansion) = (line.Value(1, "leak area"), line.Value(2, "leak expansion"));
            if (area < 0 || expansion < 0)
                throw line.Bad($"the leak area is {line[1]} and its expansion {line[2]}. Both must be 0 or more.");
            if (links.Named(line, 0) is Pipe pipe)
                links[pipe.Id] = pipe with { LeakAreaM2 = area * units.LeakArea(pipe), LeakExpansionM2PerM = expansion * units.LeakArea(pipe) };
        }
    }

    private Pipe ReadPipe(InpLine line, string from, string to)
    {
        // The status may stand in the minor loss's place.
        int statusAt = line.Count == 7 && InpLine.NumberIn(line[6]) is null ? 6 : 7;
        (LinkStatus status, bool check) = line.Count <= statusAt
            ? (LinkStatus.Open, false)
            : line.Choice(statusAt, "status", ("OPEN", (LinkStatus.Open, false)), ("CLOSED", (LinkStatus.Closed, false)), ("CV", (LinkStatus.Open, true)));
        (double length, double diameter) = units.IsMetric ? (100, 254) : (330, 10);
        double roughness = options.HeadLoss switch { HeadLossFormula.HazenWilliams => 130, HeadLossFormula.DarcyWeisbach => 0.0005, _ => 0.01 };
        if (line.Count < 6)
            document.Warn(line.Say($"its length, diameter or roughness is missing, so EPANET's defaults of {length}, {diameter} and {roughness} are used."));
        return new Pipe(line[0], from, to, line.Value(3, "length", length) * units.Length, line.Value(4, "diameter", diameter) * units.Diameter, line.Value(5, "roughness", roughness) * units.Roughness)
        {
            MinorLoss = statusAt == 6 ? 0 : line.Value(6, "minor loss", 0),
            Status = status,
            HasCheckValve = check,
            Description = line.Comment,
        };
    }

    private Pump ReadPump(InpLine line, string from, string to)
    {
        var pump = new Pump(line[0], from, to) { Description = line.Comment };
        if (InpLine.NumberIn(line.Optional(3)) is not null)
            return WithNumbers(pump, line);
        if (line.Count % 2 == 0)
            document.Warn(line.Say($"'{InputFile.Excerpt(line[line.Count - 1])}' has no value after it, and is ignored."));
        for (int value = 4; value < line.Count; value += 2)
        {
            pump = line.Choice(value - 1, "keyword", ("HEAD", 'H'), ("POWER", 'W'), ("SPEED", 'S'), ("PATT", 'P'), ("POWE", 'W'), ("SPEE", 'S')) switch
            {
                'H' => pump with { HeadCurve = curves.Named(line, value, (units.Flow, units.Length)) },
                'W' => pump with { PowerW = line.Value(value, "power") * units.Power(metricPower) },
                'S' => pump with { Speed = line.Value(value, "speed") },
                _ => pump with { SpeedPattern = line[value] },
            };
        }

        if (pump is { HeadCurve: null, PowerW: { } power } && units.IsMetric && metricPower is null)
            document.Warn(line.Say($"it gives {power / 1000:G4} kW, since EPANET 2.3 runs a metric POWER at 1.341 times its value. EPANET 2.2 does not. To read it as kW, give --metric-power kilowatts or EpanetFormat.MetricPower."));
        return pump.HeadCurve is null ? pump : pump with { PowerW = null };
    }

    /// <summary>A pump in EPANET 1's form, which 2.0 and 2.2 still read: a power, a design head and flow, or a shut-off head and two such points.</summary>
    private Pump WithNumbers(Pump pump, InpLine line)
    {
        double[] numbers = [.. Enumerable.Range(3, line.Count - 3).Select(index => line.Value(index, "head, flow or power"))];
        document.Warn(line.Say($"it has bare numbers, which were read as EPANET 2.0 and 2.2 read them. EPANET 2.3 needs HEAD or POWER."));
        return numbers switch
        {
            [var power] => pump with { PowerW = power * units.Power(MetricPower.Kilowatts) },
            [var head, var flow] => WithCurve((flow, head)),
            [var shutoff, var head, var flow, var lastHead, var lastFlow, ..] => WithCurve((0, shutoff), (flow, head), (lastFlow, lastHead)),
            _ => throw line.Bad($"it has {numbers.Length} numbers. Give HEAD and a curve's id, or POWER and a value."),
        };

        Pump WithCurve(params (double Flow, double Head)[] points) =>
            pump with { HeadCurve = InputFile.At(line.Place, () => new Curve(points).Scaled(units.Flow, units.Length)) };
    }

    private Valve ReadValve(InpLine line, string from, string to)
    {
        double diameter = line.Value(3, "diameter") * units.Diameter;
        ValveKind kind = line.Choice(4, "valve type", InpKeywords.Valves);
        bool general = kind == ValveKind.GeneralPurpose;
        double setting = general ? 0 : line.Value(5, "setting", 0) * units.Setting(kind);
        return new Valve(line[0], from, to, diameter, kind, kind == ValveKind.Positional ? Math.Min(100, setting) : setting)
        {
            MinorLoss = line.Value(6, "minor loss", 0),
            Curve = general || (kind == ValveKind.Positional && line.Count > 7) ? curves.Named(line, general ? 5 : 7, units.CurveOf(kind)) : null,
            Description = line.Comment,
        };
    }

    /// <summary>The links from one id to another, compared as numbers if both are, and otherwise as text.</summary>
    private string[] IdsInRange(InpLine line)
    {
        if (++statusRanges > MostStatusRanges)
            throw line.Bad($"the section has over {MostStatusRanges} ranges of links. Give one link and its status on each line.");
        (long first, long last) = (LeadingNumber(line[0]), LeadingNumber(line[1]));
        string[] ids = [.. links.Ids.Where(id => links[id] is not Pipe { HasCheckValve: true }).Where(id => first > 0 && last > 0
            ? LeadingNumber(id) >= first && LeadingNumber(id) <= last
            : string.CompareOrdinal(line[0], id) <= 0 && string.CompareOrdinal(id, line[1]) <= 0)];
        document.Warn(line.Say($"three words are read as a range of links, from '{line[0]}' to '{line[1]}'. It holds {ids.Length}."));
        return ids;

        static long LeadingNumber(string id) => long.TryParse([.. id.TakeWhile(char.IsAsciiDigit)], CultureInfo.InvariantCulture, out long number) ? number : 0;
    }

    private WaterLink WithStatus(WaterLink link, InpLine line, int index)
    {
        if (link is Pipe { HasCheckValve: true })
            throw line.Bad($"the pipe has a check valve, so its status cannot be set. Remove the line or the check valve.");
        if (InpLine.NumberIn(line.Optional(index)) is not { } setting)
        {
            LinkStatus status = line.Choice(index, "status", InpKeywords.Statuses);
            return link is Pump running && status == LinkStatus.Open ? running with { Status = status, Speed = 1 } : link with { Status = status };
        }

        return link switch
        {
            _ when setting < 0 => throw line.Bad($"the setting is {line[index]}. It must be 0 or more."),
            Pump pump => pump with { Speed = setting, Status = setting == 0 ? LinkStatus.Closed : LinkStatus.Open },
            Valve { Kind: ValveKind.GeneralPurpose } => throw line.Bad($"a general purpose valve has no setting. Give OPEN or CLOSED."),
            Valve valve => valve with { Setting = setting * units.Setting(valve), Status = LinkStatus.Active },
            _ => link,
        };
    }
}
