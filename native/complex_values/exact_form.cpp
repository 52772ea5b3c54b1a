#include "complex_values/exact_form.hpp"

#include <algorithm>
#include <cmath>

namespace lastbit {
namespace {

constexpr std::int64_t kMostWordsPerPoint = 1 << 22;

bool round_part(const Dyadic& top, const Dyadic& bottom, double& value, double& bound) {
  value = top.is_zero() ? 0.0 : nearest_ratio(top, bottom);
  if (!std::isfinite(value)) return false;
  bound = top.is_zero() ? 0.0 : std::ldexp(1.0, std::max(std::ilogb(value), -1021) - 53);
  return true;
}

bool settle(const ExactPowerForm& form, const double* z, double* value, double* bound) {
  if (!std::isfinite(z[0]) || !std::isfinite(z[1])) return false;
  const Dyadic x = z[0], y = z[1];
  Dyadic re, im;
  std::int64_t words = 0;
  for (std::size_t k = form.re.size(); k-- > 0;) {
    Dyadic next = re * x - im * y + form.re[k];
    im = re * y + im * x + form.im[k];
    re = std::move(next);
    if ((words += re.words() + im.words()) > kMostWordsPerPoint) return false;
  }
  return round_part(re, form.denominator, value[0], bound[0]) && round_part(im, form.denominator, value[1], bound[1]);
}

}  // namespace

std::int64_t exact_values(const ExactPowerForm& form, const ComplexPoints& points,
                          std::chrono::duration<double> deadline) {
  std::int64_t open = 0;
  for (std::int64_t i = 0; i < 2 * points.count; i += 2) {
    if (steady_now() < deadline && settle(form, points.z + i, points.values + i, points.bounds + i)) continue;
    points.values[i] = points.values[i + 1] = kNotANumber;
    ++open;
  }
  return open;
}

}  // namespace lastbit
