namespace InfraSynth.IO;

/// <summary>How a layer of pipes becomes a hardening problem.</summary>
public sealed record PipeLayerOptions
{
    /// <summary>Ends that are this close are one junction, and a loose end this close to a pipe joins it, in m.</summary>
    public double SnapM { get; init; } = 1;

    /// <summary>The diameter's attribute, if its name is not a common one.</summary>
    public string? DiameterName { get; init; }

    /// <summary>The metres in a unit of a diameter whose name gives none. If null, metres, inches and millimetres are told apart by size.</summary>
    public double? DiameterUnitM { get; init; }

    /// <summary>The attribute that holds each pipe's replacement cost, or null for its length in m.</summary>
    public string? CostName { get; init; }

    /// <summary>Told of each guess that is made and each thing that is left out.</summary>
    public Action<string>? OnNote { get; init; }
}
