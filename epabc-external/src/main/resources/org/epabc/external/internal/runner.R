# Serves a user's simulate() and summary() to epabc, by the protocol of docs/external-protocol.md.
# The script gets the global environment to itself, and nothing that it defines there can hide a function used here.
local(envir = new.env(parent = baseenv()), {
  HELLO <- 1L; READY <- 3L; SIMULATE <- 4L; VALUES <- 6L; ERROR <- 7L; STOP <- 8L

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

  fault <- function(...) stop(errorCondition(paste0(...), class = "epabc_fault"))

  # The script's own calls, outermost first, each with its file and line.
  trace <- function(calls) {
    lines <- lapply(calls, function(call) {
      place <- attr(call, "srcref")
      if (!is.null(place)) {
        paste0("  ", basename(attr(place, "srcfile")$filename), ":", place[1], ": ", trimws(as.character(place)[1]))
      }
    })
    lines <- utils::tail(unique(unlist(lines)), 30)
    if (length(lines)) c("Traceback (most recent call last):", lines)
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
    eval(parse(path, keep.source = TRUE, encoding = "UTF-8"), globalenv())
    own <- function(name) get0(name, globalenv(), mode = "function", inherits = FALSE)
    if (is.null(own("simulate"))) fault("It defines no function simulate(theta, n).")
    list(simulate = own("simulate"), summary = own("summary"))
  }

  # The value as n rows of numbers, row after row. Nothing is recycled: a guess could be wrong in silence.
  as_rows <- function(value, name, n, width) {
    if (is.data.frame(value)) value <- as.matrix(value)
    numbers <- is.numeric(value) || is.logical(value)
    if (!numbers || length(dim(value)) > 2 || NROW(value) != n || NCOL(value) == 0 || isTRUE(NCOL(value) != width)) {
      got <- if (!numbers) paste0("a value of class ", class(value)[1], " and type ", typeof(value)) else
        if (is.null(dim(value))) paste("a vector of length", length(value)) else
          paste("dimensions", paste(dim(value), collapse = " x "))
      wanted <- if (is.na(width)) "a vector or matrix with one row for each chunk" else
        if (width == 1) paste(n, "numbers") else
          paste(n, "x", width, "numbers as a matrix, one column for each column of the data")
      fault(name, "() returned ", got, ". With n = ", n, " it must return ", wanted, ".")
    }
    as.double(if (NCOL(value) > 1) t(value) else value)
  }

  simulate_batch <- function(simulate, names, request) {
    sizes <- as.integer(request[2:6])
    n <- sizes[2]
    width <- sizes[3]
    previous <- request[6 + seq_len(sizes[4])]
    covariates <- request[6 + sizes[4] + seq_len(sizes[5])]
    thetas <- matrix(request[-seq_len(6 + sizes[4] + sizes[5])], ncol = sizes[1], dimnames = list(names, NULL))
    call <- as.call(c(quote(simulate), quote(theta), quote(n),
      if (sizes[4]) quote(previous), if (sizes[5]) quote(covariates)))
    set.seed(request[1] %% .Machine$integer.max)
    chunks <- vector("list", sizes[1])
    for (m in seq_along(chunks)) {
      point <<- m
      theta <- as.vector(thetas[, m], "list")
      names(theta) <- names
      chunks[[m]] <- as_rows(eval(call), "simulate", n, width)
    }
    unlist(chunks)
  }

  summarise_batch <- function(summary, request) {
    point <<- 0L
    n <- as.integer(request[1])
    chunks <- request[-(1:2)]
    if (request[2] > 1) chunks <- matrix(chunks, nrow = n, byrow = TRUE)
    as_rows(summary(chunks), "summary", n, NA)
  }

  serve <- function(path) {
    send(HELLO, charToRaw(Sys.getenv("EPABC_TOKEN")))
    Sys.unsetenv(c("EPABC_PORT", "EPABC_TOKEN"))
    names <- rawToChar(read("raw", read("integer", 2)[2]))
    Encoding(names) <- "UTF-8"
    names <- strsplit(names, "\n", fixed = TRUE)[[1]]
    script <- attempt(load(path))
    if (is.null(script)) return()
    send(READY, charToRaw(if (is.null(script$summary)) "" else "summary"))
    while ((header <- read("integer", 2))[1] != STOP) {
      request <- read("double", header[2] / 8)
      values <- attempt(
        if (header[1] == SIMULATE) simulate_batch(script$simulate, names, request) else
          summarise_batch(script$summary, request))
      if (!is.null(values)) send(VALUES, values)
    }
  }

  # R would keep its warnings until the end. Ctrl-C is for epabc to report.
  options(warn = 1)
  tryCatch(serve(commandArgs(trailingOnly = TRUE)[1]), interrupt = function(signal) quit("no", 130))
  quit("no")
})
