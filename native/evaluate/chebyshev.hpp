// First stage for a Chebyshev series: the recurrence in pairs, summed on top of an offset that is known in
// advance. Derivation: docs/bounds.md, "Chebyshev series".
#pragma once

#include "evaluate/enclosure.hpp"
#include "evaluate/mapping.hpp"
#include "evaluate/recurrence.hpp"
#include "runtime/buffer.hpp"

namespace lastbit {
inline namespace LASTBIT_TARGET {

// The bound grows with the fourth power of the degree. Beyond this it would leave too many points open.
constexpr int kLargestChebyshevDegree = 400;

class ChebyshevEvaluator {
 public:
  static constexpr bool kSharesRows = false;

  ChebyshevEvaluator(const Net& net, int /*slots*/) : net_(net), total_size_(net.columns) {
    for (int column = 0; column < net.columns; ++column) {
      total_size_[column] = 0;
      for (std::int64_t i = 0; i < net.terms; ++i) total_size_[column] += net.leading[column * net.terms + i].size;
    }
  }

  LASTBIT_INLINE void set_y(int /*slot*/, Lanes /*y*/) {}
  LASTBIT_INLINE void set_x(Lanes x, Lanes /*y*/) {
    const Pair<Lanes> parameter = parameter_of(net_, x);
    const Lanes t = t_ = parameter.hi;
    t_low_ = parameter.lo;
    inside_ = less(abs(t), 1 + 0x1p-52) == kAllLanes;
    if (!inside_) growth_ = recurrence_growth(t);
  }

  LASTBIT_INLINE Enclosure enclose(int /*slot*/, int column) const {
    return net_.map ? series<true>(column) : series<false>(column);
  }

 private:
  template <bool mapped>
  LASTBIT_INLINE Enclosure series(int column) const {
    const Term* c = net_.leading + column * net_.terms;
    Lanes scale = total_size_[column], floor = 0x1p-800;
    if (!inside_) {
      scale = 0.0;
      for (std::int64_t i = net_.terms - 1; i >= 0; --i) scale = mul_add<Lanes>(scale, growth_, c[i].size);
      floor = floor * plain_power(growth_, net_.x.degree + 1);
    }
    const Lanes twice = t_ + t_, twice_low = t_low_ + t_low_, offset = 4.0 * scale;
    Pair<Lanes> last{1.0, 0.0}, before{t_, t_low_};  // T(-1) = T(1)
    Lanes sum = offset, lo = 0.0, magnitude = 0.0;
    for (std::int64_t i = 0; i < net_.terms; ++i) {
      const Lanes next = mul_add<Lanes>(c[i].hi, last.hi, sum), error = residual<Lanes>(c[i].hi, last.hi, sum - next);
      lo += mul_add<Lanes>(c[i].lo, last.hi, mul_add<Lanes>(c[i].hi, last.lo, error));
      sum = next;
      magnitude = mul_add<Lanes>(c[i].size, abs(last.hi + last.lo), magnitude);

      const Pair<Lanes> product = two_prod(twice, last.hi), difference = two_sum(product.hi, -before.hi);
      const Lanes errors = (mapped ? mul_add(twice_low, last.hi, product.lo) : product.lo) + difference.lo;
      const Lanes low = mul_add(twice, last.lo, errors - before.lo);
      before = last;
      last = {difference.hi, low};
    }
    const double length = static_cast<double>(net_.terms) + 1;
    return {sum - offset, lo, mul_add<Lanes>(scale, error_of_weight((mapped ? 4 : 2) * length * length), floor),
            magnitude};
  }

  const Net& net_;
  Buffer<double> total_size_;
  Lanes t_{}, t_low_{}, growth_{};
  bool inside_ = true;
};

}  // namespace LASTBIT_TARGET
}  // namespace lastbit
