#include "input/geo/crs.hpp"

#include <fmt/format.h>
#include <proj.h>

#include <algorithm>
#include <cmath>
#include <tuple>

#include "compclust/error.hpp"
#include "input/geo/units.hpp"
#include "input/text/strings.hpp"

namespace compclust {
namespace {

using ProjContext = std::unique_ptr<PJ_CONTEXT, decltype(&proj_context_destroy)>;
using ProjObject = std::unique_ptr<PJ, decltype(&proj_destroy)>;

ProjObject owned(PJ* object) { return {object, proj_destroy}; }

ProjContext quiet_offline_context() {
  ProjContext context(proj_context_create(), proj_context_destroy);
  proj_log_func(context.get(), nullptr, [](void* /*data*/, int /*level*/, const char* /*message*/) {});
  proj_context_set_enable_network(context.get(), 0);
  return context;
}

/// PROJ would take any other word for part of a name, and pick some system that has it.
std::string proj_definition(const std::string& crs) {
  if (std::ranges::all_of(crs, is_digit)) return "EPSG:" + crs;
  if (crs.find("proj=") != std::string::npos && crs.find("type=crs") == std::string::npos)
    return crs + " +type=crs";
  return crs.find_first_of(":=[") == std::string::npos ? "" : crs;
}

ProjObject create_crs(PJ_CONTEXT* context, const std::string& crs) {
  ProjObject system = owned(proj_create(context, proj_definition(crs).c_str()));
  if (!system || !proj_is_crs(system.get())) {
    const bool has_database = proj_context_get_database_path(context) != nullptr;
    throw InputError(fmt::format("the coordinate system {} is not known; {}", in_quotes(crs),
                                 has_database ? "give a code such as EPSG:27700, or a PROJ string"
                                              : "PROJ cannot find proj.db, so set PROJ_DATA to its folder"));
  }
  return system;
}

/// The horizontal system itself, without a height or a datum shift.
ProjObject horizontal_crs(PJ_CONTEXT* context, const std::string& crs) {
  ProjObject system = create_crs(context, crs);
  if (proj_get_type(system.get()) == PJ_TYPE_COMPOUND_CRS)
    system = owned(proj_crs_get_sub_crs(context, system.get(), 0));
  if (proj_get_type(system.get()) == PJ_TYPE_BOUND_CRS)
    system = owned(proj_get_source_crs(context, system.get()));
  const PJ_TYPE type = proj_get_type(system.get());
  if (type != PJ_TYPE_PROJECTED_CRS && type != PJ_TYPE_GEOGRAPHIC_2D_CRS &&
      type != PJ_TYPE_GEOGRAPHIC_3D_CRS) {
    throw InputError(
        fmt::format("the coordinate system {} is neither a map projection nor longitude and latitude; "
                    "give one such as EPSG:27700",
                    in_quotes(crs)));
  }
  return system;
}

/// 0 for a geographic system.
double axis_metres(PJ_CONTEXT* context, const PJ* system) {
  if (proj_get_type(system) != PJ_TYPE_PROJECTED_CRS) return 0;
  const ProjObject axes = owned(proj_crs_get_coordinate_system(context, system));
  double metres = 1;
  proj_cs_get_axis_info(context, axes.get(), 0, nullptr, nullptr, nullptr, &metres, nullptr, nullptr,
                        nullptr);
  return metres;
}

/// The length of the system's unit, and of its CRS's own; 1 and 1 for degrees.
std::pair<double, double> unit_lengths(PJ_CONTEXT* context, const CoordinateSystem& system) {
  const double own = axis_metres(context, horizontal_crs(context, system.crs).get());
  if (own == 0) return {1, 1};
  const std::optional<double> given = metres_in(system.unit);
  if (!given && !system.unit.empty()) {
    throw InputError(
        fmt::format("coordinates in {} cannot be placed on a map; give a length, such as m or km",
                    in_quotes(system.unit)));
  }
  return {given.value_or(own), own};
}

}  // namespace

CrsFacts crs_facts(const std::string& crs) {
  const ProjContext context = quiet_offline_context();
  const ProjObject system = horizontal_crs(context.get(), crs);
  const double metres = axis_metres(context.get(), system.get());
  CrsFacts facts{metres == 0, unit_of_length(metres), {}};
  Box area;
  const bool has_area =
      proj_get_area_of_use(context.get(), system.get(), &area.x0, &area.y0, &area.x1, &area.y1, nullptr);
  if (has_area && area.x0 >= -180 && area.x0 < area.x1) facts.area_of_use = area;
  return facts;
}

struct Transformation::Operation {
  ProjContext context = quiet_offline_context();
  ProjObject steps = owned(nullptr);
  double source_metres = 1;
  double target_metres = 1;
};

Transformation::Transformation(const CoordinateSystem& from, const CoordinateSystem& to) {
  const auto from_length = metres_in(from.unit);
  const auto to_length = metres_in(to.unit);
  if (from.crs == to.crs && from.unit == to.unit) return;
  if (from.crs == to.crs && from_length && to_length) {
    from_metres_ = *from_length;
    to_metres_ = *to_length;
    return;
  }
  if (from.crs.empty() || to.crs.empty()) {
    throw InputError("the coordinate system of the points is not known; name it with --crs");
  }
  const auto operation = std::make_shared<Operation>();
  PJ_CONTEXT* context = operation->context.get();
  std::tie(from_metres_, operation->source_metres) = unit_lengths(context, from);
  std::tie(to_metres_, operation->target_metres) = unit_lengths(context, to);
  const ProjObject steps = owned(proj_create_crs_to_crs_from_pj(
      context, create_crs(context, from.crs).get(), create_crs(context, to.crs).get(), nullptr, nullptr));
  if (steps) operation->steps = owned(proj_normalize_for_visualization(context, steps.get()));
  if (!operation->steps) {
    throw InputError(fmt::format("PROJ knows no way from {} to {}; give another --crs", in_quotes(from.crs),
                                 in_quotes(to.crs)));
  }
  operation_ = operation;
}

Location Transformation::operator()(Location location) const {
  const auto rescaled = [](Location at, double from, double to) {
    return from == to ? at : Location{at.x * from / to, at.y * from / to};
  };
  if (!operation_) return rescaled(location, from_metres_, to_metres_);
  location = rescaled(location, from_metres_, operation_->source_metres);
  const PJ_XY image =
      proj_trans(operation_->steps.get(), PJ_FWD, proj_coord(location.x, location.y, 0, HUGE_VAL)).xy;
  return rescaled({image.x, image.y}, operation_->target_metres, to_metres_);
}

}  // namespace compclust
