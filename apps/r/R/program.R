# Finding the program, and learning from its help what it can do.

installing <- paste(
  "Install it with `sudo apt-get install ./compclust_*.deb`, or build it as docs/library.md in its source says.",
  "Then put it on the PATH, or name it in options(compclust.program = ) or the environment variable COMPCLUST."
)

helps <- new.env(parent = emptyenv())

program_path <- function() {
  name <- getOption("compclust.program", Sys.getenv("COMPCLUST"))
  if (!nzchar(name)) name <- "compclust"
  path <- find_executable(name)
  if (is.na(path)) fail("The program \"", name, "\" was not found. ", installing)
  # Releases that share a version number differ in what they offer.
  if (!"id_column" %in% program_options("fit", path)$name || !"matches" %in% program_tables(path)) {
    fail("The program \"", path, "\" is too old for this package, or does not start. ", installing)
  }
  path
}

# Sys.which() would pass the name through a shell.
find_executable <- function(name) {
  folders <- strsplit(Sys.getenv("PATH"), .Platform$path.sep, fixed = TRUE)[[1]]
  paths <- if (grepl("/", name, fixed = TRUE)) path.expand(name) else file.path(folders, name)
  paths[file.access(paths, 1) == 0 & !dir.exists(paths)][1]
}

program_help <- function(command, path) {
  key <- paste(command, path, as.numeric(file.mtime(path)))
  if (is.null(helps[[key]])) {
    text <- processx::run(path, c(command, "--help"), error_on_status = FALSE)$stdout
    lines <- strsplit(text, "\n", fixed = TRUE)[[1]]
    options <- rbind(listed_options(lines), if (!is.null(command)) program_options(NULL, path))
    helps[[key]] <- list(options = options, tables = listed_tables(lines))
  }
  helps[[key]]
}

# A row for each option: its name in R, and the placeholder of its value, which is "" for a switch.
program_options <- function(command, path = program_path()) program_help(command, path)$options

program_tables <- function(path = program_path()) program_help("export", path)$tables

listed_options <- function(lines) {
  found <- regmatches(lines, regexec("^  (?:-\\w,)?--([a-z0-9-]+)(?: (?!Needs:|Excludes:)(\\S+))?", lines, perl = TRUE))
  found <- found[lengths(found) > 0]
  options <- data.frame(name = chartr("-", "_", vapply(found, `[`, "", 2)), value = vapply(found, `[`, "", 3))
  options[!options$name %in% c("help", "version"), ]
}

listed_tables <- function(lines) {
  listed <- cumsum(lines == "Tables:") > cumsum(lines == "Examples:")
  sub("^  (\\w+).*", "\\1", grep("^  \\w", lines[listed], value = TRUE))
}
