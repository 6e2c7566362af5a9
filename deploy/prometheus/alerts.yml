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

      # Probes are left out: they would hide the failures of a service that has few calls.
      - alert: PickrouteApiErrors
        expr: >-
          sum(rate(pickroute_http_requests_total{route=~"/v1/.*", status=~"5.."}[5m]))
          / sum(rate(pickroute_http_requests_total{route=~"/v1/.*"}[5m])) > 0.05
        for: 5m
        labels:
          severity: critical
        annotations:
          summary: More than 5% of HTTP calls fail with a status of 500 or above.

      # Every HTTP service reports this gauge, so an installation that runs none is left in peace.
      - alert: PickrouteApiDown
        expr: count(last_over_time(pickroute_http_waiting_callers[1d])) unless count(pickroute_http_waiting_callers)
        for: 1m
        labels:
          severity: critical
        annotations:
          summary: No HTTP service is running, though one was in the last day.

      - alert: PickrouteDeadLetters
        expr: max(pickroute_dead_letters) > 0
        labels:
          severity: warning
        annotations:
          summary: A request kept killing its process and was given up.

      # Such a result has the status ok, so no other alert sees it.
      - alert: PickrouteUnassignedOrders
        expr: sum(increase(pickroute_unassigned_orders_total[15m])) > 0
        labels:
          severity: warning
        annotations:
          summary: A plan of the last 15 minutes has orders that fit no picker's shift.

      - alert: PickrouteRedisNearlyFull
        expr: max(pickroute_redis_memory_bytes) / max(pickroute_redis_memory_limit_bytes) > 0.95
        for: 2m
        labels:
          severity: warning
        annotations:
          summary: Redis is near the memory limit at which new work stops.

      - alert: PickrouteRefusingWork
        expr: sum(max by (limit) (increase(pickroute_refusals_total[5m]))) > 0 or max(pickroute_raw_list_held_back) > 0
        labels:
          severity: critical
        annotations:
          summary: New work is being refused or held back.

      - alert: PickrouteConsumerGroupBehind
        expr: max by (group) (pickroute_group_lag_seconds) > 900
        labels:
          severity: warning
        annotations:
          summary: A consumer group has left a result unacknowledged for 15 minutes.
