made_up_days = files('made-up-day.c')

plain_tests += {
  'days': {'source': files('test-days.c') + made_up_days},
  'plans': {'source': files('test-plans.c') + made_up_days, 'priority': 2},
}
