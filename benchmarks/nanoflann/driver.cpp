// nanoflann behind a C interface, so that the benchmarks time it in their own process on their own points.
#include <cstddef>
#include <cstdint>
#include <nanoflann.hpp>

namespace {

struct Points {
    const double* xy;
    size_t count;

    size_t kdtree_get_point_count() const { return count; }
    double kdtree_get_pt(size_t index, size_t axis) const { return xy[2 * index + axis]; }
    template <class Box> bool kdtree_get_bbox(Box&) const { return false; }
};

struct Tree {
    Points points;
    nanoflann::KDTreeSingleIndexAdaptor<nanoflann::L2_Simple_Adaptor<double, Points>, Points, 2, uint32_t> index;

    Tree(Points given, size_t leafSize) : points(given), index(2, points, nanoflann::KDTreeSingleIndexAdaptorParams(leafSize)) {}
};

}

// The tree reads the caller's points, which must stay in place until it is freed.
extern "C" void* build_tree(const double* xy, int count, int leafSize) { return new Tree({xy, size_t(count)}, leafSize); }

extern "C" void free_tree(void* tree) { delete static_cast<Tree*>(tree); }

// Returns the sum of the nearest points' indices, for the caller to check.
extern "C" int64_t find_nearest(const void* tree, const double* xy, int count) {
    int64_t sum = 0;
    for (int i = 0; i < count; i++) {
        uint32_t index;
        double squared;
        static_cast<const Tree*>(tree)->index.knnSearch(xy + 2 * i, 1, &index, &squared);
        sum += index;
    }
    return sum;
}
