using System.Reflection;
using System.Text.RegularExpressions;
using InfraSynth.Coupled;
using InfraSynth.Generation;
using InfraSynth.Optimization;
using InfraSynth.Repair;
using InfraSynth.Restoration;
using InfraSynth.Tests;
using InfraSynth.WaterSynthesis;

namespace InfraSynth.Docs.Tests;

/// <summary>Holds the public API to docs/studies.md. Each exception here is one that the page lists.</summary>
public class StudyConventionTests
{
    private const BindingFlags Own = BindingFlags.Public | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly;

    private static readonly Type[] Types = [.. Libraries.All.SelectMany(library => library.ExportedTypes)];
    private static readonly Type[] Solvers = [typeof(ILinearSolver), typeof(INonlinearSolver), typeof(IMinCostFlowSolver)];
    private static readonly Type[] Options = [.. Types.Where(type => type.Name.EndsWith("Options", StringComparison.Ordinal))];
    private static readonly Type[] StudyOptions = [.. Options.Where(type => type.GetProperty("Progress") is not null)];

    /// <summary>Every public call, except a back end's, which the studies make and users do not.</summary>
    private static readonly MethodBase[] Calls = [.. Types
        .Where(type => !Solvers.Any(type.IsAssignableTo))
        .SelectMany(type => type.GetMembers(Own).OfType<MethodBase>())
        .Where(call => call.IsConstructor || !call.IsSpecialName)];

    [Theory]
    [InlineData("Seed", typeof(long), "(?i)seed|random", typeof(WaterSynthesisOptions))]
    [InlineData("MaxThreads", typeof(int?), "(?i)thread|parallel|cores|workers", null)]
    [InlineData("TimeLimit", typeof(TimeSpan?), "(?i)timelimit|timeout|deadline|maxtime|seconds", typeof(RestorationOptions))]
    [InlineData("Progress", typeof(IProgress<ProgressReport>), "(?i)progress", null)]
    public void An_option_has_one_name_and_one_type(string name, Type type, string synonyms, Type exception)
    {
        PropertyInfo[] alike = [.. Options.SelectMany(options => options.GetProperties())
            .Where(option => Regex.IsMatch(option.Name, synonyms))];

        Assert.NotEmpty(alike);
        Assert.DoesNotContain(alike, option => option.Name != name);
        Assert.DoesNotContain(alike, option => option.PropertyType != type && option.DeclaringType != exception);
    }

    [Fact]
    public void The_pages_table_gives_the_options_and_defaults_of_every_study()
    {
        string[][] rows = [.. new ManualPage("docs/studies.md").Prose.Split('\n')
            .Select(line => line.Split('|', StringSplitOptions.TrimEntries))
            .Where(cells => cells.Length == 8 && cells[2].StartsWith('`'))];

        Assert.Equal(StudyOptions.Select(type => type.Name).Order(), rows.Select(cells => cells[2].Trim('`')).Distinct().Order());
        Assert.All(rows, cells =>
        {
            Type type = StudyOptions.Single(options => options.Name == cells[2].Trim('`'));
            object defaults = Activator.CreateInstance(type);
            PropertyInfo seed = type.GetProperty("Seed"), threads = type.GetProperty("MaxThreads"), limit = type.GetProperty("TimeLimit");
            string defaultLimit = limit is null ? "" : limit.GetValue(defaults) is TimeSpan time ? $"{time.TotalSeconds} s" : "none";

            Assert.Equal((cells[3] == "yes", cells[4] == "yes", cells[5]), (seed is not null, threads is not null, defaultLimit));
            Assert.Equal(0L, seed?.GetValue(defaults) ?? 0L);
            Assert.Null(threads?.GetValue(defaults));
        });
    }

    [Fact]
    public void The_token_comes_last_and_may_be_left_out() => Assert.All(Calls.Where(call => Takes(call, typeof(CancellationToken))), call =>
    {
        ParameterInfo last = call.GetParameters()[^1];

        Assert.Equal((typeof(CancellationToken), "cancellation"), (last.ParameterType, last.Name));
        Assert.True(last.IsOptional || OverloadsOf(call).Any(other => !Takes(other, typeof(CancellationToken))));
    });

    [Fact]
    public void A_study_takes_its_options_after_its_subject_and_can_be_cancelled()
    {
        // A record's own Equals takes options too, and a constructor only stores them.
        MethodBase[] studies = [.. Calls.Where(call => !call.IsConstructor && call.Name != nameof(Equals) && Takes(call, StudyOptions))];

        Assert.Contains(studies, study => study.Name == nameof(DisasterStudy.MonteCarlo));
        Assert.All(studies, study =>
        {
            ParameterInfo[] rest = [.. study.GetParameters().SkipWhile(parameter => !StudyOptions.Contains(parameter.ParameterType))];
            Assert.Equal("options", rest[0].Name);
            Assert.True(rest[0].IsOptional || OverloadsOf(study).Any(other => !Takes(other, StudyOptions)));
            Assert.All(rest[1..], parameter => Assert.True(parameter.IsOptional));
            Assert.Equal(typeof(CancellationToken), rest[^1].ParameterType);
        });
    }

    [Fact]
    public void A_call_that_takes_a_solver_takes_options_with_a_time_limit()
    {
        Type[] limited = [.. StudyOptions.Where(options => options.GetProperty("TimeLimit") is not null)];
        MethodBase[] solves = [.. Calls.Where(call => call.Name.StartsWith("Solve", StringComparison.Ordinal) && Takes(call, Solvers))];

        Assert.Contains(solves, solve => solve.DeclaringType == typeof(RepairProblem));
        Assert.DoesNotContain(solves, solve => !OverloadsOf(solve).Any(overload => Takes(overload, limited)));
    }

    [Fact]
    public void A_seed_that_is_an_argument_has_64_bits()
    {
        IEnumerable<Type> narrow = Calls.SelectMany(call => call.GetParameters())
            .Where(parameter => parameter.Name.Contains("seed", StringComparison.OrdinalIgnoreCase))
            .Where(parameter => !parameter.IsOut && parameter.ParameterType != typeof(long))
            .Select(parameter => parameter.Member.DeclaringType);

        Assert.Equal([typeof(SitingTask), typeof(WiringTask)], narrow.OrderBy(type => type.Name));
    }

    [Theory]
    [InlineData(typeof(History))]
    [InlineData(typeof(DisasterSummary))]
    [InlineData(typeof(CrewPlan))]
    [InlineData(typeof(CrewSchedule))]
    [InlineData(typeof(Saving))]
    [InlineData(typeof(UpgradeChoice))]
    [InlineData(typeof(RepairSequence))]
    [InlineData(typeof(SyntheticWaterNetwork))]
    public void A_result_that_rests_on_assumptions_has_notes(Type result) =>
        Assert.Equal(typeof(IReadOnlyList<string>), result.GetProperty("Notes")?.PropertyType);

    private static bool Takes(MethodBase call, params Type[] anyOf) => call.GetParameters().Any(parameter => anyOf.Contains(parameter.ParameterType));

    private static IEnumerable<MethodBase> OverloadsOf(MethodBase call) =>
        Calls.Where(other => other.DeclaringType == call.DeclaringType && other.Name == call.Name);
}
