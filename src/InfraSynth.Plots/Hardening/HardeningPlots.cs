using InfraSynth.Hardening;
using ScottPlot;

namespace InfraSynth.Plots;

/// <summary>Maps and charts of hardening plans.</summary>
internal static class HardeningPlots
{
    private const int ChartWidth = 800, ChartHeight = 440, MostRows = 100;

    public static Figure UtilityChart(params IEnumerable<(string Name, InstalmentPlan Plan)> plans)
    {
        (string Name, InstalmentPlan Plan)[] all = [.. plans];
        Require.That(all.Length > 0 && Array.TrueForAll(all, entry => entry.Plan is not null), $"The chart lacks a plan. Give at least one, and none that is null.");
        return new Figure("The utility gained by the end of each instalment. EFF is its mean.", ChartWidth, ChartHeight, () => Curves(all));
    }

    public static HtmlPage Page(InstalmentPlan instalments, string? outcome)
    {
        HardeningPlan plan = instalments.Plan;
        int atRisk = plan.Problem.Customers.Count - instalments.Start.ServedCustomers.Count;
        HtmlPage page = new HtmlPage("Seismic hardening plan").Input("Problem", plan.Problem).Lead(
            $"If every threatened pipe failed, {HtmlPage.PlainText(atRisk)} of {Prose.Count(plan.Problem.Customers.Count, "critical customer")} would lose water.",
            $"The plan replaces {Prose.Count(plan.Pipes.Count, "pipe")} at a cost of {HtmlPage.Format(plan.Cost)}.");
        if (plan.Problem.Network.HasMap)
            page.Map(SystemMap.Of(instalments));
        else
            page.Paragraph("The pipes have no coordinates, so there is no map.");
        bool hasGroups = plan.Problem.Groups.Count > 0;
        List<(string, object?)> facts = [("Pipes to replace", plan.Pipes.Count), ("Cost", plan.Cost), ("Customers at risk", atRisk)];
        if (hasGroups)
            facts.Add(("Groups at risk", plan.Problem.Groups.Count - instalments.Start.CoveredGroups.Count));
        page.Paragraph(outcome ?? $"{plan}").Facts(facts);
        if (instalments.Instalments.Count == 1)
            return page;

        IEnumerable<object?[]> rows = instalments.Instalments.Take(MostRows).Select((stage, index) => new object?[]
        {
            index + 1, stage.Budget, stage.Cost, stage.Pipes.Count, stage.SoFar.ServedCustomers.Count, hasGroups ? stage.SoFar.CoveredGroups.Count : null,
        });
        return page.Heading("Instalments").Figure(Chart.Of(instalments))
            .TableOfFilled(["Instalment", "Budget", "Cost", "Pipes", "Customers with water", "Groups with water"], rows);
    }

    private static Plot Curves((string Name, InstalmentPlan Plan)[] plans)
    {
        bool countsCustomers = plans.All(entry => entry.Plan.Instalments.All(stage => stage.Utility == stage.SoFar.ServedCustomers.Count - entry.Plan.Start.ServedCustomers.Count));
        Plot plot = PlotStyle.NewPlot("Instalments done", countsCustomers ? "Customers at risk that keep water" : "Utility");
        Color[] colours = [PlotStyle.Blue, PlotStyle.Vermilion, PlotStyle.Green, PlotStyle.Orange, PlotStyle.Purple];
        int steps = plans.Max(entry => entry.Plan.Instalments.Count);
        foreach ((int index, (string name, InstalmentPlan plan)) in plans.Index())
        {
            var curve = plot.Add.Scatter(plan.Instalments.Select((stage, done) => new Coordinates(done + 1, stage.Utility)).Prepend(new Coordinates(0, 0)).ToArray(), colours[index % colours.Length]);
            (curve.LegendText, curve.LineWidth, curve.MarkerSize) = ($"{name}: mean (EFF) {HtmlPage.Format(plan.EfficiencyOver(steps))}", 2, steps > 40 ? 0 : 7);
        }

        double top = plans.Max(entry => entry.Plan.Instalments[^1].Utility) is > 0 and double most ? 1.06 * most : 1;
        plot.Axes.SetLimits(0, 1.02 * steps, 0, top);
        PlotStyle.SetTicks(plot.Axes.Bottom, 0, steps, PlotStyle.RoundStep(Math.Max(1, steps / 15.0)));
        PlotStyle.SetTicks(plot.Axes.Left, 0, top, PlotStyle.RoundStep(Math.Max(countsCustomers ? 1 : 0, top / 8)));
        PlotStyle.LegendBelow(plot);
        return plot;
    }
}
