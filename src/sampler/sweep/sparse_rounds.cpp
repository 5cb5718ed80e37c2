#include "sampler/sweep/sparse_rounds.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

namespace compclust {

namespace {

/// Batches grow to this, so that a level that is seldom asked for wastes little.
constexpr std::uint32_t longest_birth_batch = 512;

BirthsAndDeaths::Limits sparse_limits(const Model& model, const Domain& domain, std::uint32_t levels) {
  const SiteMap& sites = domain.sites();
  std::int64_t neighbours = 0;
  sites.for_each_in(domain.region(),
                    [&](SiteIndex index) { neighbours += std::ssize(sites.neighbours(index)); });
  const double mean =
      static_cast<double>(domain.subteam().sum(neighbours)) / static_cast<double>(model.points());
  const double reach = domain.geometry().longest_link;
  return {most_sparse_merges(model.points()), levels, mean / (reach * reach), sites.radius()};
}

std::uint32_t levels_for(const Domain& domain) {
  std::size_t most = 1;
  domain.sites().for_each_in(domain.region(), [&](SiteIndex index) {
    most = std::max(most, domain.sites().neighbours(index).size());
  });
  return 1 + std::bit_width(static_cast<std::uint32_t>(domain.subteam().max(static_cast<double>(most))) - 1);
}

}  // namespace

std::size_t most_sparse_merges(std::size_t points) {
  return std::clamp<std::size_t>(points / 16, 4, 1 << 15);
}

SparseRounds::SparseRounds(const Model& model, const Domain& domain)
    : domain_(&domain),
      points_(model.points()),
      levels_(levels_for(domain)),
      sampler_(model, sparse_limits(model, domain, levels_)),
      batches_((BirthsAndDeaths::largest_birth + 1) * levels_),
      by_number_(domain.numbered(0, points_)),
      shift_(std::bit_width(points_ / (2 * by_number_.size() + 1))),
      starts_((points_ >> shift_) + 2) {
  for (const SiteIndex index : by_number_) ++starts_[(domain.sites()[index].number >> shift_) + 1];
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
}

inline std::optional<SiteIndex> SparseRounds::find(PointNumber number) const {
  if (by_number_.size() == points_) return by_number_[number];
  for (std::uint32_t at = starts_[number >> shift_]; at < starts_[(number >> shift_) + 1]; ++at) {
    if (domain_->sites()[by_number_[at]].number == number) return by_number_[at];
  }
  return {};
}

inline Member SparseRounds::member(SiteIndex index) const {
  return {domain_->sites()[index], domain_->sites().measurement(index)};
}

BirthsAndDeaths::Tries SparseRounds::run(std::uint32_t rounds, StreamKey key, Partition& partition,
                                         Replica& replica) {
  Random random(key);
  if (!load(partition, random)) return {};
  write(partition, true);
  for (Batch& batch : batches_) batch.next = batch.length = 0;
  const BirthsAndDeaths::Tries tries = sampler_.run(
      rounds, [&](std::size_t size, std::uint32_t level) { return next_birth(size, level, random); }, random,
      replica.parameters, replica.statistics);
  write(partition, false);
  return tries;
}

bool SparseRounds::load(const Partition& partition, Random& random) {
  const SiteMap& sites = domain_->sites();
  std::int64_t merges = 0;
  sites.for_each_in(domain_->region(),
                    [&](SiteIndex index) { merges += partition.lead[index] == index ? 0 : 1; });
  if (static_cast<std::size_t>(domain_->subteam().sum(merges)) > most_sparse_merges(points_)) return false;

  std::vector<Entry> entries;
  sites.for_each_in(domain_->region(), [&](SiteIndex index) {
    if (partition.size[index] == 1) return;
    const auto neighbours = sites.neighbours(index);
    std::uint32_t rank = 0;
    for (std::uint32_t unseen = partition.size[index] - 1;
         (unseen -= partition.lead[neighbours[rank]] == partition.lead[index] ? 1 : 0) > 0;)
      ++rank;
    entries.push_back({member(index), sites[partition.lead[index]].number,
                       static_cast<std::uint32_t>(std::bit_width(rank))});
  });
  entries = domain_->subteam().all_gather(entries);
  std::ranges::sort(entries, {},
                    [](const Entry& entry) { return std::pair(entry.cluster, entry.member.site.number); });
  sampler_.clear();
  std::vector<Member> cluster;
  for (std::size_t first = 0; first < entries.size(); first += cluster.size()) {
    cluster.clear();
    for (std::size_t at = first; at < entries.size() && entries[at].cluster == entries[first].cluster; ++at)
      cluster.push_back(entries[at].member);
    const std::uint32_t anchor = random.below(static_cast<std::uint32_t>(cluster.size()));
    std::swap(cluster.front(), cluster[anchor]);
    sampler_.add(cluster, entries[first + anchor].level);
  }
  return true;
}

void SparseRounds::write(Partition& partition, bool as_singletons) const {
  sampler_.partition().for_each_cluster([&](std::span<const Member> cluster) {
    const std::optional<SiteIndex> lead =
        find(std::ranges::min(cluster, {}, [](const Member& each) { return each.site.number; }).site.number);
    for (const Member& each : cluster) {
      const std::optional<SiteIndex> index = find(each.site.number);
      if (!index) continue;
      partition.lead[*index] = as_singletons ? *index : lead.value_or(*index);
      partition.size[*index] = static_cast<std::uint16_t>(as_singletons ? 1 : cluster.size());
    }
  });
}

Birth SparseRounds::next_birth(std::size_t size, std::uint32_t level, Random& random) {
  Batch& batch = batches_[size * levels_ + level];
  if (batch.next == batch.length) refill(batch, size, level, random);
  const std::uint32_t place = batch.next++;
  if (batch.next_birth == batch.births.size() || batch.births[batch.next_birth].place != place) return {};
  const Batch::Held birth = batch.births[batch.next_birth++];
  return {std::span(batch.members).subspan(birth.first_member, size), birth.level};
}

void SparseRounds::refill(Batch& batch, std::size_t size, std::uint32_t level, Random& random) {
  const SiteMap& sites = domain_->sites();
  const bool is_shared = domain_->subteam().size() > 1;
  batch.length = std::clamp(2 * batch.length, 16U, longest_birth_batch);
  batch.next = 0;
  batch.next_birth = 0;
  // In short passes, whose reads miss the cache side by side and not one after another.
  picks_.clear();
  for (std::uint32_t birth = 0; birth < batch.length; ++birth) {
    const std::optional<SiteIndex> anchor = find(random.below(static_cast<std::uint32_t>(points_)));
    Pick pick{anchor.value_or(SiteIndex{}), birth, {}};
    for (std::size_t other = 0; other + 1 < size; ++other) pick.ranks[other] = random.below(1U << level);
    if (anchor && (!is_shared || domain_->owns(*anchor))) picks_.push_back(pick);
  }
  std::erase_if(picks_, [&](const Pick& pick) {
    return std::ranges::max(pick.ranks) >= sites.neighbours(pick.anchor).size();
  });
  picked_.resize(size * picks_.size());
  auto picked = picked_.begin();
  for (const Pick& pick : picks_) {
    *picked++ = pick.anchor;
    for (std::size_t other = 0; other + 1 < size; ++other)
      *picked++ = sites.neighbours(pick.anchor)[pick.ranks[other]];
  }
  batch.members.resize(picked_.size());
  std::ranges::transform(picked_, batch.members.begin(), [&](SiteIndex index) { return member(index); });
  batch.births.clear();
  for (const Pick& pick : picks_)
    batch.births.push_back(
        {pick.birth, static_cast<std::uint32_t>(std::bit_width(std::ranges::max(pick.ranks))), 0});
  if (is_shared) {
    batch.members = domain_->subteam().all_gather(batch.members);
    batch.births = domain_->subteam().all_gather(batch.births);
  }
  for (std::uint32_t at = 0; at < batch.births.size(); ++at)
    batch.births[at].first_member = at * static_cast<std::uint32_t>(size);
  if (is_shared) std::ranges::sort(batch.births, {}, &Batch::Held::place);
}

}  // namespace compclust
