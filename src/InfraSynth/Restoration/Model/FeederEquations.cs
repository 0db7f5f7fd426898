using InfraSynth.Optimization.Linear;

namespace InfraSynth.Restoration.Model;

/// <summary>The feeder in one scenario: equations 1 to 7, 15 and 20. Arrays are by element, then step.</summary>
internal sealed class FeederEquations
{
    private readonly ScenarioFrame frame;
    private readonly LinearModel model;
    private readonly RestorationCase study;
    private readonly ScenarioView view;
    private readonly int[] lines;
    private readonly FlowLimits limits;
    private readonly Unknown[][] live;
    private readonly double unit;

    // What each bus sends into the lines in each step, and the most that it can give and take.
    private readonly List<Sum>[][] injections;
    private readonly double[][] gives, takes;

    public FeederEquations(ScenarioFrame frame, Unknown[][] linkFlows)
    {
        (this.frame, model, study, view, unit) = (frame, frame.Model, frame.Case, frame.View, frame.Units.PowerW);
        lines = [.. Enumerable.Range(0, study.Lines.Length).Where(line => !view.IsOut(study.Lines[line]))];
        limits = new FlowLimits(study.Buses.Length, [.. lines.Select(line => study.LineEnds[line])]);
        injections = [.. study.Buses.Select(_ => frame.EachStep(_ => new List<Sum>()))];
        (gives, takes) = (frame.EachStep(_ => new double[study.Buses.Length]), frame.EachStep(_ => new double[study.Buses.Length]));
        live = [.. study.Buses.Select(bus => frame.EachStep(step => model.AddBinary($"live {frame.At(bus, step)}")))];
        Supplied = [.. study.Buses.Select((bus, index) => frame.EachStep(step => AddLoad(bus, index, step)))];
        Solar = [.. study.SolarPlants.Select(plant => frame.EachStep(step => AddSolar(plant, step)))];
        Batteries = [.. study.Batteries.Select(AddBattery)];
        Output = [.. study.Generators.Select(AddGenerator)];
        AddLocalCharging();
        AddStations(linkFlows);
        for (int step = 0; step < frame.StepCount; step++)
        {
            int first = 1 + model.Require($"feeder balance {frame.At(view.Scenario, step)}", Sum.Of(injections.SelectMany(bus => bus[step])).EqualTo(0));
            AddGridForming(step);
            AddPowerFlow(step);
            LineRows.AddRange(Enumerable.Range(first, model.ConstraintCount - first));
        }
    }

    public Unknown[][] Supplied { get; }

    public Unknown[][] Solar { get; }

    public Unknown[][] Output { get; }

    /// <summary>Its contents have one more entry, for the start.</summary>
    public (Unknown[] Charge, Unknown[] LocalCharge, Unknown[] Discharge, Unknown[] Stored)[] Batteries { get; }

    /// <summary>The rows of lines and islands. Without them power moves freely, which is a relaxation.</summary>
    public List<int> LineRows { get; } = [];

    /// <summary>The energy that pumps take from the feeder, by bus and step.</summary>
    public List<Sum> Imports { get; } = [];

    /// <summary>In a diagnosis, the litres that each generator borrows.</summary>
    public List<(Genset Generator, Unknown Litres)> FuelLoans { get; } = [];

    /// <summary>In a diagnosis, the power that each bus borrows.</summary>
    public List<(FeederBus Bus, int Step, Unknown Power)> PowerLoans { get; } = [];

    private Unknown AddLoad(FeederBus bus, int index, int step)
    {
        Unknown supplied = frame.AddSupplied(bus, step, live[index][step]);
        double load = view.Demand(bus, step) / unit;
        Inject(index, step, -load * supplied, 0, load);
        if (frame.Easing >= Easing.Power && load > 0)
            Inject(index, step, Borrow(bus, step, load), load, 0);
        return supplied;
    }

    private Unknown Borrow(FeederBus bus, int step, double most)
    {
        PowerLoans.Add((bus, step, model.AddContinuous($"borrowed {frame.At(bus, step)}", 0, most)));
        return PowerLoans[^1].Power;
    }

    private void Inject(int bus, int step, Sum power, double mostGiven, double mostTaken)
    {
        injections[bus][step].Add(power);
        gives[step][bus] += mostGiven;
        takes[step][bus] += mostTaken;
    }

    /// <summary>Equation 3: a power that flows only while its bus is supplied.</summary>
    private Unknown AddGated(string name, int bus, int step, double most, bool isGiven)
    {
        Unknown power = model.AddContinuous(name, 0, most);
        model.Require(name, power <= most * Supplied[bus][step]);
        Inject(bus, step, isGiven ? power : -power, isGiven ? most : 0, isGiven ? 0 : most);
        return power;
    }

    private Unknown AddSolar(SolarPlant plant, int step) => AddGated($"output {frame.At(plant, step)}", study.BusIndex(plant.Bus), step, view.AvailableW(plant, step) / unit, isGiven: true);

    /// <summary>Equation 4.</summary>
    private (Unknown[], Unknown[], Unknown[], Unknown[]) AddBattery(Battery battery)
    {
        int bus = study.BusIndex(battery.Bus);
        (double mostIn, double mostOut) = view.IsOut(battery) ? default : ((battery.ChargeW ?? battery.PowerW) / unit, battery.PowerW / unit);
        Unknown[] stored = frame.AddLevels(battery, battery.CapacityJ / frame.Units.EnergyJ, battery.InitialJ / frame.Units.EnergyJ);
        Unknown[] charge = frame.EachStep(step => AddGated($"charge {frame.At(battery, step)}", bus, step, mostIn, isGiven: false));
        Unknown[] discharge = frame.EachStep(step => AddGated($"discharge {frame.At(battery, step)}", bus, step, mostOut, isGiven: true));
        Unknown[] local = frame.EachStep(step => model.AddContinuous($"local charge {frame.At(battery, step)}", 0, mostIn));
        for (int step = 0; step < frame.StepCount; step++)
        {
            Sum gain = battery.Efficiency * (charge[step] + local[step]) - discharge[step] / battery.Efficiency;
            model.Require($"energy {frame.At(battery, step)}", stored[step + 1].EqualTo(stored[step] + study.Hours[step] * gain));
        }

        return (charge, local, discharge, stored);
    }

    /// <summary>Equation 4c: off the grid, the solar plants at a bus may charge its batteries.</summary>
    private void AddLocalCharging()
    {
        foreach (IGrouping<string, int> at in Enumerable.Range(0, Batteries.Length).GroupBy(battery => study.Batteries[battery].Bus))
        {
            int bus = study.BusIndex(at.Key);
            for (int step = 0; step < frame.StepCount; step++)
            {
                double available = study.SolarPlants.Where(plant => plant.Bus == at.Key).Sum(plant => view.AvailableW(plant, step)) / unit;
                model.Require($"local charging {frame.At(study.Buses[bus], step)}", Sum.Of(at, battery => Batteries[battery].LocalCharge[step]) <= available * (1 - Supplied[bus][step]));
            }
        }
    }

    /// <summary>Equations 15b and 20, with idle fuel.</summary>
    private Unknown[] AddGenerator(Genset generator)
    {
        Unknown[] output = frame.EachStep(step => model.AddContinuous($"output {frame.At(generator, step)}", 0, RatingOf(generator)));
        if (!CanRun(generator))
            return output;
        var bus = (FeederBus)study[new(CaseKind.Bus, generator.Bus)];
        double idle = view.CanRun(generator) ? generator.IdleFuelLPerH : 0;
        Sum litres = Sum.Of(frame.EachStep(step => study.Hours[step] * (frame.Units.EnergyJ * generator.LitresPerJ * output[step] + idle * frame.Conducts(bus, step))));
        if (frame.Easing >= Easing.Fuel)
        {
            FuelLoans.Add((generator, model.AddContinuous($"borrowed fuel {frame.At(generator, 0)}", 0, double.PositiveInfinity)));
            litres -= FuelLoans[^1].Litres;
        }

        model.Require($"fuel {frame.At(generator, 0)}", litres <= view.FuelLimitL(generator));
        return output;
    }

    private bool CanRun(Genset generator) => frame.Easing >= Easing.Fuel ? !view.IsOut(generator) : view.CanRun(generator);

    private double RatingOf(Genset generator) => CanRun(generator) ? generator.RatingW / unit : 0;

    /// <summary>Equations 3a and 15a: behind a bus's switch, its generators drive its pumps, and the rest goes to or comes from the feeder.</summary>
    private void AddStations(Unknown[][] linkFlows)
    {
        ILookup<string, (int Index, Genset Unit)> generators = study.Generators.Index().ToLookup(generator => generator.Item.Bus);
        ILookup<string, (int Index, MainsPump Unit)> pumps = study.Links.Index().Where(link => link.Item is MainsPump).Select(link => (link.Index, Unit: (MainsPump)link.Item)).ToLookup(pump => pump.Unit.Bus);
        foreach ((int index, FeederBus bus) in study.Buses.Index().Where(bus => generators.Contains(bus.Item.Id) || pumps.Contains(bus.Item.Id)))
        {
            double rating = generators[bus.Id].Sum(generator => RatingOf(generator.Unit)), peak = pumps[bus.Id].Sum(pump => pump.Unit.MaxFlowM3S * pump.Unit.WattsPerM3S) / unit;
            double import = Math.Min(peak, bus.PumpImportLimitW / unit ?? peak);
            for (int step = 0; step < frame.StepCount; step++)
            {
                Sum draw = Sum.Of(pumps[bus.Id], pump => pump.Unit.WattsPerM3S * frame.Units.FlowM3S / unit * linkFlows[pump.Index][step]);
                Sum export = Sum.Of(generators[bus.Id], generator => Output[generator.Index][step]) - draw;
                if (frame.Easing >= Easing.Power && peak > 0)
                {
                    Unknown loan = Borrow(bus, step, peak);
                    model.Require($"borrowed for pumps {frame.At(bus, step)}", loan <= draw);
                    export += loan;
                }

                model.Require($"export {frame.At(bus, step)}", export <= rating * Supplied[index][step]);
                Unknown taken = model.AddContinuous($"import {frame.At(bus, step)}", 0, import);
                model.Require($"import {frame.At(bus, step)}", export >= -taken);
                model.Require($"import limit {frame.At(bus, step)}", taken <= import * Supplied[index][step]);
                Imports.Add(study.Hours[step] * taken);
                Inject(index, step, export, rating, import);
            }
        }
    }

    /// <summary>Equations 6 and 7: a bus is live exactly when closed lines join it to a connected grid former.</summary>
    private void AddGridForming(int step)
    {
        int count = study.Buses.Length;
        List<Sum>[] virtualNet = [.. live.Select(bus => new List<Sum> { -bus[step] })];
        foreach ((int index, FeederBus bus) in study.Buses.Index().Where(bus => view.FormsGrid[bus.Index]))
        {
            Unknown source = model.AddContinuous($"virtual source {frame.At(bus, step)}", 0, count);
            model.Require($"forms {frame.At(bus, step)}", source <= count * frame.Conducts(bus, step));
            model.Require($"energises {frame.At(bus, step)}", live[index][step] >= frame.Conducts(bus, step));
            virtualNet[index].Add(source);
        }

        (double Forward, double Backward)[] most = limits.For([.. view.FormsGrid.Select(forms => forms ? count : 0.0)], [.. study.Buses.Select(_ => 1.0)]);
        foreach ((int place, int line) in lines.Index())
        {
            (Unknown from, Unknown to, Unknown closed) = (live[study.LineEnds[line].From][step], live[study.LineEnds[line].To][step], frame.Conducts(study.Lines[line], step));
            string at = frame.At(study.Lines[line], step);
            AddFlow("virtual flow", line, step, most[place], virtualNet);
            model.Require($"live forward {at}", to >= from + closed - 1);
            model.Require($"live backward {at}", from >= to + closed - 1);

            // A side with no former is live only through this line.
            foreach ((double _, Unknown far, Unknown near) in new[] { (Most: most[place].Backward, to, from), (Most: most[place].Forward, from, to) }.Where(side => side.Most == 0))
            {
                model.Require($"fed by line {at}", far <= closed);
                model.Require($"fed by bus {at}", far <= near);
            }
        }

        foreach ((int index, FeederBus bus) in study.Buses.Index())
            model.Require($"virtual balance {frame.At(bus, step)}", Sum.Of(virtualNet[index]).EqualTo(0));
    }

    /// <summary>Equations 2 and 5. Angles only share flow round a loop, so they are left out unless a line on one has a limit.</summary>
    private void AddPowerFlow(int step)
    {
        List<Sum>[] net = [.. injections.Select(bus => bus[step])];
        (double Forward, double Backward)[] most = [.. limits.For(gives[step], takes[step]).Zip(lines, (bound, line) =>
            study.Lines[line].LimitW / unit is { } limit ? (Math.Min(limit, bound.Forward), Math.Min(limit, bound.Backward)) : bound)];
        Unknown[] flows = [.. lines.Select((line, place) => AddFlow("power", line, step, most[place], net))];
        foreach ((int index, FeederBus bus) in study.Buses.Index())
            model.Require($"power balance {frame.At(bus, step)}", Sum.Of(net[index]).EqualTo(0));

        int[] looped = [.. Enumerable.Range(0, lines.Length).Where(limits.IsOnLoop)];
        if (looped.All(place => study.Lines[lines[place]].LimitW is null))
            return;

        // Angles are scaled by a typical susceptance. No island spans more than all its loops' lines end to end.
        double typical = looped.Select(place => study.Lines[lines[place]].SusceptanceWPerRad).Order().ElementAt(looped.Length / 2);
        double span = looped.Sum(place => Reactance(place) * most[place].Forward);
        Unknown[] angles = [.. study.Buses.Select(bus => model.AddContinuous($"angle {frame.At(bus, step)}", 0, span))];
        foreach (int place in looped)
        {
            (FeederLine line, (int from, int to)) = (study.Lines[lines[place]], study.LineEnds[lines[place]]);
            Sum slack = Reactance(place) * flows[place] - (angles[from] - angles[to]), free = span * (1 - frame.Conducts(line, step));
            model.Require($"angle above {frame.At(line, step)}", slack <= free);
            model.Require($"angle below {frame.At(line, step)}", slack >= -free);
        }

        double Reactance(int place) => typical / study.Lines[lines[place]].SusceptanceWPerRad;
    }

    private Unknown AddFlow(string what, int line, int step, (double Forward, double Backward) most, List<Sum>[] net)
    {
        string name = $"{what} {frame.At(study.Lines[line], step)}";
        Unknown flow = model.AddContinuous(name, -most.Backward, most.Forward), closed = frame.Conducts(study.Lines[line], step);
        model.Require(name, flow <= most.Forward * closed);
        model.Require(name, flow >= -most.Backward * closed);
        net[study.LineEnds[line].From].Add(-flow);
        net[study.LineEnds[line].To].Add(flow);
        return flow;
    }
}
