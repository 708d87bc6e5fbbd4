# Planned by Highwater, so that 95% are done within 40 s. Count those who wait, and begin
# with 6 serving; above 33 go to 14, and below 10 back to 6; go back only when the count
# has been that low for 30 s.
#
# 97.43% are in time, of 95% promised: checked by exact calculation. In all, it survives
# about 10% more traffic.
#
# Each server must take one job at a time, be ready about 30 s after it is asked for, and
# be given time to finish its job when it is stopped.
#
# The metric must count only the jobs that wait, and none that are in service.
#
# In the Deployment, set terminationGracePeriodSeconds above the time of the longest job.
# It is 30 by default.
#
# This needs Kubernetes 1.35, or 1.33 with the feature HPAConfigurableTolerance. Any
# other cluster ignores the tolerances, and then does something else.
#
# Fill in the name under which your adapter serves that metric.
#
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: "worker"
spec:
  scaleTargetRef:
    apiVersion: apps/v1
    kind: Deployment
    name: "worker"
  minReplicas: 6
  maxReplicas: 14
  metrics:
    - type: External
      external:
        metric:
          name: jobs_waiting # FILL IN
        target:
          type: AverageValue
          averageValue: 1500m
  behavior:
    scaleUp:
      stabilizationWindowSeconds: 0
      tolerance: 2722222u
      policies:
        - {type: Pods, value: 14, periodSeconds: 15}
    scaleDown:
      stabilizationWindowSeconds: 30
      tolerance: 547619u
      policies:
        - {type: Pods, value: 14, periodSeconds: 15}
