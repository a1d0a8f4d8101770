"""The theorem as a compiler, with its error budgets and its costs."""
