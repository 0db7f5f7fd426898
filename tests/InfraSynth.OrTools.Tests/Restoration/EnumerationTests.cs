using InfraSynth.Networks.WaterModels;
using InfraSynth.Optimization;
using InfraSynth.Restoration;

namespace InfraSynth.OrTools.Tests;

/// <summary>Three buses in a row with a generator and a pump at the first, and one tap. Each switch state is costed by hand.</summary>
public class EnumerationTests
{
    public static TheoryData<int> Seeds { get; } = [.. Enumerable.Range(0, 40)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_tiny_case_agrees_with_every_switch_state(int seed)
    {
        var random = new Random(seed);
        double[] load = [random.Next(2) * 7, random.Next(5, 40), random.Next(5, 40)], sun = [random.Next(70), random.Next(70)], hours = [random.Next(1, 3), random.Next(1, 4)];
        (double rating, double fuel, double idle, double fairness, bool levels) = (random.Next(10, 50) + 0.3, random.Next(1, 25) + 0.13, random.Next(2), random.Next(3) * 0.3, seed % 3 == 0);
        const double PumpKw = 9.80665 * 50 * 0.01 / 0.75;
        RestorationCase study = new RestorationBuilder(hours.Select(TimeSpan.FromHours))
            .With(new RestorationSettings { FairnessWeight = fairness, Fairness = levels ? Fairness.Levels : Fairness.Quadratic })
            .Add(load.Select((kw, bus) => new FeederBus($"{bus}", 1e3 * kw)))
            .Add(new FeederLine("a", "0", "1", 1e6), new FeederLine("b", "1", "2", 1e6), new StepProfile("sun", sun), new SolarPlant("roof", "2", 1e3, "sun"))
            .Add(new Genset("diesel", "0", 1e3 * rating, fuel) { IdleFuelLPerH = idle }, new MainsReservoir("well", 0), new MainsJunction("tap", 10, 0.01))
            .Add(new MainsPump("lift", "well", "tap", "0", new Curve((0, 50), (0.02, 45))))
            .Build();

        SolveResult<RestorationPlan> result = study.Solve(seed % 4 == 1 ? OrToolsEngine.Cbc : OrToolsEngine.Scip);

        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.Equal(Enumerable.Range(0, 1 << 12).Min(Cost), result.Objective.Value, 1e-6);

        // Six bits a step: three buses, two lines, and whether the pump runs. Stopping it needs no switch, so no valve ever pays.
        double Cost(int bits)
        {
            (double litres, double cost) = (0, 0);
            double[] missed = new double[3];
            for (int step = 0; step < 2; step++)
            {
                bool[] supplied = [On(step, 0), On(step, 0) && On(step, 3) && On(step, 1), On(step, 0) && On(step, 3) && On(step, 4) && On(step, 2)];
                double output = Math.Max(0, load.Where((_, bus) => supplied[bus]).Sum() + (On(step, 5) ? PumpKw : 0) - (supplied[2] ? sun[step] : 0));
                litres += output > rating ? double.PositiveInfinity : hours[step] * (output / 4 + (supplied[0] ? idle : 0));
                cost += On(step, 5) ? 0 : 10 * hours[step];
                for (int bus = 0; bus < 3; bus++)
                    missed[bus] += supplied[bus] ? 0 : hours[step];
            }

            int[] users = [.. Enumerable.Range(0, 3).Where(bus => load[bus] > 0)];
            double mean = users.Average(bus => missed[bus]);
            cost += Enumerable.Range(0, 5).Sum(at => (On(0, at) && On(1, at) ? 0 : 1) + (On(0, at) ? 0 : 1) + (On(0, at) == On(1, at) ? 0 : 1));
            cost += 10 * (mean + users.Sum(bus => fairness * load[bus] / load.Max() * Penalty(Math.Abs(missed[bus] - mean))));
            return litres <= fuel ? cost : double.PositiveInfinity;

            bool On(int step, int at) => (bits >> (6 * step + at) & 1) == 1;
        }

        double Penalty(double gap) => Math.Pow(levels ? Math.Ceiling(5 * Math.Sqrt(gap / hours.Sum()) - 1e-9) : gap, 2);
    }
}
