#pragma once

#include <cstddef>

#include "report/findings/findings.hpp"
#include "report/json.hpp"

namespace compclust {

/// These keep a page under 20 MB, whatever the run.
struct MapLimits {
  std::size_t points = 1'000'000;
  std::size_t links = 600'000;
  std::size_t bytes = 18'000'000;  ///< Names are left out if they would take the map beyond this.
};

/// The window, the density, the points and their likeliest links, as MapData in assets/data.js.
ResultJson map_data(const RunSet& runs, const Findings& findings, const MapLimits& limits = {});

}  // namespace compclust
