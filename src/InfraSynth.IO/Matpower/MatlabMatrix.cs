namespace InfraSynth.IO;

/// <summary>A matrix of a case file, stored row by row. A scalar is 1 by 1.</summary>
internal sealed record MatlabMatrix(int Rows, int Columns, double[] Values)
{
    /// <summary>The line on which each row was typed, where known.</summary>
    public IReadOnlyList<int>? Lines { get; init; }

    public bool IsScalar => Values.Length == 1;

    public static MatlabMatrix Scalar(double value) => new(1, 1, [value]);

    public double[] Row(int row) => Values[(row * Columns)..((row + 1) * Columns)];

    /// <summary>The value at a position of a matrix that this one has the shape of, or is a scalar beside.</summary>
    public double Spread(int position) => Values[IsScalar ? 0 : position];
}
