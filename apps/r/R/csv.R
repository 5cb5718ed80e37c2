# The CSV that passes between R and the program.

as_utf8 <- function(text) {
  # In the C locale, enc2utf8() would spell out the bytes of text that is UTF-8 already.
  if (!l10n_info()[["UTF-8"]]) Encoding(text[Encoding(text) == "unknown" & validUTF8(text)]) <- "UTF-8"
  iconv(enc2utf8(text), "UTF-8", "UTF-8", sub = "byte")
}

quote_text <- function(text) {
  ifelse(is.na(text), "", paste0("\"", gsub("\"", "\"\"", text, fixed = TRUE), "\""))
}

for_distinct <- function(values, transform) {
  distinct <- unique(values)
  transform(distinct)[match(values, distinct)]
}

plain_columns <- function(table) {
  Filter(function(column) is.atomic(column) && NCOL(column) == 1, as.list(table))
}

column_fields <- function(column) {
  if (inherits(column, "integer64")) return(list(column))
  if (!is.numeric(column)) return(list(for_distinct(as.character(column), function(text) quote_text(as_utf8(text)))))
  if (is.integer(column)) return(list(as.integer(column)))
  column <- as.double(column)
  if (all(column == trunc(column) & abs(column) < 2^31, na.rm = TRUE)) return(list(as.integer(column)))
  if (length(column) > 20000) split_numbers(column) else list(format_numbers(column))
}

write_table <- function(table, path) {
  columns <- plain_columns(table)
  if (length(columns) == 0) fail("A data frame has no columns of numbers or text.")
  fields <- do.call(c, unname(lapply(columns, column_fields)))
  writeLines(paste(quote_text(as_utf8(names(columns))), collapse = ","), path, useBytes = TRUE)
  data.table::fwrite(fields, path, append = TRUE, quote = FALSE, sep = ",", eol = "\n", showProgress = FALSE)
  if (length(fields) > length(columns)) join_numbers(path)
  path
}

# The line on which write_table() starts each row. Text may hold line breaks.
first_lines <- function(table) {
  count_breaks <- function(text) {
    counts <- integer(length(text))
    broken <- grepl("[\r\n]", text, perl = TRUE, useBytes = TRUE)
    counts[broken] <- lengths(gregexpr("\r\n?|\n", text[broken], useBytes = TRUE))
    counts
  }
  columns <- plain_columns(table)
  heights <- rep(1L, nrow(table))
  for (column in Filter(Negate(is.numeric), columns)) {
    heights <- heights + for_distinct(as.character(column), count_breaks)
  }
  2L + sum(count_breaks(names(columns))) + cumsum(heights) - heights
}

# `kind_of` says of each heading whether its column holds "text", a "count" or a "number".
read_table <- function(path, kind_of) {
  read <- function(...) {
    data.table::fread(
      file = path, sep = ",", header = TRUE, na.strings = NULL, strip.white = FALSE, encoding = "UTF-8",
      data.table = FALSE, showProgress = FALSE, ...
    )
  }
  headings <- unescape_text(names(read(nrows = 0, colClasses = "character")))
  kinds <- kind_of(headings)
  table <- read(colClasses = ifelse(kinds == "count", "integer", "character"))
  table[kinds == "number"] <- lapply(table[kinds == "number"], for_distinct, parse_numbers)
  table[kinds == "text"] <- lapply(table[kinds == "text"], for_distinct, unescape_text)
  names(table) <- headings
  table
}

unescape_text <- function(text) {
  # Whether fread() leaves doubled quotes as they are depends on its version.
  keeps_doubled <- data.table::fread(text = "a,b\n\"x\"\"y\",1\n", sep = ",", header = TRUE)[[1]] != "x\"y"
  if (keeps_doubled) text <- gsub("\"\"", "\"", text, fixed = TRUE)
  # The program puts an apostrophe before what a spreadsheet would run as a formula.
  sub("^'(?=[\t\r]|[ \n]*[-+=@])", "", text, perl = TRUE)
}
