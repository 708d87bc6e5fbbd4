# A deployment, and its autoscaler.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: worker
  labels: &labels {app: worker}
spec:
  selector:
    matchLabels: *labels
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: worker
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: worker}
  minReplicas: 2
  maxReplicas: 40 # the quota
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: {type: Utilization, averageUtilization: 80}
    - type: External
      external:
        metric:
          name: rabbitmq_queue_messages_ready
        target:
          type: AverageValue
          averageValue: 2500m
  behavior:
    scaleUp: &gentle
      stabilizationWindowSeconds: 30
      policies:
        - {type: Pods, value: 3, periodSeconds: 60}
        - {type: Percent, value: 50, periodSeconds: 60}
    scaleDown:
      <<: *gentle
      stabilizationWindowSeconds: 120
      selectPolicy: Min
