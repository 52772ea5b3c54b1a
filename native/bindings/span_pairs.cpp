#include "bindings/span_pairs.hpp"

#include <atomic>
#include <chrono>
#include <cstring>

#include "spans/span.hpp"

namespace lastbit::bindings {
namespace {

constexpr std::int64_t kPairsPerTask = 64, kSpansPerTask = 1024;

struct IndexPair {
  std::int32_t first, second;
};

struct OpenPair {
  double first, second;
};

struct SpanFindings : SpanMeetings {
  std::vector<OpenPair> open;

  // Keeps what the stage finds only if that is all.
  template <class Stage>
  bool settles(const Stage& stage, const Span& a, const Span& b, Kinship kinship) {
    const std::size_t point_count = points.size(), stretch_count = stretches.size();
    if (stage(a, b, kinship, *this)) return true;
    points.resize(point_count), stretches.resize(stretch_count);
    return false;
  }
};

template <class Row, class Owner>
Doubles rows_of(const std::vector<SpanFindings>& found, std::vector<Row> Owner::* member) {
  py::ssize_t count = 0;
  for (const SpanFindings& some : found) count += std::ssize(some.*member);
  constexpr py::ssize_t kColumns = sizeof(Row) / sizeof(double);
  Doubles rows({count, kColumns});
  double* to = rows.mutable_data();
  for (const SpanFindings& some : found) {
    for (const Row& row : some.*member) std::memcpy(to, &row, sizeof row), to += kColumns;
  }
  return rows;
}

// A curve with its weights apart from its points.
class PlanarSpline {
 public:
  explicit PlanarSpline(const OwnedSpline& given) : view_(given.view()) {
    require(view_.columns == 2 && !view_.tensor && !view_.in_powers, "not a planar curve");
    if (!view_.rational) return;
    const std::int64_t count = view_.x.first[view_.x.spans - 1] + view_.x.degree + 1;
    for (const double* point = view_.points; std::ssize(weights_) < count; point += view_.row) {
      points_.insert(points_.end(), point, point + 2), weights_.push_back(point[2]);
    }
    view_.rational = false, view_.width = 2, view_.row = 2, view_.points = points_.data();
  }
  PlanarSpline(const PlanarSpline&) = delete;

  std::int64_t spans() const { return view_.x.spans; }
  Span operator[](std::int64_t i) const { return {view_, i, weights_.empty() ? nullptr : weights_.data()}; }

 private:
  SplineView view_;
  std::vector<double> points_, weights_;
};

// The pairs of spans whose boxes touch. Without a second curve, those of the first with itself, each once.
class SpanPairs {
 public:
  SpanPairs(const OwnedSpline& first, const OwnedSpline* second)
      : first_(first), second_(second ? *second : first), itself_(!second) {}

  // Finds them, and gives up soon after there are more than `most`.
  std::int64_t count(std::int64_t most) {
    pairs_.clear();
    std::optional<BoxTree> tree;
    run_released((first_.spans() + kSpansPerTask - 1) / kSpansPerTask, 1, [&](std::int64_t task) {
      if (!tree) tree.emplace(second_.spans(), [&](std::int64_t j) { return second_[j].box(); });
      const std::int64_t end = std::min(first_.spans(), (task + 1) * kSpansPerTask);
      for (std::int64_t i = task * kSpansPerTask; i < end && std::ssize(pairs_) <= most; ++i) {
        tree->touching(first_[i].box(), [&](std::int64_t j) {
          if (!itself_ || i <= j) pairs_.push_back({std::int32_t(i), std::int32_t(j)});
        });
      }
    });
    return std::ssize(pairs_);
  }

  // Rows of SpanPoint, of SpanStretch and of undecided pairs, and what is left of the seconds for exact arithmetic.
  // If that is negative, the rows are incomplete.
  py::tuple meet(double seconds, int threads) const {
    const std::int64_t count = std::ssize(pairs_);
    std::vector<SpanFindings> found((count + kPairsPerTask - 1) / kPairsPerTask);
    std::atomic<double> left = seconds;
    run_released(std::ssize(found), threads, [&](std::int64_t task) {
      for (std::int64_t k = task * kPairsPerTask; k < std::min(count, (task + 1) * kPairsPerTask) && left >= 0; ++k) {
        const Span a = first_[pairs_[k].first], b = second_[pairs_[k].second];
        const Kinship kinship = kinship_of(a, b, itself_);
        if (found[task].settles(meetings_in_balls, a, b, kinship)) continue;
        const auto start = std::chrono::steady_clock::now();
        if (!found[task].settles(exact_span_meetings, a, b, kinship)) {
          found[task].open.push_back({double(a.index), double(b.index)});
        }
        const double spent = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
        for (double old = left; !left.compare_exchange_weak(old, old - spent);) {
        }
      }
    });
    return py::make_tuple(rows_of(found, &SpanMeetings::points), rows_of(found, &SpanMeetings::stretches),
                          rows_of(found, &SpanFindings::open), left.load());
  }

 private:
  const PlanarSpline first_, second_;
  const bool itself_;
  std::vector<IndexPair> pairs_;
};

}  // namespace

void bind_span_pairs(py::module_& module) {
  py::class_<SpanPairs>(module, "SpanPairs")
      .def(py::init<const OwnedSpline&, const OwnedSpline*>(), py::keep_alive<1, 2>(), py::keep_alive<1, 3>())
      .def("count", &SpanPairs::count, Guarded())
      .def("meet", &SpanPairs::meet, Guarded());
}

}  // namespace lastbit::bindings
