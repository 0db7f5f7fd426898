using InfraSynth.Spatial;
using NetTopologySuite.Geometries;

namespace InfraSynth.Geography;

/// <summary>People who live at one point, such as the centre of a census tract.</summary>
/// <param name="X">Longitude in degrees, or metres east in a region on a plane.</param>
/// <param name="Y">Latitude in degrees, or metres north in a region on a plane.</param>
/// <param name="People">How many live there, 0 or more.</param>
public readonly record struct PopulationPoint(double X, double Y, double People);

/// <summary>People who are spread evenly over a polygon.</summary>
/// <param name="Shape">A polygon or multipolygon in longitude and latitude, or in metres in a region on a plane.</param>
/// <param name="People">How many live there, 0 or more.</param>
public readonly record struct PopulationArea(Geometry Shape, double People);

/// <summary>People spread evenly over a square of side <paramref name="SideM"/>, which is 0 for a true point.</summary>
internal readonly record struct PopulationCell(PlanePoint Centre, double People, double SideM);
