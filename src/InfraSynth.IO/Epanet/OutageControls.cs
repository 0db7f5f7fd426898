using InfraSynth.Networks.WaterModels;

namespace InfraSynth.IO;

/// <summary>Restates outages with timed controls, since EPANET has nothing that overrides a link's own controls.</summary>
internal static class OutageControls
{
    /// <summary>The same hydraulics with no outage. A link that something else can switch gets a shut-off valve in series.</summary>
    public static WaterModel Replace(WaterModel model)
    {
        if (model.Outages.Count == 0)
            return model;
        HashSet<string> switched =
        [
            .. model.Controls.Select(control => control.Action.Link),
            .. model.Rules.SelectMany(rule => rule.Then.Concat(rule.Else)).Select(action => action.Link),
            .. model.Links.Where(link => link is Pipe { HasCheckValve: true } or Pump { SpeedPattern: not null }).Select(link => link.Id),
        ];
        List<WaterElement> changes = [];
        int number = 0;
        foreach (IGrouping<string, Outage> outages in model.Outages.GroupBy(outage => outage.Link))
        {
            WaterLink link = model.Link(outages.Key);
            if (switched.Contains(link.Id))
                link = AddShutOff(model, link, FreeId(), changes);
            if (link.Status != LinkStatus.Closed)
                changes.AddRange(Switches(link, [.. outages]));
        }

        return model.Without(model.Outages).With(changes);

        string FreeId()
        {
            string id = $"outage{++number}";
            return model.NodeIndex.ContainsKey(id) || model.LinkIndex.ContainsKey(id) ? FreeId() : id;
        }
    }

    /// <summary>The valve goes at the end whose pressure the link does not hold.</summary>
    private static Valve AddShutOff(WaterModel model, WaterLink link, string id, List<WaterElement> changes)
    {
        bool upstream = link is Valve { Kind: ValveKind.PressureReducing };
        WaterNode end = model.Node(upstream ? link.From : link.To);
        var valve = new Valve(id, upstream ? end.Id : id, upstream ? id : end.Id, 0.3, ValveKind.Throttle, 0) { Status = LinkStatus.Open, Description = $"Outage of {link.Id}" };
        changes.AddRange(new Junction(id, end.DatumM) { Position = end.Position }, valve, upstream ? link with { From = id } : link with { To = id });
        return valve;
    }

    private static IEnumerable<Control> Switches(WaterLink link, Outage[] outages)
    {
        LinkAction restore = link switch
        {
            Pump pump => LinkAction.Set(link.Id, pump.Speed),
            Valve { Status: LinkStatus.Active, Kind: not ValveKind.GeneralPurpose } valve => LinkAction.Set(link.Id, valve.Setting),
            _ => LinkAction.Open(link.Id),
        };
        bool isOut = false;
        foreach (TimeSpan time in outages.SelectMany(outage => new[] { outage.Start, outage.End }).OfType<TimeSpan>().Order())
        {
            if (isOut != (isOut = outages.Any(outage => outage.Covers(time.WholeSeconds()))))
                yield return Control.AtTime(time, isOut ? LinkAction.Close(link.Id) : restore);
        }
    }
}
