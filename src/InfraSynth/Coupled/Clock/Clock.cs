using InfraSynth.Networks;

namespace InfraSynth.Coupled;

/// <summary>One simulation. It goes to the earliest event of any sector, and there settles the ties to a fixed point.</summary>
internal sealed class Clock
{
    private const long Hour = 3600;
    private const int AllSectors = 7;

    private readonly Scene scene;
    private readonly WaterSide? water;
    private readonly PowerSide? power;
    private readonly GasSide? gas;
    private readonly Recorder recorder;
    private readonly int mostRounds;

    public Clock(SimulationPlan plan, AssetEvent[] events, bool keepsDetail, CancellationToken cancellation)
    {
        scene = new Scene(plan, events, cancellation);
        scene.Sides[(int)Sector.Water] = water = plan.Model.Water is null ? null : new WaterSide(scene);
        scene.Sides[(int)Sector.Power] = power = plan.Model.Power is null ? null : new PowerSide(scene);
        scene.Sides[(int)Sector.Gas] = gas = plan.Model.Gas is null ? null : new GasSide(scene, power);
        recorder = new Recorder(scene, keepsDetail);

        // Each tie can come up and drop once in an instant, and each plant can be cut back for want of gas.
        mostRounds = 200 + (4 + Supply.MostCuts) * plan.Model.Ties.Count;
    }

    public SimulationRecord Run(IProgress<ProgressReport>? progress)
    {
        long end = scene.Plan.Seconds, reportedPercent = -1;
        for (long now = 0; ; now += Advance(now, end))
        {
            scene.Cancellation.ThrowIfCancellationRequested();
            Refresh(scene.Conditions.MoveTo(now) | (now == 0 ? AllSectors : 0));
            recorder.NoteInstant(now, Settle(now));

            long percent = now == end ? 100 : 100 * now / end;
            if (percent != reportedPercent)
                progress?.Report(new ProgressReport("Simulating", percent / 100.0));
            reportedPercent = percent;
            if (now == end)
                return recorder.Record;
        }
    }

    /// <summary>
    /// Solves the sectors and updates the ties in turn, until nothing changes. It starts from what ran a moment ago, so a loop
    /// of dependencies that runs goes on running, and one that has stopped stays stopped.
    /// </summary>
    private bool Settle(long now)
    {
        foreach (Supply supply in scene.Supplies)
            supply.StartInstant();
        power?.FuelLimitW.AsSpan().Fill(double.PositiveInfinity);

        for (int round = 0; round < mostRounds; round++)
        {
            power?.Solve(now);
            gas?.Solve(now);
            if (gas?.LimitPlants() == true || ChooseSuppliers(power) | ChooseSuppliers(gas))
                continue;

            // The water is solved last, since it costs the most. Its pumps may then have started or stopped.
            bool solvedWater = water?.Solve(now) == true;
            if (!ChooseSuppliers(water) && (!solvedWater || scene.Supplies.Length == 0))
                return true;
        }

        water?.Solve(now);
        return false;
    }

    /// <summary>Lets the consumers of one sector choose their suppliers. True if any changed.</summary>
    private bool ChooseSuppliers(Side? suppliers)
    {
        int touched = 0;
        foreach (Supply supply in scene.Supplies)
        {
            int consumer = supply.Need.Consumer;
            if (supply.Need.Sector == suppliers?.Sector && supply.Choose(suppliers, standbyStarts: !scene.Conditions[consumer].StandbyFails))
                touched |= 1 << (int)scene.Index[consumer].Sector;
        }

        Refresh(touched);
        return touched != 0;
    }

    private void Refresh(int sectors)
    {
        for (int sector = 0; sector < scene.Sides.Length; sector++)
        {
            if ((sectors & (1 << sector)) != 0)
                scene.Sides[sector]?.Refresh();
        }
    }

    /// <summary>Moves on to the next event, and returns the seconds that passed.</summary>
    private long Advance(long now, long end)
    {
        long step = Math.Min(Math.Min(end, scene.Conditions.NextChange) - now, Hour - now % Hour);
        foreach (Supply supply in scene.Supplies)
        {
            if (supply.IsOnStandby)
                step = (long)Math.Min(step, supply.SecondsOfStandby(Runs(supply)));
        }

        // A rule that fires in the step changes a pump for the next one only.
        Supply[] burning = Array.FindAll(scene.Supplies, supply => supply.IsOnStandby && Runs(supply));
        if (water is not null)
            step = water.Advance(now, Math.Min(step, water.SecondsToNextEvent(now)));
        foreach (Supply supply in scene.Supplies)
            supply.Advance(step, consumerRuns: burning.Contains(supply));
        recorder.NoteStep(step);
        return step;
    }

    private bool Runs(Supply supply) => scene.SideOf(supply.Need.Consumer).Runs(supply.Need.Consumer);
}
