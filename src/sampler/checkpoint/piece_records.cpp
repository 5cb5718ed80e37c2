#include "sampler/checkpoint/piece_records.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <numeric>
#include <tuple>
#include <utility>

#include "sampler/plan/settings.hpp"

namespace compclust {

namespace {

void for_each_kind_of_record(auto& records, auto visit) {
  visit(records.sites);
  visit(records.measurements);
  visit(records.labels);
  visit(records.alone);
  visit(records.links);
  visit(records.clusters);
}

/// By a counting sort on their points' rows in the piece, and then by `less` among the few of each row.
template <class Record>
std::vector<Record> sorted_by_row(const std::vector<Record>& records, auto row_of, auto less) {
  std::vector<std::size_t> starts(piece_points + 1);
  for (const Record& record : records) ++starts[row_of(record)];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<Record> sorted(records.size());
  for (auto record = records.rbegin(); record != records.rend(); ++record)
    sorted[--starts[row_of(*record)]] = *record;
  for (std::size_t row = 0; row < piece_points; ++row) {
    if (starts[row + 1] - starts[row] > 1)
      std::sort(sorted.data() + starts[row], sorted.data() + starts[row + 1], less);
  }
  return sorted;
}

using LinkRecord = PieceRecords::Link;
using ClusterRecord = const std::uint32_t*;
using enum PieceRecords::ClusterWord;

std::span<const PointNumber> members_in(ClusterRecord cluster) {
  return {cluster + lead_word, cluster[size_word]};
}

/// `links` are in order of a, chain and b.
LinkRows rows_of_links(std::vector<LinkRecord> links, PointNumber first, std::size_t chains) {
  if (chains > 1) {
    links = sorted_by_row(
        links, [&](const LinkRecord& link) { return link.a - first; },
        [](const LinkRecord& one, const LinkRecord& other) { return one.b < other.b; });
  }
  LinkRows rows;
  rows.a.reserve(links.size());
  rows.b.reserve(links.size());
  rows.counts.reserve(links.size());
  for (const LinkRecord& link : links) {
    if (rows.a.empty() || rows.b.back() != link.b || rows.a.back() != link.a) {
      rows.a.push_back(link.a);
      rows.b.push_back(link.b);
      for (std::size_t chain = 0; chain < chains; ++chain) rows.counts.push_back(0);
    }
    rows.counts[rows.counts.size() - chains + link.chain] = link.count;
  }
  return rows;
}

std::vector<ClusterRecord> sorted_clusters(const std::vector<std::uint32_t>& words, PointNumber first) {
  std::vector<ClusterRecord> clusters;
  for (std::size_t at = 0; at < words.size(); at += lead_word + words[at + size_word])
    clusters.push_back(&words[at]);
  return sorted_by_row(
      clusters, [&](ClusterRecord cluster) { return cluster[lead_word] - first; },
      [](ClusterRecord one, ClusterRecord other) {
        if (one[chain_word] != other[chain_word]) return one[chain_word] < other[chain_word];
        return std::ranges::lexicographical_compare(members_in(one), members_in(other));
      });
}

/// Merges the clusters of two with the larger ones, which are in the same order.
ClusterRows rows_of_clusters(const std::vector<LinkRecord>& links, const std::vector<ClusterRecord>& larger) {
  ClusterRows rows;
  for (auto* column : {&rows.chain, &rows.size, &rows.count, &rows.inherited})
    column->reserve(links.size() + larger.size());
  rows.members.reserve(2 * links.size() + 4 * larger.size());
  const auto add = [&](ClusterRecord cluster) {
    rows.chain.push_back(cluster[chain_word]);
    rows.size.push_back(cluster[size_word]);
    rows.count.push_back(cluster[count_word]);
    rows.inherited.push_back(cluster[inherited_word]);
    for (const PointNumber member : members_in(cluster)) rows.members.push_back(member);
  };
  const auto key = [](ClusterRecord cluster) {
    return std::tuple(cluster[lead_word], cluster[chain_word], cluster[lead_word + 1]);
  };
  auto next = larger.begin();
  for (const LinkRecord& link : links) {
    if (link.as_pair == 0) continue;
    const std::array<std::uint32_t, 6> pair{link.chain, 2, link.as_pair, 0, link.a, link.b};
    while (next != larger.end() && key(*next) < key(pair.data())) add(*next++);
    add(pair.data());
  }
  std::for_each(next, larger.end(), add);
  return rows;
}

}  // namespace

std::vector<std::byte> PieceRecords::packed() const {
  std::vector<std::byte> bytes;
  if (sites.empty() && labels.empty()) return bytes;
  std::size_t size = 0;
  for_each_kind_of_record(*this,
                          [&](const auto& list) { size += sizeof size + std::span(list).size_bytes(); });
  bytes.reserve(size);
  const auto put = [&](std::span<const std::byte> more) {
    bytes.insert(bytes.end(), more.begin(), more.end());
  };
  for_each_kind_of_record(*this, [&](const auto& list) {
    const std::size_t count = list.size();
    put(std::as_bytes(std::span(&count, 1)));
    put(std::as_bytes(std::span(list)));
  });
  return bytes;
}

void PieceRecords::unpack(std::span<const std::byte> packs) {
  const auto take = [&](std::span<std::byte> room) {
    if (!room.empty()) std::memcpy(room.data(), packs.data(), room.size());
    packs = packs.subspan(room.size());
  };
  while (!packs.empty()) {
    for_each_kind_of_record(*this, [&](auto& list) {
      std::size_t count = 0;
      take(std::as_writable_bytes(std::span(&count, 1)));
      list.resize(list.size() + count);
      take(std::as_writable_bytes(std::span(list).last(count)));
    });
  }
}

RunPiece PieceRecords::piece(PointNumber first, const RunSettings& settings) const {
  RunPiece piece;
  if (sites.empty()) return piece;
  piece.points.resize(sites.size());
  for (const Site& site : sites) piece.points[site.number - first] = point_of(site);
  piece.measurements.resize(measurements.size());
  for (std::size_t at = 0; at < measurements.size(); ++at)
    piece.measurements[sites[at].number - first] = measurements[at];
  piece.labels.assign(std::size_t{settings.chains} * replica_count(settings),
                      std::vector<PointNumber>(sites.size()));
  for (const Label& record : labels) piece.labels[record.replica][record.point - first] = record.label;
  if (!alone.empty()) piece.alone.resize(sites.size());
  for (const Alone& record : alone) piece.alone[record.point - first] += record.draws;
  std::vector<Link> sorted = sorted_by_row(
      links, [&](const Link& link) { return link.a - first; },
      [](const Link& one, const Link& other) {
        return std::tie(one.chain, one.b) < std::tie(other.chain, other.b);
      });
  piece.clusters = rows_of_clusters(sorted, sorted_clusters(clusters, first));
  piece.links = rows_of_links(std::move(sorted), first, settings.chains);
  return piece;
}

}  // namespace compclust
