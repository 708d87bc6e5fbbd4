/* Long work in rounds. A round asks for the whole answer. Each piece of work goes on from where the
 * memo has it, for one slice of time, answers with what it has, and says how long the rest will
 * take. So there is a rough answer early, and one estimate of the time for all pieces together. */

#pragma once

#include "base/hw-job.h"
#include "base/hw-memo.h"

typedef struct HwEffort HwEffort;

/* Until a round is begun, every piece runs to its end. */
HwEffort *hw_effort_new (void);
void hw_effort_free (HwEffort *self);

HwMemo *hw_effort_memo (HwEffort *self);

/* @slice is in seconds, and may be infinite. */
void hw_effort_begin_round (HwEffort *self, double slice);

/* Shortens the finite slices of later rounds. With 0, each piece takes one step on each core. */
void hw_effort_limit_slices (HwEffort *self, double longest);

/* How many have been begun. */
guint hw_effort_count_rounds (const HwEffort *self);

/* The monotonic time at which a piece that begins now should stop. */
gint64 hw_effort_deadline (const HwEffort *self);

/* Says that the work on @piece is not finished. Of several estimates for it, the longest counts. */
void hw_effort_postpone (HwEffort *self, gconstpointer piece, double seconds);

/* Of all that was postponed in this round; 0 only if nothing was. */
double hw_effort_seconds_left (const HwEffort *self);

/* What the user is told. All zeros at first. */
typedef struct
{
  double progress;     /* it never falls, however the estimates change */
  double seconds_left; /* see hw_forecast_revise(); 0 only if the work is done */
} HwOutlook;

/* As it is now, if it was @before when the round began. */
HwOutlook hw_effort_outlook (const HwEffort *self, HwOutlook before);

typedef gboolean (*HwRoundFunc) (gpointer data, HwJob *job, GError **error);

/* Calls @func until nothing is postponed, and tells @job the progress and the time left. */
gboolean hw_effort_finish (HwEffort *self, HwRoundFunc func, gpointer data, HwJob *job,
                           GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwEffort, hw_effort_free)
