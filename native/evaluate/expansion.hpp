// Evaluates a net as its basis values times its coefficients, once for one variable or a triangle and twice for a
// tensor product. `Sums` supplies the arithmetic.
#pragma once

#include "evaluate/enclosure.hpp"
#include "evaluate/problem.hpp"
#include "runtime/buffer.hpp"

namespace lastbit {
inline namespace LASTBIT_TARGET {

template <class Sums>
class ExpansionEvaluator {
 public:
  static constexpr bool kSharesRows = true;

  // Each slot remembers the rows' values at one vector of y, for a grid to reuse at every x.
  ExpansionEvaluator(const Net& net, int slots)
      : net_(net),
        sums_(net),
        width_(net.tensor ? net.x.degree + 1 : net.terms),
        x_basis_(width_),
        spare_(net.family == Family::triangle ? 2 * net.x.degree + 2
               : net.tensor                   ? net.y.degree + 1
                                              : 0),
        rows_(net.tensor ? slots * net.columns * width_ : 0),
        y_growth_(slots) {}

  LASTBIT_INLINE void set_y(int slot, Lanes y) {
    if (!net_.tensor) return;
    y_growth_[slot] = sums_.basis(net_.y, y, 0.0, spare_.data(), nullptr);
    const std::int64_t length = net_.y.degree + 1, rows = net_.columns * width_;
    for (std::int64_t row = 0; row < rows; ++row) {
      rows_[slot * rows + row] = sums_.dot_coefficients(row * length, spare_.data(), length);
    }
  }

  // Only a triangle reads y here.
  LASTBIT_INLINE void set_x(Lanes x, Lanes y) { x_growth_ = sums_.basis(net_.x, x, y, x_basis_.data(), spare_.data()); }

  LASTBIT_INLINE Enclosure enclose(int slot, int column) const {
    if (!net_.tensor)
      return sums_.enclosure(sums_.dot_coefficients(column * width_, x_basis_.data(), width_), x_growth_);
    const auto* rows = &rows_[(slot * net_.columns + column) * width_];
    return sums_.enclosure(sums_.dot_rows(rows, x_basis_.data(), width_), x_growth_ * y_growth_[slot]);
  }

 private:
  const Net& net_;
  const Sums sums_;
  const std::int64_t width_;
  Buffer<typename Sums::BasisValue> x_basis_, spare_;
  Buffer<typename Sums::Entry> rows_;
  Buffer<Lanes> y_growth_;
  Lanes x_growth_{};
};

}  // namespace LASTBIT_TARGET
}  // namespace lastbit
