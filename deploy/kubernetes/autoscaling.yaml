apiVersion: keda.sh/v1alpha1
kind: TriggerAuthentication
metadata:
  name: pickroute-redis
  namespace: pickroute
spec:
  secretTargetRef:
    - {parameter: password, name: pickroute, key: redis-password}
---
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: pickroute-worker
  namespace: pickroute
spec:
  scaleTargetRef:
    name: pickroute-worker
  # One worker stays, since workers also serve the metrics and apply the retention.
  minReplicaCount: 1
  maxReplicaCount: 20
  # Celery's own list holds one ticket however much work waits, so these count requests. KEDA's redis scaler
  # counts a sorted set as it does a list. listLength is the backlog for each replica: lower it for long searches.
  triggers:
    - type: redis
      name: accepted
      metadata:
        address: pickroute-redis.pickroute.svc:6379
        listName: pickroute:backlog
        listLength: "100"
      authenticationRef: {name: pickroute-redis}
    - type: redis
      name: raw
      metadata:
        address: pickroute-redis.pickroute.svc:6379
        listName: pickroute:requests
        listLength: "100"
      authenticationRef: {name: pickroute-redis}
