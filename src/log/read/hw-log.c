#include "log/read/hw-log.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <math.h>

#include "base/hw-error.h"
#include "base/hw-file.h"
#include "base/hw-path.h"
#include "log/columns/hw-log-guess.h"
#include "log/format/hw-first-rows.h"
#include "log/read/hw-closed-hours.h"
#include "log/read/hw-log-intervals.h"
#include "log/read/hw-log-row.h"

/* For dates without one. Neither it nor those beside it are leap years. */
#define ANY_YEAR 2002

/* Rounding makes fewer zeros than ones, even of exponential times. Twice as many are no chance. */
#define ZEROS_PER_ONE 2
#define FEWEST_ONES 3

#define ROWS_PER_FALL 3 /* with fewer, a log is in no order */

const char *const hw_log_extensions[] = { "csv",    "tsv",  "txt",  "log",  "jtl",  "dat",
                                          "tab",    "gz",   "xlsx", "xlsm", "json", "jsonl",
                                          "ndjson", "ltsv", "swf",  NULL };

gboolean
hw_log_is_named (const char *path)
{
  for (const char *const *extension = hw_log_extensions; *extension != NULL; extension++)
    if (hw_file_has_extension (path, *extension))
      return TRUE;

  /* As web servers name them, and when they are rotated. */
  return g_regex_match_simple ("[._]log([.-][0-9-]+)?$", path, G_REGEX_RAW, G_REGEX_MATCH_DEFAULT);
}

static void
log_clear (gpointer data)
{
  HwLog *self = data;

  g_free (self->record.customers);
  g_free (self->record.intervals);
  g_free (self->sheet);
  hw_log_outline_unref (self->outline);
  for (int i = 0; i < HW_N_FAULTS_NAMED; i++)
    g_free (self->faults[i].cause);
}

HwLog *
hw_log_ref (const HwLog *self)
{
  return g_atomic_rc_box_acquire ((HwLog *) self);
}

void
hw_log_unref (HwLog *self)
{
  g_atomic_rc_box_release_full (self, log_clear);
}

void
hw_log_draft_clear (HwLogDraft *draft)
{
  g_clear_pointer (&draft->sheets, g_strfreev);
  g_clear_pointer (&draft->outline, hw_log_outline_unref);
}

/* One pass through the rows. */
typedef struct
{
  HwLog *log;
  HwRowReader reader;
  GArray *counts;     /* of HwLogEntry */
  HwWaits zero_waits; /* of those whose service is 0 */
  gsize n_zeros;
  double work;
} Pass;

static void
pass_clear (Pass *self)
{
  g_clear_pointer (&self->log, hw_log_unref);
  g_clear_pointer (&self->counts, g_array_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Pass, pass_clear)

static void
add_waits (HwWaits *sum, HwWaits more)
{
  *sum =
      (HwWaits){ sum->count + more.count, sum->total + more.total, sum->n_waited + more.n_waited };
}

static void
add_customer (Pass *self, const HwLogEntry *entry)
{
  HwRecord *record = &self->log->record;

  /* There is room up to the next power of two. */
  if ((record->count & (record->count - 1)) == 0)
    record->customers = g_renew (HwLogged, record->customers, MAX (1, 2 * record->count));
  self->log->n_early +=
      record->count > 0 && entry->arrival < record->customers[record->count - 1].arrival;
  record->customers[record->count++] = (HwLogged){ entry->arrival, entry->service };
  record->n_unserved += isnan (entry->service) != 0;
  self->n_zeros += entry->service == 0;
  self->work += entry->service > 0 ? entry->service : 0;
  if (!isnan (entry->wait))
    add_waits (entry->service > 0    ? &self->log->served_waits
               : entry->service == 0 ? &self->zero_waits
                                     : &self->log->unserved_waits,
               (HwWaits){ 1, entry->wait, entry->wait > 0 });
}

static gboolean
take_row (Pass *self, const HwRow *row, GError **error)
{
  const HwCellReader *cells = &self->reader.cells;
  HwLog *log = self->log;
  HwLogEntry entry;

  if (log->n_rows + log->n_skipped == HW_MAX_LOG_ROWS)
    return hw_refuse (error, _ ("it has over 20 million rows, which is the limit"));
  if (hw_row_reader_read (&self->reader, row, &entry))
    {
      if (hw_log_layout_has (&log->layout, HW_ROLE_COUNT))
        g_array_append_val (self->counts, entry);
      else
        add_customer (self, &entry);
      log->n_rows++;
      return TRUE;
    }

  if (cells->fault >= HW_FAULT_DOUBTFUL || log->n_skipped < HW_N_FAULTS_NAMED)
    {
      g_autofree char *cause = hw_cell_reader_explain (cells, row);

      if (cells->fault >= HW_FAULT_DOUBTFUL)
        return hw_refuse (error, _ ("line %.0f: %s"), (double) row->line, cause);
      log->faults[log->n_skipped] = (HwLogFault){ row->line, g_steal_pointer (&cause) };
    }
  log->n_skipped++;
  return TRUE;
}

/* With the reader that @self has. */
static gboolean
read_pass (Pass *self, HwRows *rows, const HwLogDraft *draft, gsize most_rows, GError **error)
{
  g_autoptr (GError) failure = NULL;
  HwRow row;

  pass_clear (self);
  self->log = g_atomic_rc_box_new0 (HwLog);
  self->log->outline = hw_log_outline_ref (draft->outline);
  self->log->layout = draft->layout;
  self->counts = g_array_new (FALSE, FALSE, sizeof (HwLogEntry));
  self->zero_waits = (HwWaits){ 0 };
  self->n_zeros = 0;
  self->work = 0;
  hw_rows_restart (rows, draft->outline->delimiter);
  while (self->log->n_rows + self->log->n_skipped < most_rows
         && hw_rows_next (rows, &row, &failure))
    if (hw_log_outline_takes (draft->outline, &row) && !take_row (self, &row, error))
      return FALSE;
  return hw_error_pass (&failure, error);
}

/* The start suggests an order of dates, and the whole may correct it; or the year, if dates have
 * none; or the half of the day. Returns a bit for each order that is possible, or 0. */
static guint
read_in_order (Pass *self, HwRows *rows, const HwLogDraft *draft, HwDateOrder given,
               GTimeZone *zone, GError **error)
{
  const HwCellReader *cells = &self->reader.cells;
  HwDateOrder order = given != HW_ORDER_OPEN ? given : HW_ORDER_DMY;
  int year = ANY_YEAR;
  double opening = 0;

  for (gboolean only_start = given == HW_ORDER_OPEN;; only_start = FALSE)
    {
      hw_row_reader_init (&self->reader, draft->outline, &draft->layout, order, zone, year);
      self->reader.half_days.opening = opening;
      if (!read_pass (self, rows, draft, only_start ? HW_N_FIRST_ROWS : G_MAXSIZE, error))
        return 0;

      const guint possible =
          given != HW_ORDER_OPEN ? 1U << given : hw_cell_reader_possible_orders (cells);

      if (cells->years_to_leap > 0 && year == ANY_YEAR)
        year += cells->years_to_leap;
      else if (only_start || !(possible & 1U << order))
        order = (HwDateOrder) g_bit_nth_lsf (possible, -1);
      else if (hw_half_days_find_opening (&self->reader.half_days) > 0
               && ROWS_PER_FALL * self->log->n_early <= self->log->n_rows)
        opening = hw_half_days_find_opening (&self->reader.half_days);
      else
        return possible;
    }
}

static int
compare_arrivals (gconstpointer a, gconstpointer b, gpointer unused)
{
  return hw_number_compare (&((const HwLogged *) a)->arrival, &((const HwLogged *) b)->arrival);
}

/* Whether a service of 0 is a short one, and does not mean that there was none. It is if the log is
 * of a machine's times, or if about as many take one tick of its clock. */
static gboolean
are_zeros_rounded (const HwLog *self, gsize n_zeros)
{
  const HwLogPart *part = &self->layout.parts[HW_ROLE_SERVICE];
  double least = INFINITY;
  gsize n_least = 0;

  for (gsize i = 0; i < self->record.count; i++)
    {
      const double service = self->record.customers[i].service;

      n_least = service > 0 && service < least * (1 - 1e-6) ? 0 : n_least;
      least = service > 0 ? MIN (least, service) : least;
      n_least += service > 0 && service <= least * (1 + 1e-6);
    }
  return (part->column >= 0 && self->layout.has_responses && least < 1)
         || ((least <= MAX (1, part->unit) * (1 + 1e-6) || least == 60) && n_least >= FEWEST_ONES
             && n_zeros <= ZEROS_PER_ONE * n_least);
}

static void
settle_services (const Pass *pass)
{
  HwLog *self = pass->log;
  HwRecord *record = &self->record;

  self->n_zeros = pass->n_zeros > 0 && are_zeros_rounded (self, pass->n_zeros) ? pass->n_zeros : 0;
  add_waits (self->n_zeros > 0 ? &self->served_waits : &self->unserved_waits, pass->zero_waits);
  record->n_unserved += pass->n_zeros - self->n_zeros;
  for (gsize i = 0; i < record->count && self->n_zeros < pass->n_zeros; i++)
    if (record->customers[i].service == 0)
      record->customers[i].service = NAN;
  record->has_services = record->n_unserved < record->count;
  record->mean_service =
      record->has_services ? pass->work / (double) (record->count - record->n_unserved) : 0;
}

/* Returns the time of the first. */
static double
settle_arrivals (HwLog *self)
{
  HwRecord *record = &self->record;

  /* This sort keeps ties in the order of the file. */
  if (self->n_early > 0)
    g_qsort_with_data (record->customers, (int) record->count, sizeof (HwLogged), compare_arrivals,
                       NULL);

  const double start = record->customers[0].arrival;

  for (gsize i = 0; i < record->count && start != 0; i++)
    record->customers[i].arrival -= start;
  return start;
}

static gboolean
settle_counts (HwLog *self, GArray *entries, const HwLogSource *source, double *start,
               GError **error)
{
  HwLogLayout *layout = &self->layout;
  const int service = layout->parts[HW_ROLE_SERVICE].column;
  g_autofree char *name = hw_log_outline_quote (self->outline, layout->parts[HW_ROLE_COUNT].column);

  self->has_found_sums = service >= 0 && !layout->has_total_services && !layout->has_running_totals
                         && !(self->outline->columns[service].words & HW_WORD_MEAN)
                         && hw_log_intervals_have_sums (entries);
  layout->has_total_services |= self->has_found_sums;
  if (!hw_log_intervals_collect (entries, layout, source->closed_after * (1 + 1e-9), &self->record,
                                 start, error))
    return FALSE;
  layout->is_open = source->running_total == HW_ANSWER_AUTO && !layout->has_running_totals
                    && hw_log_intervals_keep_rising (&self->record);
  return !layout->is_open
         || hw_refuse (error,
                       _ ("%s keeps rising: say whether it is a total since the start "
                          "(--running-total yes or no)"),
                       name);
}

static gboolean
settle_record (Pass *pass, const HwLogSource *source, gboolean knows_order, GError **error)
{
  HwLog *self = pass->log;
  HwRecord *record = &self->record;
  double start = 0;

  /* A gap of just that length counts, however it is rounded. */
  const double longest_open = source->closed_after * (1 + 1e-9);

  if (self->n_rows == 0)
    return hw_refuse (error, _ ("no row can be used; line %.0f: %s"), (double) self->faults[0].line,
                      self->faults[0].cause != NULL ? self->faults[0].cause : "");
  if (pass->counts->len == 0)
    {
      start = settle_arrivals (self);
      settle_services (pass);
    }
  else if (!settle_counts (self, pass->counts, source, &start, error))
    return FALSE;

  record->has_arrivals = hw_log_layout_has_arrivals (&self->layout);
  record->closed_after = longest_open > 0 ? longest_open : INFINITY;
  self->calendar = hw_calendar_new (&pass->reader.offsets,
                                    hw_row_reader_first_clock (&pass->reader, knows_order), start,
                                    hw_record_end (record) / (double) record->count);
  record->start = self->calendar.start;
  if (longest_open == 0 && record->has_arrivals)
    self->has_found_closed_hours = hw_closed_hours_skip (record, &self->calendar);
  return TRUE;
}

static HwLog *
read_rows (HwRows *rows, HwLogDraft *draft, const HwLogSource *source, GError **error)
{
  g_autoptr (GTimeZone) zone =
      source->zone[0] != '\0' ? hw_log_zone_find (source->zone, error) : NULL;
  g_auto (Pass) pass = { NULL };
  const guint possible =
      source->zone[0] == '\0' || zone != NULL
          ? read_in_order (&pass, rows, draft, (HwDateOrder) source->date_order, zone, error)
          : 0;
  const HwCellReader *cells = &pass.reader.cells;
  const gboolean knows_order = possible == 1U << cells->order;

  if (possible == 0)
    return NULL;
  if (!knows_order && cells->dates.vary)
    {
      hw_refuse (error, _ ("the dates can be read in more than one way: choose their order "
                           "(--date-order dmy, mdy or ymd)"));
      return NULL;
    }
  if (zone != NULL && cells->dates.last.lacks_year)
    {
      hw_refuse (error,
                 _ ("--zone: the dates have no year, so it is not known when the clocks changed"));
      return NULL;
    }
  const gboolean is_settled = settle_record (&pass, source, knows_order, error);

  draft->layout = pass.log->layout;
  if (!is_settled)
    return NULL;
  pass.log->date_order = cells->dates.vary ? cells->order : HW_ORDER_OPEN;
  pass.log->n_clock_jumps = pass.reader.n_clock_jumps;
  pass.log->n_marked_unserved = pass.reader.n_marked_unserved;
  pass.log->lacks_halves = pass.reader.half_days.opening > 0;
  pass.log->calendar.is_utc &= zone == NULL;
  if (draft->sheets != NULL && draft->sheets[1] != NULL)
    pass.log->sheet = g_strdup (draft->sheets[draft->sheet]);
  return g_steal_pointer (&pass.log);
}

HwLog *
hw_log_read_input (HwInput *input, const HwLogSource *source, HwLogDraft *draft, HwJob *job,
                   GError **error)
{
  g_auto (HwLogFile) file = { NULL };
  const gboolean is_open = hw_log_file_open (&file, input, source->sheet, job, error);

  draft->sheets = g_strdupv (file.sheets);
  draft->sheet = file.sheet;
  draft->outline = is_open ? hw_log_outline_read (&file, source->conditions, error) : NULL;
  if (draft->outline != NULL && hw_log_guess (&draft->layout, draft->outline, source, error))
    return read_rows (file.rows, draft, source, error);

  if (is_open && file.sheets != NULL && file.sheets[1] != NULL)
    {
      g_autofree char *others =
          g_strdup_printf (_ (" (this is the sheet “%s” of %u; --sheet chooses another)"),
                           file.sheets[file.sheet], g_strv_length (file.sheets));

      hw_error_append (error, others);
    }
  return NULL;
}

HwLog *
hw_log_read (const HwLogSource *source, HwJob *job, GError **error)
{
  HwInput *input = hw_input_open (source->file, error);

  if (input == NULL)
    return NULL;

  g_auto (HwLogDraft) draft = { NULL };
  g_autofree char *name = hw_log_source_name (source);
  HwLog *self = hw_log_read_input (input, source, &draft, job, error);

  if (self == NULL)
    g_prefix_error (error, "%s: ", name);
  return self;
}

gboolean
hw_log_check_arrivals (const HwLog *self, GError **error)
{
  if (self->record.count > HW_MAX_LOG_ROWS)
    return hw_refuse (error, _ ("The counts come to over 20 million arrivals, which is the limit "
                                "of a replay. Choose some of the rows (--where)."));
  return self->record.has_arrivals
         || hw_refuse (error,
                       _ ("A replay needs arrivals, and this log has none (--arrival or --gap)."));
}

char *
hw_log_stamp (const HwLogSource *source, GError **error)
{
  g_autofree char *path = hw_file_path_for_argument (source->file);
  g_autofree char *name = g_filename_display_name (path), *reachable = hw_path_in_sandbox (path);
  GStatBuf status;

  if (source->file[0] == '\0')
    hw_refuse (error, _ ("This scenario has no log."));
  else if (hw_file_is_resource (source->file))
    return g_strdup ("");
  else if (g_stat (reachable, &status) != 0)
    hw_refuse (error, "%s “%s”: %s", _ ("Cannot read"), name, g_strerror (errno));
  else if (!S_ISREG (status.st_mode))
    hw_refuse (error, "%s “%s”: %s", _ ("Cannot read"), name, _ ("it is not a plain file"));
  else
    return g_strdup_printf ("%.0f %.0f %ld", (double) status.st_size,
                            (double) status.st_mtim.tv_sec, status.st_mtim.tv_nsec);
  return NULL;
}
