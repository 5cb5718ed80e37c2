# Writes diagnostics.json: what R's posterior and coda say of series that diagnostics_test.cpp makes too.
# Run it in this folder, with jsonlite installed too: Rscript diagnostics.R

# Park and Miller's generator is exact in doubles, so both languages get the same series.
state <- 1
uniform <- function() {
  state <<- (state * 16807) %% 2147483647
  state / 2147483647
}

# Columns are chains of an autoregression; chain c is moved by (c - 1) * shift.
autoregression <- function(seed, chains, draws, memory, shift) {
  state <<- seed
  sapply(seq_len(chains), function(chain) {
    noise <- replicate(draws, uniform() - 0.5)
    as.numeric(stats::filter(noise, memory, method = "recursive")) + (chain - 1) * shift
  })
}

shapes <- list(plain = identity, skewed = function(x) exp(3 * x), counts = function(x) floor(4 * x))

series_case <- function(seed, chains, draws, memory, shift, shape) {
  x <- shapes[[shape]](autoregression(seed, chains, draws, memory, shift))
  hpd <- coda::HPDinterval(coda::mcmc(c(x)))
  list(
    seed = seed, chains = chains, draws = draws, memory = memory, shift = shift, shape = shape,
    mean = mean(x), sd = sd(x), hpd_low = hpd[1], hpd_high = hpd[2], mcse = posterior::mcse_mean(x),
    ess_bulk = posterior::ess_bulk(x), ess_tail = posterior::ess_tail(x), r_hat = posterior::rhat(x),
    iat = length(x) / posterior::ess_basic(x, split = FALSE),
    first_chain_acf = c(acf(x[, 1], lag.max = 3, plot = FALSE)$acf)
  )
}

# Column j of the summary is the series of seed + j, as counts.
multivariate_case <- function(seed, chains, draws, memory, shift) {
  columns <- lapply(1:10, function(j) floor(100 + 8 * autoregression(seed + j, chains, draws, memory, shift)))
  runs <- lapply(seq_len(chains), function(chain) coda::mcmc(sapply(columns, function(x) x[, chain])))
  factor <- coda::gelman.diag(coda::mcmc.list(runs), autoburnin = FALSE)$mpsrf
  list(seed = seed, chains = chains, draws = draws, memory = memory, shift = shift, factor = factor)
}

reference <- list(
  series = list(
    series_case(11, 4, 1000, 0, 0, "plain"),
    series_case(12, 4, 1001, 0.9, 0, "skewed"),
    series_case(13, 3, 500, 0.95, 0.5, "plain"),
    series_case(14, 1, 2000, 0.8, 0, "counts"),
    series_case(15, 2, 300, -0.7, 0, "plain"),
    series_case(16, 4, 21, 0.5, 0, "plain")
  ),
  multivariate = list(multivariate_case(100, 2, 400, 0.5, 0), multivariate_case(200, 4, 250, 0.9, 0.2))
)
jsonlite::write_json(reference, "diagnostics.json", auto_unbox = TRUE, digits = I(15), pretty = TRUE)
