using InfraSynth.Coupled;
using InfraSynth.Networks;

namespace InfraSynth.Plots;

/// <summary>What happened in a simulation, in a few plain sentences.</summary>
internal static class HistoryStory
{
    public static IEnumerable<string?> Of(History history) => [Events(history), .. history.Model.Sectors.Select(sector => Service(history, sector)), MainCause(history), Doubt(history)];

    private static string Events(History history)
    {
        string[] kinds = [.. history.Events.Where(each => each.StartHour <= history.Hours).CountBy(each => each.Kind).OrderBy(kind => kind.Key)
            .Select(kind => Prose.Count(kind.Value, Looks.Noun(kind.Key)))];
        string hours = Prose.Count(history.Hours, "hour");
        string events = kinds.Length == 0 ? "no damage" : Looks.InWords(kinds);
        return history.Draw is { } draw ? $"This follows {hours} after {draw.Hazard}, which caused {events}." : $"This follows {hours} with {events}.";
    }

    private static string Service(History history, Sector sector)
    {
        ServiceStep lowest = history.Steps(sector).MinBy(step => Math.Round(step.Share, 3));
        double personHours = history.PersonHoursWithout(sector);
        if (lowest.Share >= 0.9995 && personHours < 0.5)
            return $"{sector} was served in full throughout.";
        string end = history.HoursTo(sector, Marks.Whole) switch
        {
            0 => "",
            { } hour => $" and was back to 99% from hour {HtmlPage.Format(Math.Round(hour, 1))}",
            null => $" and ended at {Looks.Percent(history.Steps(sector)[^1].Share)}",
        };
        return $"{sector} fell to {Looks.Percent(lowest.Share)} of demand at hour {HtmlPage.Format(Math.Round(lowest.Hour, 1))}{end}: "
            + $"{Looks.Roughly(personHours)} person-hours without it, among {Looks.Roughly(history.People(sector))} people.";
    }

    private static string? MainCause(History history)
    {
        double total = history.Model.Sectors.Sum(sector => history.PersonHoursWithout(sector));
        return history.PersonHoursByRoot is [var (asset, personHours), ..] && personHours >= 0.5
            ? $"The damage that cost the most was to {asset}, with {Looks.Percent(personHours / total)} of the loss."
            : null;
    }

    private static string? Doubt(History history) =>
        history.UnconvergedHours.Count == 0 ? null : $"A solver did not converge in {Prose.Count(history.UnconvergedHours.Count, "step")}, whose figures may be wrong.";
}
