using System.Runtime.CompilerServices;

namespace InfraSynth.Hardening.Steiner;

/// <summary>A sparse matrix of +1 and −1. Row i has +1 in columns[start[2i]..start[2i + 1]], and −1 from there to start[2i + 2].</summary>
internal sealed class SignMatrix(int[] start, int[] columns, int columnCount)
{
    private int RowCount => start.Length / 2;

    /// <summary>The rows, over the arcs that have a column. The others have −1 for theirs.</summary>
    public static SignMatrix Of(List<CutRow> rows, int[] columnOf, int columnCount)
    {
        int[] start = new int[2 * rows.Count + 1], columns = GC.AllocateUninitializedArray<int>(rows.Sum(row => row.Plus.Length + row.Minus.Length));
        for (int half = 0, count = 0; half < 2 * rows.Count; start[++half] = count)
        {
            foreach (int arc in half % 2 == 0 ? rows[half / 2].Plus : rows[half / 2].Minus)
            {
                if (columnOf[arc] >= 0)
                    columns[count++] = columnOf[arc];
            }
        }

        return new SignMatrix(start, columns, columnCount);
    }

    public SignMatrix Transposed()
    {
        int[] next = new int[2 * columnCount + 1], rows = GC.AllocateUninitializedArray<int>(start[^1]);
        for (int half = 0; half < 2 * RowCount; half++)
        {
            for (int k = start[half]; k < start[half + 1]; k++)
                next[2 * columns[k] + (half & 1) + 1]++;
        }

        for (int half = 1; half < next.Length; half++)
            next[half] += next[half - 1];
        var transposed = new SignMatrix([.. next], rows, RowCount);
        for (int half = 0; half < 2 * RowCount; half++)
        {
            for (int k = start[half]; k < start[half + 1]; k++)
                rows[next[2 * columns[k] + (half & 1)]++] = half / 2;
        }

        return transposed;
    }

    /// <summary>The product with a vector. With a sign of +1, the product of the matrix's absolute values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe void Multiply(double[] vector, double[] product, double sign = -1)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(vector.Length, columnCount);
        fixed (double* values = vector)
        fixed (int* index = columns)
        {
            for (int row = 0; row < product.Length; row++)
            {
                int* at = index + start[2 * row], middle = index + start[2 * row + 1], end = index + start[2 * row + 2];
                double a = 0, b = 0, c = 0, d = 0, minus = 0;
                for (; at + 4 <= middle; at += 4)
                {
                    a += values[at[0]];
                    b += values[at[1]];
                    c += values[at[2]];
                    d += values[at[3]];
                }

                for (; at < middle; at++)
                    a += values[*at];
                for (; at < end; at++)
                    minus += values[*at];
                product[row] = a + b + (c + d) + sign * minus;
            }
        }
    }
}
