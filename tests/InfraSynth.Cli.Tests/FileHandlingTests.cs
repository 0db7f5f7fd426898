using System.Text.RegularExpressions;
using InfraSynth.Geography;
using InfraSynth.IO;
using InfraSynth.Networks;
using InfraSynth.Tests;

namespace InfraSynth.Cli.Tests;

public sealed class FileHandlingTests : IDisposable
{
    private static readonly string Hillside = Path.Combine(AppContext.BaseDirectory, "hillside.inp"), Streets = Path.Combine(AppContext.BaseDirectory, "millbrook_streets.geojson");

    private readonly TempFolder temp = new();

    public void Dispose() => temp.Dispose();

    [Fact]
    public void GDAL_reads_a_systems_GeoPackage_where_its_table_puts_it()
    {
        ToolRun system = Generate("--gpkg");
        ToolRun.Of("flow", system.Folder, "--gpkg", "--out", temp["flow"]).Succeeded();

        Dictionary<string, string> first = system.Rows("nodes.csv")[0];
        Match point = Regex.Match(Ogrinfo(temp["s/system.gpkg"], "water_nodes", "-fid", "1"), @"(?s)ID\[""EPSG"",4326\]\].*POINT \((\S+) (\S+)\)");
        Assert.Equal(ToolRun.Number(first["lon"]), ToolRun.Number(point.Groups[1].Value), 1e-9);
        Assert.Equal(ToolRun.Number(first["lat"]), ToolRun.Number(point.Groups[2].Value), 1e-9);
        Assert.Matches("(?s)Geometry: Line String.*flow: Real", Ogrinfo(temp["flow/flow.gpkg"], "-so", "water_links"));
    }

    [Fact]
    public void A_historys_GeoPackage_holds_the_person_hours_of_its_summary()
    {
        ToolRun.Of("couple", "--water", Hillside, "--place", "8.5,47.3", "--gpkg", "--out", temp["model"]).Succeeded();
        string events = temp.Write("events.csv", "asset,event,start_h\npump:lift,outage,1\ntank:tower,outage,1\n");
        ToolRun run = ToolRun.Of("simulate", temp["model"], "--events", events, "--hours", "6", "--gpkg", "--out", temp["h"]).Succeeded();

        string sum = Regex.Match(Ogrinfo(temp["h/history.gpkg"], "-sql", "select sum(person_hours) as total from junctions"), @"total \(Real\) = (\S+)").Groups[1].Value;
        Assert.Equal((double)run.Summary["person_hours"]["water"], ToolRun.Number(sum), 1e-6);
        Assert.True(ToolRun.Number(sum) > 0);
        Assert.Contains("Feature Count: 7", Ogrinfo(temp["h/history.gpkg"], "-so", "service"));
        Assert.Contains("ID[\"EPSG\",4326]", Ogrinfo(temp["model/model.gpkg"], "-so", "pipes"));
    }

    [Fact]
    public void A_towns_GeoPackage_has_the_pipes_of_its_GeoJson_also_after_hydraulics()
    {
        ToolRun.Of("water", "--roads", Streets, "--source", "8.5,47.36,0.02", "--gpkg", "--out", temp["w"]).Succeeded();
        ToolRun.Of("hydraulics", temp["w/network.inp"], "--gpkg", "--out", temp["h"]).Succeeded();

        double expected = GisFile.Read(temp["w/pipes.geojson"]).Features.Sum(pipe => pipe.Shape.Length);
        foreach (string path in new[] { temp["w/network.gpkg"], temp["h/hydraulics.gpkg"] })
        {
            MapLayer pipes = GisFile.Read($"{path}:pipes");
            Assert.Equal(expected, pipes.Features.Sum(pipe => pipe.Shape.Length), 1e-5);
            Assert.Contains("min_pressure_m: Real", Ogrinfo(path, "-so", "junctions"));
        }
    }

    [Theory]
    [InlineData("--crs", "EPSG:2229")]
    [InlineData("--elevation-unit", "feet")]
    [InlineData("--population-column", "people")]
    [InlineData("--xy-unit", "feet")]
    [InlineData("--encoding", "cp1251")]
    public void A_flag_with_no_effect_gets_a_note(string flag, string value) => Assert.Contains($"Note: {flag} had no effect", Generate(flag, value).Output);

    [Fact]
    public void Flags_that_were_used_get_none()
    {
        string table = temp.Write("a.csv", [.. "x,y,"u8, 0xEB, 0xFE, 0xE4, 0xE8, .. "\n6501480,2040794,1200\n6507499,2048061,3000\n"u8]);

        Assert.DoesNotContain("no effect", Generate("--population", table, "--crs", "EPSG:2229", "--encoding", "cp1251", "--population-column", "люди").Output);
    }

    [Fact]
    public void Another_commands_tables_are_not_replaced()
    {
        ToolRun system = Generate();
        string nodes = system.Text("nodes.csv");

        ToolRun run = ToolRun.Of("hydraulics", Hillside, "--out", system.Folder);

        Assert.Equal((2, nodes), (run.ExitCode, system.Text("nodes.csv")));
        Assert.Contains("is another kind of table", run.Error);
    }

    [Fact]
    public void A_replaced_file_stays_private()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no file modes.");
        const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        var file = new FileInfo(Path.Combine(Generate().Folder, "system.json"));
        if (!OperatingSystem.IsWindows())
            file.UnixFileMode = Private;

        Generate("--seed", "2");
        SystemFile.Write(SystemFile.Read(file.FullName), file.FullName);

        Assert.Equal(Private, new FileInfo(file.FullName).UnixFileMode);
    }

    [Fact]
    public void The_tools_own_tables_make_a_system_again()
    {
        ToolRun run = Generate("--power", "2,2,8");
        InfrastructureSystem written = SystemFile.Read(run.Folder), read = new(NetworkTables.ReadFolder(run.Folder));

        Assert.Equal(Apart(written), Apart(read), 0.1);

        static double Apart(InfrastructureSystem system) => system.Water.Nodes[0].Position.DistanceTo(system.Power.Nodes[0].Position);
    }

    [Fact]
    public void The_wrong_kind_of_input_is_named()
    {
        ToolRun.Of("stress", Hillside, "--runs", "1", "--out", temp["a"]).WasRefused("is an EPANET model");
        ToolRun.Of("restore", Generate().Folder, "--out", temp["a"]).WasRefused("is the folder of a system");
    }

    [Fact]
    public void Networks_to_resemble_with_no_population_get_a_note() =>
        Assert.Contains("stand in the sample county", ToolRun.Of("generate", "--like", Generate().Folder, "--out", temp["like"]).Succeeded().Output);

    private static string Ogrinfo(string path, params string[] arguments) => ExternalProgram.Run("ogrinfo", ["-ro", path, .. arguments]);

    private ToolRun Generate(params string[] flags) => ToolRun.Of(["generate", "--water", "2,2,8", .. flags, "--out", temp["s"]]).Succeeded();
}
