using InfraSynth.Networks;
using InfraSynth.Numerics;
using InfraSynth.Optimization;

namespace InfraSynth.Flow.Model;

/// <summary>A bound of a variable that a person would call a limit of the system.</summary>
internal sealed record Limit(Variable Variable, bool IsUpper, Func<string> Describe)
{
    public double MultiplierIn(NonlinearPoint point) =>
        (IsUpper ? point.UpperMultipliers : point.LowerMultipliers) is { IsEmpty: false } multipliers ? multipliers.Span[Variable.Index] : 0;
}

/// <summary>
/// States the coupled flow on a nonlinear model: the balances, supplies, plants and cost that the sectors share, and
/// then each sector's own laws. Every balance reads supply + inflow − outflow − pipe power = the residents' demand.
/// </summary>
internal sealed class FlowEquations
{
    // Both solvers take fewest steps when a pipe's cost is about as large as their first barrier weight, 0.1.
    private const double CostUnitInPipes = 10;
    private readonly Row cost;

    /// <param name="layout">The system.</param>
    /// <param name="countsCost">False to leave the objective empty.</param>
    /// <param name="dearestPipe">The most that a typical flow in any pipe may add to the objective.</param>
    public FlowEquations(FlowLayout layout, bool countsCost = true, double dearestPipe = double.PositiveInfinity)
    {
        Layout = layout;
        cost = NonlinearModel.Objective(countsCost ? CostUnit(layout, dearestPipe) : double.PositiveInfinity);
        (Balances, Supplies, Pipes) = (new Row[layout.Nodes.Length], new Variable?[layout.Nodes.Length], new PipeFlow?[layout.Links.Length]);
        foreach ((int node, PlacedNode at) in layout.Nodes.Index().Where(node => node.Item.IsLive))
        {
            // The published form has one power balance (equation 22), which for islands means one each.
            bool pooled = layout.IsPublished && at.Sector == Sector.Power && at.Piece != node;
            Balances[node] = pooled ? Balances[at.Piece] : Model.AddEquation(layout.Unit(at.Sector));
            if (at.CanSupply)
                Supplies[node] = AddSupply(at, Balances[node]);
        }

        foreach (PlantIntake intake in layout.Intakes)
            AddIntake(intake);
        WaterEquations.Add(this);
        Gas = new GasEquations(this);
        Power = new PowerEquations(this);
    }

    public FlowLayout Layout { get; }

    public NonlinearModel Model { get; } = new();

    public Row[] Balances { get; }

    public Variable?[] Supplies { get; }

    public PipeFlow?[] Pipes { get; }

    public GasEquations Gas { get; }

    public PowerEquations Power { get; }

    public Dictionary<(int Plant, Sector Sector), Row> Intakes { get; } = [];

    /// <summary>With shedding, what each live demand node goes without.</summary>
    public Dictionary<int, Variable> Unserved { get; } = [];

    /// <summary>With shedding, what each plant lacks of its idle fuel.</summary>
    public Dictionary<int, Variable> MissingFuel { get; } = [];

    public List<(PlacedLink Pipe, Row Row)> PressureDrops { get; } = [];

    public List<Limit> Limits { get; } = [];

    /// <summary>For each variable, in the solver's units, the range that starts are drawn from and a neutral value.</summary>
    public List<(double Low, double Neutral, double High)> StartRanges { get; } = [];

    /// <summary>Adds a variable whose neutral start is near 0, unless one is given.</summary>
    public Variable AddVariable(double lower, double upper, double unit, double? neutral = null)
    {
        // Where there is no bound, or a far one, starts are drawn from a few typical loads.
        const double reach = 5;
        (double low, double high) = (Math.Max(lower / unit, -reach), Math.Min(upper / unit, Math.Max(0, lower / unit) + reach));
        StartRanges.Add((low, neutral / unit ?? (low < 0 ? 0 : low + (high - low) / 10), high));
        return Model.AddVariable(lower, upper, unit);
    }

    /// <summary>Adds a pipe's flow to the balances at its ends and to the cost.</summary>
    /// <param name="pipe">The pipe.</param>
    /// <param name="kinkOf">For a direction, the flow at which the pipe's law changes, or 0 if it does not.</param>
    public Stretch[] AddPipe(PlacedLink pipe, Func<int, double> kinkOf)
    {
        (double least, double forwards) = Layout.FlowRange(pipe);
        double unit = Layout.Unit(pipe.Sector), floor = Math.Max(0, least), sliver = 1e-6 * unit;
        List<Stretch> stretches = [];
        foreach ((int direction, double most) in (ReadOnlySpan<(int, double)>)[(1, forwards), (-1, -least)])
        {
            if (most <= 0)
                continue;
            double kink = kinkOf(direction);
            bool splits = kink > floor + sliver && kink < most - sliver;
            double firstLength = splits ? kink : most;
            stretches.Add(new Stretch(AddVariable(floor, firstLength, unit), direction, 0, firstLength) { Least = floor });
            if (floor > 0)
                Limits.Add(new Limit(stretches[^1].Variable, IsUpper: false, () => $"One-way pipe '{pipe.Id}' is at its least flow, and would have to stop or turn."));
            if (splits)
                stretches.Add(new Stretch(AddVariable(0, most - kink, unit), direction, kink, most - kink));
            Limits.Add(new Limit(stretches[^1].Variable, IsUpper: true, () => pipe.IsUnpowered
                ? $"Pipe '{pipe.Id}' has no power, and moves only {pipe.Sector.Amount(most)} by gravity."
                : $"Pipe '{pipe.Id}' is at its capacity of {pipe.Sector.Amount(most)}."));
        }

        foreach (Stretch stretch in stretches)
        {
            Model.Add(Balances[pipe.From], -stretch.Direction, stretch.Variable);
            Model.Add(pipe.ToPlant ? Intakes[(pipe.To, pipe.Sector)] : Balances[pipe.To], stretch.Direction, stretch.Variable);
            Model.Add(cost, pipe.CostPerFlow, stretch.Variable);
        }

        return (Pipes[pipe.Index] = new PipeFlow([.. stretches])).Stretches;
    }

    /// <summary>Draws a pump's or compressor's power from the nodes that feed its pipe.</summary>
    /// <remarks>
    /// Lines lose nothing, so Σ generation = Σ demand + Σ pipe power. Costing the pipe power in place of the generation
    /// drops a constant that would be hundreds of times the part that can change.
    /// </remarks>
    public void AddPipePower(PlacedLink pipe, Term powerW)
    {
        foreach ((int node, double share) in pipe.Feeds)
            Model.Add(Balances[node], -share, powerW);
        Model.Add(cost, pipe.Feeds.Length > 0 ? Layout.Parameters.PowerCostPerJ : 0, powerW);
    }

    /// <summary>Set by what a pipe costs at a typical flow, as the geometric mean over pipes, since water and gas differ widely.</summary>
    private static double CostUnit(FlowLayout layout, double dearestPipe)
    {
        double[] costs = [.. layout.Links.Select(link =>
        {
            double powerW = link.Feeds.Length == 0 ? 0 : layout.TypicalPowerW(link);
            return (link.CostPerFlow + layout.Parameters.PowerCostPerJ * powerW / layout.TypicalFlow(link)) * layout.Unit(link.Sector);
        }).Where(pipeCost => pipeCost > 0).DefaultIfEmpty(1)];
        return Math.Max(CostUnitInPipes * Math.Exp(costs.Average(pipeCost => Math.Log(pipeCost))), costs.Max() / dearestPipe);
    }

    private Variable AddSupply(PlacedNode at, Row balance)
    {
        double most = Layout.Limit(at.Node.Capacity);
        Variable supply = AddVariable(0, most, balance.Unit, neutral: at.Node.Capacity / 2);
        Model.Add(balance, 1, supply);
        Limits.Add(new Limit(supply, IsUpper: true, () => $"Supply '{at.Node.Id}' is at its capacity of {at.Sector.Amount(most)}."));
        return supply;
    }

    /// <summary>What a plant's pipes bring equals the fuel or cooling water of its output.</summary>
    private void AddIntake(PlantIntake intake)
    {
        Row row = Intakes[(intake.Plant, intake.Sector)] = Model.AddEquation(Layout.Unit(intake.Sector));
        Variable output = Supplies[intake.Plant].GetValueOrDefault();
        Model.Add(row, -1, Model.AddTerm(output, output, (in Jet outputW, in Jet _) => intake.Law.Intake(intake.Sector, outputW)));
    }
}
