#include "storage/runs/still_chains.hpp"

#include <algorithm>
#include <numeric>

#include "storage/runs/ladder_report.hpp"
#include "storage/runs/quantity.hpp"

namespace compclust {
namespace {

/// Whether every draw has the same row as the one before it.
bool repeats_one_row(std::span<const std::uint32_t> rows, std::size_t draws) {
  const std::size_t width = rows.size() / draws;
  return std::ranges::equal(rows.subspan(width), rows.first(rows.size() - width));
}

bool looks_still(const ChainDraws& chain) {
  return chain.size() > 1 && repeats_one_row(chain.y, chain.size()) &&
         repeats_one_row(chain.reference_distance, chain.size()) &&
         repeats_one_row(chain.partition_summary, chain.size());
}

/// A chain that has been to the hottest temperature and back, and always finds one partition, is not stuck.
bool every_chain_made_round_trips(const RunHeader& run) {
  const std::optional<LadderReport> ladder = report_ladder(run);
  return ladder && !ladder->ends_short() && std::ranges::min(ladder->round_trips) > 0;
}

bool has_independent_starts(const RunSettings& settings) {
  return settings.chains > 1 && settings.start != "mode" && settings.start != "file";
}

}  // namespace

StillChains::StillChains(const RunHeader& run, std::span<const ChainDraws> chains)
    : run_(&run), chains_(chains), has_moved_(chains.size()) {
  const auto suspect = std::ranges::find_if(chains, looks_still);
  // Where no clustering is evident, a chain may rightly leave every point alone throughout.
  if (suspect == chains.end() ||
      !clustering_is_evident(quantity::n_clusters().in(chains), run.pattern.point_count)) {
    return;
  }
  suspect_ = suspect - chains.begin();
  held_.leads.resize(run.pattern.point_count);
  std::iota(held_.leads.begin(), held_.leads.end(), 0);
}

void StillChains::add(const RunPiece& piece) {
  held_.points.insert(held_.points.end(), piece.points.begin(), piece.points.end());
  held_.measurements.insert(held_.measurements.end(), piece.measurements.begin(), piece.measurements.end());
  const std::size_t draws = chains_.front().size();
  const LinkRows& links = piece.links;
  for (std::size_t row = 0; row < links.a.size(); ++row) {
    const auto counts = std::span(links.counts).subspan(row * chains_.size(), chains_.size());
    for (std::size_t chain = 0; chain < counts.size(); ++chain) {
      if (counts[chain] > 0 && counts[chain] < draws) has_moved_[chain] = 1;
    }
    if (std::ranges::max(counts) - std::ranges::min(counts) > draws / 2) are_divided_ = true;
    PointNumber& lead = held_.leads[links.b[row]];
    if (counts[suspect_.value_or(0)] == draws) lead = std::min(lead, links.a[row]);
  }
}

Stillness StillChains::judge() const {
  using Verdict = Stillness::Verdict;
  // A lighter rival would move no link's probability by more than this.
  constexpr double least_odds = 0.01;
  const auto still = static_cast<std::size_t>(std::ranges::count(has_moved_, 0));
  if (!suspect_ || still == 0) return {};
  if (are_divided_) return {Verdict::divided, still};
  if (every_chain_made_round_trips(*run_)) return {Verdict::certain, still};
  if (has_rival(held_, mean_parameters(*run_, chains_), run_->settings.r_max, least_odds))
    return {Verdict::rivalled, still};
  // With more than two types, parts of clusters could also merge or change places, which has_rival() ignores.
  const bool is_proven = run_->pattern.types.size() == 2 || has_independent_starts(run_->settings);
  return {is_proven ? Verdict::certain : Verdict::unproven, still};
}

Stillness judge_stillness(const RunReader& file, std::span<const ChainDraws> chains) {
  StillChains still(file.header(), chains);
  for (std::size_t at = 0; at < file.piece_count() && still.needs_pieces(); ++at) {
    RunPiece piece;
    piece.points = file.points(at);
    piece.measurements = file.measurements(at);
    piece.links = file.links(at);
    still.add(piece);
  }
  return still.judge();
}

}  // namespace compclust
