apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: pickroute-worker
  namespace: pickroute
spec:
  scaleTargetRef:
    name: pickroute-worker
  # One worker stays, since workers also serve these figures and apply the retention.
  minReplicaCount: 1
  maxReplicaCount: 20
  # A request may take a microsecond or five minutes, so a count says little. This is the seconds of waiting work for
  # each replica. Any worker gives the figure for the whole queue.
  triggers:
    - type: metrics-api
      name: work
      metadata:
        url: http://pickroute-worker.pickroute.svc:9468/status
        valueLocation: work_seconds
        targetValue: "30"
