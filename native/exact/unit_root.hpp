// Real algebraic numbers in [0, 1]: exact signs and correctly rounded values of polynomials at them.
// Derivation: docs/exact-intersections.md, "Roots".
#pragma once

#include <functional>
#include <optional>

#include "exact/polynomial.hpp"

namespace lastbit {

// Questions narrow the interval, which is why they are not const.
class UnitRoot {
 public:
  // top / bottom, with a positive bottom.
  UnitRoot(const Dyadic& top, const Dyadic& bottom) : low_(top), bottom_(bottom) {}
  // The only root between `low` and `high`, which is simple; neither end is one. `guess` is a fraction of the way.
  UnitRoot(ExactPolynomial polynomial, const Dyadic& low, const Dyadic& high, double guess);

  int sign_of(const ExactPolynomial& p);
  // The nearest double to p, or to top / bottom, at this number. Zero has no sign. The bottom must not vanish here.
  double rounded(const ExactPolynomial& p = ExactPolynomial::identity()) { return rounded(p, ExactPolynomial::one()); }
  double rounded(const ExactPolynomial& top, const ExactPolynomial& bottom);

  // The sign of this number less x, and less another.
  int side_of(const Dyadic& x);
  int side_of(UnitRoot& other);

 private:
  struct Range {
    Dyadic least, most;
    int sign() const { return least.sign() == most.sign() ? least.sign() : 0; }
  };

  bool is_rational() const { return !bottom_.is_zero(); }
  Range range_of(const ExactPolynomial& p) const;
  bool is_root_of(const ExactPolynomial& p);
  void cut(const Dyadic& x);
  bool narrow(double guess, int bits);
  void refine();

  // Either the number is low_ / bottom_, or bottom_ is zero and it lies strictly between low_ and high_.
  ExactPolynomial polynomial_;
  Dyadic low_, high_, bottom_, at_low_, at_high_;
  int leap_ = 0;  // the bits that the next refinement tries to gain
};

// How often an interval is halved before two roots count as too close to part quickly.
constexpr int kQuickDepth = 160;

// The roots in [0, 1] of a nonzero square-free polynomial, ascending; nothing if some are too close to part quickly.
std::optional<std::vector<UnitRoot>> unit_roots(const ExactPolynomial& square_free, int deepest = kQuickDepth);

// Visits each root in [0, 1] of a nonzero polynomial once, in no order. False if a visit says so, or as above.
bool for_each_unit_root(const ExactPolynomial& p, const std::function<bool(UnitRoot&, bool simple)>& visit,
                        int deepest = kQuickDepth);

}  // namespace lastbit
