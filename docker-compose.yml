# See docs/deployment.md. The two passwords and a token must be set, in the environment or in a file named .env.
name: pickroute

services:
  redis:
    image: redis:7.2
    command:
      - redis-server
      - --requirepass
      - ${PICKROUTE_REDIS_PASSWORD:?choose a password for Redis}
      - --appendonly
      - "yes"
      - --appendfsync
      - always
      - --maxmemory
      - 2gb
      - --maxmemory-policy
      - noeviction
    environment:
      REDISCLI_AUTH: ${PICKROUTE_REDIS_PASSWORD:?choose a password for Redis}
    ports: ["127.0.0.1:6379:6379"]
    volumes: ["redis:/data"]
    healthcheck:
      test: ["CMD-SHELL", "redis-cli ping | grep -q PONG"]
      interval: 5s
    restart: unless-stopped

  # The image brings its own health check.
  worker:
    build:
      context: .
      dockerfile: deploy/Dockerfile
    command: ["worker"]
    environment:
      PICKROUTE_REDIS_URL: redis://redis:6379/0
      PICKROUTE_REDIS_PASSWORD: ${PICKROUTE_REDIS_PASSWORD:?choose a password for Redis}
      PICKROUTE_CONCURRENCY: "2"
    deploy:
      replicas: 2
    depends_on:
      redis:
        condition: service_healthy
    init: true
    stop_grace_period: 15s
    restart: unless-stopped

  api:
    build:
      context: .
      dockerfile: deploy/Dockerfile
    command: ["api", "--host", "0.0.0.0", "--port", "8080"]
    environment:
      PICKROUTE_REDIS_URL: redis://redis:6379/0
      PICKROUTE_REDIS_PASSWORD: ${PICKROUTE_REDIS_PASSWORD:?choose a password for Redis}
      PICKROUTE_API_TOKENS: ${PICKROUTE_API_TOKENS:?choose a token for HTTP}
    ports: ["127.0.0.1:8080:8080"]
    healthcheck:
      test:
        - CMD
        - python
        - -c
        - import urllib.request as r; r.build_opener(r.ProxyHandler({})).open('http://127.0.0.1:8080/readyz')
      interval: 10s
    depends_on:
      redis:
        condition: service_healthy
    init: true
    stop_grace_period: 15s
    restart: unless-stopped

  prometheus:
    image: prom/prometheus:v3.5.0
    ports: ["127.0.0.1:9090:9090"]
    volumes:
      - ./deploy/prometheus:/etc/prometheus:ro
      - prometheus:/prometheus
    healthcheck:
      test: ["CMD", "wget", "-q", "--spider", "http://127.0.0.1:9090/-/ready"]
      interval: 10s
    restart: unless-stopped

  grafana:
    image: grafana/grafana:12.1.0
    environment:
      GF_SECURITY_ADMIN_PASSWORD: ${GRAFANA_PASSWORD:?choose a password for Grafana}
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/pickroute.json
    ports: ["127.0.0.1:3000:3000"]
    volumes:
      - ./deploy/grafana/provisioning:/etc/grafana/provisioning:ro
      - ./deploy/grafana/dashboards:/etc/grafana/dashboards:ro
      - grafana:/var/lib/grafana
    depends_on: [prometheus]
    healthcheck:
      test: ["CMD", "wget", "-q", "-O", "/dev/null", "http://127.0.0.1:3000/api/health"]
      interval: 10s
    restart: unless-stopped

volumes:
  redis:
  prometheus:
  grafana:
