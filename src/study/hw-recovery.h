/* When the mean number is back to what is usual, after a surge. */

#pragma once

#include "study/hw-cache.h"

typedef enum
{
  HW_RECOVERY_NO_SURGE, /* the start is not steady, or the traffic has no rise that ends for good */
  HW_RECOVERY_NEEDLESS, /* the mean stays within the margin */
  HW_RECOVERY_LATER,    /* than the course goes */
  HW_RECOVERY_FOUND,
} HwRecoveryKind;

typedef struct
{
  HwRecoveryKind kind;
  HwReading time; /* NaN unless it is found */
} HwRecovery;

/* The time at which the mean has come down to 10% above its steady value, or one customer if that
 * is more. A fall counts only if it follows the peak, and lasts until the surge is over. @course is
 * that of @scenario, from the time 0. Where its instants are too far apart, more are solved. */
gboolean hw_recovery_find (HwCache *cache, const HwScenario *scenario, const HwTransient *course,
                           HwRecovery *recovery, HwJob *job, GError **error);

/* For a headline, and as a sentence. There must be a surge. The caller frees them. */
char *hw_recovery_text (const HwRecovery *recovery, const HwTransient *course,
                        const char *time_unit);
char *hw_recovery_describe (const HwRecovery *recovery, const HwTransient *course,
                            const char *time_unit);
