namespace InfraSynth.Plots;

/// <summary>What a campaign's service is called. A cascade counts who is connected, which can be far more than a flow would serve.</summary>
/// <param name="KeptAxis">The label of an axis of service.</param>
/// <param name="LostAxis">The label of an axis of its loss.</param>
/// <param name="Exceedance">What a curve of losses shows, as the start of a caption.</param>
internal sealed record ServiceWords(string KeptAxis, string LostAxis, string Exceedance)
{
    public static ServiceWords Demand { get; } = new("Demand served (%)", "Demand not served (%)", "The chance that an event loses more than a share of the demand");

    private static ServiceWords Connection { get; } = new("People connected (%)", "People cut off (%)", "The chance that an event cuts off more than a share of the people");

    private static ServiceWords Mixed { get; } = new("Served or connected (%)", "Not served or cut off (%)", "The chance that an event loses more than a share of the service");

    /// <summary>The words for results that share a chart, given whether each was judged by connection alone.</summary>
    public static ServiceWords Of(params IEnumerable<bool> areTopological) => areTopological.Distinct().ToArray() switch
    {
        [true] => Connection,
        [false] => Demand,
        _ => Mixed,
    };
}
