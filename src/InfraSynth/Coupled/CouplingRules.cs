using InfraSynth.Networks;
using InfraSynth.Networks.WaterModels;

namespace InfraSynth.Coupled;

/// <summary>Checks that ties, sites and valves fit a model. A reader checks each row alone first, so that it can name the row.</summary>
internal static class CouplingRules
{
    public static void CheckAll(CoupledModel model)
    {
        foreach ((int row, Tie tie) in model.Ties.Index())
            Require.At($"Tie {row + 1}", () => Check(model, tie));
        foreach (Site site in model.Sites)
            Check(model, site);
        foreach (IsolationValve valve in model.IsolationValves)
            Check(model, valve);
    }

    public static void Check(CoupledModel model, Tie tie)
    {
        (Asset consumer, Asset supplier) = tie;
        int number = model.Index.NumberOf(consumer);
        model.Index.NumberOf(supplier);
        bool isGasSource = consumer.Kind == AssetKind.GasNode && model.Gas!.Nodes[number - model.Index.FirstGasNode].SourcePressurePa is not null;
        bool takesPower = isGasSource || consumer.Kind is AssetKind.Pump or AssetKind.Reservoir or AssetKind.Compressor or AssetKind.Generator;
        bool fits = supplier.Kind == AssetKind.Bus ? takesPower : consumer.Kind == AssetKind.Generator && supplier.Kind is AssetKind.GasNode or AssetKind.Junction;
        Require.That(fits,
            $"{consumer} cannot be supplied by {supplier}. Tie a pump, a reservoir, a compressor, a gas source or a generator to a bus, or a generator to a gas node or a junction.");

        Require.NonNegative(tie.Draw ?? 0, $"The draw of {consumer}");
        Require.That(!tie.IsInCase || supplier.Kind == AssetKind.Bus, $"The draw of {consumer} on {supplier} is marked as part of the power case, which only a bus's can be.");
        if (supplier.Kind == AssetKind.GasNode && tie.Draw is not null)
        {
            Require.That(model.Power!.Generators[number - model.Index.FirstGenerator].CapacityW is < double.PositiveInfinity,
                $"{consumer} has no capacity, so its draw of gas at full capacity means nothing. Give it a capacity, or leave the draw out.");
        }

        if (tie.Standby is { } standby)
            Check(tie, standby);
    }

    public static void Check(CoupledModel model, Site site)
    {
        Asset asset = site.Asset;
        model.Index.NumberOf(asset);
        bool servesPeople = asset.Kind is AssetKind.Junction or AssetKind.Bus or AssetKind.GasNode;
        Require.That(servesPeople || (site.People is null or 0 && site.CriticalUsers.Count == 0),
            $"{asset} has people or critical users. Give them to a junction, a bus or a gas node.");
        Require.That(site.People is null or (>= 0 and < double.PositiveInfinity), $"{asset} serves {site.People} people. It must be a finite number, 0 or more.");
        Require.That(site.Position is not { } at || double.IsFinite(at.X + at.Y), $"The position of {asset} is not finite. Correct it.");
        Require.That(site.Priority is null || asset.Kind == AssetKind.Bus, $"{asset} has a priority, which only a bus can have.");
        Require.That(site.Priority is null or (>= 1e-3 and <= 1e3), $"The priority of {asset} is {site.Priority}. It must be between 0.001 and 1,000.");
        Require.That(!site.CriticalUsers.Any(string.IsNullOrWhiteSpace), $"A critical user at {asset} has no name. Give it one.");
    }

    public static void Check(CoupledModel model, IsolationValve valve)
    {
        Require.That(model.Water is not null, $"There is an isolation valve on link '{valve.Link}', but the model has no water network.");
        WaterLink link = model.Water.Link(valve.Link);
        Require.That(link.From == valve.Node || link.To == valve.Node,
            $"An isolation valve is on link '{link.Id}' beside node '{valve.Node}', but that link joins '{link.From}' and '{link.To}'. Name one of those.");
    }

    private static void Check(Tie tie, Standby standby)
    {
        Asset consumer = tie.Consumer;
        Require.That(standby.Duration is not null || standby.FuelM3 is not null, $"The standby of {consumer} has neither hours nor fuel. Give one of them.");
        Require.NonNegative(standby.Duration?.TotalHours ?? 0, $"The standby of {consumer}, in hours,");
        Require.Between(standby.StartChance, 0, 1, $"The chance that the standby of {consumer} starts");
        if (standby.FuelM3 is not { } fuel)
            return;
        Require.NonNegative(fuel, $"The standby fuel of {consumer}");
        bool hasDraw = tie.Draw is not null || consumer.Kind is AssetKind.Pump or AssetKind.Compressor;
        Require.That(tie.Supplier.Sector == Sector.Power && hasDraw,
            $"The standby of {consumer} has fuel, but it has no draw of power to burn that for. Give the draw, or give hours instead.");
    }
}
