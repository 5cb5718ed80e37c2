#include "sampler/checkpoint/coordinator_state.hpp"

#include <sys/resource.h>

#include <string>

namespace compclust {

namespace {

std::uint64_t peak_memory_bytes() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return static_cast<std::uint64_t>(usage.ru_maxrss) * 1024;
}

std::vector<std::string> names_on_root(const Communicator& world, const NamedNumbers& rows) {
  std::vector<std::string> names;
  for (const auto& [name, row] : rows) names.push_back(name);
  world.broadcast(names);
  return names;
}

std::vector<TemperingRecord> gather_tempering(Team& team, const RunSettings& settings) {
  if (settings.temperatures == 1) return {};
  std::vector<double> numbers;
  for (const Coordinator& coordinator : team.coordinators()) {
    const TemperingRecord record = coordinator.tempering().record();
    numbers.insert(numbers.end(), record.powers.begin(), record.powers.end());
    numbers.insert(numbers.end(), record.swap_rates.begin(), record.swap_rates.end());
    numbers.push_back(static_cast<double>(record.round_trips));
  }
  numbers = team.layout().world.gather(numbers);
  std::vector<TemperingRecord> records;
  const std::ptrdiff_t rungs = settings.temperatures;
  for (auto row = numbers.begin(); row != numbers.end(); row += 2 * rungs) {
    records.push_back({{row, row + rungs},
                       {row + rungs, row + 2 * rungs - 1},
                       static_cast<std::uint64_t>(row[2 * rungs - 1])});
  }
  return records;
}

}  // namespace

std::vector<ChainDraws> gather_draws(Team& team, const RunHeader& header,
                                     bool (*wanted)(const StoredSeries&)) {
  const std::uint32_t chains = header.settings.chains;
  const Communicator& world = team.layout().world;
  std::vector<ChainDraws> all(world.is_root() ? chains : 0);
  for_each_series(header, [&](const StoredSeries& place, auto series) {
    if (wanted != nullptr && !wanted(place)) return;
    std::remove_reference_t<decltype(series(all.front()))> values;
    for (const Coordinator& coordinator : team.coordinators()) {
      values.insert(values.end(), series(coordinator.draws()).begin(), series(coordinator.draws()).end());
    }
    values = world.gather(values);
    const std::size_t length = values.size() / chains;
    for (std::size_t chain = 0; chain < all.size(); ++chain)
      series(all[chain]).assign(values.data() + chain * length, values.data() + (chain + 1) * length);
  });
  return all;
}

void gather_coordinator_state(Team& team, RunHeader& header) {
  const Communicator& world = team.layout().world;
  NamedNumbers rows;
  Archive archive = Archive::saving_to(rows);
  for (std::size_t chain = 0; chain < team.coordinators().size(); ++chain)
    team.coordinators()[chain].archive(archive, team.states()[chain]);
  if (world.is_root()) team.sparse_plan().archive(archive);
  for (const std::string& name : names_on_root(world, rows)) header.state[name] = world.gather(rows[name]);
  header.tempering = gather_tempering(team, header.settings);

  RankProfile profile = team.profile();
  profile.points = team.domain().sites().count_in(team.domain().region());
  profile.peak_memory_bytes = peak_memory_bytes();
  header.ranks = world.gather(std::vector{profile});
}

void restore_coordinator_state(Team& team, const Model& model, const RunHeader& header,
                               const RunReader* reader) {
  const Layout& layout = team.layout();
  Archive archive = Archive::loading_from(header.state);
  team.sparse_plan().archive(archive);
  for (std::uint32_t chain = 0; chain < header.settings.chains; ++chain) {
    // Every rank reads every chain, since the rows have no index.
    Coordinator coordinator(model, header.settings);
    ChainState state = blank_state(chain, model, header.settings);
    coordinator.archive(archive, state);
    layout.world.on_root([&] { coordinator.draws() = reader->draws(chain); });
    for_each_series(header, [&](const StoredSeries&, auto series) {
      layout.world.broadcast(series(coordinator.draws()));
    });
    if (chain < layout.first_chain || chain >= layout.first_chain + layout.chains) continue;
    team.states()[chain - layout.first_chain] = std::move(state);
    if (layout.is_coordinator()) team.coordinators()[chain - layout.first_chain] = std::move(coordinator);
  }
}

void broadcast(const Communicator& world, NamedNumbers& rows) {
  for (const std::string& name : names_on_root(world, rows)) world.broadcast(rows[name]);
}

}  // namespace compclust
