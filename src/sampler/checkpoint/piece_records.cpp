#include "sampler/checkpoint/piece_records.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <numeric>
#include <utility>

#include "sampler/plan/settings.hpp"
#include "spatial/shortlist.hpp"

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

/// A sorting key. Chains number at most 2^16.
std::uint64_t key_in_piece(PointNumber row, std::uint32_t chain, PointNumber other) {
  return std::uint64_t{row} << 48 | std::uint64_t{chain} << 32 | other;
}

/// By key_in_piece(), and then by `break_tie`. A counting sort by row leaves little for an insertion sort.
template <class Record>
std::vector<Record> sorted_by_key(const std::vector<Record>& records, auto key, auto break_tie) {
  constexpr std::size_t longest_insertion = 16;
  const auto less = [&](const Record& one, const Record& other) {
    return key(one) == key(other) ? break_tie(one, other) : key(one) < key(other);
  };
  std::vector<std::size_t> starts(piece_points + 1);
  for (const Record& record : records) ++starts[key(record) >> 48];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<Record> sorted(records.size());
  for (auto record = records.rbegin(); record != records.rend(); ++record)
    sorted[--starts[key(*record) >> 48]] = *record;
  for (std::size_t row = 0; row < piece_points; ++row) {
    if (starts[row + 1] - starts[row] > longest_insertion)
      std::sort(sorted.data() + starts[row], sorted.data() + starts[row + 1], less);
  }
  for (std::size_t last = 1; last < sorted.size(); ++last) {
    for (std::size_t at = last; at > 0 && less(sorted[at], sorted[at - 1]); --at)
      std::swap(sorted[at], sorted[at - 1]);
  }
  return sorted;
}

using LinkRecord = PieceRecords::Link;
using ClusterRecord = const std::uint32_t*;
enum ClusterWord : std::uint8_t { chain_word, size_word, count_word, inherited_word, lead_word };

std::span<const PointNumber> members_in(ClusterRecord cluster) {
  return {cluster + lead_word, cluster[size_word]};
}

std::vector<LinkRecord> sorted_links(const std::vector<LinkRecord>& links, PointNumber first, bool by_chain) {
  return sorted_by_key(
      links,
      [&](const LinkRecord& link) { return key_in_piece(link.a - first, by_chain ? link.chain : 0, link.b); },
      [](const LinkRecord&, const LinkRecord&) { return false; });
}

LinkRows rows_of_links(const std::vector<LinkRecord>& sorted, std::size_t chains) {
  const auto starts_row = [&](std::size_t at) {
    return at == 0 || either(sorted[at].a != sorted[at - 1].a, sorted[at].b != sorted[at - 1].b) ? 1 : 0;
  };
  std::size_t count = 0;
  for (std::size_t at = 0; at < sorted.size(); ++at) count += starts_row(at);
  LinkRows rows{std::vector<PointNumber>(count), std::vector<PointNumber>(count),
                std::vector<std::uint32_t>(count * chains)};
  for (std::size_t at = 0, end = 0; at < sorted.size(); ++at) {
    end += starts_row(at);
    rows.a[end - 1] = sorted[at].a;
    rows.b[end - 1] = sorted[at].b;
    rows.counts[(end - 1) * chains + sorted[at].chain] = sorted[at].count;
  }
  return rows;
}

/// Merges the clusters of two, from links sorted by chain, with the larger ones in `words`.
ClusterRows rows_of_clusters(const std::vector<LinkRecord>& links, const std::vector<std::uint32_t>& words,
                             PointNumber first) {
  const auto key = [&](ClusterRecord cluster) {
    return key_in_piece(cluster[lead_word] - first, cluster[chain_word], cluster[lead_word + 1]);
  };
  std::vector<ClusterRecord> larger;
  for (std::size_t at = 0; at < words.size(); at += lead_word + words[at + size_word])
    larger.push_back(&words[at]);
  larger = sorted_by_key(larger, key, [](ClusterRecord one, ClusterRecord other) {
    return std::ranges::lexicographical_compare(members_in(one), members_in(other));
  });

  ClusterRows rows;
  const std::array columns{&rows.chain, &rows.size, &rows.count, &rows.inherited};
  for (auto* column : columns) column->resize(links.size() + larger.size());
  rows.members.resize(2 * links.size() + words.size() - lead_word * larger.size());
  std::size_t row = 0;
  PointNumber* member = rows.members.data();
  auto next = larger.begin();
  const auto add_larger_below = [&](std::uint64_t limit) {
    for (; next != larger.end() && key(*next) < limit; ++next, ++row) {
      for (std::size_t word = chain_word; word < lead_word; ++word) (*columns[word])[row] = (*next)[word];
      for (const PointNumber number : members_in(*next)) *member++ = number;
    }
  };
  for (const LinkRecord& link : links) {
    add_larger_below(key_in_piece(link.a - first, link.chain, link.b));
    // Written in any case, and kept only if the two were ever a cluster.
    rows.chain[row] = link.chain;
    rows.size[row] = 2;
    rows.count[row] = link.as_pair;
    member[0] = link.a;
    member[1] = link.b;
    const std::size_t kept = link.as_pair != 0 ? 1 : 0;
    row += kept;
    member += 2 * kept;
  }
  add_larger_below(~std::uint64_t{0});
  for (auto* column : columns) column->resize(row);
  rows.members.resize(member - rows.members.data());
  return rows;
}

}  // namespace

void PieceRecords::clear() {
  for_each_kind_of_record(*this, [](auto& list) { list.clear(); });
}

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
  std::vector<Link> sorted = sorted_links(links, first, true);
  piece.clusters = rows_of_clusters(sorted, clusters, first);
  if (settings.chains > 1) sorted = sorted_links(links, first, false);
  piece.links = rows_of_links(sorted, settings.chains);
  return piece;
}

}  // namespace compclust
