#include "sampler/tally/tally_plan.hpp"

#include <algorithm>
#include <limits>
#include <stdexcept>

#include "spatial/shortlist.hpp"

namespace compclust {

TallyPlan::TallyPlan(const Domain& domain, std::uint64_t points)
    : domain_(&domain), has_reference_link_(domain.sites().size()) {
  const SiteMap& sites = domain.sites();
  // Each pair is in the list of just one of its two.
  partners_.resize(sites.list_start(SiteIndex{sites.all().last}) / 2 + 1);
  starts_.reserve(sites.size() + 1);
  starts_.push_back({0, 0});
  const std::uint64_t most_slots = tally_slots(points);
  std::uint32_t pairs = 0;
  std::uint64_t words = 0;
  sites.for_each_in(domain.region(), [&](SiteIndex index) {
    starts_.resize(offset(index) + 1, starts_.back());
    for (const SiteIndex other : sites.neighbours(index)) {
      partners_[pairs] = other;
      pairs += static_cast<std::uint32_t>(sites[other].number > sites[index].number);
    }
    starts_.push_back({pairs, 0});
    const std::uint64_t companions = std::min<std::size_t>(partners(index).size(), 8);
    words += std::min(most_slots, (std::uint64_t{1} << companions) - 1 - companions) * slot_words(index);
    starts_.back().slot = static_cast<std::uint32_t>(words);
    if (companions == 0) return;
    const SiteIndex nearest = partners(index).front();
    const bool is_mutual =
        both(sites.neighbours(index).front() == nearest, sites.neighbours(nearest).front() == index);
    has_reference_link_[offset(index)] = is_mutual;
    reference_links_ += static_cast<int>(is_mutual);
  });
  if (words >= std::numeric_limits<std::uint32_t>::max()) {
    throw std::runtime_error(
        "one rank's tally of clusters would pass 16 GB; use more ranks or a smaller --r-max");
  }
  starts_.resize(sites.size() + 1, starts_.back());
  partners_.resize(pairs);
}

}  // namespace compclust
