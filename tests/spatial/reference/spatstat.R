# Writes spatstat.json: two patterns, with spatstat's densities, bandwidths and cross-type K functions.
# Run in this folder:  Rscript spatstat.R     (needs r-cran-spatstat and r-cran-jsonlite)
suppressMessages(library(spatstat))
set.seed(1)

outer <- list(x = c(0, 70, 120, 110, 65, 55, 10), y = c(10, 0, 25, 80, 50, 78, 70))
hole <- list(x = c(30, 34, 48, 44), y = c(22, 38, 34, 20))
windows <- list(rectangle = owin(c(0, 120), c(0, 80)), polygon = owin(poly = list(outer, hole)))

# Type 1 gathers in two places, type 2 to the east, and some points of type 3 lie beside type 1.
bump <- function(x, y, x0, y0, sd) exp(-((x - x0)^2 + (y - y0)^2) / (2 * sd^2))
shapes <- list(function(x, y) 0.1 + bump(x, y, 20, 50, 9) + bump(x, y, 95, 35, 7),
               function(x, y) 0.3 + x / 120,
               function(x, y) 0.4 + bump(x, y, 20, 50, 9))
make_pattern <- function(window) {
  parts <- lapply(shapes, function(shape) rpoint(90, shape, fmax = 1.5, win = window))
  parts[[3]] <- superimpose(parts[[3]], rjitter(parts[[1]][1:30], 3))
  points <- do.call(superimpose, setNames(parts, 1:3))
  ppp(round(points$x, 3), round(points$y, 3), window = window, marks = marks(points))
}

density_values <- function(points, bandwidth, probes) {
  image <- density(points, sigma = bandwidth, diggle = TRUE, dimyx = 1024)
  list(bandwidth = bandwidth, values = interp.im(image, probes$x, probes$y) / integral(image))
}

# With Diggle's correction the intensity integrates to n at any bandwidth, so the shortcut is exact.
likelihood_bandwidth <- function(points) {
  as.numeric(bw.ppl(points, sigma = seq(6, 18, 0.1), diggle = TRUE, shortcut = TRUE))
}

cross_k <- function(points, intensities, a, b) {
  type <- as.integer(marks(points))
  Kcross.inhom(points, a, b, intensities[type == a], intensities[type == b], r = seq(0, 15, 0.5),
               correction = "translate")$trans
}

describe <- function(window) {
  points <- make_pattern(window)
  plain <- unmark(points)
  probes <- runifpoint(40, erosion(window, 0.3))
  intensities <- numeric(npoints(points))
  split(intensities, marks(points)) <- density(split(points), 9, at = "points", diggle = TRUE)
  intensities <- signif(intensities, 5)
  spatstat.options(npixel = 512)  # A polygon's edge correction is measured on pixels.
  on.exit(spatstat.options(npixel = 128))
  list(rings = lapply(as.polygonal(window)$bdry, function(ring) cbind(ring$x, ring$y)),
       area = area(window),
       x = points$x, y = points$y, type = as.integer(marks(points)) - 1,
       probe_x = probes$x, probe_y = probes$y,
       densities = lapply(c(4, 10, 30), density_values, points = plain, probes = probes),
       diggle = as.numeric(bw.diggle(plain, correction = "translate")),
       diggle_by_default = as.numeric(bw.diggle(plain)),
       likelihood = likelihood_bandwidth(plain),
       intensities = intensities,
       cross_k = list(cross_k(points, intensities, 1, 2), cross_k(points, intensities, 1, 3),
                      cross_k(points, intensities, 3, 2)))
}

reference <- c(lapply(windows, describe), spatstat = as.character(packageVersion("spatstat")))
writeLines(gsub(',"', ',\n"', jsonlite::toJSON(reference, digits = I(7), auto_unbox = TRUE)), "spatstat.json")
