// Finds each column's grain, everywhere and on the lines where users' nets tend to be simpler.
// Derivation: docs/structure.md, "Ties and zeros".
#include "evaluate/findings.hpp"

namespace lastbit {
namespace {

constexpr std::int64_t kMostTermsForLines = 512;

// Edges, middles and diagonals of the squares [0, 1]^2 and [-1, 1]^2; edges and medians of the triangle.
constexpr Line kSquareLines[] = {{false, 0, 0},   {true, 0, 0},   {false, 1, 0},  {true, 1, 0},
                                 {false, 0.5, 0}, {true, 0.5, 0}, {false, -1, 0}, {true, -1, 0},
                                 {false, 0, 1},   {false, 1, -1}, {false, 0, -1}};
constexpr Line kTriangleLines[] = {{false, 0, 0}, {true, 0, 0},   {false, 1, -1},
                                   {false, 0, 1}, {false, 1, -2}, {true, 1, -2}};
static_assert(std::size(kSquareLines) <= kMostLines);

constexpr Lattice kOne{1, 0, 0, 0};

// From the degrees as given. Legendre's coefficients and the cuts of one half cost at most one more bit per degree.
Lattice nominal_lattice(const Net& net, int column) {
  if (net.column[column].grain > kNoBits / 2) return {kInfinity, 0, 0, 0};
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

ColumnGrains column_grains(const RoundedEvaluation& job, int column) {
  const Net& net = *job.numerator;
  const std::optional<Powers>& top = findings_of(net).columns[column].powers;
  const std::optional<Powers>* bottom = job.denominator ? &findings_of(*job.denominator).columns[0].powers : nullptr;
  ColumnGrains found{};
  if (!top || (bottom && !*bottom)) {
    found.everywhere = {nominal_lattice(net, column), bottom ? nominal_lattice(*job.denominator, 0) : kOne, !!bottom};
    return found;
  }
  found.everywhere = grain_of(*top, bottom ? &**bottom : nullptr);
  if ((!net.tensor && net.family != Family::triangle) || top->terms() > kMostTermsForLines) return found;
  if (!found.everywhere.is_ratio && found.everywhere.top.total_degree <= 1) return found;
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
