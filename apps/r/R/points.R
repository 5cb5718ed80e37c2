# The user's points as a table, with the options that their class implies.

# Gives `table`, `arguments`, and the `crs` that an sf window is to be brought to.
as_points <- function(data, arguments) {
  points <- if (inherits(data, c("ppp", "pp3"))) {
    pattern_points(data)
  } else if (inherits(data, "sf")) {
    feature_points(data, arguments[["crs"]])
  } else if (is.data.frame(data)) {
    list(table = data)
  } else if (inherits(data, "list") && !is.null(names(data))) {
    stack_types(data)
  } else {
    fail(
      "`data` must be a data frame, an sf object, a marked ppp or pp3, a named list with a matrix for each type, ",
      "or names of files; not ", class(data)[1], "."
    )
  }
  if (nrow(points$table) == 0) fail("`data` has no points.")
  for (name in intersect(names(arguments), c("skip_rows", "column_names"))) {
    fail("`", name, "` is for files; subset or rename `data` instead.")
  }
  points$arguments <- c(arguments, points$implied[setdiff(names(points$implied), names(arguments))])
  points
}

pattern_points <- function(pattern) {
  need("spatstat.geom")
  marks <- spatstat.geom::marks(pattern)
  if (is.null(marks)) fail("The pattern has no marks; give each point its type with `marks(pattern) <- `.")
  marks <- if (is.atomic(marks)) data.frame(type = marks) else as.data.frame(marks)
  points <- with_positions(as.list(spatstat.geom::coords(pattern)), marks)
  if (ncol(marks) == 1) points$implied$type_column <- names(marks)
  points$implied$unit <- unit_text(spatstat.geom::unitname(pattern))
  region <- spatstat.geom::domain(pattern)
  if (inherits(pattern, "pp3")) {
    points$implied$z_range <- region$zrange
    region <- spatstat.geom::owin(region$xrange, region$yrange)
  }
  points$implied$window <- region
  points
}

# Coordinates stay as they are, so a unit such as 662 microns is named rather than multiplied out.
unit_text <- function(unit) {
  if (unit$multiplier != 1) return(paste0("x (", format(unit$multiplier), " ", unit$plural, ")"))
  if (unit$plural != "units") unit$plural
}

feature_points <- function(features, wanted_crs) {
  need("sf")
  if (!all(sf::st_geometry_type(features) == "POINT")) {
    fail("`data` must hold only POINT geometries; see sf::st_cast() and sf::st_centroid().")
  }
  in_degrees <- isTRUE(sf::st_is_longlat(features))
  if (in_degrees) {
    features <- sf::st_transform(features, 4326)
  } else if (!is.null(wanted_crs) && !is.na(sf::st_crs(features))) {
    features <- sf::st_transform(features, wanted_crs)
  }
  coordinates <- sf::st_coordinates(features)
  axes <- intersect(c("X", "Y", "Z"), colnames(coordinates))
  positions <- lapply(axes, function(axis) unname(coordinates[, axis]))
  names(positions) <- c(if (in_degrees) c("lon", "lat") else c("x", "y"), "z")[seq_along(axes)]
  points <- with_positions(positions, sf::st_drop_geometry(features))
  points$crs <- sf::st_crs(features)
  if (!in_degrees && !is.na(points$crs)) points$implied$crs <- crs_text(points$crs)
  points
}

crs_text <- function(crs) if (is.na(crs$epsg)) crs$wkt else paste0("EPSG:", crs$epsg)

# Adds the positions to a table, under headings that none of its own can be taken for.
with_positions <- function(positions, table) {
  headings <- paste("point's", names(positions))
  table <- as.data.frame(table)
  table[headings] <- positions
  list(table = table, implied = structure(as.list(headings), names = paste0(names(positions), "_column")))
}

stack_types <- function(matrices) {
  matrices <- lapply(matrices, as.matrix)
  axes <- unique(vapply(matrices, ncol, 0L))
  if (length(axes) != 1 || !axes %in% 2:3) fail("Each type in `data` needs the same columns: x, y and perhaps z.")
  table <- as.data.frame(unname(do.call(rbind, matrices)))
  names(table) <- c("x", "y", "z")[seq_len(axes)]
  table$type <- rep(names(matrices), vapply(matrices, nrow, 0L))
  list(table = table, implied = if (axes == 3) list(z_column = "z"))
}

# The run file records this name. It tells a later session that a point's row is its line less one.
one_line_rows <- "r-data.csv"
many_line_rows <- "r-data-with-line-breaks.csv"

# Writes the points and the other objects into the folder. Gives the `words` that name the points, the `arguments`,
# and the `origin`, which is what is needed to speak of the user's rows.
hand_over <- function(data, arguments, folder) {
  if (inherits(arguments[["crs"]], "crs")) arguments$crs <- crs_text(arguments$crs)
  if (is.numeric(arguments[["crs"]])) arguments$crs <- paste0("EPSG:", arguments$crs)
  points <- if (is.character(data)) list(arguments = arguments) else as_points(data, arguments)
  origin <- list(folder = folder, arguments = points$arguments, table = points$table)
  if (!is.character(data)) {
    origin$lines <- first_lines(points$table)
    is_plain <- origin$lines[nrow(points$table)] == nrow(points$table) + 1
    data <- write_table(points$table, file.path(folder, if (is_plain) one_line_rows else many_line_rows))
    origin$path <- data
  }
  list(words = path_words(data), arguments = with_files(points$arguments, folder, points$crs), origin = origin)
}

# The row names, unless they are just the rows' numbers.
own_row_names <- function(table) {
  names <- if (!is.null(table)) attr(table, "row.names")
  if (!identical(names, seq_along(names))) names
}
