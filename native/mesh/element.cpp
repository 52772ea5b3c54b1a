#include "mesh/element.hpp"

#include <numeric>

#include "mesh/shape_functions.hpp"

namespace lastbit {
namespace {

bool is_straight_triangle(const Nodes& p, ElementType type) {
  if (type.corners != 3) return false;
  for (int i = 3; i < type.width; ++i) {
    const Point at = type.place(i);
    if (taxicab(p[0] + at[0] * (p[1] - p[0]) + at[1] * (p[2] - p[0]) - p[i]) > 3e-14) return false;
  }
  return true;
}

template <int N>
Moments moments_of(const Nodes& nodes, ElementType type, int degree, double scale) {
  thread_local Chain<N> boundary;
  trace_boundary(control_points(nodes, type), type, boundary);
  return Moments(boundary, Point{}, degree, scale);
}

// Whether every combination of the projections keeps a tenth of its square integral: Cholesky's test.
bool keeps_every_mode(const double* mass, const double* true_mass, int n) {
  double rest[kMostNodes * kMostNodes];
  for (int i = 0; i < n * n; ++i) rest[i] = mass[i] - true_mass[i] / 10;
  for (int i = 0; i < n; ++i) {
    if (!(rest[i * n + i] > 0)) return false;
    for (int r = i + 1; r < n; ++r) {
      const double factor = rest[i * n + r] / rest[i * n + i];
      for (int c = r; c < n; ++c) rest[r * n + c] -= factor * rest[i * n + c];
    }
  }
  return true;
}

Element prepare(const Nodes& given, ElementType geometry, ElementType functions, bool isoparametric,
                ElementOutputs to) {
  const int n = functions.width;
  const ElementFrame frame(given, geometry);
  const Nodes nodes = frame.local(given, geometry.width);
  const bool projected = isoparametric && !is_straight_triangle(nodes, geometry);
  const Polynomials shapes{n, projected ? projected_degree(functions) : interpolating_degree(functions),
                           to.coefficients};
  Moments moments = geometry.order == 1   ? moments_of<1>(nodes, geometry, 2 * shapes.degree, frame.unit_area())
                    : geometry.order == 2 ? moments_of<2>(nodes, geometry, 2 * shapes.degree, frame.unit_area())
                                          : moments_of<3>(nodes, geometry, 2 * shapes.degree, frame.unit_area());
  Element element{frame, shapes, moments.area() > 0 ? 1 : -1, 0, 0};
  if (element.orientation < 0) moments.negate(2 * shapes.degree);
  element.area = moments.area() > 0 ? moments.area() : 0;

  double true_mass[kMostNodes * kMostNodes], *mass = to.mass;
  if (projected) {
    project_isoparametric(nodes, geometry, functions, element.orientation * frame.unit_area(), moments, shapes,
                          true_mass);
  } else if (!interpolate(nodes, geometry, functions, shapes) && element.area > 0) {
    element.area = kNotANumber;
  }
  std::fill_n(mass, n * n, 0.0);
  moments.add_products(shapes, shapes, mass, n);
  if (projected) {
    // The projections' own mass matrix makes a transfer onto the same mesh the identity, but may be singular if they
    // miss much.
    double kept = 0, whole = 0;
    for (int i = 0; i < n; ++i) kept += mass[i * n + i], whole += true_mass[i * n + i];
    element.missed = 1 - kept / whole;
    if (geometry.corners == 3 ? element.missed > 1e-3 : !keeps_every_mode(mass, true_mass, n))
      std::copy_n(true_mass, n * n, mass);
  }

  // Products of shape functions carry more rounding than the functions do. Let each row sum to its function's integral.
  double row[kMostTerms];
  moments.fill_row(0, 0, shapes.degree, row);
  for (int i = 0; i < n; ++i) {
    to.integrals[i] = projected ? std::accumulate(true_mass + i * n, true_mass + (i + 1) * n, 0.0) : 0;
    for (int m = 0; m < shapes.terms() && !projected; ++m) to.integrals[i] += row[m] * shapes[m][i];
    for (int j = 0; j < i; ++j) mass[i * n + j] = mass[j * n + i];
    mass[i * n + i] += to.integrals[i] - std::accumulate(mass + i * n, mass + (i + 1) * n, 0.0);
  }
  return element;
}

// The same code, with its sizes known to the compiler.
[[gnu::flatten]] Element prepare_bilinear(const Nodes& nodes, ElementOutputs to) {
  return prepare(nodes, kBilinear, kBilinear, true, to);
}

// A straight element whose only function is 1.
Element prepare_constant(const Nodes& nodes, ElementType geometry, ElementOutputs to) {
  const ElementFrame frame(nodes, geometry);
  const double area = moments_of<1>(frame.local(nodes, geometry.width), geometry, 0, frame.unit_area()).area();
  to.coefficients[0] = 1;
  to.integrals[0] = to.mass[0] = abs(area) > 0 ? abs(area) : 0;
  return {frame, {1, 0, to.coefficients}, area > 0 ? 1 : -1, to.mass[0], 0};
}

}  // namespace

int coefficient_count(const Block& block) {
  return block.functions.width * triangular_count(projected_degree(block.functions));
}

Element prepare_element(const MeshView& mesh, std::int64_t index, bool isoparametric, ElementOutputs to) {
  const Block& block = mesh.block(index);
  if (block.functions.order == 0) return prepare_constant(mesh.nodes(index), block.geometry, to);
  if (isoparametric && block.geometry == kBilinear && block.functions == kBilinear)
    return prepare_bilinear(mesh.nodes(index), to);
  return prepare(mesh.nodes(index), block.geometry, block.functions, isoparametric, to);
}

}  // namespace lastbit
