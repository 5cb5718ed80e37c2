#include "sampler/tally/set_tally.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <functional>

#include "spatial/shortlist.hpp"

namespace compclust {

namespace {

std::uint64_t gathering_rounds(const PatternInfo& pattern, std::size_t most_rows) {
  const double sets = std::ldexp(static_cast<double>(pattern.groups.size() + 1),
                                 static_cast<int>(std::min<std::size_t>(pattern.types.size(), 64)));
  return 1 + static_cast<std::uint64_t>(std::min<double>(sets, pattern.point_count)) / (16 * most_rows);
}

}  // namespace

std::size_t most_set_rows(const PatternInfo& pattern) {
  const std::size_t for_groups =
      std::min({1024 * pattern.groups.size(), 8 * std::size_t{pattern.point_count}, std::size_t{1} << 24});
  return 4 * ((1 << 18) + for_groups) / SetHistograms::row_width(pattern.types.size());
}

SetTally::SetTally(const Domain& domain, const PatternInfo& pattern, std::size_t chains,
                   std::size_t most_rows)
    : domain_(&domain),
      key_words_(1 + set_words(pattern.types.size())),
      has_groups_(!pattern.groups.empty()),
      most_rows_(most_rows),
      rounds_(gathering_rounds(pattern, most_rows)),
      ring_mask_(std::bit_ceil(domain.sites().widest_band(3)) - 1),
      keys_((ring_mask_ + 1) * key_words_),
      in_region_(key_words_),
      in_draw_(key_words_),
      chains_(chains, RowCounter(key_words_ + 1)),
      draws_(chains) {}

// A lead's members lie in its row of cells or the next on either side, so its set is whole one row later.
void SetTally::count_region(const Partition& partition) {
  const SiteMap& sites = domain_->sites();
  const CellBox& held = sites.held();
  const CellBox& region = domain_->region();
  const auto key_of = [&](SiteIndex lead) { return &keys_[(offset(lead) & ring_mask_) * key_words_]; };
  Shortlist<SiteIndex> leads;
  for (int row = held.row0, next = held.row0; row < held.row1; ++row) {
    for (; next < std::min(row + 2, held.row1); ++next) {
      for (const SiteIndex index : sites.row(held, next))
        key_of(partition.lead[index])[1 + sites[index].type / 32] |= 1U << sites[index].type % 32;
    }
    const SiteRange owned = row >= region.row0 && row < region.row1 ? sites.row(region, row) : SiteRange{};
    leads.restart(owned.size());
    for (const SiteIndex index : owned) leads.add_if(index, partition.lead[index] == index);
    for (const SiteIndex lead : leads.kept()) {
      if (has_groups_) key_of(lead)[0] = sites[lead].group + 1;
      in_region_.add(key_of(lead), 1);
    }
    const SiteRange done = sites.row(held, row);
    const std::size_t before_wrap =
        std::min<std::size_t>(done.size(), ring_mask_ + 1 - (done.first & ring_mask_));
    std::fill_n(key_of(SiteIndex{done.first}), before_wrap * key_words_, 0);
    std::fill_n(keys_.begin(), (done.size() - before_wrap) * key_words_, 0);
  }
}

void SetTally::add_groups_to_whole() {
  std::vector<std::uint32_t> row(in_region_.width());
  for (std::size_t at = 0, rows = in_region_.size(); at < rows; ++at) {
    std::copy_n(&in_region_.rows()[at * row.size() + 1], row.size() - 1, &row[1]);
    in_region_.add(row.data(), row.back());
  }
}

std::vector<std::uint32_t> SetTally::rows_of_round(std::uint64_t round) const {
  if (rounds_ == 1) return in_region_.rows();
  std::vector<std::uint32_t> rows;
  for (std::size_t at = 0; at < in_region_.size(); ++at) {
    const std::uint32_t* row = &in_region_.rows()[at * in_region_.width()];
    if ((in_region_.hash_of(row) >> 32) % rounds_ == round)
      rows.insert(rows.end(), row, row + key_words_ + 1);
  }
  return rows;
}

void SetTally::add_draw(std::size_t chain, const Partition& partition) {
  in_region_.clear();
  count_region(partition);
  if (has_groups_) add_groups_to_whole();
  for (std::uint64_t round = 0; round < rounds_; ++round) {
    std::vector<std::uint32_t> rows = domain_->subteam().gather(rows_of_round(round));
    if (domain_->subteam().size() > 1) {
      in_draw_.clear();
      in_draw_.add_rows(rows);
      rows = in_draw_.rows();
    }
    // A row with its count is a key of the histograms.
    for (std::size_t at = 0; at < rows.size(); at += key_words_ + 1) chains_[chain].add(&rows[at], 1);
    if (chains_[chain].size() > most_rows_) drop_rarest(chains_[chain]);
  }
  ++draws_[chain];
}

/// The rule looks at the rows and not at their order, which depends on the ranks and on resuming.
void SetTally::drop_rarest(RowCounter& histograms) const {
  const std::vector<std::uint32_t> rows = histograms.rows();
  const auto rank_of = [&](std::size_t at) {
    const std::uint32_t* row = &rows[at * histograms.width()];
    return std::pair(std::uint64_t{row[key_words_]} * row[key_words_ + 1], histograms.hash_of(row));
  };
  std::vector<std::pair<std::uint64_t, std::uint64_t>> ranks(histograms.size());
  for (std::size_t at = 0; at < ranks.size(); ++at) ranks[at] = rank_of(at);
  const auto first_dropped = ranks.begin() + static_cast<std::ptrdiff_t>(most_rows_ * 3 / 4);
  std::ranges::nth_element(ranks, first_dropped, std::greater());
  histograms.clear();
  for (std::size_t at = 0; at < ranks.size(); ++at) {
    if (rank_of(at) > *first_dropped)
      histograms.add_rows(std::span(rows).subspan(at * histograms.width(), histograms.width()));
  }
}

SetHistograms SetTally::histograms(std::size_t chain) const {
  return {draws_[chain], chains_[chain].sorted_rows()};
}

void SetTally::restore(std::size_t chain, const SetHistograms& histograms) {
  draws_[chain] = histograms.draws;
  chains_[chain].add_rows(histograms.rows);
}

}  // namespace compclust
