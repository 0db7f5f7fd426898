using InfraSynth.Numerics;

namespace InfraSynth.PowerFlow;

/// <summary>
/// Finds the angles at which every free bus balances. Negative reactances make the matrix indefinite and the factorisation
/// does not pivot, so no answer is trusted until its residual is small.
/// </summary>
internal sealed class DcEquations
{
    private const int MostRefinements = 60;
    private const double Tolerance = 1e-11;

    // Relative shifts of the diagonal that step round a zero pivot. Refinement then removes their effect.
    private static readonly double[] Shifts = [0, 1e-10, 1e-7];
    private readonly (int From, int To)[] ends;
    private readonly double[] susceptance;
    private readonly bool[] held;
    private readonly SparseLdl ldl;
    private readonly CancellationToken cancellation;

    /// <summary>The equations of branches between different buses, where the held buses keep their angles.</summary>
    public DcEquations((int From, int To)[] ends, double[] susceptance, bool[] held, CancellationToken cancellation)
    {
        (this.ends, this.susceptance, this.held, this.cancellation) = (ends, susceptance, held, cancellation);
        IEnumerable<int> diagonal = Enumerable.Range(0, held.Length);
        ldl = new SparseLdl(new SparseLdlPattern(held.Length, [.. diagonal, .. ends.Select(end => end.From)], [.. diagonal, .. ends.Select(end => end.To)], cancellation));
    }

    /// <summary>Corrects the angles, and the flows that go with them, until they meet the injections. False if no single answer exists.</summary>
    public bool Balance(double[] injections, double[] angles, double[] flows)
    {
        foreach (double shift in Shifts)
        {
            double[] trialAngles = [.. angles], trialFlows = [.. flows];
            if (!ldl.Factorise(Entries(shift)) || !IsRegular() || !Refine(injections, trialAngles, trialFlows))
                continue;
            trialAngles.CopyTo(angles, 0);
            trialFlows.CopyTo(flows, 0);
            return true;
        }

        return false;
    }

    // A singular matrix may still fit the case's own injections, in many ways. It does not fit arbitrary ones.
    private bool IsRegular()
    {
        var random = new RandomStream(0);
        return Array.TrueForAll(susceptance, value => value > 0)
            || Refine([.. held.Select(_ => 1 + random.NextDouble())], new double[held.Length], new double[ends.Length]);
    }

    private double[] Entries(double shift)
    {
        double[] entries = new double[held.Length + ends.Length];
        foreach ((int branch, (int from, int to)) in ends.Index())
        {
            double own = susceptance[branch] + shift * Math.Abs(susceptance[branch]);
            entries[from] += own;
            entries[to] += own;
            entries[held.Length + branch] = held[from] || held[to] ? 0 : -susceptance[branch];
        }

        for (int bus = 0; bus < held.Length; bus++)
            entries[bus] = held[bus] ? 1 : entries[bus];
        return entries;
    }

    // Flows are corrected step by step, since taking them from the final angles would lose digits across a tiny reactance.
    private bool Refine(double[] injections, double[] angles, double[] flows)
    {
        double allowed = Tolerance * (injections.Sum(Math.Abs) + flows.Select(Math.Abs).DefaultIfEmpty().Max());
        for (int round = 0; round < MostRefinements; round++)
        {
            cancellation.ThrowIfCancellationRequested();
            double[] step = Mismatch(injections, flows);
            if (step.Sum(Math.Abs) <= allowed)
                return true;
            ldl.Solve(step);
            for (int bus = 0; bus < step.Length; bus++)
                angles[bus] += step[bus];
            for (int branch = 0; branch < ends.Length; branch++)
                flows[branch] += susceptance[branch] * (step[ends[branch].From] - step[ends[branch].To]);
        }

        return false;
    }

    private double[] Mismatch(double[] injections, double[] flows)
    {
        double[] mismatch = [.. injections];
        for (int branch = 0; branch < ends.Length; branch++)
        {
            mismatch[ends[branch].From] -= flows[branch];
            mismatch[ends[branch].To] += flows[branch];
        }

        for (int bus = 0; bus < held.Length; bus++)
            mismatch[bus] = held[bus] ? 0 : mismatch[bus];
        return mismatch;
    }
}
