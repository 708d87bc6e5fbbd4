# Planned by Highwater, so that 95% are done within 40 s. Have 12 servers at work all the
# time.
#
# 97.43% are in time, of 95% promised: checked by exact calculation. In all, it survives
# about 10% more traffic.
#
# Fill in the name under which your adapter serves that metric.
#
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: "123"
spec:
  scaleTargetRef:
    apiVersion: apps/v1
    kind: Deployment
    name: "123"
  minReplicas: 12
  maxReplicas: 12
  metrics:
    - type: External
      external:
        metric:
          name: jobs_waiting_or_in_flight # FILL IN
        target:
          type: AverageValue
          averageValue: 1000m
  behavior:
    scaleUp:
      stabilizationWindowSeconds: 0
    scaleDown:
      stabilizationWindowSeconds: 0
