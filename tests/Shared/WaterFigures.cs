#nullable disable
using InfraSynth.Hydraulics;
using InfraSynth.Networks.WaterModels;

namespace InfraSynth.Tests;

/// <summary>A water engineer's first look at a model, from a week with fixed demands. It knows nothing of how the model was made.</summary>
internal sealed record WaterFigures(bool Converged, double UsersInRange, double PeakOverMean, double StorageHours, double Turnover, int EmptyTanks,
    double LengthUnder100Mm, double FireShare, double PipesPerPump, double MedianDiameterM)
{
    private const int MostFires = 100;
    private const double FirePressureM = 14;

    /// <summary>Whether it meets the criteria that every engineered model is held to.</summary>
    public bool IsSound => Converged && UsersInRange >= 0.98 && PeakOverMean is >= 1.3 and <= 2.5 && StorageHours is >= 8 and <= 60
        && Turnover >= 0.05 && EmptyTanks == 0 && LengthUnder100Mm <= 0.05 && FireShare >= 0.9;

    public static WaterFigures Of(WaterModel model, double fireM3S = 0.032)
    {
        model = model.With(model.Options with { PressureDriven = null });
        HydraulicResult run = model.With(model.Times with { Duration = TimeSpan.FromDays(7), ReportStep = TimeSpan.FromHours(1), ReportStart = TimeSpan.Zero }).Simulate();
        Junction[] users = [.. model.Nodes.OfType<Junction>().Where(node => node.Demands.Any(demand => demand.BaseM3S > 0))];
        Tank[] tanks = [.. model.Nodes.OfType<Tank>()];
        Pipe[] pipes = [.. model.Links.OfType<Pipe>().OrderBy(pipe => pipe.DiameterM)];
        double[] demands = [.. run.Snapshots.Select(state => state.RequiredM3S)];
        double[] lastDaysM3 = [.. run.Snapshots.TakeLast(48).Select(state => tanks.Sum(tank => AreaM2(tank) * state.Node(tank.Id).PressureM))];
        double storageM3 = tanks.Sum(tank => AreaM2(tank) * (tank.MaxLevelM - tank.MinLevelM));

        return new WaterFigures(
            run.Converged && run.IsComplete,
            UsersInRange: users.Average(user => run.Snapshots.All(state => state.Node(user.Id).PressureM is >= 19.9 and <= 100.1) ? 1 : 0),
            PeakOverMean: demands.Max() / demands.Average(),
            StorageHours: storageM3 / demands.Average() / 3600,
            Turnover: (lastDaysM3.Max() - lastDaysM3.Min()) / storageM3,
            EmptyTanks: tanks.Count(tank => run.Snapshots.Any(state => state.Node(tank.Id).PressureM < tank.MinLevelM + 0.01)),
            LengthUnder100Mm: pipes.Where(pipe => pipe.DiameterM < 0.099).Sum(pipe => pipe.LengthM) / pipes.Sum(pipe => pipe.LengthM),
            FireShare: ShareWithFireFlow(model, users, fireM3S),
            PipesPerPump: (double)pipes.Length / Math.Max(1, model.Links.OfType<Pump>().Count()),
            MedianDiameterM: pipes[pipes.Length / 2].DiameterM);
    }

    /// <summary>Tries a fire at the start, at evenly sampled users.</summary>
    private static double ShareWithFireFlow(WaterModel model, Junction[] users, double fireM3S)
    {
        WaterModel start = model.With(model.Times with { Duration = TimeSpan.Zero });
        return Enumerable.Range(0, MostFires).Select(fire => users[users.Length * fire / MostFires]).DistinctBy(user => user.Id).Average(user =>
        {
            WaterModel burning = start.With(user with { Demands = [.. user.Demands, new WaterDemand(fireM3S)] });
            return burning.Simulate().Snapshots[0].Node(user.Id).PressureM >= FirePressureM ? 1 : 0;
        });
    }

    private static double AreaM2(Tank tank) => Math.PI / 4 * tank.DiameterM * tank.DiameterM;
}
