using InfraSynth.Optimization;

namespace InfraSynth.Restoration.Search;

/// <summary>
/// Removes variables that equations determine, by Gaussian elimination. Once a network's pipes are known to be open, its heads and flows
/// follow from the few flows at its pumps and tanks. A solver keeps them all, since they have bounds. Here the bounds become rows.
/// </summary>
internal sealed class Elimination
{
    // Longer equations would fill the other rows. A pivot far smaller than the rest of its row would magnify rounding.
    private const int MostTerms = 16;
    private const double LeastPivotShare = 0.01, Cancelled = 1e-11, Tolerance = 1e-7;
    private readonly LinearVariable[] variables;
    private readonly Func<int, bool> isRemovable;
    private readonly List<Row> rows = [];
    private readonly List<Row>[] rowsWith;
    private readonly Row objective = new("objective", 0, 0, []);
    private readonly Stack<Definition> definitions = new();
    private readonly PriorityQueue<Row, (int Terms, int Turn)> equations = new();
    private readonly int[] kept;
    private int turn;

    public Elimination(LinearProblem problem, Func<int, bool> isRemovable)
    {
        (variables, this.isRemovable) = ([.. problem.Variables], isRemovable);
        rowsWith = [.. variables.Select(_ => new List<Row>())];
        foreach ((int index, LinearVariable variable) in variables.Index().Where(each => each.Item.Cost != 0))
            Add(objective, index, variable.Cost);
        LoadRows(problem.Constraints);
        while (equations.TryDequeue(out Row? row, out (int Terms, int Turn) place))
        {
            if (row.IsEquation && row.Terms.Count == place.Terms && PivotOf(row) is { } pivot)
                Eliminate(pivot, row);
        }

        kept = [.. Enumerable.Range(0, variables.Length).Except(definitions.Select(definition => definition.Variable))];
        Reduced = Build(problem.ConstantCost);
    }

    /// <summary>The problem in the variables that are left. It has the same solutions and costs.</summary>
    public LinearProblem Reduced { get; }

    /// <summary>A solution of the whole problem, as one of the reduced problem.</summary>
    public double[] Project(IReadOnlyList<double> values) => Array.ConvertAll(kept, variable => values[variable]);

    /// <summary>A solution of the reduced problem, as one of the whole problem.</summary>
    public double[] Restore(IReadOnlyList<double> reduced)
    {
        double[] values = new double[variables.Length];
        foreach ((int variable, double value) in kept.Zip(reduced))
            values[variable] = value;
        foreach ((int variable, double constant, (int Variable, double Factor)[] terms) in definitions)
            values[variable] = constant + terms.Sum(term => term.Factor * values[term.Variable]);
        return values;
    }

    /// <summary>Rows with the same terms are joined, so that a pair of opposite inequalities becomes an equation.</summary>
    private void LoadRows(IReadOnlyList<LinearConstraint> constraints)
    {
        Dictionary<(int, int, int), List<Row>> alike = [];
        foreach (LinearConstraint constraint in constraints.Where(constraint => constraint.Terms.Count > 0))
        {
            (int, int, int) outline = (constraint.Terms.Count, constraint.Terms.Min(term => term.Variable), constraint.Terms.Max(term => term.Variable));
            List<Row> similar = alike.TryGetValue(outline, out List<Row>? known) ? known : alike[outline] = [];
            if (similar.Any(row => row.TryJoin(constraint)))
                continue;
            var added = new Row(constraint.Name, constraint.Lower, constraint.Upper, []);
            foreach ((int variable, double coefficient) in constraint.Terms)
                Add(added, variable, coefficient);
            similar.Add(added);
            rows.Add(added);
        }

        rows.ForEach(Enqueue);
    }

    private void Enqueue(Row row)
    {
        if (row.IsEquation && row.Terms.Count is > 0 and <= MostTerms)
            equations.Enqueue(row, (row.Terms.Count, turn++));
    }

    /// <summary>The variable that is in the fewest rows. An integer can only be replaced by another that equals it.</summary>
    private int? PivotOf(Row row)
    {
        double largest = row.Terms.Values.Max(Math.Abs);
        bool equatesIntegers = row.Terms.Count == 2 && row.Lower == 0 && row.Terms.Values.Sum() == 0 && row.Terms.Keys.All(IsInteger);
        return row.Terms
            .Where(term => isRemovable(term.Key) && (equatesIntegers || !IsInteger(term.Key)))
            .Where(term => Math.Abs(term.Value) >= LeastPivotShare * largest)
            .Select(term => (int?)term.Key)
            .MinBy(variable => rowsWith[variable!.Value].Count);
    }

    private bool IsInteger(int variable) => variables[variable].IsInteger;

    private void Eliminate(int pivot, Row equation)
    {
        // a x + Σ b y = c gives x = c / a − Σ (b / a) y
        equation.Terms.Remove(pivot, out double coefficient);
        var definition = new Definition(pivot, equation.Lower / coefficient, [.. equation.Terms.Select(term => (term.Key, -term.Value / coefficient))]);
        definitions.Push(definition);

        // The equation's row now holds the bounds of x.
        foreach ((int variable, double factor) in definition.Terms)
            equation.Terms[variable] = factor;
        equation.Lower = variables[pivot].Lower - definition.Constant;
        equation.Upper = variables[pivot].Upper - definition.Constant;

        foreach (Row row in rowsWith[pivot])
            Substitute(definition, row);
    }

    private void Substitute(Definition definition, Row row)
    {
        if (!row.Terms.Remove(definition.Variable, out double weight))
            return;
        row.Lower -= weight * definition.Constant;
        row.Upper -= weight * definition.Constant;
        foreach ((int variable, double factor) in definition.Terms)
            Add(row, variable, weight * factor);
        if (row != objective)
            Enqueue(row);
    }

    private void Add(Row row, int variable, double coefficient)
    {
        if (!row.Terms.TryGetValue(variable, out double before))
            rowsWith[variable].Add(row);
        double sum = before + coefficient;
        if (Math.Abs(sum) > Cancelled * Math.Abs(coefficient))
            row.Terms[variable] = sum;
        else
            row.Terms.Remove(variable);
    }

    private LinearProblem Build(double constantCost)
    {
        int[] place = new int[variables.Length];
        foreach ((int index, int variable) in kept.Index())
            place[variable] = index;
        IEnumerable<LinearVariable> left = kept.Select(variable => variables[variable] with { Cost = objective.Terms.GetValueOrDefault(variable) });
        IEnumerable<LinearConstraint> binding = rows.Where(CanBind).Select(row =>
            new LinearConstraint(row.Name, row.Lower, row.Upper, [.. row.Terms.Select(term => (place[term.Key], term.Value))]));

        // Substitution moved the objective's constants into its bounds.
        return new LinearProblem(left, binding, constantCost - objective.Lower);
    }

    private bool CanBind(Row row)
    {
        (double least, double most) = (0, 0);
        foreach ((int variable, double coefficient) in row.Terms)
        {
            (double one, double other) = (coefficient * variables[variable].Lower, coefficient * variables[variable].Upper);
            least += Math.Min(one, other);
            most += Math.Max(one, other);
        }

        return least < row.Lower - Tolerance || most > row.Upper + Tolerance;
    }

    /// <summary>A variable as a constant plus multiples of others.</summary>
    private sealed record Definition(int Variable, double Constant, (int Variable, double Factor)[] Terms);

    private sealed class Row(string name, double lower, double upper, Dictionary<int, double> terms)
    {
        public string Name => name;

        public double Lower { get; set; } = lower;

        public double Upper { get; set; } = upper;

        public Dictionary<int, double> Terms => terms;

        public bool IsEquation => Lower == Upper;

        /// <summary>Takes the bounds of a constraint with as many terms, if they are the same or the opposite.</summary>
        public bool TryJoin(LinearConstraint other)
        {
            if (HasTermsOf(other, sign: 1))
                (Lower, Upper) = (Math.Max(Lower, other.Lower), Math.Min(Upper, other.Upper));
            else if (HasTermsOf(other, sign: -1))
                (Lower, Upper) = (Math.Max(Lower, -other.Upper), Math.Min(Upper, -other.Lower));
            else
                return false;

            // Two bounds that were meant to be one can differ by rounding.
            if (Math.Abs(Upper - Lower) < Tolerance)
                Upper = Lower;
            return true;
        }

        private bool HasTermsOf(LinearConstraint other, int sign) =>
            other.Terms.All(term => terms.GetValueOrDefault(term.Variable) == sign * term.Coefficient);
    }
}
