skip_if_not_installed("spatstat.explore")

test_that("spatstat's patterns go in as they are", {
  for (pattern in list(spatstat.data::ants, spatstat.data::amacrine, spatstat.data::lansing, spatstat.data::urkiola)) {
    run <- short_fit(pattern, density = "uniform", draws = 2)
    expect_equal(summary(run)$window_area, spatstat.geom::area(pattern), tolerance = 1e-12)
    expect_identical(run$points$x, as.double(pattern$x))
    expect_identical(run$points$type, pattern$marks)
    expect_match(summary(run)$unit, "feet|microns|^m$")
  }
})

test_that("holes, islands in holes and masks keep their area", {
  square <- function(low, high) list(x = c(low, high, high, low), y = c(low, low, high, high))
  hole <- function(low, high) lapply(square(low, high), rev)
  window <- spatstat.geom::owin(poly = list(hole(45, 50), square(40, 60), hole(30, 70), square(0, 100)))
  mask <- spatstat.geom::as.mask(window, dimyx = c(37, 23))
  for (region in list(window, mask)) {
    inside <- spots[spatstat.geom::inside.owin(spots$x, spots$y, region), ]
    run <- short_fit(spatstat.geom::ppp(inside$x, inside$y, region, marks = inside[c("cluster", "type")]))
    # spatstat outlines a mask on a grid of integers, to about nine digits.
    expect_equal(summary(run)$window_area, spatstat.geom::area(region), tolerance = 1e-6)
    segments <- spatstat.geom::as.psp(run)
    expect_identical(spatstat.geom::Window(segments), region)
    expect_equal(spatstat.geom::lengths_psp(segments), run$links$distance)
  }
})

test_that("a density is not turned or mirrored", {
  for (pixels in list(c(50, 50), c(20, 50))) {
    corner <- spatstat.geom::as.im(function(x, y) 1 * (x < 60 & y > 30), spatstat.geom::square(100), dimyx = pixels)
    rows <- short_fit(spots, density = corner, drop_outside = TRUE)$points$row
    expect_true(all(which(spots$x < 58 & spots$y > 32) %in% rows))
    expect_false(any(which(spots$x > 62 | spots$y < 28) %in% rows))
  }
})

test_that("a pp3 brings its box", {
  deep <- compclust_simulate(lambda = 40, z_range = c(0, 20))
  box <- spatstat.geom::box3(c(0, 100), c(0, 110), c(-5, 25), unitname = c("micron", "microns"))
  pattern <- spatstat.geom::pp3(deep$x, deep$y, deep$z, box, marks = deep$type)
  run <- short_fit(pattern)
  expect_identical(run$points$z, deep$z)
  expect_identical(summary(run)$window_area, 11000)
  expect_match(summary(run)$runs$command, "--z-range=-5,25", fixed = TRUE)
  expect_refused(compclust_fit(spatstat.geom::unmark(pattern)), "no marks")
})

test_that("sf points and windows may be in different systems", {
  skip_if_not_installed("sf")
  metres <- transform(spots, x = 4e5 + 100 * x, y = 3e5 + 100 * y)
  features <- sf::st_as_sf(metres, coords = c("x", "y"), crs = 27700, remove = FALSE)
  features$x <- 0
  window <- sf::st_as_sfc(sf::st_bbox(c(xmin = 4e5, ymin = 3e5, xmax = 41e4, ymax = 31e4), crs = 27700))
  run <- short_fit(features, window = sf::st_transform(window, 4326))
  expect_joined(run, metres)
  expect_equal(summary(run)$window_area, 1e8, tolerance = 1e-6)
  # Degrees are projected to km with true areas. The grid's scale here is 0.9996.
  run <- short_fit(sf::st_transform(features, 4326), window = window)
  expect_equal(summary(run)$window_area, 100 / 0.9996^2, tolerance = 1e-4)
})

test_that("sf features are the windows of the groups that they name", {
  skip_if_not_installed("sf")
  box <- function(width) sf::st_polygon(list(cbind(c(0, width, width, 0, 0), c(0, 0, 100, 100, 0))))
  windows <- sf::st_sf(plot = c(2, 1), geometry = sf::st_sfc(box(200), box(100)))
  data <- transform(rbind(cbind(spots, plot = 1), cbind(spots, plot = 2)), x = 2 * x)
  run <- short_fit(data, group_column = "plot", window = windows, drop_outside = TRUE)
  expect_identical(run$points$row, which(data$plot == 2 | data$x < 100))
})

test_that("kcross is an fv that the report can show", {
  curves <- compclust_kcross(spots, simulations = 19, quiet = TRUE)
  expected <- parse_json(command_line("kcross", write_table(spots, tempfile()), "--simulations", "19", "--json"))
  expect_s3_class(curves, "fv")
  expect_identical(curves$obs, expected$observed)
  expect_output(print(curves), "p = 0.05")
  run <- short_fit(spots)
  size <- function(...) file.size(compclust_report(run, tempfile(fileext = ".html"), ...))
  expect_gt(size(kcross = curves), size() + 1000)
})
