using System.Globalization;
using InfraSynth.Coupled;
using InfraSynth.Geography;
using InfraSynth.Numerics;
using InfraSynth.Resilience;
using InfraSynth.Spatial;
using MathNet.Numerics.Statistics;

namespace InfraSynth.Tests.Hazards;

public sealed class GroundMotionTests
{
    private static readonly Projection Origin = new(0, 0);

    [Fact]
    public void Boore_et_al_matches_Boores_own_program() => Assert.All(ReferenceData.Rows("ground-motion", "bssa14_reference_boore_fortran.csv"), row =>
    {
        (Intensity pga, Intensity pgv) = (Western(row, HazardMeasure.Acceleration), Western(row, HazardMeasure.Velocity));
        Assert.Equal(1, pga.Median / Number(row["pga_g"]), 1e-5);
        Assert.Equal(1, 100 * pgv.Median / Number(row["pgv_cms"]), 1e-5);
        Assert.Equal([Number(row["pga_tau"]), Number(row["pga_phi"]), Number(row["pgv_tau"]), Number(row["pgv_phi"])],
            [pga.BetweenEvents, pga.WithinEvent, pgv.BetweenEvents, pgv.WithinEvent], (a, b) => Math.Abs(a - b) < 8e-5);
    });

    [Fact]
    public void Boore_et_al_matches_the_USGS() => Assert.All(ReferenceData.Rows("ground-motion", "bssa14_reference_usgs.csv"), row =>
    {
        Intensity pga = Western(row, HazardMeasure.Acceleration);
        Assert.Equal(Number(row["pga_g"]), pga.Median, 1e-8);
        Assert.Equal(Number(row["pga_sigma"]), double.Hypot(pga.BetweenEvents, pga.WithinEvent), 1e-8);
    });

    [Fact]
    public void Atkinson_and_Boore_matches_Boores_own_program() => Assert.All(ReferenceData.Rows("ground-motion", "ab06_reference_boore_fortran.csv"), row =>
    {
        double vs30 = Number(row["vs30_ms"]), allowed = vs30 switch { >= 760 => 0.0004, >= 500 => 0.006, >= 250 => 0.01, _ => 0.019 };
        var quake = new ScenarioEarthquake(Rupture.At(0, 0, 1000 * Number(row["rrup_km"])), Number(row["magnitude"])) { Model = GroundMotionModel.AtkinsonBoore2006, Vs30MS = vs30 };
        Intensity pga = quake.At(HazardMeasure.Acceleration, 0, 0).Value;

        // The recorded differences are rounded to their last digit.
        Assert.Equal(1, pga.Median / Number(row["pga_g"]), 1.1 * allowed);
        Assert.Equal(1, 100 * quake.At(HazardMeasure.Velocity, 0, 0).Value.Median / Number(row["pgv_cms"]), 1.1 * allowed);
        Assert.Equal(0.691, double.Hypot(pga.BetweenEvents, pga.WithinEvent), 1e-3);
    });

    [Fact]
    public void The_range_of_correlation_is_Jayaram_and_Bakers() => Assert.All(ReferenceData.Rows("ground-motion", "jb09_reference.csv"), row => Assert.Equal(
        Number(row["correlation"]), Math.Exp(-3000 * Number(row["distance_km"]) / CorrelatedField.RangeM(Number(row["period_s"]), bool.Parse(row["vs30_clustered"]))), 3e-8));

    [Fact]
    public void Drawn_fields_are_standard_normal_with_that_correlation()
    {
        CorrelatedField[] fields = [.. Enumerable.Range(0, 6000).Select(seed => new CorrelatedField(25_700, new RandomStream(seed)))];
        double[] At(double x, double y) => Array.ConvertAll(fields, field => field.At(new PlanePoint(x, y)));

        double[] here = At(3000, -1000);

        Assert.Equal(0, here.Mean(), 0.04);
        Assert.Equal(1, here.Variance(), 0.06);
        Assert.Equal(0.0228, here.Count(value => value > 2) / 6000.0, 0.006);
        Assert.All([300.0, 2000, 8000, 25_000, 80_000], apart =>
            Assert.Equal(Math.Exp(-3 * apart / 25_700), Correlation.Pearson(here, At(3000 + 0.6 * apart, -1000 + 0.8 * apart)), 0.04));
    }

    [Fact]
    public void One_field_over_100000_sites_has_that_correlation_too()
    {
        var field = new CorrelatedField(8500, new RandomStream(4));
        PlanePoint[] sites = [.. Enumerable.Range(0, 50_000).Select(site => new PlanePoint(site % 250 * 3000, site / 250 * 3000))];

        double correlation = Correlation.Pearson(sites.Select(field.At), sites.Select(site => field.At(site with { X = site.X + 2000 })));

        Assert.Equal(Math.Exp(-3 * 2 / 8.5), correlation, 0.1);
    }

    // The fault runs north for 20 km from the origin, and dips 45° to the east from a depth of 2 km to 12 km.
    [Theory]
    [InlineData(-3, 10, 3, 3.6056)]
    [InlineData(6, 10, 0, 5.6569)]
    [InlineData(40, 10, 30, 32.311)]
    [InlineData(0, -4, 4, 4.4721)]
    public void Distances_to_a_dipping_rupture_are_those_of_its_geometry(double eastKm, double northKm, double toOutlineKm, double toRuptureKm)
    {
        Rupture fault = Rupture.Along([(0, 0), Origin.ToGlobe(new(0, 20_000))], topDepthM: 2000, widthM: 10_000 * Math.Sqrt(2), dipDegrees: 45);
        (double longitude, double latitude) = Origin.ToGlobe(new(1000 * eastKm, 1000 * northKm));

        (double toOutlineM, double toRuptureM) = fault.DistancesFrom(longitude, latitude);

        Assert.Equal(1000 * toOutlineKm, toOutlineM, 1.0);
        Assert.Equal(1000 * toRuptureKm, toRuptureM, 1.0);
    }

    [Fact]
    public void A_magnitude_outside_a_relations_range_is_told()
    {
        Assert.Contains(new ScenarioEarthquake(0, 0, 9).Notes, note => note.Contains("outside that model's range"));
        Assert.Contains("outside the range", new Earthquake(0, 0, 9).Warnings.Single());
        Assert.Empty(new Earthquake(0, 0, 6.5).Warnings);
    }

    internal static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static Intensity Western(Dictionary<string, string> row, HazardMeasure measure)
    {
        var quake = new ScenarioEarthquake(0, 0, Number(row["magnitude"]))
        {
            Mechanism = Enum.Parse<FaultMechanism>(row["mechanism"].Replace("-", "").Replace("_", ""), ignoreCase: true),
            Vs30MS = Number(row["vs30_ms"]),
        };
        (double longitude, double latitude) = Origin.ToGlobe(new(1000 * Number(row["rjb_km"]), 0));
        return quake.At(measure, longitude, latitude).Value;
    }
}
