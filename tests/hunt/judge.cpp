// The hunt's exact arithmetic: Horner's scheme in GMP's integers. It shares no code with the product.
#include <gmp.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <deque>
#include <vector>

namespace {

// digits * 2^exponent. Results go into numbers that are kept, since allocation would take most of the time.
struct Exact {
  mpz_t digits;
  long exponent = 0;

  Exact() { mpz_init(digits); }
  Exact(const Exact&) = delete;
  ~Exact() { mpz_clear(digits); }

  int sign() const { return mpz_sgn(digits); }
  void clear() { mpz_set_ui(digits, 0), exponent = 0; }
  void set(const Exact& a) { mpz_set(digits, a.digits), exponent = a.exponent; }
  void negate() { mpz_neg(digits, digits); }

  void set_product(const Exact& a, double x) {
    if (x == 0) return clear();
    const auto bits = std::bit_cast<std::uint64_t>(x);
    const long biased = bits >> 52 & 2047, whole = (bits & ((1ul << 52) - 1)) | (biased ? 1ul << 52 : 0);
    const int zeros = __builtin_ctzl(whole);
    mpz_mul_si(digits, a.digits, x < 0 ? -(whole >> zeros) : whole >> zeros);
    exponent = a.exponent + std::max(biased, 1l) - 1075 + zeros;
  }

  void add(const Exact& a) {
    static Exact shifted;
    if (!a.sign()) return;
    if (!sign()) return set(a);
    if (a.exponent < exponent) mpz_mul_2exp(digits, digits, exponent - a.exponent), exponent = a.exponent;
    if (a.exponent == exponent) return mpz_add(digits, digits, a.digits);
    mpz_mul_2exp(shifted.digits, a.digits, a.exponent - exponent);
    mpz_add(digits, digits, shifted.digits);
  }

  void add_product(const Exact& a, double x) {
    static Exact product;
    product.set_product(a, x);
    add(product);
  }
};

// A list for each power of y, of the coefficients of x. Both come highest first.
using Row = std::deque<Exact>;
using Polynomial = std::deque<Row>;

void evaluate(const Row& row, double x, Exact& sum) {
  sum.clear();
  for (const Exact& c : row) sum.set_product(sum, x), sum.add(c);
}

void evaluate(const Polynomial& rows, double x, double y, Exact& sum) {
  static Exact along;
  if (rows.size() == 1) return evaluate(rows[0], x, sum);
  sum.clear();
  for (const Row& row : rows) evaluate(row, x, along), sum.set_product(sum, y), sum.add(along);
}

void evaluate_complex(const Row& real, const Row& imaginary, double x, double y, Exact& re, Exact& im) {
  static Exact crossed;
  re.clear(), im.clear();
  for (std::size_t left = std::max(real.size(), imaginary.size()); left; --left) {
    crossed.set_product(re, y);
    re.set_product(re, x), re.add_product(im, -y);
    im.set_product(im, x), im.add(crossed);
    if (left <= real.size()) re.add(real[real.size() - left]);
    if (left <= imaginary.size()) im.add(imaginary[imaginary.size() - left]);
  }
}

std::deque<Polynomial> polynomials;  // for each cell its denominator, and then each column's numerator
std::deque<Exact> tops, bottoms;     // for each value, and for each point
std::vector<std::int64_t> by_coordinates;
const double* points;
int columns;

std::int64_t& slot_of(double x, double y) {
  const auto mixed = std::bit_cast<std::uint64_t>(x) ^ std::rotl(std::bit_cast<std::uint64_t>(y), 29);
  for (std::uint64_t i = mixed * 0x9e3779b97f4a7c15 >> 40;; ++i) {
    std::int64_t& slot = by_coordinates[i & (by_coordinates.size() - 1)];
    if (slot < 0 || (points[2 * slot] == x && points[2 * slot + 1] == y)) return slot;
  }
}

// The exact value at a place, less 2^exponent times a sum of doubles.
class Error {
 public:
  Error(std::int64_t place, const double* limbs, int count, int exponent) : bottom_(bottoms[place / columns]) {
    top_.set(tops[place]);
    top_.exponent -= exponent;
    for (int i = 0; i < count; ++i) top_.add_product(bottom_, -limbs[i]);
  }

  int sign() const { return top_.sign(); }

  // Its size over bound * 2^shift, to a relative 2^-50.
  double share(double bound, int shift = 0) const {
    if (!sign()) return 0;
    long above, below;
    int scale;
    const double ratio =
        mpz_get_d_2exp(&above, top_.digits) / mpz_get_d_2exp(&below, bottom_.digits) / std::frexp(bound, &scale);
    return std::ldexp(std::fabs(ratio), above + top_.exponent - below - bottom_.exponent - scale - shift);
  }

  // The sign of its size less bound * 2^shift. `by` gets their distance as a share of the latter.
  int compare(double bound, int shift = 0, double* by = nullptr) const {
    static Exact before;
    const int side = sign() < 0 ? -1 : 1;
    before.set(top_);
    top_.exponent -= shift;
    top_.add_product(bottom_, -side * bound);
    const int result = side * sign();
    if (by) *by = share(bound);
    top_.set(before);
    return result;
  }

  bool exceeds(double bound, double share) const { return !(share < 0.999) && !(bound >= 0 && compare(bound) <= 0); }

 private:
  static inline Exact top_;
  const Exact& bottom_;
};

}  // namespace

extern "C" {

struct Tally {
  std::int64_t zeros, ties, near_ties, wrong_value, wrong_bound;
};

struct Record {
  const char *stage, *form;
  std::int64_t count, place, broken;
  double share;
};

double hunt_shrink = 1;
Record hunt_records[64];
int hunt_record_count;

// Hexadecimal integers: a polynomial is its count of rows, and each row its length and then its coefficients.
void hunt_set_polynomials(char* text, int column_count) {
  columns = column_count;
  polynomials.clear();
  const auto next = [] { return std::strtok(nullptr, " "); };
  for (const char* word = std::strtok(text, " "); word; word = next()) {
    for (Row& row : polynomials.emplace_back(std::strtol(word, nullptr, 16))) {
      row.resize(std::strtol(next(), nullptr, 16));
      for (Exact& c : row) {
        mpz_set_str(c.digits, next(), 16);
        if (c.sign()) mpz_tdiv_q_2exp(c.digits, c.digits, c.exponent = mpz_scan1(c.digits, 0));
      }
    }
  }
}

void hunt_set_points(const double* pairs, const std::int64_t* cells, std::size_t count, bool is_complex) {
  points = pairs;
  hunt_record_count = 0;
  bottoms.resize(std::max(bottoms.size(), count));
  tops.resize(std::max(tops.size(), count * columns));
  if (is_complex) by_coordinates.assign(std::bit_ceil(2 * count), -1);
  for (std::size_t i = 0; i < count; ++i) {
    const double x = pairs[2 * i], y = pairs[2 * i + 1];
    const auto cell = polynomials.begin() + cells[i] * (columns + 1);
    evaluate(cell[0], x, y, bottoms[i]);
    if (is_complex) slot_of(x, y) = i, evaluate_complex(cell[1][0], cell[2][0], x, y, tops[2 * i], tops[2 * i + 1]);
    for (int j = 0; !is_complex && j < columns; ++j) evaluate(cell[j + 1], x, y, tops[i * columns + j]);
    if (bottoms[i].sign() > 0) continue;
    bottoms[i].negate();
    for (int j = 0; j < columns; ++j) tops[i * columns + j].negate();
  }
}

// Stops at the first value that is not the nearest double, or is further off than its bound.
Tally hunt_values(const double* values, const double* bounds, std::int64_t count) {
  Tally tally{0, 0, 0, -1, -1};
  for (std::int64_t i = 0; i < count; ++i) {
    const double value = values[i];
    if (!std::isfinite(value)) return tally.wrong_value = i, tally;
    const Error error(i, &value, 1, 0);
    const double gap = std::fabs(std::nextafter(value, error.sign() < 0 ? -INFINITY : INFINITY) - value);
    if (error.share(gap, -1) > 0.999) {
      double by;
      const int side = error.compare(gap, -1, &by);
      if (side > 0 || (side == 0 && std::bit_cast<std::uint64_t>(value) & 1)) return tally.wrong_value = i, tally;
      tally.ties += side == 0, tally.near_ties += side != 0 && by < 0x1p-29;
    }
    if (!(bounds[i] >= 0) || error.exceeds(bounds[i], error.share(bounds[i]))) return tally.wrong_bound = i, tally;
    tally.zeros += !tops[i].sign();
  }
  return tally;
}

std::int64_t hunt_point_at(double x, double y) { return slot_of(x, y); }

// A stage's claim that a value is within 2^exponent * radius of 2^exponent times the sum of the limbs.
void hunt_ball(const char* stage, const char* form, std::int64_t place, const double* limbs, int count, double radius,
               int exponent) {
  if (!std::isfinite(radius) || !std::all_of(limbs, limbs + count, [](double x) { return std::isfinite(x); })) return;
  Record *const end = hunt_records + hunt_record_count,
                *record =
                    std::find_if(hunt_records, end, [&](Record& r) { return r.stage == stage && r.form == form; });
  if (record == end) *record = {stage, form, 0, place, -1, 0}, ++hunt_record_count;
  const Error error(place, limbs, count, exponent);
  const double share = error.share(radius);
  ++record->count;
  if (share > record->share) record->share = share, record->place = place;
  if (error.exceeds(radius, share)) record->broken = place;
}
}
