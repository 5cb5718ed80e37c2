#include "storage/runs/ladder_report.hpp"

#include <algorithm>
#include <cmath>

namespace compclust {

bool LadderReport::has_bottleneck() const {
  constexpr double lowest_useful_rate = 0.2;
  return std::ranges::any_of(swap_rates, [](double rate) { return !(rate >= lowest_useful_rate); });
}

std::uint64_t LadderReport::advised_temperatures() const {
  // A rejection rate cannot exceed 1, so a short ladder understates its barrier.
  const double stretch =
      ends_short() ? std::log(hottest_asked) / std::log(std::min(powers.back(), 0.9999)) : 1;
  const double rungs = std::fmax(2 * barrier, static_cast<double>(powers.size() - 1)) * stretch + 1;
  return std::max(2 * powers.size(), static_cast<std::size_t>(std::ceil(rungs)));
}

std::optional<LadderReport> report_ladder(const RunHeader& header) {
  if (header.tempering.empty() || header.tempering.front().swap_rates.empty() || header.progress.draws == 0) {
    return std::nullopt;
  }
  const auto chain_mean = [&header](std::vector<double> TemperingRecord::*figures) {
    std::vector<double> mean((header.tempering.front().*figures).size());
    for (std::size_t rung = 0; rung < mean.size(); ++rung) {
      for (const TemperingRecord& chain : header.tempering) mean[rung] += (chain.*figures).at(rung);
      mean[rung] /= static_cast<double>(header.tempering.size());
    }
    return mean;
  };
  LadderReport report;
  const auto asked = header.settings.tuning.find("hottest");
  if (asked != header.settings.tuning.end()) report.hottest_asked = asked->second;
  report.powers = chain_mean(&TemperingRecord::powers);
  report.swap_rates = chain_mean(&TemperingRecord::swap_rates);
  for (const TemperingRecord& chain : header.tempering) report.round_trips.push_back(chain.round_trips);
  for (const double rate : report.swap_rates) report.barrier += 1 - rate;
  return report;
}

}  // namespace compclust
