"""General solvers given the same problems as boolctl. Each runs in a process of its own."""
