using System.Reflection;
using System.Text.RegularExpressions;
using InfraSynth.Ipopt;
using InfraSynth.Tests;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Emit;

// The pages' code runs in its own working directory, which the whole process shares.
[assembly: CollectionBehavior(DisableTestParallelization = true)]

namespace InfraSynth.Docs.Tests;

public partial class DocsTests
{
    private static readonly MetadataReference[] References =
        [.. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")).Split(Path.PathSeparator).Select(path => MetadataReference.CreateFromFile(path))];

    private static IEnumerable<string> AllPages => ["README.md", "src/README.md", .. Repository.Files("docs", "*.md")];

    public static TheoryData<string> Pages { get; } = [.. AllPages];

    public static TheoryData<string> PagesWithCode { get; } = [.. AllPages.Where(page => Code().IsMatch(Text(page)))];

    /// <summary>A page's C# blocks are one program. It may use every InfraSynth namespace, and finds the files of examples/data in its folder.</summary>
    [Theory]
    [MemberData(nameof(PagesWithCode))]
    public void A_pages_code_compiles_and_runs(string page)
    {
        string[] lines = [.. Code().Matches(Text(page)).SelectMany(block => block.Groups[1].Value.Split('\n')).Where(line => !line.StartsWith("#:", StringComparison.Ordinal))];
        ILookup<bool, string> isImport = lines.ToLookup(line => Import().IsMatch(line));

        // A README's reader has no imports but those shown.
        IEnumerable<string> namespaces = page.EndsWith("README.md", StringComparison.Ordinal) ? [] : Libraries.All.SelectMany(library => library.ExportedTypes).Select(type => type.Namespace);
        IEnumerable<string> imports = namespaces.Concat(["System", "System.Collections.Generic", "System.IO", "System.Linq", "System.Threading", "System.Threading.Tasks"]).Select(name => $"using {name};");
        MethodInfo program = Compile(string.Join('\n', imports.Union(isImport[true]).Concat(isImport[false])));

        Assert.SkipWhen(!IpoptSolver.IsAvailable && lines.Any(line => line.Contains("new IpoptSolver(")), "Ipopt is not installed, so the page was only compiled.");
        Run(program);
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void Every_link_of_a_page_leads_to_a_file(string page) => Assert.DoesNotContain(
        Link().Matches(Code().Replace(Text(page), "")).Select(link => link.Groups[1].Value), target => !Path.Exists(Path.Combine(Path.GetDirectoryName(Repository.PathOf(page)), target)));

    [Fact]
    public void The_README_lists_every_page() => Assert.All(Repository.Files("docs", "*.md"), page => Assert.Contains($"]({page})", Text("README.md")));

    private static string Text(string page) => File.ReadAllText(Repository.PathOf(page));

    private static MethodInfo Compile(string source)
    {
        using var image = new MemoryStream();
        EmitResult result = CSharpCompilation.Create("Page", [CSharpSyntaxTree.ParseText(source)], References, new(OutputKind.ConsoleApplication)).Emit(image);
        Assert.True(result.Success, string.Join('\n', result.Diagnostics.Where(fault => fault.Severity == DiagnosticSeverity.Error)
            .Select(fault => $"{fault} in: {source.Split('\n')[fault.Location.GetLineSpan().StartLinePosition.Line]}")));
        return Assembly.Load(image.ToArray()).EntryPoint;
    }

    private static void Run(MethodInfo program)
    {
        using var folder = new TempFolder();
        foreach (string file in Repository.Files("examples/data", "*"))
            folder.Write(Path.GetRelativePath("examples/data", file), File.ReadAllBytes(Repository.PathOf(file)));
        (string directory, TextWriter console) = (Environment.CurrentDirectory, Console.Out);
        try
        {
            Environment.CurrentDirectory = folder.Root;
            Console.SetOut(TextWriter.Null);
            program.Invoke(null, BindingFlags.DoNotWrapExceptions, null, [Array.Empty<string>()], null);
        }
        finally
        {
            Console.SetOut(console);
            Environment.CurrentDirectory = directory;
        }
    }

    [GeneratedRegex(@"^```csharp\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Code();

    [GeneratedRegex(@"^using (static )?[\w.]+;")]
    private static partial Regex Import();

    [GeneratedRegex(@"\]\((?!https?:)([^)#]+)[^)]*\)")]
    private static partial Regex Link();
}
