using InfraSynth.Coupled;
using InfraSynth.Networks;

namespace InfraSynth.Testing;

/// <summary>Assertions on the history of a simulation. Each throws a <see cref="SystemAssertionException"/>.</summary>
public static class HistoryAssert
{
    /// <summary>Every solver converged at every step.</summary>
    public static void Converged(History history) =>
        SystemAssertionException.ThrowIfAny(history.UnconvergedHours.Select(FormattableString (hour) => $"The step at hour {hour:0.##} did not converge."));

    /// <summary>At every step, what each sector supplies equals what it serves, stores, uses in equipment and loses.</summary>
    /// <param name="history">The history.</param>
    /// <param name="tolerance">The imbalance allowed, as a share of the sector's greatest supply or demand.</param>
    public static void Balances(History history, double tolerance = 1e-3) => SystemAssertionException.ThrowIfAny(history.Model.Sectors.SelectMany(sector =>
    {
        IReadOnlyList<ServiceStep> steps = history.Steps(sector);
        double allowed = tolerance * steps.Max(step => Math.Max(step.Asked, step.Supplied));
        return steps.Where(step => !(Math.Abs(Surplus(step)) <= allowed))
            .Select(FormattableString (step) => $"At hour {step.Hour:0.##}, the {Name(sector)} supplied is {Surplus(step):G6} more than is accounted for.");
    }));

    /// <summary>A sector never serves less than a share of its demand.</summary>
    public static void StaysAbove(History history, Sector sector, double share) =>
        SystemAssertionException.ThrowIfAny(Shortfalls(history, sector, share, fromHour: 0).Take(1));

    /// <summary>From an hour to the end, every sector serves at least a share of its demand.</summary>
    /// <exception cref="InvalidInputException">The hour is after the end, so there would be nothing to check.</exception>
    public static void RecoversBy(History history, double hour, double share = 0.999)
    {
        if (!(hour <= history.Hours))
            throw new InvalidInputException(FormattableString.Invariant($"The history ends at hour {history.Hours}, before hour {hour}. Simulate for longer."));
        SystemAssertionException.ThrowIfAny(history.Model.Sectors.SelectMany(sector => Shortfalls(history, sector, share, hour).TakeLast(1)));
    }

    private static string Name(Sector sector) => sector.ToString().ToLowerInvariant();

    private static double Surplus(ServiceStep step) => step.Supplied - step.Served - step.Stored - step.Equipment - step.Lost;

    /// <summary>The steps that fall short, from the one that holds at an hour.</summary>
    private static IEnumerable<FormattableString> Shortfalls(History history, Sector sector, double share, double fromHour)
    {
        IReadOnlyList<ServiceStep> steps = history.Steps(sector);
        double start = steps.LastOrDefault(step => step.Hour <= fromHour).Hour;
        return steps.Where(step => step.Hour >= start && !(step.Share >= share))
            .Select(FormattableString (step) => $"At hour {Math.Max(step.Hour, fromHour):0.##}, {100 * step.Share:0.##}% of the {Name(sector)} is served, and not {100 * share:0.##}%.");
    }
}
