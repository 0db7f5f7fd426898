using System.Globalization;
using InfraSynth.Networks;

namespace InfraSynth.Coupled;

/// <summary>The kinds of equipment in a <see cref="CoupledModel"/>.</summary>
public enum AssetKind
{
    /// <summary>A water junction.</summary>
    Junction,

    /// <summary>A water tank.</summary>
    Tank,

    /// <summary>A source of water, such as a treatment plant.</summary>
    Reservoir,

    /// <summary>A water pipe.</summary>
    Pipe,

    /// <summary>A water pump.</summary>
    Pump,

    /// <summary>A water control valve.</summary>
    Valve,

    /// <summary>A bus, named by its number.</summary>
    Bus,

    /// <summary>A line or a transformer, named by its row in the case, from 1.</summary>
    Branch,

    /// <summary>A generator or an import, named by its row in the case, from 1.</summary>
    Generator,

    /// <summary>A gas node, which may be a source.</summary>
    GasNode,

    /// <summary>A gas pipe.</summary>
    GasPipe,

    /// <summary>A gas compressor.</summary>
    Compressor,

    /// <summary>A gas regulator.</summary>
    Regulator,
}

/// <summary>One piece of equipment. It needs its kind, since EPANET's nodes and links share ids. Files write it as <c>pump:335</c>.</summary>
/// <param name="Kind">What it is.</param>
/// <param name="Id">Its id in its own model.</param>
public readonly record struct Asset(AssetKind Kind, string Id)
{
    private static readonly string[] KindWords =
        ["junction", "tank", "reservoir", "pipe", "pump", "valve", "bus", "branch", "generator", "gas_node", "gas_pipe", "compressor", "regulator"];

    /// <summary>The network that it belongs to.</summary>
    public Sector Sector => Kind <= AssetKind.Valve ? Sector.Water : Kind <= AssetKind.Generator ? Sector.Power : Sector.Gas;

    /// <summary>Whether links meet at it, so that it has a position of its own and may serve people.</summary>
    internal bool IsNode => Kind is AssetKind.Junction or AssetKind.Tank or AssetKind.Reservoir or AssetKind.Bus or AssetKind.GasNode;

    /// <summary>The junction with an id.</summary>
    public static Asset Junction(string id) => new(AssetKind.Junction, id);

    /// <summary>The tank with an id.</summary>
    public static Asset Tank(string id) => new(AssetKind.Tank, id);

    /// <summary>The reservoir with an id.</summary>
    public static Asset Reservoir(string id) => new(AssetKind.Reservoir, id);

    /// <summary>The water pipe with an id.</summary>
    public static Asset Pipe(string id) => new(AssetKind.Pipe, id);

    /// <summary>The pump with an id.</summary>
    public static Asset Pump(string id) => new(AssetKind.Pump, id);

    /// <summary>The control valve with an id.</summary>
    public static Asset Valve(string id) => new(AssetKind.Valve, id);

    /// <summary>The bus with a number.</summary>
    public static Asset Bus(int number) => Numbered(AssetKind.Bus, number);

    /// <summary>The branch in a row of the case, from 1.</summary>
    public static Asset Branch(int row) => Numbered(AssetKind.Branch, row);

    /// <summary>The generator in a row of the case, from 1.</summary>
    public static Asset Generator(int row) => Numbered(AssetKind.Generator, row);

    /// <summary>The gas node with an id.</summary>
    public static Asset GasNode(string id) => new(AssetKind.GasNode, id);

    /// <summary>The gas pipe with an id.</summary>
    public static Asset GasPipe(string id) => new(AssetKind.GasPipe, id);

    /// <summary>The compressor with an id.</summary>
    public static Asset Compressor(string id) => new(AssetKind.Compressor, id);

    /// <summary>The regulator with an id.</summary>
    public static Asset Regulator(string id) => new(AssetKind.Regulator, id);

    /// <summary>Reads an asset written as KIND:ID. The kind may be in any letter case, and the id may hold further colons.</summary>
    /// <exception cref="InvalidInputException">The text has no known kind, or no id.</exception>
    public static Asset Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        string[] parts = text.Split(':', 2, StringSplitOptions.TrimEntries);
        string word = parts[0].Replace(' ', '_').Replace('-', '_');
        int kind = Array.FindIndex(KindWords, known => known.Equals(word, StringComparison.OrdinalIgnoreCase));
        Require.That(kind >= 0 && parts is [_, { Length: > 0 }],
            $"'{text}' is not an asset. Write KIND:ID, such as pump:335, with one of the kinds {string.Join(", ", KindWords)}.");
        return Of((AssetKind)kind, parts[1]);
    }

    /// <inheritdoc/>
    public override string ToString() => $"{WordFor(Kind)}:{Id}";

    internal static string WordFor(AssetKind kind) => Enum.IsDefined(kind) ? KindWords[(int)kind] : $"{kind}";

    /// <summary>The asset with an id from a table, where a spreadsheet may have written bus 21 as 21.0.</summary>
    internal static Asset Of(AssetKind kind, string id)
    {
        var asset = new Asset(kind, id);
        bool isNumber = double.TryParse(id, NumberStyles.Float, CultureInfo.InvariantCulture, out double number);
        return asset.Sector == Sector.Power && isNumber && number == (int)number ? Numbered(kind, (int)number) : asset;
    }

    private static Asset Numbered(AssetKind kind, int number) => new(kind, number.ToString(CultureInfo.InvariantCulture));
}
