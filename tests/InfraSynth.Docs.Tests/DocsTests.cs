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

    private static readonly string[] NamesFromElsewhere = ["Microsoft", "CancellationToken", "OperationCanceledException", "DataFrame"];

    private static IEnumerable<string> AllPages => ["README.md", "src/README.md", .. Repository.Files("docs", "*.md")];

    public static TheoryData<string> Pages { get; } = [.. AllPages];

    public static TheoryData<string> PagesWithCode { get; } = [.. AllPages.Where(page => Code().IsMatch(Text(page)))];

    /// <summary>A page's C# blocks are one program. It has only the using lines that it shows, and finds the page's files in its folder.</summary>
    [Theory]
    [MemberData(nameof(PagesWithCode))]
    public void A_pages_code_compiles_and_runs(string page)
    {
        string[] lines = [.. Code().Matches(Text(page)).SelectMany(block => block.Groups[1].Value.Split('\n')).Where(line => !line.StartsWith("#:", StringComparison.Ordinal))];
        ILookup<bool, string> isImport = lines.ToLookup(line => Import().IsMatch(line));

        // A new project has these without asking.
        string[] implicitNamespaces = ["System", "System.Collections.Generic", "System.IO", "System.Linq", "System.Threading", "System.Threading.Tasks"];
        IEnumerable<string> imports = implicitNamespaces.Select(name => $"using {name};");
        MethodInfo program = Compile(string.Join('\n', imports.Union(isImport[true]).Concat(isImport[false])));

        Assert.SkipWhen(!IpoptSolver.IsAvailable && lines.Any(line => line.Contains("new IpoptSolver(")), "Ipopt is not installed, so the page was only compiled.");
        Run(program, new ManualPage(page));
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void Every_link_of_a_page_leads_to_a_file(string page) => Assert.DoesNotContain(
        Link().Matches(Code().Replace(Text(page), "")).Select(link => link.Groups[1].Value), target => !Path.Exists(Path.Combine(Path.GetDirectoryName(Repository.PathOf(page)), target)));

    [Theory]
    [MemberData(nameof(Pages))]
    public void Every_link_to_a_section_leads_to_a_heading(string page) => Assert.All(SectionLink().Matches(new ManualPage(page).Prose), link =>
    {
        string file = link.Groups["file"].Value;
        string target = file == "" ? page : Path.Combine(Path.GetDirectoryName(page), file);
        Assert.Contains(link.Groups["anchor"].Value, new ManualPage(target).Anchors);
    });

    /// <summary>A name such as <c>Chart.Of</c> must be a type and its member, and a lone one such as <c>LowestPressureState</c> either of those.</summary>
    [Theory]
    [MemberData(nameof(Pages))]
    public void Every_name_in_a_pages_prose_is_in_the_API(string page)
    {
        const BindingFlags Visible = BindingFlags.Public | BindingFlags.Instance | BindingFlags.Static | BindingFlags.FlattenHierarchy;
        Type[] types = [.. Libraries.All.SelectMany(library => library.ExportedTypes)];
        ILookup<string, string> membersOf = types.SelectMany(type => type.GetMembers(Visible), (type, member) => (Type: type.Name.Split('`')[0], member.Name))
            .ToLookup(entry => entry.Type, entry => entry.Name);
        HashSet<string> known = [.. membersOf.SelectMany(type => type.Append(type.Key)), .. types.SelectMany(type => type.Namespace.Split('.')), .. NamesFromElsewhere];

        // The repository's own tests and classes may be named too.
        known.UnionWith(((string[])["src", "tests"]).SelectMany(folder => Repository.Files(folder, "*.cs")).SelectMany(file => Path.ChangeExtension(file, null).Split('/', '.')));
        IEnumerable<string[]> names = new ManualPage(page).Quoted.Select(words => ApiName().Match(words)).Where(name => name.Success).Select(name => name.Groups[1].Value.Split('.'));

        Assert.DoesNotContain(names.Where(parts => !NamesFromElsewhere.Contains(parts[0])),
            parts => !parts.All(known.Contains) || (parts is [var type, var member, ..] && membersOf.Contains(type) && !membersOf[type].Contains(member)));
    }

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

    private static void Run(MethodInfo program, ManualPage page)
    {
        using var folder = new TempFolder();
        page.WriteFiles(folder);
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

    [GeneratedRegex(@"^(?:new )?([A-Z][a-z]\w*(?:\.[A-Z]\w*)*)(?:$|[(<]| = )")]
    private static partial Regex ApiName();

    [GeneratedRegex(@"^using (static )?[\w.]+;")]
    private static partial Regex Import();

    [GeneratedRegex(@"\]\((?!https?:)([^)#]+)[^)]*\)")]
    private static partial Regex Link();

    [GeneratedRegex(@"\]\((?!https?:)(?<file>[^)#]*)#(?<anchor>[^)]*)\)")]
    private static partial Regex SectionLink();
}
