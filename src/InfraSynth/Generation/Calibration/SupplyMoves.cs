using InfraSynth.Networks;
using InfraSynth.Numerics;

namespace InfraSynth.Generation.Calibration;

/// <summary>Anneals where a draft's supplies stand, by letting a supply trade roles with another node. No link moves.</summary>
internal sealed class SupplyMoves(Draft draft, Tally tally, LocalGoal local, SupplyGoal goal, RandomStream random)
{
    private readonly NodeRole[] roles = draft.Layout.Roles;
    private readonly int[] movable = [.. Enumerable.Range(0, draft.NodeCount).Where(node => draft.Layout.Roles[node] == NodeRole.Supply && !goal.Pinned[node])];

    public void Anneal(int trades, double temperature, CancellationToken cancellation)
    {
        double energy = LocalEnergy() + goal.Energy();
        for (int trade = 0; trade < trades && movable.Length > 0; trade++)
        {
            cancellation.ThrowIfCancellationRequested();
            ref int supply = ref movable[random.Next(movable.Length)];
            int other = random.Next(2) == 0 ? random.Next(roles.Length) : draft.Layout.Nearby(supply)[random.Next(draft.Layout.NearbyCount)];
            if (roles[other] == NodeRole.Supply)
                continue;

            double limit = energy - temperature * Math.Log(1 - random.NextDouble());
            Trade(supply, other);
            double trial = LocalEnergy();
            trial += goal.Energy(limit - trial);
            if (trial <= limit)
                (energy, supply) = (trial, other);
            else
                Trade(supply, other);
        }
    }

    private double LocalEnergy() => local.Energy(tally.Values, 0, Feature.SecondStage);

    private void Trade(int a, int b)
    {
        (NodeRole first, NodeRole second) = (roles[a], roles[b]);
        tally.ChangeRole(a, second);
        tally.ChangeRole(b, first);
    }
}
