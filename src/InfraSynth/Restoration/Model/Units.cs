using InfraSynth.Networks;

namespace InfraSynth.Restoration.Model;

/// <summary>The model's units of power and flow, chosen so that its numbers suit a solver's tolerances. Its time is in hours.</summary>
internal sealed record Units(double PowerW, double FlowM3S)
{
    public double EnergyJ => 3600 * PowerW;

    public double VolumeM3 => 3600 * FlowM3S;

    public static Units Of(RestorationCase study)
    {
        ScenarioView[] views = [.. study.Scenarios.Select(scenario => new ScenarioView(study, scenario))];
        double pumps = study.Links.OfType<MainsPump>().Sum(pump => pump.MaxFlowM3S * pump.WattsPerM3S);
        return new(PowerOfTen(Peak(Sector.Power) + pumps, 1e5) / 100, PowerOfTen(Peak(Sector.Water), 1e-2) / 10);

        double Peak(Sector sector) => views.Max(view => study.DemandNodes(sector).Sum(view.PeakDemand));
    }

    private static double PowerOfTen(double size, double otherwise) => size > 0 ? Math.Pow(10, Math.Floor(Math.Log10(size))) : otherwise;
}
