using InfraSynth.GasFlow;
using InfraSynth.Networks;
using InfraSynth.Spatial;
using NetTopologySuite.Geometries;

namespace InfraSynth.Coupled;

/// <summary>Ties equipment to whatever supplier is nearest, where the real connections are not known.</summary>
public static class NearestSupplier
{
    /// <summary>Two maps overlap if their boxes do, once each has grown by this share of the smaller one's diagonal.</summary>
    private const double Margin = 0.1;

    /// <summary>Ties every pump and electric compressor that has no bus yet to the nearest buses that serve a load.</summary>
    /// <param name="model">The model, with positions.</param>
    /// <param name="count">How many buses each gets.</param>
    /// <param name="standby">The standby of each, or null for none.</param>
    /// <exception cref="InvalidInputException">There is no power case, a position is missing, or the networks' maps do not overlap.</exception>
    public static CoupledModel TieToNearestBuses(this CoupledModel model, int count = 1, Standby? standby = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        IEnumerable<Asset> pumps = model.Assets.Where(asset => asset.Kind == AssetKind.Pump);
        IEnumerable<Asset> compressors = model.Gas?.Links.OfType<Compressor>().Where(station => station.IsElectric).Select(AssetIndex.Of) ?? [];
        return model.TieToNearest(pumps.Concat(compressors), Sector.Power, count, standby);
    }

    /// <summary>
    /// Ties consumers to the nearest nodes of a sector, in a straight line. One that is tied to that sector already is left as it is.
    /// The suppliers are the junctions or buses that serve a demand, or the gas nodes of the highest pressure tier.
    /// </summary>
    /// <param name="model">The model, with positions.</param>
    /// <param name="consumers">The equipment to tie.</param>
    /// <param name="sector">What they need.</param>
    /// <param name="count">How many suppliers each gets.</param>
    /// <param name="standby">The standby of each, or null for none.</param>
    /// <exception cref="InvalidInputException">The sector is absent, a position is missing, or the networks' maps do not overlap.</exception>
    public static CoupledModel TieToNearest(this CoupledModel model, IEnumerable<Asset> consumers, Sector sector, int count = 1, Standby? standby = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        Require.That(model.Has(sector), $"The model has no {sector.Name()} network, so nothing can be tied to it.");
        Require.Between(count, 1, 100, "The number of nearest suppliers");
        Asset[] untied = [.. consumers.Except(model.Ties.Where(tie => tie.Supplier.Sector == sector).Select(tie => tie.Consumer))];
        if (untied.Length == 0)
            return model;

        Asset[] suppliers = Suppliers(model, sector);
        var tree = new KdTree([.. suppliers.Select(supplier => Position(model, supplier))]);
        var boxes = model.Sectors.ToDictionary(each => each, each => Box(model, each));
        List<Tie> ties = [];
        double longestM = 0;
        foreach (Asset consumer in untied)
        {
            Neighbour[] nearest = tree.Nearest(Position(model, consumer), Math.Min(count, suppliers.Length));
            Require.That(Overlap(boxes[consumer.Sector], boxes[sector]),
                $"{consumer} is {nearest[0].DistanceM / 1000:N1} km from its nearest supplier, {suppliers[nearest[0].Index]}, and the {consumer.Sector.Name()} and {sector.Name()} maps do not overlap. Give both in one coordinate system, or give the ties in a table.");
            ties.AddRange(nearest.Select(found => new Tie(consumer, suppliers[found.Index]) { Standby = standby }));
            longestM = Math.Max(longestM, nearest[^1].DistanceM);
        }

        string each = count == 1 ? "the nearest supplier" : $"the {count} nearest suppliers";
        return model.With(ties).WithNotes(FormattableString.Invariant(
            $"{untied.Length} of the assets were tied to {each} of {sector.Name()}, in a straight line. The longest tie is {longestM / 1000:N1} km."));
    }

    private static Asset[] Suppliers(CoupledModel model, Sector sector)
    {
        (int Asset, double Demand)[] nodes = [.. Customers.MeanDemands(model, sector)];
        Func<(int Asset, double Demand), bool> suits = node => node.Demand > 0;
        if (sector == Sector.Gas)
        {
            // Tiers on both sides of a compressor count as one.
            double highest = model.Gas!.Pressures.Max(node => node.FeedPa);
            suits = node => model.Gas.Pressures[node.Asset - model.Index.FirstGasNode].FeedPa >= highest / 2;
        }

        return [.. (nodes.Any(suits) ? nodes.Where(suits) : nodes).Select(node => model.Index[node.Asset])];
    }

    private static PlanePoint Position(CoupledModel model, Asset asset) => model.PositionOf(asset)
        ?? throw Require.Bad($"{asset} has no position, so the nearest supplier cannot be found. Give positions, or give the ties in a table.");

    private static Envelope Box(CoupledModel model, Sector sector)
    {
        var box = new Envelope();
        foreach (Site site in model.Sites.Where(site => site.Asset.Sector == sector))
        {
            if (site.Position is { } at)
                box.ExpandToInclude(at.X, at.Y);
        }

        return box;
    }

    private static bool Overlap(Envelope first, Envelope second)
    {
        double smaller = Math.Min(first.Diameter, second.Diameter);
        double size = smaller > 0 ? smaller : Math.Max(first.Diameter, second.Diameter);
        return first.Distance(second) <= 2 * Margin * size;
    }
}
