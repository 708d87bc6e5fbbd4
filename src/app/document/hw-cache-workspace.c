#include "app/document/hw-cache-workspace.h"

#include <math.h>

static gpointer
create (void)
{
  return hw_cache_new ();
}

static void
begin_job (gpointer cache, gboolean does_least)
{
  hw_effort_limit_slices (hw_cache_effort (cache), does_least ? 0 : INFINITY);
}

/* A job that has failed or was cancelled did not ask for all that it needs, so nothing is dropped.
 */
static void
end_job (gpointer cache, gboolean has_failed)
{
  HwMemo *memo = hw_effort_memo (hw_cache_effort (cache));

  if (has_failed)
    hw_memo_abandon (memo);
  else
    hw_memo_sweep (memo);
}

const HwWorkspace hw_cache_workspace = { create, (GDestroyNotify) hw_cache_free, begin_job,
                                         end_job };
