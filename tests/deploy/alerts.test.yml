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
