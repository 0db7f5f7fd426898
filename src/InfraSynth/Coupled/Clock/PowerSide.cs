using InfraSynth.Networks;
using InfraSynth.PowerFlow;

namespace InfraSynth.Coupled;

/// <summary>The grid in a simulation. Tied equipment is a load of its own at its bus, and is shed last.</summary>
internal sealed class PowerSide : Side
{
    /// <summary>What a load with a critical user is worth, unless its priority is stated.</summary>
    private const double CriticalPriority = 10;

    private readonly PowerCase grid;
    private readonly Dispatcher dispatcher;
    private readonly int firstBus, firstBranch, firstGenerator;
    private readonly Supply[] supplies;

    // For each bus: its equipment, the draws that the case's load includes, and that load now.
    private readonly GridUnit?[] equipment;
    private readonly double[] includedW, loadW;
    private readonly double[] solvedLimits;
    private bool isSwitched = true;

    public PowerSide(Scene scene)
        : base(scene, Sector.Power)
    {
        grid = scene.Model.Power!;
        (firstBus, firstBranch, firstGenerator) = (scene.Index.FirstBus, scene.Index.FirstBranch, scene.Index.FirstGenerator);
        dispatcher = new Dispatcher(scene.Plan.Grid!, [.. grid.Buses.Select((_, row) => PriorityOf(scene.Model.SiteOf(firstBus + row)))]);
        supplies = Array.FindAll(scene.Supplies, supply => supply.Need.Sector == Sector.Power);
        (equipment, includedW, loadW) = (new GridUnit?[grid.Buses.Count], new double[grid.Buses.Count], new double[grid.Buses.Count]);
        foreach (Need need in supplies.Select(supply => supply.Need))
        {
            for (int tie = 0; tie < need.Ties.Length; tie++)
            {
                int bus = need.Suppliers[tie] - firstBus;
                equipment[bus] ??= dispatcher.Add(new GridUnit(bus, gives: false) { Worth = dispatcher.EssentialWorth });
                includedW[bus] += need.Ties[tie].IsInCase ? need.Draws[tie] : 0;
            }
        }

        solvedLimits = new double[dispatcher.Units.Count];
        FuelLimitW = [.. grid.Generators.Select(_ => double.PositiveInfinity)];
    }

    /// <summary>The most that each generator can make from the gas that reaches it.</summary>
    public double[] FuelLimitW { get; }

    public ReadOnlySpan<double> Flows => dispatcher.Flows;

    public override IEnumerable<int> Watched => Enumerable.Range(firstBus, grid.Buses.Count).Where(bus => grid.Buses[bus - firstBus].Kind != BusKind.Isolated);

    public double OutputW(int generator) => dispatcher.Generators[generator - firstGenerator].PowerW;

    /// <summary>Holds a generator to a share of its output, for the rest of this instant.</summary>
    public void LimitByFuel(int generator, double share)
    {
        FuelLimitW[generator - firstGenerator] = share * OutputW(generator);
        ForgetCulprits();
    }

    public override void Refresh()
    {
        base.Refresh();
        foreach ((int row, Bus bus) in grid.Buses.Index())
            dispatcher.IsBusOut[row] = bus.Kind == BusKind.Isolated || Scene.Conditions[firstBus + row].IsOut;
        for (int row = 0; row < grid.Branches.Count; row++)
            dispatcher.IsBranchOut[row] = Scene.Conditions[firstBranch + row].IsOut;
        isSwitched = true;
    }

    public override bool Solve(long now)
    {
        SetLoads(Profiles.At(Scene.Model.Profiles.PowerLoad, now));
        SetGenerators(Profiles.At(Scene.Model.Profiles.Sun, now), Profiles.At(Scene.Model.Profiles.Wind, now));
        bool changed = isSwitched;
        for (int unit = 0; unit < solvedLimits.Length; unit++)
        {
            changed |= solvedLimits[unit] != dispatcher.Units[unit].MostW;
            solvedLimits[unit] = dispatcher.Units[unit].MostW;
        }

        if (changed)
            Converged = dispatcher.Solve(Scene.Cancellation);
        isSwitched = false;
        return changed;
    }

    public override bool CanSupply(int node) => dispatcher.IsEnergised(node - firstBus) && equipment[node - firstBus]!.Share == 1;

    public override bool Runs(int consumer) => Scene.Works(consumer) && dispatcher.Generators[consumer - firstGenerator].MostW > 0;

    public override double Share(int node) =>
        dispatcher.IsEnergised(node - firstBus) ? (1 - Scene.Conditions[node].LostCapacity) * dispatcher.Loads[node - firstBus].Share : 0;

    public override ServiceStep Totals(double hour)
    {
        double asked = 0, served = 0, supplied = 0, taken = 0;
        for (int bus = 0; bus < loadW.Length; bus++)
        {
            asked += loadW[bus];
            served += dispatcher.Loads[bus].PowerW;
            if (equipment[bus] is { MostW: > 0 } tied)
                served += Math.Min(includedW[bus], loadW[bus]) * tied.PowerW / tied.MostW;
        }

        foreach (GridUnit unit in dispatcher.Units)
        {
            supplied += unit.Gives ? unit.PowerW : 0;
            taken += unit.Gives ? 0 : unit.PowerW;
        }

        return new ServiceStep(hour, asked, served > asked * (1 - 1e-12) ? asked : served, supplied, Stored: 0, Equipment: Math.Max(0, taken - served), Lost: 0);
    }

    public override OutageCause? CauseOf(int asset)
    {
        if (asset >= firstGenerator)
            return double.IsFinite(FuelLimitW[asset - firstGenerator]) ? OutageCause.NoFuel : null;
        if (asset >= firstBranch)
            return null;
        if (dispatcher.IsEnergised(asset - firstBus))
            return dispatcher.Loads[asset - firstBus].Share < 0.999 ? OutageCause.Shedding : null;
        return Culprit(asset) is >= 0 and int culprit && culprit < firstGenerator ? OutageCause.Isolation : OutageCause.NoPower;
    }

    public override int Culprit(int asset)
    {
        if (asset < firstGenerator)
            return base.Culprit(asset);
        Supply? fuel = Array.Find(Scene.SuppliesOf(asset), supply => supply is { Need.Sector: Sector.Gas, Tie: >= 0 });
        return fuel?.Need.Suppliers[fuel.Tie] ?? -1;
    }

    protected override bool IsOpen(int link) =>
        grid.Conducts(grid.Branches[link - firstBranch]) && Scene.Works(link) && Scene.Works(Scene.Index.Ends[link].From) && Scene.Works(Scene.Index.Ends[link].To);

    protected override IEnumerable<Suspect> Suspects()
    {
        for (int row = 0; row < grid.Generators.Count; row++)
        {
            int generator = firstGenerator + row;
            bool fallsShort = !Scene.Works(generator) || Scene.Conditions[generator].LostCapacity > 0 || double.IsFinite(FuelLimitW[row]);
            double usualW = Math.Max(Scene.Plan.Grid!.Planned[row], 0.01 * grid.BasePowerW);
            if (fallsShort && dispatcher.CapacityW[row] > 0)
                yield return new Suspect(generator, Scene.Index.Ends[generator].From, usualW);
        }

        foreach (int asset in Scene.Conditions.Struck.Where(asset => Scene.Index[asset].Kind is AssetKind.Bus or AssetKind.Branch && Scene.Conditions[asset].IsOut))
        {
            foreach (int branch in (asset < firstBranch ? LinksAt(asset) : [asset]).Where(branch => grid.Conducts(grid.Branches[branch - firstBranch])))
            {
                double usualW = Math.Max(Math.Abs(Scene.Plan.Grid!.PlannedFlows[branch - firstBranch]), 1e-4 * grid.BasePowerW);
                foreach (Suspect suspect in Beside(asset, branch, usualW, bus => bus == asset || dispatcher.IsEnergised(bus - firstBus)))
                    yield return suspect;
            }
        }
    }

    private static double PriorityOf(Site? site) => site?.Priority ?? (site?.CriticalUsers.Count > 0 ? CriticalPriority : 1);

    private void SetLoads(double factor)
    {
        dispatcher.ScaleLoads(factor);
        for (int bus = 0; bus < loadW.Length; bus++)
        {
            GridUnit load = dispatcher.Loads[bus];
            loadW[bus] = load.MostW;
            double equipmentW = Math.Min(includedW[bus], loadW[bus]);
            load.MostW = (loadW[bus] - equipmentW) * (1 - Scene.Conditions[firstBus + bus].LostCapacity);
            equipment[bus]?.MostW = equipmentW;
        }

        foreach (Supply supply in supplies)
        {
            Need need = supply.Need;
            if (supply.Tie >= 0 && !need.Ties[supply.Tie].IsInCase && Scene.SideOf(need.Consumer).Runs(need.Consumer))
                equipment[need.Suppliers[supply.Tie] - firstBus]!.MostW += need.Draws[supply.Tie];
        }
    }

    private void SetGenerators(double sun, double wind)
    {
        for (int row = 0; row < FuelLimitW.Length; row++)
        {
            int generator = firstGenerator + row;
            bool works = Scene.Works(generator) && !dispatcher.IsBusOut[dispatcher.Generators[row].Bus];
            double share = works ? (1 - Scene.Conditions[generator].LostCapacity) * Dispatcher.WeatherShare(grid.Generators[row], sun, wind) : 0;
            dispatcher.Generators[row].MostW = Math.Min(share * dispatcher.CapacityW[row], FuelLimitW[row]);
            dispatcher.Exports[row]?.MostW = works ? -Scene.Plan.Grid!.Planned[row] : 0;
        }
    }
}
