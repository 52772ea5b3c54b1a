// Finds each column's grain, everywhere and on the lines where users' nets tend to be simpler.
// Derivation: docs/structure.md, "Ties and zeros".
#include <algorithm>

#include "evaluate/findings.hpp"

namespace lastbit {
namespace {

// With a coarser unit, the first stage settles a plane's ties and zeros at ordinary parameters.
constexpr double kCoarseUnit = 0x1p-24;

// Edges, middles and diagonals of the squares [0, 1]^2 and [-1, 1]^2; edges and medians of the triangle.
constexpr Line kSquareLines[] = {{false, 0, 0},   {true, 0, 0},   {false, 1, 0},  {true, 1, 0},
                                 {false, 0.5, 0}, {true, 0.5, 0}, {false, -1, 0}, {true, -1, 0},
                                 {false, 0, 1},   {false, 1, -1}, {false, 0, -1}};
constexpr Line kTriangleLines[] = {{false, 0, 0}, {true, 0, 0},   {false, 1, -1},
                                   {false, 0, 1}, {false, 1, -2}, {true, 1, -2}};
static_assert(std::size(kSquareLines) <= kMostLines);

constexpr Lattice kOne{1, 0, 0, 0}, kZero{kInfinity, 0, 0, 0};

// From the degrees as given. Legendre's coefficients and the cuts of one half cost at most one more bit per degree.
Lattice nominal_lattice(const Net& net, int column) {
  if (net.column[column].grain > kNoBits / 2) return kZero;
  const int m = net.x.degree, n = net.tensor ? net.y.degree : 0;
  const int halves = net.family == Family::legendre || net.family == Family::corner_cutting ? m + n : 0;
  return {power_of_two(net.column[column].grain - halves), m, net.family == Family::triangle ? m : n, m + n};
}

Grain grain_of(const Powers& top, const Powers* bottom) {
  if (!bottom) return {top.lattice(), kOne, false};
  if (const std::optional<Powers> quotient = top.over(*bottom)) return {quotient->lattice(), kOne, false};
  return {top.lattice(), bottom->lattice(), true};
}

// Only a line on which the degree falls, or the ratio or the whole column goes, is worth a test at each point.
bool is_simpler(const Grain& on_line, const Line& line, const Grain& everywhere) {
  const Lattice& all = everywhere.top;
  const int before = line.slope != 0 ? all.total_degree : line.gives_x ? all.y_degree : all.x_degree;
  return on_line.top.total_degree < before || on_line.is_ratio < everywhere.is_ratio ||
         (on_line.top.unit == kInfinity && all.unit < kInfinity);
}

// In the Bernstein and VS bases and on a triangle, only an edge's own coefficients count on it.
// A net that changes its sign when mirrored vanishes on the mirror.
void add_zero_lines(ColumnGrains& found, const Net& net, const std::vector<Dyadic>& coefficients) {
  const bool triangle = net.family == Family::triangle;
  if (coefficients.empty() || !(triangle || (net.tensor && net.family == Family::bernstein))) return;
  const int m = net.x.degree, n = triangle ? m : net.y.degree;
  const auto add = [&](const Line& line, int last, const auto& place) {
    for (std::int64_t k = 0; k <= last; ++k) {
      if (!coefficients[place(k)].is_zero()) return;
    }
    found.lines[found.line_count++] = {line, {kZero, kOne, false}};
  };
  if (triangle) {
    const auto row_start = [m](std::int64_t k) { return k * (2 * m + 3 - k) / 2; };
    add({false, 0, 0}, m, [](std::int64_t k) { return k; });
    add({true, 0, 0}, m, row_start);
    add({false, 1, -1}, m, [&](std::int64_t k) { return row_start(k + 1) - 1; });
    return;
  }
  for (const int side : {0, 1}) {
    add({true, double(side), 0}, n, [&](std::int64_t k) { return std::int64_t{side} * m * (n + 1) + k; });
    add({false, double(side), 0}, m, [&](std::int64_t k) { return k * (n + 1) + side * n; });
  }
  const auto add_mirror = [&](const Line& line, const auto& image) {
    for (std::int64_t k = 0; k < net.terms; ++k) {
      if (!(coefficients[k] == -coefficients[image(k / (n + 1), k % (n + 1))])) return;
    }
    found.lines[found.line_count++] = {line, {kZero, kOne, false}};
  };
  add_mirror({true, 0.5, 0}, [&](std::int64_t i, std::int64_t j) { return (m - i) * (n + 1) + j; });
  add_mirror({false, 0.5, 0}, [&](std::int64_t i, std::int64_t j) { return i * (n + 1) + n - j; });
  if (m != n) return;
  add_mirror({false, 0, 1}, [&](std::int64_t i, std::int64_t j) { return j * (n + 1) + i; });
  add_mirror({false, 1, -1}, [&](std::int64_t i, std::int64_t j) { return (n - j) * (n + 1) + n - i; });
}

ColumnGrains column_grains(const RoundedEvaluation& job, int column) {
  const Net& net = *job.numerator;
  const std::optional<Powers>& top = findings_of(net).columns[column].powers;
  const std::optional<Powers>* bottom = job.denominator ? &findings_of(*job.denominator).columns[0].powers : nullptr;
  ColumnGrains found{};
  const Dyadic& divisor = findings_of(net).divisor;
  found.share = divisor == 1.0 ? 1 : power_of_two(-divisor.highest_bit() - 1);
  if (!top || (bottom && !*bottom)) {
    found.everywhere = {nominal_lattice(net, column), bottom ? nominal_lattice(*job.denominator, 0) : kOne, !!bottom};
    add_zero_lines(found, net, findings_of(net).columns[column].coefficients);
    return found;
  }
  found.everywhere = grain_of(*top, bottom ? &**bottom : nullptr);
  if (!net.tensor && net.family != Family::triangle) return found;
  const Lattice& all = found.everywhere.top;
  if (std::max(all.x_degree, all.y_degree) > kLargestTrueDegree) return found;
  if (!found.everywhere.is_ratio && all.total_degree <= 1 && all.unit >= kCoarseUnit) return found;
  for (const Line& line : net.tensor ? std::span<const Line>(kSquareLines) : kTriangleLines) {
    const Powers below = bottom ? (*bottom)->along(line) : Powers();
    const Grain grain = grain_of(top->along(line), bottom ? &below : nullptr);
    if (is_simpler(grain, line, found.everywhere)) found.lines[found.line_count++] = {line, grain};
  }
  return found;
}

}  // namespace

// A numerator is only ever paired with one denominator.
const ColumnGrains* grains_of(const RoundedEvaluation& job) {
  const auto find = [&] {
    std::vector<ColumnGrains> columns;
    for (int column = 0; column < job.numerator->columns; ++column) columns.push_back(column_grains(job, column));
    return columns;
  };
  return findings_of(*job.numerator).grains.get(find).data();
}

}  // namespace lastbit
