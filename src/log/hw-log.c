#include "log/hw-log.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <math.h>

#include "base/hw-error.h"
#include "base/hw-file.h"
#include "base/hw-path.h"
#include "log/hw-log-row.h"

#define ROWS_PER_REPORT 16384
#define MOST_LINES (5 * HW_MAX_LOG_ROWS) /* with the blank ones */

const char *const hw_log_extensions[] = { "csv", "tsv", "txt", "log", "jtl", "dat", "tab", NULL };

gboolean
hw_log_is_named (const char *path)
{
  for (const char *const *extension = hw_log_extensions; *extension != NULL; extension++)
    if (hw_file_has_extension (path, *extension))
      return TRUE;
  return FALSE;
}

static void
log_clear (gpointer data)
{
  HwLog *self = data;

  g_free (self->record.customers);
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

static void
add_customer (HwLog *self, HwLogged customer)
{
  HwRecord *record = &self->record;

  /* There is room up to the next power of two. */
  if ((record->count & (record->count - 1)) == 0)
    record->customers = g_renew (HwLogged, record->customers, MAX (1, 2 * record->count));
  self->n_early +=
      record->count > 0 && customer.arrival < record->customers[record->count - 1].arrival;
  record->customers[record->count++] = customer;
}

static gboolean
take_row (HwLog *self, HwRowReader *reader, const HwRow *row, GError **error)
{
  HwLogged customer;

  if (self->record.count + self->n_skipped == HW_MAX_LOG_ROWS || row->line > MOST_LINES)
    return hw_refuse (error, _ ("it has over 20 million rows, which is the limit"));
  if (row->n_cells == 0 || row->line < self->outline->first_line)
    return TRUE;
  if (hw_row_reader_read (reader, row, &customer))
    {
      add_customer (self, customer);
      return TRUE;
    }

  if (reader->fault == HW_FAULT_DOUBTFUL || self->n_skipped < HW_N_FAULTS_NAMED)
    {
      g_autofree char *cause = hw_row_reader_explain (reader, row);

      if (reader->fault == HW_FAULT_DOUBTFUL)
        return hw_refuse (error, _ ("line %.0f: %s"), (double) row->line, cause);
      self->faults[self->n_skipped] = (HwLogFault){ row->line, g_steal_pointer (&cause) };
    }
  self->n_skipped++;
  return TRUE;
}

/* One pass, with the order of dates that @reader has. */
static HwLog *
read_pass (HwRows *rows, HwLogOutline *outline, HwRowReader *reader, gboolean only_start,
           HwJob *job, GError **error)
{
  g_autoptr (HwLog) self = g_atomic_rc_box_new0 (HwLog);
  g_autoptr (GError) failure = NULL;
  HwRow row;

  self->outline = hw_log_outline_ref (outline);
  if (!hw_rows_restart (rows, outline->delimiter))
    {
      hw_refuse (error, _ ("a pipe can be read only once, so the order of its dates must be given "
                           "(--date-order)"));
      return NULL;
    }
  for (gsize i = 1; (!only_start || (i <= HW_N_SAMPLED && hw_rows_offset (rows) < HW_MAX_LINE))
                    && hw_rows_next (rows, &row, &failure);
       i++)
    if (!take_row (self, reader, &row, error)
        || (i % ROWS_PER_REPORT == 0 && !hw_job_report (job, hw_rows_progress (rows), error)))
      return NULL;
  if (failure == NULL)
    return g_steal_pointer (&self);
  g_propagate_error (error, g_steal_pointer (&failure));
  return NULL;
}

/* The start suggests an order of dates, and the whole may correct it. */
static HwLog *
read_in_order (HwRows *rows, HwLogOutline *outline, const HwLogLayout *layout, HwDateOrder given,
               HwJob *job, GError **error)
{
  HwDateOrder order = given != HW_ORDER_OPEN ? given : HW_ORDER_DMY;

  for (gboolean only_start = given == HW_ORDER_OPEN;; only_start = FALSE)
    {
      HwRowReader reader = hw_row_reader (outline, layout, order);
      g_autoptr (HwLog) self = read_pass (rows, outline, &reader, only_start, job, error);
      const guint possible =
          given != HW_ORDER_OPEN ? 1U << given : hw_row_reader_possible_orders (&reader);

      if (self == NULL)
        return NULL;
      if (only_start || !(possible & 1U << order))
        {
          order = (HwDateOrder) g_bit_nth_lsf (possible, -1);
          continue;
        }
      if (possible != 1U << order && reader.dates.vary)
        {
          hw_refuse (error, _ ("the dates can be read in more than one way: choose their order "
                               "(--date-order dmy, mdy or ymd)"));
          return NULL;
        }
      self->date_order = reader.dates.vary ? order : HW_ORDER_OPEN;
      self->n_clock_jumps = reader.n_clock_jumps;
      return g_steal_pointer (&self);
    }
}

static int
compare_arrivals (gconstpointer a, gconstpointer b, gpointer unused)
{
  return hw_number_compare (&((const HwLogged *) a)->arrival, &((const HwLogged *) b)->arrival);
}

HwLog *
hw_log_read_rows (HwRows *rows, HwLogOutline *outline, const HwLogLayout *layout,
                  const HwLogSource *source, HwJob *job, GError **error)
{
  g_autoptr (HwLog) self =
      read_in_order (rows, outline, layout, (HwDateOrder) source->date_order, job, error);

  if (self == NULL)
    return NULL;

  HwRecord *record = &self->record;

  if (record->count == 0)
    {
      hw_refuse (error, _ ("no row can be used; line %.0f: %s"), (double) self->faults[0].line,
                 self->faults[0].cause != NULL ? self->faults[0].cause : "");
      return NULL;
    }

  /* This sort keeps ties in the order of the file. */
  if (self->n_early > 0)
    g_qsort_with_data (record->customers, (int) record->count, sizeof (HwLogged), compare_arrivals,
                       NULL);
  for (gsize i = record->count; i > 0; i--)
    record->customers[i - 1].arrival -= record->customers[0].arrival;

  self->layout = *layout;
  record->has_arrivals =
      hw_log_layout_has (layout, HW_ROLE_ARRIVAL) || hw_log_layout_has (layout, HW_ROLE_GAP);
  record->has_services =
      hw_log_layout_has (layout, HW_ROLE_SERVICE) || hw_log_layout_has (layout, HW_ROLE_START);

  /* A gap of just that length counts, however it is rounded. */
  record->closed_after = source->closed_after > 0 ? source->closed_after * (1 + 1e-9) : INFINITY;
  return g_steal_pointer (&self);
}

HwLog *
hw_log_read (const HwLogSource *source, HwJob *job, GError **error)
{
  g_autoptr (HwRows) rows = hw_rows_open (source->file, error);
  HwLogLayout layout;

  if (rows == NULL)
    return NULL;

  g_autoptr (HwLogOutline) outline = hw_log_outline_read (rows, error);
  g_autofree char *name = hw_log_source_name (source);
  HwLog *self = outline != NULL && hw_log_layout_settle (&layout, outline, source, error)
                    ? hw_log_read_rows (rows, outline, &layout, source, job, error)
                    : NULL;

  if (self == NULL)
    g_prefix_error (error, "%s: ", name);
  return self;
}

gboolean
hw_log_check_arrivals (const HwLog *self, GError **error)
{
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
