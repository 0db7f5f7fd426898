using InfraSynth.Coupled;
using InfraSynth.Networks;

namespace InfraSynth.IO;

/// <summary>A model's layers with what happened to each asset, and the tables of a history.</summary>
internal static class HistoryLayers
{
    public static void Add(GeoPackageWriter file, History history)
    {
        CoupledModel model = history.Model;
        ILookup<Asset, ServiceOutage> outages = history.Outages.ToLookup(outage => outage.Asset);
        HashSet<int> customers = [.. model.Sectors.SelectMany(sector => model.Customers.Nodes[(int)sector])];
        new ModelLayers(model) { ResultHeader = ",hours_out,person_hours,cause,root", ResultsOf = ResultsOf }.AddTo(file);

        file.Add("outages", "asset,start_h,end_h,cause,because,root", history.Outages.Select(outage => new MapRow(
            model.PositionOf(outage.Asset) is { } place ? [place] : [],
            $"{outage.Asset}", outage.StartHour, outage.EndHour, Words.Of(outage.Cause), $"{outage.Because?.Asset}", $"{outage.Root?.Asset}")));
        IReadOnlyList<double>?[] shares = [.. Enum.GetValues<Sector>().Select(sector => model.Has(sector) ? history.Service(sector) : null)];
        file.Add("service", "hour,water,power,gas", Enumerable.Range(0, (int)history.Hours + 1)
            .Select(hour => new MapRow([], hour, shares[0]?[hour], shares[1]?[hour], shares[2]?[hour])));

        CsvCell[] ResultsOf(int number)
        {
            Asset asset = model.Index[number];
            ServiceOutage? longest = outages[asset].MaxBy(outage => (outage.EndHour ?? history.Hours) - outage.StartHour);
            double? personHours = customers.Contains(number) ? history.PersonHoursAt(asset) : null;
            return [History.Spells(outages[asset], history.Hours).Sum(), personHours, longest is null ? null : Words.Of(longest.Cause), $"{longest?.Root?.Asset}"];
        }
    }
}
