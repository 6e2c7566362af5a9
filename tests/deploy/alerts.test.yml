rule_files:
  - ../../deploy/prometheus/alerts.yml
evaluation_interval: 1m

tests:
  - name: the age of the oldest request is not summed over workers
    interval: 1m
    input_series:
      - series: pickroute_backlog_oldest_age_seconds{instance="a"}
        values: 100x5 130x5
      - series: pickroute_backlog_oldest_age_seconds{instance="b"}
        values: 100x5 130x5
    alert_rule_test:
      - {eval_time: 5m, alertname: PickrouteOldestRequestTooOld, exp_alerts: []}
      - eval_time: 8m
        alertname: PickrouteOldestRequestTooOld
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations: {summary: A request has waited more than two minutes for its result.}

  - name: errors count as a share of all requests
    interval: 1m
    input_series:
      - series: pickroute_requests_total{outcome="ok"}
        values: 0+100x40
      - series: pickroute_requests_total{outcome="error"}
        values: 0+2x20 60+20x20
    alert_rule_test:
      - {eval_time: 20m, alertname: PickrouteErrors, exp_alerts: []}
      - eval_time: 35m
        alertname: PickrouteErrors
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: More than 5% of requests get an error.}

  - name: workers that are gone or cut off count as none
    interval: 1m
    input_series:
      - series: pickroute_ready{instance="a"}
        values: 1x5 stale
      - series: pickroute_ready{instance="b"}
        values: 0x10 stale
    alert_rule_test:
      - {eval_time: 5m, alertname: PickrouteNoWorkers, exp_alerts: []}
      - eval_time: 9m
        alertname: PickrouteNoWorkers
        exp_alerts: &no_workers
          - exp_labels: {severity: critical}
            exp_annotations: {summary: No worker is ready to take requests.}
      - {eval_time: 20m, alertname: PickrouteNoWorkers, exp_alerts: *no_workers}

  - name: a dead letter raises one alert, however many workers report it
    interval: 1m
    input_series:
      - series: pickroute_dead_letters{instance="a"}
        values: 0 1
      - series: pickroute_dead_letters{instance="b"}
        values: 0 1
    alert_rule_test:
      - {eval_time: 0m, alertname: PickrouteDeadLetters, exp_alerts: []}
      - eval_time: 1m
        alertname: PickrouteDeadLetters
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: A request kept killing its process and was given up.}

  - name: the level that dropping delivered results holds raises no alert
    interval: 1m
    input_series:
      - series: pickroute_redis_memory_bytes{instance="a"}
        values: 90x9 98x9
      - series: pickroute_redis_memory_limit_bytes{instance="a"}
        values: 100x20
    alert_rule_test:
      - {eval_time: 9m, alertname: PickrouteRedisNearlyFull, exp_alerts: []}
      - eval_time: 14m
        alertname: PickrouteRedisNearlyFull
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: Redis is near the memory limit at which new work stops.}

  - name: refusals long ago raise no alert, and a new one does
    interval: 1m
    input_series:
      - series: pickroute_refusals_total{instance="a", limit="memory"}
        values: 7x9 8x9
    alert_rule_test:
      - {eval_time: 9m, alertname: PickrouteRefusingWork, exp_alerts: []}
      - eval_time: 11m
        alertname: PickrouteRefusingWork
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations: {summary: New work is being refused or held back.}

  - name: a raw list that is held back counts as a refusal
    interval: 1m
    input_series:
      - series: pickroute_raw_list_held_back{instance="a"}
        values: 0 1
    alert_rule_test:
      - {eval_time: 0m, alertname: PickrouteRefusingWork, exp_alerts: []}
      - eval_time: 1m
        alertname: PickrouteRefusingWork
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations: {summary: New work is being refused or held back.}

  - name: the group that is behind is named
    interval: 1m
    input_series:
      - series: pickroute_group_lag_seconds{instance="a", group="wms"}
        values: 0x20
      - series: pickroute_group_lag_seconds{instance="a", group="audit"}
        values: 0+60x20
    alert_rule_test:
      - {eval_time: 10m, alertname: PickrouteConsumerGroupBehind, exp_alerts: []}
      - eval_time: 17m
        alertname: PickrouteConsumerGroupBehind
        exp_alerts:
          - exp_labels: {severity: warning, group: audit}
            exp_annotations: {summary: A consumer group has left a result unacknowledged for 15 minutes.}

  - name: failed calls count as a share of the calls, without probes or the callers' own mistakes
    interval: 1m
    input_series:
      - series: pickroute_http_requests_total{route="/livez", status="200"}
        values: 0+1000x40
      - series: pickroute_http_requests_total{route="/v1/requests", status="400"}
        values: 0+100x40
      - series: pickroute_http_requests_total{route="/v1/requests", status="503"}
        values: 0+2x20 60+20x20
    alert_rule_test:
      - {eval_time: 20m, alertname: PickrouteApiErrors, exp_alerts: []}
      - eval_time: 35m
        alertname: PickrouteApiErrors
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations: {summary: More than 5% of HTTP calls fail with a status of 500 or above.}

  - name: the HTTP service is down only once it has run and its last replica is gone
    interval: 1m
    input_series:
      - series: pickroute_http_waiting_callers{instance="a"}
        values: _x5 0x3 stale
      - series: pickroute_http_waiting_callers{instance="b"}
        values: _x5 0x15 stale
    alert_rule_test:
      - {eval_time: 4m, alertname: PickrouteApiDown, exp_alerts: []}
      - {eval_time: 18m, alertname: PickrouteApiDown, exp_alerts: []}
      - eval_time: 24m
        alertname: PickrouteApiDown
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations: {summary: "No HTTP service is running, though one was in the last day."}

  - name: an order that fits no shift raises one alert for a while, and a worker's restart raises none
    interval: 1m
    input_series:
      - series: pickroute_unassigned_orders_total{instance="a"}
        values: 0x20 1x30
      - series: pickroute_unassigned_orders_total{instance="b"}
        values: 7x5 0x45
    alert_rule_test:
      - {eval_time: 15m, alertname: PickrouteUnassignedOrders, exp_alerts: []}
      - eval_time: 22m
        alertname: PickrouteUnassignedOrders
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: A plan of the last 15 minutes has orders that fit no picker's shift.}
      - {eval_time: 40m, alertname: PickrouteUnassignedOrders, exp_alerts: []}
