/* Which columns of a log tell what, and in which units: as the user says, or else as is obvious. */

#pragma once

#include "log/hw-log-outline.h"
#include "log/hw-log-source.h"

typedef enum
{
  HW_ORIGIN_FORM,    /* a date, a clock, or a length that has its unit */
  HW_ORIGIN_EPOCH,   /* the size of the numbers */
  HW_ORIGIN_SAID,    /* the user, the heading or a known layout */
  HW_ORIGIN_DEFAULT, /* nothing says it */
} HwUnitOrigin;

typedef struct
{
  int column;  /* −1 if nothing tells it */
  int date;    /* a column that is joined to it, or −1 */
  double unit; /* of plain numbers, in seconds */
  HwUnitOrigin origin;
  gboolean counts_minutes; /* "1:05" is a minute and five seconds */
} HwLogPart;

typedef struct
{
  HwLogPart parts[HW_N_ROLES];
  char decimal;     /* 0 if "1,234" is left open */
  char any_decimal; /* the mark that "1.234" or "1,234" is taken for even so, or 0 */
} HwLogLayout;

/* If it fails, @layout has what was settled by then. */
gboolean hw_log_layout_settle (HwLogLayout *layout, const HwLogOutline *outline,
                               const HwLogSource *source, GError **error);

static inline gboolean
hw_log_layout_has (const HwLogLayout *layout, HwRole role)
{
  return layout->parts[role].column >= 0;
}

/* Names the columns of @layout in @source, so that none is guessed again. */
void hw_log_layout_record (const HwLogLayout *layout, const HwLogOutline *outline,
                           HwLogSource *source);
