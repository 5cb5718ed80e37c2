#pragma once

#include <string>
#include <vector>

#include "input/formats/file_kind.hpp"
#include "input/formats/layer_choice.hpp"
#include "input/table/geojson.hpp"
#include "input/table/table.hpp"

// Shapefiles and GeoPackages, read as GeoJSON is.

namespace compclust {

/// A table for each chosen layer. `encoding` overrides a Shapefile's own.
std::vector<Table> read_vector_points(const std::string& path, FileKind kind, LayerChoice& choice,
                                      const std::string& encoding);

/// The polygons of one layer, labelled by their features' `property`.
Outline read_vector_outline(const std::string& path, FileKind kind, const std::string& layer,
                            const std::string& property, const std::string& encoding,
                            std::vector<std::string>& notes);

}  // namespace compclust
