using InfraSynth.Geography;
using InfraSynth.PowerFlow;
using InfraSynth.Spatial;

namespace InfraSynth.Plots;

// Maps of power flows.
public static partial class SystemMap
{
    /// <summary>Each branch's loading, or its flow if none has a rating.</summary>
    /// <param name="solution">The flow.</param>
    /// <param name="positions">Each bus's place in metres by its number, or null to draw a diagram.</param>
    /// <param name="projection">How those places relate to the globe, or null on a plane.</param>
    /// <exception cref="InvalidInputException">No position is of a bus of the case.</exception>
    public static Figure Of(DcFlowSolution solution, IReadOnlyDictionary<int, PlanePoint>? positions = null, Projection? projection = null)
    {
        ArgumentNullException.ThrowIfNull(solution);
        return new GridMap(solution.Case, positions, projection).Of(solution);
    }

    /// <summary>Each branch's loading, and each bus's voltage.</summary>
    /// <inheritdoc cref="Of(DcFlowSolution, IReadOnlyDictionary{int, PlanePoint}?, Projection?)"/>
    public static Figure Of(AcFlowSolution solution, IReadOnlyDictionary<int, PlanePoint>? positions = null, Projection? projection = null)
    {
        ArgumentNullException.ThrowIfNull(solution);
        return new GridMap(solution.Case, positions, projection).Of(solution);
    }
}
