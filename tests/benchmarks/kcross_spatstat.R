# The CPU time of kcross against that of the same work in spatstat: for the data and 99 null patterns, each
# type's intensity and each pair's K function. Exits with 1 unless kcross takes at most a tenth.
#
#   Rscript tests/benchmarks/kcross_spatstat.R [PROGRAM [PLACES.csv OUTLINE.geojson]]
#
# The places are laid out as in data/placenames.csv, and the outline is one ring in degrees.
# Needs r-cran-spatstat, r-cran-jsonlite and proj-bin.
suppressMessages(library(spatstat))
given <- commandArgs(trailingOnly = TRUE)
files <- replace(c("build/compclust", "data/placenames.csv", "data/england.geojson"), seq_along(given), given)
set.seed(1)

grid_km <- function(longitude, latitude) {
  metres <- read.table(text = system2("cs2cs", c("EPSG:4326", "EPSG:27700"), stdout = TRUE,
                                      input = paste(latitude, longitude)))
  list(x = metres[[1]] / 1000, y = metres[[2]] / 1000)
}

cpu_seconds <- function(work) sum(system.time(work)[c("user.self", "sys.self", "user.child", "sys.child")])

ring <- jsonlite::fromJSON(files[3])$features$geometry$coordinates[[1]][1, -1, ]
outline <- grid_km(ring[, 1], ring[, 2])
if (spatstat.utils::Area.xypolygon(outline) < 0) outline <- lapply(outline, rev)
window <- owin(poly = outline)
places <- read.csv(files[2])
at <- grid_km(places$longitude, places$latitude)
observed <- ppp(at$x, at$y, window = window, marks = factor(places$placename), check = FALSE)[window]

json <- tempfile()
words <- c("kcross", files[2], "--lon-column", "longitude", "--lat-column", "latitude", "--crs", "EPSG:27700",
           "--type-column", "placename", "--window", files[3], "--drop-outside", "--quiet", "--json")
ours <- cpu_seconds(stopifnot(system2(files[1], shQuote(words), stdout = json) == 0))
result <- jsonlite::fromJSON(json)
stopifnot(result$points == npoints(observed))

k_functions <- function(pattern) {
  intensities <- density(split(pattern), result$bandwidth, at = "points", diggle = TRUE)
  intensities <- lapply(intensities, function(values) values + length(values) / area(window) / 3)
  combn(levels(marks(pattern)), 2, function(pair) {
    Kcross.inhom(pattern, pair[1], pair[2], intensities[[pair[1]]], intensities[[pair[2]]], r = result$r,
                 correction = "translate")$trans
  })
}

theirs <- cpu_seconds({
  k_functions(observed)
  images <- lapply(density(split(observed), result$bandwidth, diggle = TRUE, positive = TRUE), as.im)
  for (simulation in seq_len(result$simulations)) {
    null <- rmpoint(as.vector(table(marks(observed))), images, types = levels(marks(observed)))
    k_functions(ppp(null$x, null$y, window = window, marks = marks(null), check = FALSE))
  }
})

cat(sprintf("%d points, %d types: kcross %.2f s, spatstat %.0f s of CPU time; 1 to %.0f\n",
            result$points, length(result$types), ours, theirs, theirs / ours))
quit(status = as.integer(ours > theirs / 10))
