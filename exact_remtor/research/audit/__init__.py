"""The tables of Sitarz (2013) beside the exact values."""
