using InfraSynth.Networks.WaterModels;
using InfraSynth.Numerics;

namespace InfraSynth.Coupled;

/// <summary>The scores of the built-in rules on one model, where the highest goes first. Safe to share between threads.</summary>
internal sealed class RepairOrder(CoupledModel model)
{
    private readonly Lazy<int[]> linksFromSource = new(() => LinksFromSource(model));

    /// <summary>A score in two parts, of which the second breaks ties.</summary>
    public (double First, double Second) Score(CrewRule rule, DamageItem item)
    {
        int asset = model.Index.NumberOf(item.Asset);
        (int from, int to) = model.Index.Ends[asset];
        double size = Size(asset);
        return rule switch
        {
            CrewRule.Quickest => (-item.WorkHours, size),
            CrewRule.Upstream => (-Math.Min(linksFromSource.Value[from], linksFromSource.Value[to]), size),
            _ => (item.Kind == EventKind.Leak ? 0 : 1, size),
        };
    }

    private static int[] LinksFromSource(CoupledModel model)
    {
        AssetIndex index = model.Index;
        IEnumerable<int> gasSources = index.OfKind(AssetKind.GasNode).Where(node => model.Gas!.Nodes[node - index.FirstGasNode].SourcePressurePa is not null);
        IEnumerable<int> sources = index.OfKind(AssetKind.Reservoir).Concat(index.OfKind(AssetKind.Generator).Select(generator => index.Ends[generator].From)).Concat(gasSources);
        return new Adjacency(index.Count, index.Ends).HopsFrom(sources);
    }

    /// <summary>A pipe's diameter, a pump's as if it ran at 1 m/s, and a line's voltage. Other facilities come before all of these.</summary>
    private double Size(int asset)
    {
        AssetIndex index = model.Index;
        return index[asset].Kind switch
        {
            AssetKind.Pipe or AssetKind.GasPipe => Placement.SizeOf(model, asset).DiameterM,
            AssetKind.Pump => Math.Sqrt(4 / Math.PI * ((Pump)model.Water!.Links[asset - index.FirstWaterLink]).DutyFlowM3S),
            AssetKind.Branch => model.Power!.Buses[index.Ends[asset].From - index.FirstBus].BaseVoltageV,
            _ => double.MaxValue,
        };
    }
}
