using InfraSynth.Numerics;

namespace InfraSynth.Coupled;

/// <summary>
/// Draws the damage of one event. Each target takes its luck from a stream of its own, in such a way that a stronger class suffers
/// only a part of what a weaker one does.
/// </summary>
internal sealed class DamageDraw
{
    private const double LargePipeM = 20 * HazusData.Inch + 1e-6;

    /// <summary>A pipe with more repairs than this is destroyed, and counting on would only cost time.</summary>
    private const int MostRepairsOnAPipe = 10_000;

    private readonly CoupledModel model;
    private readonly DamageSettings settings;
    private readonly RandomStream luck;
    private readonly Reading read;

    public DamageDraw(CoupledModel model, DamageSettings settings, SampledField field, long seed)
    {
        (this.model, this.settings) = (model, settings);
        var random = new RandomStream(seed);
        luck = random.Fork("assets");
        read = field.Draw(random.Fork("field"), settings);
    }

    public List<DamageItem> Items { get; } = [];

    /// <summary>The key of an asset's stream. It depends on its name alone (the FNV-1a hash), so other changes to a model leave its luck as it is.</summary>
    public static long LuckOf(Asset asset) => unchecked((long)asset.ToString().Aggregate(14695981039346656037, (hash, letter) => (hash ^ letter) * 1099511628211));

    public void Strike(Exposed exposed)
    {
        RandomStream random = luck.Fork(exposed.Luck);
        if (exposed.Target.Class is FacilityClass facility)
            StrikeFacility(exposed, facility, random);
        else if (exposed.Target.Class is PipeClass material)
            StrikePipe(exposed, material, random);
        else
            StrikeLine(exposed, (LineClass)exposed.Target.Class, random);
    }

    /// <summary>Consumers on one site share one standby, and so one chance.</summary>
    public void TryStandby(IReadOnlyList<(Asset Consumer, double StartChance)> site)
    {
        double drawn = luck.Fork(LuckOf(site[0].Consumer)).Fork("standby").NextDouble();
        foreach ((Asset consumer, _) in site.Where(each => drawn >= each.StartChance))
            Items.Add(new DamageItem(EventKind.NoStart, consumer) { StartHour = settings.StartHour, WaitHours = settings.StandbyRepairHours });
    }

    private void StrikeFacility(Exposed exposed, FacilityClass facility, RandomStream random)
    {
        // One number is set against all four curves, since each gives a state or worse.
        (double drawn, double slowness) = (random.NextDouble(), Lognormal.StandardNormal(random));
        ByState chances = Vulnerability.Chances(facility, read, exposed.FirstPoint);
        DamageState state = DamageState.Complete;
        while (state != DamageState.None && drawn >= chances[state])
            state--;

        FacilityComponent component = settings.Fragilities.Get<FacilityComponent>(facility.Component);
        if (state != DamageState.None)
            AddFacility(exposed.Target, state, (component.CapacityLeft ?? settings.CapacityLeft)[state], 0, Hours(state), component.DamageRatios[state] * component.ReplacementCost);

        double depthM = read(HazardMeasure.FloodDepth, exposed.FirstPoint);
        double floodCost = Vulnerability.FloodRatio(component, depthM) * component.ReplacementCost;
        if (component.FloodRatios.Count > 0 && depthM >= settings.FloodStopDepthM)
            AddFacility(exposed.Target, DamageState.Moderate, 0, settings.FloodHours, Hours(DamageState.Moderate), floodCost);
        else if (floodCost > 0)
            AddFacility(exposed.Target, DamageState.Slight, 1, settings.FloodHours, 0, floodCost);

        double Hours(DamageState of) => 24 * Lognormal.WithMoments(component.MeanDays[of], component.SpreadDays[of], slowness);
    }

    private void AddFacility(Target facility, DamageState state, double capacity, double waitHours, double repairHours, double cost)
    {
        Asset first = model.Index[facility.Assets[0]];
        int stoppedPumps = (int)((1 - capacity) * facility.Assets.Length + 1e-9);
        foreach ((int place, Asset asset) in facility.Assets.Select(number => model.Index[number]).Index())
        {
            double left = asset.Kind == AssetKind.Pump && facility.Assets.Length > 1 ? (place < stoppedPumps ? 0 : 1)
                : AssetEvent.CanBeDerated(model, asset) ? capacity
                : capacity >= 0.5 ? 1 : 0;
            EventKind kind = asset.Kind == AssetKind.Tank && left == 0 ? EventKind.Break : EventKind.Outage;
            var item = new DamageItem(kind, asset) { State = state, Capacity = left, StartHour = settings.StartHour };
            bool needsCrew = settings.CrewsRepairFacilities;
            Items.Add(place > 0 ? item with { PartOf = first }
                : item with { WaitHours = waitHours + (needsCrew ? 0 : repairHours), WorkHours = needsCrew ? repairHours : 0, Cost = cost });
        }
    }

    private void StrikePipe(Exposed pipe, PipeClass material, RandomStream random)
    {
        (double shaking, double ground) = Vulnerability.Repairs(pipe, read);
        if (shaking > 0)
            AddRepairs(pipe, shaking, material.Shaking.BreakShare, random);
        if (ground > 0)
            AddRepairs(pipe, ground, material.GroundFailure.BreakShare, random.Fork(1));
    }

    /// <summary>The repairs are the arrivals of a Poisson process of rate 1, up to their mean number.</summary>
    private void AddRepairs(Exposed pipe, double mean, double breakShare, RandomStream random)
    {
        Asset asset = model.Index[pipe.Target.Assets[0]];
        double boreM2 = Math.PI / 4 * pipe.DiameterM * pipe.DiameterM;
        double leakShare = asset.Kind == AssetKind.GasPipe ? settings.GasLeakAreaShare : settings.LeakAreaShare;
        for (double arrival = Gap(random); arrival < Math.Min(mean, MostRepairsOnAPipe); arrival += Gap(random))
        {
            bool isBreak = random.NextDouble() < breakShare;
            double hours = (isBreak ? settings.BreakWorkHours : settings.LeakWorkHours) * (pipe.DiameterM > LargePipeM ? settings.LargePipeWorkFactor : 1);
            Items.Add(new DamageItem(isBreak ? EventKind.Break : EventKind.Leak, asset)
            {
                AreaM2 = boreM2 * (isBreak ? settings.BreakAreaShare : leakShare),
                StartHour = settings.StartHour,
                WorkHours = hours,
                Cost = hours * settings.CostPerWorkHour,
            });
        }

        static double Gap(RandomStream random) => -Math.Log(1 - random.NextDouble());
    }

    /// <summary>Each fallen tower or pole is a job of its own, and the line is out until all stand again.</summary>
    private void StrikeLine(Exposed line, LineClass structure, RandomStream random)
    {
        (int count, double chance) = Vulnerability.Structures(line, read);
        var fallen = new DamageItem(EventKind.Outage, model.Index[line.Target.Assets[0]])
        {
            StartHour = settings.StartHour,
            WorkHours = structure.WorkHours,
            Cost = structure.WorkHours * settings.CostPerWorkHour,
        };
        for (int place = 0; place < count && chance > 0; place++)
        {
            if (random.NextDouble() < chance)
                Items.Add(fallen);
        }
    }
}
