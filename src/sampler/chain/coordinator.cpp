#include "sampler/chain/coordinator.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/series.hpp"
#include "model/cluster_factor.hpp"
#include "model/conditionals.hpp"
#include "model/truncation.hpp"

namespace compclust {

namespace {

constexpr std::size_t most_recent_sweeps = 4096;

}  // namespace

Coordinator::Coordinator(const Model& model, const RunSettings& settings)
    : model_(&model),
      seed_(settings.seed),
      overrelaxes_(settings.kernel == "auto"),
      schedule_(settings),
      tempering_(settings) {}

void Coordinator::advance(ChainState& state, std::uint64_t steps) {
  for (std::uint32_t at = 0; at < state.replicas.size(); ++at) {
    Replica& replica = state.replicas[at];
    Random random({seed_, Purpose::parameters, state.chain, at, state.sweep});
    draw_parameters(*model_, replica.statistics, replica.power, overrelaxation_.strengths(), random,
                    replica.parameters);
  }
  const bool warming = schedule_.is_warming(steps);
  if (warming && tempering_.rung(state.cold_replica) == 0) observe_warmup(state.replicas[state.cold_replica]);
  state.resting = temper(state, warming);
  if (state.resting) end_step(state.replicas[state.cold_replica], steps + 1);
  set_powers(state);
  state.scatter_overrelaxation = overrelaxation_.strengths().scatter();
  ++state.sweep;
}

bool Coordinator::temper(ChainState& state, bool warming) {
  if (!tempering_.is_active()) return true;
  std::vector<double> log_likelihoods;
  log_likelihoods.reserve(state.replicas.size());
  for (const Replica& replica : state.replicas) {
    log_likelihoods.push_back(log_likelihood(*model_, replica.parameters, replica.statistics));
  }
  Random random({seed_, Purpose::temperature_swap, state.chain, 0, state.sweep});
  const bool ends_step = tempering_.move(log_likelihoods, state.sweep, warming, random);
  state.cold_replica = tempering_.coldest_replica();
  return ends_step;
}

void Coordinator::set_powers(ChainState& state) const {
  for (std::size_t at = 0; at < state.replicas.size(); ++at) state.replicas[at].power = tempering_.power(at);
}

void Coordinator::count_moves(std::int64_t proposed, std::int64_t accepted) {
  proposed_ += proposed;
  accepted_ += accepted;
}

void Coordinator::observe_warmup(const Replica& cold) {
  if (overrelaxes_) overrelaxation_.observe(model_->priors(), cold.statistics);
  if (recent_sigmas_.size() == most_recent_sweeps) {
    recent_sigmas_.erase(recent_sigmas_.begin(), recent_sigmas_.begin() + most_recent_sweeps / 2);
  }
  recent_sigmas_.push_back(usual_reach(cold.parameters) / radius_in_sigmas);
  if (const std::size_t most = most_recent_sweeps * trace_width; warmup_trace_.size() == most)
    warmup_trace_.erase(warmup_trace_.begin(), warmup_trace_.begin() + most / 2);
  warmup_trace_.insert(warmup_trace_.end(),
                       {recent_sigmas_.back(), static_cast<double>(cold.statistics.clusters()),
                        log_likelihood(*model_, cold.parameters, cold.statistics)});
}

void Coordinator::end_step(const Replica& cold, std::uint64_t steps) {
  if (schedule_.keeps_draw(steps)) return keep_draw(cold);
  if (schedule_.tunes_ladder(steps)) tempering_.ladder().space_rungs();
  if (schedule_.tunes_overrelaxation(steps)) overrelaxation_.tune();
  if (schedule_.ends_warmup(steps)) {
    tempering_.end_warmup();
    recent_sigmas_.clear();
    warmup_trace_.clear();
    proposed_ = accepted_ = 0;
  }
}

void Coordinator::keep_draw(const Replica& cold) {
  const auto& [parameters, power, statistics] = cold;
  for_each_parameter(parameters, [&](Variable variable, std::span<const double> values) {
    if (!variable.is_kept()) return;
    std::vector<double>& series = draws_[variable.name];
    for (const double value : values) series.push_back(variable.is_logarithm ? std::exp(value) : value);
  });
  if (!model_->factorises()) draws_["lambda"].back() = undefined;
  // As it was given, not by way of its logarithm.
  std::ranges::copy_backward(model_->priors().fixed_p, draws_["p"].end());
  draws_.n_clusters.push_back(static_cast<std::uint32_t>(statistics.clusters()));
  for (std::size_t at = 0; at < model_->types(); ++at)
    draws_.y.push_back(static_cast<std::uint32_t>((at + 1) * statistics.counts[at]));
  if (!statistics.set_counts.empty())
    draws_.set_counts.insert(draws_.set_counts.end(), statistics.set_counts.begin() + 1,
                             statistics.set_counts.end());
  draws_.log_posterior.push_back(log_likelihood(*model_, parameters, statistics) +
                                 model_->log_prior(parameters));
  draws_.acceptance_rate.push_back(
      proposed_ == 0 ? undefined : static_cast<double>(accepted_) / static_cast<double>(proposed_));
  proposed_ = accepted_ = 0;
}

double Coordinator::take_high_reach() {
  std::vector<double> latter(recent_sigmas_.begin() + std::ssize(recent_sigmas_) / 2, recent_sigmas_.end());
  recent_sigmas_.clear();
  std::ranges::sort(latter);
  return latter.empty() ? 0 : radius_in_sigmas * quantile(latter, 0.975);
}

void Coordinator::archive(Archive& archive, ChainState& state) {
  archive("sweep", state.sweep);
  archive("cold_replica", state.cold_replica);
  for (Replica& replica : state.replicas) {
    archive("power", replica.power);
    for_each_parameter(replica.parameters, [&](Variable variable, std::span<double> values) {
      const std::string name = std::string(variable.is_logarithm ? "log_" : "") + variable.name;
      if (std::size_t length = values.size(); variable.shape != Shape::scalar) archive(name, length);
      for (double& value : values) archive(name, value);
    });
    archive("cluster_counts", replica.statistics.counts);
    archive("spread", replica.statistics.spread);
    archive("log_density", replica.statistics.log_density);
  }
  tempering_.archive(archive);
  overrelaxation_.archive(archive);
  state.scatter_overrelaxation = overrelaxation_.strengths().scatter();
  archive("recent_sigmas", recent_sigmas_);
  archive("warmup_trace", warmup_trace_);
  archive("proposed", proposed_);
  archive("accepted", accepted_);
}

}  // namespace compclust
