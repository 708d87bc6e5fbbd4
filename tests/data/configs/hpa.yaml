# Planned by Highwater, so that 95% are done within 40 s. Run one server for every 1.41
# who wait or are being served, but no fewer than 3 and no more than 25, and let servers
# go only when they have not been needed for 3 min.
#
# 97.43% are in time, of 95% promised: checked by exact calculation. In all, it survives
# about 10% more traffic.
#
# Each server must take one job at a time, be ready about 30 s after it is asked for, and
# be given time to finish its job when it is stopped.
#
# The metric must count the jobs that wait and those in service, together. With only
# those that wait, the promise may fail.
#
# In the Deployment, set terminationGracePeriodSeconds above the time of the longest job.
# It is 30 by default.
#
# Fill in the name under which your adapter serves that metric.
#
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: "video.worker"
spec:
  scaleTargetRef:
    apiVersion: apps/v1
    kind: Deployment
    name: "video.worker"
  minReplicas: 3
  maxReplicas: 25
  metrics:
    - type: External
      external:
        metric:
          name: jobs_waiting_or_in_flight # FILL IN
        target:
          type: AverageValue
          averageValue: 1410m
  behavior:
    scaleUp:
      stabilizationWindowSeconds: 0
      policies:
        - {type: Pods, value: 4, periodSeconds: 15}
        - {type: Percent, value: 100, periodSeconds: 15}
    scaleDown:
      stabilizationWindowSeconds: 180
      policies:
        - {type: Percent, value: 100, periodSeconds: 15}
