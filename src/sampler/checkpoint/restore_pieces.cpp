#include "sampler/checkpoint/restore_pieces.hpp"

#include <optional>

#include "sampler/plan/settings.hpp"

namespace compclust {

namespace {

RunPiece share_piece(const Communicator& world, const RunReader* reader, std::size_t number,
                     std::size_t replicas) {
  RunPiece piece;
  world.on_root([&] {
    piece.labels = reader->labels(number);
    piece.links = reader->links(number);
    piece.clusters = reader->clusters(number);
    piece.alone = reader->alone(number);
  });
  piece.labels.resize(replicas);
  for (std::vector<PointNumber>& labels : piece.labels) world.broadcast(labels);
  ClusterRows& clusters = piece.clusters;
  for (auto* column : {&piece.links.a, &piece.links.b, &piece.links.counts, &clusters.chain, &clusters.size,
                       &clusters.count, &clusters.inherited, &clusters.members, &piece.alone}) {
    world.broadcast(*column);
  }
  return piece;
}

void restore_tallies(const Team& team, std::vector<ChainTally>& tallies, const RunPiece& piece,
                     PointNumber first, std::size_t chains) {
  const Domain& domain = team.domain();
  std::vector<std::optional<SiteIndex>> owned(piece_points);
  for (const SiteIndex index : domain.numbered(first, std::uint64_t{first} + piece_points)) {
    if (domain.owns(index)) owned[domain.sites()[index].number - first] = index;
  }

  const std::uint32_t first_chain = team.layout().first_chain;
  // An older file lacks these counts, and it is too late to start them.
  if (!tallies.empty() && piece.alone.empty()) tallies.front().alone().clear();
  for (std::size_t row = 0; row < piece.alone.size() && !tallies.empty() && first_chain == 0; ++row) {
    if (owned[row]) tallies.front().alone()[offset(*owned[row])] = piece.alone[row];
  }
  for (std::size_t row = 0; row < piece.links.a.size(); ++row) {
    const std::optional<SiteIndex> lower = owned.at(piece.links.a[row] - first);
    if (!lower) continue;
    for (std::size_t chain = 0; chain < tallies.size(); ++chain) {
      tallies[chain].restore_link(*lower, piece.links.b[row],
                                  piece.links.counts[row * chains + first_chain + chain]);
    }
  }
  const ClusterRows& rows = piece.clusters;
  std::span<const PointNumber> members = rows.members;
  for (std::size_t row = 0; row < rows.chain.size(); members = members.subspan(rows.size[row++])) {
    const std::optional<SiteIndex> lead = owned.at(members.front() - first);
    if (!lead || rows.chain[row] < first_chain || rows.chain[row] >= first_chain + tallies.size()) continue;
    tallies[rows.chain[row] - first_chain].restore_cluster(*lead, members.first(rows.size[row]),
                                                           {rows.count[row], rows.inherited[row]});
  }
}

}  // namespace

void restore_pieces(Team& team, std::vector<ChainTally>& tallies, const RunHeader& header,
                    const RunReader* reader) {
  const Layout& layout = team.layout();
  const SiteMap& sites = team.domain().sites();
  const std::span<Worker::Held> held = team.worker().held();
  const std::size_t replicas = replica_count(header.settings);
  std::vector labels(held.size(), PerSite<PointNumber>(sites.size()));
  for (std::uint64_t first = 0; first < header.pattern.point_count; first += piece_points) {
    const RunPiece piece =
        share_piece(layout.world, reader, first / piece_points, header.settings.chains * replicas);
    for (std::size_t at = 0; at < held.size(); ++at) {
      const std::vector<PointNumber>& saved =
          piece.labels[(layout.first_chain + held[at].chain) * replicas + held[at].replica];
      for (const SiteIndex index : team.domain().numbered(first, first + piece_points))
        labels[at][index] = saved[sites[index].number - first];
    }
    layout.world.together([&] { restore_tallies(team, tallies, piece, first, header.settings.chains); });
  }
  for (std::size_t at = 0; at < held.size(); ++at) held[at].partition = Partition(sites, labels[at]);
}

}  // namespace compclust
