namespace InfraSynth;

/// <summary>How far a long piece of work has come. Reports may arrive on any thread.</summary>
/// <param name="Stage">What is being done, in words for a person.</param>
/// <param name="Fraction">The share of the whole work that is done, from 0 to 1.</param>
public readonly record struct ProgressReport(string Stage, double Fraction);
