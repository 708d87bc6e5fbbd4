# Planned by Highwater, so that 95% are done within 40 s. Run one server for every 2 who
# wait, but no fewer than 0 and no more than 25.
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
# The trigger is set to count just that. Fill in where the queue is, and add any
# authentication.
#
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: "worker"
spec:
  scaleTargetRef:
    name: "worker"
  minReplicaCount: 0
  maxReplicaCount: 25
  pollingInterval: 30
  cooldownPeriod: 30
  advanced:
    horizontalPodAutoscalerConfig:
      behavior:
        scaleUp:
          stabilizationWindowSeconds: 0
          policies:
            - {type: Pods, value: 4, periodSeconds: 15}
            - {type: Percent, value: 100, periodSeconds: 15}
        scaleDown:
          stabilizationWindowSeconds: 0
          policies:
            - {type: Percent, value: 100, periodSeconds: 15}
  triggers:
    - type: redis
      metadata:
        addressFromEnv: REDIS_ADDRESS # FILL IN
        listName: "worker" # FILL IN
        listLength: "2"
