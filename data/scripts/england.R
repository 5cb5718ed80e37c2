#!/usr/bin/env Rscript
# Writes England's outline from Natural Earth's 1:50m map units as GeoJSON. Usage: england.R > england.geojson

suppressPackageStartupMessages(library(sp))
data(map_units50, package = "rnaturalearthdata")

england <- map_units50@polygons[[which(map_units50$geounit == "England")]]

# At this scale headlands are cut off, so the outline is widened, on a sinusoidal projection about 2 degrees west.
margin_km <- 5
km_in_degree <- 111.2
to_km <- function(ring) {
  list(x = (ring@coords[, 1] + 2) * cospi(ring@coords[, 2] / 180) * km_in_degree, y = ring@coords[, 2] * km_in_degree)
}
to_degrees <- function(ring) {
  latitude <- ring$y / km_in_degree
  positions <- cbind(ring$x / km_in_degree / cospi(latitude / 180) - 2, latitude)
  rbind(positions, positions[1, ])
}
rings <- polyclip::polyoffset(lapply(england@Polygons, to_km), margin_km, jointype = "round", arctol = 0.2)
mainland <- rings[[which.max(sapply(rings, function(ring) length(ring$x)))]]

feature <- list(type = "Feature", properties = list(name = "England, widened by 5 km"),
                geometry = list(type = "Polygon", coordinates = list(to_degrees(mainland))))
writeLines(jsonlite::toJSON(list(type = "FeatureCollection", features = list(feature)), auto_unbox = TRUE, digits = 4))
