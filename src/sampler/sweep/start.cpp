#include "sampler/sweep/start.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "compclust/error.hpp"
#include "input/points/start_partition.hpp"
#include "moves/choice/mode.hpp"
#include "sampler/plan/settings.hpp"

namespace compclust {

namespace {

constexpr int settling_sweeps = 10;
constexpr int annealing_sweeps = 200;
/// So hot that only what is forbidden matters.
constexpr double random_power = 1e-3;

bool is_feasible(const ChainState& state) {
  return std::ranges::all_of(state.replicas, [](const Replica& replica) {
    for (std::size_t at = 0; at < replica.statistics.counts.size(); ++at) {
      if (replica.statistics.counts[at] > 0 && std::isinf(replica.parameters.log_p[at])) return false;
    }
    return true;
  });
}

bool all_are_feasible(Team& team) {
  return !team.layout().world.any(team.layout().is_coordinator() &&
                                  !std::ranges::all_of(team.states(), is_feasible));
}

/// Gives every replica the first rank's `labels`, and returns how many points had to be set alone.
std::int64_t impose_labels(Team& team, std::vector<PointNumber> labels) {
  team.layout().world.broadcast(labels);
  const Domain& domain = team.domain();
  const SiteMap& sites = domain.sites();
  PerSite<PointNumber> held(sites.size());
  for (const SiteIndex index : sites.all()) held[index] = labels[sites[index].number];
  const std::vector<Site> share = domain.owned_sites();
  const std::vector<PointNumber> admitted =
      admissible_labels(sites, domain.region(), Partition(sites, held), sites.radius());
  const Partition partition(sites, domain.deliver(share, admitted));
  for (Worker::Held& each : team.worker().held()) each.partition = partition;
  team.recount();
  std::int64_t changed = 0;
  for (std::size_t at = 0; at < share.size(); ++at)
    changed += admitted[at] == labels[share[at].number] ? 0 : 1;
  return domain.subteam().sum(changed);
}

/// The search needs the whole pattern on the first rank.
void start_at_mode(Team& team, const Model& model, const Parameters& parameters) {
  const Layout& layout = team.layout();
  const SiteShare share = layout.region.is_root() ? team.domain().owned_share() : SiteShare{};
  const std::vector<Site> all = layout.world.gather(share.sites);
  const std::vector<Measurement> arrived = layout.world.gather(share.measurements);
  std::vector<PointNumber> labels(all.size());
  layout.world.on_root([&] {
    std::vector<Point> points(all.size());
    for (const Site& site : all) points[site.number] = point_of(site);
    std::vector<Measurement> measurements(arrived.size());
    for (std::size_t at = 0; at < arrived.size(); ++at) measurements[all[at].number] = arrived[at];
    const SiteMap sites = SiteMap::of(points, team.domain().geometry().longest_link, measurements);
    const Partition mode = find_mode(sites, model, parameters);
    for (const SiteIndex index : sites.all()) labels[sites[index].number] = sites[mode.lead[index]].number;
  });
  impose_labels(team, std::move(labels));
}

/// Forbidden clusters are merely very unlikely to the moves, so a hot chain sheds them.
void shed_forbidden_clusters(Team& team, const Model& model, bool cool_slowly) {
  const auto patience =
      static_cast<int>(std::clamp(2e7 / static_cast<double>(model.points()), 100.0, 2000.0));
  team.settle([&](const ChainState& state, int sweeps) {
    return sweeps == patience || is_feasible(state) ? 0 : random_power;
  });
  if (!cool_slowly) return;
  team.settle([](const ChainState&, int sweeps) {
    return sweeps == annealing_sweeps
               ? 0
               : std::pow(random_power, 1 - static_cast<double>(sweeps) / annealing_sweeps);
  });
}

}  // namespace

std::vector<std::string> start_chains(Team& team, const Model& model, const RunSettings& settings,
                                      const FirstParameters& first, const std::string& start_file) {
  const Parameters middling = first.middling();
  for (ChainState& state : team.states()) {
    for (std::uint32_t at = 0; at < state.replicas.size(); ++at) {
      Random random({settings.seed, Purpose::start, state.chain, at});
      state.replicas[at].parameters = first.draw(random);
    }
  }
  team.recount();

  std::vector<std::string> notes;
  if (settings.start == "mode") start_at_mode(team, model, middling);
  if (settings.start == "file") {
    std::vector<PointNumber> labels;
    team.layout().world.on_root([&] { labels = read_start_partition(start_file, model.points()); });
    if (const std::int64_t alone = impose_labels(team, std::move(labels))) {
      notes.push_back(
          fmt::format("{} points of the starting partition began alone, because their clusters held a type "
                      "twice or were wider than r_max.",
                      alone));
    }
  }

  // Whichever kernel samples, the tuned one finds the start: it reaches every size of cluster.
  const bool borrows_kernel = settings.kernel != KernelOptions().name;
  if (borrows_kernel) team.worker().use_kernel({});
  const bool dispersed = settings.start == "dispersed";
  const double power = dispersed ? 1 : settings.start == "random" ? random_power : 0;
  if (!all_are_feasible(team)) shed_forbidden_clusters(team, model, dispersed);
  team.settle([&](const ChainState&, int sweeps) { return sweeps < settling_sweeps ? power : 0; });
  if (borrows_kernel) team.worker().use_kernel(kernel_options(settings));

  if (!all_are_feasible(team)) {
    start_at_mode(team, model, middling);
    notes.emplace_back(
        "All chains began at one partition, because few fit the zeros in --p; so their agreement proves "
        "little.");
  }
  if (!all_are_feasible(team)) {
    throw InputError(fmt::format(
        "no partition of these points was found whose cluster sizes --p allows, with r_max = {:g}; "
        "make p[1] positive, or give a larger --r-max",
        settings.r_max));
  }
  return notes;
}

}  // namespace compclust
