#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "sampler/tally/recent_draws.hpp"
#include "sampler/tally/tally_plan.hpp"
#include "spatial/prefetch.hpp"

namespace compclust {

struct ClusterCount {
  std::uint32_t count = 0;      ///< Draws that held the cluster since it got its slot.
  std::uint32_t inherited = 0;  ///< A bound on those that held it before.
};

/// A partner of some site, and the draws of a batch in which the two shared a cluster.
struct Companion {
  std::uint32_t place;  ///< Among the site's partners.
  DrawSet draws;
};

/// The counters of one chain's links and clusters on one rank.
///
/// Every link and every cluster of two has its own. Of larger clusters each lead keeps the most frequent in a
/// few slots (Space-Saving: Metwally et al., 2005). The counts do not depend on how the draws are batched.
class ChainTally {
 public:
  explicit ChainTally(const TallyPlan& plan, bool keeps_alone = false);

  /// Counts an owned site's links in a batch, and the clusters that it led in the draws `led`.
  void add(SiteIndex index, std::span<const Companion> companions, DrawSet led);

  [[nodiscard]] const TallyPlan& plan() const { return *plan_; }
  /// A bit for each pair, set if it has shared a cluster.
  [[nodiscard]] std::span<const std::uint64_t> linked_bits() const { return linked_bits_; }
  /// The draws in which a pair shared a cluster.
  [[nodiscard]] std::uint32_t link_count(std::size_t pair) const { return pairs_[pair].linked; }
  /// Those in which it was a cluster of two.
  [[nodiscard]] std::uint32_t pair_count(std::size_t pair) const { return pairs_[pair].alone; }
  /// By site, the draws in which it was alone. To save memory a rank's first tally keeps them for all its
  /// chains, and the others' are empty.
  [[nodiscard]] std::vector<std::uint32_t>& alone() { return alone_; }
  [[nodiscard]] const std::vector<std::uint32_t>& alone() const { return alone_; }
  /// The members start with the lead.
  using Visit = std::function<void(std::span<const SiteIndex> members, ClusterCount count)>;
  /// Those of three or more.
  void for_each_larger_cluster(SiteIndex lead, const Visit& visit) const;

  /// Starts to fetch a site's counters from memory.
  [[gnu::always_inline]] void prefetch_counters(SiteIndex index) const {
    prefetch(plan_->partners(index).data(), 1);
    prefetch(pairs_.data() + plan_->first_pair(index), 1);
    if (!alone_.empty()) prefetch(&alone_[offset(index)], 1);
  }
  [[gnu::always_inline]] void prefetch_slots(SiteIndex lead) const {
    prefetch(words_.data() + plan_->first_slot(lead), 1);
    prefetch(&slots_used_[lead], 1);
  }

  /// Members by number, the lead first.
  void restore_cluster(SiteIndex lead, std::span<const PointNumber> members, ClusterCount count);
  void restore_link(SiteIndex lower, PointNumber higher, std::uint32_t count);

 private:
  enum SlotWord : std::uint32_t { count_word, inherited_word, key_word };

  struct PairCounts {
    std::uint32_t linked;
    std::uint32_t alone;  ///< As a cluster of two.
  };
  /// Draws that are yet to be added to a slot.
  struct Claim {
    std::uint32_t slot;
    DrawSet draws;
  };

  void add_link(std::size_t pair, std::uint32_t count) {
    pairs_[pair].linked += count;
    linked_bits_[pair / 64] |= std::uint64_t{count > 0 ? 1U : 0U} << pair % 64;
  }
  void add_larger_clusters(SiteIndex lead, std::span<const Companion> companions, DrawSet draws);
  /// Sets key_ to the cluster of the first of `draws`, and returns those of them that hold it.
  DrawSet encode_first(std::span<const Companion> companions, DrawSet draws);
  /// The slot that has key_, or else the first that is unused, or else the end of the lead's slots.
  [[nodiscard]] std::uint32_t find_slot(SiteIndex lead) const;
  void settle_claims(DrawSet draws);
  std::uint32_t evict_rarest(SiteIndex lead);
  [[nodiscard]] std::uint32_t place_among_partners(SiteIndex index, PointNumber number) const;

  const TallyPlan* plan_;
  std::vector<PairCounts> pairs_;
  std::vector<std::uint64_t> linked_bits_;
  std::vector<std::uint32_t> words_;
  PerSite<std::uint8_t> slots_used_;
  std::vector<std::uint32_t> alone_;
  std::vector<std::uint32_t> key_;
  std::vector<Claim> claims_;
};

}  // namespace compclust
