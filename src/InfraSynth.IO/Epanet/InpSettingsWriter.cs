using InfraSynth.Networks.WaterModels;

namespace InfraSynth.IO;

/// <summary>Writes [TIMES] and [OPTIONS].</summary>
internal sealed class InpSettingsWriter(WaterModel model, WaterUnits units, InpText text)
{
    public void WriteTimes()
    {
        SimulationTimes times = model.Times;
        text.Section("TIMES");
        Time("DURATION", times.Duration);
        Time("HYDRAULIC TIMESTEP", times.HydraulicStep);
        Time("PATTERN TIMESTEP", times.PatternStep);
        Time("PATTERN START", times.PatternStart);
        Time("REPORT TIMESTEP", times.ReportStep);
        Time("REPORT START", times.ReportStart);
        Time("START CLOCKTIME", times.StartClockTime);
        if (times.RuleStep is { } ruleStep)
            Time("RULE TIMESTEP", ruleStep);

        void Time(string name, TimeSpan time) => Option(name, InpText.Clock(time.WholeSeconds()));
    }

    public void WriteOptions(PressureDrivenDemand? unusedPressures)
    {
        HydraulicOptions options = model.Options, defaults = new();
        double viscosity = options.ViscosityM2S / HydraulicOptions.WaterViscosityM2S;
        text.Section("OPTIONS");
        Option("UNITS", InpKeywords.FlowUnits.WordFor(options.FlowUnit));
        Option("PRESSURE", options.PressureUnit is { } unit ? InpKeywords.PressureUnits.WordFor(unit) : null);
        Option("HEADLOSS", InpKeywords.Formulas.WordFor(options.HeadLoss));
        Option("SPECIFIC GRAVITY", options.SpecificGravity);
        Option("VISCOSITY", viscosity > InpSettingsReader.LargestAbsoluteViscosity ? viscosity : options.ViscosityM2S / (units.Length * units.Length));
        Option("TRIALS", options.Trials);
        Option("ACCURACY", options.Accuracy);
        Option("HEADERROR", Unless(0, options.MaxHeadErrorM / units.Length));
        Option("FLOWCHANGE", Unless(0, options.MaxFlowChangeM3S / units.Flow));
        Option("CHECKFREQ", options.StatusCheckInterval);

        // EPANET refuses 0, and any value below the interval means the same.
        Option("MAXCHECK", Math.Max(1, options.LastStatusCheck));
        Option("DAMPLIMIT", options.DampingLimit);
        Option("HTOL", Unless(defaults.HeadToleranceFt, options.HeadToleranceFt));
        Option("QTOL", Unless(defaults.FlowToleranceCfs, options.FlowToleranceCfs));
        Option("RQTOL", Unless(defaults.LeastGradient, options.LeastGradient));
        Option("UNBALANCED", options.ExtraTrials is { } extra ? $"CONTINUE {extra}" : "STOP");
        Option("DEMAND MULTIPLIER", options.DemandMultiplier);
        Option("EMITTER EXPONENT", options.EmitterExponent);
        Option("BACKFLOW ALLOWED", options.EmitterBackflow ? null : "NO");

        // Demands with no pattern would follow pattern 1, unless the default is one that does not exist.
        if (model.PatternIndex.ContainsKey("1"))
            Option("PATTERN", Enumerable.Range(0, model.Patterns.Count + 1).Select(count => count == 0 ? "none" : $"none{count}").First(id => !model.PatternIndex.ContainsKey(id)));
        if ((options.PressureDriven ?? unusedPressures) is { } demand)
            WritePressures(demand);

        static double? Unless(double usual, double value) => value == usual ? null : value;
    }

    private void WritePressures(PressureDrivenDemand demand)
    {
        double minimum = demand.MinimumM / units.Pressure, required = demand.RequiredM / units.Pressure;
        bool isWide = required - minimum > InpSettingsReader.LeastPressureRange * (1 + 1e-9);
        Require.That(model.Options.PressureDriven is null || required - minimum > InpSettingsReader.LeastPressureRange * (1 - 1e-9),
            $"The required pressure is only {demand.RequiredM - demand.MinimumM:G4} m above the minimum. EPANET needs {InpSettingsReader.LeastPressureRange * units.Pressure:G4} m or more.");
        Option("DEMAND MODEL", model.Options.PressureDriven is null ? "DDA" : "PDA");
        Option("MINIMUM PRESSURE", minimum);

        // The least range is EPANET's default, and written out it may round to one that EPANET refuses.
        Option("REQUIRED PRESSURE", isWide ? required : null);
        Option("PRESSURE EXPONENT", demand.Exponent);
    }

    private void Option(string name, object? value)
    {
        if (value is not null)
            text.Row(name.PadRight(20), value);
    }
}
