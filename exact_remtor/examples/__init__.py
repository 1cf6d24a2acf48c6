"""The three models of the paper, which commands take as `example:NAME`."""
