#include "evaluate/powers.hpp"

#include <algorithm>

#include "evaluate/exact_basis.hpp"

namespace lastbit {
namespace {

using Fibre = std::vector<Dyadic>;
constexpr int kLargestCutDegree = 24;

void trim_fibre(Fibre& fibre) {
  while (!fibre.empty() && fibre.back().is_zero()) fibre.pop_back();
}

// Entry k becomes the k-th forward difference at 0. False if too many of them are not zero.
bool to_differences(Fibre& c) {
  for (int order = 0; order < std::ssize(c); ++order) {
    if (std::all_of(c.begin() + order, c.end(), [](const Dyadic& x) { return x.is_zero(); })) break;
    if (order > kLargestTrueDegree) return false;
    for (auto i = std::ssize(c) - 1; i > order; --i) c[i] -= c[i - 1];
  }
  return true;
}

// Rewrites the coefficients along one axis. A triangle's binomials are left to the caller.
class AxisConversion {
 public:
  AxisConversion(Family family, const Axis& axis) : family_(family), axis_(axis) {}

  bool convert(Fibre& c) {
    const int n = axis_.degree;
    if (std::ranges::all_of(c, &Dyadic::is_zero)) return true;
    if (has_binomials(family_, axis_)) {
      if (!to_differences(c)) return false;
      if (family_ == Family::triangle) return true;
      const Fibre binomials = exact_binomials(n, std::min(n, kLargestTrueDegree));
      for (int i = 1; i < std::ssize(binomials); ++i) c[i] *= binomials[i];
    } else if (family_ == Family::bernstein) {
      if (n > kLargestTrueDegree) return false;
      // Horner's scheme in 1 - t: the first i entries are multiplied by it, which reaches into entry i.
      for (int i = 1; i <= n; ++i) {
        for (int k = i; k > 0; --k) c[k] -= c[k - 1];
      }
    } else if (is_recursive(family_)) {
      // Chebyshev's and Legendre's functions do not depend on the degree, so trailing zeros cost nothing.
      int last = n;
      while (family_ != Family::corner_cutting && c[last].is_zero()) --last;
      if (last > (family_ == Family::corner_cutting ? kLargestCutDegree : kLargestTrueDegree)) return false;
      if (last >= std::ssize(functions_)) find_functions(last);
      DyadicRow sum(functions_.size());
      for (int i = 0; i <= last; ++i) sum += functions_[i] * c[i];
      std::ranges::copy(sum, c.begin());
    }
    return true;
  }

 private:
  void find_functions(int degree) {
    DyadicRow one(degree + 1);
    one[0] = 1.0;
    const Axis shorter{degree, axis_.constants, axis_.cuts};
    functions_ = recursive_basis(family_, shorter, one, [](const DyadicRow& p) { return p.shift(-1); });
  }

  Family family_;
  Axis axis_;
  std::vector<DyadicRow> functions_;
};

Dyadic horner(const Fibre& c, const Dyadic& x) {
  if (c.empty()) return {};
  Dyadic sum = c.back();
  for (auto i = std::ssize(c) - 2; i >= 0; --i) sum = sum * x + c[i];
  return sum;
}

}  // namespace

std::optional<Powers> in_powers(const Net& net, std::span<const Dyadic> coefficients) {
  const bool triangle = net.family == Family::triangle;
  const int m = net.x.degree, n = triangle ? m : net.tensor ? net.y.degree : 0;
  Powers p{std::vector<Fibre>(n + 1)};
  AxisConversion in_x(net.family, net.x);
  for (int j = 0, next = 0; j <= n; ++j) {
    p.rows[j].reserve(m + 1);
    for (int i = 0; i <= (triangle ? m - j : m); ++i)
      p.rows[j].push_back(coefficients[triangle ? next++ : i * (n + 1) + j]);
    if (!in_x.convert(p.rows[j])) return std::nullopt;
  }
  if (n > 0) {
    AxisConversion in_y(net.family, triangle ? net.x : net.y);
    const Fibre binomials = triangle ? exact_binomials(m, m) : Fibre();
    for (int i = 0; i <= m; ++i) {
      Fibre c(triangle ? m - i + 1 : n + 1);
      for (int j = 0; j < std::ssize(c); ++j) c[j] = p.rows[j][i];
      if (!in_y.convert(c)) return std::nullopt;
      const Fibre others = triangle ? exact_binomials(m - i, m - i) : Fibre();
      for (int j = 0; j < std::ssize(c); ++j) p.rows[j][i] = triangle ? c[j] * binomials[i] * others[j] : c[j];
    }
  }
  p.trim();
  return p;
}

void Powers::add(int i, int j, const Dyadic& term) {
  if (term.is_zero()) return;
  if (j >= std::ssize(rows)) rows.resize(j + 1);
  if (i >= std::ssize(rows[j])) rows[j].resize(i + 1);
  rows[j][i] += term;
}

void Powers::trim() {
  std::ranges::for_each(rows, trim_fibre);
  while (!rows.empty() && rows.back().empty()) rows.pop_back();
}

int Powers::terms() const {
  std::size_t count = 0;
  for (const Fibre& row : rows) count += std::max<std::size_t>(row.size(), 1);
  return static_cast<int>(count);
}

Lattice Powers::lattice() const {
  Lattice found{};
  std::int64_t lowest = kNoBits;
  for (int j = 0; j < std::ssize(rows); ++j) {
    for (int i = 0; i < std::ssize(rows[j]); ++i) {
      if (rows[j][i].is_zero()) continue;
      lowest = std::min({lowest, rows[j][i].lowest_bit(), std::int64_t{1000}});
      found = {0, std::max(found.x_degree, i), j, std::max(found.total_degree, i + j)};
    }
  }
  found.unit = power_of_two(lowest);
  return found;
}

Dyadic Powers::at(const Dyadic& x, const Dyadic& y) const {
  if (rows.empty()) return {};
  Dyadic sum = horner(rows.back(), x);
  for (auto j = std::ssize(rows) - 2; j >= 0; --j) sum = sum * y + horner(rows[j], x);
  return sum;
}

Powers Powers::along(const Line& line) const {
  Powers found;
  // Row k holds (offset + slope v)^k in powers of the free variable v.
  std::vector<Fibre> given{{1.0}};
  for (int j = 0; j < std::ssize(rows); ++j) {
    for (int i = 0; i < std::ssize(rows[j]); ++i) {
      const int power = line.gives_x ? i : j, free = line.gives_x ? j : i;
      while (std::ssize(given) <= power) {
        Fibre next(given.back().size() + 1);
        for (int k = 0; k < std::ssize(given.back()); ++k) {
          next[k] += given.back()[k] * line.offset, next[k + 1] = given.back()[k] * line.slope;
        }
        trim_fibre(next);
        given.push_back(std::move(next));
      }
      for (int k = 0; k < std::ssize(given[power]); ++k) {
        found.add(line.gives_x ? 0 : free + k, line.gives_x ? free + k : 0, rows[j][i] * given[power][k]);
      }
    }
  }
  found.trim();
  return found;
}

std::optional<Powers> Powers::over(const Powers& divisor) const {
  if (divisor.rows.empty()) return std::nullopt;
  const int widest = lattice().x_degree;
  const Dyadic& lead = divisor.rows.back().back();
  Powers rest = *this, quotient;
  while (!rest.rows.empty()) {
    const int j = static_cast<int>(std::ssize(rest.rows) - std::ssize(divisor.rows));
    const int i = static_cast<int>(std::ssize(rest.rows.back()) - std::ssize(divisor.rows.back()));
    if (i < 0 || j < 0 || i > widest) return std::nullopt;
    const Dyadic term = exact_quotient(rest.rows.back().back(), lead);
    if (!(term * lead == rest.rows.back().back())) return std::nullopt;
    quotient.add(i, j, term);
    for (int b = 0; b < std::ssize(divisor.rows); ++b) {
      for (int a = 0; a < std::ssize(divisor.rows[b]); ++a) rest.add(i + a, j + b, -(term * divisor.rows[b][a]));
    }
    rest.trim();
  }
  return quotient;
}

}  // namespace lastbit
