using System.Text.Json;
using InfraSynth.Hardening;
using InfraSynth.Hardening.Model;
using InfraSynth.Spatial;

namespace InfraSynth.IO;

/// <summary>The tables and the map layer of a hardening plan. Instalments count from 1, and 0 means before any work.</summary>
internal static class PlanFiles
{
    private const int Version = 1;

    public static void Write(InstalmentPlan plan, OutputFolder folder)
    {
        WriteTables(plan, folder);
        if (plan.Plan.Problem.Network.HasMap)
            WriteMap(plan, folder);
    }

    public static void WriteTables(InstalmentPlan plan, TableSink files)
    {
        HardeningProblem problem = plan.Plan.Problem;
        Dictionary<CriticalCustomer, int?> customers = FirstServed(plan, problem.Customers, stage => stage.ServedCustomers);
        Dictionary<CoverageGroup, int?> groups = FirstServed(plan, problem.Groups, stage => stage.CoveredGroups);
        files.Table("plan.csv", "id,from,to,length_m,cost,instalment", PipesOf(plan), (csv, row) =>
            csv.Row(row.Pipe.Id, row.Pipe.From, row.Pipe.To, row.Pipe.LengthM > 0 ? row.Pipe.LengthM : double.NaN, row.Pipe.Cost, row.Instalment));
        files.Table("instalments.csv", "instalment,budget,cost,total_cost,utility,customers_served,groups_covered", plan.Instalments.Index(), (csv, row) =>
            csv.Row(row.Index + 1, row.Item.Budget, row.Item.Cost, row.Item.SoFar.Cost, row.Item.Utility, row.Item.SoFar.ServedCustomers.Count, row.Item.SoFar.CoveredGroups.Count));
        files.Table("service.csv", "kind,id,node,instalment", csv =>
        {
            foreach (CriticalCustomer customer in problem.Customers)
                csv.Row("customer", customer.Id, customer.Node, (double?)customers[customer]);
            foreach (CoverageGroup group in problem.Groups)
                csv.Row("group", group.Id, "", (double?)groups[group]);
        });
    }

    private static IEnumerable<(HardeningPipe Pipe, int Instalment)> PipesOf(InstalmentPlan plan) =>
        plan.Instalments.SelectMany((instalment, index) => instalment.Pipes.Select(pipe => (pipe, index + 1)));

    private static void WriteMap(InstalmentPlan plan, OutputFolder folder)
    {
        HardeningProblem problem = plan.Plan.Problem;
        PipeNetwork network = problem.Network;
        Dictionary<CriticalCustomer, int?> customers = FirstServed(plan, problem.Customers, stage => stage.ServedCustomers);
        JsonOutput.Write(folder.PathOf("plan.geojson"), json =>
        {
            GeoJsonOutput.WriteHeader(json, network.Projection, network.MapUnitM);
            json.WriteNumber("format_version", Version);
            IEnumerable<Feature> places = problem.Customers.Zip(problem.CustomerNodes).Where(customer => network.Positions[customer.Second] is not null)
                .Select(customer => new Feature("customer", customer.First.Id, [network.Positions[customer.Second]!.Value], customers[customer.First]));
            json.WriteLines("features", PipesOf(plan).Select(row => new Feature("pipe", row.Pipe.Id, row.Pipe.Path, row.Instalment, row.Pipe)).Concat(places), WriteFeature);
        });

        void WriteFeature(Utf8JsonWriter json, Feature feature) => GeoJsonOutput.WriteFeature(json, feature.Path, network.Projection, network.MapUnitM, () =>
        {
            json.WriteString("kind", feature.Kind);
            json.WriteString("id", feature.Id);
            json.WriteOptional("instalment", feature.Instalment);
            json.WriteOptional("cost", feature.Pipe?.Cost);
            json.WriteOptional("length_m", feature.Pipe?.LengthM);
            json.WriteOptional("diameter_m", feature.Pipe?.DiameterM);
        });
    }

    public static void AddLayers(GeoPackageWriter file, InstalmentPlan plan)
    {
        HardeningProblem problem = plan.Plan.Problem;
        Dictionary<HardeningPipe, int?> replaced = FirstServed(plan, problem.Pipes, stage => stage.Pipes);
        file.Add("pipes", "id,from,to,length_m,diameter_m,threatened,cost,instalment", problem.Pipes.Select(pipe =>
            new MapRow(pipe.Path, pipe.Id, pipe.From, pipe.To, pipe.LengthM, pipe.DiameterM, pipe.IsThreatened ? 1 : 0, pipe.Cost, (double?)replaced[pipe])));

        Dictionary<CriticalCustomer, int?> served = FirstServed(plan, problem.Customers, stage => stage.ServedCustomers);
        file.Add("customers", "id,node,instalment", problem.Customers.Zip(problem.CustomerNodes, (customer, node) =>
            new MapRow(problem.Network.Positions[node] is { } place ? [place] : [], customer.Id, customer.Node, (double?)served[customer])));
    }

    private static Dictionary<T, int?> FirstServed<T>(InstalmentPlan plan, IEnumerable<T> items, Func<HardeningPlan, IEnumerable<T>> served)
        where T : notnull
    {
        Dictionary<T, int?> first = items.ToDictionary(item => item, _ => (int?)null);
        foreach ((int number, HardeningPlan stage) in plan.Instalments.Select(instalment => instalment.SoFar).Prepend(plan.Start).Index())
        {
            foreach (T item in served(stage))
                first[item] ??= number;
        }

        return first;
    }

    private sealed record Feature(string Kind, string Id, IReadOnlyList<PlanePoint> Path, int? Instalment, HardeningPipe? Pipe = null);
}
