#include "mesh/overlay.hpp"

#include <atomic>
#include <memory>
#include <stdexcept>

#include "mesh/curved_pairs.hpp"
#include "mesh/element_box.hpp"
#include "mesh/straight_pairs.hpp"

namespace lastbit {
namespace {

constexpr std::int64_t kRun = 256;

std::int64_t runs_of(const MeshView& mesh) { return (mesh.count + kRun - 1) / kRun; }

template <class Pairs>
void overlay_run(const OverlayRequest& request, const BoxTree& tree, Pairs& pairs, std::int64_t first,
                 OverlayPart& part, std::atomic<std::int64_t>& pair_count) {
  const int rows = request.target.width(), size = rows * request.donor.width();
  part.blocks.reserve(7 * kRun * size);
  for (std::int64_t index = first; index < std::min(first + kRun, request.target.count); ++index) {
    double* mass = request.target_masses + index * rows * rows;
    request.pair_counts[index] = 0;
    const double area = request.target_areas[index] = pairs.set_target(index, mass);
    if (!(area > 0)) continue;
    const std::size_t start = part.donors.size();
    double covered = 0, block[kMostNodes * kMostNodes];
    tree.overlapping(box_of(request.target, index), [&](std::int64_t donor) {
      std::fill_n(block, size, 0.0);
      const double common = pairs.add_products(donor, false, block);
      if (common == 0) return;
      part.areas.push_back(common);
      part.donors.push_back(donor);
      part.blocks.insert(part.blocks.end(), block, block + size);
      covered += common;
    });
    request.pair_counts[index] = static_cast<std::int64_t>(part.donors.size() - start);
    if ((pair_count += request.pair_counts[index]) > request.most_pairs) throw std::length_error("too many pairs");
    if (covered < (1 - kCoverageTolerance) * area) {
      std::fill_n(block, rows * rows, 0.0);
      for (std::size_t i = start; i < part.donors.size(); ++i) pairs.add_products(part.donors[i], true, block);
      part.partly_covered.push_back(index);
      part.covered_masses.insert(part.covered_masses.end(), block, block + rows * rows);
    }
  }
}

}  // namespace

std::vector<OverlayPart> overlay(const OverlayRequest& request, const Runner& run) {
  const MeshView &donor = request.donor, &target = request.target;
  const int degree = std::max(donor.order(), target.order()), n = donor.width();
  const auto is_linear = [](const MeshView& mesh) { return !mesh.count || (mesh.order() == 1 && mesh.width() == 3); };
  const bool linear = is_linear(donor) && is_linear(target);
  const std::int64_t prepared = linear ? 0 : donor.count, room = donor.most(coefficient_count);
  const auto donors = std::make_unique_for_overwrite<Element[]>(prepared);
  const auto coefficients = std::make_unique_for_overwrite<double[]>(prepared * room);
  std::unique_ptr<BoxTree> tree;
  run(runs_of(donor) + 1, [&](std::int64_t task) {
    if (task == runs_of(donor))
      tree = std::make_unique<BoxTree>(donor.count, [&](std::int64_t i) { return box_of(donor, i); });
    for (std::int64_t index = task * kRun; index < std::min((task + 1) * kRun, donor.count); ++index) {
      double* integrals = request.donor_integrals + index * n;
      if (linear) {
        request.donor_areas[index] = StraightTriangle(donor, index).area();
        std::fill_n(integrals, n, request.donor_areas[index] / 3);
      } else {
        double mass[kMostNodes * kMostNodes];
        std::fill_n(integrals, n, 0.0);
        donors[index] =
            prepare_element(donor, index, request.isoparametric, {&coefficients[index * room], integrals, mass});
        request.donor_areas[index] = donors[index].area;
      }
    }
  });

  std::vector<OverlayPart> parts(runs_of(target));
  std::atomic<std::int64_t> pair_count = 0;
  run(runs_of(target), [&](std::int64_t task) {
    const auto with = [&](auto pairs) { overlay_run(request, *tree, pairs, task * kRun, parts[task], pair_count); };
    if (linear) return with(StraightPairs(donor, target));
    if (degree == 1) return with(CurvedPairs<1>(donor, target, donors.get(), request.isoparametric));
    if (degree == 2) return with(CurvedPairs<2>(donor, target, donors.get(), request.isoparametric));
    with(CurvedPairs<3>(donor, target, donors.get(), request.isoparametric));
  });
  return parts;
}

}  // namespace lastbit
