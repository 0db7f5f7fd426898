using System.Text.Json;
using InfraSynth.Hydraulics;
using InfraSynth.Networks.WaterModels;
using InfraSynth.Spatial;
using InfraSynth.WaterSynthesis;

namespace InfraSynth.IO;

/// <summary>A synthetic network as two layers: its pipes as lines, and its nodes, pumps and valves as points.</summary>
internal static class WaterGeoJson
{
    public static void Write(SyntheticWaterNetwork network, OutputFolder folder)
    {
        (WaterModel model, HydraulicSnapshot state) = (network.Model, network.State);
        WriteLayer("pipes.geojson", model.Links.OfType<Pipe>(), pipe => [PlaceOf(pipe.From), .. pipe.Vertices, PlaceOf(pipe.To)], WriteLink);
        WriteLayer("nodes.geojson", model.Nodes.Concat<WaterElement>(model.Links.Where(link => link is not Pipe)), element => [PlaceOf((element as WaterNode)?.Id ?? ((WaterLink)element).From)], (json, element) =>
        {
            if (element is not WaterNode node)
            {
                WriteLink(json, (WaterLink)element);
                return;
            }

            json.WriteString("id", node.Id);
            json.WriteNumber(node is Reservoir ? "head_m" : "elevation_m", node.DatumM);
            json.WriteOptional("demand_m3s", (node as Junction)?.Demands.Sum(demand => demand.BaseM3S));
            json.WriteOptional("pressure_m", node is Reservoir ? null : state.Node(node.Id).PressureM);
        });

        PlanePoint PlaceOf(string node) => model.Node(node).Position!.Value;

        void WriteLink(Utf8JsonWriter json, WaterLink link)
        {
            json.WriteString("id", link.Id);
            json.WriteString("from", link.From);
            json.WriteString("to", link.To);
            json.WriteOptional("length_m", (link as Pipe)?.LengthM);
            json.WriteOptional("diameter_m", (link as Pipe)?.DiameterM);
            json.WriteOptional("roughness", (link as Pipe)?.Roughness);
            json.WriteNumber("flow_m3s", state.Link(link.Id).FlowM3S);
            json.WriteString("status", Words.Of(link.Status));
            if (link is Pipe)
                json.WriteString("origin", link.Description);
        }

        void WriteLayer<T>(string name, IEnumerable<T> elements, Func<T, PlanePoint[]> pathOf, Action<Utf8JsonWriter, T> writeProperties)
            where T : WaterElement => JsonOutput.Write(folder.PathOf(name), file =>
        {
            file.WriteString("type", "FeatureCollection");
            if (network.Projection is null)
            {
                file.WriteObject("crs", () =>
                {
                    file.WriteString("type", "name");
                    file.WriteObject("properties", () => file.WriteString("name", "LOCAL_CS[\"Plane\",UNIT[\"metre\",1]]"));
                });
            }

            file.WriteLines("features", elements, (json, element) =>
            {
                json.WriteStartObject();
                json.WriteString("type", "Feature");
                json.WriteObject("properties", () =>
                {
                    json.WriteString("kind", element.GetType().Name.ToLowerInvariant());
                    writeProperties(json, element);
                });
                json.WriteObject("geometry", () => WriteShape(json, pathOf(element)));
                json.WriteEndObject();
            });
        });

        void WriteShape(Utf8JsonWriter json, PlanePoint[] path)
        {
            json.WriteString("type", path.Length == 1 ? "Point" : "LineString");
            json.WritePropertyName("coordinates");
            if (path.Length > 1)
                json.WriteStartArray();
            foreach ((double x, double y) in path.Select(point => network.Projection?.ToGlobe(point) ?? (point.X, point.Y)))
                json.WriteNumbers(Math.Round(x, 8), Math.Round(y, 8));
            if (path.Length > 1)
                json.WriteEndArray();
        }
    }
}
