using System.Numerics;
using System.Runtime.CompilerServices;

namespace InfraSynth.Numerics;

/// <summary>
/// A = L D Lᵀ for a sparse symmetric matrix, refactorised in place with no allocation. It does not pivot, so it suits
/// positive definite and quasi-definite matrices. One instance serves one thread.
/// </summary>
/// <remarks>Left-looking: each column gathers the updates of earlier supernodes, whose dense sums use SIMD.</remarks>
internal sealed unsafe class SparseLdl(SparseLdlPattern pattern)
{
    // D stands on L's unit diagonal.
    private readonly double[] factor = new double[pattern.RowOf.Length];
    private readonly double[] column = new double[pattern.Size], scratch = new double[pattern.Size];
    private double[]? grounding;

    /// <summary>The number of negative eigenvalues of the last matrix factorised, by Sylvester's law of inertia.</summary>
    public int NegativePivots { get; private set; }

    /// <summary>Factorises the matrix with these values at the pattern's entries. False if a pivot is 0 or not finite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Factorise(ReadOnlySpan<double> values)
    {
        int[] slots = pattern.SlotOfEntry;
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length, slots.Length);
        Array.Clear(factor);
        int negative = 0;
        fixed (double* l = factor, work = column, weights = scratch)
        fixed (int* start = pattern.ColumnStart, rowOf = pattern.RowOf, updateStart = pattern.UpdateStart)
        fixed (SparseLdlPattern.Update* updates = pattern.Updates)
        {
            for (int entry = 0; entry < slots.Length; entry++)
                l[slots[entry]] += values[entry];

            for (int j = 0, size = pattern.Size; j < size; j++)
            {
                GatherUpdates(l, start, rowOf, updates + updateStart[j], updates + updateStart[j + 1], weights, work);
                double pivot = l[start[j]] -= work[j];
                work[j] = 0;
                if (pivot == 0 || !double.IsFinite(pivot))
                {
                    Array.Clear(column);
                    return false;
                }

                negative += pivot < 0 ? 1 : 0;
                double inverse = 1 / pivot;
                for (int p = start[j] + 1, end = start[j + 1]; p < end; p++)
                {
                    double* sum = work + rowOf[p];
                    l[p] = (l[p] - *sum) * inverse;
                    *sum = 0;
                }
            }
        }

        NegativePivots = negative;
        return true;
    }

    /// <summary>
    /// Factorises the Laplacian of a graph whose edges are the pattern's entries, plus each node's conductance to ground.
    /// False if a pivot is 0 or not finite.
    /// </summary>
    /// <remarks>
    /// Each pivot is the sum of the conductances that remain at its node (Grassmann, Taksar and Heyman). Nothing is
    /// subtracted, so conductances 10¹⁶ times apart lose no accuracy.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool FactoriseLaplacian(ReadOnlySpan<double> conductances, ReadOnlySpan<double> toGround)
    {
        int[] slots = pattern.SlotOfEntry;
        ArgumentOutOfRangeException.ThrowIfNotEqual(conductances.Length, slots.Length);
        ArgumentOutOfRangeException.ThrowIfNotEqual(toGround.Length, pattern.Size);
        Array.Clear(factor);
        fixed (double* l = factor, work = column, weights = scratch, ground = grounding ??= new double[pattern.Size])
        fixed (int* start = pattern.ColumnStart, rowOf = pattern.RowOf, updateStart = pattern.UpdateStart, order = pattern.Order)
        fixed (SparseLdlPattern.Update* updates = pattern.Updates)
        {
            for (int entry = 0; entry < slots.Length; entry++)
                l[slots[entry]] -= conductances[entry];
            for (int j = 0; j < toGround.Length; j++)
                ground[j] = toGround[order[j]];

            for (int j = 0; j < toGround.Length; j++)
            {
                GatherUpdates(l, start, rowOf, updates + updateStart[j], updates + updateStart[j + 1], weights, work);
                work[j] = 0;
                double pivot = ground[j];
                for (int p = start[j] + 1, end = start[j + 1]; p < end; p++)
                {
                    pivot -= l[p] -= work[rowOf[p]];
                    work[rowOf[p]] = 0;
                }

                if (pivot == 0 || !double.IsFinite(pivot))
                    return false;
                l[start[j]] = pivot;
                double inverse = 1 / pivot;
                for (int p = start[j] + 1, end = start[j + 1]; p < end; p++)
                    ground[rowOf[p]] -= ground[j] * (l[p] *= inverse);
            }
        }

        return true;
    }

    /// <summary>Overwrites b with the solution of A x = b, for the last matrix factorised.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(Span<double> rightHandSide)
    {
        int size = pattern.Size;
        ArgumentOutOfRangeException.ThrowIfNotEqual(rightHandSide.Length, size);
        fixed (double* l = factor, x = scratch, b = rightHandSide)
        fixed (int* start = pattern.ColumnStart, rowOf = pattern.RowOf, order = pattern.Order)
        {
            for (int j = 0; j < size; j++)
                x[j] = b[order[j]];
            for (int j = 0; j < size; j++)
            {
                double known = x[j];
                for (int p = start[j] + 1, end = start[j + 1]; p < end; p++)
                    x[rowOf[p]] -= l[p] * known;
            }

            for (int j = size - 1; j >= 0; j--)
            {
                double value = x[j] / l[start[j]];
                for (int p = start[j + 1] - 1, top = start[j]; p > top; p--)
                    value -= l[p] * x[rowOf[p]];
                b[order[j]] = x[j] = value;
            }
        }
    }

    /// <summary>Adds to the work column what the earlier columns take from it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void GatherUpdates(double* l, int* start, int* rowOf, SparseLdlPattern.Update* update, SparseLdlPattern.Update* stop, double* weights, double* work)
    {
        for (; update < stop; update++)
        {
            (int first, int last, int rows) = *update;
            int end = start[last + 1], top = end - rows;
            if (first == last)
            {
                double weight = l[top] * l[start[last]];
                for (int p = top; p < end; p++)
                    work[rowOf[p]] += weight * l[p];
            }
            else
            {
                AddSupernode(l, start + first, last - first + 1, rows, rowOf + top, weights, work);
            }
        }
    }

    /// <summary>Adds Σ_k L[i,k] D[k] L[j,k] over a supernode's columns k to work[i], where j is the first of the rows i.</summary>
    /// <remarks>Every row adds its terms in column order, so the result does not depend on the vector width.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddSupernode(double* l, int* start, int columns, int rows, int* rowOf, double* weights, double* work)
    {
        int* end = start + 1;
        for (int k = 0; k < columns; k++)
            weights[k] = l[end[k] - rows] * l[start[k]];

        int width = Vector<double>.Count, i = 0;
        double* sums = stackalloc double[4 * width];
        for (; i + 4 * width <= rows; i += 4 * width)
        {
            Vector<double> a = default, b = default, c = default, d = default;
            for (int k = 0; k < columns; k++)
            {
                double* entries = l + end[k] - rows + i;
                var weight = new Vector<double>(weights[k]);
                a += weight * Vector.Load(entries);
                b += weight * Vector.Load(entries + width);
                c += weight * Vector.Load(entries + 2 * width);
                d += weight * Vector.Load(entries + 3 * width);
            }

            a.Store(sums);
            b.Store(sums + width);
            c.Store(sums + 2 * width);
            d.Store(sums + 3 * width);
            for (int lane = 0; lane < 4 * width; lane++)
                work[rowOf[i + lane]] += sums[lane];
        }

        for (; i + width <= rows; i += width)
        {
            Vector<double> a = default;
            for (int k = 0; k < columns; k++)
                a += weights[k] * Vector.Load(l + end[k] - rows + i);
            a.Store(sums);
            for (int lane = 0; lane < width; lane++)
                work[rowOf[i + lane]] += sums[lane];
        }

        for (; i < rows; i++)
        {
            double sum = 0;
            for (int k = 0; k < columns; k++)
                sum += weights[k] * l[end[k] - rows + i];
            work[rowOf[i]] += sum;
        }
    }
}
