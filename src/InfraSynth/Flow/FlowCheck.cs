using InfraSynth.Flow.Model;
using InfraSynth.Networks;

namespace InfraSynth.Flow;

/// <summary>Checks a state against the exact laws, in physical units, before it may be called a solution.</summary>
internal sealed class FlowCheck
{
    // Flows are held to this share of their sector's throughput, and squared pressures to this share of the highest.
    private const double FlowTolerance = 5e-7, PressureTolerance = 5e-8;
    private readonly FlowLayout layout;
    private readonly FlowState state;
    private readonly double[] tolerance = new double[3];

    private FlowCheck(FlowLayout layout, FlowState state)
    {
        (this.layout, this.state) = (layout, state);
        for (int node = 0; node < layout.Nodes.Length; node++)
            tolerance[(int)layout.Nodes[node].Sector] += state.Supplies[node];
        foreach (Sector sector in Enum.GetValues<Sector>())
            tolerance[(int)sector] = FlowTolerance * Math.Max(tolerance[(int)sector], layout.Unit(sector));
    }

    /// <summary>The first law that the state breaks, with its place, or null if it obeys all.</summary>
    public static string? FirstBrokenLaw(FlowLayout layout, FlowState state)
    {
        var check = new FlowCheck(layout, state);
        return layout.Links.Select(check.CheckLink).FirstOrDefault(law => law is not null) ?? check.CheckNodes();
    }

    private static bool Within(double value, double low, double high, double slack) => value >= low - slack && value <= high + slack;

    private string? CheckLink(PlacedLink link)
    {
        double flow = state.Flows[link.Index], slack = tolerance[(int)link.Sector];
        (double least, double most) = layout.FlowRange(link);
        if (!Within(flow, least, most, slack))
            return $"the limits of link '{link.Id}'";
        if (link.IsOut)
            return null;
        if (link.Sector == Sector.Power && !Within(flow - link.SusceptanceWPerRad * (state.AnglesRad[link.From] - state.AnglesRad[link.To]), 0, 0, slack))
            return $"the DC flow of line '{link.Id}'";
        if (link.Gas is null)
            return null;

        (double start, double end) = (state.PressuresPa[link.From], state.EndPressuresPa[link.Index]);
        double error = start * start - end * end - link.Gas.SquaredPressureDrop(flow).Value;
        return !Within(error, 0, 0, PressureTolerance * Math.Pow(layout.Parameters.MaxGasPressurePa, 2)) ? $"Weymouth's equation in pipe '{link.Id}'"
            : !IsAllowedPressure(end) ? $"the pressure bounds at the end of pipe '{link.Id}'"
            : null;
    }

    private string? CheckNodes()
    {
        double[,] inflow = state.Inflows(layout);
        foreach ((int node, PlacedNode at) in layout.Nodes.Index())
        {
            double supply = state.Supplies[node], slack = tolerance[(int)at.Sector];
            if (!Within(supply + inflow[node, (int)at.Sector] + state.Unserved[node] - state.Demands[node], 0, 0, slack))
                return $"the balance of node '{at.Node.Id}'";
            if (!Within(supply, 0, at.CanSupply ? layout.Limit(at.Node.Capacity) : 0, slack))
                return $"the limits of supply '{at.Node.Id}'";
            if (at is { Sector: Sector.Gas, IsLive: true } && !IsAllowedPressure(state.PressuresPa[node]))
                return $"the pressure bounds of node '{at.Node.Id}'";
        }

        foreach (PlantIntake intake in layout.Intakes)
        {
            double brought = inflow[intake.Plant, (int)intake.Sector] + (intake.Sector == Sector.Gas ? state.MissingFuel[intake.Plant] : 0);
            if (!Within(brought - intake.Law.Intake(intake.Sector, state.Supplies[intake.Plant]).Value, 0, 0, tolerance[(int)intake.Sector]))
                return $"the {intake.Sector.Name()} intake of plant '{layout.Nodes[intake.Plant].Node.Id}'";
        }

        return null;
    }

    private bool IsAllowedPressure(double pressurePa) =>
        Within(pressurePa, layout.Parameters.MinGasPressurePa, layout.Parameters.MaxGasPressurePa, PressureTolerance * layout.Parameters.MaxGasPressurePa);
}
