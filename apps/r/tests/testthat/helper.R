spots <- compclust_simulate(lambda = 40, p = c(0.3, 0.4, 0.3), sigma = 2, seed = 3)

# Runs this short warn that they have not converged.
short_fit <- function(data, ..., draws = 20) {
  suppressMessages(suppressWarnings(
    compclust_fit(data, ..., chains = 2, warmup = 20, draws = draws),
    classes = "compclust_warning"
  ))
}

command_line <- function(...) processx::run(program_path(), c(...))$stdout

expect_refused <- function(code, text) expect_error(code, text, class = "compclust_error")

# The distance that the program found for each link must be that between the rows it is said to join.
expect_joined <- function(run, data) {
  links <- run$links
  expect_gt(nrow(links), 5)
  expect_equal(links$distance, sqrt((data$x[links$a] - data$x[links$b])^2 + (data$y[links$a] - data$y[links$b])^2))
}
