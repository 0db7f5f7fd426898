using InfraSynth.Geography;
using InfraSynth.Spatial;

namespace InfraSynth.Networks.WaterModels;

/// <summary>Turns a water model into a network, for measures, calibration and coupling.</summary>
public static class WaterModelNetwork
{
    /// <summary>
    /// The model's graph, with the same ids. Reservoirs and inflows are supplies, junctions that draw water are demands, and
    /// the rest pass flow on. Tanks are supplies only in a model with no reservoir. Closed links are kept.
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

    private static Network Convert(WaterModel model, Func<PlanePoint, PlanePoint> toMetres, Projection? projection, DemandModel? demand)
    {
        double perPerson = (demand ?? new DemandModel()).Validated().WaterPerPersonM3S;
        double[] meanFactors = [.. model.Patterns.Select(pattern => pattern.Factors.Average())];
        bool hasReservoir = model.Nodes.Any(node => node is Reservoir);
        IEnumerable<Link> links = model.Links.Select(link => new Link(link.Id, link.From, link.To)
        {
            LengthM = (link as Pipe)?.LengthM ?? 0,
            DiameterM = (link as Pipe)?.DiameterM ?? (link as Valve)?.DiameterM,
        });
        return new Network(Sector.Water, model.Nodes.Zip(WaterMap.Positions(model), NodeFor), links, projection);

        Node NodeFor(WaterNode source, PlanePoint? position)
        {
            Require.That(position is not null, $"{source.Label} has no coordinates, nor has any node joined to it. Give the nodes positions, in [COORDINATES] for a file.");
            var node = new Node(source.Id, NodeRole.Transmission, toMetres(position.Value)) { ElevationM = source.DatumM };
            if (source is not Junction junction)
                return source is Reservoir || !hasReservoir ? node with { Role = NodeRole.Supply } : node;
            double mean = model.Options.DemandMultiplier * junction.Demands.Sum(use => use.BaseM3S * (use.Pattern is null ? 1 : meanFactors[model.PatternIndex[use.Pattern]]));
            return mean switch
            {
                > 0 => node with { Role = NodeRole.Demand, Population = mean / perPerson },
                < 0 => node with { Role = NodeRole.Supply, Capacity = -mean },
                _ => node,
            };
        }
    }
}
