using InfraSynth.Numerics;
using InfraSynth.Optimization;

namespace InfraSynth.Tests.Optimization;

public class LatinHypercubeTests
{
    [Fact]
    public void A_Latin_hypercube_has_one_point_in_each_slice_of_each_axis()
    {
        var samples = new LatinHypercube(dimensions: 20, count: 12, new RandomStream(1));

        for (int axis = 0; axis < 20; axis++)
            Assert.Equal(Enumerable.Range(0, 12), Enumerable.Range(0, 12).Select(point => (int)(12 * samples.Point(point)[axis])).Order());
    }
}
