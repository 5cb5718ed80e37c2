# Links as segments: for spatstat, and on a map.

# The points of one group, and their links with the positions of both ends.
map_layers <- function(run, min_probability, group) {
  points <- run$points
  if ("group" %in% names(points)) {
    if (is.null(group)) group <- points$group[1]
    if (length(group) != 1 || !group %in% points$group) {
      fail("`group` must be one of the run's groups, such as \"", as.character(points$group[1]), "\".")
    }
    points <- points[points$group %in% group, ]
  } else if (!is.null(group)) {
    fail("The run has no groups.")
  }
  links <- run$links
  links <- links[links$probability >= min_probability & links$a %in% points$row, ]
  a <- match(links$a, points$row)
  b <- match(links$b, points$row)
  ends <- data.frame(x0 = points$x[a], y0 = points$y[a], x1 = points$x[b], y1 = points$y[b])
  list(points = points, links = links, ends = ends, group = group)
}

# The spatstat window that the run was given, unless the program has changed or projected it.
own_window <- function(run) {
  arguments <- origin_of(run)$arguments
  is_changed <- any(c("buffer", "crop_below") %in% names(arguments)) || !is.null(figures_of(run)$crs)
  if (inherits(arguments[["window"]], c("owin", "im")) && !is_changed) as_owin(arguments$window)
}

run_as_psp <- function(x, ..., min_probability = 0, group = NULL) {
  layers <- map_layers(x, min_probability, group)
  window <- own_window(x)
  if (is.null(window)) {
    unit <- figures_of(x)$unit
    window <- spatstat.geom::owin(range(x$points$x), range(x$points$y), unitname = if (isTRUE(nzchar(unit))) unit)
  }
  ends <- layers$ends
  # A link may cross a hole or a bay of the window.
  spatstat.geom::psp(ends$x0, ends$y0, ends$x1, ends$y1, window, marks = layers$links, check = FALSE)
}

plot.compclust_run <- function(x, ..., min_probability = 0.05, group = NULL) {
  layers <- map_layers(x, min_probability, group)
  points <- layers$points
  type <- droplevels(points$type)
  # Okabe and Ito's colours without black and yellow. Seven of them and six shapes tell 42 types apart.
  colours <- rep_len(grDevices::palette.colors(9)[c(6, 7, 4, 2, 8, 3, 9)], nlevels(type))
  shapes <- rep_len(c(16, 17, 15, 18, 3, 4), nlevels(type))
  labels <- utils::head(levels(type), 24)
  window <- own_window(x)
  # The legend gets room inside the frame. Margins that were widened and put back would shift what is added later.
  legend_share <- (max(graphics::strwidth(c(labels, "probability"), "inches")) + 0.5) / graphics::par("pin")[1]
  across <- range(window$xrange, points$x)
  across[2] <- across[1] + diff(across) / (1 - min(legend_share, 1 / 3))
  draw_frame(across, range(window$yrange, points$y), figures_of(x), layers$group, list(...))
  if (!is.null(window)) plot(spatstat.geom::as.polygonal(window), add = TRUE, border = "grey60")
  size <- max(0.15, min(1, 20 / sqrt(nrow(points))))
  graphics::points(points$x, points$y, col = colours[type], pch = shapes[type], cex = size)
  shade <- function(probability) grDevices::rgb(0, 0, 0, probability)
  do.call(graphics::segments, c(layers$ends, list(col = shade(layers$links$probability), lwd = 2)))

  steps <- c(1, 0.5, 0.1)
  graphics::legend("topright", legend = labels, col = colours, pch = shapes, bty = "n", cex = 0.9)
  graphics::legend("bottomright", legend = steps, col = shade(steps), lwd = 2, title = "probability", bty = "n")
  invisible(x)
}

draw_frame <- function(x, y, figures, group, settings) {
  unit <- if (isTRUE(nzchar(figures$unit))) paste0(" [", sub("^x \\((.*)\\)$", "\\1", figures$unit), "]")
  doubts <- c(
    if (!figures$converged) "The chains have not converged.",
    if (!all(figures$checks$passed, na.rm = TRUE)) "The model fails a check; see $checks."
  )
  frame <- list(
    x = x, y = y, type = "n", asp = 1, xlab = paste0("x", unit), ylab = paste0("y", unit),
    main = as.character(group), sub = paste(doubts, collapse = " "), col.sub = "firebrick"
  )
  do.call(graphics::plot.default, utils::modifyList(frame, settings))
}
