namespace InfraSynth.Numerics;

/// <summary>
/// The ordering and symbolic factorisation of a sparse symmetric matrix. Immutable, so that any number of
/// <see cref="SparseLdl"/> on any threads can share it.
/// </summary>
internal sealed class SparseLdlPattern
{
    private const int None = -1;
    private const int MostFactorEntries = 500_000_000;

    /// <summary>Analyses a matrix whose entries lie in either triangle. Repeated entries add up.</summary>
    public SparseLdlPattern(int size, int[] rows, int[] columns, CancellationToken cancellation = default)
    {
        Size = size;
        int[][] neighbours = Neighbours(size, rows, columns);
        int[] byDegree = MinimumDegree.Order([.. neighbours.Select(list => (int[])list.Clone())], cancellation);

        // A postorder has the same fill, and puts columns with equal patterns side by side.
        Order = [.. Postorder(EliminationTree(neighbours, byDegree)).Select(position => byDegree[position])];
        int[] positionOf = Inverse(Order), parent = EliminationTree(neighbours, Order);
        var rowPattern = new RowPatterns(neighbours, Order, positionOf, parent);

        int[] heights = [.. Enumerable.Repeat(1, size)];
        long entries = size;
        for (int row = 0; row < size; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (int column in rowPattern.Of(row))
                (heights[column], entries) = (heights[column] + 1, entries + 1);
            Require.That(entries <= MostFactorEntries, $"The problem is too large: its factorisation needs over {MostFactorEntries:N0} entries. Use a smaller network.");
        }

        ColumnStart = new int[size + 1];
        int[] supernodeStart = new int[size];
        for (int column = 0; column < size; column++)
        {
            ColumnStart[column + 1] = ColumnStart[column] + heights[column];
            bool nested = column > 0 && parent[column - 1] == column && heights[column - 1] == heights[column] + 1;
            supernodeStart[column] = nested ? supernodeStart[column - 1] : column;
        }

        RowOf = new int[entries];
        UpdateStart = new int[size + 1];
        var updates = new List<Update>();
        int[] next = ColumnStart[..size];
        for (int row = 0; row < size; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            RowOf[next[row]++] = row;
            foreach (int column in rowPattern.Of(row))
            {
                if (column + 1 == row || supernodeStart[column + 1] != supernodeStart[column])
                    updates.Add(new Update(supernodeStart[column], column, ColumnStart[column + 1] - next[column]));
                RowOf[next[column]++] = row;
            }

            UpdateStart[row + 1] = updates.Count;
        }

        Updates = [.. updates];
        SlotOfEntry = new int[rows.Length];
        for (int entry = 0; entry < rows.Length; entry++)
        {
            (int a, int b) = (positionOf[rows[entry]], positionOf[columns[entry]]);
            int column = Math.Min(a, b);
            SlotOfEntry[entry] = Array.BinarySearch(RowOf, ColumnStart[column], heights[column], Math.Max(a, b));
        }
    }

    public int Size { get; }

    /// <summary>The original index of each row and column of the factor.</summary>
    public int[] Order { get; }

    /// <summary>Where each column of the factor starts. Its diagonal comes first, and its rows ascend.</summary>
    public int[] ColumnStart { get; }

    public int[] RowOf { get; }

    /// <summary>Where each given entry lies in the factor.</summary>
    public int[] SlotOfEntry { get; }

    /// <summary>Where each column's <see cref="Updates"/> start.</summary>
    public int[] UpdateStart { get; }

    public Update[] Updates { get; }

    private static int[][] Neighbours(int size, int[] rows, int[] columns)
    {
        int[] counts = new int[size];
        foreach ((int row, int column) in rows.Zip(columns))
            (counts[row], counts[column]) = (counts[row] + 1, counts[column] + 1);
        int[][] lists = [.. counts.Select(count => new int[count])];
        foreach ((int row, int column) in rows.Zip(columns))
        {
            if (row != column)
                (lists[row][--counts[row]], lists[column][--counts[column]]) = (column, row);
        }

        int[] seenBy = [.. Enumerable.Repeat(None, size)];
        for (int i = 0; i < size; i++)
        {
            int kept = 0;
            foreach (int neighbour in lists[i].AsSpan(counts[i]))
            {
                if (seenBy[neighbour] != i)
                    (seenBy[neighbour], lists[i][kept++]) = (i, neighbour);
            }

            Array.Resize(ref lists[i], kept);
        }

        return lists;
    }

    private static int[] Inverse(int[] order)
    {
        int[] positionOf = new int[order.Length];
        for (int position = 0; position < order.Length; position++)
            positionOf[order[position]] = position;
        return positionOf;
    }

    /// <summary>Each column's parent: the first row below its diagonal in the factor (Liu's algorithm).</summary>
    private static int[] EliminationTree(int[][] neighbours, int[] order)
    {
        int[] positionOf = Inverse(order), parent = new int[order.Length], ancestor = new int[order.Length];
        for (int row = 0; row < order.Length; row++)
        {
            parent[row] = ancestor[row] = None;
            foreach (int neighbour in neighbours[order[row]])
            {
                for (int column = positionOf[neighbour], above; column != None && column < row; column = above)
                {
                    (above, ancestor[column]) = (ancestor[column], row);
                    if (above == None)
                        parent[column] = row;
                }
            }
        }

        return parent;
    }

    private static int[] Postorder(int[] parent)
    {
        int size = parent.Length;
        int[] subtree = new int[size], end = new int[size], order = new int[size];
        for (int column = 0; column < size; column++)
        {
            subtree[column]++;
            if (parent[column] != None)
                subtree[parent[column]] += subtree[column];
        }

        // From the roots down, each subtree takes the last free places of its parent's range.
        int rootsEnd = size;
        for (int column = size - 1; column >= 0; column--)
        {
            ref int free = ref parent[column] == None ? ref rootsEnd : ref end[parent[column]];
            order[end[column] = free - 1] = column;
            free -= subtree[column];
        }

        return order;
    }

    /// <summary>Adjacent columns, first to last, whose lowest <paramref name="Rows"/> entries share rows and modify a later column.</summary>
    internal readonly record struct Update(int FirstColumn, int LastColumn, int Rows);

    /// <summary>Finds the columns of one row of the factor, by walking up the elimination tree from the row's own entries.</summary>
    private sealed class RowPatterns(int[][] neighbours, int[] order, int[] positionOf, int[] parent)
    {
        private readonly int[] found = new int[order.Length], visitedAt = new int[order.Length];
        private int visit;

        public ReadOnlySpan<int> Of(int row)
        {
            visit++;
            int count = 0;
            foreach (int neighbour in neighbours[order[row]])
            {
                for (int column = positionOf[neighbour]; column < row && visitedAt[column] != visit; column = parent[column])
                    (visitedAt[column], found[count++]) = (visit, column);
            }

            return found.AsSpan(0, count);
        }
    }
}
