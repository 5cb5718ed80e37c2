# The program's tables, with its points' numbers turned into the user's rows.

compclust_export <- function(run, table, ...) {
  arguments <- check_names("export", list(...))
  if (!is.character(table) || length(table) != 1) fail("`table` must be one name, such as \"links\".")
  if (!table %in% program_tables()) fail("A run has no table `", table, "`. ", suggestion(table, program_tables()))
  if (!is.null(arguments[["output"]])) {
    run_program("export", c(files_of(run), table), arguments)
    return(invisible(arguments$output))
  }
  switch(table,
    points = points_table(run),
    links = links_table(run, exported(run, table, arguments)),
    clusters = clusters_table(run, exported(run, table, arguments)),
    matches = matches_table(run, arguments),
    partition = partition_table(run, exported(run, table, arguments)),
    with_own_labels(run, exported(run, table, arguments))
  )
}

column_kinds <- function(headings) {
  kinds <- rep("number", length(headings))
  kinds[grepl("^((type|name|id)(s|_a|_b)?|group|file|set|members)$", headings)] <- "text"
  kinds[headings %in% c("a", "b", "point", "cluster", "size", "line", "chain", "draw")] <- "count"
  kinds
}

exported <- function(run, table, arguments = list(), kind_of = column_kinds) {
  arguments$output <- file.path(local_folder(), "table.csv")
  run_program("export", c(files_of(run), table), arguments)
  read_table(arguments$output, kind_of)
}

exported_points <- function(run) cached(run, "exported points", exported(run, "points"))

# The user's row for each of the program's points. Points that were read from files keep their numbers.
rows_of <- function(run) cached(run, "rows", find_rows(run))

find_rows <- function(run) {
  lines <- origin_of(run)$lines
  if (!is.null(lines) && length(lines) == figures_of(run)$points) return(seq_along(lines))
  points <- exported_points(run)
  if (!is.null(lines)) return(match(points$line, lines))
  file <- basename(c(points[["file"]], "")[1])
  if (file == one_line_rows) return(points$line - 1L)
  if (file == many_line_rows) {
    warn(
      "The data of this run held line breaks, so points are numbered by their rows in $points. For your own rows, ",
      "repeat the call of compclust_fit() with `resume = TRUE`."
    )
  }
  seq_len(nrow(points))
}

own_column <- function(run, option) {
  origin <- origin_of(run)
  name <- origin$arguments[[option]]
  if (is.character(name)) origin$table[[name]]
}

# The user's values, of their own class, for the text that the program made of their ids or groups.
own_values <- function(run, part, text) {
  column <- own_column(run, paste0(part, "_column"))
  if (is.null(column)) return(replace(text, !nzchar(text), NA))
  column[rows_of(run)[match(text, exported_points(run)[[part]])]]
}

# What the user calls each point: its id, else its row name. NULL if points have only numbers.
ids_of <- function(run) {
  if (is.null(origin_of(run)$table)) return(exported_points(run)[["id"]])
  ids <- own_column(run, "id_column")
  if (is.null(ids)) ids <- own_row_names(origin_of(run)$table)
  ids[rows_of(run)]
}

with_own_labels <- function(run, table) {
  for (name in intersect(names(table), c("type", "type_a", "type_b"))) {
    types <- figures_of(run)$types
    own <- levels(own_column(run, "type_column"))
    table[[name]] <- factor(table[[name]], if (all(types %in% own)) own else types)
  }
  for (part in intersect(names(table), c("id", "group"))) table[[part]] <- own_values(run, part, table[[part]])
  table
}

points_table <- function(run) {
  points <- cbind(row = rows_of(run), with_own_labels(run, exported_points(run)))
  table <- origin_of(run)$table
  if (is.null(table)) return(points)
  if (!is.null(own_row_names(table))) row.names(points) <- own_row_names(table)[points$row]
  points[setdiff(names(points), c("file", "line"))]
}

links_table <- function(run, links) {
  names(links) <- sub("^distance_.*", "distance", names(links))
  links <- with_own_labels(run, links)
  ids <- ids_of(run)
  if (!is.null(ids)) links[c("id_a", "id_b")] <- list(ids[links$a], ids[links$b])
  links[c("a", "b")] <- list(rows_of(run)[links$a], rows_of(run)[links$b])
  links
}

clusters_table <- function(run, clusters) {
  members <- as.integer(unlist(strsplit(clusters$members, " ", fixed = TRUE)))
  cluster <- factor(rep(seq_len(nrow(clusters)), clusters$size))
  clusters$members <- unname(split(rows_of(run)[members], cluster))
  ids <- ids_of(run)
  if (!is.null(ids)) clusters$ids <- unname(split(ids[members], cluster))
  clusters
}

partition_table <- function(run, partition) {
  cbind(row = rows_of(run)[partition$point], with_own_labels(run, partition))
}

# The last columns are named after the types, and hold ids if there are any and else points' numbers.
matches_table <- function(run, arguments) {
  is_type <- function(headings) seq_along(headings) > length(headings) - length(figures_of(run)$types)
  kind_of <- function(headings) ifelse(is_type(headings), "text", column_kinds(headings))
  matches <- exported(run, "matches", arguments, kind_of)
  has_ids <- "id" %in% names(exported_points(run))
  members <- is_type(names(matches))
  matches[members] <- lapply(matches[members], function(text) {
    if (has_ids) own_values(run, "id", text) else rows_of(run)[as.integer(text)]
  })
  matches[!members] <- with_own_labels(run, matches[!members])
  matches
}
