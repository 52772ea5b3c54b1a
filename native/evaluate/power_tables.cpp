// Prepares a Bernstein net for the kernel of unit_powers.hpp. Derivation: docs/structure.md, "Powers on an offset".
#include <cmath>

#include "evaluate/exact_basis.hpp"
#include "evaluate/findings.hpp"

namespace lastbit {
namespace {

// Relative to the largest coefficient. A wider radius would leave too many vectors open.
constexpr double kWidestRadius = 0x1p-68;
constexpr int kLargestExponent = 500;

bool append_column(PowerTables& tables, const Net& net, int column) {
  const std::optional<Powers>& powers = findings_of(net).columns[column].powers;
  const int exponent = net.column[column].exponent;
  if (!powers || std::abs(exponent) > kLargestExponent) return false;
  Dyadic total;
  for (const auto& row : powers->rows) {
    for (const Dyadic& a : row) total += magnitude(a);
  }
  const double scale = power_of_two(exponent), count = powers->terms() + 1;
  const double bound = total.is_zero() ? 0 : power_of_two(total.highest_bit() + 1) * scale;
  const double offset = 6 * bound, radius = 32 * count * count * kUnitRoundoff * kUnitRoundoff * bound;
  if (!(radius <= kWidestRadius * scale)) return false;

  // Room was reserved for every column, so these pointers stay good.
  PowerColumn found{tables.terms.data() + tables.terms.size(),
                    tables.row_lengths.data() + tables.row_lengths.size(),
                    0,
                    offset,
                    radius,
                    powers->lattice(),
                    tables.sizes.data() + tables.sizes.size()};
  found.lattice.unit *= scale;
  for (auto j = std::max<std::ptrdiff_t>(std::ssize(powers->rows), 1) - 1; j >= 0; --j, ++found.rows) {
    const std::vector<Dyadic> zero(1), &row = powers->rows.empty() || powers->rows[j].empty() ? zero : powers->rows[j];
    tables.row_lengths.push_back(static_cast<int>(row.size()));
    for (auto a = row.rbegin(); a != row.rend(); ++a) {
      const Dyadic sum = a->times_two_to(exponent) + offset;
      tables.terms.push_back({sum.nearest(), (sum - sum.nearest()).nearest()});
    }
  }
  const std::int64_t across = net.tensor ? net.y.degree + 1 : 1;
  for (std::int64_t i = 0; i < net.terms; ++i) {
    const double constant =
        net.x.constants[i / across * kLimbs] * (net.tensor ? net.y.constants[i % across * kLimbs] : 1);
    tables.sizes.push_back(abs(net.coefficients[(column * net.terms + i) * net.limbs]) * constant * scale);
  }
  tables.columns.push_back(found);
  return true;
}

}  // namespace

const PowerColumn* powers_of(const Net& net) {
  if (net.map || net.owner->given_powers || net.terms > kMostPowerTerms || !has_binomials(net.family, net.x))
    return nullptr;
  if (net.tensor && !has_binomials(net.family, net.y)) return nullptr;
  const PowerTables& tables = findings_of(net).power_tables.get([&] {
    PowerTables made;
    const std::size_t room = net.terms * net.columns;
    made.terms.reserve(room), made.row_lengths.reserve(room), made.sizes.reserve(room);
    for (int column = 0; column < net.columns; ++column) {
      if (!append_column(made, net, column)) return PowerTables();
    }
    return made;
  });
  return tables.columns.empty() ? nullptr : tables.columns.data();
}

}  // namespace lastbit
