#include "model/model.hpp"
#include "spatial/packed_regions.hpp"
#include "storage/hdf5/pattern_tables.hpp"
#include "storage/runs/header_fields.hpp"
#include "storage/runs/run_layout.hpp"

namespace compclust {
namespace {

/// A map of numbers, as columns.
struct NamedColumns {
  std::vector<std::string> names;
  std::vector<std::uint64_t> lengths;
  std::vector<double> values;
};

void list_pattern(const auto& fields, auto& pattern) {
  fields.attribute("observed_data/points", pattern.point_count);
  fields.attribute("observed_data/unit", pattern.unit);
  fields.attribute("observed_data/crs", pattern.crs);
  fields.column("observed_data/type_name", "type_number", pattern.types);
  fields.column("observed_data/type_count", "type_number", pattern.type_counts);
  fields.column("messages/notes", "note", pattern.notes);
  fields.attribute("density/source", pattern.density_source);
  fields.attribute("density/bandwidth", pattern.bandwidth);
  fields.attribute("density/constant", pattern.density.constant);
  fields.attribute("density/corner_x", pattern.density.raster.corner.x);
  fields.attribute("density/corner_y", pattern.density.raster.corner.y);
  fields.attribute("density/pixel", pattern.density.raster.pixel);
  fields.column("rows/file_name", "file_number", pattern.files);
}

/// What format 2 adds, but for the factor of g in z.
void list_flexible_data(const auto& fields, auto& pattern, PackedGroups& groups) {
  fields.attribute("observed_data/z_unit", pattern.z_unit);
  fields.choice("observed_data/errors", pattern.has_errors, {"none", "given"});
  fields.choice("observed_data/z_errors", pattern.has_z_errors, {"none", "given"});
  fields.column("observed_data/group_name", "group_number", groups.names);
  for_each_group_column(groups, [&](const std::string& name, const char* axis, auto& column) {
    fields.column("groups/" + name, axis, column);
  });
}

void list_z_density(const auto& fields, auto& density) {
  fields.attribute("density/z_low", density.low);
  fields.attribute("density/z_high", density.high);
  fields.column("density/z_value", "z_step", density.values);
}

void write_flexible_data(hdf5::Writer& file, const PatternInfo& pattern) {
  PackedGroups groups(pattern.groups);
  list_flexible_data(FieldSaver{file}, pattern, groups);
  if (pattern.z_density) list_z_density(FieldSaver{file}, *pattern.z_density);
}

void read_flexible_data(const hdf5::Reader& file, PatternInfo& pattern) {
  PackedGroups groups;
  list_flexible_data(FieldLoader{file}, pattern, groups);
  file.require(groups.is_sound(), "groups");
  pattern.groups = groups.unpack();
  if (!file.has_attribute("density/z_low")) return;
  ZDensity& density = pattern.z_density.emplace();
  list_z_density(FieldLoader{file}, density);
  file.require(density.depth() > 0 && density.values.size() != 1, "density/z_value");
}

void list_priors(const auto& fields, auto& priors, int format) {
  for_each_prior([&]<class Value>(PriorField field, Value Priors::*member) {
    if (field.format > format) return;
    const std::string path = std::string("model/") + field.stored;
    auto& value = priors.*member;
    if constexpr (Choice<Value>) {
      fields.choice(path, value, spellings(value));
    } else if constexpr (std::same_as<Value, GammaPrior>) {
      fields.attribute(path + "_shape", value.shape);
      fields.attribute(path + "_scale", value.scale);
    } else if constexpr (std::ranges::range<Value>) {
      fields.column(path, "size", value);
    } else {
      fields.attribute(path, value);
    }
  });
}

void list_settings(const auto& fields, auto& settings) {
  fields.attribute("settings/kernel", settings.kernel);
  fields.attribute("settings/tempering", settings.tempering);
  fields.attribute("settings/start", settings.start);
  fields.attribute("settings/chains", settings.chains);
  fields.attribute("settings/temperatures", settings.temperatures);
  fields.attribute("settings/seed", settings.seed);
  fields.attribute("settings/warmup", settings.warmup);
  fields.attribute("settings/thin", settings.thin);
  fields.attribute("settings/r_max", settings.r_max);
  fields.choice("settings/r_max_choice", settings.r_max_is_automatic, {"given", "auto"});
}

void list_progress(const auto& fields, auto& progress) {
  fields.choice("status", progress.status, spellings(progress.status));
  fields.attribute("sweeps", progress.sweeps);
  fields.attribute("draws", progress.draws);
  fields.attribute("target_draws", progress.target_draws);
  fields.attribute("warmup_seconds", progress.warmup_seconds);
  fields.attribute("sampling_seconds", progress.sampling_seconds);
}

void list_header(const auto& fields, auto& header, int format, NamedColumns& tuning, NamedColumns& state) {
  fields.attribute("program_version", header.program_version);
  fields.attribute("command", header.command);
  list_progress(fields, header.progress);
  list_pattern(fields, header.pattern);
  fields.attribute("observed_data/digest", header.points_digest);
  list_priors(fields, header.priors, format);
  list_settings(fields, header.settings);
  fields.column("settings/option_name", "option", tuning.names);
  fields.column("settings/option_value", "option", tuning.values);
  fields.column("messages/warnings", "warning", header.warnings);
  fields.matrix("tempering/power", "chain", "temperature", header.tempering, &TemperingRecord::powers);
  fields.matrix("tempering/swap_rate", "chain", "step", header.tempering, &TemperingRecord::swap_rates);
  fields.column("tempering/round_trips", "chain", header.tempering, &TemperingRecord::round_trips);
  fields.column("link_disagreement/draws", "check", header.disagreement, &DisagreementSample::draws);
  fields.column("link_disagreement/value", "check", header.disagreement, &DisagreementSample::value);
  for_each_profile_figure([&](const std::string& name, auto member) {
    fields.column("profile/" + name, "rank", header.ranks, member);
  });
  fields.column("state/name", "entry", state.names);
  fields.column("state/length", "entry", state.lengths);
  fields.column("state/value", "number", state.values);
}

void write_density_raster(hdf5::Writer& file, const Raster& raster) {
  if (raster.values.empty()) return;
  file.create<double>("density/value", {{"row", static_cast<hsize_t>(raster.rows)},
                                        {"column", static_cast<hsize_t>(raster.columns)}});
  file.append("density/value", raster.values);
}

void read_density_raster(const hdf5::Reader& file, Raster& raster) {
  if (!file.has_table("density/value")) return;
  const hdf5::Shape& shape = file.shape("density/value");
  file.require(shape.size() == 2 && shape[0] >= 2 && shape[1] >= 2, "density/value");
  raster.rows = static_cast<int>(shape[0]);
  raster.columns = static_cast<int>(shape[1]);
  file.column("density/value", raster.values);
}

void check_sizes(const hdf5::Reader& file, const RunHeader& header) {
  const std::size_t types = header.pattern.types.size();
  const auto none_or = [](const auto& values, std::size_t size) {
    return values.empty() || values.size() == size;
  };
  file.require(types > 0 && none_or(header.pattern.type_counts, types), "observed_data/type_name");
  file.require(none_or(header.priors.alpha, types) && none_or(header.priors.fixed_p, types), "model");
  file.require(header.settings.chains > 0 && header.settings.temperatures > 0 && header.settings.thin > 0,
               "settings");
  file.require(none_or(header.tempering, header.settings.chains), "tempering");
}

}  // namespace

hdf5::Format format_of(const RunHeader& header) {
  return {run_format.name, is_flexible(header.pattern, header.priors) ? 2 : 1, run_format.made_by};
}

void write_run_header(hdf5::Writer& file, const RunHeader& header) {
  NamedColumns tuning;
  for (const auto& [name, value] : header.settings.tuning) {
    tuning.names.push_back(name);
    tuning.values.push_back(value);
  }
  NamedColumns state;
  for (const auto& [name, values] : header.state) {
    state.names.push_back(name);
    state.lengths.push_back(values.size());
    state.values.insert(state.values.end(), values.begin(), values.end());
  }
  list_header(FieldSaver{file}, header, format_of(header).version, tuning, state);
  hdf5::write_window(file, header.pattern.window);
  write_density_raster(file, header.pattern.density.raster);
  if (format_of(header).version >= 2) write_flexible_data(file, header.pattern);
}

RunHeader read_run_header(const hdf5::Reader& file) {
  RunHeader header;
  NamedColumns tuning;
  NamedColumns state;
  std::int32_t format = 0;
  file.attribute("format_version", format);
  list_header(FieldLoader{file}, header, format, tuning, state);
  check_sizes(file, header);
  header.pattern.window = hdf5::read_window(file);
  read_density_raster(file, header.pattern.density.raster);
  if (format >= 2) read_flexible_data(file, header.pattern);

  file.require(tuning.names.size() == tuning.values.size(), "settings");
  for (std::size_t row = 0; row < tuning.names.size(); ++row)
    header.settings.tuning[tuning.names[row]] = tuning.values[row];
  file.require(state.names.size() == state.lengths.size(), "state");
  std::span<const double> rest = state.values;
  for (std::size_t row = 0; row < state.names.size(); ++row) {
    file.require(state.lengths[row] <= rest.size(), "state");
    header.state[state.names[row]].assign(rest.data(), rest.data() + state.lengths[row]);
    rest = rest.subspan(state.lengths[row]);
  }
  return header;
}

}  // namespace compclust
