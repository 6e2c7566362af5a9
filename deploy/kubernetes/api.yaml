apiVersion: apps/v1
kind: Deployment
metadata:
  name: pickroute-api
  namespace: pickroute
spec:
  replicas: 2
  selector:
    matchLabels: {app.kubernetes.io/name: pickroute-api}
  template:
    metadata:
      labels: {app.kubernetes.io/name: pickroute-api}
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "9469"
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      terminationGracePeriodSeconds: 20
      securityContext:
        runAsNonRoot: true
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: api
          image: pickroute
          args: [api, --host, 0.0.0.0, --port, "8080"]
          env:
            - {name: PICKROUTE_REDIS_URL, value: "redis://pickroute-redis:6379/0"}
            - name: PICKROUTE_REDIS_PASSWORD
              valueFrom:
                secretKeyRef: {name: pickroute, key: redis-password}
            - name: PICKROUTE_API_TOKENS
              valueFrom:
                secretKeyRef: {name: pickroute, key: api-tokens}
          ports:
            - {name: http, containerPort: 8080}
            - {name: metrics, containerPort: 9469}
          lifecycle:
            # Calls keep coming until the Service has heard that the pod is going.
            preStop:
              exec: {command: [sleep, "5"]}
          startupProbe:
            httpGet: {path: /livez, port: http}
            periodSeconds: 2
            failureThreshold: 30
          livenessProbe:
            httpGet: {path: /livez, port: http}
            timeoutSeconds: 10
          readinessProbe:
            httpGet: {path: /readyz, port: http}
            timeoutSeconds: 5
          resources:
            requests: {cpu: 500m, memory: 256Mi}
            limits: {memory: 3Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
---
apiVersion: v1
kind: Service
metadata:
  name: pickroute-api
  namespace: pickroute
spec:
  selector: {app.kubernetes.io/name: pickroute-api}
  ports:
    - {name: http, port: 80, targetPort: http}
