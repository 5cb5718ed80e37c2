#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include "storage/runs/run_record.hpp"

namespace compclust {

/// What happens after which step. It depends on the settings alone, never on a clock, so neither the draws
/// nor the stopping point depend on the machine. A step is one sweep of every chain; under simulated
/// tempering, the sweeps from one visit of the cold temperature to the next.
class Schedule {
 public:
  explicit Schedule(const RunSettings& settings) : warmup_(settings.warmup), thin_(settings.thin) {}

  /// Of the step that follows `steps` steps.
  [[nodiscard]] bool is_warming(std::uint64_t steps) const { return steps < warmup_; }
  [[nodiscard]] std::uint64_t draws_after(std::uint64_t steps) const {
    return steps > warmup_ ? (steps - warmup_) / thin_ : 0;
  }
  [[nodiscard]] std::uint64_t steps_for(std::uint64_t draws) const { return warmup_ + draws * thin_; }

  // Each of these tells whether something is due once `steps` steps, at least one, are done.
  [[nodiscard]] bool keeps_draw(std::uint64_t steps) const {
    return steps > warmup_ && (steps - warmup_) % thin_ == 0;
  }
  [[nodiscard]] bool ends_warmup(std::uint64_t steps) const { return steps == warmup_; }
  [[nodiscard]] bool tunes_radius(std::uint64_t steps) const {
    return steps >= 8 && std::ranges::count(radius_steps(), steps) > 0;
  }
  [[nodiscard]] bool tunes_ladder(std::uint64_t steps) const {
    return tunes_radius(steps) || steps == warmup_ * 3 / 4;
  }
  [[nodiscard]] bool tunes_overrelaxation(std::uint64_t steps) const {
    return tunes_ladder(steps) || ends_warmup(steps);
  }
  /// Running statistics gather rounding errors, which a recount clears.
  [[nodiscard]] static bool recounts(std::uint64_t steps) { return steps % 256 == 0; }
  [[nodiscard]] bool compares_chains(std::uint64_t steps) const {
    return keeps_draw(steps) && next_comparison(draws_after(steps) - 1) == draws_after(steps);
  }

  /// The next number of steps at which all chains must meet.
  [[nodiscard]] std::uint64_t next_meeting(std::uint64_t steps) const {
    for (const std::uint64_t due : radius_steps()) {
      if (due > steps) return due;
    }
    return steps < warmup_ ? warmup_ : steps_for(next_comparison(draws_after(steps)));
  }

 private:
  [[nodiscard]] std::array<std::uint64_t, 4> radius_steps() const {
    return {warmup_ / 16, warmup_ / 8, warmup_ / 4, warmup_ / 2};
  }

  /// 10, 12, 16, ... 80, 100, 125, ...: ten round numbers to a decade.
  static std::uint64_t next_comparison(std::uint64_t draws) {
    for (std::uint64_t decade = 1;; decade *= 10) {
      for (const std::uint64_t step : {100, 125, 160, 200, 250, 320, 400, 500, 640, 800}) {
        if (step * decade / 10 > draws) return step * decade / 10;
      }
    }
  }

  std::uint64_t warmup_;
  std::uint64_t thin_;
};

}  // namespace compclust
