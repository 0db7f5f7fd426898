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
            if (link.Tag is { } tag)
                json.WriteString(link is Pipe ? "material" : "station", tag);
        }

        void WriteLayer<T>(string name, IEnumerable<T> elements, Func<T, PlanePoint[]> pathOf, Action<Utf8JsonWriter, T> writeProperties)
            where T : WaterElement => JsonOutput.Write(folder.PathOf(name), file =>
        {
            GeoJsonOutput.WriteHeader(file, network.Projection, 1);
            file.WriteLines("features", elements, (json, element) => GeoJsonOutput.WriteFeature(json, pathOf(element), network.Projection, 1, () =>
            {
                json.WriteString("kind", element.GetType().Name.ToLowerInvariant());
                writeProperties(json, element);
            }));
        });
    }
}
