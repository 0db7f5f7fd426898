using InfraSynth.Networks;

namespace InfraSynth.Generation;

/// <summary>A system's sites and links, before it is coupled or sized. Only networks that were given have sizes.</summary>
/// <param name="System">The networks, with no dependencies.</param>
/// <param name="Router">What laid the generated links, and can lay more.</param>
internal sealed record SystemLayout(InfrastructureSystem System, LinkRouter Router);
