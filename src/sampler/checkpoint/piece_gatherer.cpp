#include "sampler/checkpoint/piece_gatherer.hpp"

#include <algorithm>

#include "sampler/plan/settings.hpp"

namespace compclust {

namespace {

struct LabelRecord {
  std::uint32_t replica;  ///< Counted through all chains.
  PointNumber point;
  PointNumber label;
};

struct AloneRecord {
  PointNumber point;
  std::uint32_t draws;
};

struct LinkRecord {
  PointNumber a;
  PointNumber b;
  std::uint32_t chain;
  std::uint32_t count;
};

/// Clusters travel as runs of words: these, and then the members in rising order.
enum ClusterWord : std::size_t { chain_word, size_word, count_word, inherited_word, lead_word };

std::span<const std::uint32_t> members_at(const std::uint32_t* cluster) {
  return {cluster + lead_word, cluster[size_word]};
}

bool comes_before(const std::uint32_t* one, const std::uint32_t* other) {
  if (one[lead_word] != other[lead_word]) return one[lead_word] < other[lead_word];
  if (one[chain_word] != other[chain_word]) return one[chain_word] < other[chain_word];
  return std::ranges::lexicographical_compare(members_at(one), members_at(other));
}

}  // namespace

RunPiece PieceGatherer::gather(PointNumber first) const {
  std::vector<SiteIndex> owned;
  for (const SiteIndex index : team_->domain().numbered(first, std::uint64_t{first} + piece_points)) {
    if (team_->domain().owns(index)) owned.push_back(index);
  }
  RunPiece piece;
  gather_points(owned, first, piece);
  gather_labels(owned, first, piece);
  piece.links = gather_links(owned);
  piece.clusters = gather_clusters(owned);
  gather_alone(owned, first, piece);
  return piece;
}

void PieceGatherer::gather_points(std::span<const SiteIndex> owned, PointNumber first,
                                  RunPiece& piece) const {
  std::vector<Site> sites;
  std::vector<Measurement> measurements;
  if (team_->layout().region.is_root()) {
    const SiteMap& held = team_->domain().sites();
    for (const SiteIndex index : owned) {
      sites.push_back(held[index]);
      if (held.has_measurements()) measurements.push_back(held.measurement(index));
    }
  }
  sites = team_->layout().world.gather(sites);
  piece.points.resize(sites.size());
  for (const Site& site : sites) piece.points[site.number - first] = point_of(site);
  if (!header_->pattern.has_measurements()) return;
  measurements = team_->layout().world.gather(measurements);
  piece.measurements.resize(measurements.size());
  for (std::size_t at = 0; at < sites.size(); ++at)
    piece.measurements[sites[at].number - first] = measurements[at];
}

void PieceGatherer::gather_labels(std::span<const SiteIndex> owned, PointNumber first,
                                  RunPiece& piece) const {
  const SiteMap& sites = team_->domain().sites();
  const std::uint32_t replicas = replica_count(header_->settings);
  std::vector<LabelRecord> records;
  for (const Worker::Held& held : team_->worker().held()) {
    const std::uint32_t replica = (team_->layout().first_chain + held.chain) * replicas + held.replica;
    for (const SiteIndex index : owned)
      records.push_back({replica, sites[index].number, sites[held.partition.lead[index]].number});
  }
  piece.labels.assign(std::size_t{header_->settings.chains} * replicas,
                      std::vector<PointNumber>(piece.points.size()));
  for (const LabelRecord& record : team_->layout().world.gather(records))
    piece.labels[record.replica][record.point - first] = record.label;
}

void PieceGatherer::gather_alone(std::span<const SiteIndex> owned, PointNumber first, RunPiece& piece) const {
  std::vector<AloneRecord> records;
  if (!tallies_->empty() && !tallies_->front().alone().empty()) {
    for (const SiteIndex index : owned)
      records.push_back({team_->domain().sites()[index].number, tallies_->front().alone()[offset(index)]});
  }
  records = team_->layout().world.gather(records);
  if (!records.empty()) piece.alone.resize(piece.points.size());
  for (const AloneRecord& record : records) piece.alone[record.point - first] += record.draws;
}

LinkRows PieceGatherer::gather_links(std::span<const SiteIndex> owned) const {
  const SiteMap& sites = team_->domain().sites();
  std::vector<LinkRecord> records;
  for (const SiteIndex index : owned) {
    for (std::uint32_t chain = 0; chain < tallies_->size(); ++chain) {
      const ChainTally& tally = (*tallies_)[chain];
      std::size_t pair = tally.plan().first_pair(index);
      for (const SiteIndex partner : tally.plan().partners(index)) {
        if (const std::uint32_t count = tally.link_count(pair++))
          records.push_back(
              {sites[index].number, sites[partner].number, team_->layout().first_chain + chain, count});
      }
    }
  }
  records = team_->layout().world.gather(records);
  std::ranges::sort(records, {},
                    [](const LinkRecord& record) { return std::uint64_t{record.a} << 32 | record.b; });
  const std::size_t chains = header_->settings.chains;
  LinkRows rows;
  for (const LinkRecord& record : records) {
    if (rows.a.empty() || rows.a.back() != record.a || rows.b.back() != record.b) {
      rows.a.push_back(record.a);
      rows.b.push_back(record.b);
      rows.counts.resize(rows.counts.size() + chains);
    }
    rows.counts[rows.counts.size() - chains + record.chain] = record.count;
  }
  return rows;
}

ClusterRows PieceGatherer::gather_clusters(std::span<const SiteIndex> owned) const {
  std::vector<std::uint32_t> words;
  std::uint32_t chain = 0;
  const ChainTally::Visit add = [&](std::span<const SiteIndex> members, ClusterCount counts) {
    words.insert(words.end(), {team_->layout().first_chain + chain,
                               static_cast<std::uint32_t>(members.size()), counts.count, counts.inherited});
    for (const SiteIndex member : members) words.push_back(team_->domain().sites()[member].number);
    std::sort(words.end() - std::ssize(members), words.end());
  };
  for (const SiteIndex index : owned) {
    for (chain = 0; chain < tallies_->size(); ++chain) (*tallies_)[chain].for_each_cluster(index, add);
  }
  words = team_->layout().world.gather(words);
  std::vector<const std::uint32_t*> clusters;
  for (std::size_t at = 0; at < words.size(); at += lead_word + words[at + size_word])
    clusters.push_back(&words[at]);
  std::ranges::sort(clusters, comes_before);
  ClusterRows rows;
  for (const std::uint32_t* cluster : clusters) {
    rows.chain.push_back(cluster[chain_word]);
    rows.size.push_back(cluster[size_word]);
    rows.count.push_back(cluster[count_word]);
    rows.inherited.push_back(cluster[inherited_word]);
    rows.members.insert(rows.members.end(), members_at(cluster).begin(), members_at(cluster).end());
  }
  return rows;
}

}  // namespace compclust
