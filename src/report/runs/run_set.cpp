#include "report/runs/run_set.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "compclust/error.hpp"
#include "spatial/measured_parts.hpp"

namespace compclust {
namespace {

bool is_same_group(const Group& a, const Group& b) {
  return a.name == b.name && a.point_count == b.point_count;
}

/// What makes two posteriors different; empty when nothing does.
std::string posterior_difference(const RunHeader& first, const RunHeader& second) {
  const PatternInfo& a = first.pattern;
  const PatternInfo& b = second.pattern;
  if (a.types != b.types || a.point_count != b.point_count) return "points";
  if (measured_parts(a) != measured_parts(b)) return "columns of z or errors";
  if (!std::ranges::equal(a.groups, b.groups, is_same_group)) return "groups";
  if (first.points_digest != second.points_digest) return "points";
  const auto outline = [](const Group& group) -> const auto& { return group.window.polygons(); };
  if (a.window.polygons() != b.window.polygons() ||
      !std::ranges::equal(a.groups, b.groups, {}, outline, outline))
    return "windows";
  if (a.density != b.density || !std::ranges::equal(a.groups, b.groups, {}, &Group::density, &Group::density))
    return "densities";
  if (a.z_density != b.z_density) return "ranges or densities of z";
  std::string prior;
  for_each_prior([&](PriorField field, auto member) {
    if (prior.empty() && first.priors.*member != second.priors.*member) prior = field.option;
  });
  if (!prior.empty()) return "values of --" + prior;
  // An automatic radius is meant to cut off nothing that matters.
  const bool automatic = first.settings.r_max_is_automatic && second.settings.r_max_is_automatic;
  return automatic || first.settings.r_max == second.settings.r_max ? "" : "values of --r-max";
}

bool share_chains(const RunSettings& a, const RunSettings& b) {
  return a.seed == b.seed && a.kernel == b.kernel && a.start == b.start && a.tempering == b.tempering &&
         a.temperatures == b.temperatures && a.tuning == b.tuning;
}

void require_companions(const RunReader& first, const RunReader& second) {
  const std::string both = fmt::format("{} and {}", first.path().string(), second.path().string());
  if (const auto difference = posterior_difference(first.header(), second.header()); !difference.empty()) {
    throw InputError(
        fmt::format("{} have different {}, so they are not runs of one posterior; read them one at a time",
                    both, difference));
  }
  if (share_chains(first.header().settings, second.header().settings)) {
    throw InputError(
        fmt::format("{} both have the seed {}, so their chains would agree whatever the truth; give each run "
                    "its own --seed",
                    both, first.header().settings.seed));
  }
}

}  // namespace

RunSet::RunSet(const std::vector<std::filesystem::path>& paths) {
  if (paths.empty()) throw InputError("a run file is needed");
  for (const std::filesystem::path& path : paths) {
    RunReader file(path);
    if (paths.size() > 1 && file.header().progress.draws == 0) {
      throw InputError(
          fmt::format("{} has no draws yet; leave it out until its warm-up is over", path.string()));
    }
    for (const RunReader& earlier : files_) require_companions(earlier, file);
    for (std::size_t chain = 0; chain < file.header().settings.chains; ++chain) {
      chains_.push_back(file.draws(chain));
    }
    files_.push_back(std::move(file));
  }
}

std::uint64_t RunSet::total_draws() const {
  std::uint64_t total = 0;
  for (const ChainDraws& chain : chains_) total += chain.size();
  return total;
}

std::uint64_t RunSet::shortest_chain() const {
  std::uint64_t shortest = total_draws();
  for (const ChainDraws& chain : chains_) shortest = std::min<std::uint64_t>(shortest, chain.size());
  return shortest;
}

double RunSet::r_max() const {
  double smallest = header().settings.r_max;
  for (const RunReader& file : files_) smallest = std::min(smallest, file.header().settings.r_max);
  return smallest;
}

void refuse_to_overwrite(const RunSet& runs, const std::filesystem::path& output) {
  for (const RunReader& file : runs.files()) {
    if (std::error_code absent; std::filesystem::equivalent(file.path(), output, absent)) {
      throw InputError(fmt::format("{} is the run file itself; give -o another name", output.string()));
    }
  }
  if (output.extension() == ".h5") {
    throw InputError(fmt::format("{} is named like a run file; give -o another ending", output.string()));
  }
}

}  // namespace compclust
