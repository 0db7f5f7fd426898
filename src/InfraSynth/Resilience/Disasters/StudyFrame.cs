using InfraSynth.Networks;

namespace InfraSynth.Coupled;

/// <summary>What it takes to sum up a study's runs without its model, as a merge of shards must.</summary>
/// <param name="Hazard">The hazard, in words.</param>
/// <param name="Hours">How long each event is simulated.</param>
/// <param name="Sectors">The model's sectors.</param>
/// <param name="KnowsCommunities">Whether it is known who lacks several services at once.</param>
/// <param name="Assets">The model's assets, by their numbers.</param>
/// <param name="Customers">The numbers of the nodes that serve somebody.</param>
/// <param name="People">The people at each of those nodes.</param>
/// <param name="Notes">What is assumed.</param>
internal sealed record StudyFrame(string Hazard, double Hours, Sector[] Sectors, bool KnowsCommunities, Asset[] Assets, int[] Customers, double[] People, string[] Notes)
{
    /// <summary>
    /// The ends of the stretches over which each run's service is kept. They are short on the first day, and then whole days, so
    /// that the daily rise and fall of demand does not pass for a trend.
    /// </summary>
    public double[] SampleHours { get; } = SampleHoursOf(Hours);

    /// <summary>The simple rules beside which each event's order of repairs was searched. There are none without a search.</summary>
    public string[] Rules { get; init; } = [];

    public static StudyFrame Of(Exposure exposure, SimulationPlan plan, string[] notes)
    {
        CoupledModel model = exposure.Model;
        Customers customers = model.Customers;
        return new StudyFrame(
            exposure.Field.Description, plan.Seconds / 3600.0, [.. model.Sectors], customers.Communities is not null, [.. model.Assets],
            [.. customers.Nodes.SelectMany(nodes => nodes)], [.. customers.People.SelectMany(people => people)], notes);
    }

    /// <summary>A set of sectors as bits.</summary>
    /// <exception cref="InvalidInputException">The study cannot count those who lack them all.</exception>
    public int SetOf(IEnumerable<Sector> sectors) => SectorSet.Of(sectors, Sectors, KnowsCommunities);

    private static double[] SampleHoursOf(double hours)
    {
        const int MostLongStretches = 60;
        double stretch = hours <= 48 ? 6 : 24 * Math.Ceiling(hours / 24 / MostLongStretches);
        IEnumerable<double> later = Enumerable.Range(1, MostLongStretches).Select(count => count * stretch);
        return [.. later.Concat([0, 1, 2, 4, 6, 12, 18, 24]).Where(hour => hour < hours).Append(hours).Distinct().Order()];
    }
}
