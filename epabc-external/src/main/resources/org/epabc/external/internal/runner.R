# Serves a user's simulate() and summary() to epabc, by the protocol of docs/external-protocol.md.
# The script gets the global environment to itself, and nothing that it defines there can hide a function used here.
local(envir = new.env(parent = baseenv()), {
  HELLO <- 1L; READY <- 3L; SUMMARISE <- 5L; VALUES <- 6L; ERROR <- 7L; STOP <- 8L; DESCRIBE <- 10L; ROWS <- 11L

  for (part in c("arguments.R", "results.R")) {
    sys.source(file.path(Sys.getenv("EPABC_RUNNER"), part), environment(), keep.source = FALSE)
  }

  connection <- socketConnection("127.0.0.1", as.integer(Sys.getenv("EPABC_PORT")),
    blocking = TRUE, open = "r+b", timeout = 1e8, options = "no-delay")
  point <- 0L

  send <- function(kind, payload) {
    size <- length(payload) * if (is.raw(payload)) 1L else 8L
    writeBin(c(kind, size), connection, endian = "little")
    writeBin(payload, connection, endian = "little")
  }

  read <- function(what, n) {
    values <- readBin(connection, what, n, endian = "little")
    if (length(values) < n) {
      # epabc was killed. Its guard finds the processes that the script started only while this one lives.
      Sys.sleep(2)
      quit("no")
    }
    values
  }

  # The script's own calls, outermost first, each with its file and line.
  trace <- function(calls) {
    lines <- lapply(calls, function(call) {
      place <- attr(call, "srcref")
      if (!is.null(place)) {
        paste0("  ", basename(attr(place, "srcfile")$filename), ":", place[1], ": ", trimws(as.character(place)[1]))
      }
    })
    lines <- utils::tail(if (length(unlist(lines))) unique(unlist(lines)) else bare_trace(calls), 30)
    if (length(lines)) c("Traceback (most recent call last):", lines)
  }

  # For functions that have not kept their source. The last calls are those of the error's handler.
  bare_trace <- function(calls) {
    texts <- vapply(calls, function(call) deparse(call, nlines = 1), "")
    inside <- cumsum(grepl("^(simulate|summary)\\(", texts)) > 0
    handling <- cumsum(grepl("^(\\.handleSimpleError\\(|\\(function \\(error\\))", texts)) > 0
    sprintf("  %s", texts[inside & !handling])
  }

  describe <- function(error, calls) {
    call <- conditionCall(error)
    heading <- if (inherits(error, "epabc_fault")) "" else if (is.null(call)) "Error: " else
      paste0("Error in ", deparse(call, nlines = 1), ": ")
    paste(c(trace(calls), paste0(heading, conditionMessage(error))), collapse = "\n")
  }

  # The value of the expression, or NULL once its error has been sent.
  attempt <- function(expression) {
    calls <- NULL
    tryCatch(
      withCallingHandlers(expression, error = function(error) calls <<- sys.calls()),
      error = function(error) {
        send(ERROR, c(writeBin(point - 1L, raw(), endian = "little"), charToRaw(enc2utf8(describe(error, calls)))))
        NULL
      })
  }

  load <- function(path) {
    set.seed(0)
    last <- eval(parse(path, keep.source = TRUE, encoding = "UTF-8"), globalenv())
    # The R package hands its functions over apart, since they may use globals that have the same names.
    place <- if (inherits(last, "epabc_functions")) list2env(unclass(last)) else globalenv()
    own <- function(name) get0(name, place, mode = "function", inherits = FALSE)
    if (is.null(own("simulate"))) fault("It defines no function simulate(theta, n).")
    list(simulate = own("simulate"), summary = own("summary"), source = readLines(path, warn = FALSE))
  }

  # Where parallel keeps the last stream that it gave to a fork.
  fork_streams <- function() if (isNamespaceLoaded("parallel")) asNamespace("parallel")$RNGenv

  # Forks draw from streams that follow from this process's state and leave it as it is, so that the next call of
  # simulate() would get the same noise.
  skip_fork_streams <- function() {
    streams <- fork_streams()
    if (!is.null(streams$LEcuyer.seed)) {
      rm("LEcuyer.seed", envir = streams)
      assign(".Random.seed", parallel::nextRNGSubStream(globalenv()$.Random.seed), globalenv())
    }
  }

  call_each <- function(simulate, thetas, n, given, columns) {
    width <- length(columns)
    plain <- if (width > 1) list(dim = c(n, width))
    size <- n * width
    arity <- length(given)
    firsts <- if (arity > 0) given[[1]]
    seconds <- if (arity > 1) given[[2]]
    has_previous <- identical(names(given)[1], "previous")
    chunks <- vector("list", length(thetas))
    for (m in seq_along(thetas)) {
      point <<- m
      theta <- thetas[[m]]
      drawn <- if (arity == 0) {
        simulate(theta, n)
      } else if (!has_previous) {
        covariates <- firsts[[m]]
        simulate(theta, n, covariates)
      } else {
        previous <- firsts[[m]]
        covariates <- seconds[[m]]
        if (arity == 1) simulate(theta, n, previous) else simulate(theta, n, previous, covariates)
      }
      ready <- (is.double(drawn) || is.integer(drawn) || is.logical(drawn)) && length(drawn) == size &&
        if (width == 1) is.null(attributes(drawn)) else identical(attributes(drawn), plain)
      chunks[[m]] <- if (ready) drawn else as_columns(drawn, "simulate", n, columns)
      # The script may choose its generator in its first call.
      if (m == 1L) forkable <- RNGkind()[1] == "L'Ecuyer-CMRG"
      if (forkable) skip_fork_streams()
    }
    by_row(as.double(unlist(chunks, FALSE, FALSE)), n, width)
  }

  simulate_series <- function(simulate, model, thetas, length, conditions) {
    covariates <- given_by_column(model, matrix(conditions, nrow = length, byrow = TRUE), 0)$covariates
    draw <- function(theta, n) {
      drawn <- if (is.null(covariates)) simulate(theta, n, length) else simulate(theta, n, length, covariates)
      if (RNGkind()[1] == "L'Ecuyer-CMRG") skip_fork_streams()
      as_series(drawn, n, length, model$columns)
    }
    size <- nrow(thetas)
    if (!model$vectorised) {
      each <- theta_by_row(model, thetas)
      return(unlist(lapply(seq_len(size), function(m) {
        point <<- m
        draw(each[[m]], 1L)
      })))
    }
    # With as many series as rows or columns, series on the wrong dimension would pass.
    n <- if (size == 1) size else setdiff(size + 0:2, c(length, length(model$columns)))[1]
    drawn <- draw(theta_by_column(model, thetas[rep_len(seq_len(size), n), , drop = FALSE]), n)
    drawn[seq_len(size * length * length(model$columns))]
  }

  simulate_batch <- function(simulate, model, kind, request, named) {
    sizes <- as.integer(request[2:6])
    points <- sizes[1]
    n <- sizes[2]
    shape <- c(if (kind == ROWS) points else 1L, sizes[4] + sizes[5])
    conditions <- matrix(request[6 + seq_len(prod(shape))], shape[1], shape[2], byrow = TRUE)
    thetas <- matrix(request[(7 + prod(shape)):length(request)], nrow = points, byrow = TRUE)
    if (RNGkind()[1] == "L'Ecuyer-CMRG") skip_fork_streams()
    set.seed(request[1] %% .Machine$integer.max)
    if (model$series) return(simulate_series(simulate, model, thetas, sizes[3] %/% length(model$columns), conditions))
    if (!model$vectorised) {
      given <- lapply(given_by_row(model, conditions, sizes[4], named), rep_len, points)
      return(call_each(simulate, theta_by_row(model, thetas), n, given, model$columns))
    }
    theta <- theta_by_column(model, thetas[rep(seq_len(points), each = n), , drop = FALSE])
    n <- points * n
    given <- given_by_column(model, conditions[rep(seq_len(shape[1]), each = n / shape[1]), , drop = FALSE], sizes[4])
    call <- as.call(c(quote(simulate), quote(theta), quote(n), lapply(names(given), as.name)))
    by_row(as_columns(eval(call, given), "simulate", n, model$columns), n, length(model$columns))
  }

  # A script that shows no sign of using names gets a plain vector, until a whole batch fails on that.
  simulate_either_way <- function(simulate, model, kind, request) {
    if (!model$named && !model$series && length(model$covariates)) {
      values <- tryCatch(simulate_batch(simulate, model, kind, request, FALSE), error = function(error) NA)
      if (!all(is.na(values))) return(values)
      values <- simulate_batch(simulate, model, kind, request, TRUE)
      model$named <- !all(is.na(values))
      return(values)
    }
    simulate_batch(simulate, model, kind, request, model$named)
  }

  summarise_batch <- function(summary, request) {
    n <- as.integer(request[1])
    chunks <- request[-(1:2)]
    if (request[2] > 1) chunks <- matrix(chunks, nrow = n, byrow = TRUE)
    values <- as_columns(summary(chunks), "summary", n, NULL)
    by_row(values, n, length(values) / n)
  }

  serve <- function(path) {
    send(HELLO, charToRaw(Sys.getenv("EPABC_TOKEN")))
    Sys.unsetenv(c("EPABC_PORT", "EPABC_TOKEN"))
    read("raw", read("integer", 2)[2])
    script <- attempt(load(path))
    if (is.null(script)) return()
    send(READY, charToRaw(if (is.null(script$summary)) "describe rows" else "describe rows summary"))
    while ((header <- read("integer", 2))[1] != STOP) {
      point <<- 0L
      values <- if (header[1] == DESCRIBE) {
        model <- read_description(read("raw", header[2]), script$source)
        double()
      } else {
        request <- read("double", header[2] / 8)
        attempt(if (header[1] == SUMMARISE) summarise_batch(script$summary, request) else
          simulate_either_way(script$simulate, model, header[1], request))
      }
      if (!is.null(values)) send(VALUES, values)
    }
  }

  # R would keep its warnings until the end. Ctrl-C is for epabc to report.
  options(warn = 1)
  tryCatch(serve(commandArgs(trailingOnly = TRUE)[1]), interrupt = function(signal) quit("no", 130))
  quit("no")
})
