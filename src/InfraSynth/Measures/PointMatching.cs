using InfraSynth.Spatial;

namespace InfraSynth.Measures;

/// <summary>Pairs points of two sets for the least total squared distance.</summary>
internal sealed class PointMatching(PlanePoint[] first, PlanePoint[] second, CancellationToken cancellation)
{
    private const int ExactUpTo = 256;

    /// <summary>For each point of the second set, its partner in the first, or −1.</summary>
    public int[] PartnerOfSecond { get; } = [.. Enumerable.Repeat(-1, second.Length)];

    /// <summary>Pairs as many as possible of some points of the first set with some of the second.</summary>
    public void Pair(int[] a, int[] b, int depth = 0)
    {
        cancellation.ThrowIfCancellationRequested();
        if (Math.Max(a.Length, b.Length) > ExactUpTo)
        {
            a = [.. a.OrderBy(point => depth % 2 == 0 ? first[point].X : first[point].Y)];
            b = [.. b.OrderBy(point => depth % 2 == 0 ? second[point].X : second[point].Y)];
            Pair(a[..(a.Length / 2)], b[..(b.Length / 2)], depth + 1);
            Pair(a[(a.Length / 2)..], b[(b.Length / 2)..], depth + 1);
            return;
        }

        // Padding the smaller set with points at no distance from any other makes the problem square.
        int[] rowOfColumn = Assign(Math.Max(a.Length, b.Length), (row, column) => row < a.Length && column < b.Length ? first[a[row]].SquaredDistanceTo(second[b[column]]) : 0);
        for (int column = 0; column < b.Length; column++)
            PartnerOfSecond[b[column]] = rowOfColumn[column] < a.Length ? a[rowOfColumn[column]] : -1;
    }

    /// <summary>The Hungarian method: each row enters by a shortest augmenting path under reduced costs. Column <paramref name="size"/> is the paths' root.</summary>
    private static int[] Assign(int size, Func<int, int, double> cost)
    {
        double[] rowPrice = new double[size], columnPrice = new double[size + 1], slack = new double[size + 1];
        int[] rowOf = [.. Enumerable.Repeat(-1, size + 1)], cameFrom = new int[size];
        for (int row = 0; row < size; row++)
        {
            bool[] visited = new bool[size + 1];
            Array.Fill(slack, double.PositiveInfinity);
            int column = size;
            for (rowOf[column] = row; rowOf[column] >= 0;)
                column = Extend(column, visited);
            for (; column != size; column = cameFrom[column])
                rowOf[column] = rowOf[cameFrom[column]];
        }

        return rowOf;

        int Extend(int from, bool[] visited)
        {
            visited[from] = true;
            int next = -1;
            for (int column = 0; column < size; column++)
            {
                if (visited[column])
                    continue;
                double reduced = cost(rowOf[from], column) - rowPrice[rowOf[from]] - columnPrice[column];
                if (reduced < slack[column])
                    (slack[column], cameFrom[column]) = (reduced, from);
                next = next < 0 || slack[column] < slack[next] ? column : next;
            }

            double step = slack[next];
            for (int column = 0; column <= size; column++)
            {
                if (visited[column])
                    (rowPrice[rowOf[column]], columnPrice[column]) = (rowPrice[rowOf[column]] + step, columnPrice[column] - step);
                else
                    slack[column] -= step;
            }

            return next;
        }
    }
}
