# Sends functions to the simulator's processes, with the globals and the packages that they use.

# Gives the script's name. A resume or a trained likelihood is refused if the script has changed, so it holds a digest
# that is the same in any session with the same functions. It also holds their texts, by which the runner sees which
# covariates they name.
write_functions <- function(functions, folder) {
  found <- list2env(list(globals = list(), packages = NULL, classes = NULL, seen = list(), texts = NULL))
  description <- describe(functions, found)
  packages <- rev(intersect(.packages(), found$packages))
  sent <- list(functions = functions, globals = found$globals, packages = packages, folder = getwd())
  # Reading a namespace back loads it, which registers its methods.
  sent$namespaces <- lapply(method_owners(found$classes), asNamespace)
  saveRDS(sent, file.path(folder, "epabc_simulator.rds"), compress = FALSE)
  write_utf8(c(
    paste("# Loads the functions that were given to epabc(), whose digest is", digest(description)),
    paste("# Their texts:", paste(encodeString(unique(found$texts), quote = "\""), collapse = " ")),
    "local({",
    "  sent <- readRDS(\"epabc_simulator.rds\")",
    "  setwd(sent$folder)",
    "  for (package in sent$packages) suppressPackageStartupMessages(library(package, character.only = TRUE))",
    "  list2env(sent$globals, globalenv())",
    "  structure(sent$functions, class = \"epabc_functions\")",
    "})"
  ), file.path(folder, "epabc_simulator.R"))
  "epabc_simulator.R"
}

# The loaded packages, attached or not, that have methods for these classes.
method_owners <- function(classes) {
  Filter(function(name) any(getNamespaceInfo(name, "S3methods")[, 2] %in% classes), setdiff(loadedNamespaces(), "base"))
}

digest <- function(value) {
  file <- tempfile()
  on.exit(unlink(file))
  # The header names the version of R.
  writeBin(serialize(value, NULL, version = 2)[-(1:14)], file)
  unname(tools::md5sum(file))
}

# The value without its environments and source references. What it reaches is noted in `found`.
describe <- function(value, found) {
  # Its methods may be in any package.
  if (is.object(value) && !is.data.frame(value) && !is.factor(value)) found$packages <- .packages()
  # Nearly every package has methods for the classes of base R, and loading them all would take seconds.
  found$classes <- union(found$classes, setdiff(oldClass(value), c("data.frame", "factor", "formula")))
  if (is.function(value)) {
    code <- deparse(value, control = c("keepInteger", "keepNA", "niceNames", "digits17"))
    own <- !is.primitive(value) && !is_installed(environment(value))
    return(list(code, if (own) describe_uses(call("function", formals(value), body(value)), environment(value), found)))
  }
  if (is.language(value)) return(list(deparse(value), describe_uses(value, environment(value), found)))
  if (is.environment(value)) {
    shared <- identical(value, topenv(value)) || identical(value, emptyenv())
    return(if (!shared) lapply(sort(names(value), method = "radix"), describe_binding, value, found))
  }
  if (is.character(value) && length(value) <= 100) found$texts <- c(found$texts, value)
  if (is.list(value)) c(lapply(unclass(value), describe, found), list(oldClass(value))) else value
}

describe_uses <- function(code, scope, found) {
  if (is.null(scope)) scope <- globalenv()
  used <- unique(names_in(code, found))
  globals <- sort(names(globalenv()), method = "radix")
  methods <- Filter(function(name) {
    any(startsWith(name, paste0(used, "."))) && is.function(globalenv()[[name]])
  }, globals)
  lapply(c(used, methods), function(name) describe_binding(name, home_of(name, scope), found))
}

# The names that code may read. A text counts as one, for get() and do.call().
names_in <- function(code, found) {
  if (is.character(code)) {
    found$texts <- c(found$texts, code)
    return(code[!is.na(code) & nzchar(code) & nchar(code, "bytes") < 256])
  }
  if (is.name(code)) return(setdiff(as.character(code), ""))
  if (!is.call(code) && !is.pairlist(code)) return(NULL)
  parts <- as.list(code)
  head <- if (is.call(code) && is.name(code[[1]])) as.character(code[[1]]) else ""
  if (head %in% c("::", ":::")) return(NULL)
  if (head %in% c("$", "@")) parts <- parts[1:2]
  used <- unlist(lapply(parts, names_in, found), use.names = FALSE)
  # The setter of `names(x) <- value`.
  if (head %in% c("<-", "=", "<<-") && is.call(code[[2]])) used <- c(used, paste0(all.names(code[[2]]), "<-"))
  if (head == "function") setdiff(used, names(code[[2]])) else used
}

# testthat runs tests in a copy of a namespace, which is sent by its name and so loses what was added to it.
is_installed <- function(scope) isNamespace(scope) && identical(scope, asNamespace(getNamespaceName(scope)))

home_of <- function(name, scope) {
  while (!identical(scope, emptyenv()) && !exists(name, scope, inherits = FALSE)) scope <- parent.env(scope)
  scope
}

describe_binding <- function(name, home, found) {
  place <- environmentName(home)
  if (startsWith(place, "package:")) found$packages <- c(found$packages, substring(place, 9))
  if (is_installed(home) || grepl("^(package:|imports:|base$|R_EmptyEnv$)", place)) return(NULL)
  if (any(vapply(found$seen[[name]], identical, NA, home))) return(name)
  found$seen[[name]] <- c(found$seen[[name]], list(home))
  # Reading an argument evaluates it here, where what it refers to exists. One that was left out has no value.
  value <- tryCatch(
    if (name == "...") eval(quote(list(...)), home) else get(name, home),
    error = function(error) NULL
  )
  if (identical(home, globalenv()) || place %in% search() || isNamespace(home)) found$globals[name] <- list(value)
  list(name, describe(value, found))
}
