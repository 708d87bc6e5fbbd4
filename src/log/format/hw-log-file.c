#include "log/format/hw-log-file.h"

#include <glib/gi18n.h>

#include "base/hw-error.h"
#include "log/format/hw-first-rows.h"
#include "log/format/hw-json-lines.h"
#include "log/format/hw-spaced.h"
#include "log/format/hw-workbook.h"

#define ZIP_MAGIC "PK\3\4"

typedef struct
{
  HwLogFormat format;
  gboolean (*has_line) (const char *line);
  gboolean (*transcribe) (HwRows *rows, HwTranscript *transcript, GError **error);
} Reader;

/* A line of these cannot be mistaken, whatever delimiters it holds. */
static const Reader readers[] = {
  { HW_LOG_JSON_LINES, hw_json_lines_is_object, hw_json_lines_transcribe },
  { HW_LOG_LABELLED, hw_spaced_is_ltsv, hw_spaced_transcribe_ltsv },
  { HW_LOG_LABELLED, hw_spaced_is_logfmt, hw_spaced_transcribe_logfmt },
  { HW_LOG_ACCESS, hw_spaced_is_access, hw_spaced_transcribe_access },
};
static const Reader swf_reader = { HW_LOG_SWF, hw_spaced_is_swf, hw_spaced_transcribe_swf };
static const Reader spaced_reader = { HW_LOG_SPACED, hw_spaced_has_values, hw_spaced_transcribe };

/* What cannot be read, by how it begins. */
static const struct
{
  const char *start, *name;
} others[] = {
  { "\xD0\xCF\x11\xE0", N_ ("an old .xls workbook, or one with a password") },
  { "BZh9", N_ ("packed with bzip2") },
  { "\xFD"
    "7zXZ",
    N_ ("packed with xz") },
  { "\x28\xB5\x2F\xFD", N_ ("packed with zstd") },
  { "PAR1", N_ ("a Parquet file") },
  { "SQLite format", N_ ("an SQLite database") },
  { "%PDF", N_ ("a PDF file") },
  { "<?xml", N_ ("an XML document") },
  { "<!DOCTYPE", N_ ("a web page") },
  { "<html", N_ ("a web page") },
  { "# HELP ", N_ ("a page of Prometheus metrics, which is of one moment") },
  { "# TYPE ", N_ ("a page of Prometheus metrics, which is of one moment") },
  { "RUN\t", N_ ("Gatling’s simulation log") },
};

static gboolean
check_start (const char *start, GError **error)
{
  for (gsize i = 0; i < G_N_ELEMENTS (others); i++)
    if (g_str_has_prefix (start, others[i].start))
      return hw_refuse (error,
                        _ ("this is %s; Highwater reads text, gzip and .xlsx with a row for each "
                           "customer or interval"),
                        _ (others[i].name));
  return TRUE;
}

static const char *
line_at (const GArray *lines, guint index)
{
  return hw_first_rows_at (lines, index)->cells[0];
}

/* Whether @reader knows most of the lines that are no comments. */
static gboolean
suits (const Reader *reader, const GArray *lines)
{
  guint n_known = 0, n_others = 0;

  for (guint i = 0; i < lines->len; i++)
    if (line_at (lines, i)[0] != '#' && line_at (lines, i)[0] != ';')
      ++*(reader->has_line (line_at (lines, i)) ? &n_known : &n_others);
  return n_known > 0 && n_known >= n_others;
}

/* An array, or an object over several lines or on its own. */
static gboolean
is_json_document (const GArray *lines)
{
  const char *first = lines->len > 0 ? line_at (lines, 0) : "";
  const char *next = first + (first[0] != '\0');

  next += strspn (next, " ");
  return (first[0] == '[' && strchr ("{[", *next) != NULL)
         || (first[0] == '{'
             && (*next == '\0' || (*next == '"' && (lines->len == 1 || !suits (readers, lines)))));
}

static gboolean
has_line (const GArray *lines, const char *prefix)
{
  for (guint i = 0; i < lines->len; i++)
    if (g_str_has_prefix (line_at (lines, i), prefix))
      return TRUE;
  return FALSE;
}

/* Whether most of the lines, below any titles, are one time or one number. */
static gboolean
are_values (const GArray *lines, guint *first)
{
  guint n_values = 0;

  *first = 0;
  for (guint i = 0; i < lines->len; i++)
    {
      n_values += (guint) hw_row_has_value (hw_first_rows_at (lines, i));
      *first += n_values == 0;
    }
  return 2 * n_values > lines->len - *first;
}

/* Whether the commas of @lines are decimal ones or those of dates, under a heading that has none.
 */
static gboolean
is_one_column (const GArray *lines)
{
  guint first;

  if (!are_values (lines, &first))
    return FALSE;
  if (first > 0)
    return strchr (line_at (lines, first - 1), ',') == NULL;

  /* Without a heading, “12,5” could be two columns, unless other lines are whole numbers. */
  for (guint i = 0; i < lines->len; i++)
    if (hw_row_datum (hw_first_rows_at (lines, i), 0).n_digits > 0
        || g_ascii_isalpha (line_at (lines, i)[0]))
      return TRUE;
  return FALSE;
}

/* Whether a fair share of the rows have several cells, and a value in one. */
static gboolean
are_split (const GArray *rows, gboolean is_sparse)
{
  guint count = 0;

  for (guint i = 0; i < rows->len; i++)
    count +=
        hw_first_rows_at (rows, i)->n_places > 1 && hw_row_has_value (hw_first_rows_at (rows, i));
  return count > 0 && (is_sparse || 4 * count >= rows->len);
}

/* A comma can be part of a value, so it comes last. The delimiter stays 0 if none will do. */
static gboolean
choose_delimiter (HwLogFile *self, const GArray *lines, GError **error)
{
  for (const char *trial = "\t;|,"; *trial != '\0' && self->delimiter == 0; trial++)
    {
      if (self->is_sparse && strchr (line_at (lines, lines->len - 1), *trial) == NULL)
        continue;

      g_autoptr (GArray) rows = hw_first_rows_take (self->rows, *trial, self->is_sparse, error);

      if (rows == NULL)
        return FALSE;
      if (are_split (rows, self->is_sparse) && (*trial != ',' || !is_one_column (lines)))
        self->delimiter = *trial;
    }
  return TRUE;
}

static gboolean
adopt_transcript (HwLogFile *self, HwLogFormat format, HwTranscript *transcript, HwJob *job,
                  GError **error)
{
  g_clear_pointer (&self->rows, hw_rows_free);
  self->format = format;
  self->delimiter = HW_UNIT_SEPARATOR;
  self->headings = hw_transcript_dup_headings (transcript);
  self->rows = hw_transcript_finish (transcript, job, error);
  return self->rows != NULL;
}

static gboolean
transcribe (HwLogFile *self, const Reader *reader, HwJob *job, GError **error)
{
  g_autoptr (HwTranscript) transcript = hw_transcript_new (error);

  return transcript != NULL && reader->transcribe (self->rows, transcript, error)
         && adopt_transcript (self, reader->format, transcript, job, error);
}

static gboolean
open_text (HwLogFile *self, HwJob *job, GError **error)
{
  g_autoptr (GArray) lines = hw_first_rows_take (self->rows, 0, FALSE, error);
  guint first;

  if (lines == NULL)
    return FALSE;
  if (is_json_document (lines))
    return hw_refuse (
        error,
        _ ("this is one JSON document, but a log needs an object on each line (JSON lines)"));
  for (const Reader *reader = readers; reader < readers + G_N_ELEMENTS (readers); reader++)
    if (suits (reader, lines))
      return transcribe (self, reader, job, error);
  if (suits (&swf_reader, lines)
      && (has_line (lines, ";") || strstr (line_at (lines, 0), "-1") != NULL))
    return transcribe (self, &swf_reader, job, error);
  if (has_line (lines, "#Fields:"))
    return transcribe (self, &spaced_reader, job, error);

  if (!choose_delimiter (self, lines, error))
    return FALSE;
  if (self->delimiter != 0 || are_values (lines, &first))
    return TRUE;
  if (suits (&spaced_reader, lines))
    return transcribe (self, &spaced_reader, job, error);
  self->is_sparse = lines->len > 0;
  return !self->is_sparse || choose_delimiter (self, lines, error);
}

static gboolean
open_workbook (HwLogFile *self, HwInput *input, const char *sheet, HwJob *job, GError **error)
{
  FILE *zip = hw_input_stream (input, error);
  g_autoptr (HwTranscript) transcript = zip != NULL ? hw_transcript_new (error) : NULL;

  return transcript != NULL
         && hw_workbook_transcribe (zip, sheet, transcript, &self->sheets, &self->sheet, job, error)
         && adopt_transcript (self, HW_LOG_WORKBOOK, transcript, job, error);
}

gboolean
hw_log_file_open (HwLogFile *file, HwInput *input, const char *sheet, HwJob *job, GError **error)
{
  g_autoptr (HwInput) own = input;
  char start[16] = "";

  *file = (HwLogFile){ NULL };
  if (hw_input_read (own, start, sizeof start - 1, error) < 0 || !check_start (start, error))
    return FALSE;
  if (g_str_has_prefix (start, ZIP_MAGIC))
    return open_workbook (file, own, sheet, job, error);
  if (sheet[0] != '\0')
    return hw_refuse (error, _ ("--sheet: this is no workbook, so it has no sheets"));

  hw_input_rewind (own);
  file->rows = hw_rows_new (g_steal_pointer (&own), job);
  return open_text (file, job, error);
}

void
hw_log_file_clear (HwLogFile *file)
{
  g_clear_pointer (&file->rows, hw_rows_free);
  g_clear_pointer (&file->headings, g_strfreev);
  g_clear_pointer (&file->sheets, g_strfreev);
}
