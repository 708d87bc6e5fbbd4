# Planned by Highwater, so that 95% are done within 40 s. Run one server for every 1.41
# who wait or are being served, but no fewer than 0 and no more than 25, and let servers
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
# The trigger is set to count just that. Fill in where the queue is, and add any
# authentication.
#
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: "no"
spec:
  scaleTargetRef:
    name: "no"
  minReplicaCount: 0
  maxReplicaCount: 25
  pollingInterval: 30
  cooldownPeriod: 180
  advanced:
    horizontalPodAutoscalerConfig:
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
  triggers:
    - type: rabbitmq
      metadata:
        hostFromEnv: RABBITMQ_URL # FILL IN
        queueName: "no" # FILL IN
        protocol: http
        mode: QueueLength
        value: "1.41"
