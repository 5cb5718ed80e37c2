#include "sampler/tally/recent_draws.hpp"

#include <cstring>

namespace compclust {

void RecentDraws::add(const Partition& partition) {
  leads_.insert(leads_.end(), partition.lead.values.begin(), partition.lead.values.end());
  std::uint16_t* ored = ored_sizes_.values.data();
  const std::uint16_t* sizes = partition.size.values.data();
  using Eight [[gnu::vector_size(16)]] = std::uint16_t;
  std::size_t at = 0;
  for (const std::size_t end = sites_ / 8 * 8; at < end; at += 8) {
    Eight before;
    Eight now;
    std::memcpy(&before, ored + at, sizeof before);
    std::memcpy(&now, sizes + at, sizeof now);
    now |= before;
    std::memcpy(ored + at, &now, sizeof now);
  }
  for (; at < sites_; ++at) ored[at] |= sizes[at];
  ++size_;
}

void RecentDraws::write_histories(SiteRange range, SiteRing<LeadHistory>& histories) const {
  constexpr std::size_t draws_a_pass = 4;
  constexpr std::uint32_t sites_a_tile = 128;
  for (std::uint32_t first = range.first; first < range.last; first += sites_a_tile) {
    const SiteRange tile{first, std::min(first + sites_a_tile, range.last)};
    for (std::size_t draw = 0; draw < size_; draw += draws_a_pass) {
      std::array<const SiteIndex*, draws_a_pass> rows{};
      for (std::size_t at = 0; at < draws_a_pass; ++at)
        rows[at] = &leads_[std::min(draw + at, size_ - 1) * sites_];
      for (const SiteIndex index : tile) {
        const std::array leads{rows[0][offset(index)], rows[1][offset(index)], rows[2][offset(index)],
                               rows[3][offset(index)]};
        std::ranges::copy(leads, &histories[index].leads[draw]);
      }
    }
  }
}

}  // namespace compclust
