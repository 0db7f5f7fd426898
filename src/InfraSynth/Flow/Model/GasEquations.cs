using InfraSynth.Networks;
using InfraSynth.Numerics;
using InfraSynth.Optimization;
using InfraSynth.Physics;
using static System.FormattableString;

namespace InfraSynth.Flow.Model;

/// <summary>Gas pipes, their compressors and Weymouth's equation, on squared pressures.</summary>
internal sealed class GasEquations
{
    // f |f| has no slope at 0, which makes a loop with no flow singular. It is smoothed over at most this share of a
    // typical load, and so little that the squared pressures are off by at most this share of the highest.
    private const double MostSmoothing = 1e-2, MostSmoothingError = 1e-8;

    // Where a typical pipe drops less than this share of the highest squared pressure, the drops are lost in its rounding.
    private const double TinyDrop = 1e-4, UnitInDrops = 100;

    private readonly FlowEquations equations;
    private readonly Dictionary<int, Variable> atNode = [], atPipeEnd = [];

    // Each variable is a squared pressure less the origin, in Pa². These are its unit and its range.
    private readonly double origin, unit, lowest, highest;

    public GasEquations(FlowEquations equations)
    {
        this.equations = equations;
        FlowLayout layout = equations.Layout;
        (lowest, highest) = (Square(layout.Parameters.MinGasPressurePa), Square(layout.Parameters.MaxGasPressurePa));
        unit = highest;
        if (!layout.IsPublished && TypicalDrop(layout) is > 0 and double drop && drop < TinyDrop * highest)
        {
            // Gas is cheapest to move at the highest pressure, so the variables need only reach as far below it as the drops can.
            (origin, unit) = (highest, UnitInDrops * drop);
            (lowest, highest) = (Math.Max(lowest - origin, -2 * GreatestDrop(layout)), 0);
        }

        foreach ((int node, PlacedNode at) in layout.Nodes.Index().Where(node => node.Item is { Sector: Sector.Gas, IsLive: true }))
            atNode[node] = AddSquaredPressure($"node '{at.Node.Id}'");

        foreach (PlacedLink pipe in layout.Links)
        {
            if (pipe is not { IsOut: false, Gas: { } law })
                continue;

            // A regulator gives each pipe to a plant its own outlet. In the published form the plant has one pressure.
            if (pipe.ToPlant && layout.IsPublished && !atNode.ContainsKey(pipe.To))
                atNode[pipe.To] = AddSquaredPressure($"plant '{pipe.Link.To}'");
            atPipeEnd[pipe.Index] = atNode.TryGetValue(pipe.To, out Variable shared) ? shared : AddSquaredPressure($"the outlet of pipe '{pipe.Id}'");
            AddPipe(pipe, law, atNode[pipe.From], atPipeEnd[pipe.Index]);
        }
    }

    public void Read(NonlinearPoint point, FlowState state)
    {
        foreach ((int node, Variable squared) in atNode)
            state.PressuresPa[node] = Math.Sqrt(origin + squared.ValueIn(point));
        foreach ((int pipe, Variable squared) in atPipeEnd)
            state.EndPressuresPa[pipe] = Math.Sqrt(origin + squared.ValueIn(point));
    }

    private static double Square(double value) => value * value;

    /// <summary>The median over the pipes of R f² at a typical load.</summary>
    private static double TypicalDrop(FlowLayout layout)
    {
        double[] resistances = [.. layout.Links.Select(link => link.Gas?.Resistance).OfType<double>().Order()];
        return resistances.Length == 0 ? 0 : resistances[resistances.Length / 2] * Square(layout.Unit(Sector.Gas));
    }

    /// <summary>The drop if all the gas that can be supplied passed through every pipe in turn.</summary>
    private static double GreatestDrop(FlowLayout layout)
    {
        double supply = layout.Nodes.Where(at => at is { Sector: Sector.Gas, CanSupply: true }).Sum(at => layout.Limit(at.Node.Capacity));
        return layout.Links.Sum(link => link.Gas?.Resistance ?? 0) * Square(Math.Max(supply, layout.Unit(Sector.Gas)));
    }

    private Variable AddSquaredPressure(string place)
    {
        (double low, double high) = (equations.Layout.Parameters.MinGasPressurePa, equations.Layout.Parameters.MaxGasPressurePa);
        double neutral = origin == 0 ? 0.25 * low * low + 0.75 * high * high : Math.Max(lowest / 4, -unit);
        Variable squared = equations.AddVariable(lowest, highest, unit, neutral);
        equations.Limits.Add(new Limit(squared, IsUpper: false, () => Invariant($"The gas at {place} is at the lowest pressure, {low / 1e6:G4} MPa.")));
        equations.Limits.Add(new Limit(squared, IsUpper: true, () => Invariant($"The gas at {place} is at the highest pressure, {high / 1e6:G4} MPa.")));
        return squared;
    }

    private void AddPipe(PlacedLink pipe, GasPipeLaw law, Variable start, Variable end)
    {
        NonlinearModel model = equations.Model;
        Stretch[] stretches = equations.AddPipe(pipe, _ => 0);
        foreach (Stretch stretch in stretches)
        {
            Variable downstream = stretch.Direction > 0 ? end : start;
            equations.AddPipePower(pipe, model.AddTerm(stretch.Variable, downstream, (in Jet flow, in Jet low) => law.CompressorPowerW(flow, low + origin)));
        }

        // p_start² − p_end² = R f |f|, where f is the forward flow less the reverse flow.
        Row weymouth = model.AddEquation(start.Unit / 10);
        double epsilon = Math.Min(MostSmoothing * stretches[0].Variable.Unit, Math.Sqrt(2 * MostSmoothingError * Square(equations.Layout.Parameters.MaxGasPressurePa) / law.Resistance));
        TermFunction drop = stretches.Length == 1
            ? (in Jet forward, in Jet _) => law.SmoothSquaredPressureDrop(forward, epsilon)
            : (in Jet forward, in Jet reverse) => law.SmoothSquaredPressureDrop(forward - reverse, epsilon);
        model.Add(weymouth, 1, start);
        model.Add(weymouth, -1, end);
        model.Add(weymouth, -1, model.AddTerm(stretches[0].Variable, stretches[^1].Variable, drop));
        equations.PressureDrops.Add((pipe, weymouth));
    }
}
