using System.Globalization;

namespace InfraSynth.IO;

/// <summary>
/// One table of a result, with the columns of its CSV file. <c>DataFrame.LoadFrom(table.Rows, table.Columns)</c> loads it into
/// Microsoft.Data.Analysis. Immutable and safe to share between threads.
/// </summary>
public sealed class ResultTable
{
    // A column's cells tell text from numbers. Its name tells the rest, and the type of a column with no values.
    private static readonly HashSet<string> TextColumns = Names(
        "asset,because,cause,chain,class,criterion,critical_users,element,from,id,instruction,job,kind,measure,network,node,part_of,pipe,"
        + "name,order,quantity,reason,role,root,roots,scenario,season,sector,state,status,to,unit,upgrades,curve_water,curve_power,curve_gas,nodes_out");

    private static readonly HashSet<string> WholeColumns = Names(
        "breaks,bus,crew,customers_served,failed_links,failed_nodes,from,groups_covered,instalment,leaks,member,new_switches,"
        + "round,row,run,step,to,unconverged_steps");

    private static readonly HashSet<string> FlagColumns = Names("chosen,conducts,connected,converged,in_service,supplied");

    internal ResultTable(string name, string header, List<CsvCell[]> rows)
    {
        Name = name;
        (string Name, Type Type)[] columns = [.. header.Split(',').Select((heading, column) => (heading, TypeOf(heading, rows.Select(row => row[column]))))];
        Columns = Array.AsReadOnly(columns);
        Rows = rows.ConvertAll<IList<object>>(row => Array.AsReadOnly([.. row.Select((cell, column) => ValueOf(cell, columns[column].Type)!)])).AsReadOnly();
    }

    /// <summary>Its name, which is that of its file without the ending.</summary>
    public string Name { get; }

    /// <summary>Each column's name and type: <see cref="string"/>, <see cref="double"/>, <see cref="int"/>, <see cref="long"/> or <see cref="bool"/>.</summary>
    public IList<(string Name, Type Type)> Columns { get; }

    /// <summary>The rows, each with a value of every column's type. A cell that does not apply is null.</summary>
    public IReadOnlyList<IList<object>> Rows { get; }

    /// <summary>A column's values. Ask for a nullable type, such as <c>double?</c>, if some may be missing.</summary>
    /// <exception cref="InvalidInputException">There is no such column, or its values are not of that type.</exception>
    public IReadOnlyList<T> Column<T>(string name)
    {
        int column = Columns.Select(each => each.Name).ToList().IndexOf(name);
        Require.That(column >= 0, $"The table {Name} has no column '{name}'. It has {string.Join(", ", Columns.Select(each => each.Name))}.");
        Type type = Columns[column].Type;
        Require.That(typeof(T).IsAssignableFrom(type), $"The column {name} holds {type.Name} values. Ask for that type.");
        Require.That(default(T) is null || Rows.All(row => row[column] is not null), $"The column {name} has empty cells. Ask for {type.Name}? values.");
        return [.. Rows.Select(row => (T)row[column])];
    }

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"{Name}: {Prose.Count(Rows.Count, "row")} of {string.Join(", ", Columns.Select(each => each.Name))}");

    private static HashSet<string> Names(string list) => [.. list.Split(',')];

    private static Type TypeOf(string name, IEnumerable<CsvCell> cells)
    {
        // A seed travels as text, since a double cannot hold every one.
        if (name == "seed")
            return typeof(long);
        if (cells.Any(cell => cell.Text is not null) || (TextColumns.Contains(name) && cells.All(cell => cell.Number is null)))
            return typeof(string);
        if (FlagColumns.Contains(name) && cells.All(cell => cell.Number is null or 0 or 1))
            return typeof(bool);
        return WholeColumns.Contains(name) && cells.All(cell => cell.Number is not { } number || number == (int)number) ? typeof(int) : typeof(double);
    }

    private static object? ValueOf(CsvCell cell, Type type) => cell switch
    {
        { Text: { Length: > 0 } text } => type == typeof(long) ? long.Parse(text, CultureInfo.InvariantCulture) : text,
        { Number: double number and not double.NaN } => Convert.ChangeType(number, type, CultureInfo.InvariantCulture),
        _ => null,
    };
}
