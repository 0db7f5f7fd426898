using System.Numerics;

namespace InfraSynth.PowerFlow;

/// <summary>
/// A branch as a π circuit behind an ideal transformer at its start, per unit: I_from = FromFrom V_from + FromTo V_to, and
/// I_to = ToFrom V_from + ToTo V_to.
/// </summary>
internal readonly record struct BranchAdmittance(Complex FromFrom, Complex FromTo, Complex ToFrom, Complex ToTo)
{
    /// <summary>The reactance that stands in for a branch with no impedance at all.</summary>
    public const double LeastReactancePu = 1e-8;

    public static bool IsShortCircuit(Branch branch) => branch is { ResistancePu: 0, ReactancePu: 0 };

    public static BranchAdmittance Of(Branch branch)
    {
        Complex series = Complex.Reciprocal(new Complex(branch.ResistancePu, IsShortCircuit(branch) ? LeastReactancePu : branch.ReactancePu));
        Complex own = series + new Complex(0, branch.ChargingPu / 2);
        Complex inverseRatio = Complex.FromPolarCoordinates(1 / branch.TapRatio, -branch.PhaseShiftRad);
        return new(own / (branch.TapRatio * branch.TapRatio), -series * Complex.Conjugate(inverseRatio), -series * inverseRatio, own);
    }

    /// <summary>The power that enters at each end: S = V conj(I).</summary>
    public (Complex From, Complex To) Powers(Complex from, Complex to) =>
        (from * Complex.Conjugate(FromFrom * from + FromTo * to), to * Complex.Conjugate(ToFrom * from + ToTo * to));
}
