#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "model/scatter.hpp"
#include "moves/block.hpp"
#include "moves/tuned/lender.hpp"

namespace compclust {

/// Moves p together with the sizes of the large clusters, in a chain that is not tempered.
///
/// With many types, each large size has few clusters. When one loses its last, p_s drops to nearly 0 for
/// dozens of draws, and holds back every cluster that would take that size. So each large cluster picks a few
/// points on its fringe, and cheap rounds let those points come and go, with p redrawn after each.
class SizeRounds {
 public:
  /// Of a cluster without its fringe.
  static constexpr std::uint32_t usual_least_size = 5;

  explicit SizeRounds(std::uint32_t least_size = usual_least_size) : least_size_(least_size) {}

  /// Whether there can be several large sizes, with p to be inferred.
  static bool suits(const Model& model);
  static bool is_due(const Model& model, std::uint64_t sweep);

  /// For each of this rank's blocks, when no other move is left in it.
  void pick_fringes(Block& block, Random& random);
  /// Collective over the ranks that `sum` adds over, which all give the same stream. `delta` has this rank's
  /// changes since the partition had these `counts`.
  void run(const Block& block, std::span<const std::int64_t> counts, StatisticsDelta delta,
           const SumOverRanks& sum, Random& random, Parameters& parameters);

 private:
  static constexpr std::size_t most_fringe_points = 4;

  /// A cluster with some of its fringe points, whose bits give its place in a list.
  struct Form {
    double weight;  ///< But for λ and p. It is 0 where the points may not share a cluster.
    double spread;
    double density;  ///< With that of the points that are left alone.
  };
  struct Fringe {
    SiteIndex anchor;
    Centre centre;
    std::uint32_t count = 0;
    std::array<SiteIndex, most_fringe_points> points{};
    std::uint32_t core_size = 0;
    std::uint32_t first_form = 0;  ///< The one that it had when it was picked.
    std::uint32_t joined = 0;      ///< The points that are members now.
    std::uint64_t luck = 0;        ///< Its own stream, since ranks hold different fringes.
    std::array<double, most_fringe_points + 1> weights{};  ///< Of the forms, by their number of points.
    std::array<Form, 1 << most_fringe_points> forms{};

    double uniform();
  };

  template <class Summary>
  void pick_fringes(Block& block, Random& random);
  template <class Summary>
  Fringe pick_fringe(const Block& block, const Lender<Summary>& lender, SiteIndex lead, Random& random);
  template <class Summary>
  bool weigh_forms(const Block& block, const Lender<Summary>& lender, Fringe& fringe);
  void redraw_sizes(std::span<const double> log_sizes, std::span<std::int64_t> changes);
  void settle(const Block& block, Fringe& fringe, StatisticsDelta delta);

  std::uint32_t least_size_;
  std::vector<SiteIndex> picked_;
  std::vector<double> pick_weights_;
  std::vector<Fringe> fringes_;
  std::vector<std::array<double, most_fringe_points + 1>> size_weights_;
  std::vector<SiteIndex> members_;
  Part core_;
};

}  // namespace compclust
