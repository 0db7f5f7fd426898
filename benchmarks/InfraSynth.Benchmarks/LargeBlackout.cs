using InfraSynth.IO;
using InfraSynth.Networks.WaterModels;
using InfraSynth.Restoration;

namespace InfraSynth.Benchmarks;

/// <summary>IEEE 123 with D-Town, after section III-B of Pietsch and Steinke. docs/restoration.md lists what is assumed.</summary>
internal static class LargeBlackout
{
    private const double KwhPerL = 4;

    // The buses and least ratings are the paper's Table II. Which booster station stands at which bus is assumed.
    private static readonly (string Bus, double Kw, string[] Pumps)[] Stations =
    [
        ("3", 500, ["PU1", "PU2", "PU3"]), ("93", 100, ["PU4", "PU5"]), ("59", 100, ["PU6", "PU7"]), ("36", 60, ["PU10", "PU11"]), ("101", 80, ["PU8", "PU9"]), ("40", 500, []), ("73", 130, []),
    ];

    public static RestorationCase Build()
    {
        IReadOnlyList<CaseElement> feeder = FeederTables.Read(Prerequisites.Data("ieee123", "buses.csv"), Prerequisites.Data("ieee123", "lines.csv"), voltageV: 4160);
        WaterModel town = EpanetFile.Read(Prerequisites.Data("epanet", "D-Town.inp"));
        town = town.With(town.Patterns.Select(pattern => pattern with { Factors = [pattern.Factors.Average()] }));
        FeederBus[] buses = [.. feeder.OfType<FeederBus>()];
        string[] sunny = [.. Enumerable.Range(0, 18).Select(plant => buses[7 * plant + 1].Id)];
        RestorationCase study = new RestorationBuilder(6, TimeSpan.FromHours(4))
            .With(new RestorationSettings { FuelShare = 0.5, ForceWater = true, DeficitWeight = 100, FairnessWeight = 0 })
            .Add(feeder)
            .Replace(buses.Where(bus => Stations.Any(station => station.Bus == bus.Id)).Select(bus => bus with { StartsConducting = false }))
            .AddWater(town, Stations.SelectMany(station => station.Pumps, (station, pump) => (pump, station.Bus)).ToDictionary())
            .AddHourlyProfile("sun", NineNodeCase.ClearDay)
            .Add(sunny.Select(bus => new SolarPlant(bus, bus, 500e3, "sun")))
            .Add(new[] { sunny[3], sunny[11] }.Select(bus => new Battery(bus, bus, 2400 * 3.6e6, 600e3)))
            .AddPumpGenerators(TimeSpan.FromHours(24))
            .Build();
        return study.With(Stations.Select(station => study.Generators.SingleOrDefault(generator => generator.Bus == station.Bus) is { } sized
            ? sized with { RatingW = Math.Max(sized.RatingW, 1e3 * station.Kw) }
            : new Genset(station.Bus, station.Bus, 1e3 * station.Kw, FuelL: 24 * station.Kw / KwhPerL)));
    }
}
