# R's arguments as the words of a command line.

check_names <- function(command, arguments, own = character()) {
  if (length(arguments) > 0 && (is.null(names(arguments)) || !all(nzchar(names(arguments))))) {
    fail("Every option needs a name, as in `seed = 1`.")
  }
  known <- c(program_options(command)$name, own)
  for (name in setdiff(names(arguments), known)) fail("There is no argument `", name, "`. ", suggestion(name, known))
  for (name in names(arguments)[duplicated(names(arguments))]) fail("The argument `", name, "` is given twice.")
  Filter(Negate(is.null), arguments)
}

suggestion <- function(name, known) {
  name <- chartr(".-", "__", tolower(name))
  distance <- drop(utils::adist(name, known))
  near <- known[distance == min(distance) & distance <= max(2, nchar(name) / 3)]
  if (length(near) == 0) near <- known[startsWith(known, name)]
  if (length(near) == 0) return(paste0("Choose from ", toString(known), "."))
  paste0("Did you mean ", paste0("`", near, "`", collapse = " or "), "?")
}

option_words <- function(command, arguments) {
  options <- program_options(command)
  words <- Map(option_word, names(arguments), arguments, options$value[match(names(arguments), options$name)])
  unlist(words, use.names = FALSE)
}

option_word <- function(name, value, placeholder) {
  option <- paste0("--", chartr("_", "-", name))
  if (!nzchar(placeholder)) {
    if (!isTRUE(value) && !isFALSE(value)) fail("`", name, "` must be TRUE or FALSE.")
    return(if (value) option)
  }
  # Joined by "=", a value that starts with a dash is not taken for an option.
  paste0(option, "=", option_value(name, value, placeholder))
}

is_filled <- function(value) is.atomic(value) && length(value) > 0 && !anyNA(value) && all(nzchar(as.character(value)))

option_value <- function(name, value, placeholder) {
  if (inherits(value, "difftime")) value <- as.numeric(value, units = "secs")
  if (!is_filled(value)) {
    fail("`", name, "` must be numbers or text, and not missing or empty; the program takes ", placeholder, ".")
  }
  text <- if (is.numeric(value)) format_numbers(value) else as_utf8(as.character(value))
  if (startsWith(placeholder, "A=W") && !is.null(names(value))) text <- paste0(names(value), "=", text)
  if (startsWith(placeholder, "A,B")) text <- quote_text(text)
  if (placeholder == "CONDITION") {
    return(if (is.null(names(value))) text else paste0(names(value), ifelse(nzchar(names(value)), "=", ""), text))
  }
  if (grepl("FILE|RUN", placeholder)) text <- path.expand(text)
  paste(text, collapse = ",")
}

# Writes the arguments that are objects into the folder, and puts the files' names in their place.
with_files <- function(arguments, folder, crs = NULL) {
  for (name in names(arguments)) {
    value <- arguments[[name]]
    path <- file.path(folder, name)
    if (name == "window") {
      arguments[[name]] <- window_argument(value, paste0(path, ".geojson"), crs)
    } else if (name == "density" && !is.character(value)) {
      arguments[[name]] <- write_density(value, paste0(path, ".asc"))
    } else if (is.data.frame(value)) {
      arguments[[name]] <- write_table(value, paste0(path, ".csv"))
    }
  }
  arguments
}

path_words <- function(paths) {
  if (!is.character(paths) || length(paths) == 0 || anyNA(paths)) fail("Expected the names of one or more files.")
  sub("^-", "./-", path.expand(paths))
}

# A folder that is removed when the calling function ends.
local_folder <- function(caller = parent.frame()) {
  folder <- tempfile("compclust-")
  dir.create(folder)
  do.call(on.exit, list(call("unlink", folder, recursive = TRUE), add = TRUE), envir = caller)
  folder
}
