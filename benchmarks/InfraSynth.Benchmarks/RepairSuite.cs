using System.Globalization;
using InfraSynth.IO;
using InfraSynth.Optimization;
using InfraSynth.OrTools;
using InfraSynth.Repair;

namespace InfraSynth.Benchmarks;

/// <summary>The Shelby County network design problems, against the optima and the best plans that HiGHS found.</summary>
internal static class RepairSuite
{
    private const double MostSeconds = 30, Tolerance = 1e-6;

    public static IEnumerable<Figure> Run()
    {
        RepairNetwork shelby = RepairTables.Read(Prerequisites.Data("indp"));
        Dictionary<string, string>[] several = Rows("optima_multi_step.csv");
        yield return Compare("single-step problems", shelby, Rows("optima_single_step.csv"), "optimum");
        yield return Compare("proved multi-step problems", shelby, Array.FindAll(several, row => row["proved"] == "True"), "best");
        yield return Compare("unproved multi-step problems", shelby, Array.FindAll(several, row => row["proved"] != "True"), "best");
    }

    private static Figure Compare(string what, RepairNetwork shelby, Dictionary<string, string>[] rows, string known)
    {
        (SolveResult<RepairSequence> Result, double Known)[] solved = Array.ConvertAll(rows, row =>
        {
            IReadOnlyList<string> damage = RepairTables.ReadDamage(Prerequisites.Data("indp", "damage.csv"), shelby, row["scenario"]);
            var problem = new RepairProblem(shelby, damage, Number(row["resources"]), (int)Number(row.GetValueOrDefault("steps", "1")));
            problem = row.GetValueOrDefault("rule") == "dec2py" ? problem.AsDec2py() : problem;
            return (problem.Solve(new OrToolsSolver(), TimeSpan.FromSeconds(MostSeconds - 1)), Number(row[known]));
        });
        int reached = solved.Count(each => each.Result.Objective <= each.Known * (1 + Tolerance));
        int proved = solved.Count(each => each.Result.Status == SolveStatus.Optimal);
        int falseBounds = solved.Count(each => each.Result.Bound > each.Known * (1 + 1e-9));
        double longest = solved.Max(each => each.Result.Elapsed.TotalSeconds);
        return new Figure($"{rows.Length} {what}", $"{reached} reached and {proved} proved, in at most {Figure.Time(longest)}; {falseBounds} bounds above a known plan",
            $"HiGHS at most {rows.Max(row => Number(row["cpu_s"]))} s, as recorded", $"all reached in {MostSeconds} s", reached == rows.Length && falseBounds == 0 && longest <= MostSeconds);
    }

    private static Dictionary<string, string>[] Rows(string name)
    {
        string[][] lines = [.. File.ReadLines(Prerequisites.Data("indp", name)).Select(line => line.Split(','))];
        return [.. lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary())];
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
