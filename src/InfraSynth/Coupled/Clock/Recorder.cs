using InfraSynth.Networks;

namespace InfraSynth.Coupled;

/// <summary>Writes down each settled instant of a simulation, and counts the person-hours until the next.</summary>
internal sealed class Recorder
{
    private readonly Scene scene;
    private readonly Side[] sides;
    private readonly Customers customers;
    private readonly OutageLog outages;
    private readonly Supply[] standbys;
    private readonly bool keepsDetail;

    // For each sector and customer node: the share served now, and the asset that its last shortfall traced back to.
    private readonly double[][] shares;
    private readonly int[][] roots;

    public Recorder(Scene scene, bool keepsDetail)
    {
        (this.scene, this.keepsDetail) = (scene, keepsDetail);
        sides = [.. scene.Sides.OfType<Side>()];
        customers = scene.Model.Customers;
        outages = new OutageLog(scene);
        standbys = Array.FindAll(scene.Supplies, supply => supply.Need.Standby is not null);
        shares = Array.ConvertAll(customers.Nodes, nodes => new double[nodes.Length]);
        roots = Array.ConvertAll(customers.Nodes, nodes => Array.ConvertAll(nodes, _ => -1));
        Record = new SimulationRecord(scene.Model)
        {
            Hours = scene.Plan.Seconds / 3600.0,
            Outages = outages.Outages,
            Standbys = Array.ConvertAll(standbys, supply => (supply.Need.Consumer, supply.Need.Sector)),
        };
    }

    public SimulationRecord Record { get; }

    public void NoteInstant(long now, bool settled)
    {
        double hour = now / 3600.0;
        foreach (Side side in sides)
        {
            int sector = (int)side.Sector;
            Record.Steps[sector].Add(side.Totals(hour));
            for (int row = 0; row < shares[sector].Length; row++)
                shares[sector][row] = side.Share(customers.Nodes[sector][row]);
            settled &= side.Converged;
        }

        if (!settled)
            Record.UnconvergedHours.Add(hour);
        outages.Update(hour);
        if (keepsDetail && now % 3600 == 0)
            NoteHour();
    }

    /// <summary>Counts the time for which the last instant holds.</summary>
    public void NoteStep(long seconds)
    {
        double hours = seconds / 3600.0;
        int sectorsShort = 0;
        foreach (Side side in sides)
            sectorsShort += CountShortfalls((int)side.Sector, hours) ? 1 : 0;
        if (sectorsShort > 1 && customers.Communities is { } communities)
            CountJointShortfalls(communities, hours);
    }

    private void NoteHour()
    {
        foreach (Side side in sides)
            Record.Shares[(int)side.Sector].Add(shares[(int)side.Sector]);
        Record.PersonHoursByHour.Add([.. Enum.GetValues<Sector>().Select(sector => Record.PersonHours[1 << (int)sector])]);
        Record.StandbyLeft.Add(Array.ConvertAll(standbys, supply => supply.StandbyLeft));
        if (scene.Sides[(int)Sector.Water] is WaterSide water)
            Record.TankLevels.Add(Array.ConvertAll(Record.Tanks, water.LevelM));
        if (scene.Sides[(int)Sector.Power] is PowerSide power)
            Record.BranchFlows.Add(power.Flows);
    }

    private bool CountShortfalls(int sector, double hours)
    {
        bool any = false;
        for (int row = 0; row < shares[sector].Length; row++)
        {
            if (shares[sector][row] >= 1)
                continue;
            any = true;
            double hoursWithout = hours * (1 - shares[sector][row]);
            double personHours = hoursWithout * customers.People[sector][row];
            Record.HoursWithout[sector][row] += hoursWithout;
            Record.PersonHours[1 << sector] += personHours;

            // A loss that outlasts its cause, as while tanks refill, stays with the last root.
            if (outages.RootOf(customers.Nodes[sector][row]) is { } cause && (roots[sector][row] < 0 || scene.Index[roots[sector][row]] != cause.Asset))
                roots[sector][row] = scene.Index.NumberOf(cause.Asset);
            if (roots[sector][row] is >= 0 and int root)
                Record.PersonHoursByRoot[root] = Record.PersonHoursByRoot.GetValueOrDefault(root) + personHours;
        }

        return any;
    }

    // Within a community, who goes without one service is independent of who goes without another.
    private void CountJointShortfalls(IReadOnlyList<Community> communities, double hours)
    {
        const int Water = 1, Power = 2, Gas = 4;
        foreach (Community community in communities)
        {
            double personHours = community.People * hours;
            (double water, double power, double gas) = (Lack(community, 0), Lack(community, 1), Lack(community, 2));
            Record.PersonHours[Water | Power] += personHours * water * power;
            Record.PersonHours[Water | Gas] += personHours * water * gas;
            Record.PersonHours[Power | Gas] += personHours * power * gas;
            Record.PersonHours[Water | Power | Gas] += personHours * water * power * gas;
        }
    }

    private double Lack(Community community, int sector) => community.Nodes[sector] is >= 0 and int row ? 1 - shares[sector][row] : 0;
}
