namespace InfraSynth.Networks.WaterModels;

/// <summary>Damage to a water model. Each call gives a new model. Simulate it with <see cref="PressureDrivenDemand"/> to see who loses supply.</summary>
public static class Disruptions
{
    /// <summary>The model with every link of a reservoir or tank out of service, from a time until another or for good.</summary>
    /// <exception cref="InvalidInputException">The node is unknown or a junction, or the times are out of order.</exception>
    public static WaterModel WithSourceOutage(this WaterModel model, string source, TimeSpan start = default, TimeSpan? end = null)
    {
        Require.That(model.Node(source) is not Junction, $"Node '{source}' is a junction. Name a reservoir or a tank.");
        return model.With(model.Links.Where(link => link.From == source || link.To == source).Select(link => new Outage(link.Id, start, end)));
    }

    /// <summary>The model with a pipe closed, from a time until another or for good.</summary>
    /// <exception cref="InvalidInputException">There is no such pipe, or the times are out of order.</exception>
    public static WaterModel WithClosedPipe(this WaterModel model, string pipe, TimeSpan start = default, TimeSpan? end = null) =>
        model.With(new Outage(Find<Pipe>(model, pipe).Id, start, end));

    /// <summary>The model with a pump without power, from a time until another or for good.</summary>
    /// <exception cref="InvalidInputException">There is no such pump, or the times are out of order.</exception>
    public static WaterModel WithPumpOutage(this WaterModel model, string pump, TimeSpan start = default, TimeSpan? end = null) =>
        model.With(new Outage(Find<Pump>(model, pump).Id, start, end));

    /// <summary>The model with a hole of an area in m² in a pipe. It loses 0.6 A √(2 g p), shared between the junctions at the pipe's ends.</summary>
    /// <exception cref="InvalidInputException">There is no such pipe, it touches no junction, or the area is not above 0.</exception>
    public static WaterModel WithLeak(this WaterModel model, string pipe, double areaM2)
    {
        Pipe whole = Find<Pipe>(model, pipe);
        Require.That(model.Node(whole.From) is Junction || model.Node(whole.To) is Junction, $"Pipe '{pipe}' touches no junction, so it cannot leak. Split it at one.");
        return model.With(whole with { LeakAreaM2 = whole.LeakAreaM2 + Require.Positive(areaM2, "The leak's area") });
    }

    private static T Find<T>(WaterModel model, string id)
        where T : WaterLink =>
        model.Link(id) as T ?? throw Require.Bad($"{model.Link(id).Label} is not a {typeof(T).Name.ToLowerInvariant()}. Add an Outage to take any link out of service.");
}
