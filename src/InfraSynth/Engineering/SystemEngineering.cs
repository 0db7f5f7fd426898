using InfraSynth.Engineering;
using InfraSynth.Generation;
using InfraSynth.Networks;

namespace InfraSynth.Coupled;

/// <summary>Turns a builder's layout into a coupled model.</summary>
public static class SystemEngineering
{
    /// <summary>
    /// Lays the system out as <see cref="SystemBuilder.WithEngineeredLayout"/> does, and designs its equipment: tanks and pumps, voltage
    /// levels and line ratings, pressure tiers, and the ties between them. The same seed and calls give the same model.
    /// </summary>
    /// <param name="builder">The region and the networks. Its redundancy and margin do not apply.</param>
    /// <param name="assumptions">What to design for, or null for the defaults.</param>
    /// <param name="progress">Told how far the work is.</param>
    /// <param name="cancellation">Ends the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InvalidInputException">An assumption is out of range or cannot be met, or the networks do not fit the region.</exception>
    public static CoupledModel Engineer(this SystemBuilder builder, EngineeringAssumptions? assumptions = null, IProgress<ProgressReport>? progress = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(builder);
        return Run(builder.Recipe, assumptions ?? new(), Workload.Of(builder.Recipe.MaxThreads, progress, cancellation)).Model;
    }

    /// <summary>The model, and the layout that it stands on, which has only the sizes that were given.</summary>
    internal static (CoupledModel Model, SystemLayout Layout) Run(SystemRecipe recipe, EngineeringAssumptions assumptions, Workload work)
    {
        recipe = recipe with { Layout = assumptions.Validated().Layout ?? recipe.Layout ?? new LayoutAssumptions() };
        recipe = recipe with { Orders = recipe.Orders.ConvertAll(order => order with { Wiring = FeedingEveryone(recipe.WiringOf(order)) }) };
        if (!assumptions.KeepStatedSizes)
            recipe = recipe with { Given = recipe.Given.ConvertAll(Unsized) };
        SystemLayout layout = recipe.LayOut(work.Part(0, 0.6));
        CoupledModel model = new ModelDesign(layout, assumptions, recipe.Seed).Run(recipe.Town, work.Part(0.6, 1));
        return (model, layout);
    }

    /// <summary>Ouyang's published code leaves one demand node without supply, and nothing can be designed for that.</summary>
    private static Wiring FeedingEveryone(Wiring wiring) => wiring is OuyangWiring ouyang ? ouyang with { FeedsFirstDemand = true } : wiring;

    private static Network Unsized(Network network) => new(network.Sector, network.Nodes.Select(node => node with { Capacity = null }),
        network.Links.Select(link => link with { Capacity = null, DiameterM = null, SusceptanceWPerRad = null }), network.Projection);
}
