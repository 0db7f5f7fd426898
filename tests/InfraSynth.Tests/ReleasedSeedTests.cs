using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using InfraSynth.Generation;
using InfraSynth.Geography;
using InfraSynth.Networks;
using InfraSynth.Networks.WaterModels;
using InfraSynth.Resilience;
using InfraSynth.WaterSynthesis;

namespace InfraSynth.Tests;

/// <summary>
/// Users' own tests depend on what a seed gives. Each expected value is what release 0.1.0 gave, so a failure here is a
/// broken promise, and never a reason to change the value.
/// </summary>
public sealed class ReleasedSeedTests
{
    private static readonly Lazy<InfrastructureSystem> County = new(() => Builder().Build());

    [Theory]
    [InlineData("calibrated", "annealed", "2d72bd440ea148d9")]
    [InlineData("calibrated", "optimal", "1fe307f1efc2505c")]
    [InlineData("published", "annealed", "17de3385eb79d46a")]
    [InlineData("published", "optimal", "e221a8362b22a5c8")]
    [InlineData("ouyang", "annealed", "2dba8ebda96a91ed")]
    [InlineData("ouyang", "optimal", "2dba8ebda96a91ed")]
    [InlineData("fu", "annealed", "f3929512efa42039")]
    [InlineData("fu", "optimal", "f3929512efa42039")]
    public void Each_wiring_and_siting_gives_its_released_system(string wiring, string siting, string expected)
    {
        Wiring wires = wiring switch { "calibrated" => Wiring.Calibrated, "published" => Wiring.Published, "ouyang" => Wiring.Ouyang, _ => Wiring.Fu };
        Siting sites = siting == "annealed" ? Siting.Annealed : Siting.Optimal;

        InfrastructureSystem system = Builder().WithWiring(wires).WithSiting(sites).Build();

        IEnumerable<Node> nodes = system.Networks.SelectMany(network => network.Nodes);
        IEnumerable<Link> links = system.Networks.SelectMany(network => network.Links)
            .Concat(system.Interdependencies.WaterToPower)
            .Concat(system.Interdependencies.GasToPower);
        Assert.Equal(expected, Digest(
        [
            .. nodes.Select(node => Line(node.Id, node.Role, node.Position.X, node.Position.Y, node.ElevationM, node.Population, node.Capacity)),
            .. links.Select(link => Line(link.Id, link.From, link.To, link.LengthM, link.DiameterM, link.SusceptanceWPerRad, link.Capacity)),
            .. system.Interdependencies.Feeds.Select(feed => Line(feed.Pipe, feed.Node, feed.Share)),
        ]));
    }

    [Theory]
    [InlineData("default", "88d7192c80f15a84")]
    [InlineData("published", "b9a948dca5c71728")]
    public void Water_from_roads_gives_its_released_model(string method, string expected)
    {
        var site = new WaterSite(new WaterPlant(-50, 30, 0.05), new WaterPlant(1900, 1750, 0.02))
        {
            Terrain = new Terrain((x, y) => 100 + 0.05 * x + 12 * Math.Sin(y / 400)),
        };
        WaterSynthesisOptions options = method == "published" ? WaterSynthesisOptions.Published : null;

        WaterModel model = WaterSynthesisProblem.For(RoadGraph.Of(Streets.Grid(10, 200)), site).Solve(null, options).Solution.Model;

        Assert.Equal(expected, Digest(
        [
            .. model.Nodes.OfType<Junction>().Select(node => Line(node.Id, node.ElevationM, node.Demands.Sum(use => use.BaseM3S))),
            .. model.Nodes.OfType<Reservoir>().Select(node => Line(node.Id, node.HeadM)),
            .. model.Links.Select(link => Line(link.Id, link.From, link.To, (link as Pipe)?.LengthM, (link as Pipe)?.DiameterM, (link as Valve)?.Setting)),
        ]));
    }

    [Theory]
    [InlineData("random", "77c08fcabcb54de0")]
    [InlineData("attack", "2460609f04ddc1d9")]
    [InlineData("circle", "773bfa91862ce3bc")]
    [InlineData("earthquake", "3602a8ec01ab4954")]
    [InlineData("sparing", "1a0dbbcf5b7b9622")]
    public void Each_hazard_gives_its_released_damage(string name, string expected)
    {
        InfrastructureSystem county = County.Value;
        Hazard quake = Hazard.Of(new Earthquake(-90, 35.1, 7.5));
        Hazard hazard = name switch
        {
            "random" => Hazard.Random(0.1, 0.15),
            "attack" => Hazard.Attack(Sector.Power, Enum.GetValues<AttackRank>()[^1], 4),
            "circle" => Hazard.Circle(-89.95, 35.15, 9000, 0.6),
            "earthquake" => quake,
            _ => quake.Sparing([.. county.Water.Links.Select(link => link.Id), .. county.Power.Supplies.Select(node => node.Id)]),
        };

        IEnumerable<DamagedSystem> strikes = Enumerable.Range(0, 5).Select(seed => hazard.Strike(county, seed));

        Assert.Equal(expected, Digest(strikes.Select(Failures)));
    }

    [Theory]
    [InlineData("cascade", 50, "f807927d19b4f41f")]
    [InlineData("flow", 6, "78c68061b063831f")]
    public void A_campaign_gives_its_released_runs(string model, int count, string expected)
    {
        Campaign campaign = model == "flow" ? Campaign.For(County.Value) : Campaign.Topological(County.Value);

        IEnumerable<StressRun> runs = campaign.Runs(Hazard.Random(0.05, 0.05), count, new CampaignOptions { Seed = 11 });

        Assert.Equal(expected, Digest(runs.Select(run => Line(run.Seed, Failures(run.Damage), Math.Round(run.Service.Value.Overall, 3)))));
    }

    private static SystemBuilder Builder() => new SystemBuilder(Region.SampleCounty, seed: 42)
        .AddWater(supply: 9, transmission: 6, demand: 34)
        .AddPower(supply: 9, transmission: 14, demand: 37)
        .AddGas(supply: 3, transmission: 7, demand: 6)
        .Couple(redundancy: 2);

    private static string Failures(DamagedSystem damage) =>
        string.Join(' ', damage.FailedNodes.Select(node => node.Id).Concat(damage.FailedLinks.Select(link => link.Id)));

    // Five digits leave room for the last bits of another processor's maths library.
    private static string Line(params object[] values) => string.Join(',', values.Select(value =>
        value is double number ? number.ToString("G5", CultureInfo.InvariantCulture) : Convert.ToString(value, CultureInfo.InvariantCulture)));

    private static string Digest(IEnumerable<string> lines) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', lines))), 0, 8);
}
