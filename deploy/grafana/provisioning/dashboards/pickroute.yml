apiVersion: 1
providers:
  - name: pickroute
    type: file
    options:
      path: /etc/grafana/dashboards
