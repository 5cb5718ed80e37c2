#pragma once

#include <algorithm>
#include <cstdint>

#include "storage/runs/run_record.hpp"

namespace compclust {

/// In RunSettings::tuning, where warm-up may end early. RunSettings::warmup is then its cap, until it does.
inline constexpr const char* shortest_warmup_option = "shortest-warmup";

/// What happens after which step. It depends on the settings alone, never on a clock, so neither the draws
/// nor the stopping point depend on the machine. A step is one sweep of every chain; under simulated
/// tempering, the sweeps from one visit of the cold temperature to the next.
class Schedule {
 public:
  /// The settings must outlive it.
  explicit Schedule(const RunSettings& settings) : settings_(&settings) {}

  /// Of the step that follows `steps` steps.
  [[nodiscard]] bool is_warming(std::uint64_t steps) const { return steps < warmup(); }
  [[nodiscard]] std::uint64_t draws_after(std::uint64_t steps) const {
    return steps > warmup() ? (steps - warmup()) / settings_->thin : 0;
  }
  [[nodiscard]] std::uint64_t steps_for(std::uint64_t draws) const {
    return warmup() + draws * settings_->thin;
  }
  /// 0 where the length of warm-up is given.
  [[nodiscard]] std::uint64_t shortest_warmup() const {
    const auto found = settings_->tuning.find(shortest_warmup_option);
    return found == settings_->tuning.end() ? 0 : static_cast<std::uint64_t>(found->second);
  }

  // Each of these tells whether something is due once `steps` steps, at least one, are done.
  [[nodiscard]] bool keeps_draw(std::uint64_t steps) const {
    return steps > warmup() && (steps - warmup()) % settings_->thin == 0;
  }
  [[nodiscard]] bool ends_warmup(std::uint64_t steps) const { return steps == warmup(); }
  [[nodiscard]] bool tunes_radius(std::uint64_t steps) const {
    return steps >= 8 && steps < warmup() && next_tuning(steps - 1) == steps;
  }
  [[nodiscard]] bool may_end_warmup(std::uint64_t steps) const {
    return shortest_warmup() > 0 && steps >= shortest_warmup() && tunes_radius(steps);
  }
  [[nodiscard]] bool tunes_ladder(std::uint64_t steps) const {
    return tunes_radius(steps) || steps == warmup() * 3 / 4;
  }
  [[nodiscard]] bool tunes_overrelaxation(std::uint64_t steps) const {
    return tunes_ladder(steps) || (ends_warmup(steps) && shortest_warmup() == 0);
  }
  /// Running statistics gather rounding errors, which a recount clears.
  [[nodiscard]] static bool recounts(std::uint64_t steps) { return steps % 256 == 0; }
  [[nodiscard]] bool compares_chains(std::uint64_t steps) const {
    return keeps_draw(steps) && next_comparison(draws_after(steps) - 1) == draws_after(steps);
  }

  /// The next number of steps at which all chains must meet.
  [[nodiscard]] std::uint64_t next_meeting(std::uint64_t steps) const {
    return steps < warmup() ? next_tuning(steps) : steps_for(next_comparison(draws_after(steps)));
  }

 private:
  [[nodiscard]] std::uint64_t warmup() const { return settings_->warmup; }

  /// The end of warm-up if no tuning is left.
  [[nodiscard]] std::uint64_t next_tuning(std::uint64_t steps) const {
    if (const std::uint64_t shortest = shortest_warmup()) {
      // Doubling up to the shortest warm-up, and then by a half and a third in turn.
      for (std::uint64_t due = 8; due < warmup(); due *= 2) {
        if (due > steps && 8 * due >= shortest) return due;
        if (const std::uint64_t between = due * 3 / 2; between > steps && between >= shortest)
          return std::min(between, warmup());
      }
      return warmup();
    }
    for (const std::uint64_t share : {16, 8, 4, 2}) {
      if (warmup() / share > steps) return warmup() / share;
    }
    return warmup();
  }

  /// 10, 12, 16, ... 80, 100, 125, ...: ten round numbers to a decade.
  static std::uint64_t next_comparison(std::uint64_t draws) {
    for (std::uint64_t decade = 1;; decade *= 10) {
      for (const std::uint64_t step : {100, 125, 160, 200, 250, 320, 400, 500, 640, 800}) {
        if (step * decade / 10 > draws) return step * decade / 10;
      }
    }
  }

  const RunSettings* settings_;
};

}  // namespace compclust
