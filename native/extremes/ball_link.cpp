#include "extremes/ball_link.hpp"

#include "splines/bezier_form.hpp"

namespace lastbit::extremes {
namespace {

// Adds sign * a * b.
void accumulate(BallForm& sum, const BallForm& a, const BallForm& b, int sign = 1) {
  if (a.empty() || b.empty()) return;
  sum.resize(a.size() + b.size() - 1, precise(0));
  for (std::size_t i = 0; i < a.size(); ++i) {
    const Precise factor = sign > 0 ? a[i] : -a[i];
    for (std::size_t j = 0; j < b.size(); ++j) sum[i + j] = distilled(plus_product(sum[i + j], factor, b[j]));
  }
}

BallForm derivative(const BallForm& c) {
  const int n = static_cast<int>(c.size()) - 1;
  BallForm slope(n);
  for (int i = 0; i < n; ++i) {
    slope[i] = distilled(
        PreciseSum().add_product(c[i + 1], exactly(i + 1.0)).add_product(c[i], exactly<double>(i - n)).ball());
  }
  return slope;
}

void to_bezier(const Link& link, std::vector<BallForm>& forms) {
  for_each_insertion(link.axis->window(link.span), link.degree, [&](const Insertion& step) {
    const Blend between(step);
    for (BallForm& c : forms) c[step.to] = between(c[step.from], c[step.from + 1]);
  });
}

}  // namespace

Precise value_at(std::span<const Precise> form, const Precise& u) {
  const Precise rest = difference(precise(1), u);
  Precise sum = form[0], power = u;
  for (std::size_t i = 1; i < form.size(); ++i) {
    if (i > 1) power = product<2>(power, u);
    sum = PreciseSum().add_product(sum, rest).add_product(form[i], power).ball();
  }
  return distilled(sum);
}

BallLink::BallLink(const Link& link, double scale) : origin(link.points), is_rational(link.weights) {
  const int n = link.degree, d = link.dimension;
  double least = link.weight(0), most = least;
  for (int i = 1; i <= n; ++i) least = min(least, link.weight(i)), most = max(most, link.weight(i));
  const double weight_scale = scale_for(most);
  least_weight = least * weight_scale;

  x.assign(d + 1, BallForm(n + 1));
  for (int i = 0; i <= n; ++i) {
    x[d][i] = scaled(precise(link.weight(i)), weight_scale);
    for (int k = 0; k < d; ++k) {
      x[k][i] = scaled(difference(link.point(i)[k], origin[k]), scale);
      if (is_rational) x[k][i] = product<2>(x[k][i], x[d][i]);
    }
  }
  if (link.axis) to_bezier(link, x);
  for (BallForm& c : x) {
    for (int i = 1; i < n; ++i) c[i] = distilled(product<2>(c[i], binomials(n)[i]));
  }
  w = std::move(x.back());
  x.pop_back();

  v.resize(d);
  for (int k = 0; k < d; ++k) {
    if (is_rational) {
      accumulate(v[k], derivative(x[k]), w);
      accumulate(v[k], x[k], derivative(w), -1);
    } else {
      v[k] = derivative(x[k]);
    }
  }
}

Precise BallLink::offset(int k, const Precise& u) const {
  const bool is_end = u.radius == 0 && u.limb[1] == 0 && (u.limb[0] == 0 || u.limb[0] == 1);
  const auto at = [&](const BallForm& c) { return !is_end ? value_at(c, u) : u.limb[0] == 0 ? c.front() : c.back(); };
  return is_rational ? ball_quotient<2>(at(x[k]), at(w)) : at(x[k]);
}

BallSlopes::BallSlopes(const Link& link, double scale) : BallLink(link, scale), moving(link.dimension) {
  for (int k = 0; k < link.dimension; ++k) accumulate(fixed, x[k], v[k]), accumulate(moving[k], w, v[k]);
}

}  // namespace lastbit::extremes
