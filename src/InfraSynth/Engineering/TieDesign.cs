using InfraSynth.Coupled;
using InfraSynth.Networks;
using InfraSynth.Numerics;
using InfraSynth.Physics;
using InfraSynth.PowerFlow;
using InfraSynth.Spatial;
using InfraSynth.WaterSynthesis;

namespace InfraSynth.Engineering;

/// <summary>Ties equipment to a power layout by its kind, and keeps the loads that this puts on the layout's nodes.</summary>
internal sealed class TieDesign
{
    private readonly Network power;
    private readonly TieAssumptions assumptions;
    private readonly RandomStream random;
    private readonly KdTree substations;

    public TieDesign(Network power, DemandModel demand, TieAssumptions assumptions, RandomStream random)
    {
        Require.That(power.Demands.Any(node => node.Population > 0), $"The power network serves nobody. Give its demand nodes their populations.");
        (this.power, this.assumptions, this.random) = (power, assumptions, random);
        substations = new KdTree([.. power.Demands.Select(node => node.Position)]);
        double perPersonW = demand.PeakPerPerson(Sector.Power);
        LoadsW = [.. power.Nodes.Select(node => Math.Round(perPersonW * node.Population ?? 0))];
    }

    /// <summary>Each node's peak load: its people's, and that of the equipment tied to it so far.</summary>
    public double[] LoadsW { get; }

    public List<Tie> Ties { get; } = [];

    /// <summary>A station's pumps, and a plant's treatment, share the nearest substation and any standby generator.</summary>
    public void PowerStations(IReadOnlyList<WaterStation> stations)
    {
        HashSet<WaterStation> backed = [.. random.Fork("stations").Share(stations, assumptions.StandbyShare)];
        foreach (WaterStation station in stations)
        {
            // The draws are shared over all the pumps, so that they add up to what the bus's load holds.
            double pumpW = (station.PowerW - station.TreatmentW) / Math.Max(1, station.Pumps.Count);
            foreach (string pump in station.Pumps)
                Power(Asset.Pump(pump), station.Position, pumpW, backed.Contains(station));
            if (station.Reservoir is { } reservoir)
                Power(Asset.Reservoir(reservoir), station.Position, station.TreatmentW, backed.Contains(station));
        }
    }

    public void PowerCompressors(IReadOnlyList<CompressorMotor> motors)
    {
        HashSet<CompressorMotor> backed = [.. random.Fork("compressors").Share(motors, assumptions.StandbyShare)];
        foreach (CompressorMotor motor in motors)
            Power(Asset.Compressor(motor.Compressor), motor.Position, motor.PowerW, backed.Contains(motor));
    }

    /// <summary>Ties some thermal plants to their nearest water node, and gives what each such node must supply at their full output.</summary>
    /// <param name="plants">The plants.</param>
    /// <param name="users">The water nodes that they may draw at.</param>
    /// <param name="parameters">The cooling water per unit of output.</param>
    /// <param name="spareM3S">The most that the water network can give. A plant that would exceed it has its own source.</param>
    public Dictionary<string, double> CoolPlants(Plant[] plants, IReadOnlyList<Node> users, PhysicalParameters parameters, double spareM3S = double.PositiveInfinity)
    {
        Dictionary<string, double> drawsM3S = [];
        if (users.Count == 0 || !PlantLaw.Needs(Sector.Water, parameters))
            return drawsM3S;
        var junctions = new KdTree([.. users.Select(node => node.Position)]);
        foreach (int row in random.Fork("cooling").Share(Rows(plants, plant => plant.IsThermal), assumptions.TownCoolingShare).Order())
        {
            string junction = users[junctions.Nearest(power.Nodes[plants[row].Node].Position).Index].Id;
            double drawM3S = Digits.Three(parameters.CoolingM3PerJ * plants[row].CapacityW);
            if (drawM3S > spareM3S)
                continue;
            spareM3S -= drawM3S;
            drawsM3S[junction] = drawsM3S.GetValueOrDefault(junction) + drawM3S;
            Ties.Add(new Tie(Asset.Generator(row + 1), Asset.Junction(junction)) { Draw = drawM3S, Standby = Store(assumptions.CoolingStoreHours) });
        }

        return drawsM3S;
    }

    /// <summary>The gas-fired plants, with what each burns at full output.</summary>
    public Burner[] Burners(Plant[] plants, PhysicalParameters parameters) => PlantLaw.Needs(Sector.Gas, parameters)
        ? [.. plants.Where(plant => plant.Kind == SupplyKind.Gas)
            .Select(plant => new Burner(power.Nodes[plant.Node], Digits.Three(new PlantLaw(parameters, plant.CapacityW).Fuel(plant.CapacityW).Value)))]
        : [];

    public void FuelPlants(Burner[] burners, IReadOnlyDictionary<string, string> inlets)
    {
        HashSet<Burner> dualFuel = [.. random.Fork("fuel").Share(burners, assumptions.DualFuelShare)];
        Dictionary<string, int> rowOf = power.Supplies.Index().ToDictionary(supply => supply.Item.Id, supply => supply.Index);
        Ties.AddRange(burners.Select(burner => new Tie(Asset.Generator(rowOf[burner.Plant.Id] + 1), Asset.GasNode(inlets[burner.Plant.Id]))
        {
            Draw = burner.FuelM3S,
            Standby = dualFuel.Contains(burner) ? Store(assumptions.DualFuelHours) : null,
        }));
    }

    /// <summary>A plant that cannot start by itself needs its own bus to be live. A grid always has one supply that can.</summary>
    public void StartPlants(Plant[] plants, PowerCase grid)
    {
        HashSet<int> selfStarting = [.. random.Fork("starting").Share(Rows(plants, plant => plant.IsThermal), assumptions.SelfStartingShare)];
        selfStarting.UnionWith(Rows(plants, plant => plant.Kind is SupplyKind.Import or SupplyKind.Hydro));
        if (selfStarting.Count == 0)
            selfStarting.Add(Rows(plants, plant => plant.IsFirm).MaxBy(row => plants[row].CapacityW));
        Ties.AddRange(Rows(plants, _ => true).Except(selfStarting).Select(row => new Tie(Asset.Generator(row + 1), Asset.Bus(grid.Generators[row].Bus))));
    }

    private static IEnumerable<int> Rows(Plant[] plants, Func<Plant, bool> test) => Enumerable.Range(0, plants.Length).Where(row => test(plants[row]));

    private static Standby? Store(double hours) => hours > 0 ? new Standby(TimeSpan.FromHours(hours)) : null;

    private void Power(Asset consumer, PlanePoint position, double drawW, bool hasStandby)
    {
        int node = power.IndexOf(power.Demands[substations.Nearest(position).Index].Id);
        LoadsW[node] += Math.Round(drawW);
        Standby? standby = hasStandby && Store(assumptions.StandbyHours) is { } set ? set with { StartChance = assumptions.StandbyStartChance } : null;
        Ties.Add(new Tie(consumer, Asset.Bus(node + 1)) { Draw = Math.Round(drawW), IsInCase = true, Standby = standby });
    }
}
