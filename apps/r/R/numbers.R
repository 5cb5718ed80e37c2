# Doubles as text and back, without loss. fwrite() keeps 15 digits, and fread() and as.numeric() now and then
# miss the last bit.

parse_numbers <- function(text) {
  plain <- grepl("^ *-?[0-9]", text, perl = TRUE, useBytes = TRUE)
  values <- numeric(length(text))
  values[!plain] <- suppressWarnings(as.numeric(text[!plain]))
  # jsonlite rounds correctly.
  values[plain] <- as.double(jsonlite::parse_json(paste0("[", paste(text[plain], collapse = ","), "]")))
  values
}

format_numbers <- function(x) {
  x <- as.double(x)
  text <- sprintf("%.15g", x)
  long <- which(parse_numbers(text) != x | abs(x) >= 1e15)
  text[long] <- sprintf("%.17g", x[long])
  text[is.na(x)] <- ""
  text
}

# sprintf() takes seconds for a million numbers, and fwrite() writes integers quickly. So a number goes out as two
# fields, its 17 digits and its exponent, which join_numbers() then makes one. A byte that is in no UTF-8 text marks
# the second field. The rare number that cannot be split is written whole, after another such byte.
exponent_mark <- as.raw(255)
whole_mark <- as.raw(254)

split_numbers <- function(x) {
  places <- 16 - floor(log10(abs(x)) - 1e-9)
  # Only powers up to 1e22 are exact.
  whole <- which(is.na(places) | places < 1 | places > 22)
  places[whole] <- 1
  scale <- cumprod(rep(10, 22))[places]
  product <- replace(x * scale, whole, NA)
  digits <- bit64::as.integer64(product) + bit64::as.integer64(round(product_error(x, scale, product)))
  rest <- paste0(rawToChar(exponent_mark), -(1:22) - 1)[places]
  rest[whole] <- for_distinct(x[whole], function(values) paste0(rawToChar(whole_mark), format_numbers(values)))
  list(digits, rest)
}

# Each mark and the comma before it are overwritten in place: "125,|-3" becomes "1250e-3".
join_numbers <- function(path) {
  bytes <- readBin(path, "raw", file.size(path))
  exponents <- grepRaw(exponent_mark, bytes, fixed = TRUE, all = TRUE)
  wholes <- grepRaw(whole_mark, bytes, fixed = TRUE, all = TRUE)
  bytes[exponents - 1L] <- charToRaw("0")
  bytes[exponents] <- charToRaw("e")
  bytes[c(wholes - 1L, wholes)] <- charToRaw(" ")
  writeBin(bytes, path)
}

# What rounding took from the product of a and b, exactly (Dekker's algorithm).
product_error <- function(a, b, product) {
  high_half <- function(x) {
    spread <- (2^27 + 1) * x
    spread - (spread - x)
  }
  a_high <- high_half(a)
  b_high <- high_half(b)
  a_low <- a - a_high
  b_low <- b - b_high
  a_high * b_high - product + a_high * b_low + a_low * b_high + a_low * b_low
}
