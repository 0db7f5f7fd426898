using InfraSynth.GasFlow;
using InfraSynth.Networks;

namespace InfraSynth.Coupled;

/// <summary>The gas network in a simulation. Power plants ask for what their dispatch burns, and yield before other customers.</summary>
internal sealed class GasSide : Side
{
    /// <summary>A plant that would get less than this share of its gas has none.</summary>
    private const double LeastFuelShare = 0.01;

    private readonly GasModel gas;
    private readonly GasState state;
    private readonly GasSolver solver;
    private readonly PowerSide? power;
    private readonly int firstNode, firstLink;
    private readonly int[] leakyPipes;
    private readonly Supply[] plants;
    private readonly double[] plantDemand;
    private readonly double totalDemand;
    private bool isSwitched = true;

    public GasSide(Scene scene, PowerSide? power)
        : base(scene, Sector.Gas)
    {
        this.power = power;
        gas = scene.Model.Gas!;
        (firstNode, firstLink) = (scene.Index.FirstGasNode, scene.Index.FirstGasLink);
        leakyPipes = [.. scene.Conditions.Struck.Where(asset => asset >= firstLink && scene.Conditions.EverLeaks(asset)).Select(asset => asset - firstLink)];
        state = new GasState(gas, leakyPipes);
        solver = new GasSolver(state, scene.Cancellation);
        plants = Array.FindAll(scene.Supplies, supply => supply.Need.Sector == Sector.Gas);
        plantDemand = new double[state.PlantDemand.Length];
        totalDemand = gas.Nodes.Sum(node => node.DemandM3S);
    }

    public override IEnumerable<int> Watched => plants.SelectMany(plant => plant.Need.Suppliers);

    public override void Refresh()
    {
        base.Refresh();
        for (int row = 0; row < gas.Nodes.Count; row++)
        {
            ref readonly Condition condition = ref Scene.Conditions[firstNode + row];
            Set(ref state.IsNodeOut[row], condition.IsOut);
            Set(ref state.SourceShare[row], Scene.Works(firstNode + row) ? 1 - condition.LostCapacity : 0);
        }

        for (int row = 0; row < gas.Links.Count; row++)
        {
            ref readonly Condition condition = ref Scene.Conditions[firstLink + row];
            Set(ref state.IsLinkOut[row], condition.IsOut || condition.IsIsolated);
            Set(ref state.IsStopped[row], Scene.Unmet(firstLink + row) is not null);
        }

        foreach (int pipe in leakyPipes)
            Set(ref state.LeakAreaM2[state.MiddleOf(pipe)], Scene.Conditions[firstLink + pipe].HoleAreaM2);
    }

    public override bool Solve(long now)
    {
        Array.Clear(plantDemand);
        foreach (Supply plant in plants)
        {
            if (plant.Tie >= 0)
                plantDemand[plant.Need.Suppliers[plant.Tie] - firstNode] += plant.Need.Draws[plant.Tie] * power!.OutputW(plant.Need.Consumer);
        }

        double factor = Profiles.At(Scene.Model.Profiles.GasDemand, now);
        if (!isSwitched && factor == state.DemandFactor && plantDemand.AsSpan().SequenceEqual(state.PlantDemand))
            return false;
        plantDemand.CopyTo(state.PlantDemand, 0);
        state.DemandFactor = factor;
        Converged = solver.Solve(onlyDemandsChanged: !isSwitched);
        isSwitched = false;
        return true;
    }

    /// <summary>
    /// Moves each plant that gets part of its gas to another supplier or to its standby. Once none can move, it holds them to what
    /// their gas can make. True if any plant was short.
    /// </summary>
    public bool LimitPlants()
    {
        Supply[] starved = Array.FindAll(plants, plant => ShareOf(plant) is >= LeastFuelShare and <= 0.9999 && power!.OutputW(plant.Need.Consumer) != 0);
        bool anyMoved = false;
        foreach (Supply plant in starved)
            anyMoved |= plant.PassOver(ShareOf(plant), this, standbyStarts: !Scene.Conditions[plant.Need.Consumer].StandbyFails);
        foreach (Supply plant in anyMoved ? [] : starved)
            power!.LimitByFuel(plant.Need.Consumer, plant.OutputKept(ShareOf(plant)));
        return starved.Length > 0;
    }

    public override bool CanSupply(int node) => state.PlantShare[node - firstNode] >= LeastFuelShare;

    public override double Share(int node) => state.ServedShare[node - firstNode];

    public override ServiceStep Totals(double hour)
    {
        double asked = 0, served = 0, supplied = 0, burnt = 0, lost = 0;
        for (int node = 0; node < plantDemand.Length; node++)
        {
            asked += state.Demand(node);
            served += state.Demand(node) * state.ServedShare[node];
            supplied += state.Supplied[node];
            burnt += state.PlantDemand[node] * state.PlantShare[node];
            lost += state.Leaked[node];
        }

        return new ServiceStep(hour, asked, served, supplied, Stored: 0, burnt, lost);
    }

    public override OutageCause? CauseOf(int asset) =>
        asset >= firstLink || Share(asset) >= OutBelow ? null : state.IsReached[asset - firstNode] ? OutageCause.LowPressure : OutageCause.Isolation;

    protected override bool IsOpen(int link) =>
        !state.IsLinkOut[link - firstLink] && !state.IsNodeOut[gas.Ends[link - firstLink].From] && !state.IsNodeOut[gas.Ends[link - firstLink].To];

    protected override IEnumerable<Suspect> Suspects()
    {
        // A shut link or source is taken to cost a tenth of all demand, and a leak what it loses.
        double usual = 0.1 * totalDemand;
        for (int node = firstNode; node < firstLink; node++)
        {
            if (gas.Nodes[node - firstNode].SourcePressurePa is not null && state.SourceShare[node - firstNode] < 1)
                yield return new Suspect(node, node, usual);
        }

        for (int link = firstLink; link < firstLink + gas.Links.Count; link++)
        {
            (int from, int to) = Scene.Index.Ends[link];
            int culprit = state.IsNodeOut[from - firstNode] ? from : state.IsNodeOut[to - firstNode] ? to : link;
            bool leaks = IsOpen(link) && Scene.Conditions[link].HoleAreaM2 > 0;
            if (IsOpen(link) && !leaks && !state.IsStopped[link - firstLink])
                continue;
            double size = leaks ? Math.Abs(state.Leaked[state.MiddleOf(link - firstLink)]) : usual;
            foreach (Suspect suspect in Beside(culprit, link, size, node => node == culprit || state.IsReached[node - firstNode]))
                yield return suspect;
        }
    }

    private double ShareOf(Supply plant) => plant.Tie < 0 ? 1 : state.PlantShare[plant.Need.Suppliers[plant.Tie] - firstNode];

    private void Set<T>(ref T setting, T value)
        where T : IEquatable<T>
    {
        isSwitched |= !setting.Equals(value);
        setting = value;
    }
}
