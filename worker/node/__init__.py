"""One Celery worker: its app, the claim loop, the parent's duties, probes and metrics."""
