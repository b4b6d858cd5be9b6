# Times the package beside stats, with new parameters for every element: Rscript r/benchmark.R

set.seed(1)
genes <- 4096
len <- genes * 16
spread <- function(low, high, count = len) exp(runif(count, log(low), log(high)))

size <- spread(0.3, 50, genes)
mu <- outer(spread(0.1, 1e4, genes), runif(16, 0.5, 2))
sparse <- mu / 2e3
u <- runif(len)
counts <- invariate::qnbinom(u, size, mu = mu)
lambda <- spread(1, 1e4)
prob <- spread(1e-3, 0.5)
trials <- ceiling(lambda / prob)

race <- function(label, name, ..., repeats = 1) {
  seconds <- function(package) {
    call <- as.call(c(getExportedValue(package, name), list(...)))
    start <- Sys.time()
    for (i in seq_len(repeats)) result <- eval(call)
    as.numeric(Sys.time() - start, units = "secs") / repeats / length(result)
  }
  best <- apply(replicate(7, c(seconds("stats"), seconds("invariate"))), 1, min) * 1e9
  cat(sprintf(
    "| `%s`%s | %.0f ns | %.1f ns | %.1fx |\n", name, label, best[1], best[2], best[1] / best[2]
  ))
}

cat("| Call | stats | invariate | Speed |\n| --- | ---: | ---: | ---: |\n")
race(", genes", "qnbinom", u, size, mu = mu)
race(" of logarithms", "qnbinom", log(u), size, mu = mu, lower.tail = FALSE, log.p = TRUE)
race("", "qbinom", u, trials, prob)
race("", "qpois", u, lambda)
race(" of tails from 1e-30 to 1e-6", "qpois", spread(1e-30, 1e-6), lambda, lower.tail = FALSE)
race("", "pnbinom", counts, size, mu = mu)
race(" of sparse counts less 1", "pnbinom", rpois(len, sparse) - 1L, size, mu = sparse)
race("", "pgeom", rgeom(len, prob), prob)
race(", enrichment of gene sets", "phyper", rpois(len, 3), ceiling(spread(10, 500)), 2e4, 300)
race(", `log = TRUE`", "dnbinom", counts, size, mu = mu, log = TRUE)
race("", "rbinom", len, trials, prob)
race("", "rnbinom", len, size, mu = mu)
race("", "rpois", len, lambda)
race(", one mean", "rpois", len, 20)
race(", one draw", "rbinom", 1, 1000, 0.1, repeats = 5000)
race(", one count", "pnbinom", 40, 3, mu = 50, repeats = 5000)
race(", one level", "qnbinom", 0.3, 3, mu = 50, repeats = 5000)
