using InfraSynth.Networks;
using InfraSynth.Optimization;
using static System.FormattableString;

namespace InfraSynth.Restoration.Search;

/// <summary>Says when a plan serves nothing or may be far from the best, and why.</summary>
internal static class PlanWarnings
{
    private const double WideGap = 0.15;

    public static IEnumerable<string> Of(RestorationPlan plan, double gap, SearchState search, Termination termination)
    {
        ScenarioView[] views = [.. plan.Scenarios.Select(day => day.Schedule.View)];
        if (plan.ServedFraction(Sector.Water) == 0)
            yield return $"The plan supplies no water: {WhyNoWater(plan.Case, views, termination)}.{UnusedTanks(plan.Case)}";
        if (plan.ServedFraction(Sector.Power) == 0)
            yield return $"The plan serves no electric load: {WhyNoPower(plan, views, gap)}.";
        if (IsHeldBackBy(search.WeakJunctions, plan))
        {
            yield return $"These junctions lack water even with unlimited power: {Listing.Of(search.WeakJunctions.Select(key => key.Id))}. "
                + "The cost of uneven supply may hold the others back: lower the fairness weight, or remove their demand.";
        }

        if (gap > WideGap)
        {
            string distance = gap >= 0.995 ? "far" : Invariant($"up to {100 * gap:0}%");
            yield return $"The plan may be {distance} from the best: {WhyWide(plan, search.Options, termination)}.";
        }
    }

    private static bool IsHeldBackBy(IReadOnlySet<CaseKey> weak, RestorationPlan plan)
    {
        if (weak.Count == 0 || plan.Case.Settings.FairnessWeight == 0)
            return false;
        CaseKey[] sound = [.. plan.Case.DemandNodes(Sector.Water).Select(node => node.Key).Except(weak)];
        return plan.Scenarios.Any(day => day.Steps.Any(step => sound.Any(junction => !day.IsSupplied(junction, step))));
    }

    private static string WhyNoWater(RestorationCase study, ScenarioView[] views, Termination termination)
    {
        if (!views.Any(view => study.Nodes.Any(node => node is not MainsJunction && !view.IsOut(node))))
            return "no reservoir or tank is in service";
        if (!views.Any(view => study.Pumps.Any(pump => !view.IsOut(pump))))
            return "no pump is in service, and no reservoir or tank gives a junction its pressure for a whole step";
        if (!views.Any(view => view.FormsGrid.Contains(true)))
            return $"{WhyNoFormer(study)}, so no pump can run";
        IDemandNode[] taps = study.DemandNodes(Sector.Water);
        double leastM3S = views.Min(view => Enumerable.Range(0, study.Steps.Count).Min(step => taps.Sum(tap => view.Demand(tap, step))));
        double neededW = leastM3S * study.Pumps.Min(pump => pump.WattsPerM3S);
        double ratingW = study.Generators.Where(unit => study.Pumps.Any(pump => pump.Bus == unit.Bus)).Sum(unit => unit.RatingW);
        if (neededW > ratingW)
            return Invariant($"pumping it takes at least {neededW / 1e3:0.#} kW, and the generators at the pumps give {ratingW / 1e3:0.#} kW");
        double neededJ = neededW * study.Steps.Min().TotalSeconds;
        if (neededJ > FuelJ(study))
            return Invariant($"the fuel does for {100 * FuelJ(study) / neededJ:0}% of one step's pumping");
        if (termination == Termination.TimeLimit)
            return "the time limit passed before a way was found. Allow more time, or use longer steps";
        return "no way was found to give junctions their pressure that is worth its valves and its unevenness. Check the pumps' curves and the damage";
    }

    private static string UnusedTanks(RestorationCase study) =>
        study.Settings.Storage != StorageRule.Fixed && study.Nodes.Any(node => node is MainsTank { InitialM3: > 0, IsDamaged: false })
            ? " The tanks must end with as much as they start with. Choose fixed storage to use up their water."
            : "";

    private static string WhyNoPower(RestorationPlan plan, ScenarioView[] views, double gap)
    {
        RestorationCase study = plan.Case;
        if (!views.Any(view => view.FormsGrid.Contains(true)))
            return $"{WhyNoFormer(study)}, so nothing forms a grid";
        IDemandNode[] loads = study.DemandNodes(Sector.Power);
        (ScenarioView View, int Step)[] moments = [.. views.SelectMany(_ => Enumerable.Range(0, study.Steps.Count), (view, step) => (view, step))];
        double smallestW = moments.Min(at => loads.Min(load => at.View.Demand(load, at.Step)));
        double largestW = study.Generators.Max(unit => (double?)unit.RatingW) ?? 0;
        double steadyW = study.Generators.Sum(unit => unit.RatingW) + study.Batteries.Sum(unit => unit.PowerW);
        double sunW = moments.Max(at => SunW(at.View, at.Step));
        if (largestW > 0 && smallestW > largestW + sunW)
            return Invariant($"the smallest load, {smallestW / 1e3:0.#} kW, is {smallestW / largestW:0.#} times the largest generator");

        double share = moments.Max(at => (steadyW + SunW(at.View, at.Step)) / LoadW(at.View, at.Step));
        if (share < 1)
        {
            string cost = study.Settings.FairnessWeight > 0 ? "uneven supply and switches. Lower the fairness weight to serve some" : "switches";
            return Invariant($"all sources together cover at most {100 * share:0.#}% of the load, and no part of it was found worth its cost in {cost}");
        }

        // Fuel is blamed only if even the easiest step needs more than is left.
        double batteryW = study.Batteries.Sum(unit => unit.PowerW);
        double neededJ = moments.Min(at => (LoadW(at.View, at.Step) - SunW(at.View, at.Step) - batteryW) * study.Steps[at.Step].TotalSeconds);
        if (neededJ > FuelJ(study))
            return "the fuel does not carry the loads for a step";
        if (neededJ > FuelJ(study) - plan.Scenarios.Min(GeneratedJ))
            return "the fuel goes to the pumps, and what is left does not carry the loads for a step";
        return $"no island was found that is worth its switches and keeps within {Limits(study)}" + (gap > WideGap ? ". A longer search may find one" : "");

        double LoadW(ScenarioView view, int step) => loads.Sum(load => view.Demand(load, step));

        double SunW(ScenarioView view, int step) => study.SolarPlants.Sum(plant => view.AvailableW(plant, step));
    }

    private static double GeneratedJ(ScenarioPlan day) =>
        day.Steps.Sum(step => day.Case.Steps[step].TotalSeconds * day.Case.Generators.Sum(unit => day.PowerW(unit.Key, step)));

    private static string Limits(RestorationCase study)
    {
        string band = study.Settings.VoltageBandPu is null ? "" : ", and the voltage band";
        string cold = study.Settings.ColdLoadFactor > 1 ? " under cold load" : "";
        return $"the fuel and the ratings{cold}{band}";
    }

    private static string WhyNoFormer(RestorationCase study) =>
        study.Generators.Length == 0 ? "there is no generator" : FuelJ(study) == 0 ? "the generators have no fuel" : "no generator with fuel is in service";

    private static double FuelJ(RestorationCase study) => study.Generators.Sum(unit => unit.FuelL * study.Settings.FuelShare / unit.LitresPerJ);

    private static string WhyWide(RestorationPlan plan, RestorationOptions options, Termination termination)
    {
        string stop = termination switch
        {
            Termination.TimeLimit => "the time limit passed before the bound came closer",
            Termination.IterationLimit => "the rounds ended before the bound came closer",
            Termination.Converged when options.MergedZones is not null => "only the merged model was searched",
            Termination.Converged => "no closer proof was asked for",
            _ => "the solver could make no more progress",
        };
        return plan.Case.Links.Length > 0 && !plan.Stages.Any(stage => stage is { Name: Bounds.WholeModel, Bound: not null })
            ? $"{stop}. The bound leaves out the water's heads, so it may be the bound and not the plan that is far off"
            : stop;
    }
}
