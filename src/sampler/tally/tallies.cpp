#include "sampler/tally/tallies.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <limits>

#include "sampler/stopwatch.hpp"

namespace compclust {

namespace {

constexpr std::uint64_t shortest_type_pair_stride = 8;
constexpr std::size_t links_a_reduction = 1 << 16;

std::array<Message, 2> messages_of(Partition& partition, int rank) {
  return {Message{rank, std::as_writable_bytes(std::span(partition.lead.values))},
          Message{rank, std::as_writable_bytes(std::span(partition.size.values))}};
}

void drop_rows_off_stride(ChainDraws& draws, std::uint64_t stride, std::size_t pairs) {
  std::size_t kept = 0;
  for (std::size_t row = 0; row < draws.type_pair_draws.size(); ++row) {
    if (draws.type_pair_draws[row] % stride != 0) continue;
    if (kept != row)
      std::copy_n(&draws.type_pair_counts[row * pairs], pairs, &draws.type_pair_counts[kept * pairs]);
    draws.type_pair_draws[kept++] = draws.type_pair_draws[row];
  }
  draws.type_pair_draws.resize(kept);
  draws.type_pair_counts.resize(kept * pairs);
}

}  // namespace

Tallies::Tallies(Team& team, const Model& model, std::uint64_t draws)
    : team_(&team), types_(model.types()), draws_(draws) {
  if (team.layout().lane_index != 0) return;
  plan_.emplace(team.domain(), model.points());
  for (std::uint32_t chain = 0; chain < team.layout().chains; ++chain) chains_.emplace_back(*plan_, draws);
  if (team.layout().grid.lanes > 1) fetched_.emplace(team.domain().sites());
}

/// Nothing outside the first lane.
const Partition* Tallies::fetch_cold_partition(std::uint32_t chain) {
  const Layout& layout = team_->layout();
  const std::uint32_t replica = team_->orders()[chain].cold_replica;
  const int lane = layout.lane_of(replica);
  if (lane == layout.lane_index) {
    Partition& partition = team_->worker().partition(chain, replica);
    if (lane == 0) return &partition;
    layout.team.exchange(messages_of(partition, layout.peer_in(0)), {});
  } else if (fetched_) {
    layout.team.exchange({}, messages_of(*fetched_, layout.peer_in(lane)));
    return &*fetched_;
  }
  return nullptr;
}

void Tallies::add_draw() {
  const Stopwatch clock;
  for (std::uint32_t chain = 0; chain < team_->layout().chains; ++chain) {
    const Partition* partition = fetch_cold_partition(chain);
    if (partition == nullptr) continue;
    chains_[chain].add_draw(*partition);
    undelivered_.insert(undelivered_.end(), chains_[chain].summary().begin(), chains_[chain].summary().end());
    if (draws_ % type_pair_stride() == 0) sample_type_pairs(chain, *partition);
  }
  ++draws_;
  team_->profile().tally_seconds += clock.seconds();
}

/// Doubles whenever the table is full.
std::uint64_t Tallies::type_pair_stride() const {
  const std::uint64_t most_rows = std::clamp<std::uint64_t>((1 << 20) / type_pair_index(0, types_), 16, 256);
  return std::max(shortest_type_pair_stride, std::bit_ceil(draws_ / most_rows + 1));
}

void Tallies::sample_type_pairs(std::uint32_t chain, const Partition& partition) {
  std::vector<std::int64_t> counts = count_type_pairs(team_->domain(), partition, types_);
  team_->layout().lane.sum_to_root(counts);
  if (!team_->layout().is_coordinator()) return;
  ChainDraws& draws = team_->coordinators()[chain].draws();
  drop_rows_off_stride(draws, type_pair_stride(), counts.size());
  draws.type_pair_draws.push_back(static_cast<std::uint32_t>(draws_));
  draws.type_pair_counts.insert(draws.type_pair_counts.end(), counts.begin(), counts.end());
}

void Tallies::deliver_summaries() {
  if (undelivered_.empty()) return;
  team_->layout().lane.sum_to_root(undelivered_);
  constexpr std::size_t width = std::tuple_size_v<ChainTally::Summary>;
  for (std::size_t row = 0; team_->layout().is_coordinator() && row < undelivered_.size() / width; ++row) {
    ChainDraws& draws = team_->coordinators()[row % chains_.size()].draws();
    const std::int64_t* summary = &undelivered_[row * width];
    const std::uint32_t* points_by_size = &draws.y[draws.reference_distance.size() * types_];
    std::int64_t links = 0;
    for (std::size_t others = 1; others < types_; ++others)
      links += static_cast<std::int64_t>(points_by_size[others] * others / 2);
    draws.partition_summary.insert(draws.partition_summary.end(), summary, summary + partition_summary_size);
    draws.reference_distance.push_back(static_cast<std::uint32_t>(links + summary[partition_summary_size]));
  }
  undelivered_.clear();
}

Disagreement compare_chains(const Team& team, std::vector<ChainTally>& chains, std::uint64_t draws) {
  const SiteMap& sites = team.domain().sites();
  const std::size_t entries = sites.list_start(SiteIndex{sites.all().last});
  std::vector<std::uint32_t> most(entries, 0);
  std::vector<std::uint32_t> least(entries, std::numeric_limits<std::uint32_t>::max());
  for (ChainTally& chain : chains) {
    const std::vector<std::uint32_t> counts = chain.clusters().link_counts();
    for (std::size_t at = 0; at < entries; ++at) {
      most[at] = std::max(most[at], counts[at]);
      least[at] = std::min(least[at], counts[at]);
    }
  }

  double widest = 0;
  std::int64_t links = 0;
  std::vector<double> extremes;
  const auto reduce = [&] {
    team.layout().region.max(extremes);
    for (std::size_t at = 0; at < extremes.size(); at += 2) {
      widest = std::max(widest, extremes[at] + extremes[at + 1]);
      links += extremes[at] > 0 ? 1 : 0;
    }
    extremes.clear();
  };
  sites.for_each_in(team.domain().region(), [&](SiteIndex index) {
    std::size_t at = sites.list_start(index);
    for (const SiteIndex other : sites.neighbours(index)) {
      if (sites[other].number > sites[index].number) {
        extremes.push_back(most[at]);
        extremes.push_back(-static_cast<double>(least[at]));
      }
      ++at;
    }
    if (extremes.size() >= 2 * links_a_reduction) reduce();
  });
  reduce();
  const Communicator& lane = team.layout().lane;
  return {lane.max(widest) / static_cast<double>(draws), static_cast<std::uint64_t>(lane.sum(links))};
}

}  // namespace compclust
