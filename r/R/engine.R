# Runs the Java program, shows its progress, and turns its failures into errors.

oldest_java <- 17
bar_pattern <- "^\\[[#-]+\\] "
warning_pattern <- "^Warning \\([a-z-]+\\): "

launcher <- function() {
  folder <- system.file("engine", "bin", package = "epabc")
  if (!nzchar(folder)) fail(NULL, "This copy of the package has no jars. Install the file that ./build-packages makes.")
  if (.Platform$OS.type == "windows") {
    c("cmd.exe", "/c", "call", normalizePath(file.path(folder, "epabc.cmd")))
  } else {
    c("/bin/sh", file.path(folder, "epabc"))
  }
}

in_notebook <- function() isTRUE(getOption("jupyter.in_kernel"))

# Runs to a result, and gives what the program told. A run's result holds its `warnings` too, but none of `logged`.
# No message names the `hidden` folders.
run_engine <- function(arguments, hidden, progress, folder = NULL) {
  printed <- tempfile("epabc-")
  bar <- progress && (interactive() || in_notebook() || isatty(stderr()))
  variables <- Sys.getenv()
  variables[c("JAVA_OPTS", "R_LIBS", "R_TESTS")] <- c(
    paste0(Sys.getenv("JAVA_OPTS"), " -Depabc.terminal=", tolower(bar)),
    paste(.libPaths(), collapse = .Platform$path.sep),
    ""
  )
  command <- c(launcher(), arguments)
  process <- keeping_seed(processx::process$new(
    command[1], command[-1], stdin = "|", stdout = printed, stderr = "|", env = unclass(variables), wd = folder,
    encoding = "UTF-8"
  ))
  messages <- list2env(list(hidden = hidden, progress = progress, drawn = 0, wrote = TRUE))
  on.exit(stop_engine(process))
  on.exit(show_bar(messages, ""), add = TRUE)
  on.exit(unlink(printed), add = TRUE)
  pending <- ""
  while (process$is_incomplete_error()) {
    process$poll_io(200)
    pending <- take_text(messages, paste0(pending, process$read_error()))
  }
  process$wait()
  code <- process$get_exit_status()
  if (!code %in% c(0, 3)) raise(code, sub("^epabc: ", "", paste(messages$failure, collapse = "\n")))
  list(logged = messages$logged, warnings = messages$warnings, wrote = messages$wrote, printed = read_utf8(printed))
}

# processx draws a name for its process, which must not change the session's random numbers.
keeping_seed <- function(expression) {
  seed <- mget(".Random.seed", globalenv(), ifnotfound = list(NULL))
  if (!is.null(seed[[1]])) on.exit(list2env(seed, globalenv()))
  expression
}

# The program saves its checkpoint and ends its simulators. If it is killed, its own guard ends them.
stop_engine <- function(process) {
  on.exit(process$kill())
  close(process$get_input_connection())
  process$wait(15000)
}

# Takes the whole lines and the bar, which ends in no line break, and gives what is left.
take_text <- function(messages, text) {
  pieces <- strsplit(paste0(gsub("\r\n", "\n", text, fixed = TRUE), "\n"), "\n", fixed = TRUE)[[1]]
  pieces <- sub(".*\r", "", pieces)
  for (line in pieces[-length(pieces)]) take_line(messages, line)
  rest <- pieces[length(pieces)]
  if (grepl(bar_pattern, rest)) show_bar(messages, rest)
  rest
}

take_line <- function(messages, line) {
  line <- without_files(line, messages$hidden)
  logged <- sub("^(INFO|WARN) \\S+ - ", "", line)
  if (grepl("^WARN \\S+ - ", line) || startsWith(logged, "simulate: Warning: ")) {
    messages$logged <- c(messages$logged, sub("^simulate: Warning: ", "", logged))
  } else if (logged == line && (length(messages$failure) || grepl("^epabc: (?!preparing)", line, perl = TRUE))) {
    messages$failure <- c(messages$failure, line)
  } else if (grepl(warning_pattern, line)) {
    messages$warnings <- c(messages$warnings, in_r(sub(warning_pattern, "", line)))
  } else if (startsWith(line, "Done in ")) {
    messages$wrote <- !endsWith(line, "Nothing was written.")
  } else if (logged != line || (messages$progress && nzchar(trimws(line)))) {
    show_bar(messages, "")
    message(if (logged == line) in_r(line) else logged)
  }
}

show_bar <- function(messages, bar) {
  if (!nzchar(bar) && messages$drawn == 0) return()
  text <- paste0("\r", formatC(bar, width = -messages$drawn), if (!nzchar(bar)) "\r")
  cat(text, file = if (in_notebook()) stdout() else stderr())
  utils::flush.console()
  messages$drawn <- nchar(bar)
}

raise <- function(code, text) {
  if (code == 2) refuse(in_r(text))
  if (code == 130) fail(NULL, "The fit was interrupted. If it has a folder 'out', the same call resumes it.")
  if (grepl("^[^\n]*simulat(or|e)", text, ignore.case = TRUE)) fail("epabc_simulator_error", text)
  problem <- java_problem()
  if (!is.null(problem)) fail("epabc_java_error", problem)
  if (!nzchar(text)) fail(NULL, "Java ended with exit code ", code, ". Check JAVA_OPTS, and the free memory.")
  fail(NULL, in_r(text))
}

java_problem <- function() {
  home <- Sys.getenv("JAVA_HOME")
  java <- if (nzchar(home)) file.path(home, "bin", "java") else "java"
  options <- scan(text = Sys.getenv("JAVA_OPTS"), what = "", quote = "", quiet = TRUE)
  said <- tryCatch(
    processx::run(java, c(options, "-version"), error_on_status = FALSE, stderr_to_stdout = TRUE)$stdout,
    error = function(error) NULL
  )
  if (is.null(said)) {
    return(install_java(
      if (nzchar(home)) paste0("JAVA_HOME is ", home, ", which has no bin/java") else "java is not on the PATH"
    ))
  }
  version <- as.integer(regmatches(said, regexec("version \"(1[.])?([0-9]+)", said))[[1]][3])
  if (is.na(version)) {
    return(paste0(
      java, " does not start. It says: ", substr(gsub("\\s+", " ", trimws(said)), 1, 400), "\nIf it lacks memory,",
      " raise the limit of your job or shell, or set JAVA_OPTS to a smaller heap, such as -Xmx1g."
    ))
  }
  if (version < oldest_java) install_java(paste(java, "is version", version))
}

install_java <- function(problem) {
  paste0(
    "epabc needs Java ", oldest_java, " or later, but ", problem, ". Install it with",
    " 'conda install -c conda-forge openjdk', 'apt install default-jre-headless' or 'brew install --cask temurin',",
    " or from https://adoptium.net. Then put java on the PATH, or set JAVA_HOME to its folder."
  )
}
