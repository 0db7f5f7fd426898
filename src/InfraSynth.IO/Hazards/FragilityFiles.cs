using InfraSynth.Coupled;

namespace InfraSynth.IO;

/// <summary>Reads and writes the tables of a <see cref="FragilityTable"/>.</summary>
public static class FragilityFiles
{
    private const double Inch = 0.0254;

    private static readonly Column Id = new("id"), Component = new("component"), Material = new("material"), Source = new("source", "agreeing_sources");
    private static readonly Column Measure = new("measure"), Unit = new("unit"), Cost = new("replacement_cost"), Flood = new("flood_ratios");
    private static readonly Column Factor = new("repairs_per_km_factor"), Exponent = new("exponent"), BreakShare = new("break_share");
    private static readonly Column WindMedian = new("median_ms"), WindBeta = new("beta"), Span = new("span_m"), Work = new("work_h");
    private static readonly StateColumns Medians = new("_median"), Betas = new("_beta"), Means = new("_mean_days"), Spreads = new("_sd_days");
    private static readonly StateColumns Ratios = new("_ratio", orBare: true), Capacities = new("_capacity");

    /// <summary>Adds your own tables to Hazus's, or to another. Each file's kind is told by its columns, and a row replaces what has its id.</summary>
    /// <param name="paths">The tables.</param>
    /// <param name="start">What they add to, or null for Hazus's.</param>
    /// <param name="onNote">Told of the columns that are passed over.</param>
    /// <exception cref="InvalidInputException">A table is malformed. The message names the row and the cause.</exception>
    public static FragilityTable Read(IEnumerable<string> paths, FragilityTable? start = null, Action<string>? onNote = null)
    {
        Column[] ofComponents = [Means.First, Spreads.First, Ratios.First, Capacities.First, Cost, Flood];
        Column[][] forms = [[Id, Medians.First], .. ofComponents.Select(column => (Column[])[Component, column]), [Material, Factor], [Id, WindMedian]];
        FragilityTable all = start ?? FragilityTable.Hazus;

        // Components go first, since classes name them.
        Table[] tables = [.. paths.Select(path => ModelCells.ReadAnyForm(path, forms))];
        foreach (Table table in tables.OrderBy(table => table.Has(Medians.First) ? 2 : table.Has(Means.First) ? 0 : 1))
        {
            Require.That(table.Rows.Count > 0, $"{table.Path} has no rows below its header. Add them, or leave the table out.");
            table.NoteUnread(onNote, [Source, .. ColumnsOf(table)]);
            HashSet<string> seen = new(StringComparer.OrdinalIgnoreCase);
            foreach (TableRow row in table.Rows)
            {
                FragilityEntry entry = EntryOf(table, row, all);
                string name = entry is PipeClass ? $"{entry.Id} under {row.Text(Measure)}" : entry.Id;
                if (!seen.Add(name))
                    throw row.Bad($"'{name}' has an earlier row too. Remove one.");
                all = InputFile.At(row.Place, () => all.With(entry with { Source = SourceOf(entry, table, row, all) }));
            }
        }

        return all;
    }

    /// <summary>Writes facilities.csv, components.csv, pipes.csv and lines.csv, as <see cref="Read"/> takes them.</summary>
    public static void Write(FragilityTable table, string folder)
    {
        ArgumentNullException.ThrowIfNull(table);
        OutputFolder.Write(folder, files =>
        {
            CsvOutput.Write(files.PathOf("facilities.csv"), $"id,component,measure,unit,{Medians},{Betas},source", table.Entries.OfType<FacilityClass>(), (csv, each) => csv.Row(
                [each.Id, each.Component, each.UsesDisplacement ? "PGD" : "PGA", each.UsesDisplacement ? "m" : "g", .. Cells(each.Medians), .. Cells(each.Betas), each.Source]));
            CsvOutput.Write(files.PathOf("components.csv"), $"component,{Means},{Spreads},{Ratios},{Capacities},replacement_cost,flood_ratios,source", table.Entries.OfType<FacilityComponent>(), WriteComponent);
            CsvOutput.Write(files.PathOf("pipes.csv"), "material,measure,unit,repairs_per_km_factor,exponent,break_share,source", table.Entries.OfType<PipeClass>(), (csv, each) =>
            {
                csv.Row(each.Id, "PGV", "cm/s", each.Shaking.Factor, each.Shaking.Exponent, each.Shaking.BreakShare, each.Source);
                csv.Row(each.Id, "PGD", "in", each.GroundFailure.Factor, each.GroundFailure.Exponent, each.GroundFailure.BreakShare, each.Source);
            });
            CsvOutput.Write(files.PathOf("lines.csv"), "id,median_ms,beta,span_m,work_h,source", table.Entries.OfType<LineClass>(),
                (csv, each) => csv.Row(each.Id, each.MedianMS, each.Beta, each.SpanM, each.WorkHours, each.Source));
        });
    }

    private static void WriteComponent(CsvOutput csv, FacilityComponent each)
    {
        string flood = string.Join('|', each.FloodRatios.Select(ratio => FormattableString.Invariant($"{ratio}")));
        csv.Row([each.Id, .. Cells(each.MeanDays), .. Cells(each.SpreadDays), .. Cells(each.DamageRatios), .. Cells(each.CapacityLeft), each.ReplacementCost, flood, each.Source]);
    }

    private static CsvCell[] Cells(ByState? values) => [values?.Slight, values?.Moderate, values?.Extensive, values?.Complete];

    private static Column[] ColumnsOf(Table table) =>
        table.Has(Medians.First) ? [Id, Component, Measure, Unit, .. Medians.All, .. Betas.All]
        : table.Has(Factor) ? [Material, Measure, Unit, Factor, Exponent, BreakShare]
        : table.Has(WindMedian) ? [Id, WindMedian, WindBeta, Span, Work]
        : [Component, Cost, Flood, .. Means.All, .. Spreads.All, .. Ratios.All, .. Capacities.All];

    /// <summary>A row that gives no times changes only a part of a component, so the earlier source is still credited.</summary>
    private static string SourceOf(FragilityEntry entry, Table table, TableRow row, FragilityTable known)
    {
        string own = row.OptionalText(Source) ?? Path.GetFileName(table.Path);
        bool isPart = entry is FacilityComponent && Means.Optional(row) is null;
        return isPart ? $"{known.Get<FacilityComponent>(entry.Id).Source}, with changes from {own}" : own;
    }

    private static FragilityEntry EntryOf(Table table, TableRow row, FragilityTable known) =>
        table.Has(Medians.First) ? FacilityOf(row)
        : table.Has(Factor) ? PipeOf(row, known)
        : table.Has(WindMedian) ? new LineClass(row.Text(Id), row.Number(WindMedian), row.Number(WindBeta), row.Number(Span), row.Number(Work))
        : ComponentOf(row, known);

    private static FacilityClass FacilityOf(TableRow row)
    {
        (bool isDisplacement, double scale) = (Key(row, Measure, "pga"), Key(row, Unit, "g")) switch
        {
            ("pga", "g") => (false, 1.0),
            ("pgd", "m") => (true, 1),
            ("pgd", "cm") => (true, 0.01),
            ("pgd", "in") => (true, Inch),
            _ => throw row.Bad($"its measure and unit are not known. Use PGA in g, or PGD in m, cm or in."),
        };
        ByState medians = Medians.In(row);
        string id = row.Text(Id);
        return new FacilityClass(id, row.OptionalText(Component) ?? id.Split('/')[0], ByState.Of(state => scale * medians[state]), Betas.In(row)) { UsesDisplacement = isDisplacement };
    }

    /// <summary>A row gives one of a class's two rates. A new class has no repairs from the other cause until a row gives that too.</summary>
    private static PipeClass PipeOf(TableRow row, FragilityTable known)
    {
        string id = row.Text(Material);
        PipeClass pipe = known.Find(id) as PipeClass ?? new PipeClass(id, new RepairRate(0, 1, 0), new RepairRate(0, 1, 0));
        (bool isShaking, double perPublishedUnit) = (Key(row, Measure, ""), Key(row, Unit, "")) switch
        {
            ("pgv", "cms") => (true, 1.0),
            ("pgv", "ms") => (true, 0.01),
            ("pgv", "ins") => (true, 0.01 / Inch),
            ("pgd", "in") => (false, 1),
            ("pgd", "m") => (false, Inch),
            ("pgd", "cm") => (false, 100 * Inch),
            _ => throw row.Bad($"its measure and unit are not known. Use PGV in cm/s, m/s or in/s, or PGD in m, cm or in."),
        };
        double exponent = row.Number(Exponent);
        var rate = new RepairRate(row.Number(Factor) * Math.Pow(perPublishedUnit, exponent), exponent, row.Number(BreakShare));
        return isShaking ? pipe with { Shaking = rate } : pipe with { GroundFailure = rate };
    }

    /// <summary>A row changes only what it gives of a known component.</summary>
    private static FacilityComponent ComponentOf(TableRow row, FragilityTable known)
    {
        string id = row.Text(Component);
        FacilityComponent old = known.Find(id) as FacilityComponent
            ?? new FacilityComponent(id, Means.Optional(row) ?? throw Unknown(), Spreads.In(row), default);
        return old with
        {
            MeanDays = Means.Optional(row) ?? old.MeanDays,
            SpreadDays = Spreads.Optional(row) ?? old.SpreadDays,
            DamageRatios = Ratios.Optional(row) ?? old.DamageRatios,
            CapacityLeft = Capacities.Optional(row) ?? old.CapacityLeft,
            ReplacementCost = row.OptionalNumber(Cost) ?? old.ReplacementCost,
            FloodRatios = row.OptionalText(Flood)?.Split('|').Select(Ratio).ToArray() ?? old.FloodRatios,
        };

        InvalidInputException Unknown() => row.Bad(
            $"the component '{InputFile.Excerpt(id)}' is new, and has no times of repair. Give them, or name one of {known.Ids<FacilityComponent>()}.");

        double Ratio(string text) => NumberText.Parse(text.Trim(), DecimalMarks.Point) ?? throw row.Bad($"flood_ratios has '{InputFile.Excerpt(text)}'. Give numbers with '|' between them.");
    }

    private static string Key(TableRow row, Column column, string otherwise) => Column.Key(row.OptionalText(column) ?? otherwise);

    /// <summary>Four columns, one for each state of damage.</summary>
    private sealed class StateColumns(string ending, bool orBare = false)
    {
        private readonly Column[] columns = [.. Words.All<DamageState>().Skip(1).Select(state => orBare ? new Column(state + ending, state) : new Column(state + ending))];

        public IReadOnlyList<Column> All => columns;

        public Column First => columns[0];

        public ByState In(TableRow row) => ByState.Of(state => row.Number(columns[(int)state - 1]));

        public ByState? Optional(TableRow row) => columns.Any(column => row.OptionalNumber(column) is not null) ? In(row) : null;

        public override string ToString() => string.Join(',', columns.Select(column => column.Name));
    }
}
