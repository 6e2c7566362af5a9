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
  # The figure counts a process for each 15 s of waiting work, but at most one for a request. Any worker gives it for
  # the whole queue. KEDA divides it by the target, which must be the workers' PICKROUTE_CONCURRENCY.
  triggers:
    - type: metrics-api
      name: work
      metricType: AverageValue
      metadata:
        url: http://pickroute-worker.pickroute.svc:9468/status
        valueLocation: processes_wanted
        targetValue: "2"
