#include "sampler/run/run.hpp"

#include <algorithm>

#include "analysis/convergence.hpp"
#include "sampler/checkpoint/coordinator_state.hpp"
#include "sampler/checkpoint/piece_gatherer.hpp"
#include "sampler/clock/stopwatch.hpp"
#include "sampler/plan/settings.hpp"
#include "sampler/run/warmup.hpp"
#include "storage/runs/quantity.hpp"
#include "storage/runs/run_writer.hpp"
#include "storage/runs/still_chains.hpp"

namespace compclust {

void Run::advance(std::uint64_t most) {
  const Stopwatch clock;
  RunProgress& progress = header_.progress;
  const bool warming = schedule_.is_warming(progress.sweeps);
  const std::uint64_t last = std::min({progress.sweeps + most, schedule_.next_meeting(progress.sweeps),
                                       schedule_.steps_for(progress.target_draws)});
  while (progress.sweeps < last) {
    team_->step(progress.sweeps);
    if (!schedule_.keeps_draw(++progress.sweeps)) continue;
    if (!tallies_) tallies_.emplace(*team_, header_);
    tallies_->add_draw();
    ++progress.draws;
  }
  if (tallies_ && progress.draws == progress.target_draws) tallies_->catch_up();
  if (schedule_.tunes_radius(last)) tune();
  if (schedule_.ends_warmup(last)) team_->profile() = {};
  if (schedule_.compares_chains(last)) compare_and_judge();
  if (!is_finished() && progress.draws == progress.target_draws) finish();

  const Stopwatch waiting;
  (warming ? progress.warmup_seconds : progress.sampling_seconds) += world().max(clock.seconds());
  team_->profile().wait_seconds += waiting.seconds();
}

void Run::tune() {
  const std::uint64_t steps = header_.progress.sweeps;
  const WarmupReview review(*team_, header_.settings.chains);
  const bool is_new_radius = tune_radius();
  if (moves_parameters(header_.settings) && model_->factorises() && header_.priors.fixed_p.empty())
    team_->sparse_plan() = review.sparse_plan(model_->points());
  // The coordinators close their warm-up within a sweep, so it takes one more.
  if (!is_new_radius && schedule_.may_end_warmup(steps) && review.have_settled(model_->points()))
    header_.settings.warmup = steps + 1;
}

bool Run::tune_radius() {
  double high_reach = 0;
  for (Coordinator& coordinator : team_->coordinators())
    high_reach = std::max(high_reach, coordinator.take_high_reach());
  high_reach = world().max(high_reach);
  RunSettings& settings = header_.settings;
  const bool reach_is_known = header_.priors.fixed_sigma && header_.priors.offsets == Offsets::none;
  if (!settings.r_max_is_automatic || reach_is_known || high_reach == 0) return false;
  const double radius = planner_.radius_for(high_reach, settings);
  // Shrinking breaks clusters into singletons, which a p[1] of 0 forbids.
  const bool may_shrink = header_.priors.fixed_p.empty() || header_.priors.fixed_p.front() > 0;
  if (radius < 1.02 * settings.r_max && (radius > 0.9 * settings.r_max || !may_shrink)) return false;
  settings.r_max = radius;
  team_->rebuild(planner_.geometry(header_));
  return true;
}

Disagreement Run::compare_chains() {
  if (header_.progress.draws == 0) return {undefined, 0};
  return compclust::compare_chains(*team_, chain_tallies(), header_.progress.draws);
}

void Run::compare_and_judge() {
  const Disagreement disagreement = compare_chains();
  RunProgress& progress = header_.progress;
  if (header_.settings.chains > 1) header_.disagreement.push_back({progress.draws, disagreement.largest});
  const double margin =
      disagreement.largest /
      link_disagreement_threshold(header_.settings.chains, progress.draws, disagreement.links);
  if (stops_when_converged_ && is_long_enough(header_.pattern, progress.draws, margin) &&
      has_converged(disagreement)) {
    progress.status = RunStatus::converged;
  }
}

void Run::finish() {
  header_.progress.status = !stops_when_converged_ ? RunStatus::complete
                            : has_converged()      ? RunStatus::converged
                                                   : RunStatus::capped;
}

bool Run::has_converged() { return has_converged(compare_chains()); }

bool Run::has_converged(const Disagreement& disagreement) {
  if (!links_agree(header_.settings.chains, header_.progress.draws, disagreement.largest, disagreement.links))
    return false;
  ConvergenceEvidence evidence =
      convergence_evidence(header_, compclust::gather_draws(*team_, header_, bears_on_convergence));
  evidence.link_disagreement = disagreement.largest;
  evidence.links = disagreement.links;
  return world().any(world().is_root() && compclust::has_converged(evidence)) && !is_stuck();
}

bool Run::is_stuck() {
  const std::vector<ChainDraws> draws = gather_draws();
  StillChains still(header_, draws);
  if (!world().any(world().is_root() && still.needs_pieces())) return false;
  gather_coordinator_state(*team_, header_);
  for_each_piece([&](const RunPiece& piece) { still.add(piece); });
  return world().any(world().is_root() && still.judge().is_stuck());
}

std::vector<ChainTally>& Run::chain_tallies() { return tallies_ ? tallies_->chains() : no_tallies_; }

std::vector<ChainDraws> Run::gather_draws() {
  if (tallies_) tallies_->catch_up();
  return compclust::gather_draws(*team_, header_);
}

void Run::for_each_piece(const std::function<void(RunPiece&)>& visit) {
  PieceGatherer gatherer(*team_, chain_tallies(), header_);
  for (std::size_t first = 0; first < model_->points(); first += piece_points) {
    RunPiece piece = gatherer.gather(first, 1);
    world().on_root([&] {
      piece.rows = rows_.part(first, piece.points.size());
      visit(piece);
    });
  }
}

void Run::save(const RunFile& file, RunStatus status) {
  const Stopwatch clock;
  const std::vector<ChainDraws> draws = gather_draws();
  gather_coordinator_state(*team_, header_);
  commit_.finish();
  RunHeader header = header_;
  header.progress.status = status;
  world().on_root([&] { file.confirm_claim(); });
  auto writer = std::make_unique<RunWriter>(file.path(), header, draws, world());
  PieceGatherer(*team_, chain_tallies(), header_).write(*writer, rows_);
  if (tallies_) tallies_->save_sets(*writer);
  commit_.start(std::move(writer), file, clock.seconds());
  if (status != RunStatus::running) commit_.finish();
  team_->profile().io_seconds += clock.seconds();
}

}  // namespace compclust
