/* The terms on which a policy is judged: what things cost, and what has been promised. */

#pragma once

#include "model/hw-cost.h"

#define HW_LEAST_PROMISED 1e-12 /* time, other than 0 */

typedef enum
{
  HW_ON_SOJOURN,
  HW_ON_WAIT,
} HwPromiseOn;

/* Such as "80% are answered within 20 s". It is about admitted customers, and who gives up before
 * it is met has missed it. */
typedef struct
{
  double share; /* 0: no promise */
  double time;  /* may be 0 on the wait */
  HwPromiseOn on;
} HwPromise;

typedef struct
{
  const HwCosts *costs;
  const HwPromise *promise;
} HwTerms;

/* Those of a scenario or a search. */
#define HW_TERMS_OF(holder) (&(const HwTerms){ &(holder)->costs, &(holder)->promise })

static inline gboolean
hw_promise_is_on_wait (const HwPromise *promise)
{
  return promise->share > 0 && promise->on == HW_ON_WAIT;
}
