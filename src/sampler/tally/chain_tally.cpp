#include "sampler/tally/chain_tally.hpp"

#include <algorithm>

#include "model/hashing.hpp"

namespace compclust {

namespace {

/// Sites are compared this many at a time, so that the lists of changes stay in the cache.
constexpr std::uint32_t sites_a_pass = 512;

std::size_t class_of_pair(PointNumber lead, PointNumber member) {
  return ((scramble(std::uint64_t{lead} << 32 | member) >> 32) * partition_summary_size) >> 32;
}

}  // namespace

ChainTally::ChainTally(const TallyPlan& plan, std::uint32_t draws)
    : plan_(&plan), clusters_(plan, draws), last_leads_(plan.sites().size()) {
  for (const SiteIndex index : plan.sites().all()) last_leads_[index] = index;
  summary_.back() = plan.reference_links();
}

inline void ChainTally::follow_change(SiteIndex index, SiteIndex lead) {
  const SiteMap& sites = plan_->sites();
  const TallyPlan::Lead& site = (*plan_)[index];
  const SiteIndex last = last_leads_[index];
  const auto owned = static_cast<int>(site.is_owned);
  summary_[class_of_pair(sites[last].number, sites[index].number)] -= owned & static_cast<int>(last != index);
  summary_[class_of_pair(sites[lead].number, sites[index].number)] += owned & static_cast<int>(lead != index);
  const SiteIndex partners_lead = last_leads_[site.reference_partner];
  summary_.back() += 2 * static_cast<int>(site.reference_partner != index) *
                     (static_cast<int>(last == partners_lead) - static_cast<int>(lead == partners_lead));
  last_leads_[index] = lead;
}

// The loops write first and count after, since a branch would be mispredicted half the time.
void ChainTally::add_draw(const Partition& partition) {
  std::array<SiteIndex, sites_a_pass> changed;      // NOLINT: filling them would cost as much as the pass
  std::array<SiteIndex, 2 * sites_a_pass> touched;  // NOLINT
  const std::uint32_t sites = plan_->sites().all().last;
  for (std::uint32_t first = 0; first < sites; first += sites_a_pass) {
    std::size_t changes = 0;
    for (const SiteIndex index : SiteRange{first, std::min(first + sites_a_pass, sites)}) {
      changed[changes] = index;
      changes += static_cast<std::size_t>(partition.lead[index] != last_leads_[index]);
    }
    std::size_t leads = 0;
    for (const SiteIndex index : std::span(changed).first(changes)) {
      for (const SiteIndex lead : {last_leads_[index], partition.lead[index]}) {
        touched[leads] = lead;
        leads += static_cast<std::size_t>(clusters_.concerns(lead, partition));
      }
      follow_change(index, partition.lead[index]);
    }
    for (const SiteIndex lead : std::span(touched).first(leads)) clusters_.update(lead, partition);
  }
  clusters_.end_draw();
}

std::vector<std::int64_t> count_type_pairs(const Domain& domain, const Partition& partition,
                                           std::size_t types) {
  const SiteMap& sites = domain.sites();
  std::vector<std::int64_t> counts(type_pair_index(0, types));
  std::vector<SiteIndex> members;
  sites.for_each_in(domain.region(), [&](SiteIndex index) {
    if (partition.lead[index] != index || partition.size[index] == 1) return;
    partition.collect(sites, index, members);
    for (const SiteIndex one : members) {
      for (const SiteIndex other : members) {
        if (sites[one].type < sites[other].type)
          ++counts[type_pair_index(sites[one].type, sites[other].type)];
      }
    }
  });
  return counts;
}

}  // namespace compclust
