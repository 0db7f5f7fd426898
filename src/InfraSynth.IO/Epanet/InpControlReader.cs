using InfraSynth.Networks.WaterModels;

namespace InfraSynth.IO;

/// <summary>Reads [CONTROLS] and [RULES].</summary>
internal sealed class InpControlReader(InpDocument document, WaterUnits units, InpElements<WaterLink> links)
{
    private static readonly string[] ClauseWords = ["RULE", "IF", "AND", "OR", "THEN", "ELSE", "PRIORITY", "DISABLED"];
    private static readonly string[] TimeUnits = ["AM", "PM", "SEC", "MIN", "HOU", "DAY"];

    private enum Clause
    {
        Rule,
        If,
        And,
        Or,
        Then,
        Else,
        Priority,
        Disabled,
    }

    public IEnumerable<(WaterElement, InpLine)> Controls(InpElements<WaterNode> nodes) => document.Data("CONTROLS").Select(line =>
        ((WaterElement)(ReadControl(line, nodes) with { IsEnabled = !line.Is(line.Count - 1, "DISABLED") }), line));

    public IEnumerable<(WaterElement, InpLine)> Rules(InpElements<WaterNode> nodes)
    {
        InpLine[] written = [.. document.Data("RULES")];
        InpLine[] lines = [.. written.SelectMany((line, i) => Clauses(line, written.ElementAtOrDefault(i + 1)))];
        for (int first = 0, end; first < lines.Length; first = end)
        {
            if (!lines[first].Is(0, "RULE"))
                throw lines[first].Bad($"this line belongs to no rule. Put RULE and an id before it.");
            end = Array.FindIndex(lines, first + 1, line => line.Is(0, "RULE")) is >= 0 and int next ? next : lines.Length;
            Rule rule = ReadRule(lines[first], lines[(first + 1)..end], nodes);
            if (rule.Then.Count > 0)
                yield return (rule, lines[first]);
            else
                document.Warn(lines[first].Say($"the rule has no THEN, so it is left out."));
        }
    }

    /// <summary>How many words the clause at a place has. A time may be followed by its unit.</summary>
    private static int LengthOfClause(InpLine line, int start) =>
        line.Is(start, "RULE") || line.Is(start, "PRIO") ? 2
        : line.Is(start, "DISABLED") ? 1
        : !line.Is(start + 1, "SYST") ? 6
        : HasTimeUnit(line, start + 4) ? 6 : 5;

    private static bool HasTimeUnit(InpLine line, int timeAt) => TimeUnits.Any(unit => line.Is(timeAt + 1, unit));

    /// <summary>A line's clauses. EPANET wants one on each line, and people write several.</summary>
    private List<InpLine> Clauses(InpLine line, InpLine? next)
    {
        // Words after a rule's id are a remark if the rule itself follows.
        if (line.Is(0, "RULE") && next?.Is(0, "IF") == true)
            return [line];
        List<InpLine> clauses = [];
        for (int start = 0, end; start < line.Count; start = end)
        {
            int needed = Math.Min(line.Count, start + LengthOfClause(line, start));
            end = Array.FindIndex(line.Words, needed, word => ClauseWords.Contains(word, StringComparer.OrdinalIgnoreCase)) is >= 0 and int found ? found : line.Count;
            clauses.Add(line.Part(start..end));
            WarnOfWords(line, needed, end);
        }

        if (clauses.Count > 1)
            document.Warn(line.Say($"the line holds {clauses.Count} clauses, which were all read. EPANET needs each on a line of its own."));
        return clauses;
    }

    private void WarnOfWords(InpLine line, int start, int end)
    {
        if (start < end)
            document.Warn(line.Say($"the words '{InputFile.Excerpt(string.Join(' ', line.Words[start..end]))}' mean nothing here, and are ignored. To join conditions, write a rule with AND."));
    }

    private Control ReadControl(InpLine line, InpElements<WaterNode> nodes)
    {
        LinkAction action = ReadAction(line, 1, 2);
        if (action is { Status: LinkStatus.Active, Setting: null })
            throw line.Bad($"a control cannot make a valve ACTIVE. Give the valve's setting instead.");
        bool isTimed = line.Is(4, "TIME") || line.Is(4, "CLOCKTIME");
        WarnOfWords(line, !isTimed ? 8 : HasTimeUnit(line, 5) ? 7 : 6, line.Count - (line.Is(line.Count - 1, "DISABLED") ? 1 : 0));
        if (isTimed)
        {
            // EPANET cuts the time down to a whole second.
            long seconds = (long)(3600 * line.Hours(5, "time"));
            return line.Is(4, "TIME")
                ? Control.AtTime(TimeSpan.FromSeconds(seconds), action)
                : Control.AtClockTime(TimeSpan.FromSeconds(seconds % SimulationTimes.SecondsPerDay), action);
        }

        WaterNode node = nodes.Named(line, 5);
        bool above = line.Choice(6, "comparison", ("ABOVE", true), ("BELOW", false));
        double level = line.Value(7, "level") * (node is Junction ? units.Pressure : units.Length);
        if (node is Reservoir)
            document.Warn(line.Say($"the control watches reservoir '{node.Id}'. As in EPANET, it acts at every step, whatever the level."));
        return above ? Control.Above(node.Id, level, action) : Control.Below(node.Id, level, action);
    }

    private LinkAction ReadAction(InpLine line, int linkAt, int valueAt)
    {
        WaterLink link = links.Named(line, linkAt);
        LinkAction action = InpLine.NumberIn(line.Optional(valueAt)) switch
        {
            null => new LinkAction(link.Id, line.Choice(valueAt, "status or setting", InpKeywords.Statuses)),
            >= 0 and double setting when link is Pipe => setting == 0 ? LinkAction.Close(link.Id) : LinkAction.Open(link.Id),
            double setting => LinkAction.Set(link.Id, setting * units.Setting(link)),
        };
        action.Validate(link, $"{line.Place}: The line");
        return action;
    }

    private Rule ReadRule(InpLine header, InpLine[] body, InpElements<WaterNode> nodes)
    {
        var rule = new Rule(header.Word(1, "rule's id"), [], []);
        (List<RuleCondition> conditions, List<LinkAction> then, List<LinkAction> otherwise) = ([], [], []);
        Clause part = Clause.Rule;
        foreach (InpLine line in body)
        {
            Clause clause = line.Choice(0, "first word", ("IF", Clause.If), ("AND", Clause.And), ("OR", Clause.Or), ("THEN", Clause.Then),
                ("ELSE", Clause.Else), ("PRIO", Clause.Priority), ("DISABLED", Clause.Disabled));
            part = (part, clause) switch
            {
                (Clause.Rule, Clause.If) or (Clause.If, Clause.Then) or (Clause.Then, Clause.Else) or ( >= Clause.Then, >= Clause.Priority) => clause,
                (Clause.If, Clause.Or) or (Clause.If or Clause.Then or Clause.Else, Clause.And) => part,
                _ => throw line.Bad($"this clause is out of place in rule '{rule.Id}'. The order is IF, AND or OR, THEN, ELSE, PRIORITY."),
            };
            if (part == Clause.If)
                conditions.Add(ReadCondition(line, nodes) with { IsAlternative = clause == Clause.Or });
            else if (part <= Clause.Else)
                (part == Clause.Then ? then : otherwise).Add(ReadAction(line, 2, 5));
            else
                rule = part == Clause.Priority ? rule with { Priority = line.Value(1, "priority") } : rule with { IsEnabled = false };
        }

        return rule with { If = conditions, Then = then, Else = otherwise };
    }

    private RuleCondition ReadCondition(InpLine line, InpElements<WaterNode> nodes)
    {
        (string, RuleVariable)[] onNode = InpKeywords.NodeVariables, onLink = InpKeywords.LinkVariables, onSystem = InpKeywords.SystemVariables;
        (string, RuleVariable)[] variables = line.Choice(1, "object", ("SYST", onSystem), ("NODE", onNode), ("JUNC", onNode), ("RESER", onNode), ("TANK", onNode),
            ("LINK", onLink), ("PIPE", onLink), ("PUMP", onLink), ("VALVE", onLink));
        WaterLink? link = variables == onLink ? links.Named(line, 2) : null;
        string? element = variables == onNode ? nodes.Named(line, 2).Id : link?.Id;
        int at = element is null ? 2 : 3;
        var condition = new RuleCondition(element, line.Choice(at, "attribute", variables), line.Choice(at + 1, "relation", InpKeywords.Relations), 0);
        if (condition.IsOnTime)
            return condition with { Value = 3600 * line.Hours(at + 2, "time") };
        if (link is not null && InpLine.NumberIn(line.Optional(at + 2)) is null)
            return condition with { Variable = RuleVariable.Status, Value = (int)line.Choice(at + 2, "status or value", InpKeywords.Statuses) };
        if (condition.Variable == RuleVariable.Status)
        {
            document.Warn(line.Say($"a status is compared with a number. As in EPANET, the condition never holds."));
            return condition with { Relation = RuleRelation.Below };
        }

        double unit = condition.Variable is RuleVariable.FillTime or RuleVariable.DrainTime ? 3600 : units.Of(condition.Variable, link);
        return condition with { Value = line.Value(at + 2, "value") * unit };
    }
}
