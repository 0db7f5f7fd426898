using InfraSynth.GasFlow;
using InfraSynth.Networks;
using InfraSynth.Networks.WaterModels;
using InfraSynth.Physics;
using InfraSynth.PowerFlow;

namespace InfraSynth.Coupled;

/// <summary>What one consumer needs of one sector, and where it can get it. Assets are numbers.</summary>
/// <param name="Consumer">The consumer.</param>
/// <param name="Sector">What it needs.</param>
/// <param name="Ties">Its ties to that sector, in order of preference.</param>
/// <param name="Suppliers">Each tie's supplier.</param>
/// <param name="Draws">What it takes through each tie: W, m³/s of water, or m³/s of gas for each W of output.</param>
/// <param name="Standby">The longest-lasting standby among the ties.</param>
internal sealed record Need(int Consumer, Sector Sector, Tie[] Ties, int[] Suppliers, double[] Draws, Standby? Standby)
{
    /// <summary>The heat that a gas plant burns for each unit of output, as a combined cycle of 50% efficiency does.</summary>
    private const double HeatRate = 2;

    private static readonly PhysicalParameters Defaults = new();

    public OutageCause CauseWhenUnmet => Sector switch { Sector.Power => OutageCause.NoPower, Sector.Gas => OutageCause.NoFuel, _ => OutageCause.NoCooling };

    public static Need[] AllOf(CoupledModel model, GridLayout? grid, CancellationToken cancellation)
    {
        var intactGas = new Lazy<GasSolution?>(() => GasWithPlants(model, grid).Solve(1, cancellation) is { HasSolution: true } result ? result.Solution : null);
        return [.. model.Ties.GroupBy(tie => (tie.Consumer, tie.Supplier.Sector)).Select(ties => new Need(
            model.Index.NumberOf(ties.Key.Consumer),
            ties.Key.Sector,
            [.. ties],
            [.. ties.Select(tie => model.Index.NumberOf(tie.Supplier))],
            [.. ties.Select(tie => DrawOf(model, tie, intactGas))],
            ties.Select(tie => tie.Standby).OfType<Standby>().MaxBy(standby => (standby.Duration ?? TimeSpan.MaxValue, standby.FuelM3 ?? double.MaxValue))))];
    }

    private static double DrawOf(CoupledModel model, Tie tie, Lazy<GasSolution?> intactGas)
    {
        if (tie.Supplier.Sector == Sector.Gas)
            return GasPerWatt(model, tie);
        return tie.Draw ?? tie.Consumer.Kind switch
        {
            AssetKind.Pump => PumpPowerW((Pump)model.Water!.Link(tie.Consumer.Id)),
            AssetKind.Compressor when intactGas.Value is { } flow => CompressorPowerW(flow, tie.Consumer.Id),
            _ => 0,
        };
    }

    private static double GasPerWatt(CoupledModel model, Tie tie)
    {
        double? capacityW = model.Power!.Generators[model.Index.NumberOf(tie.Consumer) - model.Index.FirstGenerator].CapacityW;
        return tie.Draw is { } atCapacity && capacityW > 0 ? atCapacity / capacityW.Value : HeatRate / model.Gas!.Parameters.HeatingValueJM3;
    }

    /// <summary>The gas model, with what each plant burns at its planned output added to the demand of its first supplier.</summary>
    private static GasModel GasWithPlants(CoupledModel model, GridLayout? grid)
    {
        GasModel gas = model.Gas!;
        GasNode[] nodes = [.. gas.Nodes];
        foreach (Tie tie in model.Ties.Where(tie => tie.Supplier.Sector == Sector.Gas).DistinctBy(tie => tie.Consumer))
        {
            double plannedW = Math.Max(0, grid!.Planned[model.Index.NumberOf(tie.Consumer) - model.Index.FirstGenerator]);
            ref GasNode node = ref nodes[gas.IndexOfNode(tie.Supplier.Id)];
            node = node with { DemandM3S = node.DemandM3S + plannedW * GasPerWatt(model, tie) };
        }

        return new GasModel(nodes, gas.Links, gas.Parameters);
    }

    /// <summary>ρ g q h / η at the design point.</summary>
    public static double PumpPowerW(Pump pump)
    {
        double flow = pump.DutyFlowM3S;
        double waterPowerW = pump.PowerW ?? Defaults.WaterDensityKgM3 * Defaults.GravityMS2 * flow * HeadAt(pump.HeadCurve!, flow);
        double speed = pump.Speed > 0 ? pump.Speed : 1;
        return waterPowerW * Math.Pow(speed, 3) / Defaults.PumpEfficiency;

        static double HeadAt(Curve curve, double flow) => curve.Points is [var design] ? design.Y : curve.YAt(flow);
    }

    /// <summary>q p V (r^k − 1) / (k η) with k = (κ − 1) / κ, at the flow and the ratio r of the undamaged network.</summary>
    private static double CompressorPowerW(GasSolution flow, string id)
    {
        PhysicalParameters gas = flow.Model.Parameters;
        GasLink station = flow.Model.Links[flow.Model.IndexOfLink(id)];
        double ratio = Math.Max(1, flow.PressurePa(station.To) / flow.PressurePa(station.From));
        double exponent = 1 - 1 / gas.IsentropicExponent;
        double joulesPerM3 = GasPipeLaw.PressureTimesVolume(gas) * (Math.Pow(ratio, exponent) - 1) / (exponent * gas.CompressorEfficiency);
        return Math.Max(0, flow.FlowM3S(id)) * joulesPerM3;
    }
}
