# Copies what this package needs from the rest of the checkout. pkgbuild runs this before it builds,
# and so do `configure` and tools/tarball.

copy <- function(from, to) {
  dir.create(to, recursive = TRUE, showWarnings = FALSE)
  # With their dates, so that Cargo builds again only what has changed.
  stopifnot(file.copy(file.path("..", from), to, TRUE, recursive = TRUE, copy.date = TRUE))
}

if (file.exists("../bindings/Cargo.toml")) {
  unlink("src/rust/invariate", recursive = TRUE)
  copy(c("Cargo.toml", "build.rs", "src"), "src/rust/invariate")
  copy(c("bindings/Cargo.toml", "bindings/src"), "src/rust/invariate/bindings")
  copy("tests/data/pinned.txt", "tests/testthat")
}
