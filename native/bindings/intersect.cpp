#include "intersect/intersect.hpp"

#include <algorithm>

#include "bindings/curve_lists.hpp"
#include "intersect/contacts.hpp"
#include "spans/rational_curves.hpp"

namespace lastbit::bindings {
namespace {

using Offsets = Array<std::int64_t>;
constexpr std::int64_t kCurvesPerTask = 64;
constexpr int kMeetingColumns = 6;

// Curve i has the points from offsets[i] up to offsets[i + 1].
class Curves {
 public:
  Curves(const Doubles& points, const Offsets& offsets, const std::optional<Doubles>& weights)
      : points_(span_of(points)), offsets_(span_of(offsets)), weights_(weights ? weights->data() : nullptr) {
    require(!weights || 2 * weights->size() == points.size(), "inconsistent weights");
    require(!offsets_.empty() && offsets_[0] == 0 && std::ranges::is_sorted(offsets_) &&
                2 * offsets_.back() == points.size(),
            "inconsistent offsets");
  }

  std::int64_t count() const { return std::ssize(offsets_) - 1; }
  WeightedCurve operator[](std::int64_t i) const {
    return {points_.subspan(2 * offsets_[i], 2 * (offsets_[i + 1] - offsets_[i])),
            weights_ ? weights_ + offsets_[i] : nullptr};
  }

 private:
  std::span<const double> points_;
  std::span<const std::int64_t> offsets_;
  const double* weights_;
};

// What one task finds. The numbers are those of pairs.
struct Findings {
  std::vector<Crossing> points;
  std::vector<std::pair<std::int64_t, Overlap>> overlaps;
  std::vector<std::pair<std::int64_t, Contact>> contacts;
  std::vector<std::int64_t> open_meetings, open_contacts;

  // Returns the pair's count of points.
  std::int64_t add(std::int64_t pair, const WeightedCurve& a, const WeightedCurve& b, double tolerance) {
    const Coordinates first = a.points, second = b.points;
    require(!first.empty(), "no control points");
    const bool is_rational = a.is_rational() || b.is_rational();
    const bool decided = is_rational ? rational_meetings(a, b, meetings_) : proven_meetings(first, second, meetings_);
    if (!decided) open_meetings.push_back(pair);
    points.insert(points.end(), meetings_.points.begin(), meetings_.points.end());
    for (const Overlap& overlap : meetings_.overlaps) overlaps.emplace_back(pair, overlap);
    const auto stay_apart = [&] {
      return is_rational ? rational_apart(a, b, tolerance) : proven_apart(first, second, tolerance);
    };
    if (tolerance > 0 && !second.empty() && !(meetings_.empty() && stay_apart())) {
      near_.clear();
      if (decided && !is_rational && proven_contacts(first, second, tolerance, meetings_, near_)) {
        for (const Contact& contact : near_) contacts.emplace_back(pair, contact);
      } else {
        open_contacts.push_back(pair);
      }
    }
    return std::ssize(meetings_.points);
  }

 private:
  Meetings meetings_;
  std::vector<Contact> near_;
};

py::tuple range_of(const double (&ends)[2]) { return py::make_tuple(ends[0], ends[1]); }

// Rows of (s, t, x, y, transversal, condition) and each pair's offset in them; lists of (pair, s, t) for overlaps and
// of (pair, s, t, distance) for contacts; the pairs whose intersections are undecided; and those whose contacts are.
py::tuple intersect(const Doubles& first_points, const Offsets& first_offsets, const Doubles& second_points,
                    const Offsets& second_offsets, double tolerance, int threads,
                    const std::optional<Doubles>& first_weights, const std::optional<Doubles>& second_weights) {
  const Curves firsts(first_points, first_offsets, first_weights),
      seconds(second_points, second_offsets, second_weights);
  const std::int64_t count = firsts.count();
  require(seconds.count() == count, "inconsistent pairs");
  Offsets offsets(count + 1);
  std::int64_t* offset = offsets.mutable_data();
  std::vector<Findings> found((count + kCurvesPerTask - 1) / kCurvesPerTask);
  run_released(std::ssize(found), threads, [&](std::int64_t task) {
    for (std::int64_t i = task * kCurvesPerTask; i < std::min(count, (task + 1) * kCurvesPerTask); ++i) {
      offset[i + 1] = found[task].add(i, firsts[i], seconds[i], tolerance);
    }
  });
  offset[0] = 0;
  for (std::int64_t i = 0; i < count; ++i) offset[i + 1] += offset[i];

  Doubles rows({py::ssize_t{offset[count]}, py::ssize_t{kMeetingColumns}});
  double* to = rows.mutable_data();
  py::list overlaps, contacts, open_meetings, open_contacts;
  for (const Findings& some : found) {
    for (const Crossing& c : some.points) {
      to = std::ranges::copy(std::array{c.s, c.t, c.x, c.y, double(c.transversal), c.condition}, to).out;
    }
    for (const auto& [i, o] : some.overlaps) overlaps.append(py::make_tuple(i, range_of(o.s), range_of(o.t)));
    for (const auto& [i, c] : some.contacts)
      contacts.append(py::make_tuple(i, range_of(c.s), range_of(c.t), c.distance));
    for (const std::int64_t i : some.open_meetings) open_meetings.append(i);
    for (const std::int64_t i : some.open_contacts) open_contacts.append(i);
  }
  return py::make_tuple(rows, offsets, overlaps, contacts, open_meetings, open_contacts);
}

}  // namespace

void bind_intersect(py::module_& module) {
  module.def("intersect_curves", intersect, Guarded());
  bind_curve_lists(module);
}

}  // namespace lastbit::bindings
