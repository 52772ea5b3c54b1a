#include "mesh/element_frame.hpp"
#include "triangle/triangle.hpp"

namespace lastbit {
namespace {

int triangle_orientation(const Nodes& p, ElementType type) {
  Nodes points = control_points(p, type);
  if (type.order == 3)
    points[9] = 4.5 * p[9] + (p[0] + p[1] + p[2]) / 3 - 0.75 * (p[3] + p[4] + p[5] + p[6] + p[7] + p[8]);
  TriangleNet<Point> net{type.order};
  for (int i = 0; i < type.width; ++i) net(type.lattice(i)[0], type.lattice(i)[1]) = points[i];
  // The factors of a control point sum to at most 10 in size, and each term is off by at most 11u.
  return jacobian_signs(net, 128 * kUnitRoundoff).throughout;
}

// Bernstein coefficients on the square.
using Square = std::array<std::array<double, 6>, 6>;
constexpr int kMostHalvings = 14;

bool exceeds(double margin, Square c, int n, int halvings) {
  if (!(min(min(c[0][0], c[0][n]), min(c[n][0], c[n][n])) > margin)) return false;
  bool all = true;
  for (int i = 0; i <= n; ++i) {
    for (int j = 0; j <= n; ++j) all &= c[i][j] > margin;
  }
  if (all || halvings == kMostHalvings) return all;
  // The halves are transposed, so that the axes take turns.
  Square first{}, second{};
  for (int i = 0; i <= n; ++i) {
    for (int level = 0; level <= n; ++level) {
      first[level][i] = c[i][0], second[n - level][i] = c[i][n - level];
      for (int j = 0; j < n - level; ++j) c[i][j] = (c[i][j] + c[i][j + 1]) / 2;
    }
  }
  return exceeds(margin, first, n, halvings + 1) && exceeds(margin, second, n, halvings + 1);
}

// The nodes are right to 3uS, where S is their largest coordinate. The factors of a control point sum to at most 36 in
// size and each term is rounded at most 16 times, so a leg between two is off by d < 2^11 uS. A coefficient is a mean
// of cross products of legs, whose coordinates are at most L. It is off by 4(L + d)d, and by 2L^2 u for each of at most
// 24 + 5 kMostHalvings roundings: together below 2^14 u (L + S)^2.
int quadrilateral_orientation(const Nodes& p, ElementType type) {
  const int n = type.order;
  Point net[4][4] = {};
  double size = 0, longest = 0;
  for (int i = 0; i < type.width; ++i) {
    net[type.lattice(i)[0]][type.lattice(i)[1]] = p[i];
    if (type.width == 8) net[1][1] += middle_weight(i) * p[i];
    size = max(size, taxicab(p[i]));
  }
  for (int i = 0; i <= n; ++i) to_control_points(n, net[i][0], net[i][1], net[i][2], net[i][n]);
  for (int j = 0; j <= n; ++j) to_control_points(n, net[0][j], net[1][j], net[2][j], net[n][j]);
  Square c{};
  for (int i = 0; i < n; ++i) {
    for (int j = 0; j <= n; ++j) {
      for (int k = 0; k <= n; ++k) {
        for (int l = 0; l < n; ++l) {
          const Point along_s = net[i + 1][j] - net[i][j], along_t = net[k][l + 1] - net[k][l];
          const double weight = choose(n - 1, i) * choose(n, k) * choose(n, j) * choose(n - 1, l) /
                                (choose(2 * n - 1, i + k) * choose(2 * n - 1, j + l));
          c[i + k][j + l] += weight * cross(along_s, along_t);
          longest = max(longest, max(taxicab(along_s), taxicab(along_t)));
        }
      }
    }
  }
  const int sign = c[0][0] > 0 ? 1 : -1;
  for (auto& row : c) {
    for (double& each : row) each *= sign;
  }
  return exceeds(0x1p15 * kUnitRoundoff * (longest + size) * (longest + size), c, 2 * n - 1, 0) ? sign : 0;
}

}  // namespace

int orientation(const MeshView& mesh, std::int64_t element) {
  const Nodes nodes = mesh.nodes(element);
  const ElementType type = mesh.geometry(element);
  if (type.width == 3) {
    const Point a = nodes[1] - nodes[0], b = nodes[2] - nodes[0];
    const double left = a[0] * b[1], right = a[1] * b[0];
    // Each product carries three roundings.
    if (abs(left - right) > 5 * kUnitRoundoff * (abs(left) + abs(right)) + 0x1p-1000) return left > right ? 1 : -1;
  }
  const ElementFrame frame(nodes, type);
  const Nodes local = frame.local(nodes, type.width);
  for (int i = 0; i < type.width; ++i) {
    // Within this the frame's coordinates are right to 3u. NaN and overflow fail here too.
    if (!(dot(sizes(frame.rows[0]) + sizes(frame.rows[1]), sizes(nodes[i] - frame.origin)) < 0x1p48)) return 0;
    if (!(taxicab(local[i]) < kInfinity)) return 0;
  }
  return type.corners == 3 ? triangle_orientation(local, type) : quadrilateral_orientation(local, type);
}

}  // namespace lastbit
