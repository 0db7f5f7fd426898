using InfraSynth.Numerics;

namespace InfraSynth.Optimization.InteriorPoint;

/// <summary>
/// The Newton equations [H + Σ + δ, Jᵀ; J, −D] (Δx, Δy) = −(gradient, residuals), with the slacks eliminated into D.
/// δ grows until the matrix has one negative eigenvalue for each constraint, which makes the step a descent. Each
/// variable's δ is a share of its own concavity, so a few concave pipes do not slow the steps of a whole network.
/// </summary>
/// <remarks>
/// The order of the pivots is fixed, so that one symbolic factorisation serves every solve. A slight shift of the
/// diagonal keeps those pivots from 0, and iterative refinement takes the shift's effect out again.
/// </remarks>
internal sealed class KktSystem(StandardForm form, SparseLdlPattern pattern, CancellationToken cancellation)
{
    private const double PivotShift = 1e-8, DualShift = 1e-10;
    private const double LeastShare = 0.3, ShareGrowth = 3.5, MostShare = 1e20, LeastConcavity = 1e-4;
    private const int MostRefinements = 4;

    private readonly SparseLdl ldl = new(pattern);
    private readonly (int Row, int Column)[] hessianEntries = form.Problem.Functions.HessianEntries, jacobianEntries = form.Problem.Functions.JacobianEntries;

    // The diagonal, then the Hessian, then the Jacobian.
    private readonly double[] entries = new double[pattern.SlotOfEntry.Length];
    private readonly double[] curvature = new double[form.Size], diagonal = new double[form.Size], concavity = new double[form.VariableCount];
    private readonly double[] rightSide = new double[form.Size], solution = new double[form.Size], remainder = new double[form.Size];
    private double damping, softness, lastShare;

    private Span<double> Hessian => entries.AsSpan(form.Size, hessianEntries.Length);

    private Span<double> Jacobian => entries.AsSpan(form.Size + hessianEntries.Length);

    public static SparseLdlPattern Analyse(NonlinearProblem problem, CancellationToken cancellation)
    {
        int variables = problem.VariableCount, size = variables + problem.ConstraintCount;
        (int Row, int Column)[] places =
        [
            .. Enumerable.Range(0, size).Select(i => (i, i)),
            .. problem.Functions.HessianEntries,
            .. problem.Functions.JacobianEntries.Select(entry => (variables + entry.Row, entry.Column)),
        ];
        return new SparseLdlPattern(size, Array.ConvertAll(places, place => place.Row), Array.ConvertAll(places, place => place.Column), cancellation);
    }

    /// <summary>Factorises at an iterate. False if no δ gives the right inertia.</summary>
    /// <param name="iterate">The point, whose derivatives the form holds, and its multipliers.</param>
    /// <param name="objectiveWeight">The objective's part in H.</param>
    /// <param name="damping">Added to every δ.</param>
    /// <param name="softness">Added to D: 0 for constraints, or the inverse weight of a penalty on their squares.</param>
    public bool Factorise(Iterate iterate, double objectiveWeight, double damping = 0, double softness = 0)
    {
        iterate.BarrierCurvature(curvature);
        Span<double> hessian = Hessian, jacobian = Jacobian;
        form.Hessian(objectiveWeight, iterate.Multipliers, hessian);
        form.Jacobian.CopyTo(jacobian);
        if (form.Fixed is [int first, ..] && first < form.VariableCount)
            LeaveOutFixedVariables(hessian, jacobian);

        (this.damping, this.softness) = (damping, softness);
        if (TryFactorise(0))
            return true;
        MeasureConcavity();
        for (double share = Math.Max(LeastShare, lastShare / 3); share <= MostShare; share *= ShareGrowth)
        {
            if (TryFactorise(share))
            {
                lastShare = share;
                return true;
            }
        }

        return false;
    }

    /// <summary>Writes the step of the unknowns and the multipliers, and says whether it is finite.</summary>
    public bool Solve(double[] gradient, double[] residuals, double[] step, double[] multiplierStep)
    {
        int variables = form.VariableCount;
        for (int i = 0; i < variables; i++)
            rightSide[i] = form.IsFixed[i] ? 0 : -gradient[i];
        for (int i = variables; i < form.Size; i++)
            rightSide[i] = -residuals[i - variables] - (form.IsFixed[i] ? 0 : gradient[i] * SlackCompliance(i));

        rightSide.CopyTo(solution, 0);
        ldl.Solve(solution);
        Refine();

        solution.AsSpan(0, variables).CopyTo(step);
        solution.AsSpan(variables).CopyTo(multiplierStep);
        for (int i = variables; i < form.Size; i++)
            step[i] = form.IsFixed[i] ? 0 : (solution[i] - gradient[i]) * SlackCompliance(i);
        return double.IsFinite(Vectors.MaxNorm(solution));
    }

    private void LeaveOutFixedVariables(Span<double> hessian, Span<double> jacobian)
    {
        for (int slot = 0; slot < hessian.Length; slot++)
        {
            if (form.IsFixed[hessianEntries[slot].Row] || form.IsFixed[hessianEntries[slot].Column])
                hessian[slot] = 0;
        }

        for (int slot = 0; slot < jacobian.Length; slot++)
        {
            if (form.IsFixed[jacobianEntries[slot].Column])
                jacobian[slot] = 0;
        }
    }

    private double SlackCompliance(int slack) => 1 / (curvature[slack] + damping + PivotShift * PivotShift);

    /// <summary>Finds what each diagonal entry of H lacks to outweigh its row, which by Gershgorin's theorem makes H convex.</summary>
    private void MeasureConcavity()
    {
        Array.Clear(concavity);
        Span<double> hessian = Hessian;
        for (int slot = 0; slot < hessian.Length; slot++)
        {
            (int row, int column) = hessianEntries[slot];
            concavity[row] += row == column ? -hessian[slot] : Math.Abs(hessian[slot]);
            concavity[column] += row == column ? 0 : Math.Abs(hessian[slot]);
        }

        for (int i = 0; i < concavity.Length; i++)
            concavity[i] = Math.Max(0, concavity[i]) + LeastConcavity;
    }

    private bool TryFactorise(double share)
    {
        for (int i = 0; i < form.VariableCount; i++)
        {
            diagonal[i] = form.IsFixed[i] ? 1 : curvature[i] + damping + share * concavity[i];
            entries[i] = diagonal[i] + PivotShift;
        }

        for (int i = form.VariableCount; i < form.Size; i++)
        {
            diagonal[i] = -softness - (form.IsFixed[i] ? 0 : SlackCompliance(i));
            entries[i] = diagonal[i] - DualShift;
        }

        cancellation.ThrowIfCancellationRequested();
        return ldl.Factorise(entries) && ldl.NegativePivots == form.RowCount;
    }

    /// <summary>Corrects the solution towards that of the matrix without the pivot shift, for as long as that helps.</summary>
    private void Refine()
    {
        double goal = 1e-7 * Vectors.MaxNorm(rightSide), last = double.PositiveInfinity;
        for (int round = 0; round < MostRefinements; round++)
        {
            double error = Remainder();
            if (error <= goal || !(error < last / 2))
                return;
            last = error;
            ldl.Solve(remainder);
            Vectors.Step(solution, 1, remainder, solution);
        }
    }

    /// <summary>Sets remainder = right side − matrix × solution, and returns its largest entry.</summary>
    private double Remainder()
    {
        for (int i = 0; i < remainder.Length; i++)
            remainder[i] = rightSide[i] - diagonal[i] * solution[i];
        Subtract(hessianEntries, Hessian, 0);
        Subtract(jacobianEntries, Jacobian, form.VariableCount);
        return Vectors.MaxNorm(remainder);
    }

    private void Subtract((int Row, int Column)[] places, ReadOnlySpan<double> values, int firstRow)
    {
        (double[] left, double[] known) = (remainder, solution);
        for (int slot = 0; slot < places.Length; slot++)
        {
            (int row, int column, double value) = (firstRow + places[slot].Row, places[slot].Column, values[slot]);
            left[row] -= value * known[column];
            if (row != column)
                left[column] -= value * known[row];
        }
    }
}
