# Steps a model in BoolNet: Rscript step.R MODEL.bnet STEPS.csv
# The first row of the table is a whole state, and each later row overwrites the values that it has.
# After each row the network takes one step, and the state is printed as name=value pairs.
library(BoolNet)
files <- commandArgs(trailingOnly = TRUE)
network <- suppressWarnings(loadNetwork(files[1]))
rows <- read.csv(files[2], check.names = FALSE)[, network$genes]
state <- unlist(rows[1, ])
for (i in seq_len(nrow(rows))) {
  given <- unlist(rows[i, ])
  state[!is.na(given)] <- given[!is.na(given)]
  state <- stateTransition(network, state)
  cat(paste0(network$genes, "=", state, collapse = ","), "\n", sep = "")
}
