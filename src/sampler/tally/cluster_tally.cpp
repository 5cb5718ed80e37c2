#include "sampler/tally/cluster_tally.hpp"

#include <algorithm>
#include <bit>

#include "compclust/error.hpp"

namespace compclust {

namespace {

ClusterCount count_in(std::span<const std::uint64_t> slot) {
  return std::bit_cast<ClusterCount>(slot.front());
}

void add_count(std::span<std::uint64_t> slot, std::uint32_t draws) {
  ClusterCount counts = count_in(slot);
  counts.count += draws;
  slot.front() = std::bit_cast<std::uint64_t>(counts);
}

std::size_t place_among_neighbours(const SiteMap& sites, SiteIndex index, PointNumber number) {
  const auto neighbours = sites.neighbours(index);
  const auto found =
      std::ranges::find(neighbours, number, [&](SiteIndex other) { return sites[other].number; });
  if (found == neighbours.end()) throw InputError("the run file links points that cannot share a cluster");
  return found - neighbours.begin();
}

}  // namespace

ClusterTally::ClusterTally(const TallyPlan& plan, std::uint32_t draws)
    : plan_(&plan),
      draws_(draws),
      states_(plan.sites().size()),
      words_(plan.words()),
      links_(plan.sites().list_start(SiteIndex{plan.sites().all().last})) {}

inline std::span<std::uint64_t> ClusterTally::slot(SiteIndex lead, std::size_t at) {
  const std::size_t length = 1 + plan_->key_words(lead);
  return {&words_[(*plan_)[lead].first_word + at * length], length};
}

inline std::span<const std::uint64_t> ClusterTally::slot(SiteIndex lead, std::size_t at) const {
  const std::size_t length = 1 + plan_->key_words(lead);
  return {&words_[(*plan_)[lead].first_word + at * length], length};
}

inline void ClusterTally::encode(SiteIndex lead, const Partition& partition) {
  const auto neighbours = plan_->sites().neighbours(lead);
  key_.resize(plan_->key_words(lead));
  std::uint32_t missing = partition.size[lead] - 1;
  for (std::size_t word = 0; word < key_.size(); ++word) {
    std::uint64_t bits = 0;
    for (std::size_t at = 64 * word; missing > 0 && at < std::min(64 * word + 64, neighbours.size()); ++at) {
      const bool is_member = partition.lead[neighbours[at]] == lead;
      bits |= std::uint64_t{is_member} << (at % 64);
      missing -= static_cast<std::uint32_t>(is_member);
    }
    key_[word] = bits;
  }
}

void ClusterTally::decode(SiteIndex lead, std::span<const std::uint64_t> slot,
                          std::vector<SiteIndex>& members) const {
  const auto neighbours = plan_->sites().neighbours(lead);
  members.assign(1, lead);
  for (std::size_t word = 0; word + 1 < slot.size(); ++word) {
    for (std::uint64_t bits = slot[word + 1]; bits != 0; bits &= bits - 1)
      members.push_back(neighbours[64 * word + std::countr_zero(bits)]);
  }
}

inline std::size_t ClusterTally::find_or_make_slot(SiteIndex lead) {
  std::uint8_t& used = states_[lead].slots_used;
  const std::uint64_t* stored = slot(lead, 0).data() + 1;
  for (std::size_t at = 0; at < used; ++at, stored += key_.size() + 1) {
    std::uint64_t differences = stored[0] ^ key_[0];
    for (std::size_t word = 1; word < key_.size(); ++word) differences |= stored[word] ^ key_[word];
    if (differences == 0) return at;
  }
  const std::size_t at = used < (*plan_)[lead].slots ? used++ : evict_rarest(lead);
  std::ranges::copy(key_, slot(lead, at).begin() + 1);
  return at;
}

void ClusterTally::update(SiteIndex lead, const Partition& partition) {
  LeadState& state = states_[lead];
  const std::span<std::uint64_t> first = slot(lead, 0);
  add_count(first, state.is_open ? draws_ : 0);
  state.is_open = partition.lead[lead] == lead && partition.size[lead] > 1;
  if (!state.is_open) return;
  encode(lead, partition);
  const std::span<std::uint64_t> found = slot(lead, find_or_make_slot(lead));
  for (std::size_t word = 0; word < first.size(); ++word) std::swap(first[word], found[word]);
  add_count(first, 0U - draws_);
}

/// Ties go by key, not by slot, since a resumed run has its slots in another order.
std::size_t ClusterTally::evict_rarest(SiteIndex lead) {
  const auto total = [&](std::size_t at) {
    return count_in(slot(lead, at)).count + count_in(slot(lead, at)).inherited;
  };
  const auto key = [&](std::size_t at) { return slot(lead, at).subspan(1); };
  std::size_t rarest = 0;
  std::uint32_t least = total(0);
  for (std::size_t at = 1; at < states_[lead].slots_used; ++at) {
    const std::uint32_t next = total(at);
    if (next < least || (next == least && std::ranges::lexicographical_compare(key(at), key(rarest)))) {
      rarest = at;
      least = next;
    }
  }
  const std::span<std::uint64_t> evicted = slot(lead, rarest);
  decode(lead, evicted, members_);
  add_links(members_, count_in(evicted).count, links_);
  evicted.front() = std::bit_cast<std::uint64_t>(ClusterCount{0, least});
  return rarest;
}

void ClusterTally::add_links(std::span<const SiteIndex> members, std::uint32_t count,
                             std::vector<std::uint32_t>& links) const {
  const SiteMap& sites = plan_->sites();
  for (const SiteIndex lower : members) {
    const auto neighbours = sites.neighbours(lower);
    for (const SiteIndex higher : members) {
      if (sites[higher].number <= sites[lower].number) continue;
      links[sites.list_start(lower) + (std::ranges::find(neighbours, higher) - neighbours.begin())] += count;
    }
  }
}

void ClusterTally::for_each_cluster(SiteIndex lead, const Visit& visit) const {
  thread_local std::vector<SiteIndex> members;
  for (std::size_t at = 0; at < states_[lead].slots_used; ++at) {
    ClusterCount counts = count_in(slot(lead, at));
    if (at == 0 && states_[lead].is_open) counts.count += draws_;
    decode(lead, slot(lead, at), members);
    visit(members, counts);
  }
}

std::vector<std::uint32_t> ClusterTally::link_counts() const {
  std::vector<std::uint32_t> links = links_;
  const Visit add = [&](std::span<const SiteIndex> members, ClusterCount counts) {
    add_links(members, counts.count, links);
  };
  for (const SiteIndex lead : plan_->sites().all()) for_each_cluster(lead, add);
  return links;
}

void ClusterTally::restore_cluster(SiteIndex lead, std::span<const PointNumber> members, ClusterCount count) {
  std::uint8_t& used = states_[lead].slots_used;
  if (used == (*plan_)[lead].slots) return;
  const std::span<std::uint64_t> words = slot(lead, used++);
  words.front() = std::bit_cast<std::uint64_t>(count);
  for (const PointNumber member : members.subspan(1)) {
    const std::size_t at = place_among_neighbours(plan_->sites(), lead, member);
    words[1 + at / 64] |= std::uint64_t{1} << (at % 64);
  }
  // The saved links include what the slots hold.
  decode(lead, words, members_);
  add_links(members_, 0U - count.count, links_);
}

void ClusterTally::restore_link(SiteIndex lower, PointNumber higher, std::uint32_t count) {
  links_[plan_->sites().list_start(lower) + place_among_neighbours(plan_->sites(), lower, higher)] += count;
}

}  // namespace compclust
