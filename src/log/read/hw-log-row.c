#include "log/read/hw-log-row.h"

#include <math.h>

#include "log/format/hw-transcript.h"

void
hw_row_reader_init (HwRowReader *self, const HwLogOutline *outline, const HwLogLayout *layout,
                    HwDateOrder order, GTimeZone *zone, int year)
{
  const int arrival = layout->parts[HW_ROLE_ARRIVAL].column;

  *self = (HwRowReader){ { outline, layout, order, { zone }, year },
                         .last_clock = arrival >= 0 ? outline->columns[arrival].values.first : 0 };
}

static gboolean
has (const HwRowReader *self, HwRole role)
{
  return hw_log_layout_has (self->cells.layout, role);
}

static gboolean
fail (HwRowReader *self, HwRowFault fault, HwRole role)
{
  return hw_cell_reader_fail (&self->cells, fault, self->cells.layout->parts[role].column);
}

/* Either may be a clock without a date, which may have passed midnight. */
static double
time_between (const HwRowReader *self, const HwLogTime *from, const HwLogTime *to)
{
  const gboolean is_local = from->has_zone != to->has_zone || from->has_day != to->has_day;
  const double seconds =
      hw_log_time_between (from, to) + (is_local ? to->offset - from->offset : 0);

  if (self->half_days.opening > 0)
    return remainder (seconds, HW_DAY / 2);
  if (from->has_day != to->has_day)
    return remainder (seconds, HW_DAY);
  return !isnan (to->clock) && seconds < -HW_DAY / 2 && seconds > -HW_DAY ? seconds + HW_DAY
                                                                          : seconds;
}

/* A time without seconds lies anywhere in its minute, but no end is before its start. This takes
 * the middle of what is possible. */
static double
from_mid_minute (double seconds, HwRole coarse_end)
{
  const double most = coarse_end == HW_ROLE_START ? seconds : seconds + 60;

  return most > 0 ? (MAX (0, most - 60) + most) / 2 : seconds;
}

/* 0:00:00 stands for a missing value, unless it is plainly midnight. */
static gboolean
read_ends (HwRowReader *self, const HwRow *row, double *seconds)
{
  HwLogTime start, end;

  if (!hw_cell_reader_read_time (&self->cells, row, HW_ROLE_START, &start)
      || !hw_cell_reader_read_time (&self->cells, row, HW_ROLE_END, &end))
    return FALSE;

  *seconds = time_between (self, &start, &end);
  if (self->cells.layout->coarse_end != HW_N_ROLES)
    *seconds = from_mid_minute (*seconds, self->cells.layout->coarse_end);
  if ((start.clock == 0 || end.clock == 0) && (*seconds <= 0 || *seconds > HW_HOUR))
    return fail (self, HW_FAULT_MISSING, start.clock == 0 ? HW_ROLE_START : HW_ROLE_END);
  return *seconds >= 0 || fail (self, HW_FAULT_BACKWARDS, HW_ROLE_END);
}

/* One who has no service has still arrived. */
static gboolean
read_service (HwRowReader *self, const HwRow *row, double *seconds)
{
  if (has (self, HW_ROLE_START)
          ? read_ends (self, row, seconds)
          : !has (self, HW_ROLE_SERVICE)
                || hw_cell_reader_read_length (&self->cells, row, HW_ROLE_SERVICE, seconds))
    return TRUE;
  *seconds = NAN;
  return self->cells.fault == HW_FAULT_MISSING && hw_log_layout_has_arrivals (self->cells.layout);
}

/* Without a column of its own, it lasts until the start; or for one who was not served, until the
 * end. NaN if it is not known. */
static double
read_wait (HwRowReader *self, const HwRow *row, const HwLogTime *arrival, gboolean is_served)
{
  HwLogTime end;
  double seconds;

  if (has (self, HW_ROLE_WAIT))
    return hw_cell_reader_read_length (&self->cells, row, HW_ROLE_WAIT, &seconds) ? seconds : NAN;
  if (!has (self, HW_ROLE_START) || !has (self, HW_ROLE_ARRIVAL)
      || self->cells.layout->has_responses
      || !hw_cell_reader_read_time (&self->cells, row, is_served ? HW_ROLE_START : HW_ROLE_END,
                                    &end)
      || end.clock == 0)
    return NAN;
  seconds = time_between (self, arrival, &end);
  return seconds >= 0 ? seconds : NAN;
}

/* A clock that falls by over half a day has passed midnight. A row that is a little out of order
 * may go back across it. */
static void
follow_clock (HwRowReader *self, double clock)
{
  const double step = self->has_begun && clock <= HW_DAY && self->last_clock <= HW_DAY
                          ? clock - self->last_clock
                          : 0;

  self->midnights += (step < -HW_DAY / 2) - (step > HW_DAY - HW_HOUR);
  self->n_clock_jumps += step < -HW_HOUR / 2 && step > 2 * HW_HOUR - HW_DAY;
}

static gboolean
read_arrival (HwRowReader *self, const HwRow *row, HwLogTime *time, HwLogEntry *entry)
{
  if (!hw_cell_reader_read_time (&self->cells, row, HW_ROLE_ARRIVAL, time))
    return FALSE;
  hw_half_days_follow (&self->half_days, time);
  if (time->clock == 0 && fabs (remainder (self->last_clock, HW_DAY)) > HW_HOUR
      && !has (self, HW_ROLE_COUNT))
    return fail (self, HW_FAULT_MISSING, HW_ROLE_ARRIVAL);
  if (!isnan (time->clock) && !time->has_day)
    follow_clock (self, time->clock);
  self->last_clock = time->clock;
  if (!self->has_begun)
    self->origin = *time;
  self->has_begun = TRUE;
  entry->arrival = hw_log_time_between (&self->origin, time) + HW_DAY * self->midnights;
  entry->length = time->range > 0 ? (double) time->range : NAN;
  if (time->has_day && time->has_zone)
    hw_offsets_add (&self->offsets, entry->arrival, time->offset);
  else if (time->has_day)
    hw_offsets_add_local (&self->offsets, time->whole + time->part);
  return TRUE;
}

/* The first customer needs no gap. */
static gboolean
read_gap (HwRowReader *self, const HwRow *row, double *seconds)
{
  double gap = 0;

  if (!hw_cell_reader_read_length (&self->cells, row, HW_ROLE_GAP, &gap)
      && (self->has_begun || self->cells.fault != HW_FAULT_MISSING))
    return FALSE;
  *seconds = self->sum_of_gaps += self->has_begun ? gap : 0;
  self->has_begun = TRUE;
  return TRUE;
}

static gboolean
is_labelled_sum (const HwRow *row)
{
  static const char *const labels[] = { "total",  "totals", "subtotal", "grand total",
                                        "sum",    "all",    "overall",  "aggregated",
                                        "gesamt", "summe",  "alle" };

  for (int i = 0; i < row->n_cells; i++)
    for (gsize k = 0; k < G_N_ELEMENTS (labels) && g_ascii_isalpha (row->cells[i][0]); k++)
      if (g_ascii_strcasecmp (row->cells[i], labels[k]) == 0)
        return TRUE;
  return FALSE;
}

/* Of two counts that are added up, one may be missing. */
static gboolean
read_counts (HwRowReader *self, const HwRow *row, HwLogEntry *entry)
{
  HwCellReader *cells = &self->cells;
  const HwLogPart *parts = cells->layout->parts;
  const int columns[] = { parts[HW_ROLE_COUNT].joined, parts[HW_ROLE_COUNT].column,
                          parts[HW_ROLE_SERVED].column };
  double counts[] = { NAN, NAN, NAN };

  for (gsize i = 0; i < G_N_ELEMENTS (columns); i++)
    if (columns[i] >= 0 && !hw_cell_reader_read_count (cells, row, columns[i], &counts[i])
        && cells->fault != HW_FAULT_MISSING)
      return FALSE;
  entry->count = fmax (0, counts[0]) + fmax (0, counts[1]);
  entry->served =
      cells->layout->counts_unserved ? fmax (0, entry->count - fmax (0, counts[2])) : counts[2];
  entry->is_sum = is_labelled_sum (row);
  return !isnan (counts[0]) || !isnan (counts[1]) || fail (self, HW_FAULT_MISSING, HW_ROLE_COUNT);
}

gboolean
hw_row_reader_read (HwRowReader *self, const HwRow *row, HwLogEntry *entry)
{
  const HwLogOutline *outline = self->cells.outline;
  HwLogTime arrival = { 0 };

  *entry = (HwLogEntry){ 0, NAN, NAN, NAN, NAN, NAN };
  if (row->cells[0][0] == HW_FLAW_MARK)
    return hw_cell_reader_fail (&self->cells, HW_FAULT_FLAWED, 0);

  /* Free text at the end may hold delimiters. Anywhere else, the cells after them are out of place.
   */
  if (row->n_cells > outline->n_columns
      && outline->columns[outline->n_columns - 1].kind != HW_DATUM_TEXT
      && outline->delimiter == ',')
    return hw_cell_reader_fail (&self->cells, HW_FAULT_TOO_WIDE, 0);
  if ((has (self, HW_ROLE_ARRIVAL) && !read_arrival (self, row, &arrival, entry))
      || (has (self, HW_ROLE_GAP) && !read_gap (self, row, &entry->arrival))
      || (has (self, HW_ROLE_COUNT) && !read_counts (self, row, entry))
      || !read_service (self, row, &entry->service))
    return FALSE;
  if (self->cells.layout->outcome >= 0 && entry->service > 0
      && hw_log_says_unserved (hw_row_cell (row, self->cells.layout->outcome)))
    {
      entry->service = NAN;
      self->n_marked_unserved++;
    }
  entry->wait = read_wait (self, row, &arrival, !isnan (entry->service));
  return TRUE;
}

HwClock
hw_row_reader_first_clock (const HwRowReader *self, gboolean knows_order)
{
  const HwLogTime *origin = &self->origin;
  const HwLogPart *part = &self->cells.layout->parts[HW_ROLE_ARRIVAL];
  const HwDatum *date = &self->cells.dates.last;

  if (origin->has_day)
    return (HwClock){ date->lacks_year
                              || (date->kind != HW_DATUM_MISSING && date->order == HW_ORDER_OPEN
                                  && !knows_order)
                          ? HW_CLOCK_TIME
                          : HW_CLOCK_DATE,
                      origin->whole + origin->part };
  if (has (self, HW_ROLE_ARRIVAL) && !isnan (origin->clock) && !part->counts_minutes)
    return (HwClock){ HW_CLOCK_TIME, origin->clock };
  if (has (self, HW_ROLE_COUNT) && origin->unit == HW_HOUR
      && self->cells.outline->columns[part->column].values.most <= 24)
    return (HwClock){ HW_CLOCK_TIME, HW_HOUR * (origin->whole + origin->part) };
  return (HwClock){ HW_CLOCK_NONE };
}
