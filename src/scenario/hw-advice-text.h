/* The result of a search in words. */
#pragma once

#include "scenario/hw-scenario.h"
#include "search/hw-advice.h"

/* A search takes the traffic to be steady. Where the scenario knows better, its advice is checked.
 */
typedef enum
{
  HW_CHECKED_NOT,
  HW_CHECKED_ON_LOG,
  HW_CHECKED_ON_STEPS, /* of the traffic, by simulation */
} HwCheckedOn;

typedef struct
{
  HwCheckedOn on;
  /* The advised policy and the user's, on that traffic. A queue that overflows has NaN throughout.
   */
  HwTrial best, own;
} HwCheck;

/* Whether the advised policy breaks a limit there, or is clearly dearer than the user's own. */
gboolean hw_check_refutes (const HwCheck *check);

/* It owns its texts. All but the headline are whole sentences, and may be empty. */
typedef struct
{
  char *headline;
  char *summary;  /* two sentences at most */
  char *details;  /* the rest, and the method; a line for each sentence */
  char *warnings; /* what of all that a script's user should read */
} HwVerdict;

HwVerdict hw_verdict (const HwScenario *scenario, const HwAdvice *advice, const HwCheck *check);
void hw_verdict_clear (HwVerdict *verdict);

/* What to do in steady traffic, in one line. The caller frees it. */
char *hw_advice_headline (const HwScenario *scenario, const HwAdvice *advice);

/* Why no thresholds will do; empty if some do. The caller frees it. */
char *hw_advice_failure (const HwScenario *scenario, const HwAdvice *advice);

/* Whether a search up to a higher u may find something better. */
gboolean hw_advice_could_widen (const HwAdvice *advice);

/* "Breaks the promise" and the like. Not to be freed, and NULL if @trial is allowed. */
const char *hw_trial_warning (const HwTrial *trial);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HwVerdict, hw_verdict_clear)
