# Planned by Highwater, so that 95% are done within 40 s. Count those who wait or are
# being served, and begin with 6 serving; above 33 go to 14, and below 10 back to 6; go
# back only when the count has been that low for 5 min.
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
# Fill in the group and its SQS queue. The group’s sizes must be 6 to 14. Alarms often
# see the queue a minute or two late: count that as part of the start-up time.
#
AWSTemplateFormatVersion: "2010-09-09"
Parameters:
  GroupName:
    Type: String
    Default: "Gr\U000000FC\U000000DFe: \"a\" #b \\" # FILL IN
  QueueName:
    Type: String # FILL IN
Resources:
  ScaleUp:
    Type: AWS::AutoScaling::ScalingPolicy
    Properties:
      AutoScalingGroupName: {Ref: GroupName}
      PolicyType: StepScaling
      AdjustmentType: ExactCapacity
      EstimatedInstanceWarmup: 0
      StepAdjustments:
        - {MetricIntervalLowerBound: 0, ScalingAdjustment: 14}
  AlarmUp:
    Type: AWS::CloudWatch::Alarm
    Properties:
      ComparisonOperator: GreaterThanThreshold
      Threshold: 33
      EvaluationPeriods: 1
      DatapointsToAlarm: 1
      AlarmActions: [{Ref: ScaleUp}]
      Metrics:
        - {Id: jobs, Expression: waiting + serving}
        - Id: waiting
          ReturnData: false
          MetricStat:
            Period: 60
            Stat: Maximum
            Metric:
              Namespace: AWS/SQS
              MetricName: ApproximateNumberOfMessagesVisible
              Dimensions:
                - {Name: QueueName, Value: {Ref: QueueName}}
        - Id: serving
          ReturnData: false
          MetricStat:
            Period: 60
            Stat: Maximum
            Metric:
              Namespace: AWS/SQS
              MetricName: ApproximateNumberOfMessagesNotVisible
              Dimensions:
                - {Name: QueueName, Value: {Ref: QueueName}}
  ScaleDown:
    Type: AWS::AutoScaling::ScalingPolicy
    Properties:
      AutoScalingGroupName: {Ref: GroupName}
      PolicyType: StepScaling
      AdjustmentType: ExactCapacity
      EstimatedInstanceWarmup: 0
      StepAdjustments:
        - {MetricIntervalUpperBound: 0, ScalingAdjustment: 6}
  AlarmDown:
    Type: AWS::CloudWatch::Alarm
    Properties:
      ComparisonOperator: LessThanThreshold
      Threshold: 10
      EvaluationPeriods: 5
      DatapointsToAlarm: 5
      AlarmActions: [{Ref: ScaleDown}]
      Metrics:
        - {Id: jobs, Expression: waiting + serving}
        - Id: waiting
          ReturnData: false
          MetricStat:
            Period: 60
            Stat: Maximum
            Metric:
              Namespace: AWS/SQS
              MetricName: ApproximateNumberOfMessagesVisible
              Dimensions:
                - {Name: QueueName, Value: {Ref: QueueName}}
        - Id: serving
          ReturnData: false
          MetricStat:
            Period: 60
            Stat: Maximum
            Metric:
              Namespace: AWS/SQS
              MetricName: ApproximateNumberOfMessagesNotVisible
              Dimensions:
                - {Name: QueueName, Value: {Ref: QueueName}}
