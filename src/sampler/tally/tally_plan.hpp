#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "parallel/domain.hpp"

namespace compclust {

/// The most clusters of three or more that a lead keeps count of. Small patterns can afford more.
constexpr std::uint64_t tally_slots(std::uint64_t points) {
  return std::clamp<std::uint64_t>(500'000 / points, 8, 32);
}

/// Where the counters of a ChainTally lie, which is the same for all chains on a rank.
/// A pair or a cluster is counted by the rank that owns its member of lowest number.
class TallyPlan {
 public:
  TallyPlan(const Domain& domain, std::uint64_t points);

  [[nodiscard]] const Domain& domain() const { return *domain_; }
  [[nodiscard]] const SiteMap& sites() const { return domain_->sites(); }

  /// An owned site's neighbours of higher number, nearest first.
  [[nodiscard]] std::span<const SiteIndex> partners(SiteIndex index) const {
    const Start* start = &starts_[offset(index)];
    return {partners_.data() + start[0].pair, start[1].pair - start[0].pair};
  }
  /// The pairs are numbered as the lists of partners lie end to end.
  [[nodiscard]] std::uint32_t first_pair(SiteIndex index) const { return starts_[offset(index)].pair; }
  [[nodiscard]] std::size_t pairs() const { return partners_.size(); }

  /// A slot is a count, what it inherited, and a key with a bit for each of the lead's partners.
  [[nodiscard]] std::uint32_t slot_words(SiteIndex lead) const {
    return 2 + static_cast<std::uint32_t>(partners(lead).size() + 31) / 32;
  }
  /// A lead's slots end where those of the next site start.
  [[nodiscard]] std::uint32_t first_slot(SiteIndex lead) const { return starts_[offset(lead)].slot; }
  [[nodiscard]] std::uint32_t end_of_slots(SiteIndex lead) const { return starts_[offset(lead) + 1].slot; }
  [[nodiscard]] std::size_t words() const { return starts_.back().slot; }

  /// Whether the site and its first partner are each other's nearest neighbours. Such pairs make the
  /// reference matching.
  [[nodiscard]] bool has_reference_link(SiteIndex index) const { return has_reference_link_[offset(index)]; }
  [[nodiscard]] std::int64_t reference_links() const { return reference_links_; }

 private:
  struct Start {
    std::uint32_t pair;
    std::uint32_t slot;
  };

  const Domain* domain_;
  std::vector<Start> starts_;
  std::vector<SiteIndex> partners_;
  std::vector<bool> has_reference_link_;
  std::int64_t reference_links_ = 0;
};

}  // namespace compclust
