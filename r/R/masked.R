# Compiled code calls this when an argument is another package's object, such as a DelayedArray.
# That package may have a method for it under the name that we mask, so the call goes there.
pass_on <- function() {
  frame <- sys.frame(-1)
  own <- sys.function(-1)
  package <- environment(own)
  name <- Find(function(name) identical(package[[name]], own), getNamespaceExports(package))

  # Only what comes after us on the search path is masked. What comes before may be calling us.
  places <- search()[-seq_len(match("package:invariate", search(), nomatch = 1))]
  has_it <- function(place) exists(name, place, mode = "function", inherits = FALSE)
  place <- Find(has_it, places)
  if (is.null(place)) stop("Non-numeric argument to mathematical function", call. = FALSE)

  given <- Filter(function(formal) !eval(call("missing", formal), frame), names(formals(own)))
  arguments <- sapply(given, as.name, simplify = FALSE)
  eval(as.call(c(get(name, place, mode = "function"), arguments)), frame)
}
