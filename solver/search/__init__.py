"""The searches. Each takes a problem, a plan and an effort, and returns a plan that is no worse."""
