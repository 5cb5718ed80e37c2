#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "model/cluster_factor.hpp"
#include "model/random.hpp"
#include "moves/part.hpp"
#include "moves/partition.hpp"
#include "moves/statistics_delta.hpp"

namespace compclust {

/// The free clusters of one block of cells, open for moves. A cluster is free when all its members lie in
/// the block; the others are frozen, and a kernel must not let them affect what it does.
class Block {
 public:
  /// Reusable for any block of up to `side` cells a side.
  Block(const SiteMap& sites, const Model& model, int side);

  /// Moves are written to `partition` and `delta` until close().
  void open(const CellBox& cells, Partition& partition, const ClusterFactor& factor, StatisticsDelta delta);
  /// After open(), for a kernel that wants free_sites(), the clusters' members, or apply().
  void list_clusters();
  void close();

  [[nodiscard]] const SiteMap& sites() const { return *sites_; }
  [[nodiscard]] const CellBox& cells() const { return cells_; }
  /// For a kernel that keeps its own account of the clusters. Writing to it outdates the listed ones.
  [[nodiscard]] Partition& partition() const { return *partition_; }
  [[nodiscard]] const Model& model() const { return *model_; }
  [[nodiscard]] const ClusterFactor& factor() const { return *factor_; }
  /// How long a SiteRing must be to tell apart a block's sites and their neighbours.
  [[nodiscard]] std::size_t span() const { return span_; }

  /// The members of free clusters that have any neighbour, in an order that depends on the data alone.
  [[nodiscard]] std::span<const SiteIndex> free_sites() const { return {free_sites_.data(), free_count_}; }
  /// For the block's sites and their neighbours.
  [[nodiscard]] bool is_free(SiteIndex index) const { return slots_[index].is_free; }

  [[nodiscard]] SiteIndex lead(SiteIndex index) const { return partition_->lead[index]; }
  /// Of the cluster of a free site.
  [[nodiscard]] std::uint32_t size(SiteIndex index) const { return slots_[lead(index)].size; }
  template <class Visit>
  void for_each_member(SiteIndex index, Visit visit) const {
    const Slot& cluster = slots_[lead(index)];
    SiteIndex member = cluster.first;
    for (std::uint32_t left = cluster.size; left > 0; --left) {
      visit(member);
      member = slots_[member].next;
    }
  }

  /// Calls visit(an empty summary of the kind that the model needs).
  auto with_summary(auto visit) const {
    return model_->is_flexible() ? visit(FlexibleSummary{}) : visit(ClusterSummary{});
  }
  template <class Summary>
  [[nodiscard, gnu::always_inline]] Summary point(SiteIndex index) const {
    return factor_->summary_of<Summary>((*sites_)[index], sites_->measurement(index));
  }
  template <class Summary>
  [[nodiscard]] Summary summary(std::span<const SiteIndex> members) const {
    Summary all{};
    for (const SiteIndex member : members) all += point<Summary>(member);
    return all;
  }
  /// The cluster of a free site, but for `left_out` if that is a member.
  template <class Summary>
  [[nodiscard]] Summary cluster(SiteIndex index, std::optional<SiteIndex> left_out = {}) const {
    Summary all{};
    for_each_member(index, [&](SiteIndex member) {
      if (member != left_out) all += point<Summary>(member);
    });
    return all;
  }

  /// The effect of a move, admissible or not.
  [[nodiscard]] Change evaluate(const Exchange& move) const;

  void count_proposals(std::size_t moves) { delta_->proposed() += static_cast<std::int64_t>(moves); }

  /// Carries out an admissible move that a kernel accepted by odds(). Under the Dirichlet-multinomial prior
  /// it must pass a second test (delayed acceptance), so this may return false.
  bool apply(const Exchange& move, const Change& change, Random& random) {
    if (!enter(change, random)) return false;
    form(move.a1.members(), move.b2.members());
    form(move.a2.members(), move.b1.members());
    return true;
  }

  /// The two halves of apply(), for a move that is no Exchange: enter the change, then form every new
  /// cluster.
  bool enter(const Change& change, Random& random) {
    if (!model_->factorises() && !passes_count_correction(change, random)) return false;
    for (const std::uint32_t size : change.sizes_lost) --delta_->clusters(size);
    for (const std::uint32_t size : change.sizes_gained) ++delta_->clusters(size);
    delta_->clusters(1) += change.singletons_gained;
    ++delta_->accepted();
    spread_change_ += change.spread;
    // A running product takes one logarithm for many moves.
    density_ratio_ *= change.density_ratio;
    if (density_ratio_ < 1e-30 || density_ratio_ > 1e30) enter_density_ratio();
    return true;
  }
  void form(std::span<const SiteIndex> some, std::span<const SiteIndex> others);

  /// For a kernel that alternates between sweeps.
  void set_sweep(std::uint64_t sweep) { sweep_ = sweep; }
  [[nodiscard]] std::uint64_t sweep() const { return sweep_; }

  /// N_s by size minus one when the block was opened; needed only when the prior does not factorise.
  void set_counts(std::span<const std::int64_t> counts) { counts_ = counts; }

 private:
  /// All zero outside an open block. The cluster's fields are those in its lead's slot.
  struct Slot {
    SiteIndex first;
    SiteIndex next;
    std::uint16_t size;
    bool is_free;
  };

  void enrol(SiteIndex member, Slot& cluster);
  void enter_density_ratio();
  bool passes_count_correction(const Change& change, Random& random) const;

  const SiteMap* sites_;
  const Model* model_;
  std::size_t span_;
  SiteRing<Slot> slots_;
  std::vector<SiteIndex> free_sites_;
  std::size_t free_count_ = 0;
  std::vector<SiteIndex> frozen_sites_;
  std::size_t frozen_count_ = 0;

  std::uint64_t sweep_ = 0;
  CellBox cells_;
  Partition* partition_ = nullptr;
  const ClusterFactor* factor_ = nullptr;
  std::optional<StatisticsDelta> delta_;
  std::span<const std::int64_t> counts_;
  double spread_change_ = 0;
  double density_ratio_ = 1;
};

}  // namespace compclust
