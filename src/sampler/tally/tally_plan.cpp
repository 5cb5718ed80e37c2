#include "sampler/tally/tally_plan.hpp"

#include <algorithm>
#include <limits>
#include <stdexcept>

namespace compclust {

TallyPlan::TallyPlan(const Domain& domain, std::uint64_t points)
    : domain_(&domain), leads_(domain.sites().size()) {
  const SiteMap& sites = domain.sites();
  const std::uint64_t most_slots = tally_slots(points);
  for (const SiteIndex index : sites.all()) leads_[index].reference_partner = index;
  sites.for_each_in(domain.region().widened(1).within(sites.held()), [&](SiteIndex index) {
    const auto later = std::ranges::count_if(
        sites.neighbours(index), [&](SiteIndex other) { return sites[other].number > sites[index].number; });
    Lead& lead = leads_[index];
    lead.first_word = static_cast<std::uint32_t>(words_);
    lead.slots = static_cast<std::uint8_t>(
        std::min(most_slots, (std::uint64_t{1} << std::min<std::ptrdiff_t>(later, 8)) - 1));
    words_ += lead.slots * (1 + key_words(index));
  });
  if (words_ > std::numeric_limits<std::uint32_t>::max()) {
    throw std::runtime_error(
        "one rank's tally of clusters would pass 32 GB; use more ranks or a smaller --r-max");
  }
  sites.for_each_in(domain.region(), [&](SiteIndex index) {
    leads_[index].is_owned = true;
    if (sites.neighbours(index).empty()) return;
    const SiteIndex nearest = sites.neighbours(index).front();
    if (sites[nearest].number < sites[index].number || sites.neighbours(nearest).front() != index) return;
    leads_[index].reference_partner = nearest;
    leads_[nearest].reference_partner = index;
    ++reference_links_;
  });
}

}  // namespace compclust
