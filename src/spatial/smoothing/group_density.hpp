#pragma once

#include <cstddef>
#include <vector>

#include "spatial/pattern_info.hpp"
#include "spatial/smoothing/kernel_density.hpp"

namespace compclust {

/// In the densities of all groups together, which every rank holds.
inline constexpr std::size_t most_group_pixels = std::size_t{1} << 24;

/// Kernel densities with one bandwidth for the groups that are large enough to show their own. Every member
/// but size() is collective, and gives the same on any number of ranks.
class GroupSmoother {
 public:
  static constexpr PointNumber least_points = 30;
  static constexpr std::size_t most_groups = 4096;

  GroupSmoother(const SharedPoints& pattern, const std::vector<Group>& groups, int rank, int ranks);

  /// The groups that are smoothed.
  [[nodiscard]] std::size_t size() const { return chosen_.size(); }
  /// The median of the rule's choices in a few groups. If they are uniform, so is all of `whole` under it.
  [[nodiscard]] double select_bandwidth(BandwidthRule rule, const Window& whole) const;
  void set_densities(double bandwidth, std::vector<Group>& groups) const;

 private:
  struct Chosen {
    GroupIndex group;
    PointNumber count;
    Window window;
    std::vector<Point> points{};  ///< This rank's.
  };

  [[nodiscard]] SharedPoints shared(const Chosen& chosen) const;

  SumOverRanks sum_;
  int rank_;
  int ranks_;
  std::vector<Chosen> chosen_;  ///< The largest first.
  double total_ = 0;            ///< Their points.
};

}  // namespace compclust
