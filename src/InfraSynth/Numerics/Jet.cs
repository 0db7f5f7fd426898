using System.Runtime.CompilerServices;

namespace InfraSynth.Numerics;

/// <summary>
/// A value with its exact first and second derivatives in two arguments, a and b. A law written once on jets gives its
/// value to a report and its derivatives to a solver.
/// </summary>
internal readonly record struct Jet(double Value, double A = 0, double B = 0, double AA = 0, double AB = 0, double BB = 0)
{
    public static implicit operator Jet(double constant) => new(constant);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Jet operator +(in Jet u, double constant) => u with { Value = u.Value + constant };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Jet operator -(in Jet u, in Jet v) => new(u.Value - v.Value, u.A - v.A, u.B - v.B, u.AA - v.AA, u.AB - v.AB, u.BB - v.BB);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Jet operator *(double factor, in Jet u) =>
        new(factor * u.Value, factor * u.A, factor * u.B, factor * u.AA, factor * u.AB, factor * u.BB);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Jet operator *(in Jet u, in Jet v) => new(
        u.Value * v.Value,
        u.A * v.Value + u.Value * v.A,
        u.B * v.Value + u.Value * v.B,
        u.AA * v.Value + 2 * u.A * v.A + u.Value * v.AA,
        u.AB * v.Value + u.A * v.B + u.B * v.A + u.Value * v.AB,
        u.BB * v.Value + 2 * u.B * v.B + u.Value * v.BB);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Jet operator /(in Jet u, in Jet v)
    {
        double inverse = 1 / v.Value;
        return u * v.Through(inverse, -inverse * inverse, 2 * inverse * inverse * inverse);
    }

    /// <summary>u |u|^(exponent − 1), for an exponent other than 0 and 1. At u = 0 the derivatives are taken as 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Jet SignedPower(double exponent)
    {
        if (Value == 0)
            return default;
        double size = Math.Abs(Value), ratio = exponent == 2 ? size : Math.Pow(size, exponent - 1);
        return Through(Value * ratio, exponent * ratio, exponent * (exponent - 1) * ratio / Value);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Jet SquareRoot()
    {
        double root = Math.Sqrt(Value), slope = 0.5 / root;
        return Through(root, slope, -0.5 * slope / Value);
    }

    /// <summary>The chain rule for g(u), given g, g′ and g″ at this value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Jet Through(double value, double slope, double curvature) => new(
        value, slope * A, slope * B, slope * AA + curvature * A * A, slope * AB + curvature * A * B, slope * BB + curvature * B * B);
}
