using InfraSynth.Hydraulics.Engine;
using InfraSynth.Networks;
using InfraSynth.Networks.WaterModels;

namespace InfraSynth.Coupled;

/// <summary>The water network in a simulation. Its nodes' numbers as assets are their places in the water model.</summary>
internal sealed class WaterSide : Side
{
    /// <summary>The longest step by default while a break is open, in seconds. An hour misplaces the moment that a tank empties.</summary>
    private const long DrainingStep = 300;

    /// <summary>How long after the last break that step is kept, in seconds. By then the tanks that it drains are empty.</summary>
    private const long DrainingTime = 24 * 3600;

    /// <summary>An empty tank counts as empty until it holds this share again, since it may fill and drain in every step.</summary>
    private const double RefilledShare = 0.05;

    private readonly WaterModel water;
    private readonly SplitNetwork split;
    private readonly WaterStepper stepper;
    private readonly NetworkState state;
    private readonly int firstLink;
    private readonly int[] struck, holes, switchable, tanks;
    private readonly Supply[] coolers;

    // For each water asset: the pipe whose isolation shuts it off, or -1, and whether it is an empty tank.
    private readonly int[] isolatedBy;
    private readonly bool[] isEmpty;
    private int[]? tankCulprits;
    private long solvedAt = -1;
    private bool isBreakOpen;

    public WaterSide(Scene scene)
        : base(scene, Sector.Water)
    {
        water = scene.Plan.Water!;
        firstLink = scene.Index.FirstWaterLink;
        struck = Array.FindAll(scene.Conditions.Struck, asset => scene.Index[asset].Sector == Sector.Water);
        holes = Array.FindAll(struck, scene.Conditions.EverLeaks);
        split = new SplitNetwork(water, [.. holes.Where(asset => asset >= firstLink).Select(pipe => pipe - firstLink)]);
        switchable = [.. SwitchableLinks().Distinct()];
        stepper = new WaterStepper(split.Model, switchable.SelectMany(link => (int[])[link - firstLink, split.LastPartOf(link - firstLink)]), holes.Length, scene.Cancellation);
        state = stepper.State;
        tanks = [.. scene.Index.OfKind(AssetKind.Tank)];
        coolers = Array.FindAll(scene.Supplies, supply => supply.Need.Sector == Sector.Water);
        isolatedBy = new int[firstLink + water.Links.Count];
        isEmpty = new bool[isolatedBy.Length];
    }

    public override IEnumerable<int> Watched => tanks.Concat(coolers.SelectMany(cooler => cooler.Need.Suppliers));

    public double LevelM(int tank) => (state.Head[tank] - state.Datum[tank]) * WaterUnits.Foot;

    /// <summary>The seconds until a control, a pattern, a tank or the step calls for a new solution.</summary>
    public long SecondsToNextEvent(long now) =>
        Math.Min(stepper.NextStep(now), IsDraining(now) && Scene.Plan.Options.Step is null ? DrainingStep : long.MaxValue);

    /// <summary>Fills and drains the tanks, and returns the seconds that passed. A rule may cut the step short.</summary>
    public long Advance(long now, long seconds) => stepper.Advance(now, seconds, Scene.Cancellation);

    public override void Refresh()
    {
        base.Refresh();
        Array.Fill(isolatedBy, -1);
        foreach (int pipe in struck.Where(asset => Scene.Conditions[asset].IsIsolated))
        {
            foreach (int member in Scene.Plan.Segments!.Around(pipe))
                isolatedBy[member] = pipe;
        }

        bool changed = false;
        foreach (int link in switchable)
            changed |= HoldShut(link);
        foreach (int asset in holes)
            changed |= stepper.SetOrifice(asset < firstLink ? asset : split.MiddleOf(asset - firstLink), Scene.Conditions[asset].HoleAreaM2);
        foreach (int tank in tanks.Where(tank => Scene.Conditions[tank].IsBroken))
            stepper.Storage[tank]?.Drain();
        isBreakOpen = holes.Any(pipe => Scene.Conditions[pipe] is { IsBroken: true, IsIsolated: false });
        if (!changed)
            return;
        solvedAt = -1;
        stepper.ExpectShortage();
    }

    public override bool Solve(long now)
    {
        if (!SetCoolingDraws() && solvedAt == now)
            return false;
        Balance balance = stepper.Solve(now, Scene.Cancellation);
        Converged = balance is Balance.Converged or Balance.Unstable && stepper.ImpossibleHeads().Length == 0;
        if (balance == Balance.Singular)
            stepper.Restart();
        NoteEmptyTanks();
        solvedAt = now;
        return true;
    }

    public override bool CanSupply(int node) => Share(node) >= OutBelow;

    public override bool Runs(int consumer) =>
        Scene.Works(consumer) && (consumer < firstLink || state.DeviceOf[consumer - firstLink] is { IsClosed: false });

    public override double Share(int node)
    {
        if (stepper.IsCutOff[node])
            return 0;
        PressureDrivenDemand law = water.Options.PressureDriven!;
        double reached = (LevelM(node) - law.MinimumM) / (law.RequiredM - law.MinimumM);
        if (reached >= 1)
            return 1;
        return state.Demand[node] > 0 ? stepper.Served[node] / state.Demand[node] : Math.Pow(Math.Max(0, reached), law.Exponent);
    }

    public override ServiceStep Totals(double hour)
    {
        double asked = 0, served = 0, supplied = 0, stored = 0, cooling = 0, lost = 0;
        for (int node = 0; node < state.Demand.Length; node++)
        {
            double outflow = state.Outflow[node], demand = state.Demand[node];
            if (state.IsJunction[node])
            {
                double share = demand > 0 ? Share(node) : 0;
                double drawn = Math.Clamp(stepper.Draw[node], 0, Math.Max(0, demand));
                asked += Math.Max(0, demand) - drawn;
                served += share * (demand - drawn);
                cooling += share * drawn;
                supplied -= stepper.IsCutOff[node] ? 0 : Math.Min(0, demand);
                lost += stepper.IsCutOff[node] ? 0 : outflow - stepper.Served[node] - Math.Min(0, demand);
            }
            else if (stepper.Storage[node] is not { } tank)
            {
                supplied -= outflow;
            }
            else if (tank.IsFull && outflow > 0)
            {
                lost += outflow;
            }
            else
            {
                stored += outflow;
            }
        }

        double cfs = state.Units.Cfs;
        return new ServiceStep(hour, asked * cfs, served * cfs, supplied * cfs, stored * cfs, cooling * cfs, lost * cfs);
    }

    public override OutageCause? CauseOf(int asset)
    {
        if (isolatedBy[asset] >= 0)
            return OutageCause.Isolation;
        if (asset >= firstLink || !state.IsJunction[asset])
            return isEmpty[asset] ? OutageCause.EmptyTank : null;
        if (Share(asset) >= OutBelow)
            return null;
        int culprit = Culprit(asset);
        if (culprit >= 0 && isEmpty[culprit])
            return OutageCause.EmptyTank;
        bool isShutLink = culprit >= 0 && Scene.Index[culprit].Kind is AssetKind.Pipe or AssetKind.Valve or AssetKind.Junction
            && (Scene.Conditions[culprit].IsOut || isolatedBy[culprit] >= 0);
        return stepper.IsCutOff[asset] && isShutLink ? OutageCause.Isolation : OutageCause.LowPressure;
    }

    public override int Culprit(int asset)
    {
        if (isolatedBy[asset] >= 0)
            return isolatedBy[asset];
        if (asset >= firstLink)
            return -1;
        return isEmpty[asset] ? (tankCulprits ??= Blame.Spread(Scene.Plan.Graph, Failures(), IsOpen, Sector, Scene))[asset] : base.Culprit(asset);
    }

    protected override void ForgetCulprits()
    {
        base.ForgetCulprits();
        tankCulprits = null;
    }

    protected override bool IsOpen(int link) => ShutBy(link) < 0;

    // A tank that has run dry is the nearest cause of the loss around it, whatever drained it.
    protected override IEnumerable<Suspect> Suspects()
    {
        Suspect[] failures = [.. Failures()];
        double largest = failures.Select(failure => failure.Size).DefaultIfEmpty(1).Max();
        return failures.Concat(tanks.Where(tank => isEmpty[tank]).Select(tank => new Suspect(tank, tank, 3 * largest)));
    }

    private bool IsDraining(long now) => isBreakOpen && now - Scene.Conditions.LastWaterBreak < DrainingTime;

    private IEnumerable<Suspect> Failures()
    {
        // What a hole of 1 m² loses under 30 m of pressure, in m³/s.
        const double LossPerArea = 18;
        foreach (int asset in holes.Where(asset => Scene.Conditions[asset].HoleAreaM2 > 0 && (asset < firstLink || IsOpen(asset))))
            yield return new Suspect(asset, Scene.Index.Ends[asset].From, LossPerArea * Scene.Conditions[asset].HoleAreaM2);
        foreach (int link in switchable.Where(link => !IsOpen(link)))
        {
            int culprit = ShutBy(link);
            WaterLink shut = water.Links[link - firstLink];
            double usualFlow = shut is Pump pump ? pump.DutyFlowM3S : state.StartingFlow(link - firstLink) * state.Units.Cfs;
            foreach (Suspect suspect in Beside(culprit, link, usualFlow, node => node == culprit || !stepper.IsCutOff[node]))
                yield return suspect;
        }
    }

    /// <summary>The links that an event, an isolation or a lack of power may ever shut.</summary>
    private IEnumerable<int> SwitchableLinks()
    {
        IEnumerable<int> consumers = Scene.Supplies.Select(supply => supply.Need.Consumer).Where(asset => Scene.Index[asset].Sector == Sector.Water);
        IEnumerable<int> segments = holes.Where(asset => asset >= firstLink).SelectMany(Scene.Plan.Segments!.Around);
        return struck.Concat(consumers).Concat(segments).SelectMany(asset => asset >= firstLink ? [asset] : LinksAt(asset));
    }

    /// <summary>The asset whose failure or isolation shuts a node or a link, or -1.</summary>
    private int Stopper(int asset) => !Scene.Works(asset) ? asset : isolatedBy[asset];

    /// <summary>The asset that shuts a link or either of its ends, or -1.</summary>
    private int ShutBy(int link)
    {
        (int from, int to) = Scene.Index.Ends[link];
        return Stopper(link) is >= 0 and int own ? own : Math.Max(Stopper(from), Stopper(to));
    }

    /// <summary>Shuts each half of a link that is out, or that meets a node that is. True if that changed anything.</summary>
    private bool HoldShut(int link)
    {
        (int from, int to) = Scene.Index.Ends[link];
        (int first, int last) = (link - firstLink, split.LastPartOf(link - firstLink));
        if (first == last)
            return stepper.HoldShut(first, !IsOpen(link));
        bool isOut = Stopper(link) >= 0;
        return stepper.HoldShut(first, isOut || Stopper(from) >= 0) | stepper.HoldShut(last, isOut || Stopper(to) >= 0);
    }

    private bool SetCoolingDraws()
    {
        bool changed = false;
        foreach (Supply cooler in coolers)
        {
            foreach (int junction in cooler.Need.Suppliers)
                changed |= stepper.SetDraw(junction, CoolingAt(junction));
        }

        return changed;
    }

    private double CoolingAt(int junction)
    {
        double total = 0;
        foreach (Supply cooler in coolers)
        {
            Need need = cooler.Need;
            if (cooler.Tie >= 0 && need.Suppliers[cooler.Tie] == junction && Scene.SideOf(need.Consumer).Runs(need.Consumer))
                total += need.Draws[cooler.Tie];
        }

        return total;
    }

    private void NoteEmptyTanks()
    {
        foreach (int node in tanks)
        {
            if (stepper.Storage[node] is not { } tank || tank.MaxVolume == tank.MinVolume)
                continue;
            bool wasEmpty = isEmpty[node];
            isEmpty[node] = tank.IsEmpty || (wasEmpty && tank.Volume < double.Lerp(tank.MinVolume, tank.MaxVolume, RefilledShare));
            if (isEmpty[node] != wasEmpty)
                ForgetCulprits();
        }
    }
}
