#include "evaluate/findings.hpp"

#include <algorithm>

#include "evaluate/exact_basis.hpp"

namespace lastbit {
namespace {

// Each limb leaves at most 2^-53 of the one before, and a remainder below the grain is zero.
bool is_held_exactly(const Net& net, int column) {
  const int grain = net.column[column].grain;
  if (grain < -1074) return false;
  if (net.limbs == 1 || grain > 2 - 53 * kLimbs) return true;
  const double* limbs = net.coefficients + column * net.terms * kLimbs;
  for (std::int64_t i = 0; i < net.terms; ++i) {
    if (limbs[i * kLimbs + kLimbs - 1] != 0) return false;
  }
  return true;
}

ExactColumn exact_column(const Net& net, int column) {
  // Past its table of constants, a VS basis cannot be told from a Bernstein one.
  const auto is_known = [&](const Axis& axis) { return !axis.constants || axis.constants[0] == axis.constants[0]; };
  if (!is_held_exactly(net, column) || !is_known(net.x) || !is_known(net.y)) return {};
  ExactColumn exact{std::vector<Dyadic>(net.terms), {}};
  const double* limb = net.coefficients + column * net.terms * net.limbs;
  for (Dyadic& c : exact.coefficients) {
    for (int k = 0; k < net.limbs; ++k, ++limb) {
      if (*limb != 0) c += *limb;
    }
  }
  exact.powers = in_powers(net, exact.coefficients);
  return exact;
}

Dyadic of_digits(const std::vector<double>& digits) {
  Dyadic number;
  for (const double digit : digits) number = number.times_two_to(32) + digit;
  return number;
}

void take_given(Findings& found, const GivenPowers& given) {
  Powers powers;
  for (int i = 0; i < std::ssize(given.numerators); ++i)
    powers.add(i, 0, of_digits(given.numerators[i]).times_two_to(given.exponent));
  found.columns[0] = {{}, std::move(powers)};
  found.divisor = of_digits(given.divisor);
}

std::vector<Dyadic> axis_constants(Family family, const Axis& axis) {
  const int n = axis.degree;
  if (!has_binomials(family, axis)) return {};
  const std::vector<Dyadic> binomials = exact_binomials(n, n);
  if (family != Family::triangle) return binomials;
  std::vector<Dyadic> multinomials;
  for (int k = 0; k <= n; ++k) {
    for (const Dyadic& c : exact_binomials(n - k, n - k)) multinomials.push_back(c * binomials[k]);
  }
  return multinomials;
}

}  // namespace

const Findings& findings_of(const Net& net) {
  return *net.owner->findings.get([&] {
    const auto found = std::make_shared<Findings>();
    for (int column = 0; column < net.columns; ++column) found->columns.push_back(exact_column(net, column));
    if (net.owner->given_powers) take_given(*found, *net.owner->given_powers);
    return found;
  });
}

const Findings::Constants& constants_of(const Net& net) {
  return findings_of(net).constants.get([&] {
    return Findings::Constants{axis_constants(net.family, net.x),
                               net.tensor ? axis_constants(net.family, net.y) : std::vector<Dyadic>()};
  });
}

}  // namespace lastbit
