"""Exact linear algebra: dense fraction-free, sparse LU, p-adic lifting, and error bounds."""
