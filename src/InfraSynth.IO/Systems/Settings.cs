using System.Text.Json;
using InfraSynth.Networks;

namespace InfraSynth.IO;

/// <summary>The keys under which files hold the physical parameters and the demand model.</summary>
internal static class Settings
{
    private static readonly Setting<PhysicalParameters, double>[] Parameters =
    [
        new("water_density_kg_m3", p => p.WaterDensityKgM3, (p, value) => p with { WaterDensityKgM3 = value }),
        new("gravity_m_s2", p => p.GravityMS2, (p, value) => p with { GravityMS2 = value }),
        new("hazen_williams_c", p => p.HazenWilliamsC, (p, value) => p with { HazenWilliamsC = value }),
        new("pump_efficiency", p => p.PumpEfficiency, (p, value) => p with { PumpEfficiency = value }),
        new("gas_gravity", p => p.GasGravity, (p, value) => p with { GasGravity = value }),
        new("gas_temperature_k", p => p.GasTemperatureK, (p, value) => p with { GasTemperatureK = value }),
        new("gas_compressibility", p => p.GasCompressibility, (p, value) => p with { GasCompressibility = value }),
        new("pipeline_efficiency", p => p.PipelineEfficiency, (p, value) => p with { PipelineEfficiency = value }),
        new("standard_temperature_k", p => p.StandardTemperatureK, (p, value) => p with { StandardTemperatureK = value }),
        new("standard_pressure_pa", p => p.StandardPressurePa, (p, value) => p with { StandardPressurePa = value }),
        new("min_gas_pressure_pa", p => p.MinGasPressurePa, (p, value) => p with { MinGasPressurePa = value }),
        new("max_gas_pressure_pa", p => p.MaxGasPressurePa, (p, value) => p with { MaxGasPressurePa = value }),
        new("isentropic_exponent", p => p.IsentropicExponent, (p, value) => p with { IsentropicExponent = value }),
        new("compressor_efficiency", p => p.CompressorEfficiency, (p, value) => p with { CompressorEfficiency = value }),
        new("fuel_idle", p => p.FuelIdle, (p, value) => p with { FuelIdle = value }),
        new("fuel_linear", p => p.FuelLinear, (p, value) => p with { FuelLinear = value }),
        new("fuel_quadratic", p => p.FuelQuadratic, (p, value) => p with { FuelQuadratic = value }),
        new("heating_value_j_m3", p => p.HeatingValueJM3, (p, value) => p with { HeatingValueJM3 = value }),
        new("cooling_m3_per_j", p => p.CoolingM3PerJ, (p, value) => p with { CoolingM3PerJ = value }),
        new("line_reactance_ohm_per_m", p => p.LineReactanceOhmPerM, (p, value) => p with { LineReactanceOhmPerM = value }),
        new("line_voltage_v", p => p.LineVoltageV, (p, value) => p with { LineVoltageV = value }),
        new("water_cost_per_m3_m", p => p.WaterCostPerM3M, (p, value) => p with { WaterCostPerM3M = value }),
        new("gas_cost_per_m3_m", p => p.GasCostPerM3M, (p, value) => p with { GasCostPerM3M = value }),
        new("power_cost_per_j", p => p.PowerCostPerJ, (p, value) => p with { PowerCostPerJ = value }),
    ];

    private static readonly Setting<DemandModel, double>[] Uses =
    [
        new("water_per_person_m3_s", d => d.WaterPerPersonM3S, (d, value) => d with { WaterPerPersonM3S = value }),
        new("power_per_person_w", d => d.PowerPerPersonW, (d, value) => d with { PowerPerPersonW = value }),
        new("gas_per_person_m3_s", d => d.GasPerPersonM3S, (d, value) => d with { GasPerPersonM3S = value }),
    ];

    private static readonly Setting<DemandModel, LoadShape>[] Shapes =
    [
        new("water_shape", d => d.WaterShape, (d, shape) => d with { WaterShape = shape }),
        new("power_shape", d => d.PowerShape, (d, shape) => d with { PowerShape = shape }),
        new("gas_shape", d => d.GasShape, (d, shape) => d with { GasShape = shape }),
    ];

    public static IEnumerable<(string Key, double Value)> Of(PhysicalParameters parameters) => Parameters.Select(setting => (setting.Key, setting.Get(parameters)));

    public static void Write(Utf8JsonWriter json, PhysicalParameters parameters)
    {
        foreach ((string key, double value) in Of(parameters))
            json.WriteNumber(key, value);
    }

    public static void Write(Utf8JsonWriter json, DemandModel demand)
    {
        foreach (Setting<DemandModel, double> use in Uses)
            json.WriteNumber(use.Key, use.Get(demand));
        foreach (Setting<DemandModel, LoadShape> shape in Shapes)
            json.WriteLines(shape.Key, shape.Get(demand).Factors.Chunk(LoadShape.HoursPerDay), (line, day) => line.WriteNumbers(day));
    }

    /// <summary>The parameters with the values that an object sets.</summary>
    public static PhysicalParameters Read(JsonInput values, PhysicalParameters parameters) => values.Members().Aggregate(parameters, (result, member) =>
        (Find(Parameters, member.Name) ?? throw Unknown(member.Value, Parameters.Select(setting => setting.Key))).With(result, member.Value.Number())).Validated();

    /// <summary>The demand model with the values that an object sets.</summary>
    public static DemandModel Read(JsonInput values, DemandModel demand) => values.Members().Aggregate(demand, (result, member) =>
        Find(Uses, member.Name)?.With(result, member.Value.Number())
        ?? Find(Shapes, member.Name)?.With(result, ReadShape(member.Value))
        ?? throw Unknown(member.Value, [.. Uses.Select(use => use.Key), .. Shapes.Select(shape => shape.Key)])).Validated();

    private static LoadShape ReadShape(JsonInput days) => new([.. days.Items().SelectMany(day => day.Numbers(LoadShape.HoursPerDay))]);

    private static Setting<TOwner, TValue>? Find<TOwner, TValue>(Setting<TOwner, TValue>[] settings, string name) =>
        Array.Find(settings, setting => Column.Key(setting.Key) == Column.Key(name));

    private static InvalidInputException Unknown(JsonInput member, IEnumerable<string> keys) => member.Bad($"there is no such setting. Use {string.Join(", ", keys)}.");

    private sealed record Setting<TOwner, TValue>(string Key, Func<TOwner, TValue> Get, Func<TOwner, TValue, TOwner> With);
}
