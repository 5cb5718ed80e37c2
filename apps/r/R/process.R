# Running the program. No shell is involved.

stopped_early <- 75

# Runs a command, with its standard output going to the file `stdout`. Progress and notes become messages as they
# come; warnings and errors follow at the end. Gives the exit status.
run_program <- function(command, words, arguments = list(), stdout = NULL, ranks = 1, origin = NULL) {
  line <- c(launcher_words(ranks), program_path(), command, words, option_words(command, arguments))
  # The program reads UTF-8 in any locale, so the bytes must not be converted.
  Encoding(line) <- "unknown"
  process <- processx::process$new(
    line[1], line[-1],
    stdout = stdout, stderr = "|", encoding = "UTF-8", env = c("current", OMPI_MCA_orte_execute_quiet = "1")
  )
  on.exit(end_process(process, checkpoint = if (command == "fit") arguments[["output"]]))
  held <- character()
  while (process$is_incomplete_error()) {
    process$poll_io(200)
    for (text in process$read_error_lines()) {
      if (length(held) > 0 || grepl("^(warning|compclust|---)", text)) held <- c(held, text)
      is_shown <- !any(grepl("^(compclust|---)", held)) && !startsWith(text, "warning: ")
      if (is_shown) message(translate(text, origin, command))
    }
  }
  process$wait()
  raise_conditions(held, process$get_exit_status(), function(text) translate(text, origin, command))
}

raise_conditions <- function(lines, status, in_r_words) {
  is_warning <- startsWith(lines, "warning: ")
  for (text in lines[is_warning]) warn(in_r_words(sub("^warning: ", "", text)))
  if (status %in% c(0, stopped_early)) return(status)
  failure <- paste(lines[cumsum(grepl("^(compclust|---)", lines)) > 0 & !is_warning], collapse = "\n")
  if (startsWith(failure, "compclust: error: ")) fail(in_r_words(sub("^compclust: error: ", "", failure)))
  fail("The program ended with status ", status, ".\n", failure)
}

launcher_words <- function(ranks) {
  if (!is.numeric(ranks) || length(ranks) != 1 || !isTRUE(ranks >= 1 && ranks %% 1 == 0)) {
    fail("`ranks` must be a whole number, 1 or more.")
  }
  if (ranks == 1) return(character())
  launcher <- getOption("compclust.launcher", "mpirun")
  path <- find_executable(launcher[1])
  if (is.na(path)) {
    fail("Several `ranks` need \"", launcher[1], "\". Install MPI, or name another in options(compclust.launcher = ).")
  }
  c(path, launcher[-1], "-n", format_numbers(ranks))
}

# A process that is still alive here was interrupted. A second interrupt cuts the waiting short.
end_process <- function(process, checkpoint) {
  if (!process$is_alive()) return()
  on.exit(process$kill_tree())
  if (is.null(checkpoint)) {
    process$signal(tools::SIGTERM)
    process$wait(3000)
    return()
  }
  # mpirun passes this signal on and waits. After SIGINT it would kill ranks that are still saving.
  process$signal(tools::SIGUSR1)
  message("Stopping at a checkpoint. Interrupt again to stop at once.")
  while (process$is_alive()) {
    process$poll_io(200)
    process$read_error()
  }
  if (file.exists(checkpoint)) message(how_to_resume(checkpoint))
}

how_to_resume <- function(file) {
  paste0("To continue, repeat the call with `output = ", encodeString(file, quote = "\""), ", resume = TRUE`.")
}

program_text <- function(command, words, arguments = list(), ...) {
  path <- file.path(local_folder(), "output")
  run_program(command, words, arguments, stdout = path, ...)
  readLines(path, encoding = "UTF-8", warn = FALSE)
}

parse_json <- function(lines) jsonlite::parse_json(paste(lines, collapse = "\n"), simplifyVector = TRUE)
