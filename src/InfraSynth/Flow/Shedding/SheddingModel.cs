using InfraSynth.Flow.Model;
using InfraSynth.Networks;
using InfraSynth.Optimization;

namespace InfraSynth.Flow.Shedding;

/// <summary>The flow equations of what survives, in which demands may go short and plants may be switched off. Immutable.</summary>
internal sealed class SheddingModel
{
    // The most that a typical load costs in any pipe, and the least that one is worth, so that cost only breaks ties.
    private const double DearestPipe = 2, LoadValue = 1e3;

    // A running plant may lack its idle fuel at this many times the value of any load. It is then switched off.
    private const double MissingFuelPenalty = 10;
    private readonly FlowEquations equations;
    private readonly double objectivePerService;

    /// <param name="layout">What survives.</param>
    /// <param name="demands">What each node asks for.</param>
    /// <param name="values">What a unit of each node's demand adds to the service.</param>
    public SheddingModel(FlowLayout layout, double[] demands, double[] values)
    {
        equations = new FlowEquations(layout, dearestPipe: DearestPipe);
        int[] customers = [.. Enumerable.Range(0, demands.Length).Where(node => demands[node] > 0 && layout.Nodes[node].IsLive)];
        double[] loadValues = [.. customers.Select(node => values[node] * layout.Unit(layout.Nodes[node].Sector)).DefaultIfEmpty(1)];
        objectivePerService = LoadValue / loadValues.Min();
        foreach (int node in customers)
            equations.Unserved[node] = AddGap(equations.Balances[node], demands[node], objectivePerService * values[node]);
        foreach (PlantIntake intake in layout.Intakes.Where(intake => intake.Sector == Sector.Gas && intake.Law.Fuel(0).Value > 0))
        {
            Row row = equations.Intakes[(intake.Plant, Sector.Gas)];
            equations.MissingFuel[intake.Plant] = AddGap(row, intake.Law.Fuel(0).Value, MissingFuelPenalty * objectivePerService * loadValues.Max() / row.Unit);
        }

        Flow = new FlowModel(equations);
    }

    public FlowModel Flow { get; }

    /// <summary>Bounds that hold this model to a later layout, in which the same nodes live but fewer plants run.</summary>
    public Bounds BoundsFor(FlowLayout later)
    {
        Bounds bounds = Flow.VariableBounds.Copy();
        foreach ((int node, PlacedNode at) in later.Nodes.Index())
        {
            if (at.CanSupply || equations.Supplies[node] is not { } output)
                continue;
            bounds.Upper[output.Index] = 0;
            if (equations.MissingFuel.TryGetValue(node, out Variable idle))
                bounds.Lower[idle.Index] = bounds.Upper[idle.Index];
        }

        foreach (Stretch stretch in later.Links.Where(link => link.IsOut).SelectMany(link => equations.Pipes[link.Index]?.Stretches ?? []))
            bounds.Upper[stretch.Variable.Index] = 0;
        return bounds;
    }

    /// <summary>
    /// The service that stopping a plant would gain at the optimum's prices: what it takes less what it makes. Prices
    /// only fall as more is freed, so the true gain is seldom higher.
    /// </summary>
    public double GainOfStopping(int plant, double outputW, NonlinearPoint point)
    {
        if (point.ConstraintMultipliers.IsEmpty)
            return double.PositiveInfinity;
        double taken = equations.Layout.Intakes.Where(intake => intake.Plant == plant)
            .Sum(intake => Price(equations.Intakes[(plant, intake.Sector)]) * intake.Law.Intake(intake.Sector, outputW).Value);
        return taken - Price(equations.Balances[plant]) * outputW;

        double Price(Row row) => -point.ConstraintMultipliers.Span[row.Index] / row.Unit / objectivePerService;
    }

    private Variable AddGap(Row row, double most, double penalty)
    {
        Variable gap = equations.AddVariable(0, most, row.Unit);
        equations.Model.Add(row, 1, gap);
        equations.Model.Add(NonlinearModel.Objective(1), penalty, gap);
        return gap;
    }
}
