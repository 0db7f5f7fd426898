namespace InfraSynth.Hardening.Model;

/// <summary>Compares sums of costs with budgets.</summary>
internal static class Budget
{
    /// <summary>A budget with room for rounding, so that 0.3 pays for 0.1 and 0.2.</summary>
    public static double WithSlack(double budget) => budget * (1 + 1e-12);

    /// <summary>The most that may have been spent by the end of each instalment.</summary>
    public static double[] Cumulative(IEnumerable<double> budgets)
    {
        double sum = 0;
        return [.. budgets.Select(budget => sum += budget)];
    }
}
