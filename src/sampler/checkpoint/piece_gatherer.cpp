#include "sampler/checkpoint/piece_gatherer.hpp"

#include <algorithm>
#include <bit>
#include <functional>

#include "sampler/plan/settings.hpp"
#include "spatial/prefetch.hpp"

namespace compclust {

namespace {

/// In the order of their numbers the sites lie anywhere in memory. So one part in this many is recorded at a
/// time, in the order of the memory.
constexpr std::uint64_t passes_over_the_sites = 12;

/// Short loops let the waits for memory overlap.
[[gnu::always_inline]] inline void prefetch_batch(const Worker& worker,
                                                  const std::vector<ChainTally>& tallies,
                                                  std::span<const SiteIndex> batch) {
  const SiteMap& sites = worker.domain().sites();
  for (const SiteIndex index : batch) {
    prefetch(&sites[index].x, 1);
    prefetch(&sites[index].number, 1);
  }
  for (const ChainTally& tally : tallies) {
    for (const SiteIndex index : batch) tally.prefetch_counters(index);
  }
  for (const Worker::Held& held : worker.held()) {
    for (const SiteIndex index : batch) prefetch(&sites[held.partition.lead[index]].number, 1);
  }
  if (tallies.empty()) return;
  for (const SiteIndex index : batch) {
    for (const SiteIndex partner : tallies.front().plan().partners(index))
      prefetch(&sites[partner].number, 1);
  }
}

}  // namespace

RunPiece PieceGatherer::gather(std::uint64_t first, int receivers) {
  const Communicator& world = team_->layout().world;
  if (ahead_.empty()) record_ahead(first, receivers);
  PieceRecords records;
  std::vector<std::vector<std::byte>> outgoing(world.size());
  for (int rank = 0; rank < receivers; ++rank, ahead_.pop_front()) {
    if (rank == world.rank()) {
      records = std::move(ahead_.front());
    } else {
      outgoing[rank] = ahead_.front().packed();
    }
  }
  std::vector<std::byte> incoming;
  world.all_to_all(outgoing, incoming);
  records.unpack(incoming);
  return records.piece(static_cast<PointNumber>(first + std::uint64_t{piece_points} * world.rank()),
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
  constexpr std::size_t batch_sites = 64;
  const Domain& domain = team_->domain();
  const std::uint64_t rounds =
      1 + header_->pattern.point_count / (passes_over_the_sites * piece_points * receivers);
  ahead_.resize(rounds * receivers);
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

void PieceGatherer::add_batch(std::span<const SiteIndex> batch, std::uint64_t first) {
  const Domain& domain = team_->domain();
  prefetch_batch(team_->worker(), *tallies_, batch);
  for (const SiteIndex index : batch) {
    if (!domain.owns(index)) continue;
    PieceRecords& records = ahead_[(domain.sites()[index].number - first) / piece_points];
    add_point(index, records);
    add_tallies(index, records);
  }
}

void PieceGatherer::add_point(SiteIndex index, PieceRecords& records) const {
  const Layout& layout = team_->layout();
  const SiteMap& sites = team_->domain().sites();
  if (layout.region.is_root()) {
    records.sites.push_back(sites[index]);
    if (sites.has_measurements()) records.measurements.push_back(sites.measurement(index));
  }
  const std::uint32_t replicas = replica_count(header_->settings);
  for (const Worker::Held& held : team_->worker().held()) {
    records.labels.push_back({(layout.first_chain + held.chain) * replicas + held.replica,
                              sites[index].number, sites[held.partition.lead[index]].number});
  }
}

void PieceGatherer::add_tallies(SiteIndex index, PieceRecords& records) {
  const SiteMap& sites = team_->domain().sites();
  const PointNumber number = sites[index].number;
  std::uint32_t chain = team_->layout().first_chain;
  const auto add_cluster = [&](std::span<const SiteIndex> members, ClusterCount counts) {
    std::vector<std::uint32_t>& words = records.clusters;
    for (const std::uint32_t word :
         {chain, static_cast<std::uint32_t>(members.size()), counts.count, counts.inherited})
      words.push_back(word);
    for (const SiteIndex member : members) words.push_back(sites[member].number);
    // The lead has the lowest number.
    std::sort(words.end() - std::ssize(members) + 1, words.end());
  };
  for (const ChainTally& tally : *tallies_) {
    if (!tally.alone().empty()) records.alone.push_back({number, tally.alone()[offset(index)]});
    const std::size_t first = tally.plan().first_pair(index);
    const std::span<const SiteIndex> partners = tally.plan().partners(index);
    linked_.restart(partners.size());
    for (std::uint32_t place = 0; place < partners.size(); ++place)
      linked_.add_if(place, tally.link_count(first + place) != 0);
    for (const std::uint32_t place : linked_.kept()) {
      records.links.push_back({number, sites[partners[place]].number, chain, tally.link_count(first + place),
                               tally.pair_count(first + place)});
    }
    if (linked_.kept().size() > 1) tally.for_each_larger_cluster(index, std::ref(add_cluster));
    ++chain;
  }
}

}  // namespace compclust
