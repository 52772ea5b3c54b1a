// Integrals of polynomials over a region bounded by arcs, by Green's theorem and Gauss quadrature.
#pragma once

#include "mesh/arc.hpp"
#include "mesh/gauss.hpp"
#include "mesh/polynomials.hpp"

namespace lastbit {

class Moments {
 public:
  // Of the monomials in p - centre, times `scale`: the integral of x^a y^b is minus that of x^a y^(b + 1) / (b + 1) dx
  // round the boundary.
  template <int N>
  Moments(const Chain<N>& boundary, Point centre, int degree, double scale) {
    // Two Gauss points at a time.
    Point sums[triangular_count(2 * kMostDegree)];
    std::fill_n(sums, triangular_count(degree), Point{});
    const auto& rule = gauss_rule((N * (degree + 2) - 1) | 2);
    for (const auto& [arc, count] : boundary) {
      Arc<N> moved = arc;
      for (Point& p : moved.p) p -= centre;
      for (std::size_t g = 0; g < rule.size(); g += 2) {
        const auto first = moved.at(rule[g].at), second = moved.at(rule[g + 1].at);
        const Point x{first[0][0], second[0][0]}, y{first[0][1], second[0][1]};
        Point xs[2 * kMostDegree + 1], *sum = sums;
        Point factor = double(-count) * Point{rule[g].weight * first[1][0], rule[g + 1].weight * second[1][0]};
        xs[0] = Point{1, 1};
        for (int a = 1; a <= degree; ++a) xs[a] = xs[a - 1] * x;
        for (int b = 0; b <= degree; ++b) {
          factor *= y;
          for (int a = 0; a + b <= degree; ++a) *sum++ += factor * xs[a];
        }
      }
    }
    for (int b = 0, i = 0; b <= degree; ++b) {
      const double factor = scale / (b + 1);
      for (int a = 0; a + b <= degree; ++a, ++i) of_[b][a] = (sums[i][0] + sums[i][1]) * factor;
    }
  }

  void negate(int degree) {
    for (int b = 0; b <= degree; ++b) {
      for (int a = 0; a + b <= degree; ++a) of_[b][a] = -of_[b][a];
    }
  }

  double area() const { return of_[0][0]; }

  // The integrals of one monomial times each of those up to a degree.
  void fill_row(int total, int of_y, int degree, double* row) const {
    for (int d = 0; d <= degree; ++d) {
      for (int e = 0; e <= d; ++e) *row++ = of_[of_y + e][total - of_y + d - e];
    }
  }

  // Adds the integral of f_i g_j to out[i * stride + j].
  void add_products(Polynomials f, Polynomials g, double* __restrict out, int stride) const {
    double weighted[kMostTerms][kMostNodes], row[kMostTerms];
    for (int total = 0, l = 0; total <= g.degree; ++total) {
      for (int b = 0; b <= total; ++b, ++l) {
        fill_row(total, b, f.degree, row);
        with_count(f.count, [&](auto count) { combine(count, f.c, f.terms(), row, 1, weighted[l]); });
      }
    }
    for (int i = 0; i < f.count; ++i) {
      with_count(g.count, [&](auto count) { combine(count, g.c, g.terms(), &weighted[0][i], kMostNodes, row); });
      for (int j = 0; j < g.count; ++j) out[i * stride + j] += row[j];
    }
  }

 private:
  double of_[2 * kMostDegree + 1][2 * kMostDegree + 1];
};

}  // namespace lastbit
