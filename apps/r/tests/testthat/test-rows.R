test_that("shuffled, filtered, dropped and merged rows come back to their places", {
  set.seed(1)
  data <- spots[sample(nrow(spots), 60), ]
  data[c(2, 30), "x"] <- NA
  data[5, ] <- NA
  data[7, "y"] <- 500
  data[9, ] <- data[8, ]
  file <- tempfile()
  run <- short_fit(
    data,
    drop_missing = TRUE, drop_outside = TRUE, window = c(0, 0, 100, 100), merge_within = 1e-6, output = file
  )
  kept <- setdiff(1:60, c(2, 5, 7, 9, 30))
  expect_identical(run$points$row, kept)
  expect_identical(row.names(run$points), row.names(data)[kept])
  expect_identical(run$partition$row, kept)
  expect_joined(run, data)
  expect_identical(spots$x[run$links$id_a], data$x[run$links$a])
  expect_setequal(na.omit(unlist(run$matches[levels(data$type)])), kept)
  expect_true(all(data$type[na.omit(run$matches$t2)] == "t2"))
  pairs <- run$clusters$members[run$clusters$size == 2]
  expect_true(all(vapply(pairs, paste, "", collapse = " ") %in% paste(run$links$a, run$links$b)))
  expect_joined(compclust_open(file), data)
})

test_that("rows that conditions leave come back to their places", {
  data <- spots
  data$quality <- seq_len(nrow(data))
  data$image <- ifelse(data$quality %% 9 == 0, "other", "one, two")
  run <- short_fit(data, where = c("quality>4", image = "one, two"), ignore_columns = c("image", "cluster"))
  expect_identical(run$points$row, which(data$quality > 4 & data$image != "other"))
  expect_joined(run, data)
  expect_refused(short_fit(data, skip_rows = 1), "is for files")
})

test_that("awkward text stays text, and does not shift the rows", {
  types <- c("say \"hi\", $(touch x)", "=two\nlines", "\u00b5; \\")
  data <- data.frame(x = spots$x, y = spots$y, "the \"kind\"" = factor(types[spots$type], types), check.names = FALSE)
  data$name <- paste0(c("a\nb", "\"q\"", "-x,", "# c", "NA"), seq_len(nrow(data) * 5))[seq_len(nrow(data))]
  data[["other\nnotes"]] <- rep_len(c("\r\n\r", "", NA, "\n\n"), nrow(data))
  data$nested <- as.list(data$x)
  row.names(data) <- paste0("spot '", seq_len(nrow(data)), "'\n")
  data$x[3] <- NA
  run <- short_fit(data, type_column = "the \"kind\"", drop_missing = TRUE, types = types, model = "flexible")
  expect_joined(run, data)
  expect_identical(run$points$name, data$name[-3])
  expect_identical(run$links$type_b, data[[3]][run$links$b])
  expect_identical(run$links$id_a, row.names(data)[run$links$a])
  expect_true(all(data[[3]][na.omit(run$matches[[types[2]]])] == types[2]))
  expect_setequal(names(run$matches)[-(1:3)], types)
  expect_true(all(paste0("sigma[", types, "]") %in% names(run$draws)))
  expect_warning(compclust_open(run$files)$links, "line breaks")
})

test_that("ids and groups keep their values and classes", {
  data <- rbind(cbind(spots, day = as.Date("2020-01-02")), cbind(spots, day = as.Date("2020-01-01")))
  data$key <- rev(seq_len(nrow(spots))) * 1e10 + 0.5
  run <- short_fit(data, group_column = "day", id_column = "key")
  expect_identical(run$points$id, data$key)
  expect_identical(run$links$id_b, data$key[run$links$b])
  expect_identical(run$clusters$ids[[1]], data$key[run$clusters$members[[1]]])
  expect_identical(sort(unique(suppressWarnings(run$groups)$group)), sort(unique(data$day)))
  joined <- merge(run$matches, data, by.x = c("group", "t3"), by.y = c("day", "key"))
  expect_identical(as.character(joined$type), rep("t3", sum(data$type == "t3")))
  expect_identical(unique(map_layers(run, 0, as.Date("2020-01-01"))$points$group), as.Date("2020-01-01"))
})

test_that("types may be named like the columns of a table", {
  data <- transform(spots, type = c("a", "size", "id")[type])
  matches <- short_fit(data)$matches
  expect_named(matches, c("cluster", "probability", "size", "a", "id", "type_size"))
  expect_identical(sort(matches$id), which(data$type == "id"))
})

test_that("matrices by type are stacked, and files are read by the program", {
  matrices <- lapply(split(spots[c("x", "y")], spots$type), as.matrix)
  expect_joined(short_fit(matrices), spots[order(spots$type), ])
  deep <- lapply(matrices, function(xy) cbind(xy, xy[, 1] / 7))
  expect_identical(short_fit(deep)$points$z, spots$x[order(spots$type)] / 7)
  expect_joined(short_fit(write_table(spots, tempfile("it's a $file"))), spots)
})

test_that("a run without links has empty tables", {
  run <- short_fit(spots, r_max = 1e-6, sigma_max = 1)
  expect_identical(run$links$a, integer())
  expect_identical(nrow(run$clusters), 0L)
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  expect_identical(plot(run), run)
})

test_that("a run whose file was replaced is not joined to the old rows", {
  run <- short_fit(spots)
  short_fit(spots[-1, ], output = run$files, overwrite = TRUE)
  expect_refused(run$links, "has changed")
})
