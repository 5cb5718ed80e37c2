# A run: its files, where its points came from, and what has been read from it so far.

new_run <- function(files, origin = NULL) {
  files <- normalizePath(path_words(files), mustWork = FALSE)
  run <- list(files = files, origin = origin, stamp = stamp_of(files), cache = new.env(parent = emptyenv()))
  structure(run, class = "compclust_run")
}

stamp_of <- function(files) c(file.size(files), as.numeric(file.mtime(files)))

origin_of <- function(run) .subset2(run, "origin")

files_of <- function(run) {
  if (!inherits(run, "compclust_run")) fail("`run` must come from compclust_fit() or compclust_open().")
  files <- .subset2(run, "files")
  for (file in files[!file.exists(files)]) {
    fail("There is no run file \"", file, "\". A run outlasts its R session only if compclust_fit() has `output`.")
  }
  # The file may hold other points now, which would be joined to the wrong rows.
  if (!is.null(origin_of(run)) && !identical(stamp_of(files), .subset2(run, "stamp"))) {
    fail("The run file \"", files, "\" has changed since this fit. Use the newer fit, or compclust_open().")
  }
  files
}

# `value` is evaluated only the first time.
cached <- function(run, name, value) {
  cache <- .subset2(run, "cache")
  if (!exists(name, cache, inherits = FALSE)) cache[[name]] <- value
  cache[[name]]
}

figures_of <- function(run) cached(run, "figures", read_figures(run, list()))

read_figures <- function(run, arguments) {
  arguments$json <- TRUE
  figures <- parse_json(program_text("summary", files_of(run), arguments))
  for (part in c("warnings", "notes")) figures[[part]] <- translate(as.character(figures[[part]]), origin_of(run))
  figures$parameters <- records_frame(figures$parameters, names(figures$parameters[[1]]))
  figures$checks <- records_frame(figures$checks, c("passed", "sentence"))
  figures$checks$sentence <- translate(as.character(figures$checks$sentence))
  figures
}

# A row for each named record, with NA for null.
records_frame <- function(records, fields) {
  column <- function(field) unlist(lapply(unname(records), function(record) c(record[[field]], NA)[1]))
  data.frame(sapply(fields, column, simplify = FALSE), row.names = names(records))
}

run_dollar_names <- function(x, pattern = "") grep(pattern, c(program_tables(), "checks", "files"), value = TRUE)

`[[.compclust_run` <- function(x, i, ...) {
  # str() and the like go through the list by number.
  if (!is.character(i)) return(.subset2(x, i))
  switch(i,
    files = .subset2(x, "files"),
    checks = figures_of(x)$checks,
    cached(x, paste("table", i), compclust_export(x, i))
  )
}

`$.compclust_run` <- function(x, name) x[[name]]

print.compclust_run <- function(x, ...) {
  figures <- figures_of(x)
  cat(sprintf(
    "A compclust run: %s points of %d types; %d chains of %d draws, %s.\n",
    format(figures$points, big.mark = ","), length(figures$types), figures$chains, figures$draws,
    if (figures$converged) "converged" else "NOT converged"
  ))
  for (text in figures$warnings) writeLines(strwrap(text, initial = "Warning: ", prefix = "  "))
  answers <- figures$answers
  first_sentences <- sub("(?<=\\.) (?=[A-Z0-9]).*", "", answers$answer, perl = TRUE)
  writeLines(strwrap(translate(paste(answers$question, first_sentences)), exdent = 2))
  writeLines(strwrap(paste0("See summary(), plot() and ", toString(paste0("$", run_dollar_names(x))), ".")))
  invisible(x)
}

summary.compclust_run <- function(object, ...) {
  arguments <- check_names("summary", list(...))
  arguments$json <- NULL
  files <- files_of(object)
  text <- program_text("summary", files, arguments)
  text <- sub(paste0(files[1], ": "), "", text, fixed = TRUE)
  text <- sub("\"export points\"", "$points", text, fixed = TRUE)
  figures <- if (length(arguments) == 0) figures_of(object) else read_figures(object, arguments)
  structure(figures, text = translate(text, origin_of(object)), class = "compclust_summary")
}

print.compclust_summary <- function(x, ...) {
  writeLines(attr(x, "text"))
  invisible(x)
}

run_as_draws <- function(x, ...) {
  draws <- x$draws
  names(draws)[match(c("chain", "draw"), names(draws))] <- c(".chain", ".iteration")
  posterior::as_draws_df(draws)
}
