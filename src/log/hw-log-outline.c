#include "log/hw-log-outline.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-error.h"
#include "base/hw-text.h"
#include "log/hw-log-words.h"

#define LONGEST_HEADING 200 /* characters */

/* One that is not blank. */
typedef struct
{
  guint64 line;
  int n_cells, n_places;
  GStrv cells;
} Row;

static void
row_clear (gpointer row)
{
  g_strfreev (((Row *) row)->cells);
}

static const Row *
row_at (const GArray *sample, guint index)
{
  return &g_array_index (sample, Row, index);
}

static const char *
cell_at (const Row *row, int column)
{
  return column < row->n_cells ? row->cells[column] : "";
}

static HwDatum
datum_at (const Row *row, int column)
{
  HwDatum datum;

  hw_datum_parse (cell_at (row, column), &datum);
  return datum;
}

static GArray *
take_sample (HwRows *rows, char delimiter, GError **error)
{
  g_autoptr (GArray) sample = g_array_new (FALSE, FALSE, sizeof (Row));
  g_autoptr (GError) failure = NULL;
  HwRow row;

  g_array_set_clear_func (sample, row_clear);
  hw_rows_restart (rows, delimiter);
  while (sample->len < HW_N_SAMPLED && hw_rows_offset (rows) < HW_MAX_LINE
         && hw_rows_next (rows, &row, &failure))
    if (row.n_cells > 0)
      {
        const Row copy = { row.line, row.n_cells, row.n_places, g_new0 (char *, row.n_cells + 1) };

        for (int i = 0; i < row.n_cells; i++)
          copy.cells[i] = g_strdup (row.cells[i]);
        g_array_append_val (sample, copy);
      }
  if (failure == NULL)
    return g_steal_pointer (&sample);
  g_propagate_error (error, g_steal_pointer (&failure));
  return NULL;
}

static gboolean
is_value (HwDatumKind kind)
{
  return kind > HW_DATUM_TEXT;
}

/* The rows that have several cells, and a value in one. */
static guint
count_split (const GArray *sample)
{
  guint count = 0;

  for (guint i = 0; i < sample->len; i++)
    {
      const Row *row = row_at (sample, i);
      int column = 0;

      while (column < row->n_cells && !is_value (datum_at (row, column).kind))
        column++;
      count += row->n_places > 1 && column < row->n_cells;
    }
  return count;
}

/* Whether the commas of @lines are decimal ones, under a heading that has none. */
static gboolean
is_one_column (const GArray *lines)
{
  guint n_values = 0, first = 0;

  for (guint i = 0; i < lines->len; i++)
    {
      n_values += is_value (datum_at (row_at (lines, i), 0).kind);
      first += n_values == 0;
    }
  if (2 * n_values <= lines->len - first)
    return FALSE;
  if (first > 0)
    return strchr (row_at (lines, first - 1)->cells[0], ',') == NULL;

  /* Without a heading, “12,5” could be two columns, unless other lines are whole numbers. */
  for (guint i = 0; i < lines->len; i++)
    if (datum_at (row_at (lines, i), 0).n_digits > 0)
      return TRUE;
  return FALSE;
}

/* A comma can be part of a value, so it comes last. */
static GArray *
choose_delimiter (HwRows *rows, char *delimiter, GError **error)
{
  g_autoptr (GArray) lines = take_sample (rows, 0, error);

  for (const char *trial = "\t;|,"; lines != NULL && *trial != '\0'; trial++)
    {
      g_autoptr (GArray) sample = take_sample (rows, *trial, error);

      if (sample == NULL)
        return NULL;
      *delimiter = *trial;
      if (sample->len > 0 && 4 * count_split (sample) >= sample->len
          && (*trial != ',' || !is_one_column (lines)))
        return g_steal_pointer (&sample);
    }
  *delimiter = 0;
  return g_steal_pointer (&lines);
}

static HwDatumKind
usual_kind (const GArray *sample, int column)
{
  guint counts[HW_N_DATUM_KINDS] = { 0 };
  HwDatumKind usual = HW_DATUM_NUMBER;

  for (guint i = 0; i < sample->len; i++)
    counts[datum_at (row_at (sample, i), column).kind]++;
  for (HwDatumKind kind = usual; kind < HW_N_DATUM_KINDS; kind++)
    usual = counts[kind] >= counts[usual] ? kind : usual;
  return counts[usual] > 0 && 3 * counts[usual] >= counts[HW_DATUM_TEXT] ? usual : HW_DATUM_TEXT;
}

/* How the cells of a row stand to the columns that hold values. */
typedef struct
{
  int fitting, other, words, missing;
  gboolean is_telling; /* it has a word that headings have */
} Likeness;

static Likeness
liken (const HwLogOutline *self, const Row *row)
{
  Likeness likeness = { 0 };

  for (int i = 0; i < self->n_columns; i++)
    if (is_value (self->columns[i].kind))
      {
        const HwDatumKind kind = datum_at (row, i).kind;

        if (kind == HW_DATUM_TEXT)
          {
            g_autofree char *text = hw_rows_decode (row->cells[i]);

            likeness.words +=
                !self->has_heading || hw_seconds_in (text) == 0; /* not a unit below it */
            likeness.is_telling |= hw_log_words_in (text) != 0;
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

/* Returns whether @row gives the units of the columns. */
static gboolean
take_units (HwLogOutline *self, const Row *row)
{
  const Likeness likeness = liken (self, row);
  gboolean has_any = FALSE;

  for (int i = 0; i < self->n_columns && likeness.fitting + likeness.other == 0; i++)
    {
      g_autofree char *text = hw_rows_decode (cell_at (row, i));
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
      const Likeness row = liken (self, row_at (sample, i));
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
    {
      g_autofree char *text =
          hw_rows_decode (best > 0 ? cell_at (row_at (sample, heading), i) : "");

      self->columns[i].heading = hw_text_shorten (text, LONGEST_HEADING);
      self->columns[i].unit = hw_log_unit_in (text);
    }
  if (best == 0)
    return first_with_value;
  return heading + 1
         + (heading + 1 < sample->len && take_units (self, row_at (sample, heading + 1)));
}

static gboolean
may_be_date (HwDatum datum)
{
  return hw_datum_make_date (&datum)
         && hw_datum_day (&datum, HW_ORDER_DMY) + hw_datum_day (&datum, HW_ORDER_MDY)
                    + hw_datum_day (&datum, HW_ORDER_YMD)
                > 0;
}

static void
study_column (HwLogColumn *column, int index, const GArray *sample, guint first)
{
  guint count = 0, rises = 0, falls = 0, steps = 0, dates = 0;
  double before = NAN;

  for (guint i = first; i < sample->len; i++)
    {
      const HwDatum datum = datum_at (row_at (sample, i), index);
      const double value = datum.whole + datum.part;

      if (i - first < HW_N_PREVIEWED)
        {
          g_autofree char *text = hw_rows_decode (cell_at (row_at (sample, i), index));

          column->preview[i - first] = hw_text_excerpt (text);
        }
      if (datum.kind != column->kind)
        continue;
      count++;
      rises += value > before;
      falls += value < before;
      steps += value == before + 1 && datum.n_digits > 0;
      dates += (guint) may_be_date (datum);
      before = value;
      column->first = column->first != 0 ? column->first : value;
      column->has_integer |= datum.n_digits > 0;
      if (datum.kind == HW_DATUM_NUMBER && column->decimal == 0)
        column->decimal = datum.decimal;
    }
  column->is_ordered = 4 * MIN (rises, falls) < MAX (rises, falls);
  column->is_counter = count > 2 && steps + 1 == count;
  column->may_be_date = 10 * dates > 9 * count;
}

/* The number of places in most rows, or else the greatest; but no more than are filled in any. */
static int
count_columns (const GArray *sample)
{
  guint counts[HW_MAX_CELLS + 1] = { 0 };
  int usual = 1, filled = 1;

  for (guint i = 0; i < sample->len; i++)
    {
      counts[row_at (sample, i)->n_places]++;
      filled = MAX (filled, row_at (sample, i)->n_cells);
    }
  for (int width = 1; width <= HW_MAX_CELLS; width++)
    usual = counts[width] > 0 && 4 * counts[width] >= counts[usual] ? width : usual;
  return MIN (usual, filled);
}

HwLogOutline *
hw_log_outline_read (HwRows *rows, GError **error)
{
  char delimiter = 0;
  g_autoptr (GArray) sample = choose_delimiter (rows, &delimiter, error);

  if (sample == NULL)
    return NULL;

  const int n_columns = count_columns (sample);
  g_autoptr (HwLogOutline) self =
      g_atomic_rc_box_alloc0 (sizeof (HwLogOutline) + (gsize) n_columns * sizeof (HwLogColumn));

  self->delimiter = delimiter;
  self->n_columns = n_columns;
  for (int i = 0; i < n_columns; i++)
    self->columns[i].kind = usual_kind (sample, i);

  const guint first = find_heading (self, sample);

  if (first == sample->len)
    {
      hw_refuse (error, "%s",
                 sample->len == 0 ? _ ("the file is empty")
                 : sample->len == 1
                     ? _ ("it has no rows of data")
                     : _ ("no column holds times or numbers; cells must be parted by "
                          "commas, semicolons or tabs"));
      return NULL;
    }
  self->first_line = row_at (sample, first)->line;
  self->n_previewed = (int) MIN (HW_N_PREVIEWED, sample->len - first);
  for (int i = 0; i < n_columns; i++)
    study_column (&self->columns[i], i, sample, first);
  return g_steal_pointer (&self);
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
