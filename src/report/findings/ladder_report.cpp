#include "report/findings/ladder_report.hpp"

#include <algorithm>
#include <cmath>

namespace compclust {

bool LadderReport::is_too_short() const {
  constexpr double lowest_useful_rate = 0.2;
  return ends_short() ||
         std::ranges::any_of(swap_rates, [](double rate) { return !(rate >= lowest_useful_rate); });
}

std::uint64_t LadderReport::advised_temperatures() const {
  if (ends_short()) {
    // Rungs are about evenly spaced in the logarithm of the power.
    const double stretch = std::log(wanted_power) / std::min(std::log(powers.back()), -1e-6);
    return static_cast<std::uint64_t>(std::ceil(stretch * static_cast<double>(powers.size())));
  }
  // A rejection rate cannot exceed 1, so a short ladder understates its barrier.
  return std::max(2 * powers.size(), static_cast<std::size_t>(std::ceil(2 * std::fmax(barrier, 0))) + 1);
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
  report.powers = chain_mean(&TemperingRecord::powers);
  const auto wanted = header.settings.tuning.find("hottest");
  report.wanted_power = wanted == header.settings.tuning.end() ? report.powers.back() : wanted->second;
  report.swap_rates = chain_mean(&TemperingRecord::swap_rates);
  for (const TemperingRecord& chain : header.tempering) report.round_trips.push_back(chain.round_trips);
  for (const double rate : report.swap_rates) report.barrier += 1 - rate;
  return report;
}

}  // namespace compclust
