using InfraSynth.Hydraulics;
using InfraSynth.Networks;
using InfraSynth.Restoration;

namespace InfraSynth.Plots;

/// <summary>The parts of a report on a restoration plan.</summary>
internal static class RestorationSections
{
    public static HtmlPage Page(RestorationPlan plan, string? outcome, IReadOnlyList<HydraulicReplay> replays, FuelSweep? sweep)
    {
        ArgumentNullException.ThrowIfNull(plan);
        string switches = plan.NewSwitches.Count == 0 ? "no new switch" : Prose.Count(plan.NewSwitches.Count, "new switch");
        HtmlPage page = new HtmlPage("Restoration plan").Input("Case", plan.Case).Assumptions(plan.Case.Notes).Lead(
            $"The plan supplies {Looks.Percent(plan.ServedFraction(Sector.Water))} of the water node-hours and {Looks.Percent(plan.ServedFraction(Sector.Power))} of the electric load-hours.",
            "In those shares every node counts the same, whatever its demand.",
            $"It needs {switches} and {Prose.Count(plan.FuelL, "litre")} of fuel.",
            outcome);
        page.Facts(("Water node-hours served (%)", 100 * plan.ServedFraction(Sector.Water)), ("Electric load-hours served (%)", 100 * plan.ServedFraction(Sector.Power)), ("Fuel (l)", plan.FuelL));
        page.Heading("Switches to install").Paragraph(plan.NewSwitches.Count == 0 ? "None." : $"At {Looks.InWords(plan.NewSwitches.Select(key => plan.Case[key].Label))}.");
        foreach ((int index, ScenarioPlan day) in plan.Scenarios.Index())
        {
            page.Heading($"Operation{day.Schedule.View.Where}").Map(new IslandMaps(day, plan.NewSwitches).Switchings()).Facts(("Probability", day.Scenario.Probability), ("Fuel (l)", day.FuelL),
                ("All water is supplied for the first (h)", day.FullWaterFor.TotalHours), ("Repeated, the fuel lasts (h)", (object?)day.FuelLasts?.TotalHours ?? "Does not apply"));
            if (day.Actions.Count > 0)
                page.Table(["Time since the start", "Action"], day.Actions.Select(action => new object?[] { HydraulicWarning.Clock(action.Time), action.Instruction }));
            page.Figure(RestorationPlots.Dispatch(day)).Figure(RestorationPlots.SupplyStatus(day));
            if (index < replays.Count)
                page.Paragraph(replays[index].ToString());
        }

        return sweep is null ? page : page.Heading("With more or less fuel").Figure(RestorationPlots.Sweep(sweep));
    }
}
