namespace InfraSynth.Numerics;

/// <summary>
/// Solves the balances of a graph whose edges carry a·x(from) − b·x(to), with weights a and b that are at least 0 and may differ.
/// </summary>
/// <remarks>
/// Each pivot is a sum of weights, as in Grassmann, Taksar and Heyman, "Regenerative analysis and steady state distributions
/// for Markov chains". Nothing cancels, so weights may lie many orders of magnitude apart.
/// </remarks>
internal sealed class DirectedLaplacian
{
    private readonly SparseLdlPattern pattern;
    private readonly bool[] startsEarlier;

    // For each entry of the factor, the weights of its column's node and of its row's. The other arrays are in the factor's order.
    private readonly double[] columnWeight, rowWeight, ground, pivot, unknown;

    public DirectedLaplacian(int size, (int From, int To)[] ends, CancellationToken cancellation)
    {
        pattern = new SparseLdlPattern(size, Array.ConvertAll(ends, edge => edge.From), Array.ConvertAll(ends, edge => edge.To), cancellation);
        startsEarlier = [.. ends.Select((edge, i) => pattern.Order[pattern.RowOf[pattern.SlotOfEntry[i]]] == edge.To)];
        (columnWeight, rowWeight) = (new double[pattern.RowOf.Length], new double[pattern.RowOf.Length]);
        (ground, pivot, unknown) = (new double[size], new double[size], new double[size]);
    }

    /// <summary>Overwrites each node's surplus with the x at which the edges and the ground carry it away.</summary>
    public void Solve((double From, double To)[] weights, double[] toGround, double[] surplus)
    {
        Load(weights, toGround, surplus);
        for (int column = 0; column < pattern.Size; column++)
            Eliminate(column);

        for (int column = pattern.Size - 1; column >= 0; column--)
        {
            for (int slot = pattern.ColumnStart[column] + 1; slot < pattern.ColumnStart[column + 1]; slot++)
                unknown[column] += rowWeight[slot] * unknown[pattern.RowOf[slot]];
            unknown[column] /= pivot[column];
            surplus[pattern.Order[column]] = unknown[column];
        }
    }

    private void Load((double From, double To)[] weights, double[] toGround, double[] surplus)
    {
        Array.Clear(columnWeight);
        Array.Clear(rowWeight);
        for (int edge = 0; edge < startsEarlier.Length; edge++)
        {
            (double from, double to) = weights[edge];
            int slot = pattern.SlotOfEntry[edge];
            columnWeight[slot] += startsEarlier[edge] ? from : to;
            rowWeight[slot] += startsEarlier[edge] ? to : from;
        }

        for (int column = 0; column < pattern.Size; column++)
            (ground[column], unknown[column]) = (toGround[pattern.Order[column]], surplus[pattern.Order[column]]);
    }

    /// <summary>Shares out what a node receives among its later neighbours and the ground.</summary>
    private void Eliminate(int column)
    {
        int first = pattern.ColumnStart[column] + 1, end = pattern.ColumnStart[column + 1];
        double sum = ground[column];
        for (int slot = first; slot < end; slot++)
            sum += columnWeight[slot];
        pivot[column] = sum;

        for (int slot = first; slot < end; slot++)
        {
            int neighbour = pattern.RowOf[slot];
            double shareOut = columnWeight[slot] / sum, shareIn = rowWeight[slot] / sum;
            unknown[neighbour] += shareOut * unknown[column];
            ground[neighbour] += shareIn * ground[column];

            int target = pattern.ColumnStart[neighbour];
            for (int later = slot + 1; later < end; later++)
            {
                while (pattern.RowOf[target] != pattern.RowOf[later])
                    target++;
                columnWeight[target] += shareIn * columnWeight[later];
                rowWeight[target] += shareOut * rowWeight[later];
            }
        }
    }
}
