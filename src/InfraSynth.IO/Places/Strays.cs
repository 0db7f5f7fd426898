using InfraSynth.Geography;
using InfraSynth.Spatial;

namespace InfraSynth.IO;

/// <summary>Tells of the few places that lie far from all the others, as a missing position saved as 0, 0 does.</summary>
internal static class Strays
{
    private const int FewestPlaces = 4, MostNamed = 3;

    /// <summary>A stray is this many times further out than the rest, which count as at least a kilometre across.</summary>
    private const double Factor = 10, LeastSpreadM = 1000;

    public static void Note(IReadOnlyList<(double X, double Y)> places, bool onGlobe, Func<int, string> placeOf, Action<string>? onNote)
    {
        if (places.Count < FewestPlaces || onNote is null)
            return;
        var middle = new PlanePoint(Median(places.Select(place => place.X)), Median(places.Select(place => place.Y)));
        Projection? projection = onGlobe ? new Projection(middle.X, middle.Y) : null;
        double[] distances = [.. places.Select(place => projection?.ToPlaneAnywhere(place.X, place.Y).DistanceTo(default) ?? middle.DistanceTo(new PlanePoint(place.X, place.Y)))];
        int[] outwards = [.. Enumerable.Range(0, places.Count)];
        Array.Sort(distances, outwards);
        for (int first = places.Count - Math.Max(1, places.Count / 4); first < places.Count; first++)
        {
            if (distances[first] <= Factor * Math.Max(distances[first - 1], LeastSpreadM))
                continue;
            int[] strays = [.. outwards[first..].Order()];
            string named = string.Join("; ", strays.Take(MostNamed).Select(placeOf)) + (strays.Length > MostNamed ? FormattableString.Invariant($" and {strays.Length - MostNamed} more") : "");
            onNote(FormattableString.Invariant(
                $"{named}: this lies {distances[first] / 1000:N0} km or more from the middle, and everything else within {distances[first - 1] / 1000:0.#} km. If it is a mistake, correct or remove it."));
            return;
        }
    }

    private static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return sorted[sorted.Length / 2];
    }
}
