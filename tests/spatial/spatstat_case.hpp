#pragma once

#include <nlohmann/json.hpp>

#include <fstream>
#include <string>
#include <vector>

#include "compclust/spatial/pattern.hpp"
#include "compclust/spatial/window.hpp"

namespace compclust {

/// "rectangle" or "polygon" from reference/spatstat.json.
struct SpatstatCase {
  explicit SpatstatCase(const std::string& name)
      : values(nlohmann::json::parse(
                   std::ifstream(COMPCLUST_SOURCE_DIR "/tests/spatial/reference/spatstat.json"))
                   .at(name)) {
    Polygon polygon;
    for (const nlohmann::json& vertices : values["rings"]) {
      Ring& ring = polygon.outer.empty() ? polygon.outer : polygon.holes.emplace_back();
      for (const nlohmann::json& vertex : vertices) ring.push_back({vertex[0], vertex[1]});
    }
    window = Window(std::vector{polygon});
    for (std::size_t i = 0; i < values["x"].size(); ++i) {
      points.push_back({values["x"][i], values["y"][i], values["type"][i]});
    }
  }

  nlohmann::json values;
  Window window;
  std::vector<Point> points;
};

}  // namespace compclust
