test_that("a misspelt argument suggests the right one", {
  expect_refused(compclust_fit(spots, sigma.max = 3), "Did you mean `sigma_max`")
  expect_refused(compclust_fit(spots, rank = 2), "Did you mean `ranks`")
  expect_refused(compclust_simulate(lamda = 3), "Did you mean `lambda`")
  expect_refused(compclust_fit(spots, 3), "needs a name")
  expect_refused(compclust_fit(spots, quiet = "yes"), "TRUE or FALSE")
  expect_refused(compclust_fit(spots, seed = NA), "`seed` must")
  expect_refused(compclust_fit(spots, ranks = 0), "`ranks` must")
  expect_refused(compclust_fit(spots[0, ]), "no points")
})

test_that("errors speak of rows and arguments, on any number of ranks", {
  data <- transform(spots, name = "two\nlines")
  data$x[c(4, 6)] <- NA
  for (ranks in 1:2) {
    expect_refused(compclust_fit(data, ranks = ranks), "^row 4: .*\\(rows 4 and 6\\).* `drop_missing = TRUE`$")
  }
  expect_refused(compclust_fit(data[-1, ]), "^row 3 \\(named 4\\): ")
  expect_refused(compclust_fit(spots, model = "--seed"), "`model` must be paper or flexible, not \"--seed\"")
  expect_refused(compclust_fit(spots, type_column = "kind"), "^`data`.*\"kind\"")
  twice <- data.frame(spelling = "t3", type = c("t1", "t2"))
  expect_refused(compclust_fit(spots, type_map = twice), "^row 2 of `type_map`: ")
  expect_refused(compclust_open("no such.h5"), "no run file")
})

test_that("progress and notes are messages, and warnings are warnings", {
  data <- spots
  data$y[2] <- NA
  said <- evaluate_promise(compclust_fit(data, drop_missing = TRUE, warmup = 20, draws = 20))
  expect_match(said$messages, "Dropped from `data`: .*\\(row 2\\)", all = FALSE)
  expect_match(said$messages, "^finished 20 draws", all = FALSE)
  expect_match(said$warnings, "`resume = TRUE`", all = FALSE)
  run <- said$result
  shown <- c(said$messages, said$warnings, capture.output(print(run), print(summary(run))))
  expect_false(any(grepl(basename(tempdir()), shown, fixed = TRUE)))
  expect_match(shown, "Is there clustering\\? Yes", all = FALSE)
  expect_type(run$checks$passed, "logical")
  expect_refused(run$link, "Did you mean `links`")
  expect_output(compclust_fit(spots, dry_run = TRUE), "positions from \"x\" and \"y\"")
})

test_that("a missing or old program says how to install one", {
  old <- tempfile()
  writeLines(c("#!/bin/sh", "echo '  --seed N   Default: 1'"), old)
  Sys.chmod(old, "755")
  before <- options(compclust.program = "no-such-compclust")
  on.exit(options(before))
  expect_refused(compclust_fit(spots), "not found.*apt-get install")
  options(compclust.program = old)
  expect_refused(compclust_fit(spots), "too old.*apt-get install")
})

test_that("an interrupt keeps a checkpoint and leaves no process", {
  skip_if_not_installed("ps")
  for (ranks in 1:2) {
    file <- tempfile()
    started <- list()
    interrupt_sampling <- function(progress) {
      if (startsWith(conditionMessage(progress), "sampling") && length(started) == 0) {
        started <<- ps::ps_children(ps::ps_handle(), recursive = TRUE)
        tools::pskill(Sys.getpid(), tools::SIGINT)
      }
      invokeRestart("muffleMessage")
    }
    fit <- function(...) compclust_fit(spots, chains = 2, warmup = 20, thin = 50, output = file, ...)
    outcome <- tryCatch(
      withCallingHandlers(fit(draws = 1e6, ranks = ranks), message = interrupt_sampling),
      interrupt = function(condition) "interrupted"
    )
    expect_identical(outcome, "interrupted")
    expect_gte(length(started), ranks)
    is_alive <- function(process) tryCatch(ps::ps_status(process) != "zombie", no_such_process = function(error) FALSE)
    expect_false(any(vapply(started, is_alive, TRUE)))
    stopped <- parse_json(command_line("summary", file, "--json"))
    expect_identical(stopped$status, "stopped")
    resumed <- suppressWarnings(fit(draws = stopped$draws + 5, resume = TRUE, quiet = TRUE))
    expect_identical(nrow(resumed$draws), 2L * (stopped$draws + 5L))
  }
})
