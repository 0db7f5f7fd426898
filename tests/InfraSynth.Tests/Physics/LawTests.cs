using InfraSynth.Networks;
using InfraSynth.Physics;

namespace InfraSynth.Tests.Physics;

public class LawTests
{
    [Fact]
    public void Ten_kilometres_of_600_mm_pipe_lose_16_8_m_at_300_litres_a_second() =>
        Assert.Equal(0.3, new WaterPipeLaw(new PhysicalParameters(), 10_000, 0.6, 0).FlowAtHeadLoss(16.795), 1e-4);

    [Fact]
    public void Ten_kilometres_of_700_mm_pipe_carry_98_8_cubic_metres_from_4_to_3_9_MPa() =>
        Assert.Equal(1, new GasPipeLaw(new PhysicalParameters(), 10_000, 0.7).SquaredPressureDrop(98.805).Value / (4e6 * 4e6 - 3.9e6 * 3.9e6), 1e-5);

    [Fact]
    public void A_plant_at_full_load_is_half_efficient() =>
        Assert.Equal(1 / 2.007, 500e6 / (new PlantLaw(new PhysicalParameters(), 500e6).Fuel(500e6).Value * 38.3e6), 1e-12);
}
