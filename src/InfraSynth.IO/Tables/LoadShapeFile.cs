using InfraSynth.Networks;

namespace InfraSynth.IO;

/// <summary>Reads a load shape from a CSV or Excel table.</summary>
public static class LoadShapeFile
{
    private static readonly Column SeasonColumn = new("season"), Hour = new("hour");

    /// <summary>Reads a table with a row for each season and each hour from 0 to 23. The loads may be in any one unit, since they are divided by their mean.</summary>
    /// <param name="path">The file.</param>
    /// <param name="column">The name of the load column, if it is not a common one such as load, factor or kw_per_person.</param>
    /// <exception cref="InvalidInputException">An hour is missing or repeated, or a load is negative.</exception>
    public static LoadShape Read(string path, string? column = null)
    {
        Column load = column is null ? new("load", "factor", "demand", "value", "kw_per_person", "load_mw", "demand_mw", "mw", "kw") { AllowsNote = true } : new(column);
        double[][] days = [.. Enum.GetValues<Season>().Select(_ => Enumerable.Repeat(double.NaN, LoadShape.HoursPerDay).ToArray())];
        foreach (TableRow row in Table.Read(path, SeasonColumn, Hour, load).Rows)
        {
            (Season season, int hour) = (SeasonOf(row), HourOf(row));
            ref double cell = ref days[(int)season][hour];
            cell = double.IsNaN(cell) ? row.NonNegative(load) : throw row.Bad($"hour {hour} of {Words.Of(season)} is given twice. Remove one.");
        }

        foreach ((int season, double[] day) in days.Index())
            Require.That(!day.Any(double.IsNaN), $"{path}: hour {Array.FindIndex(day, double.IsNaN)} of {Words.Of((Season)season)} is missing. Give the hours 0 to 23 of all four seasons.");
        return InputFile.At(path, () => LoadShape.FromHourly(days[0], days[1], days[2], days[3]));
    }

    private static Season SeasonOf(TableRow row) => Column.Key(row.Text(SeasonColumn)) == "fall" ? Season.Autumn
        : Words.Parse<Season>(row.Text(SeasonColumn)) ?? throw row.Bad($"the season is '{InputFile.Excerpt(row.Text(SeasonColumn))}'. Use spring, summer, autumn or winter.");

    private static int HourOf(TableRow row) => row.Number(Hour) is >= 0 and < LoadShape.HoursPerDay and double hour && double.IsInteger(hour)
        ? (int)hour
        : throw row.Bad($"the hour is {row.Number(Hour)}. It must be a whole number from 0 to 23.");
}
