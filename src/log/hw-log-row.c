#include "log/hw-log-row.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-text.h"

#define HOUR 3600.0
#define DAY 86400.0
#define LARGEST 1e20

HwRowReader
hw_row_reader (const HwLogOutline *outline, const HwLogLayout *layout, HwDateOrder order)
{
  const int arrival = layout->parts[HW_ROLE_ARRIVAL].column;

  return (HwRowReader){ outline, layout, order,
                        .last_clock = arrival >= 0 ? outline->columns[arrival].first : 0 };
}

static gboolean
fail (HwRowReader *self, HwRowFault fault, int column)
{
  self->fault = fault;
  self->faulty = column;
  return FALSE;
}

static gboolean
read_cell (HwRowReader *self, const HwRow *row, int column, HwDatum *datum)
{
  hw_datum_parse (column < row->n_cells ? row->cells[column] : "", datum);
  return datum->kind > HW_DATUM_TEXT
         || fail (self, datum->kind == HW_DATUM_MISSING ? HW_FAULT_MISSING : HW_FAULT_UNREADABLE,
                  column);
}

/* Adds the days of @datum to @time. Most rows have the date of the one before. */
static gboolean
add_date (HwRowReader *self, const HwDatum *datum, int column, HwLogTime *time)
{
  HwDateTally *tally = &self->dates;

  if (tally->last.kind == HW_DATUM_MISSING
      || memcmp (datum->date, tally->last.date, sizeof datum->date) != 0
      || datum->order != tally->last.order)
    {
      tally->vary |= tally->last.kind != HW_DATUM_MISSING
                     && (datum->order == HW_ORDER_OPEN || tally->last.order == HW_ORDER_OPEN);
      tally->unlikely |= datum->order == HW_ORDER_OPEN ? ~datum->likely : 0;
      tally->last = *datum;
      for (HwDateOrder order = HW_ORDER_DMY; order < HW_N_ORDERS; order++)
        tally->last_days[order] = hw_datum_day (datum, order);
    }
  for (HwDateOrder order = HW_ORDER_DMY; order < HW_N_ORDERS; order++)
    tally->impossible[order] += tally->last_days[order] == 0;

  time->whole += DAY * tally->last_days[self->order];
  time->has_day = TRUE;
  return tally->last_days[self->order] > 0 || fail (self, HW_FAULT_NO_SUCH_DAY, column);
}

guint
hw_row_reader_possible_orders (const HwRowReader *self)
{
  const HwDateTally *tally = &self->dates;
  gsize least = G_MAXSIZE;
  guint best = 0;

  for (HwDateOrder order = HW_ORDER_DMY; order < HW_N_ORDERS; order++)
    least = MIN (least, tally->impossible[order]);
  for (HwDateOrder order = HW_ORDER_DMY; order < HW_N_ORDERS; order++)
    best |= (guint) (tally->impossible[order] == least) << order;
  return best & ~tally->unlikely ? best & ~tally->unlikely : best;
}

static gboolean
read_number (HwRowReader *self, const HwDatum *datum, const HwLogPart *part, HwLogTime *time)
{
  const HwLogLayout *layout = self->layout;

  if (datum->doubt != 0 && layout->decimal == 0 && datum->doubt != layout->any_decimal)
    return fail (self, HW_FAULT_DOUBTFUL, part->column);
  if (datum->doubt != 0 && layout->decimal != 0 && datum->doubt != layout->decimal)
    *time = (HwLogTime){ round (1000 * (datum->whole + datum->part)), 0, .clock = NAN };
  time->unit = part->unit;
  if (part->origin == HW_ORIGIN_EPOCH && time->whole <= 0)
    return fail (self, HW_FAULT_MISSING, part->column);
  return fabs (time->whole) < LARGEST || fail (self, HW_FAULT_UNREADABLE, part->column);
}

/* A length may be written in any way. A point in time must be like the others in its column. */
static gboolean
read_time (HwRowReader *self, const HwRow *row, HwRole role, HwLogTime *time)
{
  const HwLogPart *part = &self->layout->parts[role];
  const HwDatumKind usual = self->outline->columns[part->column].kind;
  HwDatum datum;

  if (!read_cell (self, row, part->column, &datum))
    return FALSE;
  if (role == HW_ROLE_GAP || role == HW_ROLE_SERVICE
          ? datum.kind >= HW_DATUM_DATE
          : MIN (datum.kind, HW_DATUM_DATE) != MIN (usual, HW_DATUM_DATE))
    return fail (self, HW_FAULT_UNREADABLE, part->column);

  *time = (HwLogTime){ datum.whole / (datum.is_short && part->counts_minutes ? 60 : 1), datum.part,
                       1, NAN };
  if (datum.kind >= HW_DATUM_DATE)
    return add_date (self, &datum, part->column, time);
  if (datum.kind == HW_DATUM_CLOCK)
    time->clock = time->whole + time->part;
  if (datum.kind == HW_DATUM_NUMBER && !read_number (self, &datum, part, time))
    return FALSE;
  if (part->date < 0)
    return TRUE;

  *time = (HwLogTime){ time->whole * time->unit, time->part * time->unit, 1, time->clock };
  if (!read_cell (self, row, part->date, &datum))
    return FALSE;
  return hw_datum_make_date (&datum) ? add_date (self, &datum, part->date, time)
                                     : fail (self, HW_FAULT_UNREADABLE, part->date);
}

/* Dividing by 1000 is exact where multiplying by 0.001 is not. */
static double
in_seconds (double amount, double unit)
{
  return unit < 1 ? amount / round (1 / unit) : amount * unit;
}

static double
seconds_between (const HwLogTime *from, const HwLogTime *to)
{
  if (from->unit != to->unit)
    return in_seconds (to->whole + to->part, to->unit)
           - in_seconds (from->whole + from->part, from->unit);
  return in_seconds ((to->whole - from->whole) + (to->part - from->part), to->unit);
}

static gboolean
read_length (HwRowReader *self, const HwRow *row, HwRole role, double *seconds)
{
  const int column = self->layout->parts[role].column;
  HwLogTime time;

  if (!read_time (self, row, role, &time))
    return FALSE;
  *seconds = in_seconds (time.whole + time.part, time.unit);
  if (role == HW_ROLE_SERVICE && time.clock == 0)
    return fail (self, HW_FAULT_MISSING, column);
  return *seconds >= 0 || fail (self, HW_FAULT_NEGATIVE, column);
}

/* 0:00:00 stands for a missing value, unless it is plainly midnight. */
static gboolean
read_service (HwRowReader *self, const HwRow *row, double *seconds)
{
  const HwLogPart *parts = self->layout->parts;
  HwLogTime start, end;

  if (parts[HW_ROLE_START].column < 0)
    return parts[HW_ROLE_SERVICE].column < 0 || read_length (self, row, HW_ROLE_SERVICE, seconds);
  if (!read_time (self, row, HW_ROLE_START, &start) || !read_time (self, row, HW_ROLE_END, &end))
    return FALSE;

  *seconds = seconds_between (&start, &end);
  if (start.has_day != end.has_day)
    *seconds = remainder (*seconds, DAY);
  else if (!isnan (end.clock) && *seconds < -DAY / 2 && *seconds > -DAY)
    *seconds += DAY;
  if ((start.clock == 0 || end.clock == 0) && (*seconds <= 0 || *seconds > HOUR))
    return fail (self, HW_FAULT_MISSING,
                 parts[start.clock == 0 ? HW_ROLE_START : HW_ROLE_END].column);
  return *seconds >= 0 || fail (self, HW_FAULT_BACKWARDS, parts[HW_ROLE_END].column);
}

/* A clock that falls by over half a day has passed midnight. A row that is a little out of order
 * may go back across it. */
static void
follow_clock (HwRowReader *self, HwLogTime *time)
{
  const double step = self->has_begun && time->clock <= DAY && self->last_clock <= DAY
                          ? time->clock - self->last_clock
                          : 0;

  self->midnights += (step < -DAY / 2) - (step > DAY - HOUR);
  self->n_clock_jumps += step < -HOUR && step > 2 * HOUR - DAY;
  time->whole += DAY * self->midnights;
}

static gboolean
read_arrival (HwRowReader *self, const HwRow *row, double *seconds)
{
  HwLogTime time;

  if (!read_time (self, row, HW_ROLE_ARRIVAL, &time))
    return FALSE;
  if (time.clock == 0 && fabs (remainder (self->last_clock, DAY)) > HOUR)
    return fail (self, HW_FAULT_MISSING, self->layout->parts[HW_ROLE_ARRIVAL].column);
  if (!isnan (time.clock) && !time.has_day)
    follow_clock (self, &time);
  self->last_clock = time.clock;
  if (!self->has_begun)
    self->origin = time;
  self->has_begun = TRUE;
  *seconds = seconds_between (&self->origin, &time);
  return TRUE;
}

/* The first customer needs no gap. */
static gboolean
read_gap (HwRowReader *self, const HwRow *row, double *seconds)
{
  double gap = 0;

  if (!read_length (self, row, HW_ROLE_GAP, &gap)
      && (self->has_begun || self->fault != HW_FAULT_MISSING))
    return FALSE;
  *seconds = self->sum_of_gaps += self->has_begun ? gap : 0;
  self->has_begun = TRUE;
  return TRUE;
}

gboolean
hw_row_reader_read (HwRowReader *self, const HwRow *row, HwLogged *customer)
{
  const HwLogOutline *outline = self->outline;

  /* Free text at the end may hold delimiters. Anywhere else, the cells after them are out of place.
   */
  *customer = (HwLogged){ 0 };
  if (row->n_cells > outline->n_columns
      && outline->columns[outline->n_columns - 1].kind != HW_DATUM_TEXT
      && outline->delimiter == ',')
    return fail (self, HW_FAULT_TOO_WIDE, 0);
  return (!hw_log_layout_has (self->layout, HW_ROLE_ARRIVAL)
          || read_arrival (self, row, &customer->arrival))
         && (!hw_log_layout_has (self->layout, HW_ROLE_GAP)
             || read_gap (self, row, &customer->arrival))
         && read_service (self, row, &customer->service);
}

char *
hw_row_reader_explain (const HwRowReader *self, const HwRow *row)
{
  g_autofree char *text =
      hw_rows_decode (self->faulty < row->n_cells ? row->cells[self->faulty] : "");
  g_autofree char *cell = hw_text_excerpt (text),
                  *column = hw_log_outline_quote (self->outline, self->faulty);

  switch (self->fault)
    {
    case HW_FAULT_MISSING:
      return cell[0] == '\0'
                 ? g_strdup_printf (_ ("%s is empty"), column)
                 : g_strdup_printf (_ ("“%s” in %s stands for a missing value"), cell, column);
    case HW_FAULT_NO_SUCH_DAY:
      return g_strdup_printf (_ ("“%s” in %s is no day of the calendar"), cell, column);
    case HW_FAULT_NEGATIVE:
      return g_strdup_printf (_ ("“%s” in %s is negative"), cell, column);
    case HW_FAULT_BACKWARDS:
      return g_strdup_printf (_ ("“%s” in %s is before the start"), cell, column);
    case HW_FAULT_TOO_WIDE:
      return g_strdup_printf (_ ("it has %d cells, but the log has %d columns"), row->n_cells,
                              self->outline->n_columns);
    case HW_FAULT_DOUBTFUL:
      return g_strdup_printf (_ ("“%s” in %s can be read in two ways: choose the decimal mark "
                                 "(--decimal point or comma)"),
                              cell, column);
    default:
      return g_strdup_printf (_ ("“%s” in %s cannot be read as a time like the others"), cell,
                              column);
    }
}
