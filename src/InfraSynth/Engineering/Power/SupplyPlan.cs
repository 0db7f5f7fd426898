using InfraSynth.Networks;
using InfraSynth.Numerics;
using InfraSynth.Spatial;

namespace InfraSynth.Engineering;

/// <summary>A supply of an engineered grid.</summary>
/// <param name="Node">Its node in the layout.</param>
/// <param name="Kind">What it is.</param>
/// <param name="CapacityW">Its nameplate capacity.</param>
internal sealed record Plant(int Node, SupplyKind Kind, double CapacityW)
{
    public bool IsFirm => Kind is not (SupplyKind.Solar or SupplyKind.Wind);

    public bool IsThermal => Kind is SupplyKind.Gas or SupplyKind.Thermal;

    /// <summary>Its name in MATPOWER's genfuel.</summary>
    public string Fuel => Kind switch { SupplyKind.Gas => "ng", SupplyKind.Thermal => "coal", _ => Kind.ToString().ToLowerInvariant() };
}

/// <summary>Gives a power layout's supplies their kinds and capacities. Each piece of the layout gets the mix and the reserve.</summary>
internal sealed class SupplyPlan
{
    // Plants of one kind differ in size by up to this factor either way, and none has under this share of the mean load.
    private const double SizeSpread = 1.5, LeastSizeShare = 0.05;

    // A supply's district is its nearest others. A grid with few supplies is all one district.
    private const int DistrictSupplies = 6, FewSupplies = 20;

    // If no firm supply has this share of the capacity, a central one is given it, so that it can balance the losses of a large grid.
    private const double LeastLargestShare = 0.015;

    private static readonly SupplyKind[] Kinds = Enum.GetValues<SupplyKind>();
    private readonly Network power;
    private readonly PowerAssumptions assumptions;
    private readonly DisjointSets pieces;
    private readonly List<Plant[]> sketches = [];

    /// <summary>Chooses the kinds, and the sizes relative to each other.</summary>
    public SupplyPlan(Network power, double[] loadsW, PowerAssumptions assumptions, RandomStream random)
    {
        Require.That(power.Supplies.Count > 0, $"The power network has no supply. Give it one.");
        (this.power, this.assumptions, pieces) = (power, assumptions, power.Pieces());
        int[] supplies = [.. power.Supplies.Select(node => power.IndexOf(node.Id))];
        double[] nearbyW = new PathForest(new Adjacency(power.Nodes.Count, power.Ends), supplies, [.. power.Links.Select(link => link.LengthM)]).Gathered(loadsW);
        foreach (int[] piece in supplies.GroupBy(pieces.Find, (_, nodes) => nodes.ToArray()).OrderByDescending(nodes => nodes.Length))
        {
            bool isStated = piece.Any(node => power.Nodes[node].Capacity is not null);
            double[] mix = MixFor(piece.Length, isMain: sketches.Count == 0, firmOnly: isStated);
            sketches.Add(isStated ? AroundStated(piece, mix, piece.Sum(node => nearbyW[node])) : Designed(piece, mix, nearbyW, random));
        }
    }

    /// <summary>The plants in the order of the layout's supplies. Those with no stated capacity are scaled to these loads.</summary>
    public Plant[] PlantsFor(double[] loadsW)
    {
        Dictionary<int, double> pieceLoadsW = loadsW.Index().AggregateBy(load => pieces.Find(load.Index), 0.0, (sum, load) => sum + load.Item).ToDictionary();
        return [.. sketches.SelectMany(sketch => Scaled(sketch, pieceLoadsW[pieces.Find(sketch[0].Node)])).OrderBy(plant => plant.Node)];
    }

    /// <summary>Gives each kind in turn a run of sites whose sizes come nearest to its share, and at least one.</summary>
    private static IEnumerable<SupplyKind> KindsAlong(double[] sizes, double[] mix)
    {
        SupplyKind[] kinds = Array.FindAll(Kinds, kind => mix[(int)kind] > 0);

        // A kind whose share is under one site's takes a whole site, and the others divide the rest.
        double oneSite = 1.0 / sizes.Length;
        double[] small = Array.FindAll(mix, share => share > 0 && share < oneSite);
        double squeeze = (1 - small.Length * oneSite) / (1 - small.Sum());
        double total = sizes.Sum(), passed = 0, goal = 0;
        int site = 0;
        foreach ((int place, SupplyKind kind) in kinds.Index())
        {
            int later = kinds.Length - 1 - place;
            goal += total * (mix[(int)kind] < oneSite ? oneSite : squeeze * mix[(int)kind]);
            do
            {
                passed += sizes[site++];
                yield return kind;
            }
            while (site < sizes.Length - later && (later == 0 || passed + sizes[site] / 2 < goal));
        }
    }

    private bool IsStated(Plant plant) => power.Nodes[plant.Node].Capacity is not null;

    /// <summary>The shares by kind. The default mix drops the kinds that the supplies or the reserve leave no room for.</summary>
    private double[] MixFor(int supplies, bool isMain, bool firmOnly)
    {
        double[] shares = Array.ConvertAll(Kinds, (assumptions.Mix ?? PowerAssumptions.DefaultMix).Of);
        int kinds = shares.Count(share => share > 0);
        Require.That(assumptions.Mix is null || !isMain || kinds <= supplies,
            $"{nameof(assumptions.Mix)} has {kinds} kinds of supply, but the power network has only {supplies} supplies. Give it fewer kinds, or more supplies.");

        double firmOverLoad = assumptions.CapacityOverLoad * (1 - shares[(int)SupplyKind.Solar] - shares[(int)SupplyKind.Wind]);
        if (assumptions.Mix is null && (firmOnly || firmOverLoad < PowerAssumptions.LeastFirmOverLoad))
            shares[(int)SupplyKind.Solar] = shares[(int)SupplyKind.Wind] = 0;
        foreach (SupplyKind kind in Kinds.Where(kind => shares[(int)kind] > 0).Skip(supplies).ToArray())
            shares[(int)kind] = 0;
        double total = shares.Sum();
        return Array.ConvertAll(shares, share => share / total);
    }

    /// <summary>
    /// Each supply is sized for the load round it, so that little power crosses the whole grid. Imports take the outermost sites, and the
    /// other kinds are drawn by lot. Capacities here are shares of the whole.
    /// </summary>
    private Plant[] Designed(int[] nodes, double[] mix, double[] nearbyW, RandomStream random)
    {
        PlanePoint[] at = Array.ConvertAll(nodes, node => power.Nodes[node].Position);
        var tree = new KdTree(at);
        double meanW = Math.Max(1, nodes.Average(node => nearbyW[node]));
        double[] sizes = [.. nodes.Select((node, site) =>
        {
            double districtW = tree.Nearest(at[site], DistrictSupplies).Average(other => nearbyW[nodes[other.Index]]);
            double wantedW = nodes.Length <= FewSupplies ? meanW : nearbyW[node] + districtW;
            return Math.Max(LeastSizeShare * meanW, wantedW * Math.Pow(SizeSpread, random.NextDouble(-1, 1)));
        })];

        var centre = new PlanePoint(at.Average(point => point.X), at.Average(point => point.Y));
        int[] order = [.. Enumerable.Range(0, nodes.Length).OrderByDescending(site => at[site].DistanceTo(centre))];
        random.Shuffle(order.AsSpan(KindsAlong(SizesInOrder(), mix).Count(kind => kind == SupplyKind.Import)));
        Plant[] plants = [.. order.Zip(KindsAlong(SizesInOrder(), mix), (site, kind) => new Plant(nodes[site], kind, sizes[site]))];
        if (plants.Where(plant => plant.IsFirm).Max(plant => plant.CapacityW) < LeastLargestShare * sizes.Sum())
        {
            int hub = BestJoined(plants, nearbyW);
            plants[hub] = plants[hub] with { CapacityW = LeastLargestShare * sizes.Sum() };
        }

        double[] totals = Array.ConvertAll(Kinds, kind => plants.Where(plant => plant.Kind == kind).Sum(plant => plant.CapacityW));
        return Array.ConvertAll(plants, plant => plant with { CapacityW = plant.CapacityW / totals[(int)plant.Kind] * mix[(int)plant.Kind] });

        double[] SizesInOrder() => Array.ConvertAll(order, site => sizes[site]);
    }

    /// <summary>Of the firm plants near the middle of the load, the one that would send power to all of it with the least loss, Σ length × flow².</summary>
    private int BestJoined(Plant[] plants, double[] nearbyW)
    {
        const int Candidates = 100;
        double loadW = Math.Max(1, plants.Sum(plant => nearbyW[plant.Node]));
        (int Node, double Share)[] loads = Array.ConvertAll(plants, plant => (plant.Node, -nearbyW[plant.Node] / loadW));
        var middle = new PlanePoint(-loads.Sum(load => load.Share * At(load.Node).X), -loads.Sum(load => load.Share * At(load.Node).Y));
        var grid = new OutageWindow(new Adjacency(power.Nodes.Count, power.Ends), [.. power.Links.Select(link => 1 / link.LengthM)], [plants[0].Node], int.MaxValue, default);
        OutageWindow.Solver solver = grid.NewSolver();
        return Enumerable.Range(0, plants.Length).Where(plant => plants[plant].IsFirm)
            .OrderBy(plant => At(plants[plant].Node).DistanceTo(middle)).Take(Candidates)
            .MinBy(plant => Loss(plants[plant].Node));

        PlanePoint At(int node) => power.Nodes[node].Position;

        double Loss(int node) => solver.Flows(loads.Append((node, 1))).Zip(grid.Edges, (flow, link) => power.Links[link].LengthM * flow * flow).Sum();
    }

    /// <summary>From the largest supply down, each takes the kind that is furthest short of its share.</summary>
    private Plant[] AroundStated(int[] nodes, double[] mix, double loadW)
    {
        Plant[] plants = Scaled([.. nodes.Select(node => new Plant(node, SupplyKind.Import, power.Nodes[node].Capacity ?? 1))], loadW);
        double totalW = plants.Sum(plant => plant.CapacityW);
        double[] shortW = Array.ConvertAll(mix, share => share > 0 ? share * totalW : double.NegativeInfinity);
        return [.. plants.OrderByDescending(plant => plant.CapacityW).Select(plant =>
        {
            SupplyKind kind = Kinds.MaxBy(kind => shortW[(int)kind]);
            shortW[(int)kind] -= plant.CapacityW;
            return plant with { Kind = kind };
        })];
    }

    /// <summary>The supplies with no stated capacity make up the reserve, and are never much smaller than their even share.</summary>
    private Plant[] Scaled(Plant[] sketch, double loadW)
    {
        const double LeastW = 1000;
        Plant[] free = Array.FindAll(sketch, plant => !IsStated(plant));
        double wantedW = Math.Max(LeastW, assumptions.CapacityOverLoad * loadW);
        double freeW = Math.Max(wantedW - sketch.Where(IsStated).Sum(plant => plant.CapacityW), 0.3 * wantedW * free.Length / sketch.Length);
        double scale = freeW / free.Sum(plant => plant.CapacityW);
        Plant[] plants = Array.ConvertAll(sketch, plant => IsStated(plant) ? plant : plant with { CapacityW = Digits.Three(scale * plant.CapacityW) });

        double firmW = plants.Where(plant => plant.IsFirm).Sum(plant => plant.CapacityW);
        Require.That(firmW >= loadW,
            $"The power supplies joined to '{power.Nodes[sketch[0].Node].Id}' have a firm capacity of {firmW / 1e6:G4} MW, and a peak load of {loadW / 1e6:G4} MW. Raise their capacities, lower the solar and wind of {nameof(assumptions.Mix)}, or turn {nameof(EngineeringAssumptions.KeepStatedSizes)} off.");
        return plants;
    }
}
