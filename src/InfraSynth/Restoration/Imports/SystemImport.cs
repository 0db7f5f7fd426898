using InfraSynth.Hydraulics;
using InfraSynth.Networks;
using InfraSynth.Networks.WaterModels;

namespace InfraSynth.Restoration;

/// <summary>Turns a system's power and water networks into elements of a case.</summary>
internal static class SystemImport
{
    private const string LoadProfile = "load", SunProfile = "sun";

    public static void AddTo(RestorationBuilder builder, DamagedSystem damage, Season season, double solarShare, CancellationToken cancellation)
    {
        InfrastructureSystem system = damage.Intact;
        Network power = system.Power;
        Require.That(power.Demands.Count > 0, $"The power network has no demand node to drive the pumps. Add one.");
        builder.AddHourlyProfile(LoadProfile, [.. Enumerable.Range(0, LoadShape.HoursPerDay).Select(hour => system.Demand.PowerShape[season, hour])])
            .Add(power.Nodes.Select(node => new FeederBus(node.Id, LoadW(node), LoadProfile)))
            .Add(power.Links.Select(link => new FeederLine(link.Id, link.From, link.To,
                link.SusceptanceWPerRad ?? throw Require.Bad($"Line '{link.Id}' has no susceptance. Give it one, or let the system builder size the network."))
            { LimitW = link.Capacity }))
            .Note("The system's power plants are taken to be down in the blackout, and each water supply's pump is at the nearest power demand node.");
        if (solarShare > 0)
        {
            builder.AddHourlyProfile(SunProfile, NineNodeCase.ClearDay)
                .Add(power.Demands.Select(node => new SolarPlant(node.Id, node.Id, solarShare * LoadW(node), SunProfile)));
        }

        WaterModel model = system.ToWaterModel(season, cancellation: cancellation);
        builder.AddWater(model, model.Links.OfType<Pump>().ToDictionary(pump => pump.Id, NearestBus), cancellation: cancellation);
        HashSet<string> failedNodes = [.. damage.FailedNodes.Select(node => node.Id)];
        HashSet<string> failedLinks = [.. damage.FailedLinks.Select(link => link.Id)];
        builder.Replace(builder.Elements.OfType<Equipment>().Where(HasFailed).Select(element => element with { IsDamaged = true }));

        // A node and a link may share an id.
        bool HasFailed(Equipment element) => (element is FeederLine or MainsLink ? failedLinks : failedNodes).Contains(element.Id);

        double LoadW(Node node) => node.Role != NodeRole.Demand ? 0
            : system.Demand.PowerPerPersonW * node.Population ?? throw Require.Bad($"Node '{node.Id}' has no population, so its load is unknown. Give it one.");

        string NearestBus(Pump pump) => power.Demands.MinBy(node => node.Position.DistanceTo(model.Node(pump.From).Position!.Value))!.Id;
    }
}
