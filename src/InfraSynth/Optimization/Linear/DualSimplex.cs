using System.Numerics;

namespace InfraSynth.Optimization.Linear;

/// <summary>
/// Maximises worth · x, with each x between 0 and a limit, under rows that are added as they turn out to matter. It suits
/// problems with many variables and few rows that bind. One instance serves one problem.
/// </summary>
/// <remarks>
/// The dual simplex method with bound flipping (Maros, "A generalized dual phase-2 simplex algorithm"), on a dense tableau.
/// Each row's sum is a variable too, numbered after the x. The tableau gives every basic variable in terms of the others.
/// </remarks>
internal sealed class DualSimplex
{
    private const double SmallestPivot = 1e-9;

    private readonly double tolerance;
    private readonly List<double> lower, upper, values;
    private readonly List<double[]> tableau = [];
    private readonly List<int> basic = [];
    private readonly int[] nonbasic, candidates;
    private readonly double[] reducedWorth, ratios;

    /// <summary>Starts with every variable at the bound that its worth favours.</summary>
    /// <param name="worth">What a unit of each variable adds to the objective.</param>
    /// <param name="limits">Each variable's upper bound, which must be finite.</param>
    /// <param name="tolerance">How far outside its bounds a variable or a row may end.</param>
    public DualSimplex(double[] worth, double[] limits, double tolerance)
    {
        this.tolerance = tolerance;
        lower = [.. new double[worth.Length]];
        upper = [.. limits];
        values = [.. limits.Select((limit, variable) => worth[variable] > 0 ? limit : 0)];
        nonbasic = [.. Enumerable.Range(0, worth.Length)];
        reducedWorth = [.. worth];
        (candidates, ratios) = (new int[worth.Length], new double[worth.Length]);
    }

    public double this[int variable] => Math.Clamp(values[variable], lower[variable], upper[variable]);

    /// <summary>Requires least ≤ coefficients · x ≤ most.</summary>
    public void AddRow(double[] coefficients, double least, double most)
    {
        double[] row = new double[nonbasic.Length];
        double sum = 0;
        for (int column = 0; column < row.Length; column++)
        {
            row[column] = nonbasic[column] < row.Length ? coefficients[nonbasic[column]] : 0;
            sum += coefficients[column] * values[column];
        }

        for (int other = 0; other < basic.Count; other++)
        {
            if (basic[other] < row.Length)
                AddMultiple(row, coefficients[basic[other]], tableau[other]);
        }

        basic.Add(values.Count);
        tableau.Add(row);
        values.Add(sum);
        lower.Add(least);
        upper.Add(most);
    }

    /// <summary>Finds the optimum under the rows so far. False if no point meets them, or the search goes round in circles.</summary>
    public bool Solve(CancellationToken cancellation)
    {
        int mostPivots = 1000 + 50 * values.Count;
        for (int pivots = 0; pivots < mostPivots; pivots++)
        {
            cancellation.ThrowIfCancellationRequested();
            int row = MostViolatedRow();
            if (row < 0)
                return true;
            int leaving = basic[row];
            double target = this[leaving];
            int column = ChooseColumn(row, target);
            if (column < 0)
                return false;
            Move(column, (target - values[leaving]) / tableau[row][column]);
            values[leaving] = target;
            Pivot(row, column);
        }

        return false;
    }

    private static void AddMultiple(double[] target, double factor, double[] source)
    {
        if (factor == 0)
            return;
        int column = 0;
        for (; column <= target.Length - Vector<double>.Count; column += Vector<double>.Count)
            (new Vector<double>(target, column) + factor * new Vector<double>(source, column)).CopyTo(target, column);
        for (; column < target.Length; column++)
            target[column] += factor * source[column];
    }

    private int MostViolatedRow()
    {
        (int worst, double largest) = (-1, tolerance);
        for (int row = 0; row < basic.Count; row++)
        {
            double violation = Math.Abs(values[basic[row]] - this[basic[row]]);
            if (violation > largest)
                (worst, largest) = (row, violation);
        }

        return worst;
    }

    /// <summary>Moves the cheapest variables to their other bounds while that falls short of the target, and returns the one that reaches it.</summary>
    private int ChooseColumn(int row, double target)
    {
        double[] entries = tableau[row];
        double direction = Math.Sign(target - values[basic[row]]);
        int count = 0;
        for (int column = 0; column < entries.Length; column++)
        {
            double travel = Travel(column);
            if (travel != 0 && direction * Math.Sign(travel) * entries[column] > SmallestPivot)
                (candidates[count], ratios[count++]) = (column, Math.Abs(reducedWorth[column] / entries[column]));
        }

        Array.Sort(ratios, candidates, 0, count);
        foreach (int column in candidates.AsSpan(0, count))
        {
            double travel = Travel(column);
            if (Math.Abs(entries[column] * travel) >= Math.Abs(target - values[basic[row]]) - tolerance / 2)
                return column;
            Move(column, travel);
            values[nonbasic[column]] = travel > 0 ? upper[nonbasic[column]] : lower[nonbasic[column]];
        }

        return -1;
    }

    /// <summary>The way from a nonbasic variable's bound to its other one.</summary>
    private double Travel(int column)
    {
        int variable = nonbasic[column];
        double range = upper[variable] - lower[variable];
        return values[variable] == lower[variable] ? range : -range;
    }

    private void Move(int column, double change)
    {
        values[nonbasic[column]] += change;
        for (int row = 0; row < basic.Count; row++)
            values[basic[row]] += tableau[row][column] * change;
    }

    private void Pivot(int row, int column)
    {
        double[] pivotRow = tableau[row];
        double inverse = 1 / pivotRow[column];
        for (int other = 0; other < pivotRow.Length; other++)
            pivotRow[other] *= -inverse;
        pivotRow[column] = inverse;

        foreach (double[] other in tableau)
        {
            if (other != pivotRow)
                Substitute(other);
        }

        Substitute(reducedWorth);
        (basic[row], nonbasic[column]) = (nonbasic[column], basic[row]);

        void Substitute(double[] target)
        {
            double factor = target[column];
            target[column] = 0;
            AddMultiple(target, factor, pivotRow);
        }
    }
}
