# The program's commands as functions.

compclust_fit <- function(data, ..., ranks = 1) {
  arguments <- check_names("fit", list(...), own = "ranks")
  folder <- local_folder()
  input <- hand_over(data, arguments, folder)
  if (isTRUE(arguments[["dry_run"]])) {
    text <- program_text("fit", input$words, input$arguments, ranks = ranks, origin = input$origin)
    writeLines(translate(text, input$origin))
    return(invisible(NULL))
  }
  if (is.null(arguments[["output"]])) {
    if (isTRUE(arguments[["resume"]])) fail("`resume = TRUE` needs `output`, the file of the run to continue.")
    input$arguments$output <- tempfile("run-", fileext = ".h5")
  }
  file <- input$arguments$output
  status <- run_program("fit", input$words, input$arguments, ranks = ranks, origin = input$origin)
  if (status == stopped_early) warn("The run stopped early. ", how_to_resume(file))
  new_run(file, input$origin)
}

compclust_open <- function(files) {
  run <- new_run(files)
  figures_of(run)
  run
}

compclust_report <- function(run, output, ...) {
  arguments <- check_names("report", list(output = output, ...))
  if (inherits(arguments[["kcross"]], "compclust_kcross")) {
    path <- file.path(local_folder(), "kcross.json")
    writeLines(attr(arguments$kcross, "json"), path, useBytes = TRUE)
    arguments$kcross <- path
  }
  run_program("report", files_of(run), arguments)
  invisible(output)
}

compclust_simulate <- function(..., ranks = 1) {
  arguments <- check_names("simulate", list(...), own = "ranks")
  folder <- local_folder()
  wants_file <- !is.null(arguments[["output"]])
  if (!wants_file) arguments[c("output", "quiet")] <- list(file.path(folder, "points.csv"), TRUE)
  run_program("simulate", NULL, with_files(arguments, folder), ranks = ranks, origin = list(folder = folder))
  if (wants_file) return(invisible(arguments$output))
  points <- read_table(arguments$output, column_kinds)
  points$type <- factor(points$type)
  points
}

compclust_kcross <- function(data, ..., ranks = 1) {
  need("spatstat.explore")
  arguments <- check_names("kcross", list(...), own = "ranks")
  arguments$json <- TRUE
  folder <- local_folder()
  input <- hand_over(data, arguments, folder)
  json <- program_text("kcross", input$words, input$arguments, ranks = ranks, origin = input$origin)
  test <- parse_json(json)
  unit <- if (inherits(data, c("ppp", "pp3"))) spatstat.geom::unitname(data) else if (nzchar(test$unit)) test$unit
  curves <- spatstat.explore::fv(
    data.frame(r = test$r, obs = test$observed, theo = 0, lo = test$lower, hi = test$upper),
    argu = "r", ylab = quote(L(r) - E * L(r)), valu = "obs", fmla = . ~ r, alim = range(test$r),
    labl = c("r", "%s[obs](r)", "%s[theo](r)", "%s[lo](r)", "%s[hi](r)"),
    desc = c(
      "distance argument r", "observed L less its mean under the null", "its mean under the null",
      "lower pointwise 95 percent envelope", "upper pointwise 95 percent envelope"
    ),
    unitname = unit, fname = "Delta"
  )
  spatstat.explore::fvnames(curves, ".") <- c("obs", "theo", "hi", "lo")
  spatstat.explore::fvnames(curves, ".s") <- c("lo", "hi")
  structure(curves, test = test, json = json, class = c("compclust_kcross", class(curves)))
}

print.compclust_kcross <- function(x, ...) {
  test <- attr(x, "test")
  if (!is.null(test)) {
    cat(sprintf("Attraction between types: p = %g, from %d simulations.\n", test$p_value, test$simulations))
    writeLines(strwrap(translate(as.character(test$warnings), command = "kcross")))
    print(utils::head(test$pairs[c("type_a", "type_b", "distance", "p_value", "adjusted_p_value")], 10))
    cat("\n")
  }
  NextMethod()
}
