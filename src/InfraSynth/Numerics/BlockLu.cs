using System.Runtime.CompilerServices;

namespace InfraSynth.Numerics;

/// <summary>The 2 × 2 matrix with rows (A, B) and (C, D).</summary>
internal readonly record struct Block(double A, double B, double C, double D)
{
    public double Determinant => A * D - B * C;

    public double Size => Math.Abs(A) + Math.Abs(B) + Math.Abs(C) + Math.Abs(D);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Block operator *(in Block x, in Block y) => new(x.A * y.A + x.B * y.C, x.A * y.B + x.B * y.D, x.C * y.A + x.D * y.C, x.C * y.B + x.D * y.D);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Block operator +(in Block x, in Block y) => new(x.A + y.A, x.B + y.B, x.C + y.C, x.D + y.D);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Block operator -(in Block x, in Block y) => new(x.A - y.A, x.B - y.B, x.C - y.C, x.D - y.D);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Block Inverse()
    {
        double scale = 1 / Determinant;
        return new(D * scale, -B * scale, -C * scale, A * scale);
    }
}

/// <summary>
/// A = L U for a sparse matrix of 2 × 2 blocks whose pattern, but not whose values, is symmetric. Rows and columns are in the
/// pattern's order. The caller fills <see cref="Lower"/> and <see cref="Upper"/>, which are then factorised in place with no
/// allocation. One instance serves one thread.
/// </summary>
/// <remarks>Blocks are never exchanged. A singular pivot is nudged instead, which suits a caller that iterates on its residual.</remarks>
internal sealed class BlockLu(SparseLdlPattern pattern)
{
    private const double Nudge = 1e-8;

    /// <summary>The blocks on and below the diagonal, in the pattern's slots.</summary>
    public Block[] Lower { get; } = new Block[pattern.RowOf.Length];

    /// <summary>The blocks above the diagonal, each in the slot of its mirror image.</summary>
    public Block[] Upper { get; } = new Block[pattern.RowOf.Length];

    public void Clear()
    {
        Array.Clear(Lower);
        Array.Clear(Upper);
    }

    /// <summary>Eliminates the columns in turn. Each pivot's inverse takes its place. False if one has none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Factorise()
    {
        (int[] start, int[] rowOf, Block[] lower, Block[] upper) = (pattern.ColumnStart, pattern.RowOf, Lower, Upper);
        for (int column = 0; column < pattern.Size; column++)
        {
            (int diagonal, int end) = (start[column], start[column + 1]);
            Block inverse = lower[diagonal] = Pivot(diagonal, end).Inverse();
            if (!double.IsFinite(inverse.Size))
                return false;
            for (int p = diagonal + 1; p < end; p++)
                lower[p] *= inverse;

            for (int p = diagonal + 1; p < end; p++)
            {
                (Block left, Block above) = (lower[p], upper[p]);
                int target = start[rowOf[p]];
                lower[target] -= left * above;

                // This column's later rows all occur in the target column, in the same order.
                for (int q = p + 1; q < end; q++)
                {
                    while (rowOf[target] != rowOf[q])
                        target++;
                    lower[target] -= lower[q] * above;
                    upper[target] -= left * upper[q];
                }
            }
        }

        return true;
    }

    /// <summary>Overwrites b with the solution of A x = b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve((double First, double Second)[] values)
    {
        (int[] start, int[] rowOf, Block[] lower, Block[] upper) = (pattern.ColumnStart, pattern.RowOf, Lower, Upper);
        for (int column = 0; column < values.Length; column++)
        {
            (double x, double y) = values[column];
            for (int p = start[column] + 1; p < start[column + 1]; p++)
            {
                values[rowOf[p]].First -= lower[p].A * x + lower[p].B * y;
                values[rowOf[p]].Second -= lower[p].C * x + lower[p].D * y;
            }
        }

        for (int row = values.Length - 1; row >= 0; row--)
        {
            (double x, double y) = values[row];
            for (int p = start[row] + 1; p < start[row + 1]; p++)
            {
                (double first, double second) = values[rowOf[p]];
                x -= upper[p].A * first + upper[p].B * second;
                y -= upper[p].C * first + upper[p].D * second;
            }

            Block inverse = lower[start[row]];
            values[row] = (inverse.A * x + inverse.B * y, inverse.C * x + inverse.D * y);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Block Pivot(int diagonal, int end)
    {
        Block pivot = Lower[diagonal];
        if (Math.Abs(pivot.Determinant) > Nudge * Nudge)
            return pivot;
        double size = pivot.Size;
        for (int p = diagonal + 1; p < end; p++)
            size += Lower[p].Size;
        double shift = Nudge * size;
        return Math.Abs(pivot.Determinant) > shift * shift ? pivot : pivot with { A = pivot.A + shift, D = pivot.D + shift };
    }
}
