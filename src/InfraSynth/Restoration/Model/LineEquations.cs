using InfraSynth.Optimization.Linear;
using FlowRange = (double Forward, double Backward);

namespace InfraSynth.Restoration.Model;

/// <summary>The feeder's lines in one scenario: equations 2, 5, 6 and 7, and the voltages of linear DistFlow.</summary>
internal sealed class LineEquations
{
    private readonly ScenarioFrame frame;
    private readonly LinearModel model;
    private readonly RestorationCase study;
    private readonly Unknown[][] live;
    private readonly BusPower[] power;

    // The lines that are not damaged. Arrays of flows follow this one.
    private readonly (FeederLine Line, int From, int To)[] lines;
    private readonly FlowLimits limits;
    private readonly int[] formers;

    public LineEquations(ScenarioFrame frame, Unknown[][] live, BusPower[] power)
    {
        (this.frame, this.live, this.power) = (frame, live, power);
        (model, study) = (frame.Model, frame.Case);
        lines = [.. study.Lines.Zip(study.LineEnds, (line, ends) => (Line: line, ends.From, ends.To)).Where(each => !frame.View.IsOut(each.Line))];
        limits = new FlowLimits(study.Buses.Length, [.. lines.Select(line => (line.From, line.To))]);
        formers = [.. Enumerable.Range(0, study.Buses.Length).Where(bus => frame.View.FormsGrid[bus])];
    }

    public void AddAll()
    {
        FlowRange[] virtualRanges = VirtualRanges();
        for (int step = 0; step < frame.StepCount; step++)
        {
            RequireFormerForLiveBuses(step, virtualRanges);   // 6
            RequireSpreadOfVoltage(step);                     // 7b, 7c
            RequireFeeders(step, virtualRanges);
            FlowRange[] ranges = PowerRanges(step);
            Unknown[] flows = AddFlows("power", step, ranges, power[step].Net);   // 2, 5b
            RequireAnglesOnLoops(step, flows, ranges);        // 5a, 5c
            if (study.Settings.VoltageBandPu is { } band)
                RequireVoltages(step, flows, ranges, band);
        }
    }

    private FlowRange[] VirtualRanges()
    {
        double[] given = [.. frame.View.FormsGrid.Select(forms => forms ? study.Buses.Length : 0.0)];
        return limits.For(given, [.. study.Buses.Select(_ => 1.0)]);
    }

    private FlowRange[] PowerRanges(int step)
    {
        FlowRange[] ranges = limits.For(power[step].MostGiven, power[step].MostTaken);
        for (int line = 0; line < lines.Length; line++)
        {
            double limit = lines[line].Line.LimitW / frame.Units.PowerW ?? double.PositiveInfinity;
            ranges[line] = (Math.Min(limit, ranges[line].Forward), Math.Min(limit, ranges[line].Backward));
        }

        return ranges;
    }

    /// <summary>A flow in each closed line, which carries away what each bus gives.</summary>
    private Unknown[] AddFlows(string what, int step, FlowRange[] ranges, Sum[] given)
    {
        Sum[] net = [.. given];
        var flows = new Unknown[lines.Length];
        foreach ((int place, (FeederLine line, int from, int to)) in lines.Index())
        {
            string name = $"{what} {frame.At(line, step)}";
            (double forward, double backward) = ranges[place];
            Unknown flow = flows[place] = model.AddContinuous(name, -backward, forward);
            model.Require(name, flow <= forward * frame.Conducts(line, step));
            model.Require(name, flow >= -backward * frame.Conducts(line, step));
            net[from] -= flow;
            net[to] += flow;
        }

        foreach ((int index, FeederBus bus) in study.Buses.Index())
            model.Require($"{what} balance {frame.At(bus, step)}", net[index].EqualTo(0));
        return flows;
    }

    /// <summary>Equation 6: each live bus takes one unit of a virtual flow, which only connected grid formers give.</summary>
    private void RequireFormerForLiveBuses(int step, FlowRange[] ranges)
    {
        Sum[] given = [.. live.Select(bus => -bus[step])];
        foreach (int former in formers)
            given[former] += AddSource("virtual source", former, step, 0, study.Buses.Length);
        AddFlows("virtual flow", step, ranges, given);
    }

    private Unknown AddSource(string what, int former, int step, double least, double most)
    {
        FeederBus bus = study.Buses[former];
        string name = $"{what} {frame.At(bus, step)}";
        Unknown source = model.AddContinuous(name, least, most);
        model.Require(name, source <= most * frame.Conducts(bus, step));
        model.Require(name, source >= least * frame.Conducts(bus, step));
        return source;
    }

    /// <summary>Equations 7b and 7c: a closed line makes both its ends alike.</summary>
    private void RequireSpreadOfVoltage(int step)
    {
        foreach ((FeederLine line, int from, int to) in lines)
        {
            string at = frame.At(line, step);
            Unknown closed = frame.Conducts(line, step);
            model.Require($"live forward {at}", live[to][step] >= live[from][step] + closed - 1);
            model.Require($"live backward {at}", live[from][step] >= live[to][step] + closed - 1);
        }
    }

    /// <summary>Cuts: a side with no grid former is live only through the one line that leads to it.</summary>
    private void RequireFeeders(int step, FlowRange[] virtualRanges)
    {
        foreach (((FeederLine line, int from, int to), FlowRange range) in lines.Zip(virtualRanges))
        {
            if (range.Backward == 0)
                RequireFed(line, near: from, far: to);
            if (range.Forward == 0)
                RequireFed(line, near: to, far: from);
        }

        void RequireFed(FeederLine line, int near, int far)
        {
            model.Require($"fed by line {frame.At(line, step)}", live[far][step] <= frame.Conducts(line, step));
            model.Require($"fed by bus {frame.At(line, step)}", live[far][step] <= live[near][step]);
        }
    }

    /// <summary>Equation 5. Angles only share flow round a loop, so they are left out unless a limit depends on that sharing.</summary>
    private void RequireAnglesOnLoops(int step, Unknown[] flows, FlowRange[] ranges)
    {
        int[] looped = [.. Enumerable.Range(0, lines.Length).Where(limits.IsOnLoop)];
        if (!looped.Any(place => lines[place].Line.LimitW is not null || study.Settings.VoltageBandPu is not null))
            return;

        // Angles are scaled by a typical susceptance. No island spans more than all its loops' lines end to end.
        double typical = looped.Select(place => lines[place].Line.SusceptanceWPerRad).Order().ElementAt(looped.Length / 2);
        double span = looped.Sum(place => Reactance(place) * ranges[place].Forward);
        Unknown[] angles = [.. study.Buses.Select(bus => model.AddContinuous($"angle {frame.At(bus, step)}", 0, span))];
        foreach (int place in looped)
        {
            (FeederLine line, int from, int to) = lines[place];
            RequireWhileClosed("angle", line, step, Reactance(place) * flows[place] - (angles[from] - angles[to]), span);
        }

        double Reactance(int place) => typical / lines[place].Line.SusceptanceWPerRad;
    }

    /// <summary>
    /// Linear DistFlow (Baran and Wu): the square of the voltage falls by 2 (r P + x Q) along a closed line. A connected grid former
    /// holds 1 pu, and gives the reactive power that this takes. The unknown is 100 (v² − 1), which suits a solver's tolerances.
    /// </summary>
    private void RequireVoltages(int step, Unknown[] flows, FlowRange[] ranges, double bandPu)
    {
        const double Scale = 100;
        double lowest = Scale * (Math.Pow(1 - bandPu, 2) - 1);
        double highest = Scale * (Math.Pow(1 + bandPu, 2) - 1);
        Unknown[] rise = [.. study.Buses.Select(bus => model.AddContinuous($"voltage {frame.At(bus, step)}", lowest, highest))];

        // Between two formers, reactive power flows against the real power to cancel its drop.
        double circulating = lines.Zip(ranges, (each, range) => each.Line.ResistanceRatio * Math.Max(range.Forward, range.Backward)).Sum();
        double most = power[step].ReactiveLoad.Sum(load => load.Most) + circulating;
        Sum[] given = [.. power[step].ReactiveLoad.Select(load => -load.Drawn)];
        foreach (int former in formers)
        {
            given[former] += AddSource("reactive source", former, step, -most, most);
            RequireWhileClosed("held voltage", study.Buses[former], step, rise[former], highest);
        }

        Unknown[] reactive = AddFlows("reactive power", step, [.. lines.Select(_ => (most, most))], given);
        foreach ((int place, (FeederLine line, int from, int to)) in lines.Index())
        {
            double reactancePu = frame.Units.PowerW / line.SusceptanceWPerRad;
            Sum drop = 2 * Scale * reactancePu * (line.ResistanceRatio * flows[place] + reactive[place]);
            RequireWhileClosed("voltage drop", line, step, rise[from] - rise[to] - drop, highest - lowest);
        }
    }

    /// <summary>Holds a mismatch at 0 while a switch is closed, and within a span while it is open.</summary>
    private void RequireWhileClosed(string what, Switchable element, int step, Sum mismatch, double span)
    {
        Sum allowed = span * (1 - frame.Conducts(element, step));
        model.Require($"{what} above {frame.At(element, step)}", mismatch <= allowed);
        model.Require($"{what} below {frame.At(element, step)}", mismatch >= -allowed);
    }
}
