// Lagrange functions on the unit triangle or the unit square, with nodes in Gmsh's order.
#pragma once

#include <array>

#include "triangle/net.hpp"

namespace lastbit {

constexpr int kMostNodes = 16;
using Nodes = std::array<Point, kMostNodes>;

constexpr double kPascal[6][6] = {{1}, {1, 1}, {1, 2, 1}, {1, 3, 3, 1}, {1, 4, 6, 4, 1}, {1, 5, 10, 10, 5, 1}};
constexpr double choose(int n, int k) { return kPascal[n][k]; }

// (s, t) times the order.
constexpr int kLattice[3][10][2] = {{{0, 0}, {1, 0}, {0, 1}},
                                    {{0, 0}, {2, 0}, {0, 2}, {1, 0}, {1, 1}, {0, 1}},
                                    {{0, 0}, {3, 0}, {0, 3}, {1, 0}, {2, 0}, {2, 1}, {1, 2}, {0, 2}, {0, 1}, {1, 1}}};
// clang-format off
constexpr int kSquareLattice[3][kMostNodes][2] = {
    {{0, 0}, {1, 0}, {1, 1}, {0, 1}},
    {{0, 0}, {2, 0}, {2, 2}, {0, 2}, {1, 0}, {2, 1}, {1, 2}, {0, 1}, {1, 1}},
    {{0, 0}, {3, 0}, {3, 3}, {0, 3}, {1, 0}, {2, 0}, {3, 1}, {3, 2}, {2, 3}, {1, 3}, {0, 2}, {0, 1},
     {1, 1}, {2, 1}, {2, 2}, {1, 2}}};
// clang-format on

struct ElementType {
  int corners, order, width;

  static constexpr ElementType complete(int corners, int order) {
    return {corners, order, corners == 3 ? triangular_count(order) : (order + 1) * (order + 1)};
  }
  bool operator==(const ElementType&) const = default;

  // The nodes on the edges come first.
  constexpr int boundary_width() const { return corners * order; }
  constexpr const int* lattice(int node) const {
    return corners == 3 ? kLattice[order - 1][node] : kSquareLattice[order - 1][node];
  }
  Point place(int node) const { return Point{double(lattice(node)[0]), double(lattice(node)[1])} / double(order); }
};

constexpr ElementType kBilinear{4, 1, 4};

// An eight-node element is the nine-node one whose middle has these weights of the others.
constexpr double middle_weight(int node) { return node < 4 ? -0.25 : 0.5; }

struct ReferenceValues {
  double value[kMostNodes];
  Point slope[kMostNodes];
};

inline ReferenceValues reference_values(ElementType type, Point at) {
  ReferenceValues found{};
  const int order = type.order;
  for (int i = 0; i < (type.width == 8 ? 9 : type.width); ++i) {
    found.value[i] = 1;
    // The factor that is 1 where order * coordinate is `one`, and 0 where it is `zero`.
    const auto times = [&](double coordinate, Point gradient, int one, int zero) {
      const double factor = (order * coordinate - zero) / (one - zero);
      found.slope[i] = found.slope[i] * factor + gradient * (found.value[i] * order / (one - zero));
      found.value[i] *= factor;
    };
    const int* own = type.lattice(i);
    const int rest = order - own[0] - own[1];
    for (int zero = 0; zero < rest && type.corners == 3; ++zero) times(1 - at[0] - at[1], Point{-1, -1}, rest, zero);
    for (int axis = 0; axis < 2; ++axis) {
      for (int zero = 0; zero <= (type.corners == 3 ? own[axis] : order); ++zero) {
        if (zero != own[axis]) times(at[axis], Point{1.0 - axis, 1.0 * axis}, own[axis], zero);
      }
    }
  }
  for (int i = 0; i < 8 && type.width == 8; ++i)
    found.value[i] += middle_weight(i) * found.value[8], found.slope[i] += middle_weight(i) * found.slope[8];
  return found;
}

}  // namespace lastbit
