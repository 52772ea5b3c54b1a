#include "mesh/shape_functions.hpp"

#include <mutex>

namespace lastbit {
namespace {

// Integrals lose the square of a shape function's coefficients to rounding.
// A projection is allowed more, since leaving monomials out costs more than that.
constexpr double kLargestInterpolating = 1e3, kLargestProjected = 1e5;

bool stays_below(double limit, Polynomials shapes) {
  return std::all_of(shapes.c, shapes[shapes.terms()], [limit](double c) { return abs(c) < limit; });
}

// Gauss-Jordan elimination with partial pivoting, on rows that hold a square matrix and then right-hand sides.
template <int kWidth>
bool eliminate(double (*rows)[kWidth], int size, int width) {
  for (int i = 0; i < size; ++i) {
    int best = i;
    for (int r = i + 1; r < size; ++r) best = abs(rows[r][i]) > abs(rows[best][i]) ? r : best;
    std::swap(rows[i], rows[best]);
    if (!(abs(rows[i][i]) > 1e-9)) return false;
    for (int c = width - 1; c >= i; --c) rows[i][c] /= rows[i][i];
    for (int r = 0; r < size; ++r) {
      for (int c = width - 1; c >= i && r != i; --c) rows[r][c] -= rows[r][i] * rows[i][c];
    }
  }
  return true;
}

// Where each of the functions is 1.
Nodes places_of(const Nodes& nodes, ElementType geometry, ElementType functions) {
  if (geometry == functions) return nodes;
  Nodes places{};
  for (int i = 0; i < functions.width; ++i) {
    const ReferenceValues weights = reference_values(geometry, functions.place(i));
    for (int j = 0; j < geometry.width; ++j) places[i] += weights.value[j] * nodes[j];
  }
  return places;
}

// A rule on the reference element that is exact for a function times a monomial times the Jacobian's determinant.
struct Rule {
  std::vector<double> weights, values;  // values by point and function
  std::vector<ReferenceValues> geometry;
};
constexpr int kMostPoints = 14 * 14;

const Rule& rule_for(ElementType geometry, ElementType functions) {
  static std::once_flag made[kMostNodes + 1][3];
  static Rule rules[kMostNodes + 1][3];
  Rule& rule = rules[geometry.width][functions.order - 1];
  std::call_once(made[geometry.width][functions.order - 1], [=, &rule] {
    const auto& line = gauss_rule((projected_degree(functions) + 2) * geometry.order + functions.order - 1);
    for (const GaussPoint outer : line) {
      for (const GaussPoint inner : line) {
        const double span = geometry.corners == 3 ? 1 - outer.at : 1;
        const Point at{outer.at, span * inner.at};
        const ReferenceValues own = reference_values(functions, at);
        rule.weights.push_back(outer.weight * inner.weight * span);
        rule.values.insert(rule.values.end(), own.value, own.value + functions.width);
        rule.geometry.push_back(reference_values(geometry, at));
      }
    }
  });
  return rule;
}

// Fills `shapes` with the integrals of each isoparametric function times each monomial, and `mass` with their own
// products.
void integrate_isoparametric(const Nodes& nodes, ElementType geometry, const Rule& rule, double scale,
                             Polynomials shapes, double* mass) {
  const int n = shapes.count, terms = shapes.terms(), points = static_cast<int>(rule.weights.size());
  constexpr int kStride = kMostTerms + kMostNodes;
  double factors[kMostPoints][kStride];
  for (int k = 0; k < points; ++k) {
    const ReferenceValues& map = rule.geometry[k];
    Point at{}, along_s{}, along_t{};
    for (int i = 0; i < geometry.width; ++i)
      at += map.value[i] * nodes[i], along_s += map.slope[i][0] * nodes[i], along_t += map.slope[i][1] * nodes[i];
    const double weight = rule.weights[k] * cross(along_s, along_t) * scale;
    fill_monomials(at, shapes.degree, factors[k], weight);
    for (int i = 0; i < n; ++i) factors[k][terms + i] = weight * rule.values[k * n + i];
  }
  with_count(n, [&](auto count) {
    for (int m = 0; m < terms + n; ++m)
      combine(count, rule.values.data(), points, &factors[0][m], kStride,
              m < terms ? shapes[m] : mass + (m - terms) * n);
  });
}

// Turns those integrals into the coefficients of the projections, by the normal equations.
// A monomial is left out if all but `least_pivot` of its square integral is explained by those before it.
void solve_normal_equations(const Moments& moments, const double* integrals, Polynomials shapes, double least_pivot) {
  const int terms = shapes.terms();
  double gram[kMostTerms][kMostTerms], floor[kMostTerms], inverse[kMostTerms];
  for (int total = 0, m = 0; total <= shapes.degree; ++total) {
    for (int b = 0; b <= total; ++b, ++m)
      moments.fill_row(total, b, shapes.degree, gram[m]), floor[m] = total < 2 ? 0 : least_pivot * gram[m][m];
  }
  for (int m = 0; m < terms; ++m) {
    inverse[m] = gram[m][m] > floor[m] ? 1 / gram[m][m] : 0;
    for (int r = m + 1; r < terms; ++r) {
      const double factor = gram[m][r] * inverse[m];
      for (int c = r; c < terms; ++c) gram[r][c] -= factor * gram[m][c];
    }
  }
  with_count(shapes.count, [&](auto count) {
    double sum[kMostNodes];
    for (int m = 0; m < terms; ++m) {
      combine(count, shapes.c, m, &gram[0][m], kMostTerms, sum);
      for (int i = 0; i < count; ++i) shapes[m][i] = (integrals[m * count + i] - sum[i]) * inverse[m];
    }
    for (int m = terms - 2; m >= 0; --m) {
      combine(count, shapes[m + 1], terms - 1 - m, &gram[m][m + 1], 1, sum);
      for (int i = 0; i < count; ++i) shapes[m][i] -= sum[i] * inverse[m];
    }
  });
}

// The projections reproduce the first `count` of 1, x and y. This takes out what the normal equations' rounding added.
void restore_linear_functions(const Nodes& places, int count, Polynomials shapes) {
  double rows[3][3 + kMostTerms] = {};
  for (int l = 0; l < count; ++l) rows[l][count + l] = 1;
  for (int i = 0; i < shapes.count; ++i) {
    const double linear[3] = {1, places[i][0], places[i][1]};
    for (int l = 0; l < count; ++l) {
      for (int m = 0; m < count; ++m) rows[l][m] += linear[l] * linear[m];
      for (int m = 0; m < shapes.terms(); ++m) rows[l][count + m] -= linear[l] * shapes[m][i];
    }
  }
  if (!eliminate(rows, count, count + shapes.terms())) return;
  for (int m = 0; m < shapes.terms(); ++m) {
    for (int i = 0; i < shapes.count; ++i)
      shapes[m][i] += rows[0][count + m] + places[i][0] * rows[1][count + m] + places[i][1] * rows[2][count + m];
  }
}

void project(const Nodes& nodes, ElementType geometry, ElementType functions, const Rule& rule, double scale,
             const Moments& moments, Polynomials shapes, double* mass) {
  double integrals[kMostCoefficients];
  integrate_isoparametric(nodes, geometry, rule, scale, {shapes.count, shapes.degree, integrals}, mass);
  for (double least_pivot = 1e-7; least_pivot < 11; least_pivot *= 10) {
    solve_normal_equations(moments, integrals, shapes, least_pivot);
    if (stays_below(kLargestProjected, shapes)) break;
  }
  // Functions of a lower order than the geometry's do not span x and y.
  restore_linear_functions(places_of(nodes, geometry, functions), functions.order < geometry.order ? 1 : 3, shapes);
}

// The same code, with its sizes known to the compiler.
[[gnu::flatten]] void project_bilinear(const Nodes& nodes, const Rule& rule, double scale, const Moments& moments,
                                       double* coefficients, double* mass) {
  project(nodes, kBilinear, kBilinear, rule, scale, moments, {4, projected_degree(kBilinear), coefficients}, mass);
}

}  // namespace

bool interpolate(const Nodes& nodes, ElementType geometry, ElementType functions, Polynomials shapes) {
  const int n = functions.width;
  const bool square = geometry.corners == 4;
  // A quadrilateral's monomials are in coordinates along the lines that join the middles of its opposite sides.
  Point axes[2] = {{1, 0}, {0, 1}};
  if (square) {
    const Point s = (nodes[1] - nodes[0] + nodes[2] - nodes[3]) / 4,
                t = (nodes[3] - nodes[0] + nodes[2] - nodes[1]) / 4;
    axes[0] = -normal_to(t) / cross(s, t), axes[1] = normal_to(s) / cross(s, t);
  }
  const Nodes places = places_of(nodes, geometry, functions);
  int used[kMostNodes];
  for (int total = 0, i = 0; total <= shapes.degree; ++total) {
    for (int b = 0; b <= total && i < n; ++b) {
      if (std::max(b, total - b) <= functions.order) used[i++] = monomial_index(total, b);
    }
  }
  double rows[kMostNodes][2 * kMostNodes], monomials[kMostTerms], room[kMostCoefficients];
  for (int i = 0; i < n; ++i) {
    fill_monomials(Point{dot(axes[0], places[i]), dot(axes[1], places[i])}, shapes.degree, monomials);
    for (int m = 0; m < n; ++m) rows[i][m] = monomials[used[m]], rows[i][n + m] = m == i;
  }
  const bool solved = eliminate(rows, n, 2 * n);
  const Polynomials found{n, shapes.degree, square ? room : shapes.c};
  std::fill(found.c, found[found.terms()], 0.0);
  for (int m = 0; m < n; ++m) std::copy_n(rows[m] + n, n, found[used[m]]);
  if (square) found.substituted(Point{}, axes, shapes.c);
  return solved && stays_below(kLargestInterpolating, found) && stays_below(kLargestProjected, shapes);
}

void project_isoparametric(const Nodes& nodes, ElementType geometry, ElementType functions, double scale,
                           const Moments& moments, Polynomials shapes, double* mass) {
  const Rule& rule = rule_for(geometry, functions);
  if (geometry == kBilinear && functions == kBilinear)
    return project_bilinear(nodes, rule, scale, moments, shapes.c, mass);
  project(nodes, geometry, functions, rule, scale, moments, shapes, mass);
}

}  // namespace lastbit
