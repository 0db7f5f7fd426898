using System.Text.RegularExpressions;
using InfraSynth.Tests;

namespace InfraSynth.Docs.Tests;

/// <summary>Holds the source to the layers in docs/contributing.md.</summary>
public partial class LayerTests
{
    private static readonly string[][] Layers =
    [
        ["Spatial", "Numerics", "Optimization"],
        ["Geography", "Networks"],
        ["Physics", "Hydraulics", "PowerFlow", "GasFlow", "Measures"],
        ["Coupled"],
        ["Generation", "Flow", "WaterSynthesis", "Hardening", "Restoration", "Engineering", "Hazards", "Repair"],
        ["Resilience", "Ensembles"],
    ];

    [Fact]
    public void A_folder_of_the_core_uses_no_later_layer() => Assert.All(Repository.Files("src/InfraSynth", "*.cs"), file =>
    {
        // Files at the top serve every layer.
        int own = file.Split('/') is [_, _, var folder, _, ..] ? LayerOf(folder) : 0;
        Assert.True(own >= 0, $"{file} is in no layer.");
        Assert.DoesNotContain(Uses(file), used => LayerOf(used) > own);
    });

    /// <summary>The disaster study's later folders share the namespace Coupled, so no using line shows who depends on them.</summary>
    [Fact]
    public void No_folder_names_a_type_that_a_later_layer_adds_to_the_namespace_Coupled()
    {
        (int Layer, string File, string Code)[] files = [.. Repository.Files("src/InfraSynth", "*.cs").Where(file => file.Split('/').Length > 3)
            .Select(file => (LayerOf(file.Split('/')[2]), file, CommentOrText().Replace(File.ReadAllText(Repository.PathOf(file)), "")))];
        var layerOfType = files.Where(file => file.Code.Contains("namespace InfraSynth.Coupled;"))
            .SelectMany(file => TopType().Matches(file.Code), (file, type) => (Name: type.Groups[1].Value, file.Layer)).Distinct().ToDictionary();

        Assert.Contains(layerOfType, type => type.Value > LayerOf("Coupled"));
        Assert.All(files.Where(file => file.Code.Contains("InfraSynth.Coupled;")), file =>
            Assert.DoesNotContain(NamedType().Matches(file.Code).Select(word => word.Value), name => layerOfType.GetValueOrDefault(name) > file.Layer));
    }

    [Fact]
    public void A_domain_type_knows_no_solver() =>
        Assert.DoesNotContain(Layers[1].SelectMany(folder => Repository.Files($"src/InfraSynth/{folder}", "*.cs")), file => Uses(file).Contains("Optimization"));

    [Theory]
    [InlineData("Ipopt")]
    [InlineData("OrTools")]
    public void A_back_end_knows_no_domain_type(string backEnd) =>
        Assert.DoesNotContain(Repository.Files($"src/InfraSynth.{backEnd}", "*.cs"), file => Uses(file).Any(used => LayerOf(used) > 0));

    [Theory]
    [InlineData("InfraSynth")]
    [InlineData("InfraSynth.Testing")]
    public void The_core_and_the_testing_package_need_no_native_library(string name) => Assert.Subset(
        new HashSet<string> { "InfraSynth", "MathNet.Numerics", "NetTopologySuite", "QuikGraph" },
        Libraries.All.Single(library => library.GetName().Name == name).GetReferencedAssemblies().Select(other => other.Name).Where(other => !other.StartsWith("System", StringComparison.Ordinal)).ToHashSet());

    [Fact]
    public void No_library_prints() => Assert.DoesNotContain(Libraries.All, library => library.GetReferencedAssemblies().Any(other => other.Name == "System.Console"));

    private static int LayerOf(string folder) => Array.FindIndex(Layers, layer => layer.Contains(folder));

    private static IEnumerable<string> Uses(string file) => Namespace().Matches(File.ReadAllText(Repository.PathOf(file))).Select(match => match.Groups[1].Value);

    [GeneratedRegex(@"\bInfraSynth\.(\w+)")]
    private static partial Regex Namespace();

    [GeneratedRegex("//.*|\"[^\"\n]*\"")]
    private static partial Regex CommentOrText();

    [GeneratedRegex(@"^(?:public|internal)[a-z ]* (?:class|record|struct|enum|interface) ([A-Z]\w*)", RegexOptions.Multiline)]
    private static partial Regex TopType();

    // A word that is neither a member of something else nor a declared name.
    [GeneratedRegex(@"(?<![.\w])[A-Z]\w*\b(?![,)]| [{=])")]
    private static partial Regex NamedType();
}
