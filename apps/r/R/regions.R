# Windows as GeoJSON, and densities as ESRI ASCII grids.

window_argument <- function(window, path, crs = NULL) {
  if (inherits(window, "bbox")) window <- sf::st_as_sfc(window)
  if (inherits(window, c("sf", "sfc", "sfg"))) return(write_sf_window(window, path, crs))
  if (is.atomic(window) && !is.matrix(window)) return(window)
  window <- as_owin(window)
  if (window$type == "rectangle") return(c(rbind(window$xrange, window$yrange)))
  write_features(list(feature_json(nest_rings(spatstat.geom::as.polygonal(window)$bdry))), path)
}

as_owin <- function(window) {
  if (!inherits(window, c("owin", "im"))) {
    fail("`window` must be c(x0, y0, x1, y1), an owin, a logical im, sf polygons or the name of a GeoJSON file.")
  }
  need("spatstat.geom")
  if (inherits(window, "im") && window$type == "logical") return(spatstat.geom::solutionset(window))
  spatstat.geom::as.owin(window)
}

# spatstat lists rings in any order, with holes clockwise. GeoJSON puts each hole after the ring around it.
nest_rings <- function(rings) {
  areas <- vapply(rings, function(ring) {
    x <- ring$x - ring$x[1]
    y <- ring$y - ring$y[1]
    sum(x * c(y[-1], 0) - y * c(x[-1], 0)) / 2
  }, 0)
  outer <- which(areas > 0)
  shapes <- lapply(rings[outer], function(ring) spatstat.geom::owin(poly = ring[c("x", "y")], check = FALSE))
  owner <- seq_along(rings)
  for (hole in which(areas < 0)) {
    inside <- vapply(shapes, function(shape) {
      mean(spatstat.geom::inside.owin(rings[[hole]]$x, rings[[hole]]$y, shape))
    }, 0)
    owner[hole] <- outer[order(areas[outer] < -areas[hole], -inside, areas[outer])[1]]
  }
  closed <- lapply(rings, function(ring) cbind(c(ring$x, ring$x[1]), c(ring$y, ring$y[1])))
  lapply(outer, function(ring) closed[c(ring, setdiff(which(owner == ring), ring))])
}

write_sf_window <- function(window, path, crs) {
  need("sf")
  shapes <- sf::st_geometry(window)
  if (!all(sf::st_geometry_type(shapes) %in% c("POLYGON", "MULTIPOLYGON"))) fail("`window` must hold only polygons.")
  if (!is.null(crs) && !is.na(crs) && !is.na(sf::st_crs(shapes))) shapes <- sf::st_transform(shapes, crs)
  # Properties say which group a feature is the window of.
  columns <- if (inherits(window, "sf")) plain_columns(sf::st_drop_geometry(window))
  columns <- lapply(columns, function(x) if (is.numeric(x)) format_numbers(x) else as_utf8(as.character(x)))
  features <- lapply(seq_along(shapes), function(row) {
    shape <- shapes[[row]]
    feature_json(if (inherits(shape, "POLYGON")) list(shape) else shape, lapply(columns, `[`, row))
  })
  write_features(features, path, if (!is.na(sf::st_crs(shapes))) crs_text(sf::st_crs(shapes)))
}

# A polygon is a list of closed rings, each a matrix of x and y.
feature_json <- function(polygons, properties = list()) {
  array <- function(items) paste0("[", paste(items, collapse = ","), "]")
  ring_json <- function(ring) array(sprintf("[%.17g,%.17g]", ring[, 1], ring[, 2]))
  coordinates <- array(vapply(polygons, function(rings) array(vapply(rings, ring_json, "")), ""))
  list(
    type = "Feature",
    properties = if (length(properties) > 0) properties,
    geometry = list(type = "MultiPolygon", coordinates = structure(coordinates, class = "json"))
  )
}

write_features <- function(features, path, crs = NULL) {
  document <- list(type = "FeatureCollection", features = features)
  if (!is.null(crs)) document$crs <- list(type = "name", properties = list(name = crs))
  writeLines(jsonlite::toJSON(document, auto_unbox = TRUE, json_verbatim = TRUE, null = "null"), path, useBytes = TRUE)
  path
}

write_density <- function(image, path) {
  if (!inherits(image, "im") || image$type == "factor") {
    fail("`density` must be \"kde\", \"uniform\", the name of a grid file, or a numeric spatstat.geom::im().")
  }
  pixel <- min(image$xstep, image$ystep)
  values <- image$v
  if (abs(image$xstep - image$ystep) > 1e-9 * pixel) {
    message("The pixels of `density` are not square, so it is resampled on square ones of side ", format(pixel), ".")
    nearest <- function(count, step) {
      pmin(count, ceiling((seq_len(ceiling(count * step / pixel - 1e-9)) - 0.5) * pixel / step))
    }
    values <- values[nearest(nrow(values), image$ystep), nearest(ncol(values), image$xstep), drop = FALSE]
  }
  # Smoothing by Fourier transform leaves rounding errors below zero.
  values[is.na(values) | (values < 0 & values > -1e-12 * max(values, na.rm = TRUE))] <- 0
  header <- c(
    ncols = ncol(values), nrows = nrow(values), xllcorner = image$xrange[1], yllcorner = image$yrange[1],
    cellsize = pixel
  )
  rows <- apply(values, 1, function(row) paste(sprintf("%.17g", as.double(row)), collapse = " "))
  writeLines(c(paste(names(header), format_numbers(header)), rev(rows)), path)
  path
}
