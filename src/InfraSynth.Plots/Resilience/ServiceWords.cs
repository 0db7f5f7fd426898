using InfraSynth.Resilience;

namespace InfraSynth.Plots;

/// <summary>What a campaign's service is called. A cascade counts who is connected, which can be far more than a flow would serve.</summary>
/// <param name="Noun">What is lost and restored, as a sentence names it.</param>
/// <param name="Kept">What the share that is left is called.</param>
/// <param name="Lost">What the share that is lost is called.</param>
/// <param name="Exceedance">What a curve of losses shows, as the start of a caption.</param>
internal sealed record ServiceWords(string Noun, string Kept, string Lost, string Exceedance)
{
    public static ServiceWords Demand { get; } = new("service", "Demand served", "Demand not served",
        "The chance that an event loses more than a share of the demand");

    public static ServiceWords Connection { get; } = new("connection", "People connected", "People cut off",
        "The chance that an event cuts off more than a share of the people");

    public string KeptAxis => $"{Kept} (%)";

    public string LostAxis => $"{Lost} (%)";

    private static ServiceWords Mixed { get; } = new("service", "Served or connected", "Not served or cut off",
        "The chance that an event loses more than a share of the service");

    /// <summary>The words for results that share a chart, given whether each was judged by connection alone.</summary>
    public static ServiceWords Of(params IEnumerable<bool> areTopological) => areTopological.Distinct().ToArray() switch
    {
        [true] => Connection,
        [] or [false] => Demand,
        _ => Mixed,
    };

    public static ServiceWords Of(IEnumerable<Criticality> ranking) => Of(ranking.Select(entry => entry.IsTopological));
}
