using InfraSynth.Networks;

namespace InfraSynth.Coupled;

/// <summary>What the sectors of one simulation share.</summary>
internal sealed class Scene
{
    private readonly Supply[]?[] suppliesOf;

    public Scene(SimulationPlan plan, AssetEvent[] events, CancellationToken cancellation)
    {
        (Plan, Cancellation) = (plan, cancellation);
        Conditions = new Conditions(plan.Model, events);
        Supplies = Array.ConvertAll(plan.Needs, need => new Supply(need));
        suppliesOf = new Supply[Index.Count][];
        foreach (IGrouping<int, Supply> group in Supplies.GroupBy(supply => supply.Need.Consumer))
            suppliesOf[group.Key] = [.. group];
    }

    public SimulationPlan Plan { get; }

    public CoupledModel Model => Plan.Model;

    public AssetIndex Index => Model.Index;

    public Conditions Conditions { get; }

    public Supply[] Supplies { get; }

    public CancellationToken Cancellation { get; }

    /// <summary>The stepper of each sector, or null where the model lacks it.</summary>
    public Side?[] Sides { get; } = new Side?[3];

    public Side SideOf(int asset) => Sides[(int)Index[asset].Sector]!;

    public Supply[] SuppliesOf(int consumer) => suppliesOf[consumer] ?? [];

    /// <summary>The first need of a consumer that is not met, or null if it has all that it needs.</summary>
    public Supply? Unmet(int consumer)
    {
        foreach (Supply supply in SuppliesOf(consumer))
        {
            if (!supply.IsMet)
                return supply;
        }

        return null;
    }

    /// <summary>Whether an asset is neither out nor short of something that it needs.</summary>
    public bool Works(int asset) => !Conditions[asset].IsOut && Unmet(asset) is null;
}

/// <summary>One sector's stepper. It takes up changes, solves, names its next event and advances. Assets are numbers.</summary>
internal abstract class Side(Scene scene, Sector sector)
{
    /// <summary>A water or gas node is out while it serves less than this share of its demand.</summary>
    protected const double OutBelow = 0.5;

    private int[]? culprits;

    public Sector Sector { get; } = sector;

    /// <summary>Whether its last solution converged.</summary>
    public bool Converged { get; protected set; } = true;

    /// <summary>The assets besides its customers whose outages are followed.</summary>
    public abstract IEnumerable<int> Watched { get; }

    protected Scene Scene { get; } = scene;

    /// <summary>Takes up a change in the condition of its assets, or in what its consumers get.</summary>
    public virtual void Refresh() => ForgetCulprits();

    /// <summary>Solves it, unless nothing that it depends on has changed. True if it solved.</summary>
    public abstract bool Solve(long now);

    /// <summary>Whether a node can supply a consumer that is tied to it.</summary>
    public abstract bool CanSupply(int node);

    /// <summary>Whether a consumer of this sector is running, and so draws on its suppliers.</summary>
    public virtual bool Runs(int consumer) => Scene.Works(consumer);

    /// <summary>The share of its customers' demand that a node serves, or would serve if they asked for any.</summary>
    public abstract double Share(int node);

    public abstract ServiceStep Totals(double hour);

    /// <summary>Why an asset is out, apart from its own damage and needs. Null if it is not.</summary>
    public abstract OutageCause? CauseOf(int asset);

    /// <summary>The asset that does most to hold back a node or a generator, or -1 if none does.</summary>
    public virtual int Culprit(int asset) => (culprits ??= Blame.Spread(Scene.Plan.Graph, Suspects(), IsOpen, Sector, Scene))[asset];

    protected virtual void ForgetCulprits() => culprits = null;

    /// <summary>The failures that are felt in the network now.</summary>
    protected abstract IEnumerable<Suspect> Suspects();

    /// <summary>Whether no outage or isolation shuts a link.</summary>
    protected abstract bool IsOpen(int link);

    /// <summary>A failed asset as a suspect at the nodes beside it. It counts for little where there is nothing beyond it to give.</summary>
    protected IEnumerable<Suspect> Beside(int culprit, int link, double size, Func<int, bool> isLive)
    {
        const double DeadEnd = 1e-3;
        (int from, int to) = Scene.Index.Ends[link];
        yield return new Suspect(culprit, from, isLive(to) ? size : DeadEnd * size);
        yield return new Suspect(culprit, to, isLive(from) ? size : DeadEnd * size);
    }

    /// <summary>The links that meet at a node.</summary>
    protected IEnumerable<int> LinksAt(int node) => [.. Scene.Plan.Graph.At(node).ToArray().Where(entry => entry.Other != node).Select(entry => entry.Edge)];
}
