using System.Numerics;
using InfraSynth.Networks.WaterModels;

namespace InfraSynth.Hydraulics.Engine;

/// <summary>
/// The heads, flows and link states of one simulation. The engine counts in ft and ft³/s, since EPANET's constants and
/// tolerances are stated in those and decide when a pump or a valve switches.
/// </summary>
internal sealed class NetworkState
{
    /// <summary>The loss of a closed link, in ft per ft³/s. It stays in the equations, so that their pattern never changes.</summary>
    public const double ClosedResistance = 1e8;

    /// <summary>A flow in ft³/s that counts as none.</summary>
    public const double NoFlow = 1e-6;

    /// <summary>EPANET's gravity, in ft/s².</summary>
    public const double Gravity = 32.2;

    /// <param name="model">The model.</param>
    /// <param name="switchable">Pipes that something besides the model may shut.</param>
    public NetworkState(WaterModel model, IEnumerable<int>? switchable = null)
    {
        (Model, Options, Ends) = (model, model.Options, model.Ends);
        Units = new WaterUnits(Options);
        Datum = [.. model.Nodes.Select(node => Feet(node.DatumM))];
        Head = [.. Datum];
        (Demand, Outflow) = (new double[Head.Length], new double[Head.Length]);
        IsJunction = [.. model.Nodes.Select(node => node is Junction)];
        FixedNodes = [.. Enumerable.Range(0, Head.Length).Where(node => !IsJunction[node])];

        // Whole vectors fit, so that the loop over pipes needs no tail.
        Flow = new double[Ends.Length + Vector<double>.Count];
        DeviceOf = new Device?[Ends.Length];
        HashSet<int> named = [.. NamedLinks(model).Select(model.IndexOfLink), .. switchable ?? []];
        for (int i = 0; i < Ends.Length; i++)
        {
            WaterLink link = model.Links[i];
            bool switches = named.Contains(i) || !IsJunction[Ends[i].From] || !IsJunction[Ends[i].To];
            DeviceOf[i] = link switch
            {
                Pump pump => new PumpDevice(this, i, pump),
                Valve valve => new ValveDevice(this, i, valve),
                Pipe pipe when switches || pipe.HasCheckValve || pipe.Status == LinkStatus.Closed => new PipeDevice(this, i, pipe),
                _ => null,
            };
            Flow[i] = DeviceOf[i] is { IsClosed: true } ? NoFlow : StartingFlow(i);
        }

        Devices = [.. DeviceOf.OfType<Device>()];
    }

    public WaterModel Model { get; }

    public HydraulicOptions Options { get; }

    public WaterUnits Units { get; }

    public (int From, int To)[] Ends { get; }

    /// <summary>The height from which each node's pressure is measured.</summary>
    public double[] Datum { get; }

    public double[] Head { get; }

    /// <summary>What each junction asks for now.</summary>
    public double[] Demand { get; }

    /// <summary>What leaves the network at each node: demand, emitter and leak flow, or a tank's or reservoir's net inflow.</summary>
    public double[] Outflow { get; }

    public double[] Flow { get; }

    public bool[] IsJunction { get; }

    /// <summary>The tanks and reservoirs.</summary>
    public int[] FixedNodes { get; }

    /// <summary>Each link's device, or null for a pipe that is always open.</summary>
    public Device?[] DeviceOf { get; }

    public Device[] Devices { get; }

    public static double Feet(double metres) => metres / WaterUnits.Foot;

    /// <summary>A bore's area in ft², which is also its flow at 1 ft/s.</summary>
    public static double AreaOf(double diameterM) => Math.PI / 4 * Feet(diameterM) * Feet(diameterM);

    /// <summary>The m in h = m q² for a loss in velocity heads.</summary>
    public static double MinorResistance(double velocityHeads, double diameterM)
    {
        double square = Feet(diameterM) * Feet(diameterM);
        return 0.02517 * velocityHeads / (square * square);
    }

    /// <summary>The first guess at an open link's flow.</summary>
    public double StartingFlow(int link) => DeviceOf[link]?.StartingFlow ?? AreaOf(((Pipe)Model.Links[link]).DiameterM);

    public Device DeviceNamed(string link) => DeviceOf[Model.IndexOfLink(link)]!;

    private static IEnumerable<string> NamedLinks(WaterModel model) =>
    [
        .. model.Controls.Select(control => control.Action.Link),
        .. model.Outages.Select(outage => outage.Link),
        .. model.Rules.SelectMany(rule => rule.Then.Concat(rule.Else)).Select(action => action.Link),
        .. model.Rules.SelectMany(rule => rule.If).Where(condition => condition.IsOnLink).Select(condition => condition.Element!),
    ];
}
