// Polynomials in x and y, one for each function of an element.
#pragma once

#include <utility>

#include "mesh/mesh.hpp"

namespace lastbit {

constexpr int kMostDegree = 6, kMostTerms = triangular_count(kMostDegree);

// Monomials go by total degree, then by the power of y.
constexpr int monomial_index(int total, int of_y) { return total * (total + 1) / 2 + of_y; }

constexpr int kMostCoefficients = kMostNodes * kMostTerms;

// Gives `work` an element's number of functions as a constant, so that sums over them stay in registers.
template <class Work>
void with_count(int count, const Work& work) {
  [&]<int... kCounts>(std::integer_sequence<int, kCounts...>) {
    ((count == kCounts ? work(std::integral_constant<int, kCounts>{}) : void()), ...);
  }(std::integer_sequence<int, 3, 4, 6, 8, 9, 10, 16>{});
}

// The sum of rows of `kCount` numbers, each times its factor. The last rows, usually the smallest, go first.
template <int kCount>
void combine(std::integral_constant<int, kCount>, const double* rows, int row_count, const double* factors, int stride,
             double* out) {
  Point sums[kCount / 2] = {};
  double odd = 0;
  for (int m = row_count - 1; m >= 0; --m) {
    const double *row = rows + m * kCount, factor = factors[m * stride];
    for (int i = 0; i < kCount / 2; ++i) sums[i] += Point{row[2 * i], row[2 * i + 1]} * factor;
    if (kCount % 2) odd += row[kCount - 1] * factor;
  }
  for (int i = 0; i < kCount; ++i) out[i] = i < kCount / 2 * 2 ? sums[i / 2][i % 2] : odd;
}

// A view of polynomials in x and y, one for each node of an element: [monomial][node].
struct Polynomials {
  int count, degree;
  double* c;

  int terms() const { return triangular_count(degree); }
  double* operator[](int monomial) const { return c + monomial * count; }

  // The same functions of new coordinates, in which the old ones are shift + (rows[0] . p, rows[1] . p).
  Polynomials substituted(Point shift, const Point (&rows)[2], double* __restrict room) const {
    double powers[kMostTerms][kMostTerms];
    powers[0][0] = 1;
    for (int total = 1; total <= degree; ++total) {
      for (int b = 0; b <= total; ++b) {
        const int axis = b == total;
        const double* from = powers[monomial_index(total - 1, b - axis)];
        double* to = powers[monomial_index(total, b)];
        std::fill_n(to, triangular_count(total), 0.0);
        for (int d = 0, i = 0; d < total; ++d) {
          for (int e = 0; e <= d; ++e, ++i) {
            to[i] += shift[axis] * from[i];
            to[i + d + 1] += rows[axis][0] * from[i];
            to[i + d + 2] += rows[axis][1] * from[i];
          }
        }
      }
    }
    for (int least = 0, i = 0; least <= degree; ++least) {
      for (const int first = i; i <= first + least; ++i) {
        with_count(count, [&](auto n) {
          combine(n, (*this)[first], terms() - first, &powers[first][i], kMostTerms, room + i * count);
        });
      }
    }
    return {count, degree, room};
  }
};

inline void fill_monomials(Point p, int degree, double* values, double factor = 1) {
  values[0] = factor;
  for (int total = 1, i = 1; total <= degree; ++total) {
    for (int b = 0; b < total; ++b, ++i) values[i] = values[i - total] * p[0];
    values[i] = values[i - total - 1] * p[1];
    ++i;
  }
}

}  // namespace lastbit
