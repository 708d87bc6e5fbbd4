#include "log/columns/hw-log-units.h"

#include <glib/gi18n.h>

#include "base/hw-clock.h"
#include "base/hw-error.h"

/* As seconds since midnight, the numbers of a spreadsheet's days would be a log of minutes. It
 * would be very short, or have decimals beyond the millisecond. */
#define MOST_DAYS 3660
#define FEW_DAYS 40

enum
{
  SPREADSHEET_DAYS,
  COMPACT_DATES,
};

/* All from about 1990 to 2100. The first that suits is taken. */
static const HwEpoch epochs[] = {
  [SPREADSHEET_DAYS] = { N_ ("days of a spreadsheet"), HW_DAY, HW_SPREADSHEET_ZERO, 3e4, 7e4 },
  [COMPACT_DATES] = { N_ ("dates as digits"), 0, 0, 1.97e9, 2.1e9 },
  { N_ (".NET ticks"), 1e-7, 0, 6.25e17, 6.63e17 },
  { N_ ("Windows file time"), 1e-7, 584388 * HW_DAY, 1.2e17, 1.6e17, TRUE },
  { N_ ("Unix time in s"), 1, HW_UNIX_ZERO, 6e8, 4.1e9, TRUE },
  { N_ ("Unix time in ms"), 1e-3, HW_UNIX_ZERO, 6e11, 4.1e12, TRUE },
  { N_ ("Unix time in µs"), 1e-6, HW_UNIX_ZERO, 6e14, 4.1e15, TRUE },
  { N_ ("Unix time in ns"), 1e-9, HW_UNIX_ZERO, 6e17, 4.1e18, TRUE },
};

static gboolean
is_within (const HwLogColumn *column, const HwEpoch *epoch)
{
  return column->kind == HW_DATUM_NUMBER && column->values.first > epoch->least
         && column->values.first < epoch->most;
}

static gboolean
has_spreadsheet_days (const HwLogColumn *column)
{
  const HwColumnTally *values = &column->values;

  if (!is_within (column, &epochs[SPREADSHEET_DAYS]))
    return FALSE;
  if (column->words & HW_WORD_DATE)
    return values->has_fraction || !column->may_be_date;
  return values->has_fraction && (column->unit == 0 || column->unit == HW_DAY)
         && values->most - (values->least == 0 ? values->first : values->least)
                < (values->is_fine ? MOST_DAYS : FEW_DAYS)
         && (values->least > 0 || values->is_fine);
}

const HwEpoch *
hw_log_column_epoch (const HwLogColumn *column)
{
  if (has_spreadsheet_days (column))
    return &epochs[SPREADSHEET_DAYS];
  for (gsize i = column->may_be_date ? COMPACT_DATES : COMPACT_DATES + 1; i < G_N_ELEMENTS (epochs);
       i++)
    if (is_within (column, &epochs[i]))
      return &epochs[i];
  return NULL;
}

gboolean
hw_log_column_has_dates (const HwLogColumn *column)
{
  const HwEpoch *epoch = hw_log_column_epoch (column);

  if (epoch != NULL)
    return epoch == &epochs[SPREADSHEET_DAYS] && !column->values.has_fraction;
  return column->kind == HW_DATUM_DATE
         || (column->kind == HW_DATUM_NUMBER && column->may_be_date
             && (column->heading[0] == '\0' || (column->words & HW_WORD_DATE)));
}

gboolean
hw_log_column_has_parts_of_days (const HwLogColumn *column)
{
  return column->kind == HW_DATUM_NUMBER && column->unit == 0 && column->values.least >= 0
         && column->values.most < 1 && column->values.is_fine;
}

/* Whether the unit that the user has given can be meant for some column, or with @only_lengths for
 * a length. */
static gboolean
has_plain_numbers (const HwLogLayout *layout, const HwLogOutline *outline, gboolean only_lengths)
{
  for (HwRole role = 0; role < HW_ROLE_COUNT; role++)
    if ((hw_role_is_length (role) || !only_lengths) && hw_log_layout_has (layout, role)
        && outline->columns[layout->parts[role].column].kind == HW_DATUM_NUMBER)
      return TRUE;
  return FALSE;
}

static const HwEpoch *
choose_epoch (const HwLogLayout *layout, const HwLogOutline *outline, const HwLogColumn *column,
              double given)
{
  const HwEpoch *epoch = hw_log_column_epoch (column);

  if (epoch != &epochs[SPREADSHEET_DAYS])
    return epoch != NULL && (column->unit == 0 || column->unit == epoch->unit || epoch->unit == 0)
               ? epoch
               : NULL;
  return given == 0 || given == HW_DAY || (column->words & HW_WORD_DATE)
                 || (column->values.is_fine && has_plain_numbers (layout, outline, TRUE))
             ? epoch
             : NULL;
}

/* What a length's unit is known to be without being named; or 0. nginx and CloudFront write seconds
 * with decimals, and IIS whole milliseconds. */
static double
find_usual_unit (const HwLogLayout *layout, const HwLogOutline *outline, const HwLogColumn *column)
{
  const HwLogPart *arrival = &layout->parts[HW_ROLE_ARRIVAL];
  const gboolean is_w3c = g_str_equal (column->heading, "time-taken");

  if (outline->dialect->unit > 0)
    return outline->dialect->unit;
  if (is_w3c || outline->format == HW_LOG_ACCESS)
    return !column->values.has_integer || column->values.has_fraction ? 1 : is_w3c ? 1e-3 : 0;
  return (arrival->epoch == &epochs[SPREADSHEET_DAYS] || arrival->unit == HW_DAY)
                 && hw_log_column_has_parts_of_days (column) && !column->values.is_ragged
             ? HW_DAY
             : 0;
}

static void
settle_unit (HwLogLayout *layout, HwRole role, const HwLogOutline *outline, double given)
{
  HwLogPart *part = &layout->parts[role];
  const HwLogColumn *column = &outline->columns[part->column];
  const gboolean is_length = hw_role_is_length (role);
  g_autofree char *heading = g_ascii_strdown (column->heading, -1);
  const gboolean is_hour = part->joined >= 0 && column->unit == HW_HOUR;
  const double said = part->joined >= 0 && hw_log_column_has_parts_of_days (column) ? HW_DAY
                      : given > 0 && !is_hour                                       ? given
                      : column->unit > 0                                            ? column->unit
                      : is_length ? find_usual_unit (layout, outline, column)
                                  : 0;

  part->counts_minutes =
      strstr (heading, "m:ss") != NULL
      || (is_length && strstr (heading, "h:mm") == NULL && column->unit != HW_HOUR
          && (given != HW_HOUR || has_plain_numbers (layout, outline, FALSE)));
  part->epoch = is_length ? NULL : choose_epoch (layout, outline, column, given);
  if (role == HW_ROLE_ARRIVAL && part->epoch == NULL && column->kind == HW_DATUM_NUMBER
      && hw_log_column_has_dates (column) && (column->words & HW_WORD_DATE))
    part->epoch = &epochs[COMPACT_DATES];
  if (part->joined >= 0 && has_spreadsheet_days (&outline->columns[part->joined]))
    part->date_epoch = &epochs[SPREADSHEET_DAYS];
  part->unit = part->epoch != NULL ? part->epoch->unit : said > 0 ? said : 1;
  part->origin = column->kind != HW_DATUM_NUMBER ? HW_ORIGIN_FORM
                 : part->epoch != NULL           ? HW_ORIGIN_EPOCH
                 : said > 0                      ? HW_ORIGIN_SAID
                                                 : HW_ORIGIN_DEFAULT;
}

/* The columns in use speak first. If none proves its mark, the delimiter suggests one; but where
 * other numbers are whole, a comma may well part thousands. */
static void
settle_decimal (HwLogLayout *layout, const HwLogOutline *outline, const HwLogSource *source)
{
  gboolean has_integer = FALSE;

  layout->decimal = "\0.,"[source->decimal];
  for (int is_used = TRUE; is_used >= FALSE; is_used--)
    for (int i = 0; i < outline->n_columns; i++)
      if (hw_log_layout_uses (layout, i) == is_used && outline->columns[i].kind == HW_DATUM_NUMBER)
        {
          if (layout->decimal == 0)
            layout->decimal = outline->columns[i].values.decimal;
          has_integer |= is_used && outline->columns[i].values.has_integer
                         && hw_log_column_epoch (&outline->columns[i]) == NULL;
        }
  if (outline->delimiter != ';')
    layout->any_decimal = '.';
  else if (!has_integer)
    layout->any_decimal = ',';
}

/* Intervals may be numbered; and Apache writes a response time in any of three units. */
static gboolean
check_units (const HwLogLayout *layout, const HwLogOutline *outline, GError **error)
{
  const HwLogPart *part =
      &layout->parts[hw_log_layout_has (layout, HW_ROLE_COUNT) ? HW_ROLE_ARRIVAL : HW_ROLE_SERVICE];
  const gboolean is_open =
      part->column >= 0 && part->origin == HW_ORIGIN_DEFAULT
      && (hw_log_layout_has (layout, HW_ROLE_COUNT) || outline->format == HW_LOG_ACCESS);
  g_autofree char *name = is_open ? hw_log_outline_quote (outline, part->column) : NULL;

  return !is_open
         || hw_refuse (
             error, _ ("nothing gives the unit of %s: choose it (--log-unit), or another column"),
             name);
}

gboolean
hw_log_settle_units (HwLogLayout *layout, const HwLogOutline *outline, const HwLogSource *source,
                     GError **error)
{
  for (HwRole role = 0; role < HW_ROLE_COUNT; role++)
    if (hw_log_layout_has (layout, role))
      settle_unit (layout, role, outline, hw_seconds_in (hw_log_units[source->unit]));
  settle_decimal (layout, outline, source);
  return check_units (layout, outline, error);
}
