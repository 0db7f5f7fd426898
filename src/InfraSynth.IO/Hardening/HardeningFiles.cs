using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using InfraSynth.Geography;
using InfraSynth.Hardening;
using InfraSynth.Hardening.Model;
using InfraSynth.Networks.WaterModels;
using InfraSynth.Spatial;
using InfraSynth.WaterSynthesis;
using NetTopologySuite.Geometries;

namespace InfraSynth.IO;

/// <summary>Takes hardening problems from a utility's files.</summary>
/// <remarks>Bad input throws <see cref="InvalidInputException"/>.</remarks>
public static partial class HardeningFiles
{
    private static readonly Column PipeId = new("pipe", "pipe_id", "id", "link", "link_id"), Cost = new("cost", "replacement_cost"), GroupId = new("group", "group_id", "area");

    /// <summary>The problem of a layer of pipes, whose trunk mains are its only sources so far. Pipes that only cross do not join.</summary>
    /// <remarks>A pipe keeps its id. If others join its side, its pieces are id, id.2 and so on, and share its cost by length.</remarks>
    public static HardeningProblem FromPipes(MapLayer layer, PipeLayerOptions? options = null)
    {
        options ??= new PipeLayerOptions();
        IReadOnlyList<PipeRecord> records = WaterFiles.Pipes(layer, options.DiameterUnitM, options.DiameterName, options.OnNote);
        MapLayer pipes = layer.Where(feature => feature.Geometry is ILineal && !feature.Geometry.IsEmpty);
        string? idName = pipes.Find(new Column("id", "pipe_id", "asset_id", "facility_id", "object_id", "fid"));
        string? costName = options.CostName is { } given ? pipes.Find(new Column(given)) ?? throw pipes.Missing(new Column(given)) : null;
        Projection? projection = pipes.OwnProjection();
        (int Feature, PlanePoint[] Path)[] lines = [.. pipes.Lines(projection)];
        List<NodedEdge> edges = LineNoder.OfPipes(lines.Select(line => line.Path), Require.Between(options.SnapM, 0, 100, "The snapping distance of pipes, in m,"), tees: true).Edges;
        Require.That(edges.Count > 0, $"{layer.Name} has no pipe longer than the snapping distance of {options.SnapM} m. Lower it, or check the coordinate system.");
        Dictionary<int, double> lengthOf = edges.AggregateBy(edge => lines[edge.Line].Feature, 0.0, (sum, edge) => sum + edge.Path.LengthM()).ToDictionary();
        Note(layer.Features.Count - pipes.Features.Count, "features are not lines, and were left out");
        Note(pipes.Features.Count - lengthOf.Count, "short pipes have both ends in one junction, and were left out");
        Note(records.Count(record => record.DiameterM is null), "pipes have no diameter, so they are not trunk mains");

        string[] ids = [.. pipes.Features.Select((feature, index) => (idName is null ? null : feature.Text(idName)) ?? PipeSources.Numbered("P", index))];
        var names = new UniqueNames(ids);
        return HardeningProblem.For(new PipeNetwork(edges.Select(PipeFor), projection), []);

        HardeningPipe PipeFor(NodedEdge edge)
        {
            int feature = lines[edge.Line].Feature;
            HardeningPipe pipe = PipeSources.Along(names.For(ids[feature]), edge.From, edge.To, edge.Path) with { DiameterM = records[feature].DiameterM };
            return costName is null ? pipe : pipe with { Cost = pipes.NonNegative(feature, costName) * (pipe.LengthM / lengthOf[feature]) };
        }

        void Note(int count, string what)
        {
            if (count > 0)
                options.OnNote?.Invoke($"{layer.Name}: {count} {what}.");
        }
    }

    /// <summary>The problem of a water model, placed on the globe if it can be, so that it lines up with other layers.</summary>
    /// <remarks>A synthetic model's title gives its place, and coordinates in degrees are told by the pipes' lengths. Both come before a given system.</remarks>
    /// <param name="model">The model.</param>
    /// <param name="coordinateSystem">A code such as "EPSG:2229", WKT, or the path of a .prj file. With null, any other model stays on its own plane.</param>
    /// <param name="onNote">Told of each guess.</param>
    public static HardeningProblem FromModel(WaterModel model, string? coordinateSystem = null, Action<string>? onNote = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        if (OriginOf(model) is { } centre)
            return HardeningProblem.For(model, centre, centre.ToGlobe);

        if (WaterMap.MetresPerUnit(model) is > 30_000 and < 130_000 && model.Nodes.All(node => node.Position is null or { X: >= -180 and <= 180, Y: >= -90 and <= 90 }))
        {
            onNote?.Invoke("The model's coordinates were taken as longitude and latitude.");
            coordinateSystem = "EPSG:4326";
        }

        if (coordinateSystem is null)
            return HardeningProblem.For(model);
        var system = CoordinateSystem.Given(coordinateSystem);
        if (!system.OnGlobe)
            return HardeningProblem.For(model, system.Unit);
        (double, double)[] places = [.. model.Nodes.Select(node => node.Position).OfType<PlanePoint>().Select(point => system.ToMap(point.X, point.Y))];
        Require.That(places.Length > 0, $"The water model has no coordinates. Give its nodes positions, in [COORDINATES] for a file.");
        Projection projection = Projection.Around(places);
        return HardeningProblem.For(model, projection, point => system.ToMap(point.X, point.Y));
    }

    /// <summary>A problem with the costs in a table of pipe and cost. Every threatened pipe must have one, so apply the hazards first.</summary>
    public static HardeningProblem WithCosts(HardeningProblem problem, string path)
    {
        ArgumentNullException.ThrowIfNull(problem);
        Dictionary<string, double> costs = [];
        foreach (TableRow row in Table.Read(path, PipeId, Cost).Rows)
        {
            (string pipe, double cost) = (PipeIn(row, problem), row.Number(Cost));
            if (cost < 0)
                throw row.Bad($"Pipe '{pipe}' has a cost of {cost}. It must be 0 or more.");
            if (!costs.TryAdd(pipe, cost) && costs[pipe] != cost)
                throw row.Bad($"Pipe '{pipe}' has another cost in an earlier row. Remove one.");
        }

        return problem.WithCosts(pipe => costs.TryGetValue(pipe.Id, out double cost) || !pipe.IsThreatened ? cost
            : throw Require.Bad($"{path} has no cost for pipe '{pipe.Id}', which is threatened. Add a row for it."));
    }

    /// <summary>A problem with the coverage groups in a table of group and pipe, which has a row for each pipe of each group.</summary>
    public static HardeningProblem WithGroups(HardeningProblem problem, string path)
    {
        ArgumentNullException.ThrowIfNull(problem);
        IGrouping<string, TableRow>[] named = [.. Table.Read(path, GroupId, PipeId).Rows.GroupBy(row => row.Text(GroupId).Normalize(NormalizationForm.FormC), StringComparer.OrdinalIgnoreCase)];
        foreach (IGrouping<string, TableRow> rows in named.Where(rows => rows.DistinctBy(row => row.Text(GroupId)).Count() > 1))
            InputLog.Note($"{path} spells the group '{rows.Key}' in several ways, which were taken as one group.");
        CoverageGroup[] groups = Array.ConvertAll(named, rows =>
            new CoverageGroup(rows.First().Text(GroupId), rows.All(row => row.OptionalText(PipeId) is null) ? [] : [.. rows.Select(row => PipeIn(row, problem))]));
        Require.That(groups.Length > 0, $"{path} has no groups. Add a row for each pipe of each group.");
        return InputFile.At(path, () => problem.WithGroups(groups));
    }

    /// <summary>The projection that a synthetic model's title gives, or null.</summary>
    internal static Projection? OriginOf(WaterModel model) => Origin().Match(model.Title) is { Success: true } origin
        ? new Projection(double.Parse(origin.Groups[1].Value, CultureInfo.InvariantCulture), double.Parse(origin.Groups[2].Value, CultureInfo.InvariantCulture))
        : null;

    [GeneratedRegex(@"metres east and north of lon (-?[0-9]+(?:\.[0-9]+)?), lat (-?[0-9]+(?:\.[0-9]+)?)")]
    private static partial Regex Origin();

    private static string PipeIn(TableRow row, HardeningProblem problem) =>
        problem.Pipes[InputFile.At(row.Place, () => problem.Network.PipeOf(row.Text(PipeId), "The row"))].Id;
}
