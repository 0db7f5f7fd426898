using InfraSynth.Networks;

namespace InfraSynth.Coupled;

/// <summary>
/// One sector's totals from one moment until the next step, in m³/s or W. What is supplied equals the sum of what is served,
/// stored, used by equipment and lost.
/// </summary>
/// <param name="Hour">When the step starts.</param>
/// <param name="Asked">What customers ask for.</param>
/// <param name="Served">What they get.</param>
/// <param name="Supplied">What reservoirs, generators or gas sources give.</param>
/// <param name="Stored">What flows into tanks, less what flows out.</param>
/// <param name="Equipment">What tied equipment takes, and in a grid its shunts and exports.</param>
/// <param name="Lost">What leaks, emitters and overflowing tanks let out.</param>
public readonly record struct ServiceStep(double Hour, double Asked, double Served, double Supplied, double Stored, double Equipment, double Lost)
{
    /// <summary>The share of demand that is served. It is 1 if nothing is asked for.</summary>
    public double Share => Served >= Asked ? 1 : Served / Asked;
}

/// <summary>How a named critical user fared in one sector.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Node">The node that serves it.</param>
/// <param name="HoursWithout">The hours for which that node was out.</param>
public sealed record CriticalService(string Name, Asset Node, double HoursWithout);

/// <summary>What happened in a simulation: who had service, and when, and why not. Immutable and safe to share between threads.</summary>
public sealed class History
{
    private readonly SimulationRecord record;

    internal History(CoupledModel model, IReadOnlyList<AssetEvent> events, SimulationRecord record, IReadOnlyList<string> notes)
    {
        (Model, Events, Notes) = (model, events, notes);
        this.record = record;
    }

    /// <summary>The model that was simulated.</summary>
    public CoupledModel Model { get; }

    /// <summary>The events. Simulating them again gives this history again.</summary>
    public IReadOnlyList<AssetEvent> Events { get; }

    /// <summary>How long was simulated.</summary>
    public double Hours => record.Hours;

    /// <summary>Every outage, in order of its start.</summary>
    public IReadOnlyList<ServiceOutage> Outages => record.Outages;

    /// <summary>The hour of each step at which some solver did not converge. Their figures are kept, and may be wrong.</summary>
    public IReadOnlyList<double> UnconvergedHours => record.UnconvergedHours.AsReadOnly();

    /// <summary>What was assumed or is doubtful, in sentences.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>Whether the model has the positions that tell who lacks several services at once.</summary>
    public bool KnowsCommunities => Model.Customers.Communities is not null;

    /// <summary>Each named critical user, with its hours without service.</summary>
    public IReadOnlyList<CriticalService> CriticalUsers =>
        [.. Model.Sites.SelectMany(site => site.CriticalUsers.Select(name => new CriticalService(name, site.Asset, HoursOut(site.Asset))))];

    /// <summary>The person-hours, summed over the sectors, that trace back to each damaged asset, the largest first.</summary>
    public IReadOnlyList<(Asset Asset, double PersonHours)> PersonHoursByRoot =>
        [.. record.PersonHoursByRoot.OrderByDescending(entry => entry.Value).ThenBy(entry => entry.Key).Select(entry => (Model.Index[entry.Key], entry.Value))];

    internal SimulationRecord Details => record;

    /// <summary>The hazard and the seed that drew its damage, or null if none did.</summary>
    internal (string Hazard, long Seed)? Draw { get; private init; }

    /// <summary>The person-hours without each service, added up.</summary>
    internal double TotalPersonHours => Model.Sectors.Sum(sector => record.PersonHours[1 << (int)sector]);

    /// <summary>A sector's totals at every step of the clock. The last is the state at the end, and lasts no time.</summary>
    /// <exception cref="InvalidInputException">The model lacks the sector.</exception>
    public IReadOnlyList<ServiceStep> Steps(Sector sector) => record.Steps[Present(sector)].AsReadOnly();

    /// <summary>The share of a sector's demand that is served at each whole hour from 0, after that hour's events.</summary>
    /// <exception cref="InvalidInputException">The model lacks the sector.</exception>
    public IReadOnlyList<double> Service(Sector sector) => [.. Steps(sector).Where(step => double.IsInteger(step.Hour)).Select(step => step.Share)];

    /// <summary>The share of a node's demand that is served at each whole hour from 0.</summary>
    /// <exception cref="InvalidInputException">The node has no demand, people or critical user.</exception>
    public IReadOnlyList<double> Service(Asset node) => record.Shares[(int)node.Sector].Column(CustomerRow(node));

    /// <summary>A tank's level in m at each whole hour from 0.</summary>
    /// <exception cref="InvalidInputException">There is no such tank.</exception>
    public IReadOnlyList<double> TankLevelsM(string tank) => record.TankLevels.Column(Array.BinarySearch(record.Tanks, Model.Index.NumberOf(Asset.Tank(tank))));

    /// <summary>The share of a consumer's standby that is left at each whole hour from 0.</summary>
    /// <param name="consumer">The consumer.</param>
    /// <param name="sector">The sector for which the standby stands in.</param>
    /// <exception cref="InvalidInputException">It has no such standby.</exception>
    public IReadOnlyList<double> StandbyLeft(Asset consumer, Sector sector = Sector.Power)
    {
        int column = Array.IndexOf(record.Standbys, (Model.Index.NumberOf(consumer), sector));
        Require.That(column >= 0, $"{consumer} has no standby for {sector.Name()}.");
        return record.StandbyLeft.Column(column);
    }

    /// <summary>The flow in W of the branch in a row of the case, from 1, at each whole hour from 0.</summary>
    /// <exception cref="InvalidInputException">There is no such branch.</exception>
    public IReadOnlyList<double> BranchFlowsW(int row) => record.BranchFlows.Column(Model.Index.NumberOf(Asset.Branch(row)) - Model.Index.FirstBranch);

    /// <summary>The share of all that a sector's customers asked for, over the whole time, that they got.</summary>
    /// <exception cref="InvalidInputException">The model lacks the sector.</exception>
    public double ServedFraction(Sector sector)
    {
        double asked = Integral(sector, step => step.Asked);
        return asked > 0 ? Math.Min(1, Integral(sector, step => step.Served) / asked) : Steps(sector)[0].Share;
    }

    /// <summary>The water, or the standard volume of gas, that was lost, in m³.</summary>
    /// <exception cref="InvalidInputException">The model lacks the sector.</exception>
    public double LostM3(Sector sector) => 3600 * Integral(sector, step => step.Lost);

    /// <summary>The people whom a sector serves.</summary>
    /// <exception cref="InvalidInputException">The model lacks the sector.</exception>
    public double People(Sector sector) => Model.Customers.People[Present(sector)].Sum();

    /// <summary>
    /// The person-hours spent without a service, or without all of several at once. A node that gets a share of its demand
    /// counts as the rest of its people going without.
    /// </summary>
    /// <exception cref="InvalidInputException">The model lacks a sector, or lacks the positions that tell who shares several.</exception>
    public double PersonHoursWithout(params IEnumerable<Sector> sectors) => record.PersonHours[SectorSet.Of(sectors, Model.Sectors, KnowsCommunities)];

    /// <summary>The person-hours that one node's people spent without its service.</summary>
    /// <exception cref="InvalidInputException">The node has no demand, people or critical user.</exception>
    public double PersonHoursAt(Asset node)
    {
        int row = CustomerRow(node);
        return record.HoursWithout[(int)node.Sector][row] * Model.Customers.People[(int)node.Sector][row];
    }

    /// <summary>The hour from which a sector serves at least a share of its demand for good: 0 if it always does, and null if it does not at the end.</summary>
    /// <exception cref="InvalidInputException">The model lacks the sector, or the share is not between 0 and 1.</exception>
    public double? HoursTo(Sector sector, double share)
    {
        Require.Between(share, 0, 1, "The share of service");
        List<ServiceStep> steps = record.Steps[Present(sector)];
        int lastShort = steps.FindLastIndex(step => step.Share < share - 1e-9);
        return lastShort == steps.Count - 1 ? null : steps[lastShort + 1].Hour;
    }

    /// <summary>The hours for which an asset was out, in all.</summary>
    /// <exception cref="InvalidInputException">The model has no such asset.</exception>
    public double HoursOut(Asset asset)
    {
        Model.Index.NumberOf(asset);
        return Spells(Outages.Where(outage => outage.Asset == asset), Hours).Sum();
    }

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"Person-hours without service in {Prose.Count(Hours, "hour")}: ")
        + string.Join(", ", Model.Sectors.Select(sector => FormattableString.Invariant($"{PersonHoursWithout(sector):N0} of {sector.Name()}")));

    /// <summary>This history with the notes of the hazard that drew its events, which replace the one that no standby was drawn.</summary>
    internal History AfterHazard(IReadOnlyList<string> notes, (string Hazard, long Seed)? draw = null) =>
        new(Model, Events, record, [.. notes, .. Notes.Where(note => note != SimulationPlan.StandbyIsNotDrawn)]) { Draw = draw };

    /// <summary>The lengths of one asset's unbroken times out of service, through any changes of cause.</summary>
    internal static List<double> Spells(IEnumerable<ServiceOutage> outages, double endHour)
    {
        List<double> spells = [];
        double? lastEnd = null;
        foreach (ServiceOutage outage in outages)
        {
            if (outage.StartHour != lastEnd)
                spells.Add(0);
            lastEnd = outage.EndHour ?? endHour;
            spells[^1] += lastEnd.Value - outage.StartHour;
        }

        return spells;
    }

    private int Present(Sector sector) => Model.Has(sector) ? (int)sector : throw Require.Bad($"The model has no {sector.Name()} network.");

    private int CustomerRow(Asset node)
    {
        int row = Array.BinarySearch(Model.Customers.Nodes[(int)node.Sector], Model.Index.NumberOf(node));
        return row >= 0 ? row : throw Require.Bad($"{node} serves nobody. Name a junction, a bus or a gas node that has a demand, people or a critical user.");
    }

    private double Integral(Sector sector, Func<ServiceStep, double> rate)
    {
        IReadOnlyList<ServiceStep> steps = Steps(sector);
        return steps.Zip(steps.Skip(1), (step, next) => rate(step) * (next.Hour - step.Hour)).Sum();
    }
}
