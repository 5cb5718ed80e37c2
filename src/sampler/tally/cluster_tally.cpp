#include "sampler/tally/cluster_tally.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "compclust/error.hpp"

namespace compclust {

namespace {

std::uint32_t place_among_neighbours(const SiteMap& sites, SiteIndex index, PointNumber number) {
  const auto neighbours = sites.neighbours(index);
  const auto found =
      std::ranges::find(neighbours, number, [&](SiteIndex other) { return sites[other].number; });
  if (found == neighbours.end()) throw InputError("the run file links points that cannot share a cluster");
  return static_cast<std::uint32_t>(found - neighbours.begin());
}

}  // namespace

ClusterTally::ClusterTally(const TallyPlan& plan)
    : plan_(&plan), words_(plan.words() + 1), slots_used_(plan.sites().size()), links_(plan.pair_words()) {}

inline void ClusterTally::encode(SiteIndex lead, const Partition& partition) {
  const auto neighbours = plan_->sites().neighbours(lead);
  key_.resize(plan_->slot_words(lead) - key_word);
  std::uint32_t missing = partition.size[lead] - 1;
  for (std::size_t word = 0; word < key_.size(); ++word) {
    std::uint32_t bits = 0;
    for (std::size_t at = 32 * word; missing > 0 && at < std::min(32 * word + 32, neighbours.size()); ++at) {
      const auto is_member = static_cast<std::uint32_t>(partition.lead[neighbours[at]] == lead);
      bits |= is_member << (at % 32);
      missing -= is_member;
    }
    key_[word] = bits;
  }
}

void ClusterTally::decode(SiteIndex lead, std::uint32_t slot, std::vector<SiteIndex>& members) const {
  const auto neighbours = plan_->sites().neighbours(lead);
  members.assign(1, lead);
  for (std::uint32_t word = 0; key_word + word < plan_->slot_words(lead); ++word) {
    for (std::uint32_t bits = words_[slot + key_word + word]; bits != 0; bits &= bits - 1)
      members.push_back(neighbours[32 * word + std::countr_zero(bits)]);
  }
}

inline std::uint32_t ClusterTally::find_or_make_slot(SiteIndex lead) {
  const std::uint32_t length = plan_->slot_words(lead);
  std::uint32_t slot = (*plan_)[lead].first_word;
  for (const std::uint32_t end = slot + slots_used_[lead] * length; slot < end; slot += length) {
    std::uint32_t differences = words_[slot + key_word] ^ key_[0];
    for (std::size_t word = 1; word < key_.size(); ++word)
      differences |= words_[slot + key_word + word] ^ key_[word];
    if (differences == 0) return slot;
  }
  if (slots_used_[lead] < (*plan_)[lead].slots) {
    ++slots_used_[lead];
  } else {
    slot = evict_rarest(lead);
  }
  std::ranges::copy(key_, &words_[slot + key_word]);
  return slot;
}

std::uint32_t ClusterTally::cluster_counter(SiteIndex lead, const Partition& partition) {
  if ((*plan_)[lead].slots == 0) return idle_counter();
  encode(lead, partition);
  return find_or_make_slot(lead) + count_word;
}

/// Ties go by key, not by slot, since a resumed run has its slots in another order.
std::uint32_t ClusterTally::evict_rarest(SiteIndex lead) {
  const std::uint32_t length = plan_->slot_words(lead);
  const auto total = [&](std::uint32_t slot) {
    return words_[slot + count_word] + words_[slot + inherited_word];
  };
  const auto key = [&](std::uint32_t slot) { return std::span(&words_[slot + key_word], length - key_word); };
  std::uint32_t rarest = (*plan_)[lead].first_word;
  for (std::uint32_t slot = rarest + length, end = rarest + slots_used_[lead] * length; slot < end;
       slot += length) {
    if (total(slot) < total(rarest) ||
        (total(slot) == total(rarest) && std::ranges::lexicographical_compare(key(slot), key(rarest))))
      rarest = slot;
  }
  decode(lead, rarest, members_);
  add_links(members_, words_[rarest + count_word], links_);
  words_[rarest + inherited_word] = total(rarest);
  words_[rarest + count_word] = 0;
  return rarest;
}

void ClusterTally::add_links(std::span<const SiteIndex> members, std::uint32_t count,
                             std::vector<std::uint32_t>& links) const {
  const SiteMap& sites = plan_->sites();
  for (std::size_t one = 1; one < members.size(); ++one) {
    for (const SiteIndex other : members.first(one)) {
      const bool rising = sites[other].number < sites[members[one]].number;
      links[pair_counter(rising ? other : members[one], rising ? members[one] : other)] += count;
    }
  }
}

void ClusterTally::for_each_slot(SiteIndex lead, const Visit& visit) const {
  thread_local std::vector<SiteIndex> members;
  for (std::uint32_t at = 0; at < slots_used_[lead]; ++at) {
    const std::uint32_t slot = (*plan_)[lead].first_word + at * plan_->slot_words(lead);
    decode(lead, slot, members);
    visit(members, {words_[slot + count_word], words_[slot + inherited_word]});
  }
}

void ClusterTally::for_each_cluster(SiteIndex lead, const Visit& visit) const {
  std::uint32_t counter = plan_->sites().list_start(lead);
  for (const SiteIndex other : plan_->sites().neighbours(lead)) {
    if (const std::uint32_t count = words_[counter++]) visit(std::array{lead, other}, {count, 0});
  }
  for_each_slot(lead, visit);
}

std::vector<std::uint32_t> ClusterTally::link_counts() const {
  std::vector<std::uint32_t> links = links_;
  for (std::size_t pair = 0; pair < links.size(); ++pair) links[pair] += words_[pair];
  const Visit add = [&](std::span<const SiteIndex> members, ClusterCount counts) {
    add_links(members, counts.count, links);
  };
  for (const SiteIndex lead : plan_->sites().all()) for_each_slot(lead, add);
  return links;
}

// The saved links include what the clusters hold, so that is taken off here.
void ClusterTally::restore_cluster(SiteIndex lead, std::span<const PointNumber> members, ClusterCount count) {
  const SiteMap& sites = plan_->sites();
  if (members.size() == 2 && (*plan_)[lead].is_owned) {
    const std::uint32_t pair = sites.list_start(lead) + place_among_neighbours(sites, lead, members[1]);
    words_[pair] = count.count;
    links_[pair] -= count.count;
  }
  if (members.size() <= 2 || slots_used_[lead] == (*plan_)[lead].slots) return;
  const std::uint32_t slot = (*plan_)[lead].first_word + slots_used_[lead]++ * plan_->slot_words(lead);
  words_[slot + count_word] = count.count;
  words_[slot + inherited_word] = count.inherited;
  for (const PointNumber member : members.subspan(1)) {
    const std::uint32_t place = place_among_neighbours(sites, lead, member);
    words_[slot + key_word + place / 32] |= 1U << (place % 32);
  }
  decode(lead, slot, members_);
  add_links(members_, 0U - count.count, links_);
}

void ClusterTally::restore_link(SiteIndex lower, PointNumber higher, std::uint32_t count) {
  links_[plan_->sites().list_start(lower) + place_among_neighbours(plan_->sites(), lower, higher)] += count;
}

}  // namespace compclust
