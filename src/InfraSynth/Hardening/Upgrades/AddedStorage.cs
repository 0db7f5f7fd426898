using InfraSynth.Hydraulics;
using InfraSynth.Networks.WaterModels;

namespace InfraSynth.Coupled;

/// <summary>Stores more water without changing the pressures of a normal day.</summary>
internal static class AddedStorage
{
    private const double TowerDepthM = 4, RiserLengthM = 10, LeastRiserDiameterM = 0.15;

    /// <summary>How far a tower's top lies under the junction's lowest normal head, so that it always fills.</summary>
    private const double FillingHeadM = 0.5;

    private static readonly TimeSpan NormalRunning = TimeSpan.FromDays(7);

    /// <summary>The levels stay, and so do the controls that watch them.</summary>
    public static CoupledModel Widen(CoupledModel model, Asset asset, double volumeM3)
    {
        var tank = (Tank)model.Water!.Node(asset.Id);
        double depthM = tank.MaxLevelM - tank.MinLevelM;
        Require.That(depthM > 0 && tank.DiameterM > 0, $"{asset} has a fixed level, so it cannot be widened. Name another tank, or a junction.");
        double addedAreaM2 = volumeM3 / depthM;
        Tank wider = tank with
        {
            DiameterM = Math.Sqrt(tank.DiameterM * tank.DiameterM + 4 / Math.PI * addedAreaM2),
            VolumeCurve = tank.VolumeCurve is { } curve ? new Curve(curve.Points.Select(point => (point.X, point.Y + addedAreaM2 * point.X))) : null,
        };
        return model.With(model.Water.With(wider));
    }

    public static CoupledModel BuildTower(CoupledModel model, Asset asset, double volumeM3)
    {
        WaterModel water = model.Water!;
        var junction = (Junction)water.Node(asset.Id);
        double floorM = LowestHeadM(water, junction) - FillingHeadM - TowerDepthM;
        Require.That(floorM > junction.ElevationM, $"{asset} has under {FillingHeadM + TowerDepthM} m of pressure in a normal week, so it cannot fill a tower. Name another junction.");

        string id = FreeId(water);
        double diameterM = Math.Sqrt(4 / Math.PI * volumeM3 / TowerDepthM);
        var tower = new Tank(id, floorM, TowerDepthM, 0, TowerDepthM, diameterM) { Tag = "elevated", Position = junction.Position };
        Pipe[] pipes = [.. water.Links.OfType<Pipe>()];
        Pipe widest = pipes.Where(pipe => pipe.From == junction.Id || pipe.To == junction.Id).MaxBy(pipe => pipe.DiameterM)
            ?? throw Require.Bad($"No pipe meets {asset}, so a tower there would serve nobody else. Name another junction.");
        var riser = new Pipe(id, id, junction.Id, RiserLengthM, Math.Max(LeastRiserDiameterM, widest.DiameterM), widest.Roughness) { Tag = ModelUpgrades.Ductile };
        return model.With(water.With(tower, riser)).With(new Site(Asset.Tank(id)) { Position = model.PositionOf(asset) });
    }

    private static double LowestHeadM(WaterModel water, Junction junction)
    {
        SimulationTimes week = water.Times with { Duration = NormalRunning, ReportStart = TimeSpan.Zero, ReportStep = TimeSpan.FromHours(1) };
        return water.With(week).Simulate().Snapshots.Min(snapshot => snapshot.Node(junction.Id).HeadM);
    }

    private static string FreeId(WaterModel water)
    {
        HashSet<string> taken = new(water.Nodes.Select(node => node.Id).Concat(water.Links.Select(link => link.Id)), StringComparer.OrdinalIgnoreCase);
        return Enumerable.Range(1, taken.Count + 1).Select(number => $"tower{number}").First(id => !taken.Contains(id));
    }
}
