#include "sampler/tally/chain_tally.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "compclust/error.hpp"
#include "spatial/shortlist.hpp"

namespace compclust {

ChainTally::ChainTally(const TallyPlan& plan, bool keeps_alone)
    : plan_(&plan),
      pairs_(plan.pairs()),
      linked_bits_((plan.pairs() + 63) / 64),
      words_(plan.words()),
      slots_used_(plan.sites().size()),
      alone_(keeps_alone ? plan.sites().size() : 0) {}

void ChainTally::add(SiteIndex index, std::span<const Companion> companions, DrawSet led) {
  DrawSet with_any = 0;
  DrawSet with_several = 0;
  for (const Companion& companion : companions) {
    with_several |= with_any & companion.draws;
    with_any |= companion.draws;
  }
  for (const Companion& companion : companions) {
    const std::size_t pair = plan_->first_pair(index) + companion.place;
    add_link(pair, std::popcount(companion.draws));
    pairs_[pair].alone += std::popcount(companion.draws & led & ~with_several);
  }
  if ((led & with_several) != 0) add_larger_clusters(index, companions, led & with_several);
}

// Clusters are taken as they first appear. An eviction must see the counts as they stood at its draw, so the
// later draws of each cluster wait as a claim.
void ChainTally::add_larger_clusters(SiteIndex lead, std::span<const Companion> companions, DrawSet draws) {
  key_.resize(plan_->slot_words(lead) - key_word);
  claims_.clear();
  while (draws != 0) {
    const DrawSet same = encode_first(companions, draws);
    std::uint32_t slot = find_slot(lead);
    if (slot == plan_->end_of_slots(lead)) {
      settle_claims(first_draws(std::countr_zero(draws)));
      slot = evict_rarest(lead);
      for (Claim& claim : claims_) {
        if (claim.slot == slot) draws |= std::exchange(claim.draws, 0);
      }
    } else if (slot == plan_->first_slot(lead) + slots_used_[lead] * plan_->slot_words(lead)) {
      ++slots_used_[lead];
    }
    for (std::size_t word = 0; word < key_.size(); ++word) words_[slot + key_word + word] = key_[word];
    claims_.push_back({slot, same});
    draws &= ~same;
  }
  settle_claims(first_draws(longest_batch));
}

DrawSet ChainTally::encode_first(std::span<const Companion> companions, DrawSet draws) {
  const int first = std::countr_zero(draws);
  key_[0] = 0;
  if (key_.size() > 1) std::ranges::fill(key_, 0);
  for (const Companion& companion : companions) {
    const std::uint32_t is_member = companion.draws >> first & 1;
    key_[companion.place / 32] |= is_member << (companion.place % 32);
    draws &= companion.draws ^ (is_member - 1);
  }
  return draws;
}

std::uint32_t ChainTally::find_slot(SiteIndex lead) const {
  const std::uint32_t length = plan_->slot_words(lead);
  std::uint32_t slot = plan_->first_slot(lead);
  for (const std::uint32_t end = slot + slots_used_[lead] * length; slot < end; slot += length) {
    std::uint32_t differences = words_[slot + key_word] ^ key_[0];
    for (std::size_t word = 1; word < key_.size(); ++word)
      differences |= words_[slot + key_word + word] ^ key_[word];
    if (differences == 0) break;
  }
  return slot;
}

void ChainTally::settle_claims(DrawSet draws) {
  for (Claim& claim : claims_) {
    words_[claim.slot + count_word] += std::popcount(claim.draws & draws);
    claim.draws &= ~draws;
  }
  std::erase_if(claims_, [](const Claim& claim) { return claim.draws == 0; });
}

/// Ties go by key, not by slot, since a resumed run has its slots in another order.
std::uint32_t ChainTally::evict_rarest(SiteIndex lead) {
  const std::uint32_t length = plan_->slot_words(lead);
  const auto total = [&](std::uint32_t slot) {
    return words_[slot + count_word] + words_[slot + inherited_word];
  };
  const auto key = [&](std::uint32_t slot) { return std::span(&words_[slot + key_word], length - key_word); };
  std::uint32_t rarest = plan_->first_slot(lead);
  for (std::uint32_t slot = rarest + length; slot < plan_->end_of_slots(lead); slot += length) {
    if (total(slot) < total(rarest) ||
        (total(slot) == total(rarest) && std::ranges::lexicographical_compare(key(slot), key(rarest))))
      rarest = slot;
  }
  words_[rarest + inherited_word] = total(rarest);
  words_[rarest + count_word] = 0;
  return rarest;
}

void ChainTally::for_each_larger_cluster(SiteIndex lead, const Visit& visit) const {
  if (slots_used_[lead] == 0) return;
  const auto partners = plan_->partners(lead);
  thread_local std::vector<SiteIndex> members;
  const std::uint32_t length = plan_->slot_words(lead);
  for (std::uint32_t at = 0; at < slots_used_[lead]; ++at) {
    const std::uint32_t* slot = &words_[plan_->first_slot(lead) + at * length];
    members.assign(1, lead);
    for (std::uint32_t word = 0; key_word + word < length; ++word) {
      for (std::uint32_t bits = slot[key_word + word]; bits != 0; bits &= bits - 1)
        members.push_back(partners[32 * word + std::countr_zero(bits)]);
    }
    visit(members, {slot[count_word], slot[inherited_word]});
  }
}

std::uint32_t ChainTally::place_among_partners(SiteIndex index, PointNumber number) const {
  const auto partners = plan_->partners(index);
  const auto found =
      std::ranges::find(partners, number, [&](SiteIndex other) { return plan_->sites()[other].number; });
  if (found == partners.end()) throw InputError("the run file links points that cannot share a cluster");
  return static_cast<std::uint32_t>(found - partners.begin());
}

void ChainTally::restore_cluster(SiteIndex lead, std::span<const PointNumber> members, ClusterCount count) {
  if (members.size() == 2)
    pairs_[plan_->first_pair(lead) + place_among_partners(lead, members[1])].alone = count.count;
  const std::uint32_t slot = plan_->first_slot(lead) + slots_used_[lead] * plan_->slot_words(lead);
  if (members.size() <= 2 || slot == plan_->end_of_slots(lead)) return;
  ++slots_used_[lead];
  words_[slot + count_word] = count.count;
  words_[slot + inherited_word] = count.inherited;
  for (const PointNumber member : members.subspan(1)) {
    const std::uint32_t place = place_among_partners(lead, member);
    words_[slot + key_word + place / 32] |= 1U << (place % 32);
  }
}

void ChainTally::restore_link(SiteIndex lower, PointNumber higher, std::uint32_t count) {
  add_link(plan_->first_pair(lower) + place_among_partners(lower, higher), count);
}

}  // namespace compclust
