/* One policy, priced and held against the promise and the limit on losses. */

#pragma once

#include "base/hw-effort.h"
#include "search/hw-search.h"
#include "simulate/hw-replay.h"

/* Customers in the runs of a search. */
#define HW_SHORT_RUN (1 << 17)
#define HW_MODERATE_RUN (1 << 18)
#define HW_LONG_RUN (1 << 21)

typedef enum
{
  HW_TRY_FULLY = 0,
  HW_TRY_VERDICT = 1 << 0,    /* the share may be a bound; see hw_promise_decide() */
  HW_TRY_SIMULATED = 1 << 1,  /* even if it could be solved */
  HW_TRY_BRIEFLY = 1 << 2,    /* any run is short, and its estimates are taken at their word */
  HW_TRY_MODERATELY = 1 << 3, /* any run is of moderate length */
  HW_TRY_AT_WORD = 1 << 4,    /* its estimates too are taken at their word */
} HwTry;

typedef enum
{
  HW_BREACH_NONE,
  HW_BREACH_PROMISE,
  HW_BREACH_LOSS,
} HwBreach;

typedef struct
{
  HwModel model;
  HwBill bill;
  HwReading cost, loss, sojourn; /* the last is the mean */
  HwReading share;               /* NaN without a promise */

  /* An estimate must be clear of a limit by its whole interval. */
  HwBreach breach;
  gboolean is_close;  /* the breach is within that interval */
  gboolean too_short; /* see HwSolution */

  HwReading abandon, unserved; /* the latter includes the @loss, and is what the limit is about */
} HwTrial;

/* Fails if cancelled, or if the share of a plain model is out of reach. */
gboolean hw_try (const HwSearch *search, const HwModel *model, HwTry how, HwTrial *trial,
                 HwJob *job, GError **error);

/* The same, from the memo if it is there. The result is borrowed from that. */
const HwTrial *hw_try_once (const HwSearch *search, const HwModel *model, HwTry how,
                            HwEffort *effort, HwJob *job, GError **error);

/* The policy of @request, on its customers. It has no bill, and fails as hw_replay() does. */
gboolean hw_try_replay (const HwSearch *search, const HwReplayRequest *request, HwTrial *trial,
                        HwJob *job, GError **error);

/* Holds a @trial against other limits than those that it was made with. */
void hw_trial_judge (const HwSearch *search, HwTry how, HwTrial *trial);

static inline gboolean
hw_trial_is_allowed (const HwTrial *trial)
{
  return trial->breach == HW_BREACH_NONE;
}

/* Of two that are allowed, the cheaper is better; and else the one that is nearer to being allowed.
 */
gboolean hw_trial_is_better (const HwTrial *a, const HwTrial *b);

/* Sets @hopeless if it is quick to see that no policy keeps the promise. */
gboolean hw_search_is_hopeless (const HwSearch *search, gboolean *hopeless, HwEffort *effort,
                                HwJob *job, GError **error);
