using System.Globalization;
using System.Numerics;
using InfraSynth.PowerFlow;
using InfraSynth.Tests;

namespace InfraSynth.IO.Tests;

public sealed class AcReferenceTests
{
    [Theory]
    [InlineData("matpower", "case9", "plain qlim")]
    [InlineData("matpower", "case14", "plain")]
    [InlineData("matpower", "case24_ieee_rts", "plain qlim")]
    [InlineData("matpower", "case118", "plain qlim")]
    [InlineData("matpower", "case300", "plain")]
    [InlineData("matpower", "case2869pegase", "plain qlim")]
    [InlineData("ac-flow", "case33bw", "plain qlim")]
    [InlineData("ac-flow", "case69", "plain qlim")]
    [InlineData("ac-flow", "case_ACTIVSg200", "plain qlim")]
    public void Voltages_and_losses_match_Matpower(string folder, string name, string runs)
    {
        PowerCase grid = MatpowerFile.Read(ReferenceData.PathOf(folder, $"{name}.m"));
        foreach (string run in runs.Split(' '))
        {
            AcFlowSolution solution = grid.SolveAc(reactiveLimits: run == "qlim").Solution;

            IEnumerable<Complex> expected = ReferenceData.Rows("ac-flow", $"{name}_ac_{run}.csv")
                .Select(row => Complex.FromPolarCoordinates(Number(row["vm_pu"]), double.DegreesToRadians(Number(row["angle_deg"]))));
            IEnumerable<Complex> found = solution.VoltagesPu.Zip(solution.AnglesRad, (size, angle) => Complex.FromPolarCoordinates(size.Value, angle.Value));
            Assert.Equal(expected, found, (a, b) => (a - b).Magnitude < 1e-8);

            string[] totals = File.ReadLines(ReferenceData.PathOf("ac-flow", "RUNS.tsv")).Select(line => line.Split('\t')).Single(row => row[0] == name && row[1] == run);
            Assert.Equal(Number(totals[4]), solution.LossW / 1e6, tolerance: 1e-5);
            Assert.Equal(Number(totals[6]), solution.OutputsVa.Sum(output => output.Real) / 1e6, tolerance: 1e-5);
            Assert.Equal(Number(totals[11]), solution.LimitedBuses.Count);
        }
    }

    [Theory]
    [InlineData("case14", 1)]
    [InlineData("case300", 7049)]
    public void A_reference_past_its_limit_is_named(string name, int bus) => Assert.Contains(
        MatpowerFile.Read(ReferenceData.PathOf("matpower", $"{name}.m")).SolveAc(reactiveLimits: true).Solution.Warnings,
        warning => warning.Contains($"reference bus {bus} ", StringComparison.Ordinal));

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
