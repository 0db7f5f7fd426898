using InfraSynth.Networks.WaterModels;

namespace InfraSynth.IO;

/// <summary>Reads [OPTIONS] and [TIMES].</summary>
internal sealed class InpSettingsReader
{
    /// <summary>The least gap between the minimum and required pressures, in the file's unit.</summary>
    public const double LeastPressureRange = 0.1;

    /// <summary>A viscosity above this is relative to water's. At or below, it is in ft²/s or m²/s.</summary>
    public const double LargestAbsoluteViscosity = 1e-3;

    private readonly InpDocument document;
    private readonly InpExtras extras;

    public InpSettingsReader(InpDocument document, InpExtras extras)
    {
        (this.document, this.extras) = (document, extras);

        // The units come first, wherever they stand, since other options are given in them. An option with no value is passed over.
        InpLine[] lines = [.. document.Data("OPTIONS").Where(line => line.Count > 1)];
        foreach (InpLine line in lines.OrderByDescending(SetsUnits))
            Options = Checked(line, ReadOption(line), options => options.Validated());
        ReadPressureDrivenDemand(lines);
        foreach (InpLine line in document.Data("DEMANDS").Where(IsOldMultiplier))
            Options = Checked(line, Options with { DemandMultiplier = line.Value(1, "demand multiplier") }, options => options.Validated());

        foreach (InpLine line in document.Data("TIMES"))
            ReadTime(line);
        Times = Times with { ReportStep = Times.ReportStep > TimeSpan.Zero ? Times.ReportStep : Times.PatternStep };
    }

    public HydraulicOptions Options { get; private set; } = new() { FlowUnit = FlowUnit.GallonsPerMinute };

    public SimulationTimes Times { get; private set; } = new();

    /// <summary>The pattern of the demands that name none, if there is a pattern with this id.</summary>
    public string DefaultPattern { get; private set; } = "1";

    private WaterUnits Units => new(Options);

    /// <summary>Whether a line of [DEMANDS] is the demand multiplier, as versions before 2.3 allow.</summary>
    public static bool IsOldMultiplier(InpLine line) => line[0].Equals("MULTIPLY", StringComparison.OrdinalIgnoreCase);

    private static bool SetsUnits(InpLine line) => line.Is(0, "UNIT") || line.Is(0, "SPEC") || line.Is(0, "PRES");

    private static T Checked<T>(InpLine line, T value, Func<T, T> check) => InputFile.At($"{line.Place}: [{line.Section}]", () => check(value));

    private static int Whole(InpLine line, int index, string what) => (int)Math.Clamp(line.Value(index, what), int.MinValue, int.MaxValue);

    private static double AboveZero(InpLine line, int index, string what) =>
        line.Value(index, what) is > 0 and var value ? value : throw line.Bad($"the {what} is {line[index]}. It must be above 0.");

    private static TimeSpan TimeIn(InpLine line)
    {
        int last = line.Count - 1, index = last < 2 || line[last] is [(>= '0' and <= '9') or '.' or '-' or '+', ..] ? Math.Max(1, last) : last - 1;
        return TimeSpan.FromSeconds((long)(3600 * line.Hours(index, "time") + 0.5));
    }

    private HydraulicOptions ReadOption(InpLine line) => line switch
    {
        _ when line.Is(0, "UNIT") => Options with { FlowUnit = line.Choice(1, "flow unit", InpKeywords.FlowUnits) },
        _ when line.Is(0, "PRES") && !line.Is(1, "EXP") => Options with { PressureUnit = line.Choice(1, "pressure unit", InpKeywords.PressureUnits) },
        _ when line.Is(0, "HEADL") => Options with { HeadLoss = line.Choice(1, "head loss formula", InpKeywords.Formulas) },
        _ when line.Is(0, "SPEC") => Options with { SpecificGravity = line.Value(2, "specific gravity", Options.SpecificGravity) },
        _ when line.Is(0, "VISC") => Options with { ViscosityM2S = Viscosity(line.Value(1, "viscosity")) },
        _ when line.Is(0, "TRIAL") => Options with { Trials = Whole(line, 1, "number of trials") },
        _ when line.Is(0, "ACCU") => Options with { Accuracy = Math.Clamp(AboveZero(line, 1, "accuracy"), 1e-5, 0.1) },
        _ when line.Is(0, "HEADERROR") => Options with { MaxHeadErrorM = line.Value(1, "head error") * Units.Length },
        _ when line.Is(0, "FLOWCHANGE") => Options with { MaxFlowChangeM3S = line.Value(1, "flow change") * Units.Flow },
        _ when line.Is(0, "CHECKFREQ") => Options with { StatusCheckInterval = Whole(line, 1, "interval") },
        _ when line.Is(0, "MAXCHECK") => Options with { LastStatusCheck = Whole(line, 1, "last check") },
        _ when line.Is(0, "DAMPLIMIT") => Options with { DampingLimit = Math.Max(0, line.Value(1, "damping limit")) },
        _ when line.Is(0, "HTOL") => Options with { HeadToleranceFt = line.Value(1, "head tolerance") },
        _ when line.Is(0, "QTOL") => Options with { FlowToleranceCfs = line.Value(1, "flow tolerance") },
        _ when line.Is(0, "RQTOL") => Options with { LeastGradient = line.Value(1, "least gradient") },
        _ when line.Is(0, "UNBA") => Options with { ExtraTrials = ExtraTrials(line) },
        _ when line.Is(0, "DEMA") && !line.Is(1, "MODEL") => Options with { DemandMultiplier = line.Value(2, "demand multiplier", Options.DemandMultiplier) },
        _ when line.Is(0, "BACK") || (line.Is(0, "EMIT") && line.Is(1, "BACK")) =>
            line.Count < 3 ? Options : Options with { EmitterBackflow = line.Choice(2, "backflow choice", InpKeywords.YesOrNo) },
        _ when line.Is(0, "EMIT") => Options with { EmitterExponent = line.Value(2, "emitter exponent", Options.EmitterExponent) },
        _ => ReadOtherOption(line),
    };

    private static int? ExtraTrials(InpLine line) => line.Choice(1, "choice", ("STOP", true), ("CONT", false))
        ? null
        : (int)Math.Clamp(InpLine.NumberIn(line.Optional(2)) ?? 0, 0, int.MaxValue);

    private double Viscosity(double value) => value * (value > LargestAbsoluteViscosity ? HydraulicOptions.WaterViscosityM2S : Units.Length * Units.Length);

    private HydraulicOptions ReadOtherOption(InpLine line)
    {
        string[] kept = ["QUAL", "DIFF", "TOLER", "MAP", "VERI", "SEGM", "HYDR"], onDemand = ["DEMA", "MINI", "REQ", "PRES"];
        if (line.Is(0, "HYDR") && line.Is(1, "USE"))
            document.Warn(line.Say($"HYDRAULICS USE names a file of saved results. It is not read: the hydraulics are solved anew."));
        if (line.Is(0, "PATT"))
            DefaultPattern = line[1];
        else if (kept.Any(keyword => line.Is(0, keyword)))
            extras.Keep(line);
        else if (!onDemand.Any(keyword => line.Is(0, keyword)))
            throw line.Bad($"EPANET has no such option. Correct its spelling or remove the line.");
        return Options;
    }

    private void ReadPressureDrivenDemand(InpLine[] lines)
    {
        (InpLine? model, InpLine? minimum, InpLine? required, InpLine? exponent) = (Last("DEMA", "MODEL"), Last("MINI", ""), Last("REQ", ""), Last("PRES", "EXP"));
        double low = minimum?.Value(2, "minimum pressure") ?? 0, high = required?.Value(2, "required pressure") ?? 0;
        if (required is null || (high == LeastPressureRange && required.Number < minimum?.Number))
            high = low + LeastPressureRange;
        var demand = new PressureDrivenDemand(low * Units.Pressure, high * Units.Pressure, exponent?.Value(2, "pressure exponent") ?? 0.5);
        if (model?.Choice(2, "demand model", ("DDA", false), ("PDA", true)) == true)
            Options = Checked((demand.Exponent <= 0 ? exponent : low < 0 ? minimum : required) ?? model, Options with { PressureDriven = demand }, options => options.Validated());
        else if (required is not null && low >= 0 && high - low >= LeastPressureRange && demand.Exponent > 0)
            extras.UnusedPressures = demand;

        InpLine? Last(string first, string second) => lines.LastOrDefault(line => line.Count > 2 && line.Is(0, first) && line.Is(1, second));
    }

    private void ReadTime(InpLine line)
    {
        if (line.Is(0, "QUAL") || line.Is(0, "STAT") || line.Is(0, "MINI"))
        {
            extras.Keep(line);
            return;
        }

        // A step of 0 asks for the default.
        TimeSpan time = TimeIn(line), step = time > TimeSpan.Zero ? time : TimeSpan.FromHours(1);
        Times = line switch
        {
            _ when line.Is(0, "DURA") => Times with { Duration = time },
            _ when line.Is(0, "HYDR") => Times with { HydraulicStep = step },
            _ when line.Is(0, "RULE") => Times with { RuleStep = time > TimeSpan.Zero ? time : null },
            _ when line.Is(0, "PATT") && line.Is(1, "TIME") => Times with { PatternStep = step },
            _ when line.Is(0, "PATT") && line.Is(1, "STAR") => Times with { PatternStart = time },
            _ when line.Is(0, "REPO") && line.Is(1, "TIME") => Times with { ReportStep = time },
            _ when line.Is(0, "REPO") && line.Is(1, "STAR") => Times with { ReportStart = time },
            _ when line.Is(0, "STAR") => Times with { StartClockTime = time },
            _ => throw line.Bad($"EPANET has no such time setting. Correct its spelling or remove the line."),
        };
    }
}
