#include "sampler/sweep/team.hpp"

#include <algorithm>
#include <utility>

#include "sampler/clock/stopwatch.hpp"
#include "sampler/plan/settings.hpp"

namespace compclust {

namespace {

Statistics blank_statistics(const Model& model) {
  return {.counts = std::vector<std::int64_t>(model.types()),
          .set_counts = std::vector<std::int64_t>(blank_parameters(model.priors()).log_marks.size())};
}

}  // namespace

ChainState blank_state(std::uint32_t chain, const Model& model, const RunSettings& settings) {
  const Replica replica{blank_parameters(model.priors()), 1, blank_statistics(model)};
  return {.chain = chain, .replicas = std::vector(replica_count(settings), replica)};
}

Team::Team(const Layout& layout, const Model& model, const RunSettings& settings, Domain domain,
           double closest_pair)
    : layout_(&layout),
      model_(&model),
      settings_(&settings),
      closest_pair_(closest_pair),
      worker_(std::make_unique<Worker>(layout, model, settings, std::move(domain))) {
  for (std::uint32_t chain = 0; chain < layout.chains; ++chain) {
    states_.push_back(blank_state(layout.first_chain + chain, model, settings));
    if (layout.is_coordinator()) coordinators_.emplace_back(model, settings);
  }
}

void Team::sweep(std::uint64_t steps) {
  move_partitions(sparse_plan_);
  if (model_->is_flexible()) draw_scatter();
  Stopwatch clock;
  sum_statistics();
  for (std::uint32_t chain = 0; chain < coordinators_.size(); ++chain) {
    ChainState& state = states_[chain];
    if (state.resting) continue;
    const StatisticsDelta cold = worker_->delta(chain, state.cold_replica);
    if (state.replicas[state.cold_replica].power == 1)
      coordinators_[chain].count_moves(cold.proposed(), cold.accepted());
    coordinators_[chain].advance(state, steps);
  }
  broadcast_states();
  (layout_->team.size() == 1 ? profile_.move_seconds : profile_.wait_seconds) += clock.lap();
  ++profile_.sweeps;
}

void Team::move_partitions(std::optional<SparsePlan> sparse) {
  const Stopwatch clock;
  profile_.work += worker_->move(states_, sparse);
  profile_.move_seconds += clock.seconds();
  worker_->exchange_halo(profile_);
}

void Team::draw_scatter() {
  const Stopwatch clock;
  worker_->draw_scatter(states_);
  if (layout_->grid.subteams > 1) {
    collect_scatter(layout_->team, states_, [&](std::uint32_t replica) {
      return layout_->subteam.is_root() && layout_->subteam_of(replica) == layout_->subteam_index;
    });
  }
  profile_.move_seconds += clock.seconds();
}

void Team::sum_statistics() {
  worker_->send_deltas();
  for (std::uint32_t chain = 0; chain < coordinators_.size(); ++chain) {
    if (!states_[chain].resting) enter_deltas(chain);
  }
}

void Team::step(std::uint64_t steps) {
  for (ChainState& each : states_) each.resting = false;
  while (!all_rest()) sweep(steps);
  if (Schedule::recounts(steps + 1)) recount();
}

void Team::settle(const std::function<double(const ChainState&, int)>& power) {
  for (int sweeps = 0;; ++sweeps) {
    for (std::uint32_t chain = 0; chain < coordinators_.size(); ++chain) {
      ChainState& state = states_[chain];
      if (sweeps > 0 && state.resting) continue;
      const double next = power(state, sweeps);
      state.resting = next == 0;
      ++state.sweep;
      for (Replica& replica : state.replicas) replica.power = next;
      if (state.resting) coordinators_[chain].set_powers(state);
    }
    broadcast_states();
    if (all_rest()) return;
    move_partitions(std::nullopt);
    sum_statistics();
  }
}

bool Team::all_rest() const { return std::ranges::all_of(states_, &ChainState::resting); }

void Team::enter_deltas(std::uint32_t chain) {
  for (std::uint32_t replica = 0; replica < states_[chain].replicas.size(); ++replica) {
    Statistics& statistics = states_[chain].replicas[replica].statistics;
    worker_->delta(chain, replica).add_to(statistics);
    // Rounding must not take S below the least that so many merges can give, where σ would collapse.
    const auto merges = static_cast<double>(statistics.merges());
    statistics.spread =
        merges == 0 ? 0 : std::max(statistics.spread, merges * closest_pair_ * closest_pair_ / 2);
  }
}

void Team::recount() {
  worker_->recount();
  worker_->send_deltas();
  for (std::uint32_t chain = 0; chain < coordinators_.size(); ++chain) {
    for (Replica& replica : states_[chain].replicas) replica.statistics = blank_statistics(*model_);
    enter_deltas(chain);
  }
  broadcast_states();
}

void Team::rebuild(const Geometry& geometry) {
  const SiteShare share = domain().owned_share();
  std::vector<std::vector<PointNumber>> labels;
  for (const Worker::Held& held : worker_->held()) {
    labels.push_back(admissible_labels(domain().sites(), domain().region(), held.partition, geometry.radius));
  }
  worker_.reset();
  worker_ =
      std::make_unique<Worker>(*layout_, *model_, *settings_, Domain(layout_->subteam, geometry, share));
  for (std::size_t at = 0; at < labels.size(); ++at) {
    worker_->held()[at].partition = Partition(domain().sites(), domain().deliver(share.sites, labels[at]));
  }
  recount();
}

}  // namespace compclust
