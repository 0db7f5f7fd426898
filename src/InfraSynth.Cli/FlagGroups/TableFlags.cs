using System.CommandLine;
using InfraSynth.IO;

namespace InfraSynth.Cli;

/// <summary>The flags that say how to read a file of people or a table of places.</summary>
internal sealed class TableFlags
{
    private readonly Option<string?> column = Flags.Text("--population-column", "NAME", "The population's column or property, if its name is not a common one.");
    private readonly Option<PopulationUnit?> unit = Flags.Choice<PopulationUnit>("--population-unit", "What a population grid's values count. The default is people, unless the file's name says density.");
    private readonly Option<string?> shapes = Flags.Text("--population-shapes", "FILE", "The shapes of a census table's rows, matched by an id such as GEOID.");
    private readonly Option<XyUnit?> xyUnit = Flags.Choice<XyUnit>("--xy-unit", "The unit of columns named only x and y. The default guesses, and says so.");

    public Symbol[] All => [column, unit, shapes, xyUnit];

    public TableOptions Options(CommandRun run, GisOptions maps) => new()
    {
        PopulationColumn = run.Get(column),
        PopulationUnit = run.Get(unit),
        ShapesPath = run.Get(shapes),
        XyUnit = run.Get(xyUnit) ?? XyUnit.Guess,
        CoordinateSystem = maps.CoordinateSystem,
        OnNote = run.Note,
    };
}
