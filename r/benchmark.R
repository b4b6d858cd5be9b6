# Times every function of every law beside stats, on small counts and on wide laws. It prints the
# median speed of each function, and then each cell that loses, the worst first.

set.seed(1)
lengths <- c(1, 100, 2^16)
len <- max(lengths)
spread <- function(low, high) exp(runif(len, log(low), log(high)))

laws_of <- function(n, p, mu, size) {
  part <- floor(n * p) + 5
  list(
    binom = list(n, p), pois = list(mu), nbinom = list(size, mu = mu), geom = list(1 / (1 + mu)),
    hyper = list(part, 2 * part + 9, part + 3)
  )
}
few <- sample(50, len, TRUE)
p <- spread(1e-3, 0.5)
reads <- spread(1, 1e4)
sizes <- list(
  small = laws_of(few, runif(len, 0.05, 0.95), spread(0.01, 5), spread(0.1, 10)),
  wide = laws_of(ceiling(spread(100, 1e4) / p), p, reads, spread(0.1, 10) / (0.03 + 1 / reads)),
  fair = list(binom = list(few, rep(0.5, len)))
)
options <- list(
  r = list(), d = list(), `d, log` = list(log = TRUE), p = list(),
  `p, upper log` = list(lower.tail = FALSE, log.p = TRUE), q = list()
)

# The median ratio of the two times, taken in turn.
speed <- function(name, arguments, repeats) {
  seconds <- function(package) {
    call <- as.call(c(getExportedValue(package, name), arguments))
    start <- Sys.time()
    for (i in seq_len(repeats)) eval(call)
    as.numeric(Sys.time() - start, units = "secs")
  }
  median(replicate(5, seconds("stats") / seconds("invariate")))
}

cells <- NULL
for (size in names(sizes)) for (law in names(sizes[[size]])) {
  parameters <- sizes[[size]][[law]]
  counts <- do.call(getExportedValue("invariate", paste0("r", law)), c(len, parameters))
  for (kind in names(options)) for (n in lengths) {
    letter <- substr(kind, 1, 1)
    first <- switch(letter, r = n, q = runif(n), head(counts, n))
    arguments <- c(list(first), lapply(parameters, head, n), options[[kind]])
    ratio <- speed(paste0(letter, law), arguments, ceiling(1e4 / (n + 5)))
    cells <- rbind(cells, data.frame(ratio, law = paste(size, law), kind, n))
  }
}
print(round(tapply(cells$ratio, cells[c("kind", "n")], median), 1))
cat("\n", nrow(cells), " cells, of which these lose:\n", sep = "")
losses <- cells[cells$ratio < 1, ]
print(losses[order(losses$ratio), ], digits = 2, row.names = FALSE)
