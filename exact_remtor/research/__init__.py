"""The audit of the paper, the corpus, the theorem campaigns and their oracle."""
