using InfraSynth.Hydraulics;
using InfraSynth.Networks.WaterModels;
using InfraSynth.Oracle;

namespace InfraSynth.IO.Tests.Epanet;

/// <summary>The largest gaps between a result and EPANET's, over all the times that both have.</summary>
/// <param name="Times">How many times were compared.</param>
/// <param name="HeadM">The largest gap in head, among nodes that are joined to a source.</param>
/// <param name="FlowShare">The largest gap in flow, as a share of the total demand or, if that is less, of 1 L/s.</param>
/// <param name="Where">The time and node of the largest gap in head.</param>
internal sealed record Agreement(int Times, double HeadM, double FlowShare, string Where)
{
    public static EpanetOracle StartOracle()
    {
        EpanetOracle oracle = EpanetOracle.TryStart(AppContext.BaseDirectory);
        Assert.SkipWhen(oracle is null, EpanetOracle.InstallHint);
        return oracle;
    }

    public static Agreement Of(HydraulicResult result, EpanetRun epanet)
    {
        Assert.Null(epanet.Error);
        var worst = new Agreement(0, 0, 0, "");
        foreach (EpanetStep step in epanet.Steps.TakeWhile(step => !LosesWater(result.Model, epanet, step)))
        {
            if (result.Find(TimeSpan.FromSeconds(step.Time)) is not { } ours)
                continue;
            foreach ((string id, double head) in epanet.Nodes.Zip(step.Heads).Where(node => result.Model.NodeIndex.ContainsKey(node.First)))
            {
                if (ours.Node(id) is { IsConnected: true } node && !(Math.Abs(node.HeadM - head) <= worst.HeadM))
                    worst = worst with { HeadM = Math.Abs(node.HeadM - head), Where = $"node {id} at {step.Time} s" };
            }

            double gap = epanet.Links.Zip(step.Flows).Where(link => result.Model.LinkIndex.ContainsKey(link.First)).Max(link => Math.Abs(ours.Link(link.First).FlowM3S - link.Second));
            worst = worst with { Times = worst.Times + 1, FlowShare = Math.Max(worst.FlowShare, gap / Math.Max(1e-3, ours.RequiredM3S)) };
        }

        return worst;
    }

    public bool IsWithin(double headM) => Times > 0 && HeadM <= headM && FlowShare <= 1e-3;

    /// <summary>
    /// Whether EPANET goes on filling a full tank or draining an empty one, as 2.3.5 does when the level rounds to just
    /// inside its limit, or forces water through a closed link with an absurd head. From then on it does not conserve water, and is no reference.
    /// </summary>
    public static bool LosesWater(WaterModel model, EpanetRun epanet, EpanetStep step) => step.Heads.Any(head => Math.Abs(head) > 1e4) || model.Nodes.OfType<Tank>().Where(tank => tank.DiameterM > 0).Any(tank =>
    {
        int node = Array.IndexOf(epanet.Nodes, tank.Id);
        (double level, double inflow) = (step.Heads[node] - tank.ElevationM, step.Demands[node]);
        return (inflow > 1e-6 && !tank.CanOverflow && Math.Abs(level - tank.MaxLevelM) < 1e-9) || (inflow < -1e-6 && Math.Abs(level - tank.MinLevelM) < 1e-9);
    });
}
