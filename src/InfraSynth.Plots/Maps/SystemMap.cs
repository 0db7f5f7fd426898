using InfraSynth.Flow;
using InfraSynth.Networks;
using InfraSynth.Resilience;
using ScottPlot;

namespace InfraSynth.Plots;

/// <summary>Maps of systems, models and plans, true to scale.</summary>
public static partial class SystemMap
{
    private const int Width = 1000, PanelWidth = 500;

    /// <summary>All the networks and their couplings on one map.</summary>
    public static Figure Of(InfrastructureSystem system)
    {
        var drawing = new SystemDrawing(system);
        string couplings = drawing.IsCoupled ? " Dashed pipes bring cooling water and fuel to plants, and thin lines join each pipe's middle to the substations that drive it." : "";
        return new Figure($"The system's networks.{couplings}", Width, drawing.HeightFor(Width, furniture: 130), drawing.Whole);
    }

    /// <summary>One network on its own.</summary>
    public static Figure Of(Network network) => Of(new InfrastructureSystem([network]));

    /// <summary>The hazards, the customers and the pipes to replace.</summary>
    /// <exception cref="InvalidInputException">The pipes have no coordinates.</exception>
    public static Figure Of(Hardening.HardeningPlan plan) => Of((plan ?? throw new ArgumentNullException(nameof(plan))).AtOnce());

    /// <summary>The hazards, the customers and the pipes to replace, coloured by instalment.</summary>
    /// <exception cref="InvalidInputException">The pipes have no coordinates.</exception>
    public static Figure Of(Hardening.InstalmentPlan plan) => HardeningPlots.Map(plan);

    /// <summary>A map of each network in one hour, with links drawn wider the more they carry.</summary>
    public static Figure Of(FlowSolution solution)
    {
        ArgumentNullException.ThrowIfNull(solution);
        var drawing = new SystemDrawing(solution.Problem.System);
        return Grid($"Flows at {solution.Problem.Hour:00}:00 in {HtmlPage.Word(solution.Problem.Season)}. Width follows the square root of flow. Black squares are supplies, and orange squares are the plants that a network feeds.",
            drawing, [.. solution.Problem.System.Networks.Select(network => (Func<Plot>)(() => drawing.Flows(network, solution)))]);
    }

    /// <summary>A map of each network after damage: what was hit, what the cascade stopped, and what still works.</summary>
    public static Figure Of(Cascade cascade)
    {
        ArgumentNullException.ThrowIfNull(cascade);
        var drawing = new SystemDrawing(cascade.Damage.Intact);
        var damage = new DamageDrawing(drawing, cascade);
        return Grid("The damage and its cascade, by connection alone. Dashed pipes lead to plants.",
            drawing, [.. cascade.Damage.Intact.Networks.Select(network => (Func<Plot>)(() => damage.Of(network)))]);
    }

    /// <summary>A map of each network, and one of the couplings, side by side.</summary>
    public static Figure Panels(InfrastructureSystem system)
    {
        var drawing = new SystemDrawing(system);
        List<Func<Plot>> panels = [.. system.Networks.Select(network => (Func<Plot>)(() => drawing.Alone(network)))];
        if (drawing.IsCoupled)
            panels.Add(drawing.Couplings);
        return Grid(drawing.IsCoupled ? "Each network on its own, and the dependencies between them." : "Each network on its own.", drawing, panels);
    }

    private static Figure Grid(string description, SystemDrawing drawing, List<Func<Plot>> panels)
    {
        int width = panels.Count == 1 ? Width : PanelWidth;
        return new Figure(description, columns: 2, width, drawing.HeightFor(width, furniture: 150), panels);
    }
}
