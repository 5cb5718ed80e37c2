#include "sampler/tally/batch_counter.hpp"

#include <bit>
#include <cstring>
#include <utility>

namespace compclust {

namespace {

/// Four draws side by side, which every processor has registers for.
using FourDraws [[gnu::vector_size(16)]] = std::uint32_t;

FourDraws load_four(const void* words, std::size_t first) {
  FourDraws four;
  std::memcpy(&four, static_cast<const char*>(words) + first * sizeof(std::uint32_t), sizeof four);
  return four;
}

FourDraws bits_of_draws(std::size_t first) { return FourDraws{1, 2, 4, 8} << first; }

/// Calls visit(first draw) for each four of a batch. A loop this short runs at a speed that depends on its
/// address.
template <class Visit>
[[gnu::always_inline]] inline void for_each_four(Visit visit) {
#pragma GCC unroll 8
  for (std::size_t first = 0; first < longest_batch; first += 4) visit(first);
}

/// Those in which a site's lead is the one that `others` gives.
template <class Others>
[[gnu::always_inline]] inline DrawSet draws_led_by(const LeadHistory& history, Others others) {
  FourDraws draws{};
  for_each_four([&](std::size_t first) {
    draws |= FourDraws(load_four(history.leads.data(), first) == others(first)) & bits_of_draws(first);
  });
  return draws[0] | draws[1] | draws[2] | draws[3];
}

[[gnu::always_inline]] inline void add_one_in(DrawSet draws,
                                              std::array<std::uint32_t, longest_batch>& counts) {
  for_each_four([&](std::size_t first) {
    // A comparison that holds is -1.
    const FourDraws sums = load_four(counts.data(), first) - FourDraws((bits_of_draws(first) & draws) != 0);
    std::memcpy(&counts[first], &sums, sizeof sums);
  });
}

/// Two large odd multipliers scatter the pairs.
std::size_t class_of_pair(PointNumber lead, PointNumber member) {
  return std::uint64_t{lead * 0x9E3779B1U ^ member * 0x85EBCA6BU} * partition_summary_size >> 32;
}

}  // namespace

BatchCounter::BatchCounter(const TallyPlan& plan, std::size_t types)
    : plan_(&plan), type_pair_count_(type_pair_index(0, types)), histories_(plan.sites().widest_band(3)) {
  companions_.restart(plan.sites().most_neighbours());
}

inline void BatchCounter::count_site(SiteIndex index, ChainTally& tally, std::span<std::uint32_t> alone) {
  const auto partners = plan_->partners(index);
  const LeadHistory& history = histories_[index];
  companions_.restart(partners.size());
  DrawSet followed = 0;
  for (std::uint32_t place = 0; place < partners.size(); ++place) {
    const auto& others = histories_[partners[place]].leads;
    const DrawSet shared =
        all_ & draws_led_by(history, [&](std::size_t first) { return load_four(others.data(), first); });
    companions_.add_if({place, shared}, shared != 0);
    followed |= shared;
  }
  const DrawSet led = draws_led_by(history, [&](std::size_t) { return offset(index); });
  if (!alone.empty()) alone[offset(index)] += std::popcount(all_ & led & ~followed);
  const std::span<const Companion> companions = companions_.kept();
  if (companions.empty()) return;
  tally.add(index, companions, led);

  add_one_in(only_if(both(plan_->has_reference_link(index), companions[0].place == 0), companions[0].draws),
             reference_links_);
  const Site& site = plan_->sites()[index];
  for (const Companion& companion : companions) {
    const Site& other = plan_->sites()[partners[companion.place]];
    add_one_in(companion.draws & led, links_by_class_[class_of_pair(site.number, other.number)]);
    std::size_t cell = type_pair_index(std::min<std::size_t>(site.type, other.type),
                                       std::max<std::size_t>(site.type, other.type));
    for (DrawSet left = sampled_; left != 0; left &= left - 1, cell += type_pair_count_)
      type_pairs_[cell] += companion.draws >> std::countr_zero(left) & 1;
  }
}

BatchFigures BatchCounter::count(const RecentDraws& draws, DrawSet sampled, ChainTally& tally,
                                 std::span<std::uint32_t> alone) {
  all_ = first_draws(draws.size());
  sampled_ = sampled;
  links_by_class_ = {};
  reference_links_ = {};
  type_pairs_.assign(std::popcount(sampled) * type_pair_count_, 0);

  const SiteMap& sites = plan_->sites();
  const CellBox& region = plan_->domain().region();
  const CellBox around = region.widened(1).within(sites.held());
  for (int row = region.row0, next = around.row0; row < region.row1 && !region.empty(); ++row) {
    for (; next < std::min(row + 2, around.row1); ++next)
      draws.write_histories(sites.row(around, next), histories_);
    for (const SiteIndex index : sites.row(region, row)) {
      if (draws.had_company(index)) {
        count_site(index, tally, alone);
      } else if (!alone.empty()) {
        alone[offset(index)] += static_cast<std::uint32_t>(draws.size());
      }
    }
  }

  BatchFigures figures{.summaries = {}, .type_pairs = std::move(type_pairs_)};
  for (std::size_t draw = 0; draw < draws.size(); ++draw) {
    for (const PerDraw& links : links_by_class_) figures.summaries.push_back(links[draw]);
    figures.summaries.push_back(plan_->reference_links() - 2 * std::int64_t{reference_links_[draw]});
  }
  return figures;
}

}  // namespace compclust
