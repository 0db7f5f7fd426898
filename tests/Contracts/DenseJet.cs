namespace InfraSynth.Tests.Contracts;

/// <summary>A value with its gradient and Hessian in every variable, so that a test problem can be written as printed.</summary>
internal sealed class DenseJet(double value)
{
    public const int MostVariables = 10;

    public double Value { get; } = value;

    public double[] Gradient { get; } = new double[MostVariables];

    public double[,] Hessian { get; } = new double[MostVariables, MostVariables];

    public static implicit operator DenseJet(double constant) => new(constant);

    public static DenseJet operator +(DenseJet u, DenseJet v) => Chain(u, v, u.Value + v.Value, 1, 1);

    public static DenseJet operator -(DenseJet u, DenseJet v) => Chain(u, v, u.Value - v.Value, 1, -1);

    public static DenseJet operator -(DenseJet u) => 0 - u;

    public static DenseJet operator *(DenseJet u, DenseJet v) => Chain(u, v, u.Value * v.Value, v.Value, u.Value, uv: 1);

    public static DenseJet operator /(DenseJet u, DenseJet v) => u * Pow(v, -1);

    public static DenseJet Variable(double value, int index) => new(value) { Gradient = { [index] = 1 } };

    public static DenseJet Sq(DenseJet u) => u * u;

    public static DenseJet Pow(DenseJet u, double p) =>
        Chain(u, u, Math.Pow(u.Value, p), p * Math.Pow(u.Value, p - 1), 0, uu: p * (p - 1) * Math.Pow(u.Value, p - 2));

    public static DenseJet Sin(DenseJet u) => Chain(u, u, Math.Sin(u.Value), Math.Cos(u.Value), 0, uu: -Math.Sin(u.Value));

    public static DenseJet Log(DenseJet u) => Chain(u, u, Math.Log(u.Value), 1 / u.Value, 0, uu: -1 / (u.Value * u.Value));

    /// <summary>g(u, v), from its value and its derivatives in u and v.</summary>
    private static DenseJet Chain(DenseJet u, DenseJet v, double value, double du, double dv, double uu = 0, double uv = 0)
    {
        var result = new DenseJet(value);
        for (int i = 0; i < MostVariables; i++)
        {
            result.Gradient[i] = du * u.Gradient[i] + dv * v.Gradient[i];
            for (int j = 0; j <= i; j++)
            {
                result.Hessian[i, j] = du * u.Hessian[i, j] + dv * v.Hessian[i, j] + uu * u.Gradient[i] * u.Gradient[j]
                    + uv * (u.Gradient[i] * v.Gradient[j] + u.Gradient[j] * v.Gradient[i]);
            }
        }

        return result;
    }
}
