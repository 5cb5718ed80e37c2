#include "sampler/team.hpp"

#include <algorithm>
#include <utility>

#include "sampler/settings.hpp"
#include "sampler/stopwatch.hpp"

namespace compclust {

Orders blank_orders(std::uint32_t chain, const Model& model, const RunSettings& settings) {
  Replica replica;
  replica.parameters.log_p.resize(model.types());
  replica.statistics.counts.resize(model.types());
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
    orders_.push_back(blank_orders(layout.first_chain + chain, model, settings));
    if (layout.is_coordinator()) coordinators_.emplace_back(model, settings);
  }
}

void Team::sweep(const std::function<void(std::uint32_t)>& coordinate) {
  Stopwatch clock;
  profile_.work += worker_->move(orders_);
  profile_.move_seconds += clock.lap();
  worker_->exchange_halo(profile_);
  clock.lap();
  worker_->send_ledgers();
  for (std::uint32_t chain = 0; chain < coordinators_.size(); ++chain) {
    if (orders_[chain].resting) continue;
    enter_ledgers(chain);
    coordinate(chain);
  }
  broadcast_orders();
  (layout_->team.size() == 1 ? profile_.move_seconds : profile_.wait_seconds) += clock.lap();
  ++profile_.sweeps;
}

void Team::step(std::uint64_t steps) {
  for (Orders& each : orders_) each.resting = false;
  while (!all_rest()) {
    sweep([&](std::uint32_t chain) {
      Orders& orders = orders_[chain];
      const Ledger cold = worker_->ledger(chain, orders.cold_replica);
      if (orders.replicas[orders.cold_replica].power == 1)
        coordinators_[chain].count_moves(cold.proposed(), cold.accepted());
      coordinators_[chain].advance(orders, steps);
    });
  }
  if (Schedule::takes_census(steps + 1)) take_census();
}

void Team::settle(const std::function<double(const Orders&, int)>& power) {
  int sweeps = 0;
  const auto give_orders = [&](std::uint32_t chain) {
    Orders& orders = orders_[chain];
    const double next = power(orders, sweeps);
    orders.resting = next == 0;
    ++orders.sweep;
    for (Replica& replica : orders.replicas) replica.power = next;
    if (orders.resting) coordinators_[chain].set_powers(orders);
  };
  for (std::uint32_t chain = 0; chain < coordinators_.size(); ++chain) give_orders(chain);
  broadcast_orders();
  for (sweeps = 1; !all_rest(); ++sweeps) sweep(give_orders);
}

bool Team::all_rest() const { return std::ranges::all_of(orders_, &Orders::resting); }

void Team::enter_ledgers(std::uint32_t chain) {
  for (std::uint32_t replica = 0; replica < orders_[chain].replicas.size(); ++replica) {
    Statistics& statistics = orders_[chain].replicas[replica].statistics;
    worker_->ledger(chain, replica).add_to(statistics);
    // Rounding must not take S below the least that so many merges can give, where σ would collapse.
    const auto merges = static_cast<double>(statistics.merges());
    statistics.spread =
        merges == 0 ? 0 : std::max(statistics.spread, merges * closest_pair_ * closest_pair_ / 2);
  }
}

void Team::take_census() {
  worker_->take_census();
  worker_->send_ledgers();
  for (std::uint32_t chain = 0; chain < coordinators_.size(); ++chain) {
    for (Replica& replica : orders_[chain].replicas)
      replica.statistics = {std::vector<std::int64_t>(model_->types())};
    enter_ledgers(chain);
  }
  broadcast_orders();
}

void Team::rebuild(const Geometry& geometry) {
  const std::vector<Site> share = domain().owned_sites();
  std::vector<std::vector<PointNumber>> labels;
  for (const Worker::Held& held : worker_->held()) {
    labels.push_back(admissible_labels(domain().sites(), domain().region(), held.partition, geometry.radius));
  }
  worker_.reset();
  worker_ = std::make_unique<Worker>(*layout_, *model_, *settings_, Domain(layout_->lane, geometry, share));
  for (std::size_t at = 0; at < labels.size(); ++at) {
    worker_->held()[at].partition = Partition(domain().sites(), domain().deliver(share, labels[at]));
  }
  take_census();
}

}  // namespace compclust
