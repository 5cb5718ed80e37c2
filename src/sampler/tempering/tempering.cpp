#include "sampler/tempering/tempering.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>

#include "sampler/plan/settings.hpp"

namespace compclust {

namespace {

/// With good weights a step takes one sweep a rung on average.
constexpr std::uint64_t most_sweeps_a_rung = 20'000;

/// In warm-up, simulated tempering is led down the ladder and back, about once in the shortest round of
/// tuning.
std::uint32_t guided_rung(std::uint64_t sweep, std::size_t rungs, std::uint64_t warmup) {
  const std::uint64_t stay = std::max<std::uint64_t>(8, warmup / 32);
  const std::uint64_t place = sweep / stay % (2 * rungs);
  return static_cast<std::uint32_t>(place < rungs ? place : 2 * rungs - 1 - place);
}

}  // namespace

Tempering::Tempering(const RunSettings& settings)
    : warmup_(settings.warmup),
      ladder_(settings.temperatures, hottest_power(settings)),
      rungs_(replica_count(settings)),
      last_ends_(rungs_.size()),
      acceptances_(ladder_.rungs() - 1),
      attempts_(ladder_.rungs() - 1) {
  std::iota(rungs_.begin(), rungs_.end(), 0);
}

std::uint32_t Tempering::coldest_replica() const {
  return static_cast<std::uint32_t>(std::ranges::min_element(rungs_) - rungs_.begin());
}

bool Tempering::move(std::span<const double> log_likelihoods, std::uint64_t sweep, bool warming,
                     Random& random) {
  for (std::size_t replica = 0; warming && replica < rungs_.size(); ++replica) {
    ladder_.observe(rungs_[replica], log_likelihoods[replica]);
  }
  bool ends_step = true;
  if (rungs_.size() > 1) {
    swap_neighbours(log_likelihoods, sweep, random);
  } else if (warming) {
    rungs_.front() = guided_rung(sweep, ladder_.rungs(), warmup_);
    ends_step = sweeps_in_step_ + 1 == ladder_.rungs();
  } else {
    walk(log_likelihoods.front(), random);
    ends_step = rungs_.front() == 0;
  }
  count_round_trips();
  sweeps_in_step_ = ends_step ? 0 : sweeps_in_step_ + 1;
  if (sweeps_in_step_ > most_sweeps_a_rung * ladder_.rungs()) {
    throw std::runtime_error(
        "simulated tempering does not return to the posterior, so its weights are poor; "
        "give a longer --warmup, a larger --hottest, or --tempering parallel");
  }
  return ends_step;
}

bool Tempering::accepts(std::size_t upper_rung, double log_odds, Random& random) {
  const double chance = std::exp(std::min(0.0, log_odds));
  acceptances_[upper_rung] += chance;
  ++attempts_[upper_rung];
  return random.uniform() < chance;
}

// Even and odd pairs take turns, so a replica keeps its direction until a swap fails (Okabe et al., 2001).
void Tempering::swap_neighbours(std::span<const double> log_likelihoods, std::uint64_t sweep,
                                Random& random) {
  std::vector<std::size_t> replica_on(rungs_.size());
  for (std::size_t replica = 0; replica < rungs_.size(); ++replica) replica_on[rungs_[replica]] = replica;
  for (std::size_t rung = sweep % 2; rung + 1 < rungs_.size(); rung += 2) {
    const std::size_t cold = replica_on[rung];
    const std::size_t hot = replica_on[rung + 1];
    const double log_odds = (power(cold) - power(hot)) * (log_likelihoods[hot] - log_likelihoods[cold]);
    if (accepts(rung, log_odds, random)) std::swap(rungs_[cold], rungs_[hot]);
  }
}

// A lifted walk: it turns round only when a move fails.
void Tempering::walk(double log_likelihood, Random& random) {
  const std::uint32_t from = rungs_.front();
  const std::int64_t to = std::int64_t{from} + direction_;
  const auto log_mass = [&](std::size_t rung) {
    return ladder_.powers()[rung] * log_likelihood + ladder_.log_weight(rung);
  };
  if (to >= 0 && to < std::ssize(ladder_.powers()) &&
      accepts(std::min<std::int64_t>(from, to), log_mass(to) - log_mass(from), random)) {
    rungs_.front() = static_cast<std::uint32_t>(to);
  } else {
    direction_ = -direction_;
  }
}

void Tempering::count_round_trips() {
  for (std::size_t replica = 0; replica < rungs_.size(); ++replica) {
    int& last_end = last_ends_[replica];
    if (rungs_[replica] == 0) {
      round_trips_ += last_end == -1 ? 1 : 0;
      last_end = 1;
    } else if (rungs_[replica] + 1 == ladder_.rungs() && last_end == 1) {
      last_end = -1;
    }
  }
}

void Tempering::end_warmup() {
  ladder_.estimate_weights();
  std::ranges::fill(last_ends_, 0);
  std::ranges::fill(acceptances_, 0);
  std::ranges::fill(attempts_, 0);
  round_trips_ = 0;
}

TemperingRecord Tempering::record() const {
  TemperingRecord record{ladder_.powers(), acceptances_, round_trips_};
  for (std::size_t rung = 0; rung < attempts_.size(); ++rung)
    record.swap_rates[rung] /= std::max(1.0, attempts_[rung]);
  return record;
}

void Tempering::archive(Archive& archive) {
  ladder_.archive(archive);
  archive("rungs", rungs_);
  archive("last_ladder_ends", last_ends_);
  archive("walk_direction", direction_);
  archive("swap_acceptances", acceptances_);
  archive("swap_attempts", attempts_);
  archive("round_trips", round_trips_);
}

}  // namespace compclust
