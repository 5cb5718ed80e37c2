#include "report/runs/links.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <span>

namespace compclust {
namespace {

/// A place in one file's links of one piece.
struct LinkCursor {
  static constexpr std::uint64_t end = std::numeric_limits<std::uint64_t>::max();

  LinkRows rows;
  std::size_t chains = 0;
  std::size_t row = 0;

  [[nodiscard]] std::uint64_t key() const {
    return row < rows.a.size() ? std::uint64_t{rows.a[row]} << 32 | rows.b[row] : end;
  }
};

/// Merges the files' links, and shows `visit` each with its count in every chain.
template <class Visit>
void for_each_link_count(const RunSet& runs, Visit visit) {
  std::vector<std::uint32_t> counts(runs.chains().size());
  for (std::size_t piece = 0; piece < runs.piece_count(); ++piece) {
    std::vector<LinkCursor> cursors;
    for (const RunReader& file : runs.files())
      cursors.push_back({file.links(piece), file.header().settings.chains});
    while (true) {
      const std::uint64_t key = std::ranges::min_element(cursors, {}, &LinkCursor::key)->key();
      if (key == LinkCursor::end) break;
      auto next = counts.begin();
      for (LinkCursor& cursor : cursors) {
        next = cursor.key() == key
                   ? std::copy_n(&cursor.rows.counts[cursor.row++ * cursor.chains], cursor.chains, next)
                   : std::fill_n(next, cursor.chains, 0);
      }
      visit(static_cast<PointNumber>(key >> 32), static_cast<PointNumber>(key), counts);
    }
  }
}

}  // namespace

void for_each_link(const RunSet& runs, const LinkVisitor& visit) {
  const auto draws = static_cast<double>(runs.total_draws());
  for_each_link_count(runs, [&](PointNumber a, PointNumber b, std::span<const std::uint32_t> counts) {
    visit({a, b, std::accumulate(counts.begin(), counts.end(), 0.0) / draws});
  });
}

LinkAgreement compare_links(const RunSet& runs) {
  if (runs.total_draws() == 0) return {};
  std::vector<double> draws;
  for (const ChainDraws& chain : runs.chains()) draws.push_back(static_cast<double>(chain.size()));
  // Some chains may have no draws.
  const auto longest = static_cast<std::size_t>(std::ranges::max_element(draws) - draws.begin());
  LinkAgreement agreement{.disagreement = 0};
  for_each_link_count(runs, [&](PointNumber, PointNumber, std::span<const std::uint32_t> counts) {
    std::size_t low = longest;
    std::size_t high = longest;
    for (std::size_t chain = 0; chain < counts.size(); ++chain) {
      if (counts[chain] * draws[low] < counts[low] * draws[chain]) low = chain;
      if (counts[chain] * draws[high] > counts[high] * draws[chain]) high = chain;
    }
    // Rounded once, as in the sampler: a run may stop at a D that equals its threshold.
    const double gap = (counts[high] * draws[low] - counts[low] * draws[high]) / (draws[low] * draws[high]);
    agreement.disagreement = std::max(agreement.disagreement, gap);
    ++agreement.links;
  });
  if (draws.size() < 2) agreement.disagreement = undefined;
  return agreement;
}

}  // namespace compclust
