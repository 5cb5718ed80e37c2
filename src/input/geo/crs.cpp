#include "input/geo/crs.hpp"

#include <fmt/format.h>
#include <proj.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <string_view>
#include <tuple>

#include "compclust/error.hpp"
#include "input/geo/sky.hpp"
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

bool puts_northing_first(PJ_CONTEXT* context, const PJ* system) {
  const ProjObject axes = owned(proj_crs_get_coordinate_system(context, system));
  std::array<const char*, 2> letters{"", ""};
  std::array<const char*, 2> directions{"", ""};
  for (const int axis : {0, 1}) {
    proj_cs_get_axis_info(context, axes.get(), axis, nullptr, &letters[axis], &directions[axis], nullptr,
                          nullptr, nullptr, nullptr);
  }
  return is_among(" north south ", directions[0]) && is_among(" east west ", directions[1]) &&
         folded(letters[0]) != "y";
}

/// The length of the system's unit, and of its CRS's own; 1 and 1 for degrees.
std::pair<double, double> unit_lengths(PJ_CONTEXT* context, const CoordinateSystem& system) {
  const double own = axis_metres(context, horizontal_crs(context, system.crs).get());
  if (own == 0) return {1, 1};
  const bool on_sky = is_sky(system.crs);
  const std::optional<double> given = on_sky ? unit_ratio(system.unit, "arcsec") : metres_in(system.unit);
  if (!given && !system.unit.empty()) {
    throw InputError(fmt::format("coordinates in {} cannot be placed on a map; give {}",
                                 in_quotes(system.unit),
                                 on_sky ? "an angle, such as arcsec" : "a length, such as m or km"));
  }
  return {given.value_or(own), own};
}

using ProjList = std::unique_ptr<PJ_OBJ_LIST, decltype(&proj_list_destroy)>;

std::vector<ProjObject> objects_in(PJ_CONTEXT* context, PJ_OBJ_LIST* objects) {
  const ProjList list(objects, proj_list_destroy);
  std::vector<ProjObject> all;
  for (int at = 0; list && at < proj_list_get_count(list.get()); ++at)
    all.push_back(owned(proj_list_get(context, list.get(), at)));
  return all;
}

/// Those that PROJ would choose among for each point, the most widely useful first.
std::vector<ProjObject> operations_between(PJ_CONTEXT* context, const std::string& from,
                                           const std::string& to) {
  const std::unique_ptr<PJ_OPERATION_FACTORY_CONTEXT, decltype(&proj_operation_factory_context_destroy)>
      search(proj_create_operation_factory_context(context, nullptr), proj_operation_factory_context_destroy);
  proj_operation_factory_context_set_spatial_criterion(context, search.get(),
                                                       PROJ_SPATIAL_CRITERION_PARTIAL_INTERSECTION);
  proj_operation_factory_context_set_grid_availability_use(
      context, search.get(), PROJ_GRID_AVAILABILITY_DISCARD_OPERATION_IF_MISSING_GRID);
  return objects_in(context, proj_create_operations(context, create_crs(context, from).get(),
                                                    create_crs(context, to).get(), search.get()));
}

/// Where a datum shift applies, and how well.
struct ShiftReach {
  std::size_t operation = 0;
  Box area;  ///< In degrees; it reaches beyond 180 if it crosses the antimeridian.
  double error = 0;
  bool is_offshore = false;

  [[nodiscard]] bool holds(Location at) const {
    return std::fmod(at.x - area.x0 + 720, 360) <= area.width() && at.y >= area.y0 && at.y <= area.y1;
  }
  /// PROJ's own rule. The box of a sea holds much land.
  [[nodiscard]] bool beats(const ShiftReach& other) const {
    const bool is_within = area.x0 > other.area.x0 && area.x1 < other.area.x1 && area.y0 > other.area.y0 &&
                           area.y1 < other.area.y1;
    return !is_offshore && (error < other.error || (error == other.error && is_within));
  }
};

/// For each operation, at how many of the places it is the best that applies.
std::vector<int> votes_for(PJ_CONTEXT* context, const std::vector<ProjObject>& operations,
                           const std::vector<Location>& degrees) {
  constexpr double unknown_error = 1e6;
  std::vector<ShiftReach> shifts;
  for (std::size_t at = 0; at < operations.size(); ++at) {
    const PJ* operation = operations[at].get();
    Box area;
    const char* name = nullptr;
    if (proj_coordoperation_has_ballpark_transformation(context, operation) ||
        !proj_get_area_of_use(context, operation, &area.x0, &area.y0, &area.x1, &area.y1, &name)) {
      continue;
    }
    if (area.width() < 0) area.x1 += 360;
    const double error = proj_coordoperation_get_accuracy(context, operation);
    shifts.push_back(
        {at, area, error < 0 ? unknown_error : error,
         name != nullptr && std::string_view(name).find("- offshore") != std::string_view::npos});
  }
  std::vector<int> votes(operations.size());
  for (const Location place : degrees) {
    const ShiftReach* best = nullptr;
    for (const ShiftReach& shift : shifts) {
      if (shift.holds(place) && (best == nullptr || shift.beats(*best))) best = &shift;
    }
    if (best != nullptr) ++votes[best->operation];
  }
  return votes;
}

/// Null if there is none. A shift that comes from a grid has no value beyond it, so it must hold all places.
ProjObject best_operation(PJ_CONTEXT* context, const CoordinateSystem& from, const std::string& to,
                          const Whereabouts& pattern) {
  std::vector<ProjObject> operations = operations_between(context, from.crs, to);
  if (operations.empty()) return owned(nullptr);
  const auto ready = [&](std::size_t at) {
    return owned(proj_normalize_for_visualization(context, operations[at].get()));
  };
  if (operations.size() == 1 || pattern.sample.empty()) return ready(0);
  const auto sample_in = [&](const CoordinateSystem& system) {
    std::vector<Location> places = pattern.sample;
    std::ranges::transform(places, places.begin(), Transformation(pattern.system, system));
    return places;
  };
  std::vector<int> votes = votes_for(context, operations, sample_in({degrees_crs, ""}));
  if (std::ranges::max(votes) == 0) {
    // Far from every region with a shift of its own, PROJ shifts nothing.
    const auto none = std::ranges::find_if(operations, [&](const ProjObject& operation) {
      return proj_coordoperation_has_ballpark_transformation(context, operation.get()) != 0;
    });
    if (none != operations.end()) ++votes[none - operations.begin()];
  }
  for (std::size_t tried = 0; tried < operations.size(); ++tried) {
    const std::size_t at = std::ranges::max_element(votes) - votes.begin();
    votes[at] = -1;
    ProjObject operation = ready(at);
    if (!operation) continue;
    const auto has_image = [&](Location place) {
      return std::isfinite(
          proj_trans(operation.get(), PJ_FWD, proj_coord(place.x, place.y, 0, HUGE_VAL)).xy.x);
    };
    if (proj_coordoperation_get_grid_used_count(context, operations[at].get()) == 0 ||
        std::ranges::all_of(sample_in({from.crs, ""}), has_image)) {
      return operation;
    }
  }
  return ready(0);
}

}  // namespace

CrsFacts crs_facts(const std::string& crs) {
  const ProjContext context = quiet_offline_context();
  const ProjObject system = horizontal_crs(context.get(), crs);
  const double metres = axis_metres(context.get(), system.get());
  CrsFacts facts{metres == 0, is_sky(crs) && metres > 0 ? "arcsec" : unit_of_length(metres), {}};
  facts.is_northing_first = metres > 0 && puts_northing_first(context.get(), system.get());
  Box area;
  const bool has_area =
      proj_get_area_of_use(context.get(), system.get(), &area.x0, &area.y0, &area.x1, &area.y1, nullptr);
  if (has_area && area.x0 >= -180 && area.x0 < area.x1) facts.area_of_use = area;
  return facts;
}

bool is_known_crs(const std::string& crs) {
  const ProjContext context = quiet_offline_context();
  return owned(proj_create(context.get(), proj_definition(crs).c_str())) != nullptr;
}

CoordinateSystem degrees_for(const std::string& crs) { return {is_sky(crs) ? sky_crs : degrees_crs, ""}; }

std::string shortest_definition(const std::string& wkt) {
  // PROJ gives 70 for the same system under another name, but also for any datum if this one has none.
  const int enough = folded(wkt).find("datum[\"unknown") == std::string::npos ? 70 : 90;
  const ProjContext context = quiet_offline_context();
  const ProjObject system = create_crs(context.get(), wkt);
  int* confidences = nullptr;
  const std::vector<ProjObject> matches =
      objects_in(context.get(), proj_identify(context.get(), system.get(), nullptr, nullptr, &confidences));
  const bool is_listed = !matches.empty() && confidences[0] >= enough;
  proj_int_list_destroy(confidences);
  if (is_listed)
    return fmt::format("{}:{}", proj_get_id_auth_name(matches[0].get(), 0),
                       proj_get_id_code(matches[0].get(), 0));
  const char* text = proj_as_proj_string(context.get(), system.get(), PJ_PROJ_5, nullptr);
  const ProjObject again = owned(text == nullptr ? nullptr : proj_create(context.get(), text));
  const bool is_same =
      again && proj_is_equivalent_to(system.get(), again.get(), PJ_COMP_EQUIVALENT_EXCEPT_AXIS_ORDER_GEOGCRS);
  return is_same ? text : wkt;
}

std::string brief_crs(const std::string& crs) {
  const std::size_t name = crs.find("[\"");
  return name == std::string::npos ? crs
                                   : in_quotes(crs.substr(name + 2, crs.find('"', name + 2) - name - 2));
}

std::string wkt_of(const std::string& crs) {
  const ProjContext context = quiet_offline_context();
  const ProjObject system = create_crs(context.get(), crs);
  const char* text = proj_as_wkt(context.get(), system.get(), PJ_WKT2_2019, nullptr);
  if (text == nullptr) throw InputError(fmt::format("PROJ cannot write {} as WKT", in_quotes(crs)));
  return text;
}

struct Transformation::Operation {
  ProjContext context = quiet_offline_context();
  ProjObject steps = owned(nullptr);
  double source_metres = 1;
  double target_metres = 1;
};

Transformation::Transformation(const CoordinateSystem& from, const CoordinateSystem& to,
                               const Whereabouts& pattern) {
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
  if (is_sky(from.crs) != is_sky(to.crs)) {
    throw InputError(fmt::format("positions on the sky cannot go with {}, which is on the earth",
                                 in_quotes(is_sky(to.crs) ? from.crs : to.crs)));
  }
  const auto operation = std::make_shared<Operation>();
  PJ_CONTEXT* context = operation->context.get();
  std::tie(from_metres_, operation->source_metres) = unit_lengths(context, from);
  std::tie(to_metres_, operation->target_metres) = unit_lengths(context, to);
  operation->steps = best_operation(context, from, to.crs, pattern);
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
