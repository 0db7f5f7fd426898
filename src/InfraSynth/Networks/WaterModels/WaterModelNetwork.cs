using InfraSynth.Geography;
using InfraSynth.Numerics;
using InfraSynth.Spatial;

namespace InfraSynth.Networks.WaterModels;

/// <summary>Turns a water model into a network, for measures, calibration and layouts.</summary>
public static class WaterModelNetwork
{
    /// <summary>A pump whose curve is one point is taken to pass this many times that point's flow at most.</summary>
    private const double RunOut = 1.5;

    /// <summary>The speed in m/s at which a pump's link is given its diameter.</summary>
    private const double PumpSpeedMS = 2;

    /// <summary>
    /// The model's graph, with the same ids. Reservoirs and inflows are supplies, junctions that draw water are demands, and
    /// the rest pass flow on. Tanks are supplies only in a model with no reservoir. Closed links are left out, and a pump is a
    /// link with the capacity of its curve. <see cref="Network.Notes"/> tells what else is dropped.
    /// </summary>
    /// <param name="model">The model.</param>
    /// <param name="metresPerMapUnit">The scale of its coordinates, or null to find it from the pipes' lengths.</param>
    /// <param name="demand">What one person uses, which turns each mean demand into a population. Null for the default.</param>
    /// <exception cref="InvalidInputException">A piece of the model has no coordinates.</exception>
    public static Network ToNetwork(this WaterModel model, double? metresPerMapUnit = null, DemandModel? demand = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        double scale = Require.Positive(metresPerMapUnit ?? WaterMap.MetresPerUnit(model), "The scale of the map");
        return Convert(model, point => new PlanePoint(scale * point.X, scale * point.Y), null, demand);
    }

    /// <summary>The graph of a model whose coordinates are longitudes and latitudes.</summary>
    /// <exception cref="InvalidInputException">A piece of the model has no coordinates, or a node is out of the projection's reach.</exception>
    public static Network ToNetwork(this WaterModel model, Projection projection, DemandModel? demand = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(projection);
        return Convert(model, point => projection.ToPlane(point.X, point.Y), projection, demand);
    }

    /// <summary>
    /// Whether each link carries water in normal operation. One that starts closed does only if something in the model can open
    /// it, and it is a pump or the only way to some node.
    /// </summary>
    internal static bool[] LinksInUse(this WaterModel model)
    {
        HashSet<string> neverOpen = model.LinksThatNeverOpen();
        bool[] inUse = [.. model.Links.Select(link => link.Status != LinkStatus.Closed || (link is Pump && !neverOpen.Contains(link.Id)))];

        DisjointSets pieces = new Adjacency(model.Nodes.Count, model.Ends).Pieces(link => inUse[link]);
        for (int link = 0; link < inUse.Length; link++)
            inUse[link] |= !neverOpen.Contains(model.Links[link].Id) && pieces.Join(model.Ends[link].From, model.Ends[link].To);
        return inUse;
    }

    /// <summary>The ids of the links that start closed, and that no control, rule or pattern opens.</summary>
    internal static HashSet<string> LinksThatNeverOpen(this WaterModel model)
    {
        IEnumerable<LinkAction> actions = model.Controls.Select(control => control.Action).Concat(model.Rules.SelectMany(rule => rule.Then.Concat(rule.Else)));
        IEnumerable<string> opened = actions.Where(action => action.Status != LinkStatus.Closed).Select(action => action.Link);
        IEnumerable<WaterLink> closed = model.Links.Where(link => link.Status == LinkStatus.Closed && link is not Pump { SpeedPattern: not null });
        return [.. closed.Select(link => link.Id).Except(opened)];
    }

    private static Network Convert(WaterModel model, Func<PlanePoint, PlanePoint> toMetres, Projection? projection, DemandModel? demand)
    {
        double perPerson = (demand ?? new DemandModel()).Validated().WaterPerPersonM3S;
        double[] meanDemands = model.MeanDemands();
        PlanePoint?[] positions = WaterMap.Positions(model);
        bool hasReservoir = model.Nodes.Any(node => node is Reservoir);
        bool[] inUse = model.LinksInUse();
        WaterLink[] closed = [.. model.Links.Where((_, link) => !inUse[link])];
        IEnumerable<Link> links = model.Links.Where((_, link) => inUse[link]).Select(LinkFor);
        return new Network(Sector.Water, model.Nodes.Select(NodeFor), links, projection) { Notes = [.. Dropped(model, closed)] };

        Node NodeFor(WaterNode source, int index)
        {
            PlanePoint position = positions[index]
                ?? throw Require.Bad($"{source.Label} has no coordinates, nor has any node joined to it. Give the nodes positions, in [COORDINATES] for a file.");
            var node = new Node(source.Id, NodeRole.Transmission, toMetres(position)) { ElevationM = source.DatumM };
            if (source is not Junction)
                return source is Reservoir || !hasReservoir ? node with { Role = NodeRole.Supply } : node;
            return meanDemands[index] switch
            {
                > 0 and double mean => node with { Role = NodeRole.Demand, Population = mean / perPerson, IsJunction = true },
                < 0 and double mean => node with { Role = NodeRole.Supply, Capacity = -mean },
                _ => node with { IsJunction = true },
            };
        }
    }

    private static Link LinkFor(WaterLink source)
    {
        var link = new Link(source.Id, source.From, source.To);
        if (source is Pipe pipe)
            return link with { LengthM = pipe.LengthM, DiameterM = pipe.DiameterM };
        if (source is Valve valve)
            return link with { DiameterM = valve.DiameterM, Capacity = valve is { Kind: ValveKind.FlowControl, Status: LinkStatus.Active, Setting: > 0 } ? valve.Setting : null };

        var pump = (Pump)source;
        double mostFlow = pump.HeadCurve?.Points is [_, _, ..] points ? points[^1].X : RunOut * pump.DutyFlowM3S;
        double capacity = mostFlow * (pump.Speed > 0 ? pump.Speed : 1);
        return link with { Capacity = capacity, DiameterM = Math.Sqrt(4 * capacity / (Math.PI * PumpSpeedMS)) };
    }

    private static IEnumerable<string> Dropped(WaterModel model, WaterLink[] closed)
    {
        if (closed.Length > 0)
            yield return $"Closed links are left out: {string.Join(", ", closed.Take(10).Select(link => link.Id))}{(closed.Length > 10 ? $" and {closed.Length - 10} more" : "")}.";
        (int Count, string Noun, string What)[] losses =
        [
            (model.Nodes.OfType<Tank>().Count(), "tank", "storage"),
            (model.Links.OfType<Pump>().Count(), "pump", "lift and direction"),
            (model.Links.OfType<Valve>().Count(), "valve", "pressure settings"),
            (model.Links.OfType<Pipe>().Count(), "pipe", "roughness, minor losses, check valves and leaks"),
            (model.Nodes.OfType<Junction>().Count(junction => junction.EmitterCoefficient > 0), "emitter", "flow"),
            (model.Patterns.Count, "pattern", "variation"),
            (model.Controls.Count + model.Rules.Count + model.Outages.Count, "control", "effect"),
        ];
        foreach ((int count, string noun, string what) in losses.Where(loss => loss.Count > 0))
            yield return $"A network drops the {what} of {Prose.Count(count, noun)}.";
        if (model.Links.Any(link => link is Pump { PowerW: not null }))
            yield return "A pump of constant power is given its capacity as if it lifted by 30 m.";
        yield return "To study service with the model's own hydraulics, put it in a CoupledModel instead.";
    }
}
