using InfraSynth.Numerics;

namespace InfraSynth.Restoration.Replay;

/// <summary>Works out the islands, supply, line flows, voltages, charge and fuel of a schedule with no solver. Arrays are by element, then step.</summary>
internal sealed class FeederReplay
{
    private readonly Schedule schedule;
    private readonly ScenarioView view;
    private readonly RestorationCase study;
    private readonly FaultLog log;
    private readonly double toleranceW;

    public FeederReplay(Schedule schedule, FaultLog log, double toleranceW)
    {
        (this.schedule, view, study, this.log, this.toleranceW) = (schedule, schedule.View, schedule.View.Case, log, toleranceW);
        int steps = study.Steps.Count;
        Supplied = [.. study.Buses.Select(_ => new bool[steps])];
        (LineW, FuelL) = ([.. study.Lines.Select(_ => new double[steps])], [.. study.Generators.Select(_ => new double[steps])]);
        LoadW = [.. study.Buses.Select(_ => new double[steps])];
        InjectedW = [.. study.Buses.Select(_ => new double[steps])];
        VoltagePu = [.. study.Buses.Select(_ => new double?[steps])];
        Island = [.. study.Buses.Select(_ => new int[steps])];
        StoredJ = [.. schedule.Batteries.Select(battery => Enumerable.Repeat(battery.StartJ, steps + 1).ToArray())];
        var laplacian = study.Lines.Length > 0 ? new GroundedLaplacian(study.Buses.Length, study.LineEnds) : null;
        for (int step = 0; step < steps; step++)
            Replay(step, laplacian);

        double toleranceJ = toleranceW * 3600 * study.HorizonHours;
        foreach ((int index, Battery battery) in study.Batteries.Index())
            log.Store(battery, StoredJ[index], battery.CapacityJ, battery.InitialJ, toleranceJ);
        foreach ((int index, Genset generator) in study.Generators.Index())
            log.Within(FuelL[index].Sum(), 0, view.FuelLimitL(generator), Math.Min(toleranceJ * generator.LitresPerJ, 1e-4 * (1 + view.FuelLimitL(generator))), generator, steps - 1, "a fuel use");
    }

    public bool[][] Supplied { get; }

    /// <summary>What each bus's load draws, which is more while it is cold.</summary>
    public double[][] LoadW { get; }

    /// <summary>What each bus sends into the lines.</summary>
    public double[][] InjectedW { get; }

    /// <summary>Null for a dead bus.</summary>
    public double?[][] VoltagePu { get; }

    /// <summary>A number that buses share while closed lines join them.</summary>
    public int[][] Island { get; }

    public double[][] LineW { get; }

    public double[][] FuelL { get; }

    /// <summary>At the start, and after each step.</summary>
    public double[][] StoredJ { get; }

    public bool IsForming(int bus, int step) => view.FormsGrid[bus] && Conducts(study.Buses[bus], step);

    private bool Conducts(Switchable element, int step) => schedule.Conducts[element.Key][step] && !view.IsOut(element);

    private void Replay(int step, GroundedLaplacian? laplacian)
    {
        var islands = new DisjointSets(study.Buses.Length);
        foreach ((int line, (int from, int to)) in study.LineEnds.Index().Where(line => Conducts(study.Lines[line.Index], step)))
            islands.Join(from, to);
        HashSet<int> live = [.. study.Buses.Index().Where(bus => view.FormsGrid[bus.Index] && Conducts(bus.Item, step)).Select(bus => islands.Find(bus.Index))];
        foreach ((int index, FeederBus bus) in study.Buses.Index())
        {
            Island[index][step] = islands.Find(index);
            VoltagePu[index][step] = live.Contains(Island[index][step]) ? 1 : null;
            Supplied[index][step] = Conducts(bus, step) && live.Contains(Island[index][step]);
            bool isCold = study.StepsThatChill(step).Any(earlier => !Supplied[index][earlier]);
            LoadW[index][step] = Supplied[index][step] ? view.Demand(bus, step) * (isCold ? study.Settings.ColdLoadFactor : 1) : 0;
        }

        double[] injected = Injections(step);
        foreach (IGrouping<int, int> island in Enumerable.Range(0, injected.Length).GroupBy(islands.Find))
            log.Within(island.Sum(bus => injected[bus]), 0, 0, toleranceW, study.Buses[island.Key], step, "an island with a power imbalance");
        if (laplacian is null)
            return;
        double[] susceptances = [.. study.Lines.Select(line => Conducts(line, step) ? line.SusceptanceWPerRad : 0)];
        double[] angles = laplacian.Potentials(susceptances, [.. injected.Select((_, bus) => islands.Find(bus) == bus)], injected);
        foreach ((int index, FeederLine line) in study.Lines.Index())
        {
            LineW[index][step] = susceptances[index] * (angles[study.LineEnds[index].From] - angles[study.LineEnds[index].To]);
            log.Within(Math.Abs(LineW[index][step]), 0, line.LimitW ?? double.PositiveInfinity, toleranceW, line, step, "a flow");
        }

        FindVoltages(step, laplacian, susceptances);
    }

    /// <summary>
    /// Linear DistFlow. With w = (v² − 1) / 2, a line carries the reactive power Q = B (w at its start − w at its end) − P r / x.
    /// Q balances at each bus but the connected grid formers, where w = 0.
    /// </summary>
    private void FindVoltages(int step, GroundedLaplacian laplacian, double[] susceptances)
    {
        double[] injected = [.. study.Buses.Select((bus, index) => -bus.VarPerW * LoadW[index][step])];
        foreach ((int line, (int from, int to)) in study.LineEnds.Index())
        {
            injected[from] += study.Lines[line].ResistanceRatio * LineW[line][step];
            injected[to] -= study.Lines[line].ResistanceRatio * LineW[line][step];
        }

        bool[] held = [.. study.Buses.Select((_, bus) => IsForming(bus, step) || VoltagePu[bus][step] is null)];
        double[] halfRises = laplacian.Potentials(susceptances, held, injected);
        foreach ((int index, FeederBus bus) in study.Buses.Index().Where(bus => !held[bus.Index]))
        {
            double voltage = Math.Sqrt(Math.Max(0, 1 + 2 * halfRises[index]));
            VoltagePu[index][step] = voltage;
            if (study.Settings.VoltageBandPu is { } band)
                log.Within(voltage, 1 - band, 1 + band, tolerance: 1e-4, bus, step, "a voltage");
        }
    }

    private double[] Injections(int step)
    {
        double[] injected = new double[study.Buses.Length], stations = new double[injected.Length], spareSun = new double[injected.Length];
        double seconds = study.Steps[step].TotalSeconds;
        foreach ((int index, SolarPlant plant) in study.SolarPlants.Index())
        {
            int bus = study.BusIndex(plant.Bus);
            log.Within(schedule.SolarW[index][step], 0, Supplied[bus][step] ? view.AvailableW(plant, step) : 0, toleranceW, plant, step, "an output");
            injected[bus] += schedule.SolarW[index][step];
            spareSun[bus] += Supplied[bus][step] ? 0 : view.AvailableW(plant, step);
        }

        foreach ((int index, Battery battery) in study.Batteries.Index())
        {
            int bus = study.BusIndex(battery.Bus);
            (double charge, double local, double discharge) = (schedule.Batteries[index].ChargeW[step], schedule.Batteries[index].LocalChargeW[step], schedule.Batteries[index].DischargeW[step]);
            double mostIn = view.IsOut(battery) ? 0 : battery.ChargeW ?? battery.PowerW;
            log.Within(charge, 0, Supplied[bus][step] ? mostIn : 0, toleranceW, battery, step, "a charge");
            log.Within(local, 0, Math.Min(mostIn, spareSun[bus]), toleranceW, battery, step, "a local charge");
            log.Within(discharge, 0, Supplied[bus][step] && !view.IsOut(battery) ? battery.PowerW : 0, toleranceW, battery, step, "a discharge");
            StoredJ[index][step + 1] = StoredJ[index][step] + seconds * ((charge + local) * battery.Efficiency - discharge / battery.Efficiency);
            (injected[bus], spareSun[bus]) = (injected[bus] + discharge - charge, spareSun[bus] - local);
        }

        foreach ((int index, Genset generator) in study.Generators.Index())
        {
            (int bus, double output, bool runs) = (study.BusIndex(generator.Bus), schedule.GeneratorW[index][step], view.CanRun(generator));
            log.Within(output, 0, runs ? generator.RatingW : 0, toleranceW, generator, step, "an output");
            FuelL[index][step] = seconds * (output * generator.LitresPerJ + (runs && Supplied[bus][step] ? generator.IdleFuelLPerH / 3600 : 0));
            stations[bus] += output;
        }

        foreach ((int index, MainsLink link) in study.Links.Index())
        {
            if (link is MainsPump pump)
                stations[study.BusIndex(pump.Bus)] -= pump.WattsPerM3S * schedule.FlowM3S[index][step];
        }

        foreach ((int index, FeederBus bus) in study.Buses.Index())
        {
            bool supplied = Supplied[index][step];
            log.Within(stations[index], supplied ? -bus.PumpImportLimitW ?? double.NegativeInfinity : 0, supplied ? double.PositiveInfinity : 0, toleranceW, bus, step, "an exchange with the feeder");
            injected[index] += stations[index] - LoadW[index][step];
            InjectedW[index][step] = injected[index];
        }

        return injected;
    }
}
