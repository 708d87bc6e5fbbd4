#include "log/columns/hw-log-layout.h"

HwLogLayout
hw_log_layout_blank (void)
{
  HwLogLayout layout = { .possible_count = -1,
                         .possible_arrival = -1,
                         .unreadable_time = -1,
                         .outcome = -1,
                         .coarse_end = HW_N_ROLES };

  for (HwRole role = 0; role < HW_N_ROLES; role++)
    layout.parts[role] = (HwLogPart){ -1, -1, 1 };
  return layout;
}

gboolean
hw_log_layout_uses (const HwLogLayout *layout, int column)
{
  for (HwRole role = 0; role < HW_N_ROLES; role++)
    if (layout->parts[role].column == column || layout->parts[role].joined == column)
      return TRUE;
  return FALSE;
}

/* Whether a role without a column must say so. The newer ones do only where it matters, so that
 * older releases can open the scenario. */
static gboolean
needs_denial (const HwLogLayout *layout, HwRole role, const char *given)
{
  if (role == HW_ROLE_ARRIVAL)
    return !hw_log_layout_has_arrivals (layout);
  if (role == HW_ROLE_SERVICE)
    return !hw_log_layout_has_services (layout) && !hw_log_layout_has (layout, HW_ROLE_END);
  return role >= HW_ROLE_WAIT && given != NULL && given[0] != '\0';
}

void
hw_log_layout_record (const HwLogLayout *layout, const HwLogOutline *outline, HwLogSource *source)
{
  for (HwRole role = 0; role < HW_N_ROLES; role++)
    {
      const HwLogPart *part = &layout->parts[role];
      g_autofree char *name =
          part->column >= 0
              ? hw_log_outline_name (outline, part->column)
              : g_strdup (needs_denial (layout, role, source->columns[role]) ? HW_NO_COLUMN : "");
      g_autofree char *date =
          part->joined >= 0 ? hw_log_outline_name (outline, part->joined) : NULL;

      g_free (source->columns[role]);
      source->columns[role] =
          date != NULL ? g_strjoin ("+", date, name, NULL) : g_steal_pointer (&name);
    }
}
