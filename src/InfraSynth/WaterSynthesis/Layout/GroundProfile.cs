using InfraSynth.Geography;
using InfraSynth.Hydraulics;
using InfraSynth.Networks.WaterModels;
using InfraSynth.Spatial;

namespace InfraSynth.WaterSynthesis;

/// <summary>The ground along the pipes, between their junctions. Bridges and tunnels do not follow it.</summary>
internal sealed class GroundProfile(PipePlan plan, Terrain terrain)
{
    private const double StepM = 25;

    /// <summary>A crest or a hollow counts if it lies this far above or below both ends of its pipe, in m.</summary>
    private const double ProminenceM = 5;

    public double? HeightAt(PlanePoint position)
    {
        (double x, double y) = plan.AsGiven(position);
        return terrain.ElevationAt(x, y);
    }

    /// <summary>Puts a junction at each crest and hollow, so that the design sees the pressure there.</summary>
    public void SplitAtCrestsAndHollows(CancellationToken cancellation)
    {
        // The part beyond a cut becomes the last link, so the loop comes to it too.
        for (int link = 0; link < plan.Links.Count; link++)
        {
            cancellation.ThrowIfCancellationRequested();
            while (FarthestOut(plan.Links[link]) is var (share, heightM))
            {
                int node = Facilities.Split(plan, link, share);
                plan.Nodes[node] = plan.Nodes[node] with { ElevationM = Math.Round(heightM, 2) };
            }
        }
    }

    /// <summary>Says where a model has mains that could not stay full, although its junctions do not show it.</summary>
    public void NoteDryCrests(HydraulicSnapshot state)
    {
        List<(string Pipe, double PressureM)> dry = [];
        foreach ((int index, PlanLink link) in plan.Links.Index().Where(link => link.Item is { IsRemoved: false, IsClosed: false, Pump: null }))
        {
            WaterLink pipe = state.Model.Link(PipePlan.Id("P", index));
            (NodeState start, NodeState end) = (state.Node(pipe.From), state.Node(pipe.To));
            if (!plan.Nodes[link.From].IsJunction || !plan.Nodes[link.To].IsJunction || Math.Min(start.PressureM, end.PressureM) < 0)
                continue;
            double lowestM = Samples(link).Select(at => double.Lerp(start.HeadM, end.HeadM, at.Share) - at.HeightM).DefaultIfEmpty(0).Min();
            if (lowestM < 0)
                dry.Add((pipe.Id, lowestM));
        }

        if (dry.Count == 0)
            return;
        (string worst, double pressureM) = dry.MinBy(pipe => pipe.PressureM);
        plan.Note($"Between their junctions, {Prose.Count(dry.Count, "pipe")} would cross a ridge higher than the water can rise: {worst} would have {pressureM:0} m of pressure there. The engineered design adds boosters for such crests.");
    }

    private (double Share, double HeightM)? FarthestOut(PlanLink link)
    {
        (double startM, double endM) = (plan.Nodes[link.From].ElevationM, plan.Nodes[link.To].ElevationM);
        (double, double)? farthest = null;
        double mostM = ProminenceM;
        foreach ((double share, double heightM) in Samples(link))
        {
            double outM = Math.Max(heightM - Math.Max(startM, endM), Math.Min(startM, endM) - heightM);
            if (outM > mostM)
                (farthest, mostM) = ((share, heightM), outM);
        }

        return farthest;
    }

    private IEnumerable<(double Share, double HeightM)> Samples(PlanLink link)
    {
        int parts = link.IsOffGround ? 0 : (int)(link.LengthM / StepM);
        for (int part = 1; part < parts; part++)
        {
            double share = (double)part / parts;
            if (HeightAt(link.Path.SplitAt(share).After[0]) is { } heightM)
                yield return (share, heightM);
        }
    }
}
