using System.CommandLine;
using InfraSynth.Engineering;
using InfraSynth.Generation;
using InfraSynth.Geography;
using InfraSynth.IO;
using InfraSynth.Networks;

namespace InfraSynth.Cli;

/// <summary>The flags that describe a system, which generate and ensemble share.</summary>
internal sealed class SystemFlags
{
    private static readonly Sector[] Sectors = Enum.GetValues<Sector>();

    // What "auto" is read as, in place of three counts.
    private static readonly FacilityCounts FromPopulation = new(-1, -1, -1);

    private readonly EngineeringFlags engineering = new();
    private readonly RegionFlags regionFlags = new();
    private readonly Dictionary<Sector, Option<FacilityCounts?>> counts = Sectors.ToDictionary(sector => sector, CountFlag);
    private readonly Option<long?> seed = Flags.Seed("Each seed gives a different system. The default is 0.");
    private readonly Option<SitingName?> siting = Flags.Choice<SitingName>("--siting", "How facilities are placed. The default is annealed.");
    private readonly Option<WiringName?> wiring = Flags.Choice<WiringName>("--wiring", "How facilities are linked. The default is calibrated.");
    private readonly Option<string?> like = Flags.Text("--like", "DIR", "Real networks to resemble: tables such as water_nodes.csv and water_edges.csv.");
    private readonly Option<string?> real = Flags.Text("--real", "DIR", "Real networks to use as they are, except for a sector whose counts are given.");
    private readonly Option<string?> powerCase = Flags.Text("--power-case", "CASE.m", "A MATPOWER case to use as the power network, at invented positions.");
    private readonly Option<int?> redundancy = Flags.Integer("--redundancy", "How many nodes serve each plant and pipe. The default is 2, and 0 leaves the networks uncoupled.");
    private readonly Option<double?> margin = Flags.Number("--margin", "X", "Capacities as a multiple of the peak flow.");
    private readonly SettingFlags settings = new();
    private readonly Option<int?> threads = Flags.Threads();

    private enum SitingName
    {
        Annealed,
        Optimal,
    }

    private enum WiringName
    {
        Calibrated,
        Published,
        Ouyang,
        Fu,
    }

    public Symbol[] All => [.. counts.Values, .. regionFlags.All, seed, siting, wiring, like, real, powerCase, redundancy, margin, .. settings.All, .. engineering.All, threads];

    /// <summary>The builder that the flags describe, the real networks that it is to resemble, and its assumptions if it is engineered.</summary>
    public (SystemBuilder Builder, IReadOnlyList<Network> References, EngineeringAssumptions? Assumptions) Read(CommandRun run)
    {
        EngineeringAssumptions? assumptions = engineering.Read(run);
        IReadOnlyList<Network> references = ReadNetworks(run, like);
        List<Network> given = [.. ReadNetworks(run, real).Where(network => run.Get(counts[network.Sector]) is null)];
        Region? region = regionFlags.Read(run, () => run.Get(real) is { } folder ? RegionBeside(run, folder) : RegionBeside(run, run.Get(like)) ?? SampleCounty(run));
        (PhysicalParameters parameters, DemandModel demand) = settings.Read(run, new PhysicalParameters(), new DemandModel());
        if (run.Get(powerCase) is { } path)
            given = [.. given.Where(network => network.Sector != Sector.Power), ReadCase(run, path, region, demand)];

        (Sector Sector, FacilityCounts Counts)[] orders = Orders(run, references, given, isEngineered: assumptions is not null);
        if (engineering.HasTown(run))
        {
            Require.That(run.Get(counts[Sector.Water]) is null, $"--water and --source both give the water network. Leave one out.");
            given.RemoveAll(network => network.Sector == Sector.Water);
            orders = [.. orders.Where(order => order.Sector != Sector.Water)];
        }

        Require.That(region is not null || (orders.Length == 0 && given.All(network => network.Demands.All(node => node.Population is not null))),
            $"The networks in {run.Get(real)} need people to serve. Give --population, or give every demand node a population.");
        SystemBuilder builder = region is null ? new SystemBuilder() : new SystemBuilder(region, run.Get(seed) ?? 0);
        given.ForEach(network => builder.Add(network));
        foreach ((Sector sector, FacilityCounts facilities) in orders)
        {
            if (facilities == FromPopulation)
                builder.AddForPopulation(sector, WiringOf(run, sector, references));
            else
                builder.Add(sector, facilities, WiringOf(run, sector, references));
        }

        Configure(run, builder.WithParameters(parameters).WithDemand(demand));
        if (assumptions is not null)
            engineering.AddMaps(run, builder.WithEngineeredLayout(assumptions.Layout), regionFlags.TableOptions(run), assumptions.Water);
        return (builder, references, assumptions);
    }

    /// <summary>Whether the user said where the land is.</summary>
    public bool HasBoundary(CommandRun run) => regionFlags.HasBoundary(run);

    private static Option<FacilityCounts?> CountFlag(Sector sector) => Flags.Parsed($"--{sector.Name()}", "S,T,D",
        $"The numbers of supply, transmission and demand nodes of the {sector.Name()} network, or auto to follow the population.", "three whole numbers, none negative, such as 9,6,34",
        text => text.Equals("auto", StringComparison.OrdinalIgnoreCase) ? FromPopulation
            : Flags.ParseNumbers(text, 3) is { } parts && parts.All(part => double.IsInteger(part) && part is >= 0 and <= int.MaxValue)
            ? new FacilityCounts((int)parts[0], (int)parts[1], (int)parts[2])
            : (FacilityCounts?)null);

    private IReadOnlyList<Network> ReadNetworks(CommandRun run, Option<string?> flag) =>
        run.Get(flag) is { } folder ? NetworkTables.ReadFolder(folder, regionFlags.TableOptions(run)) : [];

    private Region? RegionBeside(CommandRun run, string? folder)
    {
        if (folder is null || NetworkTables.Find(folder, "population", "tracts", "tract") is not { } path)
            return null;
        run.Note($"The population is that of {path}.");
        return RegionFile.ReadPopulation(path, null, regionFlags.TableOptions(run));
    }

    private Region SampleCounty(CommandRun run)
    {
        if (run.Get(like) is { } folder)
            run.Note($"{folder} has no population, so the networks stand in the sample county, and their lengths cannot be compared with the real ones. Give --population.");
        return Region.SampleCounty;
    }

    private Network ReadCase(CommandRun run, string path, Region? region, DemandModel demand)
    {
        Require.That(run.Get(counts[Sector.Power]) is null, $"--power and --power-case both give the power network. Leave one out.");
        Require.That(region is not null, $"--power-case needs a region to stand in. Give --population too.");
        run.Note($"{path} has no coordinates, so the positions of its buses are invented.");
        Network grid = InputFile.At(path, () => MatpowerFile.Read(path).ToNetworkIn(region, demand, run.Cancellation));
        foreach (string note in grid.Notes)
            run.Note(note);
        return grid;
    }

    // The networks to generate are those with counts. With no counts they are those to resemble, or else all three.
    private (Sector, FacilityCounts)[] Orders(CommandRun run, IReadOnlyList<Network> references, List<Network> given, bool isEngineered)
    {
        (Sector, FacilityCounts)[] asked = [.. Sectors.Where(sector => run.Get(counts[sector]) is not null).Select(sector => (sector, run.Get(counts[sector])!.Value))];
        if (asked.Length > 0)
            return asked;
        return references.Count + given.Count == 0
            ? [.. Sectors.Select(sector => (sector, isEngineered ? FromPopulation : FacilityCounts.Shelby(sector)))]
            : [.. references.Where(network => given.All(other => other.Sector != network.Sector)).Select(network => (network.Sector, FacilityCounts.Of(network)))];
    }

    private Wiring WiringOf(CommandRun run, Sector sector, IReadOnlyList<Network> references)
    {
        Network? reference = references.FirstOrDefault(network => network.Sector == sector);
        if (reference is null && references.Count > 0)
            run.Note($"{run.Get(like)} has no {sector.Name()} network, so the built-in figures are used for it.");
        return run.Get(wiring) switch
        {
            WiringName.Ouyang => Wiring.Ouyang,
            WiringName.Fu => Wiring.Fu,
            WiringName.Published => reference is null ? Wiring.Published : PublishedWiring.Like(reference),
            _ => new CalibratedWiring { Profile = reference is null ? null : InputFile.At(run.Get(like)!, () => NetworkProfile.Fit(reference, run.Cancellation)) },
        };
    }

    private void Configure(CommandRun run, SystemBuilder builder)
    {
        int sources = run.Get(redundancy) ?? 2;
        builder.WithSiting(run.Get(siting) == SitingName.Optimal ? Siting.Optimal : Siting.Annealed);
        if (sources > 0)
            builder.Couple(sources);
        if (run.Get(margin) is { } factor)
            builder.WithMargin(factor);
        if (run.Get(threads) is { } count)
            builder.WithMaxThreads(count);
        (run.Summary["seed"], run.Summary["redundancy"]) = (run.Get(seed) ?? 0, sources);
        (run.Summary["siting"], run.Summary["wiring"]) = (Words.Of(run.Get(siting) ?? SitingName.Annealed), Words.Of(run.Get(wiring) ?? WiringName.Calibrated));
    }
}
