using System.IO.Compression;
using System.Text.Json.Nodes;
using InfraSynth.Tests;

namespace InfraSynth.Packages.Tests;

public class PackageTests(PackedFeed feed)
{
    private static readonly string MainJob = File.ReadAllText(Repository.PathOf("examples/County/Program.cs"));

    public static TheoryData<string> Names { get; } = [.. Repository.Files("src", "*.csproj").Select(Path.GetFileNameWithoutExtension)];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_package_has_its_docs_licences_and_symbols(string name)
    {
        using ZipArchive package = ZipFile.OpenRead(Path.Combine(feed.Folder, $"{name}.{PackedFeed.Version}.nupkg")), symbols = ZipFile.OpenRead(Path.Combine(feed.Folder, $"{name}.{PackedFeed.Version}.snupkg"));

        Assert.Superset(new HashSet<string> { $"{name}.dll", $"{name}.xml", "README.md", "LICENSE", "THIRD-PARTY-NOTICES.md" }, package.Entries.Select(entry => entry.Name).ToHashSet());
        Assert.Contains(symbols.Entries, entry => entry.Name == $"{name}.pdb");

        // NuGet's public gallery refuses a larger one.
        Assert.InRange(package.Entries.Sum(entry => entry.CompressedLength), 1, 250_000_000);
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
        RunMainJob(feed.NewFolder("from packages"), $"""<PackageReference Include="InfraSynth.Plots" Version="{PackedFeed.Version}" />""");

    [Fact]
    public void A_new_project_runs_the_main_job_from_a_git_clone()
    {
        Assert.SkipUnless(Path.Exists(Repository.PathOf(".git")), "This copy is not a git checkout.");
        string folder = feed.NewFolder("from git");
        feed.Run(folder, "git", "clone", "--quiet", "--depth", "1", new Uri(Repository.Root).AbsoluteUri, "InfraSynth");

        RunMainJob(feed.NewFolder("from git/app"), """<ProjectReference Include="../InfraSynth/src/InfraSynth.Plots/InfraSynth.Plots.csproj" />""");
    }

    [Fact]
    public void The_READMEs_file_based_app_draws_a_map_of_another_region()
    {
        string folder = feed.NewFolder("file-based");
        string app = File.ReadAllText(Repository.PathOf("README.md")).Split("```csharp\n").Single(block => block.StartsWith("#:package", StringComparison.Ordinal)).Split("```")[0];
        File.WriteAllText(Path.Combine(folder, "map.cs"), app);
        File.Copy(Repository.PathOf("examples/data/towns.csv"), Path.Combine(folder, "towns.csv"));

        feed.Run(folder, "dotnet", "run", "map.cs");

        Assert.Equal("PNG"u8, File.ReadAllBytes(Path.Combine(folder, "map.png")).AsSpan(1, 3));
    }

    [Fact]
    public void The_installed_tool_generates_solves_and_draws()
    {
        string folder = feed.NewFolder("tool"), tool = Path.Combine(folder, "infrasynth");
        feed.Run(folder, "dotnet", "tool", "install", "InfraSynth.Cli", "--version", PackedFeed.Version, "--tool-path", folder);

        feed.Run(folder, tool, "generate", "--out", "system", "--report");

        Assert.Contains("locally optimal", feed.Run(folder, tool, "flow", "system", "--out", "flow"));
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
