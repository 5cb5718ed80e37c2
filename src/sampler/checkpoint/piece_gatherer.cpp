#include "sampler/checkpoint/piece_gatherer.hpp"

#include <algorithm>
#include <bit>
#include <functional>
#include <tuple>
#include <utility>

#include "sampler/plan/settings.hpp"
#include "spatial/prefetch.hpp"

namespace compclust {

namespace {

/// In the order of their numbers the sites lie anywhere in memory. So one part in this many is recorded at a
/// time, in the order of the memory.
constexpr std::uint64_t passes_over_the_sites = 12;

}  // namespace

RunPiece PieceGatherer::gather(std::uint64_t first, int receivers) {
  const Communicator& world = team_->layout().world;
  if (sent_ == ahead_.size()) record_ahead(first, receivers);
  std::vector<std::vector<std::byte>> outgoing(world.size());
  for (int rank = 0; rank < receivers; ++rank) outgoing[rank] = ahead_[sent_++].packed();
  own_.clear();
  own_.unpack(std::exchange(outgoing[world.rank()], {}));
  std::vector<std::byte> incoming;
  world.all_to_all(outgoing, incoming);
  own_.unpack(incoming);
  return own_.piece(static_cast<PointNumber>(first + std::uint64_t{piece_points} * world.rank()),
                    header_->settings);
}

void PieceGatherer::write(RunWriter& writer, const RowLabels& rows) {
  const Communicator& world = team_->layout().world;
  const std::uint64_t points = header_->pattern.point_count;
  for (std::uint64_t first = 0; first < points; first += std::uint64_t{piece_points} * world.size())
    writer.append(gather(first, world.size()));
  world.on_root([&] {
    for (std::uint64_t first = 0; first < points; first += piece_points)
      writer.append(rows.part(first, std::min<std::uint64_t>(piece_points, points - first)));
  });
}

void PieceGatherer::record_ahead(std::uint64_t first, int receivers) {
  constexpr std::size_t batch_sites = 128;
  const Domain& domain = team_->domain();
  const std::uint64_t rounds =
      1 + header_->pattern.point_count / (passes_over_the_sites * piece_points * receivers);
  ahead_.resize(rounds * receivers);
  for (PieceRecords& records : ahead_) records.clear();
  sent_ = 0;
  std::vector<std::uint64_t> is_due(domain.sites().size() / 64 + 1);
  for (const SiteIndex index :
       domain.numbered(static_cast<PointNumber>(first), first + ahead_.size() * piece_points))
    is_due[offset(index) / 64] |= std::uint64_t{1} << offset(index) % 64;
  std::vector<SiteIndex> batch;
  for (std::uint32_t word = 0; word < is_due.size(); ++word) {
    for (std::uint64_t bits = is_due[word]; bits != 0; bits &= bits - 1)
      batch.push_back(SiteIndex{64 * word + std::countr_zero(bits)});
    if (batch.size() < batch_sites && word + 1 < is_due.size()) continue;
    add_batch(batch, first);
    batch.clear();
  }
}

// Each short loop fetches what a later one reads, so that the waits for memory overlap.
void PieceGatherer::add_batch(std::span<const SiteIndex> batch, std::uint64_t first) {
  const Domain& domain = team_->domain();
  const SiteMap& sites = domain.sites();
  for (const SiteIndex index : batch) {
    prefetch(&sites[index].x, 1);
    prefetch(&sites[index].number, 1);
    for (const ChainTally& tally : *tallies_) tally.prefetch_counters(index);
    for (const Worker::Held& held : team_->worker().held())
      prefetch(&sites[held.partition.lead[index]].number, 1);
  }
  due_.clear();
  for (const SiteIndex index : batch) {
    const PointNumber number = sites[index].number;
    if (domain.owns(index)) due_.push_back({index, number, &ahead_[(number - first) / piece_points]});
  }
  add_points();
  std::uint32_t chain = team_->layout().first_chain;
  for (const ChainTally& tally : *tallies_) add_tally(tally, chain++);
}

void PieceGatherer::add_points() {
  const Layout& layout = team_->layout();
  const SiteMap& sites = team_->domain().sites();
  for (const Due& due : std::span(due_).first(layout.region.is_root() ? due_.size() : 0)) {
    due.records->sites.push_back(sites[due.index]);
    if (sites.has_measurements()) due.records->measurements.push_back(sites.measurement(due.index));
  }
  for (const Worker::Held& held : team_->worker().held()) {
    const std::uint32_t replica =
        (layout.first_chain + held.chain) * replica_count(header_->settings) + held.replica;
    for (const Due& due : due_)
      due.records->labels.push_back({replica, due.number, sites[held.partition.lead[due.index]].number});
  }
}

void PieceGatherer::add_tally(const ChainTally& tally, std::uint32_t chain) {
  const SiteMap& sites = team_->domain().sites();
  const TallyPlan& plan = tally.plan();
  std::size_t pairs = 0;
  for (const Due& due : due_) pairs += plan.partners(due.index).size();
  linked_.restart(pairs);
  leads_.restart(due_.size());
  for (const Due& due : due_) {
    const std::size_t before = linked_.kept().size();
    std::uint32_t pair = plan.first_pair(due.index);
    for (const SiteIndex partner : plan.partners(due.index)) {
      linked_.add_if({&due, partner, pair}, tally.link_count(pair) != 0);
      ++pair;
    }
    leads_.add_if(&due, linked_.kept().size() > before + 1);
  }
  for (const Linked& link : linked_.kept()) prefetch(&sites[link.higher].number, 1);
  for (const Due* lead : leads_.kept()) tally.prefetch_slots(lead->index);

  for (const Due& due : std::span(due_).first(tally.alone().empty() ? 0 : due_.size()))
    due.records->alone.push_back({due.number, tally.alone()[offset(due.index)]});
  for (const Linked& link : linked_.kept()) {
    link.lower->records->links.push_back({link.lower->number, sites[link.higher].number, chain,
                                          tally.link_count(link.pair), tally.pair_count(link.pair)});
  }
  for (const Due* lead : leads_.kept()) {
    const auto add_cluster = [&words = lead->records->clusters, &sites, chain](
                                 std::span<const SiteIndex> members, ClusterCount counts) {
      for (const std::uint32_t word :
           {chain, static_cast<std::uint32_t>(members.size()), counts.count, counts.inherited})
        words.push_back(word);
      for (const SiteIndex member : members) words.push_back(sites[member].number);
      // The lead has the lowest number. So few are sorted soonest without a branch.
      const std::span others = std::span(words).last(members.size() - 1);
      for (std::size_t last = 1; last < others.size(); ++last) {
        for (std::size_t at = last; at > 0; --at)
          std::tie(others[at - 1], others[at]) =
              std::pair(std::min(others[at - 1], others[at]), std::max(others[at - 1], others[at]));
      }
    };
    tally.for_each_larger_cluster(lead->index, std::ref(add_cluster));
  }
}

}  // namespace compclust
