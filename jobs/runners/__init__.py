"""Where a job's requests are solved: in this process, on the cores, or on the queue."""
