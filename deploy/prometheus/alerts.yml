# docs/operations.md says what to do for each. Every worker reports the queue's gauges, hence max().
groups:
  - name: pickroute
    rules:
      - alert: PickrouteOldestRequestTooOld
        expr: max(pickroute_backlog_oldest_age_seconds) > 120
        for: 1m
        labels:
          severity: critical
        annotations:
          summary: A request has waited more than two minutes for its result.

      - alert: PickrouteErrors
        expr: sum(rate(pickroute_requests_total{outcome="error"}[5m])) / sum(rate(pickroute_requests_total[5m])) > 0.05
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: More than 5% of requests get an error.

      - alert: PickrouteNoWorkers
        expr: (sum(pickroute_ready) or vector(0)) == 0
        for: 1m
        labels:
          severity: critical
        annotations:
          summary: No worker is ready to take requests.

      - alert: PickrouteDeadLetters
        expr: max(pickroute_dead_letters) > 0
        labels:
          severity: warning
        annotations:
          summary: A request kept killing its process and was given up.
