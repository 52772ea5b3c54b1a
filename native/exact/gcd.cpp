#include "exact/gcd.hpp"

#include <cstdlib>
#include <optional>

namespace lastbit {
namespace {

using Residue = std::uint64_t;
using Image = std::vector<Residue>;  // a polynomial modulo the prime
constexpr Residue kPrime = Dyadic::kPrime;

// a b + c d
Residue combined(Residue a, Residue b, Residue c = 0, Residue d = 0) {
  using Wide = unsigned __int128;
  const Wide total = Wide{a} * b + Wide{c} * d;
  return (static_cast<Residue>(total & kPrime) + static_cast<Residue>(total >> 61)) % kPrime;
}

Residue inverse(Residue x) {
  Residue result = 1;
  for (Residue power = kPrime - 2; power; power >>= 1, x = combined(x, x)) {
    if (power & 1) result = combined(result, x);
  }
  return result;
}

void trim(Image& p) {
  while (!p.empty() && p.back() == 0) p.pop_back();
}

Image image_of(const ExactPolynomial& p) {
  Image image(p.degree() + 1);
  for (int i = 0; i <= p.degree(); ++i) image[i] = p[i].residue();
  trim(image);
  return image;
}

Image modular_gcd(Image a, Image b) {
  for (; !b.empty(); std::swap(a, b)) {
    for (; a.size() >= b.size(); trim(a)) {
      const std::size_t shift = a.size() - b.size();
      const Residue factor = kPrime - a.back();
      for (std::size_t i = 0; i < a.size(); ++i) a[i] = combined(a[i], b.back(), factor, i < shift ? 0 : b[i - shift]);
    }
  }
  return a;
}

// A polynomial of short integers whose image is a multiple of this one, by Wang's rational reconstruction.
std::optional<ExactPolynomial> lifted(const Image& image) {
  constexpr std::int64_t kLargest = 1 << 30;
  std::vector<Dyadic> terms(image.size());
  Residue scale = inverse(image.back());
  for (std::size_t i = image.size(); i-- > 0;) {
    std::int64_t top = combined(image[i], scale), bottom = 1, top_before = kPrime, bottom_before = 0;
    while (top > kLargest) {
      const std::int64_t times = top_before / top;
      top_before = std::exchange(top, top_before - times * top);
      bottom_before = std::exchange(bottom, bottom_before - times * bottom);
    }
    if (std::abs(bottom) > kLargest) return std::nullopt;
    terms[i] = static_cast<double>(top);
    for (std::size_t j = i + 1; j < terms.size(); ++j) terms[j] *= static_cast<double>(bottom);
    scale = combined(scale, bottom < 0 ? kPrime + bottom : bottom);
  }
  return ExactPolynomial(std::move(terms));
}

Dyadic power_of(const Dyadic& x, int exponent) {
  Dyadic result = 1.0;
  while (exponent-- > 0) result *= x;
  return result;
}

// Collins's subresultant sequence. The degree of a is at least that of b.
ExactPolynomial subresultant_gcd(ExactPolynomial a, ExactPolynomial b) {
  const Dyadic leading = b.leading();
  Dyadic g = 1.0, h = 1.0;
  while (b.degree() > 0) {
    const int gap = a.degree() - b.degree();
    ExactPolynomial rest = pseudo_remainder(std::move(a), b);
    // The primitive divisor's leading coefficient divides `leading`, so this shortens the coefficients exactly.
    if (rest.is_zero()) return exact_quotient(leading * b, b.leading());
    a = std::exchange(b, exact_quotient(std::move(rest), g * power_of(h, gap)));
    g = a.leading();
    if (gap > 0) h = exact_quotient(power_of(g, gap), power_of(h, gap - 1));
  }
  return ExactPolynomial::one();
}

}  // namespace

ExactPolynomial gcd(const ExactPolynomial& a, const ExactPolynomial& b) {
  if (a.degree() < b.degree()) return gcd(b, a);
  if (b.is_zero()) return a;
  if (b.degree() == 0) return ExactPolynomial::one();
  if (a.leading().residue() != 0) {
    // The true divisor's degree is at most this image's, so any common divisor of that degree is the greatest.
    const Image common = modular_gcd(image_of(a), image_of(b));
    if (common.size() == 1) return ExactPolynomial::one();
    const std::optional<ExactPolynomial> guess = lifted(common);
    if (guess && pseudo_remainder(b, *guess).is_zero() && pseudo_remainder(a, *guess).is_zero()) return *guess;
  }
  return subresultant_gcd(a, b);
}

RootsByMultiplicity split_by_multiplicity(const ExactPolynomial& p) {
  if (p.degree() < 2) return {p, ExactPolynomial::one()};
  const ExactPolynomial repeated = gcd(p, p.derivative()), square_free = scaled_quotient(p, repeated);
  ExactPolynomial multiple = repeated.degree() < 2 ? repeated : gcd(square_free, repeated);
  return {scaled_quotient(square_free, multiple), std::move(multiple)};
}

}  // namespace lastbit
