using InfraSynth.Networks.WaterModels;

namespace InfraSynth.IO;

/// <summary>Writes [CONTROLS] and [RULES].</summary>
internal sealed class InpControlWriter(WaterModel model, WaterUnits units, InpText text)
{
    public void Write()
    {
        text.Section("CONTROLS");
        foreach (Control control in model.Controls)
            text.Line($" LINK {control.Action.Link} {ValueOf(control.Action)} {TriggerOf(control)}{(control.IsEnabled ? "" : " DISABLED")}");

        text.Section("RULES");
        foreach (Rule rule in model.Rules)
        {
            text.Line($"RULE {text.Id(rule.Id)}");
            text.Lines(rule.If.Select((condition, i) => $"{(i == 0 ? "IF" : condition.IsAlternative ? "OR" : "AND")} {Words(condition)}"));
            text.Lines(rule.Then.Select((action, i) => $"{(i == 0 ? "THEN" : "AND")} {Words(action)}"));
            text.Lines(rule.Else.Select((action, i) => $"{(i == 0 ? "ELSE" : "AND")} {Words(action)}"));
            if (rule.Priority != 0)
                text.Line($"PRIORITY {InpText.Number(rule.Priority)}");
            text.Line(rule.IsEnabled ? "" : "DISABLED\n");
        }
    }

    /// <summary>EPANET cuts a time down to a whole second, so that 2:03:00 becomes 2:02:59. Such a time is written a little later.</summary>
    private static string TimeOf(long seconds) => (long)(3600 * (seconds / 3600 + seconds / 60 % 60 / 60.0 + seconds % 60 / 3600.0)) == seconds
        ? InpText.Clock(seconds)
        : $"{seconds}.1 SEC";

    private string TriggerOf(Control control) => control.Trigger switch
    {
        ControlTrigger.Time => $"AT TIME {TimeOf(control.Time.WholeSeconds())}",
        ControlTrigger.ClockTime => $"AT CLOCKTIME {TimeOf(control.Time.WholeSeconds() % SimulationTimes.SecondsPerDay)}",
        _ => $"IF NODE {control.Node} {(control.Trigger == ControlTrigger.Above ? "ABOVE" : "BELOW")} "
            + InpText.Number(control.LevelM / (model.Node(control.Node!) is Junction ? units.Pressure : units.Length)),
    };

    private string ValueOf(LinkAction action) =>
        action.Setting is { } setting ? InpText.Number(setting / units.Setting(model.Link(action.Link))) : InpKeywords.Statuses.WordFor(action.Status);

    private string Words(LinkAction action) => $"{Subject(model.Link(action.Link), action.Link)} {(action.Setting is null ? "STATUS" : "SETTING")} IS {ValueOf(action)}";

    private string Words(RuleCondition condition)
    {
        (string? id, RuleVariable variable, RuleRelation relation, double value) = condition;
        WaterLink? link = condition.IsOnLink ? model.Link(id!) : null;
        string subject = id is null ? "SYSTEM" : Subject((WaterElement?)link ?? model.Node(id), id);
        string attribute = InpKeywords.NodeVariables.Concat(InpKeywords.LinkVariables).Concat(InpKeywords.SystemVariables).WordFor(variable);
        return $"{subject} {attribute} {InpKeywords.Relations.WordFor(relation)} " + variable switch
        {
            RuleVariable.Time or RuleVariable.ClockTime => TimeOf((long)value),
            RuleVariable.Status => InpKeywords.Statuses.WordFor((LinkStatus)value),
            RuleVariable.FillTime or RuleVariable.DrainTime => InpText.Number(value / 3600),
            _ => InpText.Number(value / units.Of(variable, link)),
        };
    }

    private static string Subject(WaterElement element, string id) => $"{element.GetType().Name.ToUpperInvariant()} {id}";
}
