#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "model/model.hpp"
#include "model/random.hpp"
#include "model/scatter.hpp"
#include "model/type_set.hpp"
#include "moves/partition.hpp"
#include "spatial/shortlist.hpp"

namespace compclust {

/// Goes through the clusters of a partition for the flexible model's parameters, and draws those of their
/// scatter.
class ScatterCounter {
 public:
  /// This rank has the clusters whose leads lie in `region`; `sum` adds over the ranks that have the others.
  /// No link is longer than `longest_link`.
  ScatterCounter(const Model& model, const SiteMap& sites, const CellBox& region, double longest_link,
                 const SumOverRanks& sum);

  /// Collective. Redraws the spreads and offsets, and sets the statistics' set_counts and log_scatter.
  void update(const Partition& partition, double power, double overrelaxation, Random& random,
              Parameters& parameters, Statistics& statistics);

 private:
  /// The sums that are kept for each set of types, which are in fixed point but for the count.
  struct SetSums;

  void count(const Partition& partition);
  void chain_members(const Partition& partition, SiteRange range);
  void enter_leads(const Partition& partition, SiteRange range);
  void enter(std::span<const SiteIndex> members);
  void enter_pooled(TypeSet set, std::span<const SiteIndex> members);
  void add_pool(TypeSet set);
  [[nodiscard]] Location position(SiteIndex index, std::size_t part) const;
  [[nodiscard]] SetSums sums_of(TypeSet set);

  const Model* model_;
  const SiteMap* sites_;
  CellBox region_;
  SumOverRanks sum_;
  bool pools_;
  std::vector<Scatter> parts_;  ///< The plane's, and that of z if there is one.
  std::vector<double> units_;   ///< Of each part: a bound on the gaps within a cluster.
  std::size_t words_a_set_ = 1;
  std::vector<std::int64_t> words_;
  PerSite<SiteIndex> next_;  ///< From a lead through the other members of its cluster.
  std::array<Shortlist<SiteIndex>, 3> leads_;
  std::vector<SiteIndex> members_;
  std::vector<Scatter::Member> placed_;
  std::vector<double> variations_;
};

}  // namespace compclust
