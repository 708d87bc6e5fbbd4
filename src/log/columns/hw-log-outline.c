#include "log/columns/hw-log-outline.h"

#include <glib/gi18n.h>

#include "base/hw-error.h"
#include "base/hw-text.h"
#include "log/format/hw-first-rows.h"
#include "log/format/hw-transcript.h"

#define LONGEST_HEADING 200 /* characters */

/* After a column's first cells, so many rows in so many are looked at; or once that holds for all,
 * so many rows after each so many bytes. */
#define SAMPLED 4
#define SAMPLED_IN 256
#define SKIPPED 8192

static gboolean
is_value (HwDatumKind kind)
{
  return kind > HW_DATUM_TEXT;
}

static GPtrArray *
new_surveys (const HwLogOutline *self)
{
  GPtrArray *surveys = g_ptr_array_new_with_free_func ((GDestroyNotify) hw_column_survey_free);

  for (int i = 0; i < self->n_columns; i++)
    g_ptr_array_add (surveys, hw_column_survey_new ());
  return surveys;
}

static void
add_row (HwLogOutline *self, GPtrArray *surveys, const HwRow *row, gsize index)
{
  for (int i = 0; i < MIN (row->n_cells, self->n_columns); i++)
    if (row->cells[i][0] != '\0'
        && (index % SAMPLED_IN < SAMPLED || !hw_column_survey_has_begun (surveys->pdata[i])))
      hw_column_survey_add (surveys->pdata[i], row->cells[i]);
  for (int i = 0; i < self->n_columns && index < HW_N_PREVIEWED; i++)
    {
      g_autofree char *text = hw_rows_decode (hw_row_cell (row, i));

      g_free (self->columns[i].preview[index]);
      self->columns[i].preview[index] = hw_text_excerpt (text);
    }
}

static void
conclude (HwLogOutline *self, GPtrArray *surveys, gsize n_rows)
{
  self->n_previewed = (int) MIN (HW_N_PREVIEWED, n_rows);
  for (int i = 0; i < self->n_columns; i++)
    hw_column_survey_conclude (surveys->pdata[i], &self->columns[i]);
}

static void
survey_first_rows (HwLogOutline *self, const GArray *sample, guint first)
{
  g_autoptr (GPtrArray) surveys = new_surveys (self);

  for (guint i = first; i < sample->len; i++)
    add_row (self, surveys, hw_first_rows_at (sample, i), i - first);
  conclude (self, surveys, sample->len - first);
}

gboolean
hw_log_outline_takes (const HwLogOutline *self, const HwRow *row)
{
  return row->n_cells > 0 && row->line >= self->first_line
         && (self->filter->len == 0 || row->cells[0][0] == HW_FLAW_MARK
             || hw_log_filter_passes (self->filter, row));
}

static gboolean
have_all_begun (GPtrArray *surveys)
{
  for (guint i = 0; i < surveys->len; i++)
    if (!hw_column_survey_has_begun (surveys->pdata[i]))
      return FALSE;
  return TRUE;
}

static gboolean
survey_file (HwLogOutline *self, HwRows *rows, GError **error)
{
  g_autoptr (GPtrArray) surveys = new_surveys (self);
  g_autoptr (GError) failure = NULL;
  gsize index = 0, n_rows = 0;
  HwRow row;

  hw_rows_restart (rows, self->delimiter);
  while (n_rows <= HW_MAX_LOG_ROWS && hw_rows_next (rows, &row, &failure))
    if (hw_log_outline_takes (self, &row) && row.cells[0][0] != HW_FLAW_MARK)
      {
        add_row (self, surveys, &row, index++);

        const gsize skipped =
            index % SAMPLED_IN == SAMPLED && self->filter->len == 0 && have_all_begun (surveys)
                ? hw_rows_skip (rows, SKIPPED)
                : 0;

        n_rows += 1 + skipped;
        index += skipped > 0 ? SAMPLED_IN - SAMPLED : 0;
      }
  if (n_rows > HW_MAX_LOG_ROWS)
    return hw_refuse (error, _ ("it has over 20 million rows, which is the limit"));
  self->has_rows = n_rows > 0;
  if (self->has_rows)
    conclude (self, surveys, n_rows);
  return hw_error_pass (&failure, error);
}

/* How the cells of a row stand to the columns that hold values. */
typedef struct
{
  int fitting, other, words, missing;
  gboolean is_telling; /* it has a word that headings have */
} Likeness;

static Likeness
liken (const HwLogOutline *self, const HwRow *row)
{
  Likeness likeness = { 0 };

  for (int i = 0; i < self->n_columns; i++)
    if (is_value (self->columns[i].kind))
      {
        const HwDatumKind kind = hw_row_datum (row, i).kind;

        if (kind == HW_DATUM_TEXT)
          {
            g_autofree char *text = hw_rows_decode (row->cells[i]);

            likeness.words +=
                !self->has_heading || hw_seconds_in (text) == 0; /* not a unit below it */
            likeness.is_telling |=
                (hw_log_words_in (text) & ~(HW_WORD_UNKNOWN | HW_WORD_NEUTRAL)) != 0;
          }
        else if (kind == HW_DATUM_MISSING)
          likeness.missing++;
        else if ((kind >= HW_DATUM_DATE) == (self->columns[i].kind >= HW_DATUM_DATE))
          likeness.fitting++;
        else
          likeness.other++;
      }
  return likeness;
}

static void
name_column (HwLogColumn *column, const char *cell)
{
  g_autofree char *text = hw_rows_decode (cell);

  column->heading = hw_text_shorten (text, LONGEST_HEADING);
  column->words = hw_log_words_in (column->heading);
  column->unit = hw_log_unit_in (column->heading);
}

/* Returns whether @row gives the units of the columns. */
static gboolean
take_units (HwLogOutline *self, const HwRow *row)
{
  const Likeness likeness = liken (self, row);
  gboolean has_any = FALSE;

  for (int i = 0; i < self->n_columns && likeness.fitting + likeness.other == 0; i++)
    {
      g_autofree char *text = hw_rows_decode (hw_row_cell (row, i));
      const double unit = strlen (text) < 16 ? hw_log_unit_in (text) : 0;

      self->columns[i].unit = unit > 0 ? unit : self->columns[i].unit;
      has_any |= unit > 0;
    }
  return has_any;
}

/* Titles may stand above it, and units below. Returns the index of the first row of data. */
static guint
find_heading (HwLogOutline *self, const GArray *sample)
{
  guint heading = 0, first_with_value = sample->len;
  int best = 0;

  for (guint i = 0; i < sample->len; i++)
    {
      const Likeness row = liken (self, hw_first_rows_at (sample, i));
      const int rank = 2 * row.words + row.is_telling;

      if (row.fitting > row.words + row.other + row.missing
          || (row.fitting > 0 && row.words + row.other == 0 && best > 0))
        {
          first_with_value = MIN (first_with_value, i);
          break;
        }
      if (row.fitting > 0)
        first_with_value = MIN (first_with_value, i);
      else if (row.words > 0 && row.words >= row.missing && rank >= best)
        {
          best = rank;
          heading = i;
          self->has_heading = TRUE;
        }
    }

  for (int i = 0; i < self->n_columns; i++)
    name_column (&self->columns[i],
                 best > 0 ? hw_row_cell (hw_first_rows_at (sample, heading), i) : "");
  if (best == 0)
    return first_with_value;
  return heading + 1
         + (heading + 1 < sample->len && take_units (self, hw_first_rows_at (sample, heading + 1)));
}

/* The number of places in most rows, or else the greatest; but no more than are filled in any. */
static int
count_columns (const GArray *sample)
{
  guint counts[HW_MAX_CELLS + 1] = { 0 };
  int usual = 1, filled = 1;

  for (guint i = 0; i < sample->len; i++)
    {
      counts[hw_first_rows_at (sample, i)->n_places]++;
      filled = MAX (filled, hw_first_rows_at (sample, i)->n_cells);
    }
  for (int width = 1; width <= HW_MAX_CELLS; width++)
    usual = counts[width] > 0 && 4 * counts[width] >= counts[usual] ? width : usual;
  return MIN (usual, filled);
}

/* The dialect's own conditions hold for the columns on which the user has none. */
static gboolean
settle_filter (HwLogOutline *self, const char *conditions, GError **error)
{
  g_autofree char *both = g_strjoin ("\n", conditions, self->dialect->conditions, NULL);
  g_autoptr (GArray) given = hw_log_filter_parse (conditions, error);

  if (given == NULL)
    return FALSE;
  self->filter = hw_log_filter_parse (both, NULL);
  for (guint i = 0; i < self->filter->len; i++)
    hw_log_filter_at (self->filter, i)->column =
        hw_log_outline_find (self, hw_log_filter_at (self->filter, i)->name);
  for (guint own = self->filter->len; own-- > given->len;)
    for (guint i = 0; i < given->len; i++)
      if (hw_log_filter_at (self->filter, i)->column
          == hw_log_filter_at (self->filter, own)->column)
        {
          g_array_remove_index (self->filter, own);
          break;
        }
  return TRUE;
}

static void
find_dialect (HwLogOutline *self)
{
  g_autofree const char **headings = g_new0 (const char *, self->n_columns + 1);

  for (int i = 0; i < self->n_columns; i++)
    headings[i] = self->columns[i].heading;
  self->dialect = hw_log_dialect_find (headings);
}

/* Returns the index of the first row of data. */
static guint
name_columns (HwLogOutline *self, const HwLogFile *file, const GArray *sample)
{
  self->has_heading = file->headings != NULL;
  for (int i = 0; i < self->n_columns && self->has_heading; i++)
    name_column (&self->columns[i], file->headings[i]);
  if (self->has_heading)
    return 0;
  survey_first_rows (self, sample, 0);
  return find_heading (self, sample);
}

static void
refuse_lack (const HwLogFile *file, guint n_rows, GError **error)
{
  HwRow row;

  hw_rows_restart (file->rows, file->delimiter);
  while (file->format != HW_LOG_DELIMITED && hw_rows_next (file->rows, &row, NULL))
    if (row.n_cells > 0 && row.cells[0][0] == HW_FLAW_MARK)
      {
        hw_refuse (error, _ ("no row can be used; line %.0f: %s"), (double) row.line,
                   row.cells[0] + 1);
        return;
      }
  hw_refuse (error, "%s",
             n_rows == 0
                 ? (file->sheets != NULL ? _ ("the sheet is empty") : _ ("the file is empty"))
             : n_rows == 1 ? _ ("it has no rows of data")
                           : _ ("no column holds times or numbers"));
}

HwLogOutline *
hw_log_outline_read (const HwLogFile *file, const char *conditions, GError **error)
{
  g_autoptr (GArray) sample =
      hw_first_rows_take (file->rows, file->delimiter, file->is_sparse, error);

  if (sample == NULL)
    return NULL;

  const int n_columns =
      file->headings != NULL ? (int) g_strv_length (file->headings) : count_columns (sample);
  g_autoptr (HwLogOutline) self =
      g_atomic_rc_box_alloc0 (sizeof (HwLogOutline) + (gsize) n_columns * sizeof (HwLogColumn));

  self->format = file->format;
  self->delimiter = file->delimiter;
  self->n_columns = n_columns;

  const guint first = name_columns (self, file, sample);

  if (first == sample->len)
    {
      refuse_lack (file, sample->len, error);
      return NULL;
    }
  self->first_line = file->headings != NULL ? 1 : hw_first_rows_at (sample, first)->line;
  find_dialect (self);
  survey_first_rows (self, sample, first);
  if (self->dialect->objection != NULL)
    {
      hw_refuse (error, "%s", _ (self->dialect->objection));
      return NULL;
    }
  return settle_filter (self, conditions, error) && survey_file (self, file->rows, error)
             ? g_steal_pointer (&self)
             : NULL;
}

HwLogOutline *
hw_log_outline_ref (HwLogOutline *self)
{
  return g_atomic_rc_box_acquire (self);
}

static void
outline_clear (gpointer data)
{
  HwLogOutline *self = data;

  g_clear_pointer (&self->filter, g_array_unref);
  for (int i = 0; i < self->n_columns; i++)
    {
      g_free (self->columns[i].heading);
      for (int row = 0; row < HW_N_PREVIEWED; row++)
        g_free (self->columns[i].preview[row]);
    }
}

void
hw_log_outline_unref (HwLogOutline *self)
{
  g_atomic_rc_box_release_full (self, outline_clear);
}

static char *
fold (const char *name)
{
  g_autofree char *trimmed = hw_text_trim (name);
  g_autofree char *normal = g_utf8_normalize (trimmed, -1, G_NORMALIZE_NFKC);

  return g_utf8_casefold (normal, -1);
}

int
hw_log_outline_find (const HwLogOutline *self, const char *name)
{
  g_autofree char *wanted = fold (name);
  guint64 number;

  if (g_ascii_string_to_unsigned (wanted, 10, 1, (guint64) self->n_columns, &number, NULL))
    return (int) number - 1;
  for (int i = 0; i < self->n_columns && wanted[0] != '\0'; i++)
    {
      g_autofree char *heading = fold (self->columns[i].heading);

      if (g_str_equal (heading, wanted))
        return i;
    }
  for (int i = 0; i < self->n_columns && wanted[0] != '\0'; i++)
    if (hw_name_equal (self->columns[i].heading, name))
      return i;
  return -1;
}

char *
hw_log_outline_name (const HwLogOutline *self, int column)
{
  const char *heading = self->columns[column].heading;

  return hw_log_outline_find (self, heading) == column && strchr (heading, '+') == NULL
                 && !hw_name_equal (heading, "none")
             ? g_strdup (heading)
             : g_strdup_printf ("%d", column + 1);
}

char *
hw_log_outline_quote (const HwLogOutline *self, int column)
{
  g_autofree char *heading = hw_text_excerpt (self->columns[column].heading);

  return heading[0] != '\0' ? g_strdup_printf (_ ("“%s”"), heading)
                            : g_strdup_printf (_ ("column %d"), column + 1);
}
