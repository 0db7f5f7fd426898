using System.IO.Compression;
using System.Text.Json.Nodes;
using System.Xml.Linq;
using InfraSynth.Tests;

namespace InfraSynth.Packages.Tests;

public class PackageTests(PackedFeed feed)
{
    private static readonly string MainJob = File.ReadAllText(Repository.PathOf("examples/County/Program.cs"));

    public static TheoryData<string> Libraries { get; } = [.. Repository.Files("src", "*.csproj").Select(Path.GetFileNameWithoutExtension).Except(["InfraSynth.Cli"])];

    [Theory]
    [MemberData(nameof(Libraries))]
    public void A_library_has_its_docs_licences_and_symbols_and_needs_its_own_version_of_the_core(string name)
    {
        using ZipArchive package = ZipFile.OpenRead(Path.Combine(feed.Folder, $"{name}.{PackedFeed.Version}.nupkg"));
        using ZipArchive symbols = ZipFile.OpenRead(Path.Combine(feed.Folder, $"{name}.{PackedFeed.Version}.snupkg"));
        IEnumerable<XElement> needs = XDocument.Load(package.GetEntry($"{name}.nuspec").Open()).Descendants().Where(element => element.Name.LocalName == "dependency");

        Assert.Superset(new HashSet<string> { $"{name}.dll", $"{name}.xml", "README.md", "LICENSE", "THIRD-PARTY-NOTICES.md" }, package.Entries.Select(entry => entry.Name).ToHashSet());
        Assert.Contains(symbols.Entries, entry => entry.Name == $"{name}.pdb");
        Assert.Equal(name == "InfraSynth" ? [] : [$"[{PackedFeed.Version}]"], needs.Where(need => (string)need.Attribute("id") == "InfraSynth").Select(need => (string)need.Attribute("version")));
    }

    [Fact]
    public void The_tool_for_one_platform_is_under_60_MB_and_carries_the_licence_texts()
    {
        FileInfo[] files = new DirectoryInfo(feed.Folder).GetFiles("InfraSynth.Cli.*.nupkg");
        using ZipArchive largest = ZipFile.OpenRead(files.MaxBy(file => file.Length).FullName);

        Assert.InRange(files.Sum(file => file.Length), 1, 60_000_000);
        Assert.Superset(new HashSet<string> { "Apache-2.0.txt", "EPL-2.0.txt", "LGPL-2.1.txt", "OFL.txt" }, largest.Entries.Select(entry => entry.Name).ToHashSet());
    }

    [Fact]
    public void The_notices_name_every_package_that_the_tool_carries()
    {
        string notices = File.ReadAllText(Repository.PathOf("THIRD-PARTY-NOTICES.md"));
        JsonObject libraries = JsonNode.Parse(File.ReadAllText(Repository.PathOf("src/InfraSynth.Cli/obj/project.assets.json")))["libraries"].AsObject();

        // Native parts and analyzers go under their package's name, or are not carried.
        Assert.DoesNotContain(libraries.Where(library => (string)library.Value["type"] == "package").Select(library => library.Key.Split('/')[0].Split(".NativeAssets")[0].Split(".runtime")[0]),
            name => !name.EndsWith("Analyzers", StringComparison.Ordinal) && !notices.Contains(name));
    }

    [Fact]
    public void A_new_project_runs_the_main_job_from_the_packages() =>
        RunMainJob(feed.NewFolder("from packages"), $"""
            <PackageReference Include="InfraSynth.Plots" Version="{PackedFeed.Version}" />
            <PackageReference Include="InfraSynth.IO" Version="{PackedFeed.Version}" />
            """);

    [Fact]
    public void A_new_project_runs_the_main_job_from_a_git_clone()
    {
        // A new repository of the files as they stand also serves a copy that is no checkout.
        (string folder, string origin) = (feed.NewFolder("from git"), feed.NewFolder("origin.git"));
        string[] git = [$"--git-dir={origin}", $"--work-tree={Repository.Root}", "-c", "user.name=test", "-c", "user.email=", "-c", "commit.gpgsign=false"];
        feed.Run(origin, "git", "init", "--quiet", "--bare");
        feed.Run(Repository.Root, "git", [.. git, "add", "--all"]);
        feed.Run(Repository.Root, "git", [.. git, "commit", "--quiet", "--message", "Snapshot"]);
        feed.Run(folder, "git", "clone", "--quiet", new Uri(origin).AbsoluteUri, "InfraSynth");

        RunMainJob(feed.NewFolder("from git/app"), """<ProjectReference Include="../InfraSynth/src/InfraSynth.Plots/InfraSynth.Plots.csproj" />""");
    }

    [Fact]
    public void The_tutorial_runs_as_a_file_based_app_and_draws_its_figure()
    {
        string folder = feed.NewFolder("tutorial");
        File.WriteAllText(Path.Combine(folder, "study.cs"), string.Concat(new ManualPage("docs/tutorial.md").Blocks("csharp")));

        Assert.Contains("person-hours saved", feed.Run(folder, "dotnet", "run", "study.cs"));

        Assert.Equal("PNG"u8, File.ReadAllBytes(Path.Combine(folder, "county.png")).AsSpan(1, 3));
        Assert.Contains("<svg", File.ReadAllText(Path.Combine(folder, "figure.svg")));
    }

    [Theory]
    [InlineData("docs/guides/other-languages.md")]
    [InlineData("docs/studies.md")]
    public void A_pages_FSharp_script_runs(string page)
    {
        string folder = feed.NewFolder($"fsharp-{Path.GetFileNameWithoutExtension(page)}");
        string script = new ManualPage(page).Blocks("fsharp").Single();
        File.WriteAllText(Path.Combine(folder, "study.fsx"), $"#i \"nuget: {new Uri(feed.Folder).AbsoluteUri}\"\n{script}");

        Assert.Contains("person-hours without water", feed.Run(folder, "dotnet", "fsi", "study.fsx"));
    }

    [Fact]
    public void The_installed_tool_generates_solves_draws_and_runs_a_disaster_study()
    {
        string folder = feed.NewFolder("tool"), tool = Path.Combine(folder, "infrasynth");
        feed.Run(folder, "dotnet", "tool", "install", "InfraSynth.Cli", "--version", PackedFeed.Version, "--tool-path", folder);

        feed.Run(folder, tool, "generate", "--out", "system", "--report");
        feed.Run(folder, tool, "generate", "--engineered", "--out", "county", "--gpkg");
        string[] quake = ["--earthquake", "-90,35.1,7", "--hours", "48"];
        feed.Run(folder, tool, ["simulate", "county/model", "--out", "one", .. quake]);

        Assert.Contains("locally optimal", feed.Run(folder, tool, "flow", "system", "--out", "flow"));
        Assert.Contains("Mean person-hours", feed.Run(folder, tool, ["stress", "county/model", "--runs", "4", "--out", "many", "--report", .. quake]));
        Assert.Contains("No plan costs less", feed.Run(folder, tool, "repair", "county/model", "--damage", "one/damage.csv", "--resources", "2", "--out", "plan"));
        Assert.Contains("<img", File.ReadAllText(Path.Combine(folder, "system/report.html")));
    }

    private void RunMainJob(string folder, string reference)
    {
        File.WriteAllText(Path.Combine(folder, "Program.cs"), MainJob);
        File.WriteAllText(Path.Combine(folder, "App.csproj"), $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup><OutputType>Exe</OutputType><TargetFramework>net10.0</TargetFramework><ImplicitUsings>enable</ImplicitUsings></PropertyGroup>
              <ItemGroup>{reference}</ItemGroup>
            </Project>
            """);

        Assert.Contains("Mean person-hours without service", feed.Run(folder, "dotnet", "run"));
        Assert.Contains("Who lost service", File.ReadAllText(Path.Combine(folder, "out/report.html")));
    }
}
