namespace InfraSynth.Coupled;

/// <summary>Says what an exposure rests on, and what its hazard's map leaves out.</summary>
internal sealed class ExposureNotes(Exposure exposure, Exposed[] exposed, SampledField sampled, ClassRule rule)
{
    private readonly DamageSettings settings = exposure.Settings;

    /// <exception cref="InvalidInputException">A map of shaking covers nothing that it could damage.</exception>
    public IEnumerable<string> All()
    {
        IEnumerable<FormattableString> notes =
        [
            .. Coverage(),
            .. exposure.IsEarthquake ? Earthquake() : [],
            .. sampled.Has(HazardMeasure.FloodDepth) ? Flood() : [],
            .. sampled.Has(HazardMeasure.WindSpeed) ? Wind() : [],
            .. UnratedPipes(),
            .. Sources(),
        ];
        return notes.Select(FormattableString.Invariant);
    }

    private bool Shakes => sampled.Has(HazardMeasure.Velocity);

    private bool GroundFails => sampled.Has(HazardMeasure.LateralSpreading) || sampled.Has(HazardMeasure.Settlement) || sampled.Has(HazardMeasure.Landslide);

    private static string Words(HazardMeasure measure) =>
        string.Concat(measure.ToString().Select(letter => char.IsUpper(letter) ? $" {char.ToLowerInvariant(letter)}" : $"{letter}")).Trim();

    private static bool Affects(HazardMeasure measure, FragilityEntry target) => measure switch
    {
        HazardMeasure.Acceleration or HazardMeasure.FloodDepth => target is FacilityClass,
        HazardMeasure.Velocity => target is PipeClass,
        HazardMeasure.WindSpeed => target is LineClass,
        _ => target is not LineClass,
    };

    private IEnumerable<FormattableString> Coverage()
    {
        if (exposed.Length == 0)
            yield return $"The model has nothing that {exposure.Field} can damage.";
        bool coversAny = exposed.Length == 0 || !(sampled.Has(HazardMeasure.Acceleration) || sampled.Has(HazardMeasure.Velocity));
        foreach (HazardMeasure measure in exposure.Field.Measures)
        {
            Exposed[] affected = Array.FindAll(exposed, each => Affects(measure, each.Target.Class));
            double[] sharesOutside = Array.ConvertAll(affected, each => each.Mean(point => sampled.IsOutside(measure, point) ? 1 : 0));
            coversAny |= sharesOutside.Any(share => share < 1);
            if (Array.FindIndex(sharesOutside, share => share > 0) is not (>= 0 and int first))
                continue;
            int outside = affected.Where((_, row) => sharesOutside[row] > 0).Sum(each => each.Target.Assets.Length);
            Coupled.Asset example = exposure.Model.Index[affected[first].Target.Assets[0]];
            yield return $"{outside} of {affected.Sum(each => each.Target.Assets.Length)} assets, such as {example}, {(outside == 1 ? "lies" : "lie")} wholly or partly outside the map of {Words(measure)}. It is taken as 0 there.";
        }

        Geography.Projection centre = exposure.Model.Projection!;
        Require.That(coversAny,
            $"The whole model, around longitude {centre.CentreLongitude:F3}, latitude {centre.CentreLatitude:F3}, lies outside the map of {exposure.Field}. Check both places, and that longitude comes first.");
    }

    private IEnumerable<FormattableString> Earthquake()
    {
        bool liquefies = sampled.Has(HazardMeasure.LateralSpreading) || sampled.Has(HazardMeasure.Settlement);
        if (!liquefies)
            yield return $"Liquefaction is left out. Where the ground fails, it breaks far more pipes than shaking does.";
        if (!sampled.Has(HazardMeasure.Acceleration) || !sampled.Has(HazardMeasure.Velocity))
            yield return $"The hazard lacks acceleration or velocity. Without the first, shaking spares facilities, and without the second it spares pipes.";
        if ((liquefies && !sampled.Has(HazardMeasure.LiquefactionChance)) || (sampled.Has(HazardMeasure.Landslide) && !sampled.Has(HazardMeasure.LandslideChance)))
            yield return $"No chance of ground failure is given, so its displacement is taken as certain.";
        if (sampled.HasScatter(HazardMeasure.Acceleration) || sampled.HasScatter(HazardMeasure.Velocity))
        {
            (double acceleration, double velocity) = (SampledField.RangeM(HazardMeasure.Acceleration, settings), SampledField.RangeM(HazardMeasure.Velocity, settings));
            yield return $"Scatter is correlated in space as in Jayaram and Baker (2009), over {acceleration / 1000:G3} km for acceleration and an assumed {velocity / 1000:G3} km for velocity. The event terms of the two have an assumed correlation of {settings.MotionCorrelation}.";
        }

        yield return $"Facilities with no stated class are {(settings.IsAnchored ? "anchored" : "unanchored")}. In slight, moderate, extensive and complete damage they are assumed to keep {settings.CapacityLeft} of their capacity. Shaking spares lines, valves, regulators and imports.";
        foreach (FacilityComponent component in Components().Where(component => component.CapacityLeft is not null))
            yield return $"A {component.Id} keeps {component.CapacityLeft} instead.";
        yield return settings.CrewsRepairFacilities
            ? (FormattableString)$"Facilities wait for crews, and then need their restoration times as hours of work. That may count the waiting twice."
            : $"Facilities are restored without crews, in lognormal times that have the mean and spread of their restoration curves.";
        if (!exposed.Any(each => each.Target.Class is PipeClass))
            yield break;
        int unstated = exposed.Count(each => each.Target.Class is PipeClass && rule.HasNoMaterial(each.Target.Assets[0]));
        if (unstated > 0)
            yield return $"{Prose.Count(unstated, "water pipe has", "water pipes have")} no stated material, and {(unstated == 1 ? "is" : "are")} taken as {settings.WaterPipeClass}.";
        yield return $"A water leak is assumed to be {100 * settings.LeakAreaShare:G3}% of the bore, a gas leak {100 * settings.GasLeakAreaShare:G3}% and a break {100 * settings.BreakAreaShare:G3}%. A crew mends a leak in {Prose.Count(settings.LeakWorkHours, "hour")} and a break in {settings.BreakWorkHours}, or {settings.LargePipeWorkFactor} times that above 20 inches.";
    }

    private IEnumerable<FormattableString> Flood()
    {
        yield return $"A facility is assumed to stop under {settings.FloodStopDepthM:G3} m of water, until the flood has stood for {Prose.Count(settings.FloodHours, "hour")} and it has had the repair of moderate damage. Floods spare tanks, pipes and lines.";
    }

    private IEnumerable<FormattableString> Wind()
    {
        yield return $"Wind strikes only lines, which are all taken as overhead and straight unless their class is '{FragilityTable.Immune}'. The curves do not say whether their speed is a gust or a mean.";
        foreach (LineClass line in exposed.Select(each => each.Target.Class).OfType<LineClass>().Distinct())
            yield return $"A line of class '{line.Id}' is assumed to have a structure every {line.SpanM} m, which a crew puts up in {Prose.Count(line.WorkHours, "hour")}.";
    }

    /// <summary>A class of the user's own may give a rate for only one cause.</summary>
    private IEnumerable<FormattableString> UnratedPipes()
    {
        foreach ((PipeClass material, int count) in exposed.Select(each => each.Target.Class).OfType<PipeClass>().CountBy(material => material))
        {
            if (Shakes && material.Shaking.Factor == 0)
                yield return $"The class '{material.Id}' has no rate of repairs for PGV, so shaking spares its {Prose.Count(count, "pipe")}.";
            if (GroundFails && material.GroundFailure.Factor == 0)
                yield return $"The class '{material.Id}' has no rate of repairs for PGD, so ground failure spares its {Prose.Count(count, "pipe")}.";
        }
    }

    private IEnumerable<FacilityComponent> Components() => exposed.Select(each => each.Target.Class).OfType<FacilityClass>()
        .Select(facility => settings.Fragilities.Get<FacilityComponent>(facility.Component)).Distinct();

    private IEnumerable<FormattableString> Sources()
    {
        FragilityEntry[] used = [.. exposed.Select(each => each.Target.Class).Where(entry => entry is not FacilityClass || exposure.IsEarthquake).Distinct()];
        foreach (IGrouping<string, FragilityEntry> source in used.GroupBy(entry => entry.Source))
            yield return $"The curves of {string.Join(", ", source.Select(entry => (entry as FacilityClass)?.Component ?? entry.Id).Distinct())} are from {source.Key}.";
        foreach (IGrouping<string, FacilityComponent> source in Components().GroupBy(component => component.Source))
            yield return $"The restoration times and damage ratios of {string.Join(", ", source.Select(component => component.Id))} are from {source.Key}.";
        if (GroundFails && Components().Any())
            yield return $"Hazus's curves for facilities under liquefaction are from one transcription with no cross-check.";
        if (exposed.Any(each => exposure.Model.Index[each.Target.Assets[0]].Kind == Coupled.AssetKind.GasPipe))
            yield return $"Gas pipes take the same rates of repair as water pipes of their class. Only one transcription of Hazus says so.";
        if (sampled.Has(HazardMeasure.FloodDepth) && Components().Any())
            yield return $"The built-in costs of a flood follow the curves of FEMA's Hazus flood model for a medium facility above ground.";

        // A misspelt id makes a new class, and leaves the one that was meant as it was.
        IEnumerable<FragilityEntry> added = settings.Fragilities.Entries.Where(entry => FragilityTable.Hazus.Find(entry.Id) is null);
        string[] unused = [.. added.Except(exposed.Select(each => each.Target.Class)).Except(Components()).Select(entry => entry.Id)];
        if (unused.Length > 0)
            yield return $"No asset that this hazard strikes has these entries of the fragility table: {string.Join(", ", unused)}.";
        if (exposed.Length > 0)
            yield return $"Costs rest on assumed values of facilities, and on {settings.CostPerWorkHour:N0} for an hour of a crew. Replace them with your own before you quote a cost.";
        if (exposure.Model.Ties.Any(tie => tie.Standby?.StartChance < 1))
            yield return $"A standby that fails to start is assumed to be mended in {Prose.Count(settings.StandbyRepairHours, "hour")}.";
    }
}
