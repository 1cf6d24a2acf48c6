"""Results as terminal text, tables, pages and plots."""
