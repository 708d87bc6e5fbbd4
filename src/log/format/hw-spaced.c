#include "log/format/hw-spaced.h"

#include <glib/gi18n.h>

#include "log/format/hw-datum.h"

#define BLANKS " \t"
#define LABEL_CHARACTERS G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "_.-@"
#define LONGEST_VALUE 80 /* bytes */

/* Parts of a line. */
typedef struct
{
  const char *text, *label;
  gssize length, label_length; /* a cell without a label has 0 */
  char opener;                 /* the quote or bracket around it, or 0 */
} Cell;

/* The 18 fields of Feitelson's Standard Workload Format. */
static const char *const swf_headings[] = {
  "job",    "submit time",      "wait time",   "run time",     "processors",    "cpu",
  "memory", "asked processors", "asked limit", "asked memory", "status",        "user",
  "group",  "program",          "queue id",    "partition",    "preceding job", "think",
};

/* After the client: the rest of the common format, and what the combined one adds. */
static const char *const access_headings[] = { "time",  "request", "status",
                                               "bytes", "referer", "agent" };

static HwDatum
parse_cell (const char *text, gssize length)
{
  char copy[LONGEST_VALUE + 1];
  HwDatum datum = { HW_DATUM_TEXT };

  if (length <= LONGEST_VALUE)
    {
      memcpy (copy, text, (gsize) length);
      copy[length] = '\0';
      hw_datum_parse (copy, &datum);
    }
  return datum;
}

/* Of the label and its @mark at @at; or 0. */
static gsize
measure_label (const char *at, char mark)
{
  const gsize length = strspn (at, LABEL_CHARACTERS);

  return length > 0 && !g_ascii_isdigit (at[0]) && at[length] == mark ? length + 1 : 0;
}

/* The closing quote or bracket for the one at @at; or NULL. */
static const char *
find_closer (const char *at)
{
  const char closer = *at == '[' ? ']' : '"';

  for (at++; *at != '\0'; at++)
    if (at[0] == '\\' && at[1] != '\0')
      at++;
    else if (*at == closer && (at[1] == '\0' || strchr (BLANKS, at[1]) != NULL))
      return at;
  return NULL;
}

/* Of the most words at @at that make a date and a time, and begin with a name, such as "Dec 21
 * 09:00:00"; else of the first word. */
static gsize
measure_stamp (const char *at)
{
  gsize best = strcspn (at, BLANKS), end = best;

  /* A heading would name the two parts of "2026-12-21 09:00:00" apart. */
  for (int n_words = 2; g_ascii_isalpha (at[0]) && n_words <= 6 && at[end] != '\0'; n_words++)
    {
      const gsize start = end + strspn (at + end, BLANKS);

      end = start + strcspn (at + start, BLANKS);

      const HwDatum datum = parse_cell (at, (gssize) end);

      /* "INFO" is no zone. */
      if (datum.kind == HW_DATUM_STAMP && (datum.letters == 0 || datum.has_offset))
        best = end;
    }
  return best;
}

/* Moves *@at past the next cell. Returns FALSE at the end of the line. */
static gboolean
next_cell (const char **at, gboolean with_label, Cell *cell)
{
  const char *start = *at + strspn (*at, BLANKS);
  const gsize skipped = with_label ? measure_label (start, '=') : 0;
  const char *text = start + skipped,
             *closer = *text == '"' || *text == '[' ? find_closer (text) : NULL;

  *cell = (Cell){ text, start, (gssize) strcspn (text, BLANKS), MAX (0, (gssize) skipped - 1) };
  *at = text + cell->length;
  if (closer != NULL)
    {
      *cell = (Cell){ text + 1, start, closer - text - 1, cell->label_length, *text };
      *at = closer + 1;
    }
  else if (*text == '"' || *text == '[')
    {
      /* It takes the rest, so that the search is not made again for each cell. */
      cell->length = (gssize) strlen (text);
      *at = text + cell->length;
    }
  return *start != '\0';
}

static int
count_cells (const char *line)
{
  int count = 0;

  for (Cell cell; next_cell (&line, FALSE, &cell);)
    count++;
  return count;
}

static void
set_labelled (HwTranscript *transcript, Cell cell)
{
  hw_transcript_set (transcript, hw_transcript_column (transcript, cell.label, cell.label_length),
                     cell.text, cell.length);
}

gboolean
hw_spaced_is_ltsv (const char *line)
{
  const char *tab = strchr (line, '\t');

  return tab != NULL && measure_label (line, ':') > 0 && measure_label (tab + 1, ':') > 0;
}

static gboolean
add_ltsv (HwTranscript *transcript, const char *line, gpointer unused, GError **error)
{
  for (const char *at = line; *at != '\0'; at += *at == '\t')
    {
      const gssize skipped = (gssize) measure_label (at, ':'), length = (gssize) strcspn (at, "\t");

      if (skipped > 0)
        set_labelled (transcript, (Cell){ at + skipped, at, length - skipped, skipped - 1 });
      at += length;
    }
  if (measure_label (line, ':') == 0)
    hw_transcript_spoil (transcript, _ ("its cells have no labels"));
  return TRUE;
}

gboolean
hw_spaced_transcribe_ltsv (HwRows *rows, HwTranscript *transcript, GError **error)
{
  return hw_transcript_add_lines (transcript, rows, add_ltsv, NULL, error);
}

gboolean
hw_spaced_is_logfmt (const char *line)
{
  Cell first, second;

  return next_cell (&line, TRUE, &first) && next_cell (&line, TRUE, &second)
         && first.label_length > 0 && second.label_length > 0;
}

static gboolean
add_logfmt (HwTranscript *transcript, const char *line, gpointer unused, GError **error)
{
  Cell cell;

  for (const char *at = line; next_cell (&at, TRUE, &cell);)
    if (cell.label_length > 0)
      set_labelled (transcript, cell);
  if (measure_label (line, '=') == 0)
    hw_transcript_spoil (transcript, _ ("its cells have no labels"));
  return TRUE;
}

gboolean
hw_spaced_transcribe_logfmt (HwRows *rows, HwTranscript *transcript, GError **error)
{
  return hw_transcript_add_lines (transcript, rows, add_logfmt, NULL, error);
}

/* Where the time begins, after the client and its user; NULL unless a request follows it. */
static const char *
find_access_time (const char *line)
{
  const char *at = strstr (line, " ["), *end = at != NULL ? strchr (at, ']') : NULL;

  return end != NULL && g_str_has_prefix (end, "] \"") ? at : NULL;
}

gboolean
hw_spaced_is_access (const char *line)
{
  const char *at = find_access_time (line);
  Cell time;

  return at != NULL && next_cell (&at, FALSE, &time)
         && parse_cell (time.text, time.length).kind == HW_DATUM_STAMP;
}

/* What a server adds to the known fields goes by its label, or else by its place among them. */
static gboolean
add_access (HwTranscript *transcript, const char *line, gpointer unused, GError **error)
{
  const char *at = find_access_time (line);
  gsize n_known = 0;
  Cell cell;

  if (at == NULL)
    {
      hw_transcript_spoil (transcript, _ ("it is no line of an access log"));
      return TRUE;
    }
  set_labelled (transcript, (Cell){ line, "client", (gssize) strcspn (line, BLANKS), -1 });
  for (int n_extra = 0; next_cell (&at, TRUE, &cell);)
    {
      char name[32];

      if (n_extra == 0 && n_known < G_N_ELEMENTS (access_headings)
          && (n_known < 4 || cell.opener == '"'))
        g_strlcpy (name, access_headings[n_known++], sizeof name);
      else
        g_snprintf (name, sizeof name, "extra %d", ++n_extra);
      set_labelled (transcript,
                    cell.label_length > 0 ? cell : (Cell){ cell.text, name, cell.length, -1 });
    }
  return TRUE;
}

gboolean
hw_spaced_transcribe_access (HwRows *rows, HwTranscript *transcript, GError **error)
{
  return hw_transcript_add_lines (transcript, rows, add_access, NULL, error);
}

gboolean
hw_spaced_is_swf (const char *line)
{
  return line[strspn (line, G_CSET_DIGITS "-." BLANKS)] == '\0'
         && count_cells (line) == G_N_ELEMENTS (swf_headings);
}

/* −1 stands for what is not known. Jobs are submitted so many seconds after *@start. */
static gboolean
add_swf (HwTranscript *transcript, const char *line, gpointer start, GError **error)
{
  static const char key[] = "UnixStartTime:";
  const gboolean is_job = hw_spaced_is_swf (line);
  char number[G_ASCII_DTOSTR_BUF_SIZE];
  Cell cell;

  if (line[0] == ';' && strstr (line, key) != NULL)
    *(double *) start = g_ascii_strtod (strstr (line, key) + strlen (key), NULL);
  else if (line[0] != ';' && !is_job)
    hw_transcript_spoil (transcript, _ ("it does not have the 18 numbers of a job"));
  for (int i = 0; is_job && next_cell (&line, FALSE, &cell); i++)
    if (cell.text[0] != '-' && i == 1)
      hw_transcript_set (transcript, i,
                         g_ascii_dtostr (number, sizeof number,
                                         *(double *) start + g_ascii_strtod (cell.text, NULL)),
                         -1);
    else if (cell.text[0] != '-')
      hw_transcript_set (transcript, i, cell.text, cell.length);
  return TRUE;
}

gboolean
hw_spaced_transcribe_swf (HwRows *rows, HwTranscript *transcript, GError **error)
{
  for (gsize i = 0; i < G_N_ELEMENTS (swf_headings); i++)
    hw_transcript_column (transcript, swf_headings[i], -1);
  return hw_transcript_add_lines (transcript, rows, add_swf, &(double){ 0 }, error);
}

gboolean
hw_spaced_has_values (const char *line)
{
  gboolean has_value = parse_cell (line, (gssize) measure_stamp (line)).kind > HW_DATUM_TEXT;
  int count = 0;

  for (Cell cell; next_cell (&line, FALSE, &cell); count++)
    has_value |= parse_cell (cell.text, cell.length).kind > HW_DATUM_TEXT;
  return count > 1 && has_value;
}

typedef struct
{
  gboolean has_begun; /* with a line that has values */
  int n_headings;     /* the cells of the last line before that */

  /* Of the W3C's format: the column of each field, as the last "#Fields:" has it. */
  int n_fields;
  int columns[HW_MAX_CELLS];
} Table;

static void
add_fields (HwTranscript *transcript, const char *line, const Table *table)
{
  Cell cell;

  for (int i = 0; i < table->n_fields && next_cell (&line, FALSE, &cell); i++)
    hw_transcript_set (transcript, table->columns[i], cell.text, cell.length);
}

/* A row may have @surplus cells over its heading: a date and its clock under one name, or the name
 * that R gives a row. */
static void
add_cells (HwTranscript *transcript, const char *line, int surplus)
{
  int place = 0;
  Cell cell;

  if (surplus == 1 && line[0] == '"')
    surplus -= next_cell (&line, FALSE, &cell);
  else if (g_ascii_isalpha (line[0]))
    {
      const gsize length = measure_stamp (line);

      hw_transcript_set (transcript, place++, line, (gssize) length);
      line += length;
    }
  while (next_cell (&line, FALSE, &cell))
    {
      const char *after = line;
      Cell clock;

      if (surplus > 0 && next_cell (&after, FALSE, &clock)
          && parse_cell (cell.text, after - cell.text).kind == HW_DATUM_STAMP)
        {
          cell.length = after - cell.text;
          line = after;
          surplus--;
        }
      hw_transcript_set (transcript, place++, cell.text, cell.length);
    }
}

static gboolean
add_spaced (HwTranscript *transcript, const char *line, gpointer data, GError **error)
{
  static const char directive[] = "#Fields:";
  Table *table = data;
  Cell cell;

  if (g_str_has_prefix (line, directive))
    {
      table->n_fields = 0;
      for (const char *at = line + strlen (directive);
           table->n_fields < HW_MAX_CELLS && next_cell (&at, FALSE, &cell);)
        table->columns[table->n_fields++] =
            hw_transcript_column (transcript, cell.text, cell.length);
    }
  if (line[0] == '#')
    return TRUE;

  const int count = count_cells (line);

  table->has_begun = table->has_begun || hw_spaced_has_values (line);
  table->n_headings = table->has_begun ? table->n_headings : count;
  if (table->n_fields > 0)
    add_fields (transcript, line, table);
  else if (count < table->n_headings)
    hw_transcript_spoil (transcript,
                         _ ("it has fewer cells than the heading; names with spaces need quotes"));
  else
    add_cells (transcript, line, table->n_headings > 0 ? count - table->n_headings : 0);
  return TRUE;
}

gboolean
hw_spaced_transcribe (HwRows *rows, HwTranscript *transcript, GError **error)
{
  return hw_transcript_add_lines (transcript, rows, add_spaced, &(Table){ 0 }, error);
}
