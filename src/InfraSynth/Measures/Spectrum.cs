using System.Runtime.CompilerServices;
using InfraSynth.Numerics;

namespace InfraSynth.Measures;

/// <summary>The eigenvalue measures of an undirected graph of two or more nodes.</summary>
internal static class Spectrum
{
    /// <summary>λ₁ − λ₂ of the adjacency matrix.</summary>
    public static (double Value, double Error) Gap(SimpleGraph graph, CancellationToken cancellation)
    {
        if (graph.ArcCount == 0)
            return (0, 0);

        // Adding 2 I leaves the gap as it is, and keeps the second eigenvalue, which is at least −1, away from 0.
        var lanczos = new Lanczos(graph.NodeCount, Multiply, null, cancellation);
        (double first, double firstError) = lanczos.Largest();
        (double second, double secondError) = new Lanczos(graph.NodeCount, Multiply, lanczos.Eigenvector(), cancellation).Largest();
        return (Math.Max(0, first - second), firstError + secondError);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        void Multiply(double[] vector, double[] product)
        {
            for (int node = 0; node < vector.Length; node++)
            {
                double sum = 2 * vector[node];
                foreach (int neighbour in graph.Neighbours(node))
                    sum += vector[neighbour];
                product[node] = sum;
            }
        }
    }

    /// <summary>The second smallest eigenvalue of a connected graph's Laplacian, as one over the largest of its pseudo-inverse.</summary>
    public static (double Value, double Error) AlgebraicConnectivity(SimpleGraph graph, CancellationToken cancellation)
    {
        // Node 0 is grounded, which makes the Laplacian definite. The constant that this adds to a solution is projected out.
        int size = graph.NodeCount;
        (int From, int To)[] edges = [.. graph.Edges().Where(edge => edge.From > 0)];
        int[] rows = [.. Enumerable.Range(0, size), .. edges.Select(edge => edge.From)], columns = [.. Enumerable.Range(0, size), .. edges.Select(edge => edge.To)];
        var ldl = new SparseLdl(new SparseLdlPattern(size, rows, columns, cancellation));
        ldl.Factorise([.. Enumerable.Range(0, size).Select(node => (double)graph.Degree(node)), .. edges.Select(_ => -1.0)]);
        (double inverse, double error) = new Lanczos(size, Solve, [.. Enumerable.Repeat(1 / Math.Sqrt(size), size)], cancellation).Largest();
        return (1 / inverse, error / (inverse * inverse));

        void Solve(double[] vector, double[] solution)
        {
            vector.CopyTo(solution, 0);
            solution[0] = 0;
            ldl.Solve(solution);
        }
    }
}
