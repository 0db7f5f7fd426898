using System.Text.Json;
using InfraSynth.Networks.WaterModels;
using InfraSynth.Restoration;

namespace InfraSynth.IO;

/// <summary>The keys under which a case file holds each element and setting.</summary>
internal static class CaseLayouts
{
    private static readonly JsonKind<string> Name = new(Id, (json, text) => json.WriteStringValue(text));
    private static readonly JsonKind<string?> MaybeName = new(Id, (json, text) => json.WriteStringValue(text));
    private static readonly JsonKind<double> Number = new(value => value.Number(), (json, number) => json.WriteNumberValue(number));
    private static readonly JsonKind<double?> MaybeNumber = new(value => value.Number(), (json, number) => json.WriteNumberValue(number!.Value));
    private static readonly JsonKind<int> Count = new(value => value.Count(), (json, count) => json.WriteNumberValue(count));

    private static readonly JsonKind<bool> Flag = new(
        value => value.Flag(),
        (json, flag) => json.WriteBooleanValue(flag));

    private static readonly JsonKind<(double X, double Y)> Point = new(
        value => value.Numbers(2) is [double flow, double head] ? (flow, head) : throw value.Mismatch("a flow and a head"), (json, point) => json.WriteNumbers(point.X, point.Y));

    private static readonly JsonKind<Curve> Points = new(value => InputFile.At(value.Place, () => new Curve(ListOf(Point).Read(value))), (json, curve) => ListOf(Point).Write(json, curve.Points));

    private static readonly JsonKind<CaseKey> Key = new(value => new CaseKey(value.Only(["kind", "id"])["kind"].Word<CaseKind>(), Id(value["id"])), (json, key) =>
    {
        json.WriteStartObject();
        json.WriteString("kind", Words.Of(key.Kind));
        json.WriteString("id", key.Id);
        json.WriteEndObject();
    });

    private static readonly RecordLayout<StepProfile> Profile = Named("profiles", new StepProfile("", []))
        .Needs("factors", ListOf(Number), x => x.Factors, (x, value) => x with { Factors = value });

    public static RecordLayout<RestorationSettings> Settings { get; } = new RecordLayout<RestorationSettings>("settings", new())
        .May("fuel_share", Number, x => x.FuelShare, (x, value) => x with { FuelShare = value })
        .May("storage", Word<StorageRule>(), x => x.Storage, (x, value) => x with { Storage = value })
        .May("force_water", Flag, x => x.ForceWater, (x, value) => x with { ForceWater = value })
        .May("hold_first_step", Flag, x => x.HoldFirstStep, (x, value) => x with { HoldFirstStep = value })
        .May("action_weight", Number, x => x.ActionWeight, (x, value) => x with { ActionWeight = value })
        .May("switch_weight", Number, x => x.SwitchWeight, (x, value) => x with { SwitchWeight = value })
        .May("deficit_weight", Number, x => x.DeficitWeight, (x, value) => x with { DeficitWeight = value })
        .May("fairness_weight", Number, x => x.FairnessWeight, (x, value) => x with { FairnessWeight = value })
        .May("fairness", Word<Fairness>(), x => x.Fairness, (x, value) => x with { Fairness = value })
        .May("fairness_levels", Count, x => x.FairnessLevels, (x, value) => x with { FairnessLevels = value })
        .Rarely("cold_load_factor", Number, x => x.ColdLoadFactor, (x, value) => x with { ColdLoadFactor = value })
        .Rarely("cold_load_duration_s", Number, x => x.ColdLoadDurationS, (x, value) => x with { ColdLoadDurationS = value })
        .Rarely("voltage_band_pu", MaybeNumber, x => x.VoltageBandPu, (x, value) => x with { VoltageBandPu = value });

    public static IReadOnlyList<IElementLayout> All { get; } =
    [
        Profile,
        Switched("buses", new FeederBus(""))
            .May("load_w", Number, x => x.LoadW, (x, value) => x with { LoadW = value })
            .May("profile", MaybeName, x => x.Profile, (x, value) => x with { Profile = value })
            .May("priority", Number, x => x.Priority, (x, value) => x with { Priority = value })
            .May("var_per_w", Number, x => x.VarPerW, (x, value) => x with { VarPerW = value })
            .May("pump_import_limit_w", MaybeNumber, x => x.PumpImportLimitW, (x, value) => x with { PumpImportLimitW = value }),
        Switched("lines", new FeederLine("", "", "", 0))
            .Needs("from", Name, x => x.From, (x, value) => x with { From = value })
            .Needs("to", Name, x => x.To, (x, value) => x with { To = value })
            .Needs("susceptance_w_rad", Number, x => x.SusceptanceWPerRad, (x, value) => x with { SusceptanceWPerRad = value })
            .May("resistance_ratio", Number, x => x.ResistanceRatio, (x, value) => x with { ResistanceRatio = value })
            .May("limit_w", MaybeNumber, x => x.LimitW, (x, value) => x with { LimitW = value }),
        Damageable("generators", new Genset("", "", 0, 0))
            .Needs("bus", Name, x => x.Bus, (x, value) => x with { Bus = value })
            .Needs("rating_w", Number, x => x.RatingW, (x, value) => x with { RatingW = value })
            .Needs("fuel_l", Number, x => x.FuelL, (x, value) => x with { FuelL = value })
            .May("efficiency", Number, x => x.Efficiency, (x, value) => x with { Efficiency = value })
            .May("heating_value_j_l", Number, x => x.HeatingValueJPerL, (x, value) => x with { HeatingValueJPerL = value })
            .May("idle_fuel_l_h", Number, x => x.IdleFuelLPerH, (x, value) => x with { IdleFuelLPerH = value }),
        Damageable("solar", new SolarPlant("", "", 0, null))
            .Needs("bus", Name, x => x.Bus, (x, value) => x with { Bus = value })
            .Needs("peak_w", Number, x => x.PeakW, (x, value) => x with { PeakW = value })
            .May("profile", MaybeName, x => x.Profile, (x, value) => x with { Profile = value }),
        Damageable("batteries", new Battery("", "", 0, 0))
            .Needs("bus", Name, x => x.Bus, (x, value) => x with { Bus = value })
            .Needs("capacity_j", Number, x => x.CapacityJ, (x, value) => x with { CapacityJ = value })
            .Needs("power_w", Number, x => x.PowerW, (x, value) => x with { PowerW = value })
            .May("charge_w", MaybeNumber, x => x.ChargeW, (x, value) => x with { ChargeW = value })
            .May("efficiency", Number, x => x.Efficiency, (x, value) => x with { Efficiency = value })
            .May("initial_j", Number, x => x.InitialJ, (x, value) => x with { InitialJ = value })
            .May("forms_grid", Flag, x => x.FormsGrid, (x, value) => x with { FormsGrid = value }),
        Node("junctions", new MainsJunction("", 0))
            .May("demand_m3s", Number, x => x.DemandM3S, (x, value) => x with { DemandM3S = value })
            .May("profile", MaybeName, x => x.Profile, (x, value) => x with { Profile = value })
            .May("min_pressure_m", Number, x => x.MinPressureM, (x, value) => x with { MinPressureM = value })
            .May("priority", Number, x => x.Priority, (x, value) => x with { Priority = value }),
        Node("reservoirs", new MainsReservoir("", 0))
            .May("max_flow_m3s", MaybeNumber, x => x.MaxFlowM3S, (x, value) => x with { MaxFlowM3S = value }),
        Node("tanks", new MainsTank("", 0, 0))
            .Needs("capacity_m3", Number, x => x.CapacityM3, (x, value) => x with { CapacityM3 = value })
            .May("level_m", Number, x => x.LevelM, (x, value) => x with { LevelM = value })
            .May("rise_m", Number, x => x.RiseM, (x, value) => x with { RiseM = value })
            .May("initial_m3", Number, x => x.InitialM3, (x, value) => x with { InitialM3 = value })
            .May("max_flow_m3s", MaybeNumber, x => x.MaxFlowM3S, (x, value) => x with { MaxFlowM3S = value }),
        Link("pipes", new MainsPipe("", "", "", 0))
            .Needs("loss_m_per_m3s", Number, x => x.LossMPerM3S, (x, value) => x with { LossMPerM3S = value })
            .May("max_flow_m3s", MaybeNumber, x => x.MaxFlowM3S, (x, value) => x with { MaxFlowM3S = value })
            .May("fitting", Word<PipeFitting>(), x => x.Fitting, (x, value) => x with { Fitting = value })
            .May("outlet_pressure_m", Number, x => x.OutletPressureM, (x, value) => x with { OutletPressureM = value }),
        Link("pumps", new MainsPump("", "", "", "", null!))
            .Needs("bus", Name, x => x.Bus, (x, value) => x with { Bus = value })
            .Needs("head_curve", Points, x => x.HeadCurve, (x, value) => x with { HeadCurve = value })
            .May("min_flow_m3s", Number, x => x.MinFlowM3S, (x, value) => x with { MinFlowM3S = value })
            .May("efficiency", Number, x => x.Efficiency, (x, value) => x with { Efficiency = value })
            .May("power_lift_m", MaybeNumber, x => x.PowerLiftM, (x, value) => x with { PowerLiftM = value }),
        Named("scenarios", new BlackoutScenario("", 0))
            .Needs("probability", Number, x => x.Probability, (x, value) => x with { Probability = value })
            .May("load_factor", Number, x => x.LoadFactor, (x, value) => x with { LoadFactor = value })
            .May("water_factor", Number, x => x.WaterFactor, (x, value) => x with { WaterFactor = value })
            .May("solar_factor", Number, x => x.SolarFactor, (x, value) => x with { SolarFactor = value })
            .May("profiles", ListOf(new JsonKind<StepProfile>(Profile.Read, (json, profile) => Profile.Write(json, profile))), x => x.Profiles, (x, value) => x with { Profiles = value })
            .May("damaged", ListOf(Key), x => x.Damaged, (x, value) => x with { Damaged = value }),
    ];

    /// <summary>An id, which people often write as a bare number.</summary>
    public static string Id(JsonInput value) => value.Element.ValueKind == JsonValueKind.Number ? value.Element.GetRawText() : value.Text();

    private static JsonKind<T> Word<T>()
        where T : struct, Enum => new(value => value.Word<T>(), (json, word) => json.WriteStringValue(Words.Of(word)));

    private static JsonKind<IReadOnlyList<T>> ListOf<T>(JsonKind<T> kind) => new(value => [.. value.Items().Select(kind.Read)], (json, items) =>
    {
        json.WriteStartArray();
        foreach (T item in items)
            kind.Write(json, item);
        json.WriteEndArray();
    });

    private static RecordLayout<T> Named<T>(string name, T blank)
        where T : CaseElement => new RecordLayout<T>(name, blank).Needs("id", Name, x => x.Id, (x, value) => x with { Id = value });

    private static RecordLayout<T> Damageable<T>(string name, T blank)
        where T : Equipment => Named(name, blank).May("damaged", Flag, x => x.IsDamaged, (x, value) => x with { IsDamaged = value });

    private static RecordLayout<T> Switched<T>(string name, T blank)
        where T : Switchable => Damageable(name, blank)
            .May("switch", Word<SwitchSite>(), x => x.Switch, (x, value) => x with { Switch = value })
            .May("starts_conducting", Flag, x => x.StartsConducting, (x, value) => x with { StartsConducting = value });

    private static RecordLayout<T> Node<T>(string name, T blank)
        where T : MainsNode => Switched(name, blank).Needs("elevation_m", Number, x => x.ElevationM, (x, value) => x with { ElevationM = value });

    private static RecordLayout<T> Link<T>(string name, T blank)
        where T : MainsLink => Switched(name, blank)
            .Needs("from", Name, x => x.From, (x, value) => x with { From = value })
            .Needs("to", Name, x => x.To, (x, value) => x with { To = value });
}
