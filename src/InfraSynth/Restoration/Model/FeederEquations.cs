using InfraSynth.Optimization.Linear;

namespace InfraSynth.Restoration.Model;

/// <summary>A battery's powers in each step. Its contents have one more entry, for the start.</summary>
internal sealed record BatteryVariables(Unknown[] Charge, Unknown[] LocalCharge, Unknown[] Discharge, Unknown[] Stored);

/// <summary>What stands at the feeder's buses in one scenario: equations 1, 3, 4, 15 and 20. Arrays are by element, then step.</summary>
internal sealed class FeederEquations
{
    private readonly ScenarioFrame frame;
    private readonly LinearModel model;
    private readonly RestorationCase study;
    private readonly ScenarioView view;
    private readonly double unitW;
    private readonly BusPower[] power;
    private readonly List<(int Bus, int Step, Unknown Power, double Most)> imports = [];
    private readonly List<(Unknown Change, Unknown[] Actions)> changes = [];

    public FeederEquations(ScenarioFrame frame, Unknown[][] linkFlows)
    {
        this.frame = frame;
        (model, study, view, unitW) = (frame.Model, frame.Case, frame.View, frame.Units.PowerW);
        power = frame.EachStep(_ => new BusPower(study.Buses.Length));

        Live = frame.Each(study.Buses, (bus, _, step) => model.AddBinary($"live {frame.At(bus, step)}"));
        Supplied = frame.Each(study.Buses, (bus, index, step) => frame.AddSupplied(bus, step, Live[index][step]));   // 1
        Solar = frame.Each(study.SolarPlants, (plant, _, step) => AddSolar(plant, step));                            // 3b
        Batteries = [.. study.Batteries.Select(AddBattery)];                                                         // 3c, 3d, 4a, 4b
        Output = [.. study.Generators.Select(AddGenerator)];                                                         // 15b, 20
        AddLoads();
        RequireLocalCharging();                                                                                      // 4c
        AddStations(linkFlows);                                                                                      // 3a, 15a
        RequireTotalBalance();
        RequireSourcesForImports();
        RequireActionsForChanges();
        RequireFormers();                                                                                            // 7a

        int firstLineRow = model.ConstraintCount;
        new LineEquations(frame, Live, power).AddAll();                                                              // 2, 5, 6, 7
        LineRows = [.. Enumerable.Range(firstLineRow, model.ConstraintCount - firstLineRow)];
    }

    public Unknown[][] Live { get; }

    public Unknown[][] Supplied { get; }

    public Unknown[][] Solar { get; }

    public Unknown[][] Output { get; }

    public BatteryVariables[] Batteries { get; }

    /// <summary>The rows of lines and islands. Without them power moves freely, which is a relaxation.</summary>
    public int[] LineRows { get; }

    /// <summary>The rows that hold each generator to its litres.</summary>
    public List<int> FuelRows { get; } = [];

    /// <summary>The energy that pumps take from the feeder.</summary>
    public Sum Imported => Sum.Of(imports, import => study.Hours[import.Step] * import.Power);

    /// <summary>In a diagnosis, the litres that each generator borrows.</summary>
    public List<(Genset Generator, Unknown Litres)> FuelLoans { get; } = [];

    /// <summary>In a diagnosis, the power that each bus borrows.</summary>
    public List<(FeederBus Bus, int Step, Unknown Power)> PowerLoans { get; } = [];

    /// <summary>What a bus sends into the lines.</summary>
    public Sum Injection(int bus, int step) => power[step].Net[bus];

    /// <summary>Gives the cuts' variables the values that settled actions imply.</summary>
    public void Settle(double[] values)
    {
        foreach ((Unknown change, Unknown[] actions) in changes)
            values[change.Index] = Math.Min(1, actions.Sum(action => action.ValueIn(values)));
    }

    private void AddLoads()
    {
        foreach ((int index, FeederBus bus) in study.Buses.Index())
        {
            for (int step = 0; step < frame.StepCount; step++)
                AddLoad(bus, index, step);
        }
    }

    /// <summary>A supplied bus draws its whole load, and more while that load is cold.</summary>
    private void AddLoad(FeederBus bus, int index, int step)
    {
        double load = view.Demand(bus, step) / unitW;
        if (load == 0)
            return;
        Sum share = Supplied[index][step];
        double mostShare = 1;
        int[] chilling = study.StepsThatChill(step);
        if (chilling.Length > 0)
        {
            mostShare = study.Settings.ColdLoadFactor;
            share += (mostShare - 1) * AddCold(bus, Supplied[index], step, chilling);
        }

        power[step].Add(index, -load * share, mostGiven: 0, mostTaken: load * mostShare);
        power[step].ReactiveLoad[index] = (bus.VarPerW * load * share, Math.Abs(bus.VarPerW) * load * mostShare);
        if (frame.Easing >= Easing.Power)
            power[step].Add(index, Borrow(bus, step, load * mostShare), mostGiven: load * mostShare, mostTaken: 0);
    }

    /// <summary>A load is cold exactly when it is supplied now, and was not in one of the steps just before.</summary>
    private Unknown AddCold(FeederBus bus, Unknown[] supplied, int step, int[] chilling)
    {
        string name = $"cold {frame.At(bus, step)}";
        Unknown cold = model.AddContinuous(name, 0, 1);
        foreach (int earlier in chilling)
            model.Require(name, cold >= supplied[step] - supplied[earlier]);
        model.Require(name, cold <= supplied[step]);
        model.Require(name, cold <= Sum.Of(chilling, earlier => 1 - supplied[earlier]));
        return cold;
    }

    private Unknown Borrow(FeederBus bus, int step, double most)
    {
        Unknown loan = model.AddContinuous($"borrowed {frame.At(bus, step)}", 0, most);
        PowerLoans.Add((bus, step, loan));
        return loan;
    }

    /// <summary>Equation 3: a power that flows only while its bus is supplied.</summary>
    private Unknown AddGated(string name, int bus, int step, double most, bool isGiven)
    {
        Unknown gated = model.AddContinuous(name, 0, most);
        model.Require(name, gated <= most * Supplied[bus][step]);
        if (isGiven)
            power[step].Add(bus, gated, mostGiven: most, mostTaken: 0);
        else
            power[step].Add(bus, -gated, mostGiven: 0, mostTaken: most);
        return gated;
    }

    private Unknown AddSolar(SolarPlant plant, int step) =>
        AddGated($"output {frame.At(plant, step)}", study.BusIndex(plant.Bus), step, view.AvailableW(plant, step) / unitW, isGiven: true);

    private BatteryVariables AddBattery(Battery battery)
    {
        int bus = study.BusIndex(battery.Bus);
        double mostIn = view.IsOut(battery) ? 0 : (battery.ChargeW ?? battery.PowerW) / unitW;
        double mostOut = view.IsOut(battery) ? 0 : battery.PowerW / unitW;
        Unknown[] stored = frame.AddLevels(battery, battery.CapacityJ / frame.Units.EnergyJ, battery.InitialJ / frame.Units.EnergyJ);
        Unknown[] charge = frame.EachStep(step => AddGated($"charge {frame.At(battery, step)}", bus, step, mostIn, isGiven: false));
        Unknown[] discharge = frame.EachStep(step => AddGated($"discharge {frame.At(battery, step)}", bus, step, mostOut, isGiven: true));
        Unknown[] local = frame.EachStep(step => model.AddContinuous($"local charge {frame.At(battery, step)}", 0, mostIn));
        for (int step = 0; step < frame.StepCount; step++)
        {
            // 4a: e' = e + Δt (η (in + local) − out / η)
            Sum gain = battery.Efficiency * (charge[step] + local[step]) - discharge[step] / battery.Efficiency;
            model.Require($"energy {frame.At(battery, step)}", stored[step + 1].EqualTo(stored[step] + study.Hours[step] * gain));
        }

        return new BatteryVariables(charge, local, discharge, stored);
    }

    /// <summary>Equation 4c: off the grid, the solar plants at a bus may charge its batteries.</summary>
    private void RequireLocalCharging()
    {
        foreach (IGrouping<string, int> batteries in Enumerable.Range(0, Batteries.Length).GroupBy(battery => study.Batteries[battery].Bus))
        {
            int bus = study.BusIndex(batteries.Key);
            SolarPlant[] plants = [.. study.SolarPlants.Where(plant => plant.Bus == batteries.Key)];
            for (int step = 0; step < frame.StepCount; step++)
            {
                double available = plants.Sum(plant => view.AvailableW(plant, step)) / unitW;
                var taken = Sum.Of(batteries, battery => Batteries[battery].LocalCharge[step]);
                model.Require($"local charging {frame.At(study.Buses[bus], step)}", taken <= available * (1 - Supplied[bus][step]));
            }
        }
    }

    private Unknown[] AddGenerator(Genset generator)
    {
        Unknown[] output = frame.EachStep(step => model.AddContinuous($"output {frame.At(generator, step)}", 0, RatingOf(generator)));
        if (CanRun(generator))
            RequireFuel(generator, output);
        return output;
    }

    /// <summary>Equation 20, with the fuel that a generator burns idling while it forms a grid.</summary>
    private void RequireFuel(Genset generator, Unknown[] output)
    {
        FeederBus bus = study.Buses[study.BusIndex(generator.Bus)];
        double idleLPerH = view.CanRun(generator) ? generator.IdleFuelLPerH : 0;
        double litresPerUnit = frame.Units.EnergyJ * generator.LitresPerJ;
        var litres = Sum.Of(frame.EachStep(step => study.Hours[step] * (litresPerUnit * output[step] + idleLPerH * frame.Conducts(bus, step))));
        if (frame.Easing >= Easing.Fuel)
        {
            Unknown loan = model.AddContinuous($"borrowed fuel {frame.At(generator, 0)}", 0, double.PositiveInfinity);
            FuelLoans.Add((generator, loan));
            litres -= loan;
        }

        FuelRows.Add(model.Require($"fuel {frame.At(generator, 0)}", litres <= view.FuelLimitL(generator)));
    }

    private bool CanRun(Genset generator) => frame.Easing >= Easing.Fuel ? !view.IsOut(generator) : view.CanRun(generator);

    private double RatingOf(Genset generator) => CanRun(generator) ? generator.RatingW / unitW : 0;

    private void AddStations(Unknown[][] linkFlows)
    {
        ILookup<string, int> generatorsAt = Enumerable.Range(0, study.Generators.Length).ToLookup(generator => study.Generators[generator].Bus);
        ILookup<string, MainsPump> pumpsAt = study.Pumps.ToLookup(pump => pump.Bus);
        foreach (FeederBus bus in study.Buses.Where(bus => generatorsAt.Contains(bus.Id) || pumpsAt.Contains(bus.Id)))
            AddStation(bus, [.. generatorsAt[bus.Id]], [.. pumpsAt[bus.Id]], linkFlows);
    }

    /// <summary>Behind a bus's switch, its generators drive its pumps. The rest goes to the feeder or comes from it.</summary>
    private void AddStation(FeederBus bus, int[] generators, MainsPump[] pumps, Unknown[][] linkFlows)
    {
        int index = study.IndexOf(bus.Key);
        double rating = generators.Sum(generator => RatingOf(study.Generators[generator]));
        double peakDraw = pumps.Sum(pump => pump.MaxFlowM3S * pump.WattsPerM3S) / unitW;
        double mostImport = Math.Min(peakDraw, bus.PumpImportLimitW / unitW ?? peakDraw);
        for (int step = 0; step < frame.StepCount; step++)
        {
            // 15a: export = output − Σ ρ g H q / η
            string at = frame.At(bus, step);
            var draw = Sum.Of(pumps, pump => pump.WattsPerM3S * frame.Units.FlowM3S / unitW * linkFlows[study.IndexOf(pump.Key)][step]);
            Sum export = Sum.Of(generators, generator => Output[generator][step]) - draw;
            if (frame.Easing >= Easing.Power && peakDraw > 0)
            {
                Unknown loan = Borrow(bus, step, peakDraw);
                model.Require($"borrowed for pumps {at}", loan <= draw);
                export += loan;
            }

            // 3a: either way, only while the bus is supplied
            Unknown import = model.AddContinuous($"import {at}", 0, mostImport);
            model.Require($"export {at}", export <= rating * Supplied[index][step]);
            model.Require($"import {at}", export >= -import);
            model.Require($"import limit {at}", import <= mostImport * Supplied[index][step]);
            imports.Add((index, step, import, mostImport));
            power[step].Add(index, export, mostGiven: rating, mostTaken: mostImport);
        }
    }

    /// <summary>A connected grid former makes its bus live. As a cut, no bus is live unless some former is connected.</summary>
    private void RequireFormers()
    {
        FeederBus[] formers = [.. study.Buses.Where((_, bus) => view.FormsGrid[bus])];
        for (int step = 0; step < frame.StepCount; step++)
        {
            Unknown any = model.AddContinuous($"any former {frame.At(view.Scenario, step)}", 0, 1);
            model.Require($"any former {frame.At(view.Scenario, step)}", any <= Sum.Of(formers, bus => frame.Conducts(bus, step)));
            foreach (FeederBus bus in formers)
                model.Require($"energises {frame.At(bus, step)}", Live[study.IndexOf(bus.Key)][step] >= frame.Conducts(bus, step));
            foreach ((int index, FeederBus bus) in study.Buses.Index())
                model.Require($"needs former {frame.At(bus, step)}", Live[index][step] <= any);
        }
    }

    /// <summary>A cut: pumps import only while another bus with a source is supplied. A small fraction of a large plant must not do.</summary>
    private void RequireSourcesForImports()
    {
        foreach ((int bus, int step, Unknown import, double most) in imports.Where(import => import.Most > 0 && frame.Easing == Easing.None))
        {
            double[] given = power[step].MostGiven;
            IEnumerable<int> sources = Enumerable.Range(0, given.Length).Where(source => source != bus && given[source] > 0);
            var available = Sum.Of(sources, source => Math.Min(most, given[source]) * Supplied[source][step]);
            model.Require($"source of import {frame.At(study.Buses[bus], step)}", import <= available);
        }
    }

    /// <summary>A cut: a bus's supply changes only when some breaker is operated. Half-closed breakers must not let it drift for free.</summary>
    private void RequireActionsForChanges()
    {
        Sum[] before = [.. study.Buses.Select(_ => (Sum)0)];
        foreach (IGrouping<int, int> island in view.StartingIslands().Where(island => island.Any(bus => view.FormsGrid[bus] && StartsConnected(bus))))
        {
            foreach (int bus in island.Where(StartsConnected))
                before[bus] = 1;
        }

        ILookup<int, Unknown> actions = frame.Switches.BreakerActions(view);
        for (int step = 0; step < frame.StepCount; step++)
        {
            string name = $"change {frame.At(view.Scenario, step)}";
            Unknown change = model.AddContinuous(name, 0, 1);
            changes.Add((change, [.. actions[step]]));
            model.Require(name, change <= Sum.Of(actions[step]));
            for (int bus = 0; bus < before.Length; bus++)
            {
                model.Require(name, change >= Supplied[bus][step] - before[bus]);
                model.Require(name, change >= before[bus] - Supplied[bus][step]);
                before[bus] = Supplied[bus][step];
            }
        }

        bool StartsConnected(int bus) => study.Buses[bus].StartsConducting && !view.IsOut(study.Buses[bus]);
    }

    /// <summary>Equation 2 summed over the buses, which a relaxation without lines keeps.</summary>
    private void RequireTotalBalance()
    {
        for (int step = 0; step < frame.StepCount; step++)
            model.Require($"feeder balance {frame.At(view.Scenario, step)}", Sum.Of(power[step].Net).EqualTo(0));
    }
}
