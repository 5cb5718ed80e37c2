# R's conditions, and the program's words as an R user would say them.

fail <- function(...) stop(errorCondition(paste0(...), class = "compclust_error"))

warn <- function(...) warning(warningCondition(paste0(...), class = "compclust_warning"))

need <- function(package) {
  if (!requireNamespace(package, quietly = TRUE)) fail("This needs the package ", package, "; please install it.")
}

# Quoted text is the user's own, and stays as it is.
replace_unquoted <- function(text, pattern, replace) {
  found <- gregexpr(paste0("\"[^\"]*\"(*SKIP)(*FAIL)|", pattern), text, perl = TRUE)
  regmatches(text, found) <- lapply(regmatches(text, found), function(words) vapply(words, replace, ""))
  text
}

translate <- function(text, origin = NULL, command = "fit") {
  text <- sub("; see \"compclust summary .*", "", text)
  if (!is.null(origin$path)) text <- name_rows(text, origin)
  if (!is.null(origin$folder)) {
    file <- paste0("\\Q", origin$folder, "/\\E(\\w+)\\.\\w+")
    text <- replace_unquoted(text, paste0(file, "(?<=csv):\\d+"), function(place) {
      paste("row", max(1, as.integer(sub(".*:", "", place)) - 1), "of", sub(":\\d+$", "", place))
    })
    text <- gsub(paste0("(\"?)", file, "(:\\d+)?\\1"), "`\\2`", text, perl = TRUE)
  }
  name_arguments(text, command)
}

name_rows <- function(text, origin) {
  path <- paste0("\\Q", origin$path, "\\E")
  row_names <- own_row_names(origin$table)
  row_at <- function(line) {
    row <- max(1, findInterval(as.numeric(line), origin$lines))
    if (is.null(row_names)) as.character(row) else paste0(row, " (named ", encodeString(row_names[row]), ")")
  }
  about_data <- grepl(origin$path, text, fixed = TRUE)
  text[about_data] <- replace_unquoted(text[about_data], "\\blines? \\d+((, | and )\\d+(?!\\d| more))*", function(x) {
    sub("^line", "row", replace_unquoted(x, "\\d+", row_at))
  })
  text <- replace_unquoted(text, paste0(path, ":\\d+"), function(place) paste("row", row_at(sub(".*:", "", place))))
  text <- gsub("The file has", "The data have", text, fixed = TRUE)
  gsub(path, "`data`", text, perl = TRUE)
}

name_arguments <- function(text, command) {
  if (!any(grepl("--", text, fixed = TRUE))) return(text)
  options <- rbind(program_options(command), program_options("fit"), program_options("kcross"))
  replace_unquoted(text, "(?<![\\w-])--[a-z][a-z0-9-]*( [a-z][a-z-]*| [0-9]+(\\.[0-9]+)?(?![\\w]|,\\d))?", function(x) {
    words <- strsplit(substring(x, 3), " ", fixed = TRUE)[[1]]
    name <- chartr("-", "_", words[1])
    placeholder <- options$value[match(name, options$name)]
    if (is.na(placeholder)) return(x)
    after <- words[-1]
    is_choice <- any(after %in% strsplit(placeholder, "|", fixed = TRUE)[[1]])
    if (is_choice) return(paste0("`", name, " = \"", after, "\"`"))
    if (nzchar(placeholder) && any(grepl("^[0-9]", after))) return(paste0("`", name, " = ", after, "`"))
    paste(c(paste0("`", name, if (!nzchar(placeholder)) " = TRUE", "`"), after), collapse = " ")
  })
}
