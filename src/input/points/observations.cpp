#include "input/points/observations.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "compclust/error.hpp"
#include "input/points/empty_space.hpp"
#include "input/points/position_names.hpp"
#include "input/points/region.hpp"
#include "input/points/sources.hpp"
#include "input/text/strings.hpp"
#include "storage/patterns/pattern_file.hpp"

namespace compclust {
namespace {

void check_input_options(const InputOptions& options) {
  if (options.files.empty()) throw InputError("no file of points is given");
  const std::string& decimal = options.format.decimal;
  if (!decimal.empty() && decimal != "point" && decimal != "comma") {
    throw InputError(fmt::format("--decimal is {}; give point or comma", in_quotes(decimal)));
  }
  check_column_options(options.columns);
  check_region_options(options);
}

/// The root prepares all the points by itself, and the other ranks get the pattern.
Observations prepared_on_root(const Communicator& world, const std::function<Draft()>& prepare) {
  Observations observations;
  world.on_root([&] {
    Draft draft = prepare();
    observations = {std::move(draft.pattern), std::move(draft.slice)};
  });
  broadcast(world, observations.pattern);
  if (!world.is_root()) observations.slice.first = observations.pattern.point_count;
  return observations;
}

Observations read_observations(const Communicator& world, const InputOptions& options, Reading& reading) {
  bool is_pattern_file = false;
  world.on_root([&] {
    check_input_options(options);
    is_pattern_file =
        std::ranges::any_of(options.files, [](const std::string& file) { return is_hdf5_file(file); });
  });
  if (!world.any(is_pattern_file)) {
    return prepared_on_root(world, [&] {
      Draft draft = draft_from_tables(options, reading);
      settle_region(draft, options);
      warn_of_empty_space(draft, options);
      return draft;
    });
  }
  Draft draft = draft_from_pattern_file(world, options, reading);
  settle_region(draft, options);
  warn_of_empty_space(draft, options);
  broadcast(world, draft.pattern);
  return {std::move(draft.pattern), std::move(draft.slice)};
}

}  // namespace

Observations load_observations(const Communicator& world, const InputOptions& options) {
  Reading reading;
  return read_observations(world, options, reading);
}

Observations load_observations(const Communicator& world, const InputOptions& options, std::string& account) {
  Reading reading;
  Observations observations = read_observations(world, options, reading);
  const std::vector<Measurement>& measured = observations.slice.measurements;
  if (observations.pattern.has_errors) reading.errors = range_of(world, measured, &Measurement::error);
  if (observations.pattern.has_z_errors) reading.z_errors = range_of(world, measured, &Measurement::z_error);
  if (world.is_root()) account = account_of(reading, observations.pattern, options);
  return observations;
}

Observations observe(const Communicator& world, Pattern pattern, const ObservationOptions& options) {
  return prepared_on_root(world, [&] {
    InputOptions region;
    region.density = options.density;
    region.bandwidth = options.bandwidth;
    region.z_range = options.z_range;
    check_region_options(region);
    Draft draft = draft_from_memory(std::move(pattern));
    draft.own_window = options.window;
    draft.pattern.unit = options.unit;
    settle_region(draft, region);
    return draft;
  });
}

void broadcast(const Communicator& world, PatternInfo& pattern) {
  world.broadcast(pattern.point_count);
  world.broadcast(pattern.types);
  world.broadcast(pattern.type_counts);
  broadcast(world, pattern.window);
  world.broadcast(pattern.density.constant);
  broadcast(world, pattern.density.raster);
  world.broadcast(pattern.density_source);
  world.broadcast(pattern.bandwidth);
  world.broadcast(pattern.unit);
  world.broadcast(pattern.crs);
  world.broadcast(pattern.notes);
  world.broadcast(pattern.warnings);
  world.broadcast(pattern.files);
  broadcast(world, pattern.groups);
  MeasuredParts parts = measured_parts(pattern);
  world.broadcast(parts);
  if (!world.is_root()) declare_measured(pattern, parts);
  if (!pattern.z_density) return;
  world.broadcast(pattern.z_unit);
  world.broadcast(pattern.z_density->low);
  world.broadcast(pattern.z_density->high);
  world.broadcast(pattern.z_density->values);
}

}  // namespace compclust
