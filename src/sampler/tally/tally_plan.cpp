#include "sampler/tally/tally_plan.hpp"

#include <algorithm>
#include <limits>
#include <stdexcept>

namespace compclust {

TallyPlan::TallyPlan(const Domain& domain, std::uint64_t points)
    : domain_(&domain), leads_(domain.sites().size()) {
  const SiteMap& sites = domain.sites();
  words_ = pair_words();
  const std::uint64_t most_slots = tally_slots(points);
  for (const SiteIndex index : sites.all())
    leads_[index] = {.number = sites[index].number, .reference_partner = index};
  sites.for_each_in(domain.region().widened(1).within(sites.held()), [&](SiteIndex index) {
    const auto later = std::ranges::count_if(
        sites.neighbours(index), [&](SiteIndex other) { return sites[other].number > sites[index].number; });
    Lead& lead = leads_[index];
    lead.first_word = static_cast<std::uint32_t>(words_);
    const auto companions = static_cast<std::uint64_t>(std::min<std::ptrdiff_t>(later, 8));
    lead.slots =
        static_cast<std::uint8_t>(std::min(most_slots, (std::uint64_t{1} << companions) - 1 - companions));
    words_ += std::size_t{lead.slots} * slot_words(index);
  });
  if (words_ >= std::numeric_limits<std::uint32_t>::max()) {
    throw std::runtime_error(
        "one rank's tally of clusters would pass 16 GB; use more ranks or a smaller --r-max");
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
