"""The LP format of CPLEX and Gurobi."""
