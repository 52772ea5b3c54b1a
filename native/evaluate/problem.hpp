// What an evaluation kernel is asked. Plain data only: these types are shared between targets.
#pragma once

#include <cstdint>

namespace lastbit {

// A number that is no double is stored as this many: each is the rounded remainder of those before it.
constexpr int kLimbs = 6;

// Above this degree binomials are stored divided by 2^(degree / 2), and only the nested kernel can use them.
constexpr int kLargestUnscaledDegree = 800;

// The bounds are derived up to this degree. Beyond it every point is left to exact arithmetic.
constexpr int kLargestDegree = 100000;

// `three_term` is Legendre's recurrence with any other constants.
enum class Family { bernstein, monomial, chebyshev, legendre, three_term, corner_cutting, triangle };

// A cutting function of a corner-cutting system.
enum class Cut : std::uint8_t { zero, one, parameter, half };

struct Axis {
  int degree;
  // kLimbs each: binomials (ones for the VS basis), a triangle's multinomials, or A, B and C for each step of
  // f[k + 1] = (A t + B) f[k] - C f[k - 1].
  const double* constants;
  // Stage i = 1..degree has i cuts and starts at i (i - 1) / 2.
  const Cut* cuts;
};

// One polynomial of a net. Its coefficients are stored divided by 2^exponent, the largest then being at most 2.
struct Column {
  int exponent;
  int grain;  // every exact coefficient, so divided, is a multiple of 2^grain
};

// A coefficient as the first stage reads it.
struct Term {
  double hi, lo, size;
};

// The basis is taken at t = (x - zero) * scale, where 1 - t = (one - x) * scale.
struct Mapping {
  double zero[kLimbs], one[kLimbs], scale[kLimbs];
};

class OwnedNet;

// Polynomials that share a basis: one for `coefficients`, one per axis of space for `control_points`.
struct Net {
  Family family;
  bool tensor;  // a product of the bases of x and y; otherwise `y` is unused
  Axis x, y;
  std::int64_t terms;
  int columns;
  int limbs;                   // 1 or kLimbs
  const double* coefficients;  // [column][term][limb]
  const Term* leading;         // [column][term], times the binomials for the nested kernel
  const Column* column;
  double reach;  // where the parameters' size is below this ...
  double floor;  // ... underflow can cost the first stage no more than this
  const OwnedNet* owner;
  const Mapping* map = nullptr;
};

// Scattered points, or the grid of x and y with x slowest. Univariate nets have no y.
struct Points {
  const double* x;
  const double* y;
  std::int64_t stride;
  std::int64_t count;
  std::int64_t row_length;  // the number of y in a grid; 0 for scattered points
};

// The points start + row * row_length + [0, length), for each of `rows`.
struct Tile {
  std::int64_t start, length, rows;
};
constexpr std::int64_t kGridTileLength = 64;

// Each is [point][column]; the last two may be null. A value that no stage could prove is NaN.
struct Results {
  double* values;
  double* error_bounds;
  double* condition_numbers;
};

constexpr int kNativeStages = 4;

// How many points were still open after each stage.
struct OpenPoints {
  std::int64_t after[kNativeStages];
};

struct RoundedEvaluation {
  const Net* numerator;
  const Net* denominator;  // one column, or null
  Points points;
  Results results;
  double* exact_seconds_left = nullptr;  // shared between threads; the last stage stops when it is used up
};

}  // namespace lastbit
