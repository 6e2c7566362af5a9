apiVersion: apps/v1
kind: Deployment
metadata:
  name: pickroute-worker
  namespace: pickroute
spec:
  # KEDA sets the number of replicas.
  selector:
    matchLabels: {app.kubernetes.io/name: pickroute-worker}
  template:
    metadata:
      labels: {app.kubernetes.io/name: pickroute-worker}
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "9468"
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      terminationGracePeriodSeconds: 15
      securityContext:
        runAsNonRoot: true
        seccompProfile: {type: RuntimeDefault}
      initContainers:
        # Numba reads kernels only from a folder that it can write to, and the root is read-only.
        - name: kernels
          image: pickroute
          command: [cp, -R, /opt/pickroute/kernels/., /kernels]
          securityContext: &confined
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: kernels, mountPath: /kernels}
      containers:
        - name: worker
          image: pickroute
          args: [worker]
          env:
            - {name: PICKROUTE_REDIS_URL, value: "redis://pickroute-redis:6379/0"}
            - {name: PICKROUTE_CONCURRENCY, value: "2"}
            - name: PICKROUTE_REDIS_PASSWORD
              valueFrom:
                secretKeyRef: {name: pickroute, key: redis-password}
          ports:
            - {name: metrics, containerPort: 9468}
          startupProbe:
            httpGet: {path: /livez, port: metrics}
            periodSeconds: 2
            failureThreshold: 60
          livenessProbe:
            httpGet: {path: /livez, port: metrics}
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {path: /readyz, port: metrics}
            timeoutSeconds: 5
          resources:
            requests: {cpu: "2", memory: 1Gi}
            limits: {memory: 4Gi}
          securityContext: *confined
          volumeMounts:
            - {name: kernels, mountPath: /opt/pickroute/kernels}
            - {name: tmp, mountPath: /tmp}
      volumes:
        - {name: kernels, emptyDir: {}}
        - {name: tmp, emptyDir: {}}
---
apiVersion: v1
kind: Service
metadata:
  name: pickroute-worker
  namespace: pickroute
spec:
  # For the autoscaler, which needs the figures most when the workers are not well.
  publishNotReadyAddresses: true
  selector: {app.kubernetes.io/name: pickroute-worker}
  ports:
    - {name: metrics, port: 9468, targetPort: metrics}
