#include "sampler/sweep/worker.hpp"

#include <algorithm>
#include <utility>

#include "sampler/clock/stopwatch.hpp"
#include "sampler/plan/settings.hpp"

namespace compclust {

Worker::Worker(const Layout& layout, const Model& model, const RunSettings& settings, Domain domain)
    : layout_(&layout),
      model_(&model),
      seed_(settings.seed),
      replicas_(replica_count(settings)),
      domain_(std::move(domain)),
      halo_(domain_),
      block_(domain_.sites(), model, domain_.geometry().block_side),
      factor_(model),
      kernel_(make_kernel(kernel_options(settings), block_)),
      delta_words_(StatisticsDelta::words(model.types()) * layout.chains * replicas_) {
  if (model.is_flexible()) {
    scatter_.emplace(model, domain_.sites(), domain_.region(), domain_.geometry().longest_link,
                     [this](std::span<std::int64_t> words) { domain_.subteam().sum(words); });
  }
  if (moves_parameters(settings) && SizeRounds::suits(model)) size_rounds_.emplace();
  for (std::uint32_t chain = 0; chain < layout.chains; ++chain) {
    for (std::uint32_t replica = 0; replica < replicas_; ++replica) {
      if (layout.subteam_of(replica) == layout.subteam_index)
        held_.push_back({chain, replica, Partition(domain_.sites())});
    }
  }
}

Partition& Worker::partition(std::uint32_t chain, std::uint32_t replica) {
  return held_[chain * (held_.size() / layout_->chains) + replica / layout_->grid.subteams].partition;
}

StatisticsDelta Worker::delta(std::uint32_t chain, std::uint32_t replica) {
  const std::size_t words = StatisticsDelta::words(model_->types());
  const double reach = domain_.geometry().longest_link;
  return {std::span(delta_words_).subspan((std::size_t{chain} * replicas_ + replica) * words, words),
          reach * reach};
}

BlockGrid Worker::draw_blocks(StreamKey key) const {
  Random random(key);
  const CellBox cells = domain_.geometry().grid.cells();
  const int side = domain_.geometry().block_side;
  // An axis that fits in one block is never cut.
  const auto shift = [&](int length) { return length <= side ? 0 : static_cast<int>(random.below(side)); };
  const int columns = shift(cells.columns());
  return {cells, side, {columns, shift(cells.rows())}};
}

void Worker::run_sparse_rounds(Held& held, ChainState& chain, std::uint32_t rounds) {
  if (!sparse_) sparse_.emplace(*model_, domain_);
  const auto [proposed, accepted] =
      sparse_->run(rounds, {seed_, Purpose::births, chain.chain, held.replica, chain.sweep}, held.partition,
                   chain.replicas[held.replica]);
  if (!domain_.subteam().is_root()) return;
  delta(held.chain, held.replica).proposed() += proposed;
  delta(held.chain, held.replica).accepted() += accepted;
}

std::uint64_t Worker::move(std::span<ChainState> states, std::optional<SparsePlan> sparse) {
  std::ranges::fill(delta_words_, 0);
  swept_.clear();
  std::uint64_t work = 0;
  for (Held& held : held_) {
    ChainState& chain = states[held.chain];
    if (chain.resting) continue;
    if (sparse && sparse->rounds > 0) run_sparse_rounds(held, chain, sparse->rounds);
    if (sparse && !sparse->updates_blocks(chain.sweep, chain.replicas[held.replica].parameters)) continue;
    const BlockGrid blocks =
        draw_blocks({seed_, Purpose::block_offset, chain.chain, held.replica, chain.sweep});
    update_blocks(held, chain, blocks, sparse && size_rounds_ && SizeRounds::is_due(*model_, chain.sweep));
    work += domain_.work_in(blocks.worked_by(domain_.region()));
    swept_.push_back({&held.partition, blocks});
  }
  return work;
}

void Worker::update_blocks(Held& held, ChainState& chain, const BlockGrid& blocks, bool moves_p) {
  Replica& replica = chain.replicas[held.replica];
  const StatisticsDelta changes = delta(held.chain, held.replica);
  factor_.set(replica.parameters, replica.power);
  kernel_->prepare(factor_);
  block_.set_sweep(chain.sweep);
  block_.set_counts(replica.statistics.counts);
  blocks.for_each(domain_.region(), [&](const CellBox& cells, std::uint64_t label) {
    Random random({seed_, Purpose::block_moves, chain.chain, held.replica, chain.sweep, label});
    block_.open(cells, held.partition, factor_, changes);
    kernel_->update(block_, random);
    block_.close();
    if (!moves_p) return;
    block_.open(cells, held.partition, factor_, changes);
    size_rounds_->pick_fringes(block_, random);
    block_.close();
  });
  if (!moves_p) return;
  Random random({seed_, Purpose::sizes, chain.chain, held.replica, chain.sweep});
  size_rounds_->run(
      block_, replica.statistics.counts, changes,
      [this](std::span<std::int64_t> words) { domain_.subteam().sum(words); }, random, replica.parameters);
}

void Worker::exchange_halo(RankProfile& profile) {
  if (domain_.subteam().size() == 1) return;
  Stopwatch clock;
  halo_.pack(swept_);
  profile.halo_seconds += clock.lap();
  halo_.transmit();
  profile.wait_seconds += clock.lap();
  halo_.unpack(swept_);
  profile.halo_seconds += clock.lap();
  profile.messages += halo_.sent().size();
  for (const Message& message : halo_.sent()) profile.bytes += message.bytes.size();
}

void Worker::draw_scatter(std::span<ChainState> states) {
  for (const Held& held : held_) {
    ChainState& chain = states[held.chain];
    if (chain.resting) continue;
    auto& [parameters, power, statistics] = chain.replicas[held.replica];
    Random random({seed_, Purpose::scatter, chain.chain, held.replica, chain.sweep});
    scatter_->update(held.partition, power, chain.scatter_overrelaxation, random, parameters, statistics);
  }
}

void Worker::recount() {
  std::ranges::fill(delta_words_, 0);
  for (const Held& held : held_) {
    delta(held.chain, held.replica).recount(domain_.sites(), domain_.region(), held.partition, *model_);
  }
}

}  // namespace compclust
