using InfraSynth.Networks;
using InfraSynth.Physics.Sizing;

namespace InfraSynth.Physics;

/// <summary>Sizes every pipe, line and supply that has no size yet, for the peak of every sector at once.</summary>
internal static class SystemSizing
{
    public const double DefaultMargin = 1.3, LeastMargin = 1.05, MostMargin = 100;
    private const int MostRounds = 50;

    // Plants are designed for a little more than the last round asked, so that the rounds end.
    private const double Headroom = 1.02;

    public static InfrastructureSystem Size(InfrastructureSystem system, double margin, CancellationToken cancellation)
    {
        Require.Between(margin, LeastMargin, MostMargin, "The sizing margin");
        PipeDesign? water = system.Has(Sector.Water) ? new WaterDesign(system, margin, cancellation) : null;
        PipeDesign? gas = system.Has(Sector.Gas) ? new GasDesign(system, margin, cancellation) : null;
        PipeDesign[] pipeDesigns = [.. new[] { water, gas }.OfType<PipeDesign>()];

        List<Network> networks = [];
        if (system.Has(Sector.Power))
            networks.Add(DesignTogether(system, new PowerDesign(system, margin, cancellation), pipeDesigns));
        else
            Array.ForEach(pipeDesigns, design => design.Design([], []));

        networks.AddRange(pipeDesigns.Select(design => design.SizedNetwork()));
        cancellation.ThrowIfCancellationRequested();
        var layer = new InterdependencyLayer(water?.SizedPlantPipes() ?? [], gas?.SizedPlantPipes() ?? [], system.Interdependencies.Feeds);
        return new InfrastructureSystem(networks, layer, system.Region, system.Parameters, system.Demand);
    }

    /// <summary>Plants draw on pipes and pipes draw on plants, so designs them in turn until the plants' outputs suffice.</summary>
    private static Network DesignTogether(InfrastructureSystem system, PowerDesign power, PipeDesign[] pipeDesigns)
    {
        (int Pipe, int Node, double Share)[] feeds = IndexFeeds(system, pipeDesigns);
        double[] outputs = [.. power.OutputsW().Select(output => Headroom * output)];
        for (int round = 0; round < MostRounds; round++)
        {
            double[] capacities = power.CapacitiesW(outputs);
            foreach (PipeDesign design in pipeDesigns)
                design.Design([.. outputs.Zip(capacities, Math.Min)], capacities);

            double[] pipePowers = [.. pipeDesigns.SelectMany(design => design.PowersW())], pipeLoads = new double[outputs.Length];
            foreach ((int pipe, int node, double share) in feeds)
                pipeLoads[node] += share * pipePowers[pipe];
            power.Carry(pipeLoads);

            double[] needed = power.OutputsW();
            if (needed.Zip(outputs).All(output => output.First <= output.Second))
                return power.SizedNetwork(capacities);
            outputs = [.. needed.Zip(outputs, (need, output) => Math.Max(output, Headroom * Headroom * need))];
        }

        throw Require.Bad($"The plants cannot be sized: moving their fuel and cooling water takes more power than they make. Check the parameters and elevations.");
    }

    private static (int Pipe, int Node, double Share)[] IndexFeeds(InfrastructureSystem system, PipeDesign[] pipeDesigns)
    {
        Dictionary<string, int> pipeIndex = pipeDesigns.SelectMany(design => design.Pipes).Index().ToDictionary(pipe => pipe.Item.Id, pipe => pipe.Index);
        return [.. system.Interdependencies.Feeds.Select(feed => (pipeIndex[feed.Pipe], system.Power.IndexOf(feed.Node), feed.Share))];
    }
}
