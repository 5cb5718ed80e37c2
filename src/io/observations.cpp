#include "io/observations.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "compclust/error.hpp"
#include "io/pattern_file.hpp"
#include "io/points/columns.hpp"
#include "io/points/region.hpp"
#include "io/points/sources.hpp"
#include "io/text/strings.hpp"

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

/// The root prepares all the points by itself, and the other ranks get the survey.
Observations prepared_on_root(const Communicator& world, const std::function<Draft()>& prepare) {
  Observations observations;
  world.on_root([&] {
    Draft draft = prepare();
    observations = {std::move(draft.survey), std::move(draft.slice)};
  });
  broadcast(world, observations.survey);
  if (!world.is_root()) observations.slice.first = observations.survey.point_count;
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
      return draft;
    });
  }
  Draft draft = draft_from_pattern_file(world, options, reading);
  settle_region(draft, options);
  broadcast(world, draft.survey);
  return {std::move(draft.survey), std::move(draft.slice)};
}

}  // namespace

Observations load_observations(const Communicator& world, const InputOptions& options) {
  Reading reading;
  return read_observations(world, options, reading);
}

Observations load_observations(const Communicator& world, const InputOptions& options, std::string& account) {
  Reading reading;
  Observations observations = read_observations(world, options, reading);
  if (world.is_root()) account = account_of(reading, observations.survey, options);
  return observations;
}

Observations observe(const Communicator& world, Pattern pattern, const ObservationOptions& options) {
  return prepared_on_root(world, [&] {
    InputOptions region;
    region.density = options.density;
    region.bandwidth = options.bandwidth;
    check_region_options(region);
    Draft draft = draft_from_memory(std::move(pattern));
    draft.own_window = options.window;
    draft.survey.unit = options.unit;
    settle_region(draft, region);
    return draft;
  });
}

void broadcast(const Communicator& world, Survey& survey) {
  world.broadcast(survey.point_count);
  world.broadcast(survey.types);
  world.broadcast(survey.type_counts);
  broadcast(world, survey.window);
  world.broadcast(survey.density.constant);
  broadcast(world, survey.density.raster);
  world.broadcast(survey.density_source);
  world.broadcast(survey.bandwidth);
  world.broadcast(survey.unit);
  world.broadcast(survey.crs);
  world.broadcast(survey.notes);
}

}  // namespace compclust
