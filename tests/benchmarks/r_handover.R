# Times the R package on a million points, beyond the program's own time. The package must be installed.
library(compclust)

spots <- compclust_simulate(window = c(0, 0, 1e4, 1e4), lambda = 625000, p = c(0.4, 0.6))
invisible(gc())
before <- proc.time()
run <- suppressWarnings(
  compclust_fit(spots, density = "uniform", r_max = 5, sigma_max = 3, chains = 1, warmup = 2, draws = 2, quiet = TRUE)
)
fitted <- proc.time()
links <- run$links
done <- proc.time()

own_seconds <- function(time) time[["user.self"]] + time[["sys.self"]]
cat(sprintf("%d points, %d links; %.1f s of wall time in all\n", nrow(spots), nrow(links), (done - before)[["elapsed"]]))
cat(sprintf(
  "R's CPU time: %.1f s to hand over, %.1f s to read back\n", own_seconds(fitted - before), own_seconds(done - fitted)
))
