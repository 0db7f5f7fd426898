using InfraSynth.Optimization.Linear;
using FlowRange = (double Forward, double Backward);

namespace InfraSynth.Restoration.Model;

/// <summary>The pipes and pumps in one scenario: equations 10c, 12 and 14.</summary>
internal sealed class LinkEquations(ScenarioFrame frame, Heads heads)
{
    private readonly LinearModel model = frame.Model;
    private readonly double unitM3S = frame.Units.FlowM3S;

    /// <summary>Adds a link's flow in a step, within a range that the rest of the network sets.</summary>
    public Unknown AddFlow(int index, int step, FlowRange range)
    {
        MainsLink link = frame.Case.Links[index];
        string at = frame.At(link, step);
        if (frame.View.IsOut(link))
            return model.AddContinuous($"flow {at}", 0, 0);
        (int from, int to) = frame.Case.LinkEnds[index];
        var span = new Span(at, step, to, frame.Conducts(link, step), Drop: heads[from][step] - heads[to][step],
            MostDropM: heads.Range.HighestM(from) - heads.Range.LowestM, MostRiseM: heads.Range.HighestM(to) - heads.Range.LowestM);
        return link is MainsPump pump ? AddPump(pump, span, range) : AddPipe((MainsPipe)link, span, range);
    }

    private Unknown AddPump(MainsPump pump, Span span, FlowRange range)
    {
        // 14b: least flow ≤ flow ≤ most flow while it is on, and no flow while it is off
        double most = Math.Min(pump.MaxFlowM3S / unitM3S, range.Forward);
        Unknown flow = model.AddContinuous($"flow {span.At}", 0, most);
        model.Require($"most flow {span.At}", flow <= most * span.Open);
        model.Require($"least flow {span.At}", flow >= pump.MinFlowM3S / unitM3S * span.Open);

        // 14a: lift ≤ each line of the curve while it is on
        foreach ((double intercept, double slope) in pump.Pieces)
        {
            Sum release = Math.Max(0, span.MostRiseM - intercept) * (1 - span.Open);
            heads.RequireDetail($"curve {span.At}", -span.Drop <= intercept + slope * unitM3S * flow + release);
        }

        return flow;
    }

    private Unknown AddPipe(MainsPipe pipe, Span span, FlowRange range)
    {
        double loss = pipe.LossMPerM3S * unitM3S;
        double limit = Math.Min(pipe.MaxFlowM3S / unitM3S ?? double.MaxValue, loss > 0 ? span.MostDropM / loss : double.MaxValue);
        double forward = Math.Min(limit, range.Forward);
        double backward = pipe.Fitting == PipeFitting.None ? Math.Min(limit, range.Backward) : 0;
        Unknown flow = model.AddContinuous($"flow {span.At}", -backward, forward);
        Unknown passes = pipe.Fitting == PipeFitting.None ? span.Open : AddPassing(span);
        Sum throttles = pipe.Fitting == PipeFitting.PressureReducing ? AddSetting(pipe, span, passes) : 0;

        // 10c: no flow through a shut valve
        heads.RequireDetail($"forward {span.At}", flow <= forward * passes);
        heads.RequireDetail($"backward {span.At}", flow >= -backward * passes);

        // 12: drop = K × flow. A fitting that holds water back allows less, and one that throttles allows more.
        heads.RequireDetail($"loss above {span.At}", span.Drop >= loss * flow - span.MostRiseM * (1 - passes));
        if (pipe.Fitting != PipeFitting.Throttle)
            heads.RequireDetail($"loss below {span.At}", span.Drop <= loss * flow + span.MostDropM * (1 - span.Open + throttles));
        return flow;
    }

    /// <summary>Whether a fitting lets water through.</summary>
    private Unknown AddPassing(Span span)
    {
        Unknown passes = frame.AddWaterState($"passes {span.At}", span.Step);
        heads.RequireDetail($"passes {span.At}", passes <= span.Open);
        return passes;
    }

    /// <summary>Whether a pressure reducing valve throttles. Its outlet is at most at its setting, and exactly there if it does.</summary>
    private Unknown AddSetting(MainsPipe valve, Span span, Unknown passes)
    {
        double settingM = frame.Case.Nodes[span.To].ElevationM + valve.OutletPressureM;
        Unknown throttles = frame.AddWaterState($"throttles {span.At}", span.Step);
        heads.RequireAtMost($"setting below {span.At}", span.To, span.Step, settingM, settingM, release: 1 - passes);
        heads.RequireAtLeast($"setting above {span.At}", span.To, span.Step, settingM, settingM, release: 1 - throttles);
        return throttles;
    }

    /// <summary>A link in one step: its switch, and the head at its start less the head at its end.</summary>
    private sealed record Span(string At, int Step, int To, Unknown Open, Sum Drop, double MostDropM, double MostRiseM);
}
