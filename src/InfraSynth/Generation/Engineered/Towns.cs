using InfraSynth.Geography;
using InfraSynth.Numerics;
using InfraSynth.Spatial;

namespace InfraSynth.Generation;

/// <summary>The settled land of a region: its people with an extent, and the places near them. Safe to share between threads.</summary>
internal sealed class Towns
{
    private const int CellsInAll = 2500;
    private const double GoldenAngle = 2.399963229728653;

    // A town reaches at most this share of the way to the next point, since the sea may begin beyond it.
    private const double ShareOfGap = 1 / 3.0;

    // However few its people, a town has this much room, or its facilities would stand on top of each other.
    private const double LeastRadiusM = 400;

    private readonly PopulationCell[] settled;
    private readonly KdTree tree;

    public Towns(Region region, double peoplePerKm2, CancellationToken cancellation)
    {
        Region = region.Cells.Any(cell => cell.SideM == 0) ? region.WithCells(Spread(region, peoplePerKm2, cancellation)) : region;
        settled = Array.FindAll(Region.Cells, cell => cell.People > 0);
        tree = new KdTree(Clients.Centres(settled), cancellation);
    }

    /// <summary>The region, with people who were given as points spread over their towns.</summary>
    public Region Region { get; }

    /// <summary>Whether a position lies in the settled cell that is nearest to it.</summary>
    public bool IsSettled(PlanePoint position)
    {
        PopulationCell cell = settled[tree.Nearest(position).Index];
        return Math.Max(Math.Abs(position.X - cell.Centre.X), Math.Abs(position.Y - cell.Centre.Y)) <= cell.SideM / 2;
    }

    /// <summary>The site itself if it is settled, or else an allowed position in the nearest settled cell.</summary>
    public PlanePoint KeepNearPeople(PlanePoint site, RandomStream random) => IsSettled(site) ? site : Within(settled[tree.Nearest(site).Index], random);

    /// <summary>
    /// Sites at the edge of the settled land, in directions spread evenly round its centre. Of the cells in a direction, one of the
    /// farthest is taken.
    /// </summary>
    public PlanePoint[] EdgeSites(int count, RandomStream random)
    {
        var centre = new PlanePoint(settled.Average(cell => cell.Centre.X), settled.Average(cell => cell.Centre.Y));
        double turn = random.NextDouble(), width = 1.0 / Math.Max(1, count);
        ILookup<int, PopulationCell> byDirection = settled.ToLookup(cell =>
        {
            double bearing = (Math.Atan2(cell.Centre.Y - centre.Y, cell.Centre.X - centre.X) / Math.Tau + 1 + turn) % 1;
            return (int)(bearing / width);
        });
        PopulationCell[][] rims = [.. byDirection.OrderBy(group => group.Key).Select(Rim)];
        return [.. Enumerable.Range(0, count).Select(site => rims[site % rims.Length]).Select(rim => Within(rim[random.Next(rim.Length)], random))];

        PopulationCell[] Rim(IEnumerable<PopulationCell> cells) => [.. cells.OrderByDescending(cell => cell.Centre.DistanceTo(centre)).Take(1 + cells.Count() / 10)];
    }

    /// <summary>The people nearest to each site. A site that is nearest to nobody shares those of the nearest site that has some.</summary>
    public double[] People(PlanePoint[] sites, CancellationToken cancellation)
    {
        double[] people = Catchments.People(Region, sites, cancellation);
        int[] serving = [.. Enumerable.Range(0, sites.Length).Where(site => people[site] > 0)];
        var servingTree = new KdTree(Array.ConvertAll(serving, site => sites[site]), cancellation);
        foreach (IGrouping<int, int> idle in Enumerable.Range(0, sites.Length).Except(serving).GroupBy(site => serving[servingTree.Nearest(sites[site]).Index]))
        {
            people[idle.Key] /= 1 + idle.Count();
            foreach (int site in idle)
                people[site] = people[idle.Key];
        }

        return people;
    }

    /// <summary>Turns each point into a disc of cells, laid on a sunflower spiral. Populous towns get more cells.</summary>
    private static PopulationCell[] Spread(Region region, double peoplePerKm2, CancellationToken cancellation)
    {
        PopulationCell[] points = [.. region.Cells.Where(cell => cell is { SideM: 0, People: > 0 })
            .GroupBy(cell => cell.Centre, (centre, same) => new PopulationCell(centre, same.Sum(cell => cell.People), SideM: 0))];
        var tree = new KdTree(Clients.Centres(points), cancellation);
        var near = new Neighbour[2];
        List<PopulationCell> cells = [.. region.Cells.Where(cell => cell.SideM > 0)];
        foreach ((PlanePoint centre, double people, _) in points)
        {
            cancellation.ThrowIfCancellationRequested();
            double gapM = tree.Nearest(centre, near) == 2 ? near[1].DistanceM : double.PositiveInfinity;
            double radiusM = Math.Min(Math.Max(LeastRadiusM, 1000 * Math.Sqrt(people / peoplePerKm2 / Math.PI)), ShareOfGap * gapM);
            int count = (int)Math.Ceiling(CellsInAll * people / region.Population);

            // The squares are as large as the disc in all, and stay inside it. One alone is the inscribed square.
            double sideM = radiusM * Math.Sqrt(Math.Min(2, Math.PI / count)), reachM = Math.Max(0, radiusM - sideM / Math.Sqrt(2));
            PlanePoint[] parts = [.. Enumerable.Range(0, count).Select(part => OnSpiral(centre, reachM * Math.Sqrt((part + 0.5) / count), part)).Where(region.Allows).DefaultIfEmpty(centre)];
            cells.AddRange(parts.Select(part => new PopulationCell(part, people / parts.Length, sideM)));
        }

        return [.. cells];
    }

    private static PlanePoint OnSpiral(PlanePoint centre, double distanceM, int step) =>
        new(centre.X + distanceM * Math.Cos(step * GoldenAngle), centre.Y + distanceM * Math.Sin(step * GoldenAngle));

    private PlanePoint Within(PopulationCell cell, RandomStream random) => Region.Land.Near(cell.Centre, cell.SideM, random);
}
