namespace InfraSynth.Spatial;

/// <summary>A point that a search found.</summary>
/// <param name="Index">Its place in the list that the tree was built from.</param>
/// <param name="DistanceM">Its distance from the query, in metres.</param>
public readonly record struct Neighbour(int Index, double DistanceM);
