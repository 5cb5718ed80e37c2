#include "sampler/tally/tallies.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "sampler/clock/stopwatch.hpp"

namespace compclust {

namespace {

constexpr std::uint64_t shortest_type_pair_stride = 8;
constexpr std::size_t links_a_reduction = 1 << 16;

std::array<Message, 2> messages_of(Partition& partition, int rank) {
  return {Message{rank, std::as_writable_bytes(std::span(partition.lead.values))},
          Message{rank, std::as_writable_bytes(std::span(partition.size.values))}};
}

void drop_rows_off_stride(ChainDraws& draws, std::uint64_t stride, std::size_t pairs) {
  std::size_t kept = 0;
  for (std::size_t row = 0; row < draws.type_pair_draws.size(); ++row) {
    if (draws.type_pair_draws[row] % stride != 0) continue;
    if (kept != row)
      std::copy_n(&draws.type_pair_counts[row * pairs], pairs, &draws.type_pair_counts[kept * pairs]);
    draws.type_pair_draws[kept++] = draws.type_pair_draws[row];
  }
  draws.type_pair_draws.resize(kept);
  draws.type_pair_counts.resize(kept * pairs);
}

/// Among `count` pairs from `first`, those that a chain on any of these ranks has linked. Under a wide radius
/// they are few.
void list_linked_pairs(const Communicator& ranks, const std::vector<ChainTally>& chains, std::size_t first,
                       std::size_t count, std::vector<std::size_t>& linked) {
  std::vector<std::uint64_t> words((count + 63) / 64);
  for (const ChainTally& chain : chains) {
    for (std::size_t word = 0; word < words.size(); ++word)
      words[word] |= chain.linked_bits()[first / 64 + word];
  }
  const std::vector<std::uint64_t> all = ranks.all_gather(words);
  for (std::size_t at = 0; at < all.size(); ++at) words[at % words.size()] |= all[at];
  linked.clear();
  for (std::size_t word = 0; word < words.size(); ++word) {
    for (std::uint64_t bits = words[word]; bits != 0; bits &= bits - 1)
      linked.push_back(first + 64 * word + std::countr_zero(bits));
  }
}

}  // namespace

Tallies::Tallies(Team& team, const RunHeader& header)
    : team_(&team),
      header_(&header),
      types_(header.pattern.types.size()),
      batch_draws_(batch_draws(header.pattern.point_count / team.layout().grid.regions)),
      counted_(header.progress.draws) {
  if (team.layout().subteam_index != 0) return;
  const SiteMap& sites = team.domain().sites();
  counter_.emplace(plan_.emplace(team.domain(), header.pattern.point_count), types_);
  if (counts_sets())
    sets_.emplace(team.domain(), header.pattern, team.layout().chains, most_set_rows(header.pattern));
  for (std::uint32_t chain = 0; chain < team.layout().chains; ++chain) {
    recent_.emplace_back(sites.size(), batch_draws_);
    chains_.emplace_back(*plan_, chain == 0);
  }
  if (team.layout().grid.subteams > 1) fetched_.emplace(sites);
}

/// Nothing outside the first subteam.
const Partition* Tallies::fetch_cold_partition(std::uint32_t chain) {
  const Layout& layout = team_->layout();
  const std::uint32_t replica = team_->states()[chain].cold_replica;
  const int subteam = layout.subteam_of(replica);
  if (subteam == layout.subteam_index) {
    Partition& partition = team_->worker().partition(chain, replica);
    if (subteam == 0) return &partition;
    layout.team.exchange(messages_of(partition, layout.peer_in(0)), {});
  } else if (fetched_) {
    layout.team.exchange({}, messages_of(*fetched_, layout.peer_in(subteam)));
    return &*fetched_;
  }
  return nullptr;
}

void Tallies::add_draw() {
  const Stopwatch clock;
  for (std::uint32_t chain = 0; chain < team_->layout().chains; ++chain) {
    const Partition* partition = fetch_cold_partition(chain);
    if (partition == nullptr) continue;
    if (sets_ && (counted_ + recent_[chain].size()) % set_tally_stride == 0)
      sets_->add_draw(chain, *partition);
    recent_[chain].add(*partition);
  }
  team_->profile().tally_seconds += clock.seconds();
  if (!recent_.empty() && recent_.front().size() == batch_draws_) catch_up();
}

void Tallies::catch_up() {
  if (recent_.empty() || recent_.front().size() == 0) return;
  const Stopwatch clock;
  const std::size_t waiting = recent_.front().size();
  DrawSet sampled = 0;
  for (std::size_t at = 0; at < waiting; ++at)
    sampled |= only_if((counted_ + at) % type_pair_stride(counted_ + at) == 0, DrawSet{1} << at);
  for (std::size_t chain = 0; chain < chains_.size(); ++chain) {
    BatchFigures figures = counter_->count(recent_[chain], sampled, chains_[chain], chains_.front().alone());
    recent_[chain].clear();
    team_->layout().subteam.sum_to_root(figures.summaries);
    if (sampled != 0) team_->layout().subteam.sum_to_root(figures.type_pairs);
    if (!team_->layout().is_coordinator()) continue;
    record_summaries(figures.summaries, team_->coordinators()[chain].draws());
    record_type_pairs(figures.type_pairs, sampled, team_->coordinators()[chain].draws());
  }
  counted_ += waiting;
  team_->profile().tally_seconds += clock.seconds();
}

std::vector<ChainTally>& Tallies::chains() {
  catch_up();
  return chains_;
}

bool Tallies::counts_sets() const {
  return !header_->pattern.groups.empty() || !draws_give_set_counts(*header_);
}

bool Tallies::coordinates(std::uint32_t chain) const {
  const Layout& layout = team_->layout();
  return layout.is_coordinator() && chain >= layout.first_chain && chain < layout.first_chain + layout.chains;
}

void Tallies::save_sets(RunWriter& writer) const {
  const Layout& layout = team_->layout();
  for (std::uint32_t chain = 0; chain < header_->settings.chains && counts_sets(); ++chain) {
    SetHistograms sets = coordinates(chain) ? sets_->histograms(chain - layout.first_chain) : SetHistograms();
    sets.draws = static_cast<std::uint32_t>(layout.world.sum(sets.draws));
    sets.rows = layout.world.gather(sets.rows);
    layout.world.on_root([&] { writer.append(*header_, chain, sets); });
  }
}

void Tallies::restore_sets(const RunReader* reader) {
  const Layout& layout = team_->layout();
  for (std::uint32_t chain = 0; chain < header_->settings.chains && counts_sets(); ++chain) {
    SetHistograms sets;
    layout.world.on_root([&] { sets = reader->sets(chain, true); });
    layout.world.broadcast(sets.draws);
    layout.world.broadcast(sets.rows);
    if (coordinates(chain)) sets_->restore(chain - layout.first_chain, sets);
  }
}

/// Doubles whenever the table is full.
std::uint64_t Tallies::type_pair_stride(std::uint64_t draw) const {
  const std::uint64_t most_rows = std::clamp<std::uint64_t>((1 << 20) / type_pair_index(0, types_), 16, 256);
  return std::max(shortest_type_pair_stride, std::bit_ceil(draw / most_rows + 1));
}

void Tallies::record_summaries(std::span<const std::int64_t> summaries, ChainDraws& draws) const {
  for (; !summaries.empty(); summaries = summaries.subspan(BatchFigures::summary_width)) {
    const std::uint32_t* points_by_size = &draws.y[draws.reference_distance.size() * types_];
    std::int64_t links = 0;
    for (std::size_t others = 1; others < types_; ++others)
      links += static_cast<std::int64_t>(points_by_size[others] * others / 2);
    draws.partition_summary.insert(draws.partition_summary.end(), summaries.begin(),
                                   summaries.begin() + partition_summary_size);
    draws.reference_distance.push_back(static_cast<std::uint32_t>(links + summaries[partition_summary_size]));
  }
}

void Tallies::record_type_pairs(std::span<const std::int64_t> rows, DrawSet sampled,
                                ChainDraws& draws) const {
  const std::size_t pairs = type_pair_index(0, types_);
  for (; sampled != 0; sampled &= sampled - 1, rows = rows.subspan(pairs)) {
    const std::uint64_t draw = counted_ + std::countr_zero(sampled);
    drop_rows_off_stride(draws, type_pair_stride(draw), pairs);
    draws.type_pair_draws.push_back(static_cast<std::uint32_t>(draw));
    draws.type_pair_counts.insert(draws.type_pair_counts.end(), rows.begin(),
                                  rows.begin() + std::ssize(rows.first(pairs)));
  }
}

Disagreement compare_chains(const Team& team, const std::vector<ChainTally>& chains, std::uint64_t draws) {
  // A rank that counts nothing must still take part, for each pair that its region's first rank has.
  std::size_t pairs = chains.empty() ? 0 : chains.front().plan().pairs();
  pairs = static_cast<std::size_t>(team.layout().region.max(static_cast<double>(pairs)));
  double widest = 0;
  std::int64_t links = 0;
  std::vector<std::size_t> linked;
  std::vector<double> extremes;
  for (std::size_t first = 0; first < pairs; first += links_a_reduction) {
    list_linked_pairs(team.layout().region, chains, first, std::min(links_a_reduction, pairs - first),
                      linked);
    // The highest count of each pair, and the lowest negated.
    extremes.assign(2 * linked.size(), -static_cast<double>(draws));
    for (const ChainTally& chain : chains) {
      for (std::size_t at = 0; at < extremes.size(); at += 2) {
        const double count = chain.link_count(linked[at / 2]);
        extremes[at] = std::max(extremes[at], count);
        extremes[at + 1] = std::max(extremes[at + 1], -count);
      }
    }
    team.layout().region.max(extremes);
    for (std::size_t at = 0; at < extremes.size(); at += 2)
      widest = std::max(widest, extremes[at] + extremes[at + 1]);
    links += std::ssize(linked);
  }
  const Communicator& subteam = team.layout().subteam;
  return {subteam.max(widest) / static_cast<double>(draws), static_cast<std::uint64_t>(subteam.sum(links))};
}

}  // namespace compclust
