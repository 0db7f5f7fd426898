using InfraSynth.Geography;
using InfraSynth.Numerics;
using InfraSynth.Spatial;

namespace InfraSynth.Tests.Geography;

public class ProjectionTests
{
    [Theory]
    [InlineData(-89.9, 35.19)]
    [InlineData(179.9, -17)]
    [InlineData(0, 0)]
    [InlineData(15.6, 78.2)]
    public void Distances_in_a_county_are_great_circle_distances_and_places_come_back(double longitude, double latitude)
    {
        var projection = new Projection(longitude, latitude);
        var random = new RandomStream(1);
        (double Lon, double Lat) Draw() => (Math.IEEERemainder(longitude + random.NextDouble(-0.4, 0.4), 360), latitude + random.NextDouble(-0.4, 0.4));

        for (int trial = 0; trial < 100; trial++)
        {
            (double Lon, double Lat) a = Draw(), b = Draw();
            double haversine = Math.Pow(double.SinPi((a.Lat - b.Lat) / 360), 2) + double.CosPi(a.Lat / 180) * double.CosPi(b.Lat / 180) * Math.Pow(double.SinPi((a.Lon - b.Lon) / 360), 2);
            PlanePoint position = projection.ToPlane(a.Lon, a.Lat);

            Assert.Equal(1, position.DistanceTo(projection.ToPlane(b.Lon, b.Lat)) / (2 * 6_371_008.8 * Math.Asin(Math.Sqrt(haversine))), 2e-5);
            Assert.Equal(a.Lon, projection.ToGlobe(position).Longitude, 1e-9);
            Assert.Equal(a.Lat, projection.ToGlobe(position).Latitude, 1e-9);
        }
    }

    [Fact]
    public void East_is_x_and_north_is_y()
    {
        PlanePoint northWest = new Projection(0, 0).ToPlane(-0.01, 0.02);

        Assert.Equal((-1112, 2224), (Math.Round(northWest.X), Math.Round(northWest.Y)));
    }

    [Theory]
    [InlineData(35.2, -119.9)]
    [InlineData(35.2, -89.9)]
    [InlineData(double.NaN, 35)]
    public void Swapped_or_missing_degrees_are_refused(double longitude, double latitude) =>
        Assert.Contains("latitude", Assert.Throws<InvalidInputException>(() => new Projection(-89.9, 35.19).ToPlane(longitude, latitude)).Message);
}
