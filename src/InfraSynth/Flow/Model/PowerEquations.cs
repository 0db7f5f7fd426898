using InfraSynth.Networks;
using InfraSynth.Optimization;

namespace InfraSynth.Flow.Model;

/// <summary>The DC flow of the lines: f = B (θ_start − θ_end). The published form leaves it until after the solve.</summary>
internal sealed class PowerEquations
{
    private readonly FlowLayout layout;
    private readonly bool[] isReference;
    private readonly Dictionary<int, Variable> angles = [], flows = [];

    public PowerEquations(FlowEquations equations)
    {
        layout = equations.Layout;
        isReference = new bool[layout.Nodes.Length];
        int[] nodes = [.. Enumerable.Range(0, layout.Nodes.Length).Where(node => layout.Nodes[node] is { Sector: Sector.Power, IsLive: true })];
        foreach (IGrouping<int, int> island in nodes.GroupBy(node => layout.Nodes[node].Piece))
            isReference[island.FirstOrDefault(node => layout.Nodes[node].CanSupply, island.Key)] = true;

        PlacedLink[] lines = Array.FindAll(layout.Links, link => link is { Sector: Sector.Power, IsOut: false });
        if (layout.IsPublished || lines.Length == 0)
            return;
        double angleUnit = layout.Unit(Sector.Power) / lines.Select(line => line.SusceptanceWPerRad).Order().ElementAt(lines.Length / 2);
        foreach (int node in nodes.Where(node => !isReference[node]))
            angles[node] = equations.AddVariable(double.NegativeInfinity, double.PositiveInfinity, angleUnit);
        foreach (PlacedLink line in lines)
            flows[line.Index] = AddLine(equations, line, angleUnit);
    }

    /// <summary>Sets the angles and line flows of a state that has its supplies and pipe powers.</summary>
    public void Read(NonlinearPoint point, FlowState state)
    {
        foreach ((int node, Variable angle) in angles)
            state.AnglesRad[node] = angle.ValueIn(point);
        foreach ((int line, Variable flow) in flows)
            state.Flows[line] = flow.ValueIn(point);
        if (layout.IsPublished)
            state.SpreadPowerOverLines(layout, isReference);
    }

    private Variable AddLine(FlowEquations equations, PlacedLink line, double angleUnit)
    {
        NonlinearModel model = equations.Model;
        (double least, double most) = layout.FlowRange(line);
        Variable flow = equations.AddVariable(least, most, layout.Unit(Sector.Power));
        foreach (bool isUpper in new[] { false, true })
            equations.Limits.Add(new Limit(flow, isUpper, () => $"Line '{line.Id}' is at its capacity of {Sector.Power.Amount(most)}."));
        model.Add(equations.Balances[line.From], -1, flow);
        model.Add(equations.Balances[line.To], 1, flow);

        // A very short line has a huge susceptance, so its equation is scaled by that.
        Row law = model.AddEquation(Math.Max(flow.Unit, line.SusceptanceWPerRad * angleUnit / 10));
        model.Add(law, 1, flow);
        if (angles.TryGetValue(line.From, out Variable start))
            model.Add(law, -line.SusceptanceWPerRad, start);
        if (angles.TryGetValue(line.To, out Variable end))
            model.Add(law, line.SusceptanceWPerRad, end);
        return flow;
    }
}
