apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [redis.yaml, worker.yaml, api.yaml, autoscaling.yaml]
images:
  # Set newName to the image as your cluster can pull it.
  - {name: pickroute, newName: pickroute, newTag: 0.2.0}
