#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "parallel/domain.hpp"

namespace compclust {

/// The most clusters of three or more that a lead keeps count of. Small patterns can afford more.
constexpr std::uint64_t tally_slots(std::uint64_t points) {
  return std::clamp<std::uint64_t>(500'000 / points, 8, 32);
}

/// Where each lead's slots lie in a ClusterTally, and what else all chains' tallies on a rank have in common.
///
/// A rank follows every lead in its region or one cell beyond. So it sees every cluster of every point that
/// it owns, and ranks that follow the same lead keep the same slots for it without a message.
class TallyPlan {
 public:
  TallyPlan(const Domain& domain, std::uint64_t points);

  struct Lead {
    std::uint32_t first_word = 0;
    PointNumber number = 0;  ///< A copy, which spares reading the sites.
    /// The site whose nearest neighbour this is, and which is nearest to it; else the site itself.
    /// Such pairs make the reference matching, and count on the rank that owns the one of lower number.
    SiteIndex reference_partner{};
    std::uint8_t slots = 0;  ///< 0 for a site that can lead no more than a pair or is not followed.
    bool is_owned = false;
  };

  [[nodiscard]] const Domain& domain() const { return *domain_; }
  [[nodiscard]] const SiteMap& sites() const { return domain_->sites(); }
  [[nodiscard]] const Lead& operator[](SiteIndex index) const { return leads_[index]; }
  [[nodiscard]] std::size_t words() const { return words_; }
  /// A slot is a count, what it inherited, and a key with a bit for each of the lead's neighbours.
  [[nodiscard]] std::uint32_t slot_words(SiteIndex lead) const {
    return 2 + static_cast<std::uint32_t>(sites().neighbours(lead).size() + 31) / 32;
  }
  /// The first words count pairs: one for each place in the lists of neighbours.
  [[nodiscard]] std::uint32_t pair_words() const { return sites().list_start(SiteIndex{sites().all().last}); }
  /// Those that count on this rank.
  [[nodiscard]] std::int64_t reference_links() const { return reference_links_; }

 private:
  const Domain* domain_;
  PerSite<Lead> leads_;
  std::size_t words_ = 0;
  std::int64_t reference_links_ = 0;
};

}  // namespace compclust
