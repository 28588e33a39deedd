# Rewords the command line's messages for one who called a function.

words <- "(simulated|sites|learned|known|counted|censored|ignored|markov|conditional|series|gaussian)\\b"
with_words <- paste0(c("--set (\\w+)=", "(?<=\\w )'?(adjust|likelihood|gaps|factor|family): "), words, c("", "'?"))
phrases <- c(
  stats::setNames(rep("\\1 = \"\\2\"", 2), with_words),
  "(A|The) run can (then )?go on with --resume" = "With 'out', the same call then goes on",
  "(go on with|add|repeat the command with) --resume" = "repeat the call",
  "'epabc run --resume'|--resume" = "the same call",
  "--(force|refine)\\b" = "\\1 = TRUE",
  "--set (\\w+)=" = "\\1 = ",
  "--(out|rows|threads|datasets|seed)\\b" = "'\\1'",
  "'epabc run'" = "epabc()",
  "'epabc (train|calibrate|compare)'" = "epabc_\\1()",
  "(max|scale|simulator)-(time|simulations|passes|summaries|timeout)\\b" = "\\1_\\2",
  "(?<=\\w )(outliers|epsilon): (?=[0-9])" = "\\1 = ",
  "'group: ([^']+)'" = "group = \"\\1\"",
  "in loo[.]csv" = "in epabc_loo()",
  "(in|to) the run file" = "\\1 the call"
)

# With arguments in place of flags, keys and commands.
in_r <- function(text) {
  for (pattern in names(phrases)) {
    text <- gsub(paste0("(?<![\\w'/-])(?:", pattern, ")"), phrases[[pattern]], text, perl = TRUE)
  }
  unname(text)
}

# Calls each file that the package wrote to these folders by the argument that it came from.
without_files <- function(text, folders) {
  for (inside in sprintf("\\Q%s\\E[/\\\\]", folders)) {
    table <- paste0(inside, "([\\w -]+)[.]csv")
    if (grepl(table, text, perl = TRUE)) text <- rows_for_lines(gsub(table, "\\1", text, perl = TRUE))
    text <- gsub(paste0(inside, "(result[.]json, run[.]settings: )?"), "", text, perl = TRUE)
  }
  gsub("(model[.]script: )?epabc_simulator[.]R", "simulate", text)
}

# The first line is the header.
rows_for_lines <- function(text) {
  text <- gsub(", line [0-9]+ [(](row [0-9]+)[)]", ", \\1", text)
  found <- gregexpr("(?<= on |, )line [0-9]+", text, perl = TRUE)
  regmatches(text, found) <- list(sprintf("row %d", as.integer(substring(regmatches(text, found)[[1]], 6)) - 1L))
  text
}
