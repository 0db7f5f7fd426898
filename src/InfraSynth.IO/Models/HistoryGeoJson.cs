using System.Text.Json;
using InfraSynth.Coupled;
using InfraSynth.Networks;
using InfraSynth.Spatial;

namespace InfraSynth.IO;

/// <summary>A simulation as GeoJSON: each asset that has a place, with what happened to it.</summary>
internal static class HistoryGeoJson
{
    private const int Version = 1;

    public static void Write(History history, string path)
    {
        CoupledModel model = history.Model;
        Require.That(model.Projection is not null, $"The model is not on the globe, and GeoJSON needs longitude and latitude. Use the CSV tables instead.");
        ILookup<Asset, ServiceOutage> outages = history.Outages.ToLookup(outage => outage.Asset);
        ILookup<Asset, string> events = history.Events.Where(each => each.StartHour <= history.Hours).ToLookup(each => each.Asset, each => Words.Of(each.Kind));
        HashSet<int> customers = [.. model.Customers.Nodes.SelectMany(nodes => nodes)];
        IEnumerable<(int Number, PlanePoint[] Path)> placed = model.Assets.Select((_, number) => (number, Path: model.PathOf(number))).Where(asset => asset.Path.Length > 0);
        JsonOutput.Write(path, json =>
        {
            GeoJsonOutput.WriteHeader(json, model.Projection, mapUnitM: 1);
            json.WriteNumber("format_version", Version);
            json.WriteLines("features", placed, (line, asset) => GeoJsonOutput.WriteFeature(line, asset.Path, model.Projection, mapUnitM: 1, () => WriteProperties(line, asset.Number)));
        });

        void WriteProperties(Utf8JsonWriter json, int number)
        {
            Asset asset = model.Index[number];
            json.WriteString("asset", asset.ToString());
            json.WriteString("network", asset.Sector.Name());
            json.WriteBoolean("damaged", events.Contains(asset));
            if (events.Contains(asset))
                json.WriteString("damage", string.Join(", ", events[asset].Distinct()));
            json.WriteNumber("hours_out", History.Spells(outages[asset], history.Hours).Sum());
            json.WriteOptional("person_hours", customers.Contains(number) ? history.PersonHoursAt(asset) : null);
            if (outages[asset].MaxBy(outage => (outage.EndHour ?? history.Hours) - outage.StartHour) is not { } longest)
                return;
            json.WriteString("cause", Words.Of(longest.Cause));
            json.WriteString("root", longest.Root?.Asset.ToString());
        }
    }
}
