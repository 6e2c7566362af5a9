global:
  scrape_interval: 10s
  evaluation_interval: 10s

rule_files:
  - alerts.yml

scrape_configs:
  - job_name: pickroute
    # Compose's DNS has one A record for each replica of a service.
    dns_sd_configs:
      - names: [worker]
        type: A
        port: 9468
        refresh_interval: 10s
      - names: [api]
        type: A
        port: 9469
        refresh_interval: 10s
