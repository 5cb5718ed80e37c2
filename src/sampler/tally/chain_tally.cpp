#include "sampler/tally/chain_tally.hpp"

#include <algorithm>
#include <utility>

#include "spatial/prefetch.hpp"

namespace compclust {

namespace {

/// Sites are compared this many at a time, so that the lists of changes stay in the cache.
constexpr std::uint32_t sites_a_pass = 1024;

/// Two large odd multipliers scatter the pairs.
std::uint8_t class_of_pair(PointNumber lead, PointNumber member) {
  return static_cast<std::uint8_t>(
      std::uint64_t{lead * 0x9E3779B1U ^ member * 0x85EBCA6BU} * partition_summary_size >> 32);
}

}  // namespace

ChainTally::ChainTally(const TallyPlan& plan, std::uint32_t draws)
    : plan_(&plan), draws_(draws), clusters_(plan), last_(plan.sites().size()) {
  for (const SiteIndex index : plan.sites().all())
    last_[index] = {index, clusters_.idle_counter(), 1, 0, false};
  summary_.back() = plan.reference_links();
}

inline void ChainTally::stop_counter(LastSeen& site) {
  clusters_[site.counter] += draws_;
  site.counter = clusters_.idle_counter();
}

inline void ChainTally::start_counter(LastSeen& site, std::uint32_t counter) {
  clusters_[counter] -= draws_;
  site.counter = counter;
}

inline void ChainTally::follow_new_lead(SiteIndex index, SiteIndex lead) {
  const TallyPlan::Lead& planned = (*plan_)[index];
  LastSeen& last = last_[index];
  summary_[last.pair_class] -= static_cast<int>(both(planned.is_owned, last.lead != index));
  last.pair_class = class_of_pair((*plan_)[lead].number, planned.number);
  summary_[last.pair_class] += static_cast<int>(both(planned.is_owned, lead != index));
  const SiteIndex partners_lead = last_[planned.reference_partner].lead;
  const int lost = static_cast<int>(last.lead == partners_lead) - static_cast<int>(lead == partners_lead);
  summary_.back() += only_if(planned.reference_partner != index, 2 * lost);
  last.lead = lead;
}

void ChainTally::find_changes(SiteRange range, const Partition& partition) {
  const SiteMap& sites = plan_->sites();
  const SiteIndex first{range.first};
  const std::uint32_t pairs = sites.list_start(SiteIndex{range.last}) - sites.list_start(first);
  // Where lists are short, the changes touch most of their lines.
  if (pairs < 16 * range.size()) {
    prefetch(sites.neighbours(first).data(), pairs);
    prefetch(&clusters_[sites.list_start(first)], pairs);
  }
  prefetch(&(*plan_)[first], range.size());
  changed_.restart(sites_a_pass);
  for (const SiteIndex index : range) {
    changed_.add_if(index, either(partition.lead[index] != last_[index].lead,
                                  partition.size[index] != last_[index].size));
  }
}

void ChainTally::sort_changes(const Partition& partition) {
  for (Shortlist<SiteIndex>* list : {&with_new_leads_, &in_pairs_, &larger_leads_})
    list->restart(sites_a_pass);
  for (const SiteIndex index : changed_.kept()) __builtin_prefetch(&clusters_[last_[index].counter]);
  for (const SiteIndex index : changed_.kept()) {
    const SiteIndex lead = partition.lead[index];
    const std::uint16_t size = last_[index].size = partition.size[index];
    with_new_leads_.add_if(index, lead != last_[index].lead);
    in_pairs_.add_if(index, both(size == 2, lead != index));
    larger_leads_.add_if(lead, both(size > 2, !last_[lead].is_queued));
    last_[lead].is_queued = size > 2;
  }
}

void ChainTally::add_draw(const Partition& partition) {
  const std::uint32_t sites = plan_->sites().all().last;
  for (std::uint32_t first = 0; first < sites; first += sites_a_pass) {
    find_changes({first, std::min(first + sites_a_pass, sites)}, partition);
    sort_changes(partition);
    for (const SiteIndex lead : larger_leads_.kept())
      __builtin_prefetch(&clusters_[(*plan_)[lead].first_word]);
    for (const SiteIndex index : with_new_leads_.kept()) follow_new_lead(index, partition.lead[index]);
    for (const SiteIndex index : changed_.kept()) stop_counter(last_[index]);
    for (const SiteIndex index : in_pairs_.kept())
      start_counter(last_[index], clusters_.pair_counter(partition.lead[index], index));
    for (const SiteIndex lead : larger_leads_.kept()) {
      last_[lead].is_queued = false;
      stop_counter(last_[lead]);
      start_counter(last_[lead], clusters_.cluster_counter(lead, partition));
    }
  }
  ++draws_;
  is_up_to_date_ = false;
}

ClusterTally& ChainTally::clusters() {
  if (std::exchange(is_up_to_date_, true)) return clusters_;
  for (LastSeen& site : last_.values) {
    stop_counter(site);
    site.size = 0;
  }
  return clusters_;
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
