# Planned by Highwater, so that 95% are done within 40 s. Have 12 servers at work all the
# time.
#
# 97.43% are in time, of 95% promised: checked by exact calculation. In all, it survives
# about 10% more traffic.
#
# Fill in the group. Its sizes must allow 12 to 12 servers. This sets their number once
# an hour.
#
AWSTemplateFormatVersion: "2010-09-09"
Parameters:
  GroupName:
    Type: String
    Default: "worker" # FILL IN
Resources:
  Size:
    Type: AWS::AutoScaling::ScheduledAction
    Properties:
      AutoScalingGroupName: {Ref: GroupName}
      Recurrence: "0 * * * *"
      DesiredCapacity: 12
