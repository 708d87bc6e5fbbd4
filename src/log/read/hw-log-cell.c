#include "log/read/hw-log-cell.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-clock.h"
#include "base/hw-text.h"

#define LARGEST 1e20

gboolean
hw_cell_reader_fail (HwCellReader *self, HwRowFault fault, int column)
{
  self->fault = fault;
  self->faulty = column;
  return FALSE;
}

static gboolean
read_cell (HwCellReader *self, const HwRow *row, int column, HwDatum *datum)
{
  hw_datum_parse (hw_row_cell (row, column), datum);
  return datum->kind > HW_DATUM_TEXT
         || hw_cell_reader_fail (
             self, datum->kind == HW_DATUM_MISSING ? HW_FAULT_MISSING : HW_FAULT_UNREADABLE,
             column);
}

/* A month that lies over half a year from the one before is in another year. */
static void
supply_year (HwCellReader *self, HwDatum *datum)
{
  const int months = self->dates.last.lacks_year ? datum->date[1] - self->dates.last.date[1] : 0;

  self->year += (months < -6) - (months > 6);
  datum->date[0] = self->year;
  if (datum->date[1] == G_DATE_FEBRUARY && datum->date[2] == 29)
    self->years_to_leap = (4 - self->year % 4) % 4;
}

/* Adds the days of @datum to @time. Most rows have the date of the one before. */
static gboolean
add_date (HwCellReader *self, HwDatum *datum, int column, HwLogTime *time)
{
  HwDateTally *tally = &self->dates;

  if (datum->lacks_year)
    supply_year (self, datum);
  if (tally->last.kind == HW_DATUM_MISSING || datum->date[2] != tally->last.date[2]
      || datum->date[1] != tally->last.date[1] || datum->date[0] != tally->last.date[0]
      || datum->order != tally->last.order)
    {
      tally->vary |= tally->last.kind != HW_DATUM_MISSING
                     && (datum->order == HW_ORDER_OPEN || tally->last.order == HW_ORDER_OPEN);
      tally->unlikely |= datum->order == HW_ORDER_OPEN ? ~datum->likely : 0;
      tally->last = *datum;
      for (HwDateOrder order = HW_ORDER_DMY; order < HW_N_ORDERS; order++)
        tally->last_days[order] = hw_datum_day (datum, order);
    }
  for (HwDateOrder order = HW_ORDER_DMY; order < HW_N_ORDERS && datum->order == HW_ORDER_OPEN;
       order++)
    tally->impossible[order] += tally->last_days[order] == 0;

  time->whole += HW_DAY * (tally->last_days[self->order] - 1);
  time->has_day = TRUE;
  return tally->last_days[self->order] > 0
         || hw_cell_reader_fail (self, HW_FAULT_NO_SUCH_DAY, column);
}

guint
hw_cell_reader_possible_orders (const HwCellReader *self)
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
read_number (HwCellReader *self, const HwDatum *datum, const HwLogPart *part, HwLogTime *time)
{
  const HwLogLayout *layout = self->layout;

  if (datum->doubt != 0 && layout->decimal == 0 && datum->doubt != layout->any_decimal)
    return hw_cell_reader_fail (self, HW_FAULT_DOUBTFUL, part->column);
  if (datum->doubt != 0 && layout->decimal != 0 && datum->doubt != layout->decimal)
    *time = (HwLogTime){ round (1000 * (datum->whole + datum->part)), 0, .clock = NAN };
  time->unit = part->unit;
  return fabs (time->whole) < LARGEST
         || hw_cell_reader_fail (self, HW_FAULT_UNREADABLE, part->column);
}

/* Dividing by 1000 is exact where multiplying by 0.001 is not. */
static double
in_seconds (double amount, double unit)
{
  return unit < 1 ? amount / round (1 / unit) : amount * unit;
}

/* Makes seconds of a number that counts from the zero of @epoch. A day's decimals give no more than
 * milliseconds. */
static gboolean
apply_epoch (HwCellReader *self, const HwEpoch *epoch, int column, HwLogTime *time)
{
  if (time->whole <= 0)
    return hw_cell_reader_fail (self, HW_FAULT_MISSING, column);
  if (time->whole < epoch->least / 2 || time->whole > 2 * epoch->most)
    return hw_cell_reader_fail (self, HW_FAULT_UNREADABLE, column);

  const double whole = floor (in_seconds (time->whole, epoch->unit));
  const double part =
      epoch->unit < 1
          ? in_seconds (time->whole - whole * round (1 / epoch->unit) + time->part, epoch->unit)
      : epoch->unit > 1
          ? round (1000 * (time->whole * epoch->unit - whole + time->part * epoch->unit)) / 1000
          : time->whole - whole + time->part;

  *time =
      (HwLogTime){ epoch->zero + whole, part, 1, NAN, .has_day = TRUE, .has_zone = epoch->is_utc };
  return TRUE;
}

static gboolean
join_date (HwCellReader *self, const HwRow *row, const HwLogPart *part, HwLogTime *time)
{
  HwDatum datum;

  if (time->unit != 1)
    {
      time->whole = round (1000 * in_seconds (time->whole + time->part, time->unit)) / 1000;
      time->part = 0;
      time->unit = 1;
    }
  /* A report may have the date only on each day's first row. */
  if (hw_row_cell (row, part->joined)[0] == '\0' && self->last_day.kind != HW_DATUM_MISSING)
    datum = self->last_day;
  else if (!read_cell (self, row, part->joined, &datum))
    return FALSE;
  self->last_day = datum;
  if (part->date_epoch == NULL || datum.kind != HW_DATUM_NUMBER)
    return hw_datum_make_date (&datum)
               ? add_date (self, &datum, part->joined, time)
               : hw_cell_reader_fail (self, HW_FAULT_UNREADABLE, part->joined);

  HwLogTime day = { floor (datum.whole) };

  time->has_day = apply_epoch (self, part->date_epoch, part->joined, &day);
  time->whole += day.whole;
  return time->has_day;
}

/* Letters that are not known may stand for any zone, as long as they stay the same. */
static gboolean
check_letters (HwCellReader *self, const HwDatum *datum, int column)
{
  if (datum->letters == 0)
    return TRUE;
  if (self->letters != 0 && self->letters != datum->letters
      && !(self->knows_letters && datum->has_offset))
    return hw_cell_reader_fail (self, HW_FAULT_OTHER_ZONE, column);
  self->letters = datum->letters;
  self->knows_letters = datum->has_offset;
  return TRUE;
}

/* Takes @time to UTC, if its zone is known. The user's zone is that of times without an offset, and
 * gives the local time for those in UTC. */
static gboolean
apply_zone (HwCellReader *self, const HwDatum *datum, int column, HwLogTime *time)
{
  const gboolean has_offset =
      datum->has_offset && time->range == 0
      && !(self->zone.zone != NULL && datum->letters != 0 && datum->offset != 0);

  time->has_zone |= has_offset;
  time->offset = has_offset ? datum->offset : 0;
  time->whole -= time->offset;
  if (self->zone.zone == NULL || !time->has_day)
    return check_letters (self, datum, column);

  if (!time->has_zone)
    {
      time->offset =
          hw_log_zone_offset_of (&self->zone, time->whole + time->part, self->last_instant);
      time->whole -= time->offset;
    }
  else if (time->offset == 0)
    time->offset = hw_log_zone_offset_at (&self->zone, time->whole + time->part);
  time->has_zone = TRUE;
  self->last_instant = time->whole + time->part;
  return TRUE;
}

gboolean
hw_cell_reader_read_time (HwCellReader *self, const HwRow *row, HwRole role, HwLogTime *time)
{
  const HwLogPart *part = &self->layout->parts[role];
  const HwLogColumn *column = &self->outline->columns[part->column];
  const gboolean is_instant = !hw_role_is_length (role);
  HwDatum datum;

  if (!read_cell (self, row, part->column, &datum))
    return FALSE;
  if (column->clock_digits > 0)
    hw_datum_make_clock (&datum, column->clock_digits);
  if (is_instant ? MIN (datum.kind, HW_DATUM_DATE) != MIN (column->kind, HW_DATUM_DATE)
                       || (datum.range > 0 && !datum.has_offset && !column->has_ranges)
                 : datum.kind >= HW_DATUM_DATE || datum.range > 0)
    return hw_cell_reader_fail (self, HW_FAULT_UNREADABLE, part->column);
  if (part->epoch != NULL && part->epoch->unit == 0 && !hw_datum_make_date (&datum))
    return hw_cell_reader_fail (self, HW_FAULT_UNREADABLE, part->column);

  *time = (HwLogTime){ datum.whole, datum.part, 1, NAN, column->has_ranges ? datum.range : 0 };
  if (datum.kind == HW_DATUM_CLOCK)
    {
      time->whole /= datum.is_short && part->counts_minutes ? 60 : 1;
      time->clock = time->whole + time->part;
    }
  if (datum.kind == HW_DATUM_NUMBER
      && (!read_number (self, &datum, part, time)
          || (part->epoch != NULL && !apply_epoch (self, part->epoch, part->column, time))))
    return FALSE;
  if (datum.kind >= HW_DATUM_DATE
          ? !add_date (self, &datum, part->column, time)
          : part->joined >= 0 && !time->has_day && !join_date (self, row, part, time))
    return FALSE;
  return !is_instant || apply_zone (self, &datum, part->column, time);
}

gboolean
hw_cell_reader_read_count (HwCellReader *self, const HwRow *row, int column, double *count)
{
  HwDatum datum;

  if (!read_cell (self, row, column, &datum) && self->fault == HW_FAULT_MISSING)
    return FALSE;

  HwLogTime number = { datum.whole, datum.part };

  if (datum.kind != HW_DATUM_NUMBER || datum.whole + datum.part < 0)
    return hw_cell_reader_fail (self, HW_FAULT_NO_COUNT, column);
  if (!read_number (self, &datum, &(HwLogPart){ column, -1, 1 }, &number))
    return FALSE;
  *count = number.whole + number.part;
  return TRUE;
}

gboolean
hw_cell_reader_read_length (HwCellReader *self, const HwRow *row, HwRole role, double *length)
{
  const HwLogPart *part = &self->layout->parts[role];
  HwLogTime time;

  if (part->epoch == NULL && part->joined < 0
      && self->outline->columns[part->column].clock_digits == 0
      && hw_datum_parse_plain (hw_row_cell (row, part->column), self->layout->decimal, length))
    {
      *length = in_seconds (*length, part->unit);
      return TRUE;
    }
  if (!hw_cell_reader_read_time (self, row, role, &time))
    return FALSE;
  *length = in_seconds (time.whole + time.part, time.unit);
  return *length >= 0 || hw_cell_reader_fail (self, HW_FAULT_NEGATIVE, part->column);
}

double
hw_log_time_between (const HwLogTime *from, const HwLogTime *to)
{
  if (from->unit != to->unit)
    return in_seconds (to->whole + to->part, to->unit)
           - in_seconds (from->whole + from->part, from->unit);
  return in_seconds ((to->whole - from->whole) + (to->part - from->part), to->unit);
}

char *
hw_cell_reader_explain (const HwCellReader *self, const HwRow *row)
{
  g_autofree char *text = hw_rows_decode (hw_row_cell (row, self->faulty));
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
    case HW_FAULT_FLAWED:
      return hw_rows_decode (row->cells[0] + 1);
    case HW_FAULT_OTHER_ZONE:
      return g_strdup_printf (_ ("“%s” in %s has another time zone than the row before, and one of "
                                 "the two is not known: name the zone (--zone)"),
                              cell, column);
    case HW_FAULT_NO_COUNT:
      return g_strdup_printf (_ ("“%s” in %s is no count"), cell, column);
    default:
      return g_strdup_printf (_ ("“%s” in %s cannot be read as a time like the others"), cell,
                              column);
    }
}
