awkward_numbers <- function(count) {
  set.seed(1)
  edges <- c(outer(10^(-8:17), c(1 - 2^-53, 1, 1 + 2^-52)), 2^(-20:55), 0, 0.1, 5e-324, .Machine$double.xmax)
  c(edges, -edges, rnorm(count) * 10^runif(count, -8, 17))
}

test_that("doubles survive a table, whether it is short or long", {
  for (count in c(2000, 30000)) {
    table <- data.frame(x = c(awkward_numbers(count), NA), type = "a,\"b\"")
    table$y <- rev(table$x)
    path <- write_table(table, tempfile())
    expect_identical(read_table(path, column_kinds), table)
  }
})

test_that("the program sees the very coordinates of a long table", {
  set.seed(2)
  many <- data.frame(x = rnorm(20002) * 1000, y = runif(20002) / 3 * 1e4, type = c("a", "b"))
  many$x[1:3] <- c(0, -1e-9 / 3, NA)
  run <- short_fit(many, density = "uniform", r_max = 1, sigma_max = 1, draws = 1, drop_missing = TRUE)
  expect_identical(as.list(run$points[c("x", "y")]), as.list(many[-3, c("x", "y")]))
})

test_that("draws and links are those of the command line, on one rank and on two", {
  csv <- tempfile(fileext = ".csv")
  file <- tempfile(fileext = ".h5")
  command_line("simulate", "-o", csv, "--lambda", "40", "--p", "0.3,0.4,0.3", "--sigma", "2", "--seed", "3")
  command_line(
    "fit", csv, "-o", file, "--chains", "2", "--warmup", "20", "--draws", "20", "--seed", "9", "--model", "flexible",
    "--sigma-max", "6.666666666666667"
  )
  for (ranks in 1:2) {
    run <- short_fit(spots, seed = 9, model = "flexible", sigma_max = 20 / 3, ranks = ranks)
    expect_identical(nrow(summary(run)$ranks), ranks)
    for (table in c("draws", "links")) {
      expect_identical(command_line("export", run$files, table), command_line("export", file, table))
    }
  }
  third_field <- function(table) {
    lines <- strsplit(command_line("export", file, table), "\n")[[1]][-1]
    vapply(strsplit(lines, ","), function(fields) as.double(jsonlite::parse_json(fields[3])), 0)
  }
  expect_identical(run$draws$sigma, third_field("draws"))
  expect_identical(run$links$probability, third_field("links"))

  skip_if_not_installed("posterior")
  sigma <- posterior::extract_variable_matrix(posterior::as_draws_array(run), "sigma")
  expect_identical(unname(sigma[, 2]), run$draws$sigma[run$draws$chain == 2])
})
