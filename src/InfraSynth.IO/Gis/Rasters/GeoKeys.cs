namespace InfraSynth.IO;

/// <summary>What a GeoTIFF's keys say of its coordinates. The numbers are those of the OGC GeoTIFF standard.</summary>
internal sealed class GeoKeys(ushort[] directory, double[] numbers, string texts)
{
    private const int ModelType = 1024, RasterType = 1025, Geographic = 2048, Datum = 2050, Meridian = 2051, AngularUnit = 2054, AngularUnitSize = 2055,
        Ellipsoid = 2056, SemiMajor = 2057, SemiMinor = 2058, InverseFlattening = 2059, MeridianLongitude = 2061, Shift = 2062,
        Projected = 3072, Conversion = 3074, Method = 3075, LinearUnit = 3076, LinearUnitSize = 3077, Vertical = 4096, VerticalUnit = 4099, UserDefined = 32767;

    private static readonly (int Key, string Name)[] Parameters =
    [
        (3078, "standard_parallel_1"), (3079, "standard_parallel_2"), (3080, "central_meridian"), (3081, "latitude_of_origin"), (3082, "false_easting"),
        (3083, "false_northing"), (3084, "central_meridian"), (3085, "latitude_of_origin"), (3086, "false_easting"), (3087, "false_northing"),
        (3088, "central_meridian"), (3089, "latitude_of_origin"), (3092, "scale_factor"), (3093, "scale_factor"),
    ];

    public bool PixelIsPoint => Value(RasterType) == 2;

    public double? HeightUnitM => UnitM(Value(VerticalUnit)) ?? (Code(Vertical) is { } code ? EpsgTable.HeightUnitM(code) : null);

    /// <summary>An EPSG code or WKT, or null if the keys name no system.</summary>
    public string? System
    {
        get
        {
            if (Code(Projected) is { } code && Value(LinearUnit) is var unit)
                return UnitM(unit) is { } unitM ? FormattableString.Invariant($"EPSG:{code} unit={unitM:R}") : $"EPSG:{code}";
            if (texts.IndexOf("PROJCS[", StringComparison.Ordinal) is >= 0 and int start)
                return texts[start..].Split('|')[0];
            if (Value(ModelType) == 2 || (Value(ModelType) is null && Value(Geographic) is not null))
                return Code(Geographic) is { } geographic ? $"EPSG:{geographic}" : GeographicWkt;
            return Value(Method) is null && Code(Conversion) is null ? null : ProjectedWkt;
        }
    }

    private string GeographicWkt
    {
        get
        {
            // A whole listed system settles everything. A listed datum gives its shift, but the keys may move its meridian.
            if (Code(Geographic) is { } code && EpsgTable.DatumOf(code) is not null)
                return FormattableString.Invariant($"GEOGCS[\"\",DATUM[\"\",SPHEROID[\"\",6378137,298.257223563]],AUTHORITY[\"EPSG\",{code}]]");
            Datum? listed = Code(Datum) is { } datum ? EpsgTable.DatumOf(datum - 2000) : null;
            (double RadiusM, double InverseFlattening)? shape = Code(Ellipsoid) is { } ellipsoid ? EpsgTable.EllipsoidOf(ellipsoid) : null;
            double radiusM = Value(SemiMajor) ?? shape?.RadiusM ?? listed?.SemiMajorM ?? 6378137;
            double? fromAxes = Value(SemiMinor) == radiusM ? 0 : radiusM / (radiusM - Value(SemiMinor));
            double flattening = Value(InverseFlattening) ?? fromAxes ?? shape?.InverseFlattening ?? listed?.InverseFlattening ?? 298.257223563;

            // Unit 9105 is the grad, and 9101 the radian.
            double unitRad = Value(AngularUnit) switch { 9105 => Math.PI / 200, 9101 => 1, UserDefined => Value(AngularUnitSize) ?? Math.PI / 180, _ => Math.PI / 180 };
            double meridian = (Code(Meridian) is { } named ? EpsgTable.MeridianOf(named) : null) ?? Value(MeridianLongitude) * double.RadiansToDegrees(unitRad) ?? listed?.PrimeMeridian ?? 0;
            double[] shift = Values(Shift) is { Length: > 0 } own ? own : listed?.Shift ?? [];
            string toWgs84 = shift.Length == 0 ? "" : $",TOWGS84[{string.Join(',', shift.Select(part => FormattableString.Invariant($"{part}")))}]";

            // The standard has a projection's angles in degrees, whatever the unit of the geographic system.
            double axisUnitRad = Value(Method) is null && Code(Conversion) is null ? unitRad : Math.PI / 180;
            return FormattableString.Invariant($"GEOGCS[\"\",DATUM[\"\",SPHEROID[\"own\",{radiusM},{flattening}]{toWgs84}],PRIMEM[\"\",{meridian}],UNIT[\"\",{axisUnitRad}]]");
        }
    }

    private string ProjectedWkt
    {
        get
        {
            double unitM = UnitM(Value(LinearUnit)) ?? Value(LinearUnitSize) ?? 1;

            // Conversions 16001 to 16060 are the northern UTM zones, and 16101 to 16160 the southern.
            int? zone = Code(Conversion) is (> 16000 and <= 16060) or (> 16100 and <= 16160) ? Code(Conversion) % 100 : null;
            (string, double?)[] values = zone is null
                ? [.. Parameters.Select(parameter => (parameter.Name, Value(parameter.Key)))]
                : [("central_meridian", 6 * zone - 183), ("scale_factor", 0.9996), ("false_easting", 5e5 / unitM), ("false_northing", Code(Conversion) > 16100 ? 1e7 / unitM : 0)];
            string method = (zone is null ? Value(Method) : 1) switch
            {
                1 => "Transverse_Mercator",
                7 => "Mercator",
                8 or 9 => "Lambert_Conformal_Conic",
                10 => "Lambert_Azimuthal_Equal_Area",
                11 => "Albers",
                16 => "Oblique_Stereographic",
                18 => "Cassini",
                22 => "Polyconic",
                var other => FormattableString.Invariant($"GeoTIFF method {other ?? Value(Conversion)}"),
            };
            string parameters = string.Concat(values.Where(value => value.Item2 is not null).Select(value => FormattableString.Invariant($"PARAMETER[\"{value.Item1}\",{value.Item2}],")));
            return FormattableString.Invariant($"PROJCS[\"\",{GeographicWkt},PROJECTION[\"{method}\"],{parameters}UNIT[\"\",{unitM}]]");
        }
    }

    private static double? UnitM(double? code) => code switch { 9001 => 1, 9002 => 0.3048, 9003 => 1200.0 / 3937, _ => null };

    private int? Code(int key) => Value(key) is > 0 and < UserDefined and double code ? (int)code : null;

    /// <summary>A key is its id, where its value is kept, a count, and the value or its offset there.</summary>
    private double[] Values(int key)
    {
        for (int at = 4; at + 3 < directory.Length; at += 4)
        {
            if (directory[at] == key)
                return directory[at + 1] == 0 ? [directory[at + 3]] : directory[at + 1] == 34736 ? [.. numbers.Skip(directory[at + 3]).Take(directory[at + 2])] : [];
        }

        return [];
    }

    private double? Value(int key) => Values(key) is [var first, ..] ? first : null;
}
