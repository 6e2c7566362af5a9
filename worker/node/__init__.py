"""One Celery worker: a parent process that supervises, a pool of processes that solve, and probes and metrics."""
